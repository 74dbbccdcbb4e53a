"""Designs and their results in a designer's words, for the window, `ba` and the reports alike."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from math import ceil, floor

from ba_desktop.core.words import count, listing, signed, strength_words
from ba_desktop.design.brief import Assumptions, DesignBrief
from ba_desktop.design.results import NEAR_SHARE, DesignResult, Likely
from ba_desktop.design.rhythms import Rhythm
from ba_desktop.design.scenarios import typical_scenario
from ba_desktop.design.sensitivity import moved_by_experience
from ba_desktop.design.staffing import MONTH_DAYS, class_count
from ba_desktop.models.calibration.published import published_results
from ba_desktop.planning.resources import TOLERANCE
from ba_desktop.programme.contact_words import capitalised, kind_word
from ba_desktop.programme.programme import Absences, Programme
from ba_desktop.programme.weeks import describe_weeks
from ba_desktop.report import formats

SIMULATED = "These are forecasts for simulated people, not a clinical result."
NOT_FORECAST = "It is outside the evidence, so its results are not forecast."
MEASURES = (
    "Recorded figures are what a clinic reports: from each person's first weight to their last at "
    "a session. Final figures are as if everyone were weighed on the last day."
)
CALLS_ARE_ASSUMED = (
    "No trial was found of calling people who miss sessions. How many such a call brings back is "
    "an assumption."
)
LIMITS = (
    "The model is fitted to the published results of real programmes. Nothing here is clinically "
    "validated, and it is no promise of results.",
    "Programmes with the same schedule differ widely. A likely range holds 80% of what may happen, "
    "so one programme in five will fall outside it.",
    "Everyone who enrols is counted, including those who leave. Reports that count only those who "
    "finish look better.",
    "Published results say little about timing, and show no clear difference between sessions, "
    "calls and visits. They say nothing of who gains most from an extra call or visit.",
    CALLS_ARE_ASSUMED,
    "Apps and weight-loss medication are outside the evidence, and are not forecast.",
    "Costs are those entered. They leave out anything else, such as rooms, training or recruiting.",
)
share, whole = formats.SHARE.text, formats.WHOLE.text


def rhythm_name(rhythm: Rhythm, programme: Programme) -> str:
    """ "16 weekly sessions, 8 calls every 4 weeks"."""
    (kind, _, weekly), *later = rhythm.phases
    word = kind_word(programme, kind)
    parts = [count(weekly, f"weekly {word}" if weekly > 1 else word)]
    for phase in later:
        what = count(phase.contacts, kind_word(programme, phase.kind))
        what = str(phase.contacts) if phase.kind == kind else what
        parts.append(f"{what} every {phase.gap_weeks} weeks")
        kind = phase.kind
    return ", ".join(parts)


def money(programme: Programme, amount: float | None) -> str:
    return "–" if amount is None else formats.cost(programme.currency).text(amount)


def loss(percent: float | None) -> str:
    return "–" if percent is None else formats.PERCENT.text(percent)


def span(likely: Likely, form: Callable[[float], str]) -> str:
    return f"{form(likely.low)} to {form(likely.high)}"


def rough_span(likely: Likely) -> str:
    """To three figures, rounded outwards, so that it always holds the expected value."""
    step = 10 ** max(len(f"{abs(likely.high):.0f}") - 3, 0)
    return f"{whole(step * floor(likely.low / step))} to {whole(step * ceil(likely.high / step))}"


def people_text(expected: float) -> str:
    return count(round(expected), "person", "people")


def with_range(likely: Likely, form: Callable[[float], str]) -> str:
    return f"{form(likely.mean)} ({span(likely, form)})"


def target(programme: Programme) -> str:
    return f"{programme.target_percent:g}%"


def length(days: int) -> str:
    return count(round(days / 7), "week") if days < 170 else f"{days / MONTH_DAYS:.0f} months"


def later(result: DesignResult) -> str:
    """When `later_loss_percent` is for."""
    days = result.daily_loss_percent.shape[1] - 1 - result.programme.days
    return "A year after the end" if days >= 365 else f"{count(days, 'day')} after the end"


def evidence_base() -> str:
    arms = published_results()
    trials = count(len({arm.trial for arm in arms}), "published study", "published studies")
    return f"The forecasts rest on {len(arms)} results from {trials}."


def core_summary(programme: Programme, people: int = 0) -> str:
    """With `people`, it says how many classes they make."""
    kinds = [contact.kind for contact in programme.core_contacts]
    parts = [count(kinds.count(kind), kind_word(programme, kind)) for kind in dict.fromkeys(kinds)]
    classes = class_count(programme, people)
    return (
        f"Everyone is offered {listing(parts) or 'no sessions'} over {length(programme.days)}"
        + (f", in {count(classes, 'class', 'classes')}." if classes else ".")
    )


def schedules(programme: Programme) -> list[str]:
    """A sentence for each type of session: "Sessions: weekly for 16 weeks"."""
    sentences = []
    for series in programme.core:
        word, weeks = kind_word(programme, series.contact), describe_weeks(series.weeks)
        sentences.append(f"{capitalised(word)}s: {weeks[:1].lower()}{weeks[1:]}.")
    return sentences


def extras_summary(result: DesignResult) -> str:
    if not (gain := result.extras):
        return ""
    over_core = gain.over_core.mean * result.people
    said = (
        f"Extra calls and visits ({gain.held_per_person:.1f} a person, "
        f"{money(result.programme, gain.cost)}) bring {over_core:z.1f} more people to "
        f"{target(result.programme)}."
    )
    if not gain.over_equal:
        return said
    more = gain.over_equal.times(result.people)
    is_clear = abs(gain.over_equal.mean) >= NEAR_SHARE and more.low * more.high > 0
    verdict = "" if not is_clear else "more than" if more.mean > 0 else "fewer than"
    return (
        f"{said} In a small, separate simulation, the planner's choice of whom to call "
        + (f"brought {abs(more.mean):.1f} {verdict}" if verdict else "did about as well as")
        + f" spending the same money equally ({span(more, signed)})."
    )


def one_target_note(programmes: Sequence[Programme], compared: Programme) -> str:
    """Says so, if these designs have different targets."""
    if len({programme.target_percent for programme in programmes}) < 2:
        return ""
    return f"These designs have different targets, so all are compared on {target(compared)}."


def cautions(result: DesignResult, brief: DesignBrief) -> list[str]:
    """Why the design cannot be forecast, or why a clinic could not run it as it stands."""
    programme, found = result.programme, []
    if reason := result.outside_evidence:
        found.append(f"{reason} {NOT_FORECAST}")
    if brief.budget is not None and result.committed_cost > brief.budget + TOLERANCE:
        when = "" if result.cost > brief.budget else " if everyone attends"
        amount = result.committed_cost if when else result.cost
        found.append(
            f"Enrolment and the sessions cost {money(programme, amount)}{when}, which is "
            f"{money(programme, amount - brief.budget)} over the budget."
        )
    if not result.fits_capacity:
        found.append(
            "With everyone starting together, some weeks need more time than the staff, or one "
            "coach, has. No extra calls or visits are added."
        )
    return found


def experience_summary(programme: Programme, brief: DesignBrief) -> str:
    """What the clinic's logs showed, and how far that moved the answer."""
    if not (own := brief.experience):
        return ""
    usual = typical_scenario(DesignBrief(), programme.setting)
    fit, (before, after) = usual.parameters, moved_by_experience(programme, brief)
    usual_loss = strength_words(usual.strength, "it")
    attendance = "no absences recorded, so the usual attendance"
    if own.attendance:
        attendance = f"attendance {own.attendance:.0%} (usually {fit.attendance:.0%})"
    return (
        f"From {count(own.people, 'person', 'people')} in {own.source}: "
        f"{strength_words(own.strength)} (usually {usual_loss}), {attendance}, and "
        f"{own.weekly_dropout:.1%} leaving a week (usually {fit.weekly_dropout:.1%}). That moves "
        f"the recorded share reaching {target(programme)} by {signed(100 * (after - before))} "
        "points."
    )


