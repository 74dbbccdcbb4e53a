"""What a clinic offers, and its rules. Field names are the keys of the programme file.

Each field's title and description are shown to staff.
"""

from __future__ import annotations

from collections.abc import Iterable
from enum import StrEnum
from typing import Annotated, Any, Self

from pydantic import Field, field_validator, model_validator

from ba_desktop.core.record import Record
from ba_desktop.core.words import count, listing
from ba_desktop.programme.contact import VISIT, WEEK, Contact, Timing
from ba_desktop.programme.follow_up import FollowUpRule
from ba_desktop.programme.weeks import LAST_WEEK, read_weeks

KIND_SEPARATOR = "+"
"""Joins the kinds of two contacts on one day in a log, so no kind's name may hold it."""
MOST_MONEY = 10**12
_MOST_EXTRAS = 200


class Mode(StrEnum):
    GROUP = "group"
    INDIVIDUAL = "individual"
    PHONE = "phone"


class Setting(StrEnum):
    UNIVERSITY = "university"
    COMMUNITY = "community"
    COMMERCIAL = "commercial"
    PRIMARY_CARE = "primary care"
    NATIONAL_ROLLOUT = "national rollout"


class ContactKind(Record):
    mode: Mode = Field(title="Mode", description="In a group, one to one, or by phone.")
    cost: float = Field(
        ge=0,
        le=MOST_MONEY,
        title="Cost",
        description="A group session costs this once for the class. Others cost it each time.",
    )
    minutes: float = Field(ge=0, le=1440, title="Minutes", description="Staff time for each.")
    seats: int | None = Field(
        default=None, ge=1, title="Seats", description="The most people in one class."
    )
    effect: float = Field(
        default=1.0,
        ge=0,
        le=3,
        title="Help with weight",
        description="Against a typical one. Published results show no clear difference.",
    )
    attendance: float | None = Field(
        default=None,
        gt=0,
        le=1,
        title="Attendance",
        description="The share attended by those still in the programme, if not the usual.",
    )

    @model_validator(mode="after")
    def _only_groups_have_seats(self) -> Self:
        if self.mode is Mode.GROUP and self.seats is None:
            raise ValueError("A group needs its number of seats. Add seats = 15, say.")
        if self.mode is not Mode.GROUP and self.seats is not None:
            raise ValueError('Only a group has seats. Remove them, or set mode = "group".')
        return self


class CoreSeries(Record):
    """Contacts of one kind that everyone is offered."""

    contact: str = Field(title="Type of session")
    weeks: tuple[Annotated[int, Field(ge=0, le=LAST_WEEK)], ...] = Field(title="Weeks")

    @field_validator("weeks", mode="before")
    @classmethod
    def _from_text(cls, weeks: Any) -> Any:
        return read_weeks(weeks) if isinstance(weeks, str) else weeks

    @field_validator("weeks")
    @classmethod
    def _in_order(cls, weeks: tuple[int, ...]) -> tuple[int, ...]:
        return tuple(sorted(set(weeks)))


class Extras(Record):
    """The contacts that the planner shares out, beside the core."""

    contacts: tuple[str, ...] = Field(
        default=(), title="Types of extra call or visit", description="What the planner may add."
    )
    most_per_person: int = Field(
        default=0,
        ge=0,
        le=_MOST_EXTRAS,
        title="Most extra calls and visits each",
        description="Nobody gets more than this many, counting those so far.",
    )
    least_per_person: int = Field(
        default=0,
        ge=0,
        le=_MOST_EXTRAS,
        title="Fewest extra calls and visits each",
        description="Everyone gets at least this many, whatever their chance.",
    )
    spacing_days: int = Field(
        default=WEEK,
        ge=1,
        le=365,
        title="Days between extra calls and visits",
        description="The shortest gap for one person. Sessions do not count.",
    )
    longest_gap_days: int | None = Field(
        default=None,
        ge=WEEK,
        le=1100,
        title="Longest gap in days",
        description="Nobody still attending waits longer for a session, call or visit.",
    )


