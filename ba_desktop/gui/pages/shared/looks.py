"""The icon, tone and word for each status of a person, and each state of an appointment."""

from __future__ import annotations

from ba_desktop.clinic.appointments.states import Visit, state_word
from ba_desktop.clinic.progress.status import Status
from ba_desktop.gui.widgets.theme import Tone
from ba_desktop.programme.programme import Programme
from ba_desktop.report.columns import Cell

STATUS_LOOKS = {
    Status.NO_RECENT_DATA: ("clock", Tone.NEUTRAL),
    Status.AT_RISK: ("warning", Tone.WARNING),
    Status.LEFT: ("cross", Tone.NEUTRAL),
    Status.BEHIND: ("falling", Tone.NEUTRAL),
    Status.AWAY: ("calendar", Tone.NEUTRAL),
    Status.PREGNANT: ("info", Tone.INFO),
    Status.MEDICATION: ("info", Tone.INFO),
    Status.EARLY: ("ring", Tone.NEUTRAL),
    Status.ON_TRACK: ("falling", Tone.INFO),
    Status.REACHED: ("done", Tone.GOOD),
    Status.FINISHED: ("minus", Tone.NEUTRAL),
    Status.NOT_STARTED: ("calendar", Tone.NEUTRAL),
    Status.WITHDRAWN: ("barred", Tone.NEUTRAL),
}
VISIT_LOOKS = {
    Visit.PROPOSED: ("ring", Tone.INFO),
    Visit.BOOKED: ("calendar", Tone.INFO),
    Visit.PINNED: ("pin", Tone.INFO),
    Visit.HELD: ("tick", Tone.GOOD),
    Visit.MISSED: ("cross", Tone.DANGER),
    Visit.UNMARKED: ("clock", Tone.WARNING),
    Visit.FORBIDDEN: ("barred", Tone.NEUTRAL),
}


def state_cell(state: Visit, programme: Programme, kind: str) -> Cell:
    icon, tone = VISIT_LOOKS[state]
    return Cell(state_word(state, programme, kind), tone=tone, icon=icon)
