import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QComboBox, QLineEdit

from ba_desktop.clinic.records.designs import SavedDesigns
from ba_desktop.clinic.records.project import Project
from ba_desktop.files.programme_templates import templates
from ba_desktop.gui.pages.shared.editors import Number
from ba_desktop.gui.widgets import dialogs
from ba_desktop.programme.programme import Absences, Capacity, ContactKind, Extras, Programme
from tests import classes
from tests.classes import day
from tests.gui.hands import answer_next_dialog, click, type_into, visit


@pytest.fixture
def page(window):
    window.resize(1366, 700)
    return visit(window, "Programme")


def show(page, title):
    page.tabs.setCurrentIndex(list(page.parts).index(title))
    return page.parts[title]


def type_weeks(line, text):
    answer_next_dialog(lambda box: box.findChild(QLineEdit).setText(text))
    click(line.type_button)


def choose_from(button, text):
    next(action for action in button.menu().actions() if action.text() == text).trigger()


def pick(combo, text):
    combo.activated.emit(combo.findText(text))


def test_every_field_has_an_editor_and_showing_them_changes_nothing(page):
    keys = {*Programme.model_fields} - {
        "contacts",
        "core",
        "extras",
        "capacity",
        "absences",
        "follow_up",
    }
    keys |= {f"absences.{key}" for key in Absences.model_fields}
    keys |= {f"extras.{key}" for key in Extras.model_fields if key != "contacts"}
    edited = [key for tab in ("Costs", "Follow-up", "Limits") for key in show(page, tab).editors]
    assert sorted(edited) == sorted(keys | {f"capacity.{key}" for key in Capacity.model_fields})
    assert set(page.costs.grid.lines[0].editors) == {*ContactKind.model_fields, "name"}
    assert page.session.undo_stack.count() == 0


def test_both_ends_of_every_number_are_accepted(page, messages):
    page.session.replace(classes.project(), path=None)
    costs = show(page, "Costs")
    editors = [*(costs.grid.lines[0].editors | costs.editors | page.rules.editors).values()]
    for field in (editor.field for editor in editors if isinstance(editor, Number)):
        for end in (field.maximum(), field.minimum(), field.maximum()):
            field.setValue(end)
            assert field.value() == end
    assert messages == []


def test_the_twelve_week_group_can_be_typed_in_from_nothing(page, messages):
    page.session.replace(Project(), path=None)
    rules = show(page, "Limits")
    type_into(rules.editors["run_in_days"].field, "0")
    type_into(rules.editors["extras.most_per_person"].field, "3")
    costs = show(page, "Costs")
    for key, text in {"name": "12-week group", "days": "84", "currency": "USD"}.items():
        type_into(costs.editors[key].field, text)
    type_into(costs.editors["cost_per_person"].field, "20")
    pick(costs.editors["setting"].field, "Community")
    click(costs.add_button)
    first, second = (line.editors for line in costs.grid.lines)
    pick(first["mode"].field, "Group")
    for key, text in {"name": "class", "cost": "150", "minutes": "60"}.items():
        type_into(first[key].field, text)
    type_into(second["cost"].field, "20")
    type_into(second["minutes"].field, "15")
    timeline = show(page, "Sessions").timeline
    type_weeks(timeline.grid.lines[0], "0-11")
    for line in timeline.grid.lines:
        QTest.keyClick(line.extra.field, Qt.Key.Key_Space)
    assert page.session.project.programme == templates()[1].changed(follow_up=())
    assert timeline.words.text() == "class: Weekly for 12 weeks."
    summary = show(page, "Costs").summary.text()
    assert "a full class of 15 costs 2,100 USD, which is 140 USD a person" in summary
    assert messages == []


def test_percentages_are_stored_as_shares(page):
    editors = show(page, "Costs").grid.lines[0].editors
    type_into(editors["effect"].field, "120")
    type_into(editors["attendance"].field, "70")
    kind = page.session.project.programme.contacts["class"]
    assert (kind.effect, kind.attendance) == (1.2, 0.7)


