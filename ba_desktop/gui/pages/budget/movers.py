"""The table of those whom another budget would give more extras or fewer."""

from __future__ import annotations

from ba_desktop.clinic.schedule import Outlook, Schedule
from ba_desktop.core.words import percent
from ba_desktop.gui.widgets.theme import Tone
from ba_desktop.programme.contact_words import plural_words
from ba_desktop.programme.programme import Programme
from ba_desktop.report.columns import Cell, Column

Mover = tuple[Outlook, int]
"""Someone, and the number of extras that they would have."""


def movers(schedule: Schedule, visits: dict[str, int]) -> list[Mover]:
    people = ((schedule.by_id[id], then) for id, then in visits.items())
    return [(outlook, then) for outlook, then in people if then != len(outlook.plan.extras)]


def _change_cell(mover: Mover) -> Cell:
    outlook, visits = mover
    change = visits - len(outlook.plan.extras)
    if change > 0:
        return Cell(f"{change} more", change, Tone.GOOD, "plus")
    return Cell(f"{-change} fewer", change, Tone.WARNING, "minus")


def _chance_cell(mover: Mover) -> Cell:
    outlook, visits = mover
    then = outlook.chance_by_visits.get(visits)
    if outlook.forecast is None or then is None:
        return Cell()
    return Cell(
        f"{percent(outlook.forecast.chance)} to {percent(then)}", then - outlook.forecast.chance
    )


def mover_columns(programme: Programme) -> list[Column]:
    """With several kinds of extra, their number alone does not tell the chance."""
    columns = [
        Column("Participant", lambda mover: Cell(mover[0].case.participant.label)),
        Column(plural_words(programme, programme.extra_kinds).capitalize(), _change_cell, 10),
    ]
    chance = Column(f"Chance of {programme.target_percent:g}%", _chance_cell, 12)
    return [*columns, chance] if len(programme.extra_kinds) == 1 else columns
