"""Each participant's menu: the options that are open to them under the rules and a method."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple, Protocol

from ba_desktop.core.task import Task
from ba_desktop.models.protocols import Belief
from ba_desktop.planning.options import Option, People, Timings, helpful, helps, objective
from ba_desktop.programme.aim import Aim
from ba_desktop.programme.contact import Timing, merged
from ba_desktop.programme.limits import Limits

LEFT_BELOW = 0.2
"""Someone with less chance than this of still attending is taken to have left."""
_SECOND_BEST_SHARE = 1e-6
_PEOPLE_PER_STRIDE = 60
_MOST_STRIDE = 5


class MenuMethod(Protocol):
    """How options are found and valued. Each argument and result has an entry for each person."""

    @property
    def booking_worth(self) -> float:
        """Moving an appointment takes a phone call, so it must gain this much of a success."""

    def best(self, people: People, review_days: int, task: Task) -> list[list[Option]]:
        """The best options for each number of extras, if the plan is redone in `review_days`."""

    def staggered(
        self, limits: Limits, best: Sequence[Option], first: int, stride: int
    ) -> set[Timing]:
        """One person's timings in other weeks: every `stride` weeks, from the `first` on."""

    def beside_bookings(self, limits: Limits, best: Sequence[Option]) -> set[Timing]:
        """One person's timings with further extras, where the pins include their appointments."""

    def value(self, people: People, timings: Timings, task: Task) -> list[list[Option]]:
        """An option for each of these timings."""

    def on_posterior(self) -> MenuMethod:
        """The method that values by the posterior, which is this one but for ABMA."""

    def finish(self, people: People, chosen: Sequence[Option], task: Task) -> list[Option]:
        """The chosen options, with their final step goals."""


class MenuRequest(NamedTuple):
    """All that one person's menu rests on, beside the method and the aim."""

    belief: Belief | None
    limits: Limits
    required: Timing
    stagger: tuple[int, int] | None
    """Under a weekly limit, the first week and the stride of this person's other timings."""


@dataclass(frozen=True, eq=False)
class Menu:
    limits: Limits
    required: Timing
    """The extras that the rules require, which fit beside everyone else's."""
    options: list[Option]
    """The method's options that help, and those that keep appointments."""
    retimed: list[Option] = field(default_factory=list)
    """The same extras in other weeks, for when a week is full."""
    by_visits: dict[int, Option] = field(default_factory=dict)
    """One option for each number of extras, 0 included, valued by the posterior."""
    believed: dict[Timing, Option] = field(default_factory=dict)
    """What the posterior makes of each timing, whichever method chose it."""

    @property
    def everything(self) -> list[Option]:
        return self.options + self.retimed

    @property
    def least(self) -> Option:
        return next(option for option in self.everything if option.plan.extras == self.required)


def has_left(belief: Belief | None) -> bool:
    return belief is not None and belief.chance_still_attending < LEFT_BELOW


