import threading

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLabel, QWidget

from ba_desktop.files.logs.mapping import read_mapping
from ba_desktop.files.sources import read_project
from ba_desktop.gui import importing
from ba_desktop.gui.importing import preview as module
from ba_desktop.gui.importing.preview import ImportPreview
from ba_desktop.gui.session import Session
from ba_desktop.gui.widgets import dialogs, forms
from tests.files.logs.short import short
from tests.gui.importing.driving import accept, settle


@pytest.fixture
def session(qtbot, monkeypatch, tmp_path):
    monkeypatch.setenv("BA_DESKTOP_HOME", str(tmp_path / "home"))
    return Session()


@pytest.fixture
def run(session, qtbot, monkeypatch, tmp_path):
    """Import files of these texts, doing `work` in the preview before pressing Import."""
    qtbot.addWidget(parent := QWidget())

    def run(*texts, work=lambda preview: None):
        def exec(preview):
            settle(preview)
            work(preview)
            return accept(preview)

        monkeypatch.setattr(ImportPreview, "exec", exec)
        paths = [tmp_path / f"log {letter}.csv" for letter in "abc"[: len(texts)]]
        for path, text in zip(paths, texts, strict=True):
            path.write_text(text, "utf-8")
        return importing.import_files(parent, session, paths)

    return run


def choose(preview, column, meaning):
    box = preview.columns.boxes[column]
    box.setCurrentText(meaning)
    box.textActivated.emit(meaning)
    settle(preview)


def test_an_import_is_one_step_that_can_be_undone(run, session):
    assert run("id,date,kg,age\nA,2025-03-13,80,54", "id,date,steps\nA,2025-03-13,7000")
    assert short(session.project) == "A 03-13 80kg 7000"
    assert session.project.participant("A").age_years == 54
    session.undo_stack.undo()
    assert not session.project.participants
    assert not session.undo_stack.canUndo()


def test_only_the_first_import_sets_the_unit_of_weight(run, session):
    run("id,date,weight (lb)\nA,2025-03-13,200")
    assert session.project.settings.weight_unit == "lb"
    run("id,date,weight (kg)\nA,2025-03-20,90")
    assert session.project.settings.weight_unit == "lb"


def test_cancel_changes_nothing(run, session):
    def cancel(preview):
        preview.import_button.setEnabled(False)
        preview.reject()

    assert not run("id,date,kg\nA,2025-03-13,80", work=cancel)
    assert session.undo_stack.count() == 0


def test_import_waits_until_every_question_is_answered(run, session, qtbot):
    def answer(preview):
        boxes = {topic: box for (_, topic), box in preview.questions.boxes.items()}
        qtbot.keyClicks(boxes["participant"].lineEdit(), "007")
        boxes["weight_unit"].setCurrentText("Pounds")
        settle(preview)
        assert preview.headline.text() == "1 question to answer first"
        assert not preview.import_button.isEnabled()
        boxes["date_order"].setCurrentIndex(0)

    assert run("date,weight\n04/03/2025,176.4", work=answer)
    assert short(session.project) == "007 03-04 80kg"


def test_a_count_ounces_and_a_crowded_day_are_asked_about_in_turn(run, session):
    def answer(preview):
        for label in ("Weeks", "Ounces", "Leave those days out"):
            assert not preview.import_button.isEnabled()
            list(preview.questions.boxes.values())[-1].setCurrentText(label)
            settle(preview)

    rows = "A,2025-03-13,0,2822\nA,2025-03-13,1,2800\nA,2025-03-13,1,3200"
    assert run(f"id,start,t,weight\n{rows}", work=answer)
    assert short(session.project) == "A 03-13 80kg"


@pytest.mark.parametrize("shared", [True, False])
def test_each_file_has_its_own_answer_unless_it_is_shared(run, session, shared):
    def answer(preview):
        (key, first), (_, second) = preview.questions.boxes.items()
        first.setCurrentText("A")
        preview.questions.for_all[key].click() if shared else second.setCurrentText("B")

    run("date,kg\n2025-03-13,80", "date,kg\n2025-03-14,81", work=answer)
    assert short(session.project) == f"A 03-13 80kg; {'A' if shared else 'B'} 03-14 81kg"


def test_a_changed_meaning_is_remembered_until_it_is_forgotten(run, session, tmp_path):
    header = "id,date,Xq,Zz,steps\n"

    def correct(preview):
        choose(preview, 3, "Weight in pounds")
        choose(preview, 4, "Not imported")

    run(header + "A,2025-03-13,99,176.4,7000", work=correct)
    run(header + "A,2025-03-14,99,174.2,7000")
    assert short(session.project) == "A 03-13 80kg; A 03-14 79kg"
    assert "Zz" not in (tmp_path / "home/settings.ini").read_text("utf-8")
    run(header + "B,2025-03-15,99,172,5000", work=lambda p: p.columns.forget_button.click())
    run(header + "B,2025-03-16,99,172,6000")
    assert short(session.project).endswith("B 03-15 5000; B 03-16 6000")


