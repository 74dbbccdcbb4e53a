from datetime import date

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QCalendarWidget, QLineEdit

from ba_desktop.clinic.records.roster.attempts import AttemptResult
from ba_desktop.files.programme_templates import templates
from ba_desktop.gui.widgets import dialogs
from ba_desktop.gui.widgets.forms import to_qt
from tests import year_class
from tests.gui.hands import answer_next_dialog, choose, click, settle, texts, visit
from tests.year_class import week

WHEN, WHO, PHONE, WHY, LAST = range(5)
TODAY = week(9, 2)


def open_class(window, qtbot, **settings):
    project = year_class.week_ten(budget=300, budget_is_for_extras=True, **settings)
    window.session.replace(project, path=None)
    page = visit(window, "This week")
    click(page.calls.plan_button)
    settle(qtbot, window)
    qtbot.waitUntil(lambda: page.calls.plan_button.isHidden())
    return page


@pytest.fixture
def calls(window, qtbot, set_today):
    set_today(TODAY)
    page = open_class(window, qtbot)
    click(page.calls.add_rules_button)
    settle(qtbot, window)
    return page.calls


def who(calls):
    return [text.split("\n")[0] for text in texts(calls.table, WHO)]


def test_an_older_project_is_offered_rules_which_fill_the_list_from_today(calls, window):
    assert window.session.project.programme.follow_up == templates()[0].follow_up
    assert who(calls)[:4] == ["away", "flat", "regains", "dropout"]
    assert set(texts(calls.table, WHEN)[:4]) == {"Thu 13 Mar\nCall"}
    assert calls.add_rules_button.isHidden()


def test_a_result_takes_someone_off_the_list_at_once_and_undo_brings_them_back(
    calls, window, qtbot
):
    _, *others = who(calls)
    click(calls.buttons[AttemptResult.REACHED])
    assert who(calls) == others
    assert calls.table.current_item.id == "flat"
    assert settle(qtbot, window).commitments.committed_to_extras == 20
    assert who(calls) == others
    click(calls.undo_button)
    assert settle(qtbot, window).commitments.committed_to_extras == 0
    assert who(calls)[0] == "away"


def test_someone_who_did_not_answer_comes_back_next_week(calls, window, qtbot, set_today):
    calls.note.setText("Try the work number")
    qtbot.waitUntil(window.isActiveWindow)
    calls.table.setFocus()
    QTest.keyClick(calls.table, Qt.Key.Key_V)
    settle(qtbot, window)
    assert "away" not in who(calls)
    set_today(week(10, 1))
    visit(window, "This week").clock.timeout.emit()
    settle(qtbot, window)
    assert texts(calls.table, WHEN)[0] == "Thu 20 Mar\nCall"
    assert texts(calls.table, WHY)[0].endswith("Attempt 2 of 3.")
    assert texts(calls.table, LAST)[0] == "Voicemail on 13 Mar\n13 Mar: Try the work number"


def rebook(calls, day=None):
    """Without a day, the suggested one is accepted."""
    answer_next_dialog(
        lambda box: day and box.findChild(QCalendarWidget).setSelectedDate(to_qt(day))
    )
    click(calls.buttons[AttemptResult.REBOOKED])


def test_a_rebooked_call_moves_to_an_open_day_below_the_calls_of_today(
    calls, window, qtbot, set_today
):
    set_today(week(9, 3))
    rebook(calls)
    settle(qtbot, window)
    assert (who(calls)[-1], texts(calls.table, WHEN)[-1]) == ("away", "Mon 17 Mar\nCall")
    assert texts(calls.table, LAST)[-1] == "Rebooked for 17 Mar"


@pytest.mark.parametrize(
    ("budget", "day", "rule"), [(0, None, "budget of 0"), (300, week(60), "end of their programme")]
)
def test_a_rebooking_that_would_stop_planning_is_not_stored(
    calls, window, qtbot, messages, budget, day, rule
):
    project = window.session.project.with_settings(budget=budget)
    window.session.record("cut", project)
    settle(qtbot, window)
    calls.note.setText("After six")
    rebook(calls, day)
    assert window.session.project is project
    assert messages[0].startswith("away has not been rebooked.")
    assert rule in messages[0]
    assert calls.note.text() == "After six"


