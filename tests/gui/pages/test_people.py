from dataclasses import replace

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QLabel

from ba_desktop.clinic.assessment import FirstForecast
from ba_desktop.clinic.editing import person_edits
from ba_desktop.clinic.progress.status import Status, status
from ba_desktop.clinic.records.roster.participant import Participant
from ba_desktop.gui.pages.people.paths import MOST_LINES
from tests import small
from tests.gui.hands import choose, click, texts, visit

CHANCE, NEXT_VISIT = 5, 6


def test_the_roster_sorts_by_value_with_blanks_last(planned):
    table, outlooks = visit(planned, "People").table, small.schedule().outlooks
    table.sortByColumn(CHANCE, Qt.SortOrder.DescendingOrder)
    assert texts(table, 0) == [
        outlook.id for outlook in sorted(outlooks, key=lambda o: -o.forecast.chance)
    ]
    for order in Qt.SortOrder:
        table.sortByColumn(NEXT_VISIT, order)
        filled = [bool(text) for text in texts(table, NEXT_VISIT)]
        assert filled == sorted((bool(outlook.visits) for outlook in outlooks), reverse=True)


def test_a_filter_narrows_the_roster_and_the_chart(planned):
    page, schedule = visit(planned, "People"), small.schedule()
    on_track = {
        outlook.id for outlook in schedule.outlooks if status(outlook, schedule) is Status.ON_TRACK
    }
    assert 0 < len(on_track) < 6
    click(page.filters["On track"])
    assert page.filters["On track"].text().endswith(str(len(on_track)))
    assert set(texts(page.table, 0)) == on_track
    assert {path.case.participant.id for path in page.chart.paths} == on_track


def test_forecasts_appear_as_they_arrive_and_a_full_chart_goes_on_counting(window, qtbot):
    window.session.replace(small.schedule().project, path=None)
    page, case = visit(window, "People"), small.schedule().outlooks[0].case

    def arrive(numbers):
        for number in numbers:
            another = replace(case, participant=Participant(id=str(number)))
            window.session.planner.partial.emit(FirstForecast(another, np.ones(151)))

    window.session.planner.stop()
    arrive(range(3))
    qtbot.waitUntil(lambda: page.chart.isVisible() and len(page.chart.paths) == 3)
    for total in (MOST_LINES + 1, MOST_LINES + 7):
        arrive(range(len(page.chart.paths), total))
        said = f"Showing {MOST_LINES} of {total} people."
        qtbot.waitUntil(lambda s=said: s in [label.text() for label in page.findChildren(QLabel)])


def test_search_finds_a_name_by_its_words_in_any_order(planned):
    named = small.replanned(planned.session.project.with_participant("P003", name="Zoë van Dijk"))
    planned.session.replace(named.project, path=None)
    planned.session.show_schedule(named)
    planned.find_participant()
    QTest.keyClicks(planned.page.search, "DIJK zo")
    assert texts(planned.page.table, 0) == ["Zoë van Dijk (P003)"]


def test_enter_opens_the_chosen_person(planned):
    table = visit(planned, "People").table
    choose(table, 2)
    id = texts(table, 0)[2]
    QTest.keyClick(table, Qt.Key.Key_Return)
    assert planned.page.outlook.id == id


def test_the_chosen_person_stays_chosen_through_a_new_plan_and_a_sort(planned):
    table = visit(planned, "People").table
    choose(table, 3)
    id = texts(table, 0)[3]
    planned.session.show_schedule(replace(small.schedule()))
    table.sortByColumn(0, Qt.SortOrder.DescendingOrder)
    assert table.current_item.outlook.id == planned.session.selected_id == id


def test_a_note_shows_without_a_new_plan(planned):
    session, table = planned.session, visit(planned, "People").table
    id = next(standing.outlook.id for standing in table.rows.items if not standing.needs_attention)
    session.edit("note", person_edits.add_note(session.project, id, "Away in May", small.AS_OF))
    assert "Away in May" in texts(table, 7)
    assert not session.is_stale
