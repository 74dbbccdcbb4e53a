"""A study in the words of a programme designer."""

from __future__ import annotations

import math
import re
from collections.abc import Callable

from ba_desktop.core.errors import InputError
from ba_desktop.core.words import count, listing
from ba_desktop.design.study.baselines import EQUAL_SPLIT_GOALS, FixedDesign
from ba_desktop.design.study.matching import Match, matches
from ba_desktop.design.study.results import Study
from ba_desktop.design.study.setup import REPLANNING, Arm, Setup, StudyDesign
from ba_desktop.models.paper.worlds import World
from ba_desktop.programme.programme import PAPER_TRIAL

_FAR_BETTER = 1.1
"""A design with this many times the standard programme's successes does more than match it."""
_ABMA = "The paper's method, which plans on one best guess about each person"
_DESIGNS: dict[str, tuple[str, str]] = {
    StudyDesign.DO_NOTHING: (
        "Do nothing",
        "One visit after two weeks, and a goal of 10,000 steps.",
    ),
    StudyDesign.MDPP: (
        "Standard programme",
        "The mDPP trial's: visits after weeks 2, 4, 6, 10, 14, 18 and 20, and goals that rise by "
        "20% a week up to 12,000 steps.",
    ),
    StudyDesign.HEURISTIC: (
        "Rule of thumb",
        "The paper's adaptive heuristic: visits in the last weeks, more for those near the 5% "
        "line, and goals 10% above the steps of the week before each plan.",
    ),
    StudyDesign.EQUAL_SPLIT: (
        "Equal split",
        f"The same visits for all, as early as allowed, and {EQUAL_SPLIT_GOALS}. "
        "A missed visit is booked again.",
    ),
    StudyDesign.ABMA_STEP: ("ABMA, step", f"{_ABMA}, counting only those who reach 5%."),
    StudyDesign.ABMA_HINGE: ("ABMA, hinge", f"{_ABMA}, with credit for part of the 5%."),
    StudyDesign.ABMA_VARYING_HINGE: (
        "ABMA, varying hinge",
        f"{_ABMA}, with credit for a near miss that narrows as logs build up.",
    ),
    StudyDesign.POSTERIOR: (
        "Planning on chances",
        "The posterior planner, BA Desktop's own: visits go where they most raise the chance of "
        "reaching 5%.",
    ),
    StudyDesign.ORACLE: (
        "Oracle (ceiling)",
        "Knows each person's true nature and every chance event to come. No clinic can run it.",
    ),
}
WORLDS = {
    World.PAPER: ("The paper's equations", "People follow the paper's equations exactly."),
    World.NOISY: (
        "Everyday ups and downs",
        "Eating drifts, steps vary, people lapse and miss visits, and a visit's effect fades.",
    ),
}
SIMULATED = "These are simulated people, not a clinical result."


def design_label(design: str) -> str:
    return _DESIGNS[design][0] if design in _DESIGNS else design


def design_description(design: str, setup: Setup) -> str:
    own = setup.fixed(design)
    return _DESIGNS[design][1] if design in _DESIGNS or not own else fixed_description(own)


def fixed_description(design: FixedDesign) -> str:
    weeks = [str(week) for week in sorted(design.visit_weeks)]
    visits = f"Visits after weeks {listing(weeks, len(weeks))}" if weeks else "No visits"
    return f"{visits.replace('weeks', 'week') if len(weeks) == 1 else visits}, and {design.goals}."


def visits_words(visits: float) -> str:
    return f"{visits:g} {'visit' if visits == 1 else 'visits'} a person"


def replanning_words(arm: Arm) -> str:
    if arm.design not in REPLANNING:
        return ""
    return interval_words(arm.replan_every_days)


def interval_words(days: int | None) -> str:
    if days is None:
        return "Monthly"
    return f"Every {count(days, 'day') if days % 7 else count(days // 7, 'week')}"


def numbers(text: str, what: str) -> tuple[float, ...]:
    """Read a list such as "1, 2.5, 4". Whole numbers come back as integers."""
    words = text.replace(",", " ").split()
    for word in words:
        if not re.fullmatch(r"[0-9]{1,6}(\.[0-9]+)?", word):
            raise InputError(f"{what}: '{word}' is not a number of 0 or more. Write, say, 2,4,6.")
    return tuple(int(n) if n.is_integer() else n for n in map(float, words))