def test_typing_a_name_records_nothing_and_a_withdrawal_is_confirmed(
    calls, window, qtbot, messages, monkeypatch
):
    before = window.session.project
    QTest.keyClicks(calls.table, "sharon")
    assert window.session.project is before
    assert messages == ["Withdraw away from the programme?"]
    monkeypatch.setattr(dialogs, "choose", lambda *_: "Withdraw")
    choose(calls.table, who(calls).index("dropout"))
    click(calls.buttons[AttemptResult.WANTS_TO_STOP])
    assert settle(qtbot, window).by_id["dropout"].case.participant.withdrawn
    assert "dropout" not in who(calls)


def test_a_note_stays_with_its_person_and_comes_back_with_undo(calls, window, qtbot):
    QTest.keyClicks(calls.note, "In hospital")
    choose(calls.table, 1)
    click(calls.buttons[AttemptResult.NO_ANSWER])
    settle(qtbot, window)
    choose(calls.table, 0)
    click(calls.buttons[AttemptResult.REACHED])
    project = settle(qtbot, window).project
    notes = [project.participant(id).attempts[0].note for id in ("away", "flat")]
    assert (notes, calls.note.text()) == (["In hospital", ""], "")
    click(calls.undo_button)
    settle(qtbot, window)
    assert (calls.table.current_item.id, calls.note.text()) == ("away", "In hospital")


def test_a_phone_number_is_typed_in_without_replanning(calls, window):
    answer_next_dialog(lambda box: box.findChild(QLineEdit).setText("+1 202 555 0100"))
    click(calls.phone_button)
    assert texts(calls.table, PHONE)[0] == "+1 202 555 0100"
    assert not window.session.is_stale


def test_those_left_out_are_listed_with_the_reason(calls, window, qtbot):
    window.session.record("cut", window.session.project.with_settings(budget=40))
    settle(qtbot, window)
    assert [text.split("\n")[0] for text in texts(calls.table, WHEN)[1:3]] == [
        "Thu 13 Mar",
        "Left out",
    ]
    assert texts(calls.table, WHY)[2].endswith("There is no money left for it.")


def test_reaching_someone_left_out_offers_to_raise_the_budget(calls, window, qtbot, monkeypatch):
    window.session.record("cut", window.session.project.with_settings(budget=40))
    settle(qtbot, window)
    monkeypatch.setattr(dialogs, "choose", lambda parent, message, first, *_: first)
    choose(calls.table, 2)
    click(calls.buttons[AttemptResult.REACHED])
    assert settle(qtbot, window).project.settings.budget == 60
    assert texts(calls.table, WHEN)[1].startswith("Thu 13 Mar")


def test_changing_what_the_budget_covers_leaves_as_much_for_extras(calls, window, qtbot):
    before = window.session.schedule
    window.plan_bar.covers.activated.emit(0)
    after = settle(qtbot, window)
    assert after.project.settings.budget == 300 + 8 * 40 + 22 * 150
    assert (after.cost_planned, after.cost_reserved) == (before.cost_planned, before.cost_reserved)


def test_one_to_one_sessions_are_marked_on_the_page(window, qtbot, set_today):
    set_today(week(4))
    project = year_class.project(*year_class.came("A", [0]), budget=2000)
    window.session.replace(project.with_programme(templates()[2]), path=None)
    window.session.plan()
    settle(qtbot, window)
    card = visit(window, "This week").appointments
    assert texts(card.table, 0) == ["Tue 4 Feb"]
    click(card.attended_button)
    assert card.isHidden()
    assert settle(qtbot, window).by_id["A"].case.held == (week(0), week(4))


@pytest.mark.parametrize("today", [date(2026, 12, 24), date(2031, 5, 6)])
def test_the_sample_opens_with_people_to_call_on_any_date(window, qtbot, set_today, today):
    set_today(today)
    window.files.open_sample()
    assert 1 <= (today - settle(qtbot, window).as_of).days <= 7
    table = visit(window, "This week").calls.table
    assert len(texts(table, WHO)) >= 5
    assert all(text.startswith("202-555-01") for text in texts(table, PHONE))
