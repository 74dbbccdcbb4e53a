"""The icon and tone of each status and visit. Neither is ever shown without its word nearby."""

from __future__ import annotations

from ba_desktop.clinic.appointments.states import Visit
from ba_desktop.clinic.progress.status import Status
from ba_desktop.gui.widgets.theme import Tone

STATUS_LOOKS = {
    Status.NO_RECENT_DATA: ("clock", Tone.NEUTRAL),
    Status.AT_RISK: ("warning", Tone.WARNING),
    Status.LEFT: ("cross", Tone.NEUTRAL),
    Status.BEHIND: ("falling", Tone.NEUTRAL),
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
