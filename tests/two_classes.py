"""Two invented classes of three, after the third of their eight sessions."""

from datetime import date, time

from ba_desktop.clinic.editing import person_edits
from ba_desktop.programme.programme import Programme
from tests.people import project_of

TUESDAY = date(2025, 1, 7)
NEXT_SESSION, CALL, VISIT = date(2025, 1, 28), date(2025, 1, 30), date(2025, 2, 3)
PROGRAMME = Programme(
    days=90,
    currency="GBP",
    cost_per_person=10,
    contacts={
        "class": {"mode": "group", "cost": 100, "minutes": 75, "seats": 5},
        "call": {"mode": "phone", "cost": 20, "minutes": 15},
        "visit": {"mode": "individual", "cost": 60, "minutes": 30},
    },
    core=[{"contact": "class", "weeks": "0-7"}],
    extras={"contacts": ["call", "visit"], "most_per_person": 3},
)


def two_classes():
    """The budget leaves 5 GBP after the sessions, a pinned call for A and a pinned visit for D."""
    rows = [
        (id, first + 7 * week, 90 - 0.4 * week, None, None, 1)
        for ids, first in (("ABC", 1), ("DEF", 3))
        for id in ids
        for week in range(3)
    ]
    project = project_of(*rows).with_programme(PROGRAMME).with_settings(budget=1745)
    for id in "ABCDEF":
        project = project.with_participant(id, class_name="Tuesday" if id in "ABC" else "Thursday")
    project = project.with_class("Tuesday", coach="Dana", time_of_day=time(10))
    project = project.with_class("Thursday", coach="Luis").with_participant("A", name="Ann")
    return person_edits.pin_visit(
        person_edits.pin_visit(project, "A", CALL, "call"), "D", VISIT, "visit"
    )
