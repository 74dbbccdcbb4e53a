"""What an edited row of the Visits sheet asks about its contact."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date
from functools import partial

from ba_desktop.clinic.editing import person_edits
from ba_desktop.clinic.records.project import Project
from ba_desktop.core.words import listing
from ba_desktop.files.exports.workbook.cells import NotUnderstood, kind_of
from ba_desktop.files.exports.workbook.entries import Entry
from ba_desktop.files.exports.workbook.layout import (
    ATTENDED,
    BOOKED,
    CANCELLED,
    CLASSES,
    MISSED,
    PLANNED,
    VISITS,
)
from ba_desktop.files.exports.workbook.workbook_edits import (
    Edit,
    Kind,
    PersonRows,
    WorkbookEdit,
    dated,
)
from ba_desktop.programme.contact_words import common_word, kind_word
from ba_desktop.programme.programme import KIND_SEPARATOR


@dataclass(frozen=True)
class VisitRow:
    owner: PersonRows
    row: Entry
    day: date

    def changes(self) -> Iterator[WorkbookEdit]:
        row, was = self.row, self.row.was
        if row.status == CANCELLED:
            yield self._cancel()
        elif row.status in (ATTENDED, MISSED):
            yield self._mark(held=row.status == ATTENDED)
        elif not was or self._is_moved or row.has_new_kind or BOOKED == row.status != was.status:
            yield from self._pin()
        elif was.status == BOOKED and row.status == PLANNED:
            done = self.day not in self.owner.case.participant.pinned
            yield WorkbookEdit(
                row, Kind.FREE, f"Let the planner move the {self._it}", [self._release], done=done
            )
        elif row.kg is not None and not self._marked_since(self.day):
            doubt = "The row has a weight, but its status is not Attended."
            yield replace(self._mark(held=True), doubt=doubt)

    @property
    def _kind(self) -> str | None:
        """None leaves it to the project, as does a kind that was renamed after the export."""
        programme, was = self.owner.project.programme, self.row.was
        if self.row.has_new_kind:
            return kind_of(self.row.kind, programme)
        return was.kind if was and was.kind in programme.contacts else None

    @property
    def _word(self) -> str:
        programme, kind = self.owner.project.programme, self._kind
        return kind_word(programme, kind) if kind else common_word(programme, programme.contacts)

    @property
    def _it(self) -> str:
        return f"{self._word} on {dated(self.day)}"

    @property
    def _is_moved(self) -> bool:
        return self.row.was is not None and self.row.was.day != self.day

    @property
    def _is_session(self) -> bool:
        programme, was = self.owner.project.programme, self.row.was
        return bool(
            was and was.core and was.kind in programme.contacts and programme.is_group(was.kind)
        )

    def _release(self, project: Project) -> Project:
        return person_edits.release_visit(project, self.row.id, self.day)

    def _cancel(self) -> WorkbookEdit:
        self.owner.check_in_programme(self.day)
        person, was = self.owner.case.participant, self.row.was
        text = f"{'Excuse them from' if self._is_session else 'Cancel'} the {self._it}"
        steps = self._vacate(self.day)
        done = not steps or self.day in person.forbidden
        if was and any(other.kind_key != self.row.kind_key for other in self._others_on(self.day)):
            if was.core:
                raise NotUnderstood(
                    "That would also cancel their other appointment on that day. "
                    "Choose Missed instead."
                )
            steps, done = [self._release], self.day not in person.pinned
        return WorkbookEdit(self.row, Kind.FREE, text, steps, self._marked_since(self.day), done)

    def _pin(self) -> Iterator[WorkbookEdit]:
        row, day, case = self.row, self.day, self.owner.case
        self.owner.check_in_programme(day)
        if self._is_session and not row.has_new_kind and self.owner.has_session(day):
            return
        self._check_can_be_pinned()
        person, old = case.participant, row.was.day if row.was else None
        text = f"{'Book the' if old else 'Add a'} {self._it}"
        if row.was and row.has_new_kind:
            text += f", in place of a {kind_word(self.owner.project.programme, row.was.kind)}"
        steps: list[Edit] = []
        doubt = "They are not available on this day." if day in person.forbidden else ""
        if old and old != day:
            text = f"Move the {self._word} from {dated(old)} to {dated(day)}"
            steps, later = self._vacate(old), self._moved_since(old)
            doubt = doubt or self._marked_since(old)
            if later:
                steps.append(lambda project: person_edits.release_visit(project, row.id, later))
                doubt = f"It has been moved to {dated(later)} since the export."
            elif old in person.forbidden:
                doubt = doubt or "It has been cancelled since the export."
        steps.append(partial(person_edits.pin_visit, id=row.id, day=day, kind=self._kind))
        done = day in (*case.held, *case.missed) or (
            day in person.pinned and (not row.has_new_kind or self._is_pinned_as_typed())
        )
        yield WorkbookEdit(
            row, Kind.PIN, text, steps, "They have withdrawn." if person.withdrawn else doubt, done
        )

    def _is_pinned_as_typed(self) -> bool:
        kinds = self.owner.project.programme.contacts
        return len(kinds) == 1 or self.owner.case.participant.kinds.get(self.day) == self._kind

    def _check_can_be_pinned(self) -> None:
        row, extras = self.row, self.owner.project.programme.extra_kinds
        if self._is_session:
            raise NotUnderstood(
                f"A session is for the whole class, so move it on the {CLASSES} sheet. For a "
                "make-up, choose Attended once it has taken place. "
                "Add anything else in an empty row."
            )
        if not extras:
            raise NotUnderstood(
                "The programme has no extra calls or visits, "
                "so choose Attended once it has taken place."
            )
        if not self._kind and not row.was and len(extras) > 1:
            raise NotUnderstood(f"The row has no type. Choose from {listing(extras)}.")
        if row.has_new_kind and self._kind not in extras:
            raise NotUnderstood(
                f"“{row.kind}” cannot be added for one person. Choose from {listing(extras)}."
            )

    def _mark(self, held: bool) -> WorkbookEdit:
        row, day, case = self.row, self.day, self.owner.case
        self.owner.check_in_programme(day)
        marks = dict.fromkeys(case.missed, False) | dict.fromkeys(case.held, True)
        marks |= case.participant.attendance
        contacts = case.attendance.held if held else case.attendance.missed
        kinds = [contact.kind for contact in contacts if case.date_of(contact.day) == day]
        came = "reached" if self._word.endswith("call") else "attended"
        text = f"Mark the {self._it} as {came if held else 'missed'}"
        steps: list[Edit] = [partial(_marked, row.id, day, held, self._kind, kinds)]
        doubt = "" if kinds else self._marked_since(day)
        doubt = doubt or (self.owner.in_future(day) if held else "")
        has_choice = len(self.owner.project.programme.contacts) > 1
        if has_choice and not (row.was or self._kind or self.owner.has_session(day)):
            doubt = doubt or "The row has no type, so its cost would be a guess. Choose one."
        if row.was and self._is_session:
            was_due = self.owner.has_session(row.was.day)
            if not (was_due or self._is_moved):
                doubt = doubt or "The class's session is no longer on that day."
            elif was_due and self._is_moved:
                text += f", in place of {dated(row.was.day)}, which they missed"
                steps += self._miss(row.was.day)
                doubt = doubt or self._marked_since(row.was.day, only="attended")
        elif row.was and self._is_moved:
            text += f", in place of {dated(row.was.day)}"
            steps += self._vacate(row.was.day)
            doubt = doubt or self._marked_since(row.was.day)
        done = marks.get(day) == held and (not kinds or self._kind in (None, *kinds))
        return WorkbookEdit(row, Kind.MARK, text, steps, doubt, done)

    def _miss(self, day: date) -> list[Edit]:
        if self._others_on(day):
            return []
        return [partial(person_edits.mark_visit, id=self.row.id, day=day, held=False)]

    def _others_on(self, day: date) -> list[Entry]:
        others = (
            other for other in self.owner.rows if other is not self.row and other.sheet == VISITS
        )
        return [other for other in others if other.day == day and other.status != CANCELLED]

    def _vacate(self, day: date) -> list[Edit]:
        """Keep the planner from putting a contact back, unless another row has its day."""
        id, others = self.row.id, self._others_on(day)
        if others and all(
            other.was and other.was.core and other.was.day == day for other in others
        ):
            return [lambda project: person_edits.release_visit(project, id, day)]
        return [] if others else [lambda project: person_edits.forbid_visit(project, id, day)]

    def _moved_since(self, day: date) -> date | None:
        """Where a contact has gone: to the nearest pin that the workbook does not know of."""
        case, rows = self.owner.case, self.owner.rows
        listed = {other.day for other in rows} | {other.was.day for other in rows if other.was}
        strays = {pin for pin in case.participant.pinned if pin not in (*listed, *case.held)}
        if day not in case.participant.forbidden:
            return None
        return min(sorted(strays), key=lambda pin: abs(pin - day), default=None)

    def _marked_since(self, day: date, only: str = "") -> str:
        case = self.owner.case
        mark = "attended" if day in case.held else "missed" if day in case.missed else ""
        return f"{dated(day)} is already marked as {mark}." if mark and only in ("", mark) else ""


def _marked(
    id: str, day: date, held: bool, kind: str | None, beside: list[str], project: Project
) -> Project:
    """A day has one mark, which names every kind of contact that it stands for."""
    person = project.participant(id)
    if person.attendance.get(day) == held and day in person.kinds:
        beside = person.kinds[day].split(KIND_SEPARATOR)
    kinds = KIND_SEPARATOR.join(dict.fromkeys([*beside, kind])) if kind else None
    return person_edits.mark_visit(project, id, day, held, kinds)