class Capacity(Record):
    """What staff can do from one Monday to the next. A group session counts once."""

    weekly_contacts: int | None = Field(
        default=None,
        ge=0,
        title="Sessions, calls and visits a week",
        description="The most from one Monday to the next. A class's session counts once.",
    )
    weekly_minutes: float | None = Field(
        default=None,
        ge=0,
        title="Staff minutes a week",
        description="For all coaches together, including the sessions.",
    )
    weekly_minutes_per_coach: float | None = Field(
        default=None,
        ge=0,
        title="Minutes a week for each coach",
        description="For their own classes and the people in them.",
    )

    @property
    def is_limited(self) -> bool:
        return any(limit is not None for _, limit in self)


class Absences(Record):
    """Assumptions about people who stop coming. No published figure was found for any of them."""

    spell_weeks: float = Field(
        default=3.0,
        ge=1.5,
        le=26,
        title="Weeks that an absence lasts",
        description="On average, for someone who comes back without being called.",
    )
    leaving_multiple: float = Field(
        default=3.0,
        ge=1,
        le=10,
        title="Times as likely to leave while absent",
        description="Compared with someone who is attending.",
    )
    absent_reached_percent: float = Field(
        default=75.0,
        ge=0,
        le=100,
        title="Absent people reached (%)",
        description="By an extra call or visit, for every 100 attending people who would be.",
    )
    absent_return_percent: float = Field(
        default=50.0,
        ge=0,
        le=100,
        title="Absent people who return once reached (%)",
        description="The power of an extra call or visit to end an absence.",
    )
    leavers_reached_percent: float = Field(
        default=30.0,
        ge=0,
        le=100,
        title="Leavers reached (%)",
        description="By an extra call or visit, for every 100 attending people who would be.",
    )
    leavers_return_percent: float = Field(
        default=15.0,
        ge=0,
        le=100,
        title="Leavers who return once reached (%)",
        description="The power of an extra call or visit to bring back someone who has left.",
    )
    leavers_return_unprompted_percent: float = Field(
        default=0.3,
        ge=0,
        le=10,
        title="Leavers who return by themselves (% a week)",
        description="With no call or visit.",
    )