def test_it_lists_changes_and_skipped_rows_as_plain_text(run):
    def look(preview):
        def first_row(table):
            return [table.rows.cell(0, at).text for at in range(table.rows.columnCount())]

        assert first_row(preview.changed) == ["A", "13 Mar 2025", "Weight", "80.0 kg", "81.0 kg"]
        reason = "'<b>?x</b>' under 'kg' is not a weight."
        assert first_row(preview.notices) == ["Skipped", "log a.csv", "4", reason]
        assert "New to this project: <i>B</i>" in preview.detail.text()
        labels = preview.findChildren(QLabel)
        assert {label.textFormat() for label in labels} == {Qt.TextFormat.PlainText}

    run("id,date,kg\nA,2025-03-13,80")
    rows = "A,2025-03-13,81\n<i>B</i>,2025-03-13,90\nA,2025-03-14,<b>?x</b>"
    assert run(f"id,date,kg\n{rows}", work=look)


def test_files_are_read_off_the_windows_thread(run, monkeypatch):
    threads, open_logs = [], module.open_logs

    def spy(*arguments):
        threads.append(threading.current_thread())
        return open_logs(*arguments)

    monkeypatch.setattr(module, "open_logs", spy)
    run("id,date,kg\nA,2025-03-13,80", work=lambda preview: choose(preview, 2, "Weight in stones"))
    assert len(threads) == 1
    assert threads[0] is not threading.main_thread()


def test_a_file_that_cannot_be_opened_gets_a_message(run, monkeypatch):
    said = []
    monkeypatch.setattr(dialogs, "tell", lambda parent, message: said.append(message))
    assert not run("")
    assert said == ["log a.csv: The file is empty. Export it again."]


def test_a_question_about_columns_is_answered_saved_and_given_to_ba(
    run, session, tmp_path, monkeypatch
):
    saved = tmp_path / "mapping.toml"
    monkeypatch.setattr(dialogs, "file_to_save", lambda *_: saved)

    def answer(preview):
        (box,) = preview.questions.boxes.values()
        assert not preview.import_button.isEnabled()
        for label in ("Weight A", "Weight B"):
            box.setCurrentText(label)
            settle(preview)
        list(preview.questions.boxes.values())[-1].setCurrentText("Pounds")
        settle(preview)
        preview.save_button.click()

    assert run("id,date,Weight A,Weight B\nA,2025-03-13,150,176.4", work=answer)
    assert short(session.project) == "A 03-13 80kg"
    assert (
        read_project(tmp_path / "log a.csv", answers=read_mapping(saved)).log == session.project.log
    )


def test_conflicts_are_shown_first_and_only_ticked_remedies_are_made(run, session):
    header = "Name,Height,2025-03-13,2025-03-20,2025-03-27,Notes\n"
    run(f"Weights (lb)\n{header}Ann Lee,64,176.4,,,\nBob,70,200,,,\nCy,70,200,,,\nDi,70,200,,,")
    session.edit("withdrawal", session.project.with_participant("Bob", withdrawn=True))

    def tick(preview):
        assert preview.tabs.currentWidget() is preview.conflicts
        assert preview.log.rows.cell(0, 2).text == "176.4 lb"
        assert preview.people.rows.cell(0, 5).text.endswith(" in")
        for id in ("Bob", "Cy", "Ann Le"):
            next(b for c, b in preview.conflicts.boxes.items() if c.participant == id).click()

    rows = (
        "Ann Le,64,176.4,175,174,\nBob,70,200,,199,\nCy,70,200,,,dropped out\nDi,70,200,,,withdrew"
    )
    run(f"Weights (lb)\n{header}{rows}", work=tick)
    withdrawn = {person.id: person.withdrawn for person in session.project.participants}
    assert withdrawn == {"Ann Lee": False, "Bob": False, "Cy": True, "Di": False}
    assert len(session.project.log.by_participant["Ann Lee"]) == 3
    assert session.project.merged_ids == {"Ann Le": "Ann Lee"}


def test_an_earlier_import_can_be_removed(run, session, monkeypatch):
    def choose_oldest(parent, title, table, *parts):
        table.selectRow(1)
        return True

    monkeypatch.setattr(forms, "confirm", choose_oldest)
    run("id,date,kg,age\nWrong,2025-03-13,80,54")
    run("id,date,kg\nA,2025-03-20,79")
    importing.remove_an_import(None, session)
    assert [person.id for person in session.project.participants] == ["A"]
    session.undo_stack.undo()
    assert len(session.project.participants) == 2


def test_removing_an_import_shows_the_rest_even_if_no_plan_can_be_made(
    run, session, monkeypatch, qtbot
):
    monkeypatch.setattr(forms, "confirm", lambda *_: True)
    run("id,date,kg\nA,2025-03-13,80")
    run("id,date,kg\nA,2025-03-20,79")
    session.update()
    qtbot.waitUntil(lambda: not session.planner.busy)
    session.edit("budget", session.project.with_settings(visit_budget=1, least_visits=3))
    with qtbot.waitSignal(session.refused):
        importing.remove_an_import(None, session)
    qtbot.waitUntil(lambda: not session.planner.busy)
    assert session.schedule.by_id["A"].case.history.last_kg == 80


def test_a_mapping_can_be_used_and_then_changed(run, session, tmp_path, monkeypatch):
    (saved := tmp_path / "mapping.toml").write_text(
        'weight_unit = "lb"\n[columns]\nZz = "weight"\nYy = "steps"'
    )
    monkeypatch.setattr(dialogs, "files_to_open", lambda *_: [saved])

    def use(preview):
        preview.load_button.click()
        settle(preview)
        choose(preview, 3, "Step goal")

    run("id,date,Zz,Yy\nA,2025-03-13,176.4,7000", work=use)
    assert short(session.project) == "A 03-13 80kg goal7000"
