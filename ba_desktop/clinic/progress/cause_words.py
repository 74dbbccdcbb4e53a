"""The words for an absence or a change in weight, in concerns and in reasons to call alike."""

from __future__ import annotations

from ba_desktop.clinic.cases import Case
from ba_desktop.core.units import WeightUnit
from ba_desktop.core.words import count, short_date
from ba_desktop.planning.follow_up import Absence, WeightChange
from ba_desktop.programme.contact import WEEK
from ba_desktop.programme.contact_words import common_word
from ba_desktop.programme.programme import Programme


def absence_text(absence: Absence, case: Case, programme: Programme) -> str:
    """A blank in a register that was kept is not called "missed", but it is no attendance."""
    sessions = [contact for contact in case.absences if contact.core or not programme.core]
    latest = sessions[-absence.sessions :]
    verb = "Missed" if set(latest) <= set(case.attendance.missed) else "Not seen at"
    word = common_word(programme, (contact.kind for contact in latest))
    return f"{verb} the last {count(absence.sessions, word).removeprefix('1 ')}"


def change_text(change: WeightChange, unit: WeightUnit) -> str:
    """For someone who has lost little or nothing since they began."""
    weeks = count(max(round((change.last_day - change.first_day) / WEEK), 1), "week")
    amount = unit.text(abs(change.kg))
    if amount == unit.text(0):
        return f"no change in {weeks}"
    return f"{'up' if change.kg > 0 else 'down only'} {amount} in {weeks}"


def regain_text(regain: WeightChange, case: Case, unit: WeightUnit) -> str:
    assert case.history is not None
    had_lost = case.history.weights_kg[regain.first_day] < case.history.baseline_kg
    since = short_date(case.date_of(regain.first_day))
    return f"{'Regained' if had_lost else 'Gained'} {unit.text(regain.kg)} since {since}"
