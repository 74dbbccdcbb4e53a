"""One participant's visits, past and future, and where each stands."""

from __future__ import annotations

from datetime import date
from enum import StrEnum

from ba_desktop.clinic.project import Project
from ba_desktop.clinic.schedule import Outlook


class Visit(StrEnum):
    HELD = "Held"
    MISSED = "Missed"
    UNMARKED = "Not marked"
    """An appointment whose day has passed, marked neither held nor missed."""
    PINNED = "Pinned"
    BOOKED = "Booked"
    """In the plan, and already given to the participant by an accepted one."""
    PROPOSED = "Proposed"
    FORBIDDEN = "Forbidden"


def visits_of(outlook: Outlook, project: Project) -> dict[date, Visit]:
    """In date order. `project` may be newer than the outlook: its edits show straight away."""
    person, as_of = project.participant(outlook.id), project.as_of or date.min
    booked = project.appointments(person.id)
    visits = {day: Visit.BOOKED if day in booked else Visit.PROPOSED for day in outlook.visits}
    visits = {day: visit for day, visit in visits.items() if day > as_of}
    visits |= {day: Visit.FORBIDDEN for day in person.forbidden if day > as_of}
    visits |= {day: Visit.PINNED for day in person.pinned if day > as_of and not person.withdrawn}
    visits |= {day: Visit.UNMARKED for day in booked if day <= as_of}
    visits |= dict.fromkeys(outlook.case.held, Visit.HELD)
    visits |= dict.fromkeys(outlook.case.missed, Visit.MISSED)
    visits |= {day: Visit.HELD if held else Visit.MISSED for day, held in person.attendance.items()}
    return dict(sorted(visits.items()))