def test_a_template_is_saved_opened_and_undone(page, monkeypatch, tmp_path, messages):
    session, path = page.session, tmp_path / "Mine.toml"
    session.replace(Project().with_settings(budget=9), path=None)
    monkeypatch.setattr(dialogs, "file_to_save", lambda *_: path)
    monkeypatch.setattr(dialogs, "files_to_open", lambda *_: [path])
    choose_from(page.replace_button, templates()[0].name)
    assert "costs are examples" in page.note.text()
    assert "budget is now in money" in page.notice.message.text()
    choose_from(page.export_button, "Programme file…")
    session.undo_stack.undo()
    assert (session.project.settings.budget, page.notice.isVisible()) == (9, False)
    choose_from(page.replace_button, "A programme file…")
    assert session.project.programme == templates()[0]
    path.write_text("days = 3")
    choose_from(page.replace_button, "A programme file…")
    assert "Mine.toml: days" in messages[0]


def test_what_cannot_be_is_explained_once_and_put_back(page, messages):
    page.session.replace(classes.project(), path=None)
    line = page.sessions.timeline.grid.lines[0]
    for text in ("0-30", "weekly"):
        type_weeks(line, text)
        assert line.strip.weeks == {0, 1, 2, 3, 4, 5, 9, 13}
    type_into(show(page, "Limits").editors["extras.least_per_person"].field, "9")
    assert page.rules.editors["extras.least_per_person"].field.value() == 0
    assert len(messages) == 3
    assert page.session.undo_stack.count() == 0
    type_into(show(page, "Costs").editors["days"].field, "70")
    assert "Removed 1 session" in page.notice.message.text()


def test_removing_a_kind_asks_what_its_records_become(page):
    page.session.replace(classes.project(), path=None)
    lines = show(page, "Costs").grid.lines
    answer_next_dialog(lambda box: box.findChild(QComboBox).setCurrentText("visit"))
    click(lines[1].remove_button)
    assert page.session.project.log.kinds_of("A1") == {day(1, 3): "visit", day(2): "class+visit"}
    assert [line.remove_button.isVisible() for line in lines] == [True, True, False]


def listed(page):
    return [page.chooser.itemText(place) for place in range(page.chooser.count())]


def test_a_new_project_has_one_programme_which_is_the_year_long_class(page, window):
    assert listed(page) == [templates()[0].name]
    type_into(show(page, "Costs").editors["cost_per_person"].field, "55")
    project = page.session.project
    assert project.programme == templates()[0].changed(cost_per_person=55)
    assert project.designs.programmes == ()
    window.files.new()
    assert page.session.project.programme == templates()[0]


def test_editing_another_design_leaves_the_running_programme_alone(page):
    page.session.replace(running := classes.project(), path=None)
    assert (page.run_button.isEnabled(), page.remove_button.isEnabled()) == (False, False)
    choose_from(page.new_button, "12-week group")
    type_into(show(page, "Costs").editors["cost_per_person"].field, "55")
    assert page.session.project.settings == running.settings
    assert page.session.project.designs.programmes == (templates()[1].changed(cost_per_person=55),)
    assert listed(page)[0].startswith("In use: ")
    click(page.remove_button)
    assert page.session.project == running


def test_an_older_project_of_designs_shows_each_once_and_no_other_programme(page):
    designs = SavedDesigns(programmes=tuple(templates()[:2]))
    for project in (
        Project(designs=designs),
        Project(designs=designs).with_programme(templates()[0]),
    ):
        page.session.replace(project, path=None)
        assert listed(page) == [f"In use: {templates()[0].name}", "12-week group"]
        type_into(page.people.field, "40")
        assert page.session.project.programme == templates()[0]
        assert page.session.project.designs.programmes == (templates()[1],)


def test_follow_up_rules_are_edited_as_sentences(page):
    sentences = show(page, "Follow-up").sentences
    type_into(sentences["missed", 0].editors["sessions"].field, "3")
    sentences["slow start", 0].switch.click()
    sentences["regain", 0].contact.textActivated.emit("visit")
    rules = [dict(rule) for rule in page.drafts.programme.follow_up]
    assert rules == [
        {"when": "missed", "sessions": 3, "contact": "call", "calls": 1},
        {"when": "regain", "percent": 2, "contact": "visit", "calls": 1},
    ]
    sentences["slow start", 0].switch.click()
    assert page.drafts.programme.follow_up[-1].week == 5