def payments_summary(programme: Programme, brief: DesignBrief) -> str:
    payments = brief.payments
    parts = [
        f"{money(programme, step.amount)} for each who finishes {step.loss_percent:g}% lighter"
        for step in payments.milestones
        if step.amount
    ]
    if payments.per_contact:
        each = money(programme, payments.per_contact)
        parts.insert(0, f"{each} for each session attended")
    return listing(parts)


def changed_assumptions(programme: Programme, brief: DesignBrief) -> list[str]:
    """Each that the designer has set."""
    found = [
        f"{Assumptions.model_fields[name].title}: {_assumed(name, value)}"
        for name, value in brief.assumptions
        if value is not None
    ]
    for name, kind in programme.contacts.items():
        if kind.effect != 1:
            found.append(f"Each “{name}”: {strength_words(kind.effect, 'usual')}")
        if kind.attendance:
            found.append(f"Attendance at “{name}”: {kind.attendance:.0%}")
    for name, value in programme.absences.model_dump(exclude_defaults=True).items():
        found.append(f"{Absences.model_fields[name].title}: {value:g}")
    return found


def _assumed(name: str, value: float) -> str:
    if name == "strength":
        return strength_words(value)
    return f"{value:g}" if name == "half_life_weeks" else f"{100 * value:.3g}%"
