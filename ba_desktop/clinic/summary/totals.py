"""The figures at the head of a report on the whole cohort."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass
from datetime import date, timedelta
from math import ceil, floor
from statistics import fmean

from ba_desktop.clinic.explanations.obstacles import Obstacle, obstacle
from ba_desktop.clinic.progress.concerns import has_probably_left
from ba_desktop.clinic.progress.once import once_per_schedule
from ba_desktop.clinic.progress.status import has_reached
from ba_desktop.clinic.progress.weight_change import lost_percent
from ba_desktop.clinic.schedule import Outlook, Schedule
from ba_desktop.core.words import count, listing
from ba_desktop.models.cohort_ranges import CohortForecast
from ba_desktop.programme.contact_words import extra_word, kind_word
from ba_desktop.programme.programme import Programme

LIMITS = (
    "Forecasts are estimates from a model that has not been clinically validated. "
    "They support a clinician's decision and do not replace it."
)


@dataclass(frozen=True)
class Totals:
    """The cohort's measured and forecast results, for every page and export."""

    enrolled: int
    """Everyone, withdrawn or not. Every share is out of these."""
    withdrawn: int
    attending: int
    """Those who have begun to come, and have neither withdrawn nor probably left."""
    reached: int
    """Measured: those at the target by their last weigh-in."""
    measured_loss_percent: float | None
    """The mean loss by the last weigh-in, over everyone who has been weighed."""

    forecast: int
    """How many have a forecast. The others, such as the withdrawn, add no success."""
    expected_successes: float
    successes_range: tuple[float, float] | None
    expected_without_visits: float
    """With the sessions alone."""
    mean_loss_percent: float | None
    """The expected final loss, over everyone weighed. The withdrawn count as last weighed."""
    mean_loss_range: tuple[float, float] | None
    """In percent. Likely ranges hold 80%."""
    recorded: CohortForecast | None
    """The same by the last weight recorded for each, which is what outcomes will show."""

    @staticmethod
    @once_per_schedule
    def of(schedule: Schedule) -> Totals:
        outlooks, ranges, recorded = schedule.outlooks, schedule.ranges, schedule.recorded
        staying = [outlook for outlook in outlooks if not outlook.case.participant.withdrawn]
        losses = [lost for outlook in outlooks if (lost := lost_percent(outlook)) is not None]
        return Totals(
            enrolled=len(outlooks),
            withdrawn=len(outlooks) - len(staying),
            attending=sum(_has_begun(o, schedule) and not has_probably_left(o) for o in staying),
            reached=sum(has_reached(outlook, schedule) for outlook in outlooks),
            measured_loss_percent=fmean(losses) if losses else None,
            forecast=sum(outlook.forecast is not None for outlook in outlooks),
            expected_successes=schedule.expected_successes,
            successes_range=ranges.successes if ranges else None,
            expected_without_visits=sum(
                outlook.without_visits.chance for outlook in outlooks if outlook.without_visits
            ),
            mean_loss_percent=schedule.mean_loss_percent,
            mean_loss_range=ranges.mean_loss_percent if ranges else None,
            recorded=recorded,
        )

    @property
    def successes_text(self) -> str:
        return f"{self.expected_successes:,.1f} of {self.enrolled:,}"

    @property
    def successes_range_text(self) -> str:
        """In whole people, or empty without a forecast."""
        return _range_text(self.expected_successes, self.successes_range)

    @property
    def recorded_text(self) -> str:
        return f"{self.recorded.successes if self.recorded else 0:,.1f} of {self.enrolled:,}"

    @property
    def recorded_range_text(self) -> str:
        if self.recorded is None:
            return ""
        return _range_text(self.recorded.successes, self.recorded.ranges.successes)

    @property
    def attending_text(self) -> str:
        return f"{self.attending:,} of {self.enrolled:,} still attending"


def _has_begun(outlook: Outlook, schedule: Schedule) -> bool:
    case = outlook.case
    return bool(case.start and case.start <= schedule.as_of and (case.history or case.held))


def _range_text(expected: float, likely: tuple[float, float] | None) -> str:
    if likely is None:
        return ""
    low = min(round(likely[0]), floor(round(expected, 1)))
    high = max(round(likely[1]), ceil(round(expected, 1)))
    return f"Likely range {low:,} to {high:,}"


@once_per_schedule
def unused_budget_reason(schedule: Schedule) -> str:
    """A sentence on how much of the budget is left unused, and why. Empty if none is."""
    programme, unused = schedule.project.programme, schedule.cost_unused
    if not unused or schedule.allocation is None or (programme.counts_visits and unused < 1):
        return ""
    verb = "are" if programme.counts_visits and unused >= 2 else "is"
    opening = f"{programme.amount_text(unused)} {verb} left unused"
    if not programme.extra_kinds:
        return f"{opening}: the programme has no extra calls or visits to spend it on."
    cheapest = programme.extra_kinds[0]
    if unused < programme.contacts[cheapest].cost:
        return f"{opening}, which is less than one {kind_word(programme, cheapest)} costs."
    found = Counter(obstacle(schedule, outlook) for outlook in schedule.outlooks)
    parts = [_held_back(programme, why, people) for why, people in found.most_common()]
    return f"{opening}: {listing(parts, most=len(parts))}." if parts else f"{opening}."


def _held_back(programme: Programme, why: Obstacle, people: int) -> str:
    word, who = extra_word(programme), count(people, "person", "people")
    have, most = "has" if people == 1 else "have", programme.extras.most_per_person
    extra = f"extra {word}" if programme.core else word
    return {
        Obstacle.GONE: f"{who} {have} withdrawn or stopped coming",
        Obstacle.NO_FORECAST: f"{who} {have} no forecast",
        Obstacle.ENDED: f"{who} {have} finished",
        Obstacle.MAXIMUM: f"{who} {have} the maximum of {count(most, extra)}",
        Obstacle.NO_DAY: f"{who} {have} no open day left",
        Obstacle.HEALTH: f"{who} could fall below a healthy weight",
        Obstacle.WEEKS_FULL: f"the weeks that would help {who} are full",
        Obstacle.MONEY: f"what would help {who} costs more than that",
        Obstacle.NO_BENEFIT: f"another {word} would add almost nothing for {who}",
    }[why]


def forecast_loss(outlook: Outlook) -> float | None:
    """As a share of starting weight. A gain is negative."""
    if outlook.forecast and outlook.baseline_kg:
        return float(1 - outlook.forecast.kg[-1] / outlook.baseline_kg)
    return None


def weeks_between(first: date, last: date) -> list[date]:
    """Every seventh day from `first`, up to `last`."""
    return [first + timedelta(days) for days in range(0, (last - first).days + 1, 7)]
