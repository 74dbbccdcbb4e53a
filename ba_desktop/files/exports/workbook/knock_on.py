"""What edits would do to the plan: the rules that they break, and the bookings that they move."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date
from itertools import zip_longest

from ba_desktop.clinic.attendance.timetable import Timetable
from ba_desktop.clinic.cases import case_of, cases
from ba_desktop.clinic.constraints.limits import ClinicLimits, RuleConflict
from ba_desktop.clinic.plan import plan
from ba_desktop.clinic.records.as_of import as_it_stood
from ba_desktop.clinic.records.project import Project
from ba_desktop.clinic.records.settings import Method
from ba_desktop.clinic.schedule import Schedule
from ba_desktop.core.errors import InputError
from ba_desktop.core.words import count, listing, plural_of, short_date
from ba_desktop.files.exports.workbook.layout import VISITS
from ba_desktop.files.exports.workbook.workbook_edits import (
    Kind,
    WorkbookEdit,
    apply_changes,
    dated,
)
from ba_desktop.programme.contact_words import extra_word

_MOST_NAMED = 4


def within_rules(project: Project, changes: list[WorkbookEdit]) -> list[WorkbookEdit]:
    """Flag each booking that breaks a scheduling rule, or displaces another appointment.

    What has already happened stands whatever it displaces, so that only gets a remark.
    """
    advised: dict[str, list[WorkbookEdit]] = {}
    for change in changes:
        if not change.doubt:
            advised.setdefault(change.entry.id, []).append(change)
    placed = [edit for own in advised.values() for edit in own if _takes_a_new_day(edit)]
    after = apply_changes(project, (c for c in changes if c.kind is not Kind.PIN and not c.doubt))
    if not placed or (as_of := after.as_of) is None:
        return changes
    after = as_it_stood(after)
    timetable = Timetable.of(after, as_of)
    clinic = ClinicLimits.of(after, as_of, cases(after, as_of, timetable=timetable))
    revised: dict[WorkbookEdit, WorkbookEdit] = {}
    for id in {other.entry.id for other in placed}:
        revised |= _Trial(project, clinic, timetable, id).revise(advised[id])
    return [revised.get(edit, edit) for edit in changes]


def _takes_a_new_day(change: WorkbookEdit) -> bool:
    row = change.entry
    is_new = row.sheet == VISITS and (row.was is None or row.was.day != row.day)
    return change.kind is Kind.PIN or (change.kind is Kind.MARK and is_new)


@dataclass(frozen=True)
class _Trial:
    """Tries one person's changes against the rules."""

    project: Project
    clinic: ClinicLimits
    timetable: Timetable
    id: str

    def revise(self, own: list[WorkbookEdit]) -> dict[WorkbookEdit, WorkbookEdit]:
        revised, kept = {}, own
        # Together first: a run of visits put back by a week would clash if moved one at a time.
        if self._conflict(own):
            kept = [edit for edit in own if edit.kind is not Kind.PIN]
            for change in (edit for edit in own if edit.kind is Kind.PIN):
                if conflict := self._conflict([*kept, change]):
                    revised[change] = replace(change, doubt=conflict)
                else:
                    kept.append(change)
        for change in filter(_takes_a_new_day, kept):
            if warning := self._displacement(change, kept):
                is_pin = change.kind is Kind.PIN
                revised[change] = (
                    replace(change, doubt=warning) if is_pin else replace(change, remark=warning)
                )
        return revised

    def _standing(self, changes: Iterable[WorkbookEdit]) -> set[date]:
        """The days of the pins, and of the bookings that the rules allow beside them."""
        project = as_it_stood(apply_changes(self.project, changes))
        case = case_of(project, project.participant(self.id), self.clinic.as_of, self.timetable)
        limits = self.clinic.limits(case, flagged=False)
        return {case.date_of(contact.day) for contact in (*limits.pinned, *limits.booked)}

    def _conflict(self, changes: list[WorkbookEdit]) -> str:
        try:
            self._standing(changes)
        except RuleConflict as error:
            return str(error)
        return ""

    def _displacement(self, change: WorkbookEdit, own: list[WorkbookEdit]) -> str:
        row, programme = change.entry, self.project.programme
        try:
            lost = self._standing(edit for edit in own if edit is not change) - self._standing(own)
        except RuleConflict:
            return ""
        if not row.day or not (days := sorted(lost - {row.was.day if row.was else row.day})):
            return ""
        extras, word = programme.extras, extra_word(programme)
        noun = f"extra {word}" if programme.core else word
        rule = f"nobody may have more than {count(extras.most_per_person, noun)}"
        if any(abs((day - row.day).days) < extras.spacing_days for day in days):
            rule = f"{plural_of(noun)} must be {extras.spacing_days} days apart"
        return (
            f"Their {word} on {listing([dated(day) for day in days])} would be moved, perhaps by "
            f"months, or dropped, because {rule}. To choose its new day, change its date too."
        )


def with_plan_as_shown(project: Project, schedule: Schedule | None, today: date) -> Project:
    """Staff may have handed out a plan without accepting it, so its extras count as booked."""
    if schedule is None or schedule.allocation is None or schedule.as_of != project.as_of:
        return project
    return project.with_accepted(schedule.accept(today))


def other_moves(
    project: Project, changes: Sequence[WorkbookEdit], schedule: Schedule | None
) -> Iterator[str]:
    """Plan with and without the ticked moves, and name the bookings that they alone would change.

    That finds what no one person's rules can: a full week, or a budget that is spent.
    """
    moves = [edit for edit in changes if edit.kind <= Kind.PIN and not edit.doubt]
    is_slow = project.settings.exact or project.settings.method is Method.ABMA
    if is_slow or not (moves and schedule and schedule.allocation):
        return
    try:
        before = schedule if schedule.project is project else plan(project, previous=schedule)
    except InputError:
        return
    try:
        after = plan(apply_changes(project, moves), previous=before, today=before.first_day)
    except InputError as error:
        yield f"With the ticked changes, the project could not be planned. {error}"
        return
    if texts := list(_moved_bookings(before, after)):
        yield "The ticked moves would change other bookings."
        yield from texts[:_MOST_NAMED]
        if others := texts[_MOST_NAMED:]:
            yield f"The same goes for {count(len(others), 'other person', 'other people')}."


def _moved_bookings(before: Schedule, after: Schedule) -> Iterator[str]:
    for outlook in before.outlooks:
        person, now = after.project.participant(outlook.id), after.by_id[outlook.id].extras
        booked = outlook.extras.keys() & before.project.appointments(outlook.id)
        if dropped := sorted(booked - now.keys() - set(person.forbidden)):
            added = sorted(now.keys() - outlook.extras.keys() - set(person.pinned))
            moves = (
                f"{short_date(old)} moves to {short_date(new)}"
                if new
                else f"{short_date(old)} is dropped"
                for old, new in zip_longest(dropped, added[: len(dropped)])
            )
            yield f"{person.label}: {', '.join(moves)}."