def whole_numbers(text: str, what: str) -> tuple[int, ...]:
    values = numbers(text, what)
    if any(value % 1 for value in values):
        raise InputError(f"{what} must be whole numbers. Write, say, 2,4,6.")
    return tuple(map(int, values))


def basis(study: Study) -> str:
    """What the figures rest on."""
    setup, done = study.setup, len(study.finished_cohorts)
    cohorts = count(setup.cohorts, "cohort")
    who = "like the mDPP trial's"
    if study.own_people:
        who = f"drawn from {count(study.own_people, 'participant')} of this project"
    how = "who follow the paper's equations"
    if setup.world is World.NOISY:
        how = "with everyday ups and downs"
    return (
        f"{cohorts if study.finished else f'{done:,} of {cohorts}'} of "
        f"{count(setup.people, 'simulated person', 'simulated people')} {who}, {how}, "
        f"weighed after {PAPER_TRIAL.days} days."
    )


def finding(study: Study, name: Callable[[str], str] = design_label) -> tuple[str, str]:
    """One sentence that states the finding, and what a reader should know beside it."""
    study = study.finished_part()
    if not study.outcomes:
        return "", ""
    rivals = [match for match in matches(study) if match.design != StudyDesign.ORACLE]
    if not rivals:
        return _best(study, name), ""
    (standard,) = study.curve(StudyDesign.MDPP)
    successes = f"{standard.successes.mean:.1f} of {study.setup.people:,} to 5%"
    best, *others = rivals
    if not best.reached:
        headline = f"No design matches the standard programme, which brings {successes}."
        return headline, _best(study, name)
    smallest = study.curve(best.design)[0]
    reached, to_beat = smallest.successes.mean, standard.successes.mean
    beats = reached > (to_beat if best.share > 1 else _FAR_BETTER * to_beat)
    notes = [
        "" if beats else _doubt(best),
        f"Mean loss is then {best.mean_loss_percent:z.1f}%, against "
        f"{standard.mean_loss_percent.mean:z.1f}% in the standard programme, "
        f"which brings {successes}.",
    ]
    for equal in (match for match in others if match.design == StudyDesign.EQUAL_SPLIT):
        verdict = f"needs {_share(equal, study)}" if equal.reached else "does not match it"
        notes.append(f"The equal split {verdict}.")
    headline = f"{name(best.design)} matches the standard programme with {_share(best, study)}."
    if beats:
        headline = (
            f"{name(best.design)} brings {reached:.1f} of {study.setup.people:,} to 5%, against "
            f"the standard programme's {to_beat:.1f}, with {_of_its_visits(best.share)}."
        )
    elif round(best.share, 2) > 1:
        needed = _of_its_visits(best.share).replace("its", "the standard programme's")
        headline = f"{name(best.design)} needs {needed} to match it."
    return headline, " ".join(filter(None, notes))


def _share(match: Match, study: Study) -> str:
    open_ended = match.at_smallest_budget and match.share and not study.setup.fixed(match.design)
    return _of_its_visits(match.share) + (" or fewer" if open_ended else "")


def _of_its_visits(share: float) -> str:
    return f"{share:.1f} times its visits" if share > 1.05 else f"{share:.0%} of its visits"


def _doubt(match: Match) -> str:
    if match.at_smallest_budget and match.high == match.share:
        return ""
    low = f"{match.low:.0%}" if match.low else "fewer than were tried"
    high = f"{match.high:.0%}" if math.isfinite(match.high) else "more than were tried"
    if not match.low and not math.isfinite(match.high):
        return "That is far from sure: run more cohorts."
    return f"The 95% interval runs from {low} to {high}."


def _best(study: Study, name: Callable[[str], str]) -> str:
    summaries = study.summaries()
    real = [
        summary
        for summary in summaries
        if summary.arm.design not in (StudyDesign.ORACLE, StudyDesign.MDPP)
    ]
    best = max(real or summaries, key=lambda summary: summary.successes.mean)
    return (
        f"{name(best.arm.design)} brings {best.successes.mean:.1f} of "
        f"{study.setup.people:,} to 5% with {visits_words(best.arm.visits_per_person)}."
    )
