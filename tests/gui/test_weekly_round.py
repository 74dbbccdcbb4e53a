"""Three weeks of a coach's round, through the real widgets."""

from datetime import timedelta

import pandas as pd
from openpyxl import load_workbook
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest

from ba_desktop.clinic.records.log import Log
from ba_desktop.clinic.records.project import Project
from ba_desktop.files.exports.clean_log import clean_csv
from ba_desktop.gui.widgets import dialogs
from tests import people
from tests.gui.hands import LEFT, cell, choose, click, drag, settle, texts, type_into, visit

BUDGET = 20


def monday(week):
    return people.MONDAY + timedelta(weeks=week)


def test_three_weeks_of_the_round(window, qtbot, monkeypatch, messages, tmp_path):
    session, bar = window.session, window.plan_bar
    logs = people.project(8, 35).log.frame.drop(columns=["visit", "step_goal"])
    monkeypatch.setattr(dialogs, "file_to_save", lambda _, title, name, kind: tmp_path / name)
    window.resize(1366, 700)

    def import_logs(button, first_week, end_week):
        span = pd.Timestamp(monday(first_week)), pd.Timestamp(monday(end_week))
        path = tmp_path / f"week {end_week}.csv"
        path.write_text(clean_csv(Log(logs[logs["date"].between(*span, inclusive="left")])))
        monkeypatch.setattr(dialogs, "files_to_open", lambda *_: [path])
        click(button)
        assert window.page.title == "People"
        assert settle(qtbot, window).as_of == monday(end_week) - timedelta(1)

    def take_the_register(week, absent=None):
        page = visit(window, "Schedule")
        header, column = page.grid.horizontalHeader(), page.grid.weeks.mondays.index(monday(week))
        if absent:
            choose(page.grid, *cell(page.grid, absent, monday(week)))
            click(page.commands.buttons["Missed"])
        place = QPoint(header.sectionViewportPosition(column) + 5, 5)
        QTest.mouseClick(header.viewport(), LEFT, pos=place)
        click(page.commands.buttons["Attended"])
        return settle(qtbot, window)

    def due(schedule, week):
        return {outlook.id for outlook in schedule.outlooks if monday(week) in outlook.visits}

    # The first week: import, set a budget, plan, move a visit, accept and hand out.
    window.session.replace(Project(), path=None)  # It follows the paper's trial.
    import_logs(window.page.tiles[0], 0, 3)
    assert "no plan yet" in window.stale.message.text()
    assert len(texts(window.page.table, 0)) == 8
    type_into(bar.budget, str(BUDGET))
    draft = settle(qtbot, window)
    assert draft.visits_planned == BUDGET
    assert not window.stale.isVisible()

    page, moved = visit(window, "Schedule"), min(due(draft, 3) - due(draft, 11))
    drag(page.grid, cell(page.grid, moved, monday(3)), cell(page.grid, moved, monday(11)))
    first = settle(qtbot, window)
    assert moved in due(first, 11) - due(first, 3)
    assert moved in texts(page.changes, 0)
    click(bar.accept_button)
    assert bar.accept_button.text() == "Accepted"
    with qtbot.waitSignal(window.exports.exported, timeout=60_000) as exported:
        window.exports.workbook.trigger()
    rows = load_workbook(exported.args[0])["Visits"].iter_rows(min_row=2, values_only=True)
    assert (monday(11), moved) in {(row[0].date(), row[1]) for row in rows if row[0]}

    # The second: new logs, the register, a corrected weigh-in, a note and a replan.
    import_logs(bar.import_button, 3, 4)
    assert " ".join(texts(window.page.table, 7)).count("1 visit not marked") == len(due(first, 3))
    absent = max(due(first, 3))
    second = take_the_register(3, absent)
    assert {outlook.id for outlook in second.outlooks if outlook.case.held} == due(first, 3) - {
        absent
    }
    assert second.by_id[absent].case.missed == (monday(3),)
    assert due(first, 4) <= due(second, 4)
    assert due(first, 5) <= due(second, 5)
    assert second.by_id[absent].case.history.goal_steps[-1] == first.by_id[absent].goals[0].steps

    cohort = visit(window, "People")
    type_into(cohort.search, absent.lower())
    person = window.page
    assert (person.title, person.outlook.id) == ("Participant", absent)
    person.tabs.setCurrentWidget(person.weigh_ins)
    choose(person.weigh_ins.table, 0)
    wrong = person.weigh_ins.table.current_item
    type_into(person.weigh_ins.weight, f"{wrong.kg - 1:.1f}")
    case = settle(qtbot, window).by_id[absent].case
    assert case.history.weights_kg[case.day_of(wrong.day)] == round(wrong.kg - 1, 1)
    person.tabs.setCurrentWidget(person.notes)
    type_into(person.notes.text, "Rang to rebook")
    click(bar.accept_button)
    second = session.schedule

    # The third: someone leaves, the clinic sets a capacity, and the budget grows.
    import_logs(bar.import_button, 4, 5)
    take_the_register(4)
    click(visit(window, "Participant").withdraw_button)
    assert settle(qtbot, window).by_id[absent].visits == ()
    type_into(visit(window, "Programme").rules.editors["capacity.weekly_contacts"].field, "7")
    visit(window, "Schedule")
    assert "out of date" in window.stale.message.text()
    assert not bar.accept_button.isEnabled()
    click(bar.plan_button)
    settle(qtbot, window)
    budget = visit(window, "Budget")
    qtbot.waitUntil(lambda: not budget.worker.busy, timeout=120_000)
    QTest.keyClick(budget.slider, Qt.Key.Key_Right)
    promised = float(budget.successes.value.text().split()[0])
    click(budget.use_button)
    third = settle(qtbot, window)
    assert third.visits_held + third.visits_planned == bar.budget.value() > BUDGET
    assert abs(third.expected_successes - promised) < 0.1
    assert due(second, 5) - {absent} <= due(third, 5)
    assert moved in due(third, 11)
    click(bar.accept_button)

    assert len(texts(visit(window, "Schedule").history, 0)) == 3
    assert window.files.save()
    saved = session.project
    window.files.new()
    choose(visit(window, "Welcome").recent, 0)
    settle(qtbot, window)
    assert session.project == saved
    assert session.project.participant(absent).notes[0].text == "Rang to rebook"
    assert bar.accept_button.text() == "Accepted"
    assert messages == []
