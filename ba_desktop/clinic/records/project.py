"""Everything that a clinic keeps about one programme."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping
from datetime import date, timedelta
from typing import Any

from pydantic import ConfigDict, Field

from ba_desktop.clinic.records.accepted import AcceptedPlan, Goal
from ba_desktop.clinic.records.classes import ClassDetails
from ba_desktop.clinic.records.designs import SavedDesigns
from ba_desktop.clinic.records.import_record import ImportRecord
from ba_desktop.clinic.records.log import Log
from ba_desktop.clinic.records.promise import Promise
from ba_desktop.clinic.records.roster.group_names import spelt_alike
from ba_desktop.clinic.records.roster.participant import ENROLLED, Participant
from ba_desktop.clinic.records.roster.stated_statuses import new_statuses
from ba_desktop.clinic.records.roster.statuses import Period
from ba_desktop.clinic.records.settings import Settings
from ba_desktop.clinic.records.submission import Submission
from ba_desktop.core.record import Record
from ba_desktop.design.study.results import Study
from ba_desktop.planning.cache import PlanCache
from ba_desktop.planning.policy import ModelPolicy
from ba_desktop.programme.programme import Programme
from ba_desktop.programme.standard import Standard


class Project(Record):
    """Immutable: each `with_` method returns a changed copy."""

    model_config = ConfigDict(arbitrary_types_allowed=True)

    name: str = ""
    identity: str = ""
    """Set once by the window for a new project. Its calendar events take their ids from it."""
    log: Log = Field(default_factory=Log, exclude=True)
    roster: dict[str, Participant] = Field(default={})
    """By id. Someone who is only in the log needs no entry."""
    settings: Settings = Field(default_factory=Settings)
    classes: dict[str, ClassDetails] = Field(default={})
    """By name. A class of which staff have said nothing needs no entry."""
    topics: dict[date, str] = Field(default={})
    """By date, as imports gave them. A class's own topics stand over these."""
    coaches_away: dict[str, tuple[Period, ...]] = Field(default={})
    """By name: when a coach holds no session, call or visit."""
    accepted: tuple[AcceptedPlan, ...] = ()
    """Oldest first."""
    fixed_starts: dict[str, date] = Field(default={})
    """By id: the starts that accepted plans were made with, which earlier records do not move."""
    imports: tuple[ImportRecord, ...] = ()
    """Oldest first."""
    merged_ids: dict[str, str] = Field(default={})
    """For each id that was merged away, the id that later imports read it as."""
    designs: SavedDesigns = Field(default_factory=SavedDesigns)
    promise: Promise | None = None
    """Set when a design or a grant is run."""
    submission: Submission = Field(default_factory=Submission)
    standard: Standard | None = None
    study: Study | None = None
    """The latest design study. No plan depends on it."""

    @property
    def programme(self) -> Programme:
        return self.settings.programme

    @property
    def participants(self) -> list[Participant]:
        return [self.participant(id) for id in sorted({*self.roster, *self.log.by_participant})]

    def participant(self, id: str) -> Participant:
        return self.roster.get(id) or Participant(id=id)

    @property
    def as_of(self) -> date | None:
        """The last day whose data counts, or None while there is no data."""
        if self.settings.as_of:
            return self.settings.as_of
        days = [self.log.last_date] if self.log.last_date else []
        for person in self.roster.values():
            days += [day for day, kg in person.entered_weights_kg.items() if kg]
            days += [day for day, held in person.attendance.items() if held]
            days += [day for day, minutes in person.entered_activity_minutes.items() if minutes]
        return max(days, default=None)

    def policy(self, cache: PlanCache | None = None) -> ModelPolicy:
        return self.settings.policy(cache, self.promise.experience if self.promise else None)

    def first_day_to_plan(self, today: date | None = None) -> date:
        """The day after the records, or `today` if that is later.

        Unless there is an as-of date, the latest attempt also shows how far time has moved on.
        """
        as_of = self.as_of
        assert as_of is not None
        attempts = (attempt.day for person in self.roster.values() for attempt in person.attempts)
        later = () if self.settings.as_of else attempts
        return max([as_of + timedelta(1), today or as_of, *later])

    def start_of(self, person: Participant, as_of: date) -> date | None:
        """Their own start, a fixed one, their first record up to `as_of`, or their class's."""
        if person.start:
            return person.start
        first = self.fixed_starts.get(person.id) or self.first_record(person)
        if first and first <= as_of:
            return first
        return self.classes.get(person.class_name, ClassDetails()).start

    def first_record(self, person: Participant) -> date | None:
        return min(self._record_days(person), default=None)

    def last_record(self, person: Participant) -> date | None:
        return max(self._record_days(person), default=None)

    def _record_days(self, person: Participant) -> list[date]:
        """The days that staff typed something for, and the first and last in the log."""
        days = [*(day for day, kg in person.entered_weights_kg.items() if kg), *person.attendance]
        rows = self.log.by_participant.get(person.id)
        return days if rows is None else days + rows["date"][[0, -1]].tolist()

    def settled_starts(self) -> dict[str, date]:
        """The start of everyone who had begun when the last plan was accepted."""
        if not self.accepted:
            return {}
        plan = self.accepted[-1]
        planned = {*plan.visits, *plan.goals}
        starts = {
            person.id: person.start or self.first_record(person) for person in self.participants
        }
        begun = {id: day for id, day in starts.items() if day and day <= plan.as_of}
        return {id: day for id, day in begun.items() if id in planned} | self.fixed_starts

    def with_accepted(self, plan: AcceptedPlan) -> Project:
        firsts = {person.id: self.first_record(person) for person in self.participants}
        begun = {id: day for id, day in firsts.items() if day and day <= plan.as_of}
        changes = {"accepted": (*self.accepted, plan), "fixed_starts": begun | self.fixed_starts}
        return self.model_copy(update=changes)

    def days_off(self, coach: str = "", class_name: str = "") -> frozenset[date]:
        """The clinic's closed dates, and the days on which this coach or this class is away."""
        away = [*self.coaches_away.get(coach, ())]
        away += self.classes[class_name].away if class_name in self.classes else ()
        return frozenset(self.settings.closed_dates).union(*(period.days for period in away))

    def marks(self, id: str) -> dict[date, bool]:
        """Whether someone's contact on each day was held. What staff marked stands over the log."""
        return self.log.marks_of(id) | self.participant(id).attendance

    def booked_kinds(self, id: str) -> dict[date, str]:
        """The kinds of someone's `appointments`, where the plans named any."""
        return {day: k for plan in self.accepted for day, k in plan.kinds.get(id, {}).items()}

    def appointments(self, id: str) -> list[date]:
        """Every extra, past or future, that accepted plans gave someone, until it is attempted."""
        days: list[date] = []
        for plan in self.accepted:
            days = [day for day in days if day <= plan.as_of] + list(plan.visits.get(id, ()))
        attempted = self.roster[id].attempted_days if id in self.roster else ()
        return [day for day in days if day not in attempted]

    def given_goals(self, id: str) -> list[Goal]:
        """Every goal, past or future, that accepted plans gave someone."""
        goals: list[Goal] = []
        for plan in self.accepted:
            goals = [g for g in goals if g.start <= plan.as_of] + list(plan.goals.get(id, ()))
        return goals

    def with_settings(self, **changes: Any) -> Project:
        return self.model_copy(update={"settings": self.settings.changed(**changes)})

    def with_programme(self, programme: Programme) -> Project:
        """A budget in visits is no budget in money, nor the other way round, so it is dropped."""
        same_unit = programme.counts_visits == self.programme.counts_visits
        return self.with_settings(
            programme=programme, budget=self.settings.budget if same_unit else None
        )

    def with_class(self, name: str, **changes: Any) -> Project:
        details = self.classes.get(name, ClassDetails()).changed(**changes)
        return self.model_copy(update={"classes": self.classes | {name: details}})

    def with_merged_ids(self, merged: Mapping[str, str]) -> Project:
        earlier = {old: merged.get(kept, kept) for old, kept in self.merged_ids.items()}
        return self.model_copy(update={"merged_ids": {**earlier, **merged}})

    def with_topics(self, topics: Mapping[date, str]) -> Project:
        return self.model_copy(update={"topics": {**self.topics, **topics}})

    def with_study(self, study: Study | None) -> Project:
        return self.model_copy(update={"study": study})

    def with_participant(self, id: str, **changes: Any) -> Project:
        """An enrolment or a withdrawal counts from `as_of`. Any other change is a correction."""
        before = self.participant(id)
        changed = {name for name, value in changes.items() if value != getattr(before, name, None)}
        dates = {name: day for name, day in before.recorded_on.items() if name not in changed}
        if id not in self.roster and id not in self.log.by_participant:
            dates[ENROLLED] = self.as_of or date.min
        if "withdrawn" in changed and changes["withdrawn"]:
            dates["withdrawn"] = self.as_of or date.min
        person = before.changed(**{"recorded_on": dates} | changes)
        return self.model_copy(update={"roster": self.roster | {id: person}})

    def with_import(
        self, log: Log, roster: Iterable[Participant] = (), undated: Collection[str] = ()
    ) -> Project:
        """Add a log, and the roster fields that a file set, over what is already here.

        A detail counts from the person's first row in this log, unless their id is among the
        `undated`, who were listed apart from any readings. No start moves that an accepted plan
        was made with. A field such as `Pregnant: yes` gives that status.
        """
        people, fixed, as_of = dict(self.roster), self.settled_starts(), self.as_of
        first_rows = {id: rows["date"][0].item() for id, rows in log.by_participant.items()}
        earliest = min(first_rows.values(), default=date.min)
        for person in spelt_alike(list(roster), list(people.values())):
            id, before = person.id, self.participant(person.id)
            given = {name: getattr(person, name) for name in person.model_fields_set}
            if id in fixed:
                given.pop("start", None)
            since = None if id in undated else first_rows.get(id)
            is_new = id not in self.roster and id not in self.log.by_participant
            if is_new and since is None and first_rows.get(id) != earliest:
                given["recorded_on"] = person.recorded_on | {ENROLLED: as_of or date.min}
            after = before.updated(given, since, last_record := self.last_record(before))
            known_from = since or last_record or first_rows.get(id) or as_of or after.start
            if stated := new_statuses(after, before, known_from or date.today()):
                after = after.changed(statuses=(*after.statuses, *stated))
            people[id] = after
        changes = {"log": self.log.updated(log), "roster": people, "fixed_starts": fixed}
        return self.model_copy(update=changes)