class Programme(Record):
    name: str = Field(
        default="", title="Programme name", description="Of the whole programme, not of one class."
    )
    days: int = Field(
        ge=7,
        le=1100,
        title="Programme length in days",
        description="Each person's programme ends this many days after their own start.",
    )
    target_percent: float = Field(
        default=5.0,
        ge=0.5,
        le=30,
        title="Target loss in percent",
        description="The share of their starting weight that each person aims to lose.",
    )
    setting: Setting | None = Field(
        default=None, title="Setting", description="Programmes do better in some than in others."
    )
    currency: str = Field(
        default="", max_length=12, title="Currency", description="Only a label, such as USD or £."
    )
    cost_per_person: float = Field(
        default=0.0,
        ge=0,
        le=MOST_MONEY,
        title="Cost of enrolling someone",
        description="Materials, scales and the like, once for each person.",
    )
    run_in_days: int = Field(
        default=0,
        ge=0,
        le=365,
        title="Settling-in days",
        description="No extra calls, visits or goals in these first days, while habits are learnt.",
    )
    goal_cap_steps: int = Field(
        default=12_000,
        ge=1000,
        le=50_000,
        title="Highest step goal",
        description="No daily goal goes above this.",
    )
    goal_rise_percent: float = Field(
        default=20.0,
        ge=0,
        le=20,
        title="Largest weekly rise in a goal",
        description="In percent. The first goal rises from the last two weeks' mean steps.",
    )
    contacts: dict[str, ContactKind] = Field(min_length=1, title="Types of session, call and visit")
    core: tuple[CoreSeries, ...] = ()
    extras: Extras = Field(default_factory=Extras)
    capacity: Capacity = Field(default_factory=Capacity)
    absences: Absences = Field(default_factory=Absences)
    follow_up: tuple[FollowUpRule, ...] = Field(default=(), title="Follow-up rules")

    @model_validator(mode="after")
    def _kinds_are_known(self) -> Self:
        for name in self.contacts:
            if not name or name != name.strip() or KIND_SEPARATOR in name or not name.isprintable():
                raise ValueError(
                    f"contacts: “{name}” cannot name a type. Use plain words, "
                    f"without “{KIND_SEPARATOR}”."
                )
        if len({name.casefold() for name in self.contacts}) < len(self.contacts):
            raise ValueError("contacts: two types differ only in their capitals. Rename one.")
        used = [("core.contact", series.contact) for series in self.core]
        used += [("follow_up.contact", rule.contact) for rule in self.follow_up]
        for key, name in used + [("extras.contacts", name) for name in self.extras.contacts]:
            if name not in self.contacts:
                raise ValueError(
                    f"{key}: there is no type of session, call or visit called “{name}”. "
                    f"Add one, or choose from {listing(list(self.contacts))}."
                )
        return self

    @property
    def target_share(self) -> float:
        """The target weight, as a share of the starting weight."""
        return 1 - self.target_percent / 100

    @property
    def last_week(self) -> int:
        """Counting from 0."""
        return (self.days - 1) // WEEK

    @property
    def counts_visits(self) -> bool:
        """Whether the budget is a number of visits, because nothing else has a cost."""
        costs = [kind.cost for kind in self.contacts.values()]
        return costs == [1] and not (self.core or self.currency or self.cost_per_person)

    @property
    def extra_kinds(self) -> tuple[str, ...]:
        """Cheapest first."""
        kinds = self.contacts
        names = dict.fromkeys(self.extras.contacts)
        return tuple(sorted(names, key=lambda name: (kinds[name].cost, kinds[name].minutes)))

    @property
    def rules_in_force(self) -> tuple[FollowUpRule, ...]:
        """A follow-up is an extra, so a rule does nothing unless its type may be one."""
        return tuple(rule for rule in self.follow_up if rule.contact in self.extras.contacts)

    @property
    def seats(self) -> int | None:
        """The size of a class, or None if the core has no group sessions."""
        return min(
            filter(None, (self.contacts[series.contact].seats for series in self.core)),
            default=None,
        )

    @property
    def core_contacts(self) -> Timing:
        """The curriculum of someone who starts with their class, and meets no closed date."""
        offered = {
            Contact(WEEK * w, series.contact, True) for series in self.core for w in series.weeks
        }
        return tuple(sorted(contact for contact in offered if contact.day < self.days))

    def core_weeks(self, kind: str) -> tuple[int, ...]:
        return tuple(
            sorted({w for series in self.core if series.contact == kind for w in series.weeks})
        )

    def without_unheld_weeks(self) -> Self:
        """Without core weeks that come after the end, or series that are left with none."""
        held = ((series, [w for w in series.weeks if w <= self.last_week]) for series in self.core)
        return self.changed(core=[series.changed(weeks=weeks) for series, weeks in held if weeks])

    def is_group(self, kind: str) -> bool:
        return self.contacts[kind].mode is Mode.GROUP

    def cost_of(self, contacts: Iterable[Contact]) -> float:
        """With each contact held, and none shared with a class."""
        return sum(self.contacts[contact.kind].cost for contact in contacts)

    def amount_text(self, amount: float) -> str:
        """Part of the budget as staff read it: "12 visits" or "1,250 USD"."""
        if self.counts_visits:
            return count(int(amount), "visit")
        return f"{amount:,.2f}".removesuffix(".00") + f" {self.currency}".rstrip()


PAPER_TRIAL = Programme(
    days=150,
    run_in_days=14,
    contacts={VISIT: ContactKind(mode=Mode.INDIVIDUAL, cost=1, minutes=30)},
    extras=Extras(contacts=(VISIT,), most_per_person=7),
)
"""The rules of the paper's trial, which a project follows until it is given others."""