def stagger(place: int, people: int) -> tuple[int, int]:
    """In a large cohort, each person tries only every few weeks: others fill the rest."""
    stride = min(1 + people // _PEOPLE_PER_STRIDE, _MOST_STRIDE)
    return place % stride, stride


def make_menus(
    requests: Sequence[MenuRequest], method: MenuMethod, aim: Aim, review_days: int, task: Task
) -> list[Menu]:
    known = [request for request in requests if request.belief]
    beliefs = [request.belief for request in known if request.belief]
    people = People(beliefs, [request.limits for request in known], aim)
    best = method.best(people, review_days, task)
    timings = [_other_timings(*pair, method) for pair in zip(known, best, strict=True)]
    retimed = method.value(people, timings, task)
    valued = [_by_timing(first + other) for first, other in zip(best, retimed, strict=True)]
    judge = method.on_posterior()
    believed = valued if judge is method else [{} for _ in known]
    missing = [sorted({(), *a} - b.keys()) for a, b in zip(valued, believed, strict=True)]
    for own, rest in zip(believed, judge.value(people, missing, task), strict=True):
        own.update(_by_timing(rest))
    menus = (
        _menu(*parts, method)
        for parts in task.each(zip(known, best, retimed, believed, strict=True))
    )
    return [
        next(menus) if request.belief else _required_only(request, method) for request in requests
    ]


def _other_timings(
    request: MenuRequest, best: Sequence[Option], method: MenuMethod
) -> list[Timing]:
    timings = _around_bookings(request.limits, best, method)
    if request.stagger:
        timings |= method.staggered(request.limits, best, *request.stagger)
    return sorted({request.required, *timings}) if timings or request.stagger else []


def _around_bookings(limits: Limits, best: Sequence[Option], method: MenuMethod) -> set[Timing]:
    """The first few appointments as they stand, or all of them and some more."""
    if not limits.booked:
        return set()
    more = replace(limits, pinned=merged(limits.pinned, limits.booked))
    fewer = limits.timings_preferring(limits.booked).items()
    kept = {timing for count, timing in fewer if count <= len(more.pinned)}
    return kept | method.beside_bookings(more, best)


def _keeping_appointments(option: Option, limits: Limits, method: MenuMethod) -> Option:
    kept = sum(contact in limits.booked for contact in option.plan.contacts) if limits.booked else 0
    return replace(option, loss=option.loss - method.booking_worth * kept) if kept else option


def _required_only(request: MenuRequest, method: MenuMethod) -> Menu:
    """Someone who cannot be forecast gets the extras that the rules require, and no more."""
    _, limits, required, _ = request
    earliest = [Option(limits.plan(required), 0.0, 0.0, 1.0, 0.0)]
    options = []
    for timing in _other_timings(request, earliest, method) or [required]:
        if len(timing) == len(required):
            lateness = _SECOND_BEST_SHARE * sum(contact.day for contact in timing)
            option = Option(limits.plan(timing), limits.cost_of(timing), 0.0, 1 + lateness, 0.0)
            options.append(_keeping_appointments(option, limits, method))
    options.sort(key=lambda option: (option.cost, objective(option)))
    return Menu(limits, required, options[:1], options[1:])


def _by_timing(options: Sequence[Option]) -> dict[Timing, Option]:
    return {option.plan.extras: option for option in options}


def _menu(
    request: MenuRequest,
    best: list[Option],
    retimed: list[Option],
    believed: dict[Timing, Option],
    method: MenuMethod,
) -> Menu:
    belief, limits, required, _ = request
    assert belief is not None
    lowest_share = limits.lowest_kg / belief.history.baseline_kg

    def allowed(options: list[Option]) -> list[Option]:
        return [
            _keeping_appointments(option, limits, method)
            for option in options
            if option.visits == len(required)
            or (not has_left(belief) and believed[option.plan.extras].final_share >= lowest_share)
        ]

    first_choice = {(option.visits, option.cost): option for option in best}
    fewest = [option for option in retimed if option.plan.extras == required]
    booked = _around_bookings(limits, best, method)
    others = [
        _second_best(option, first_choice.get((option.visits, option.cost), option))
        for option in retimed
        if helps(option, fewest)
    ]
    cheapest_last = sorted(best, key=lambda option: (option.visits, -option.cost))
    return Menu(
        limits,
        required,
        options=helpful(
            allowed(best + [option for option in retimed if option.plan.extras in booked])
        ),
        retimed=allowed(others),
        by_visits={0: believed[()]}
        | {option.visits: believed[option.plan.extras] for option in cheapest_last},
        believed=believed,
    )


def _second_best(option: Option, first_choice: Option) -> Option:
    """A timing that the method passed over only seems better, as its value ignores learning."""
    if objective(option) > objective(first_choice):
        return option
    final_share = first_choice.final_share + _SECOND_BEST_SHARE
    return replace(option, loss=first_choice.loss, final_share=final_share)
