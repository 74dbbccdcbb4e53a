"""Which design to run and why, in words. Designs that cannot be told apart are said to tie."""

from __future__ import annotations

from collections.abc import Sequence

from ba_desktop.core.words import count, listing
from ba_desktop.design.results import NEAR_SHARE, TIED_SHARE, Appraisal
from ba_desktop.design.search import DesignSearch
from ba_desktop.design.wording import money, target, whole
from ba_desktop.programme.contact_words import kind_word
from ba_desktop.report import formats

_SAME_COST = 0.02
"""Costs that differ by less than this share are as good as equal."""


def recommendation(found: DesignSearch) -> str:
    """Why a finished search chose its design, and what comes close to it."""
    assert found.best
    best, highest, brief = found.best, found.highest, found.brief
    result, programme = best.result, best.result.programme
    schedules = count(found.tried, "schedule")
    if brief.needs_recognition:
        schedules += " that can earn CDC recognition"
    if brief.budget is not None:
        schedules += f" within {money(programme, brief.budget)}"
    said = [
        f"Of {schedules}, none clearly brings more people to {target(programme)} by final weight "
        f"than this one: about {whole(result.successes.mean)} of {result.people:,}, against "
        f"{whole(best.without.successes.mean)} with no programme.",
        _why_this_type(best),
    ]
    if result.extras and result.extras.cost:
        said.append(
            f"It spends {money(programme, result.extras.cost)} on extra calls and visits. Part of "
            "their gain rests on the assumption that a call can end an absence."
        )
    if highest is not best:
        said.append(
            f"The highest forecast is for “{highest.result.name}” ({_shares(highest, best)}), but "
            "the two cannot be told apart, and this one costs "
            f"{money(programme, highest.result.cost - result.cost)} less."
        )
    if (cheaper := found.cheapest_within(NEAR_SHARE)) is not best:
        said.append(
            f"The cheapest within two points of the highest is “{cheaper.result.name}”, at "
            f"{money(programme, cheaper.result.cost)}."
        )
    return " ".join(filter(None, said))


def ties(designs: Sequence[Appraisal]) -> str:
    """If the leading designs cannot be told apart, says so, and which of them to prefer."""
    distinct = {d.result.programme.model_dump_json(): d for d in designs}.values()
    forecast = [design for design in distinct if not design.result.outside_evidence]
    if not forecast:
        return ""
    highest = max(forecast, key=lambda design: design.result.share_reaching_target.mean)
    tied = [design for design in forecast if highest.lead_over(design) < TIED_SHARE]
    if len(tied) < 2:
        return ""
    least = min(design.result.cost for design in tied)
    cheapest = [design for design in tied if design.result.cost <= least * (1 + _SAME_COST)]
    preferred = min(cheapest, key=_complexity)
    names = listing([f"“{design.result.name}”" for design in tied], most=len(tied))
    if len(cheapest) == 1:
        advice = f"Prefer “{preferred.result.name}”, which costs less."
    elif sum(_complexity(design) == _complexity(preferred) for design in cheapest) == 1:
        advice = f"Prefer “{preferred.result.name}”, which is simpler and costs about the same."
    else:
        advice = "The cheapest of them cost about the same, so choose by what suits your staff."
    return f"{names} cannot be told apart: their forecasts differ by less than a point. {advice}"


def _complexity(design: Appraisal) -> tuple[int, ...]:
    """Lower is simpler to run: no extras, fewer rules, fewer types of session, fewer sessions."""
    programme, has_extras = design.result.programme, bool(design.result.extras)
    rules = len(programme.rules_in_force) if has_extras else 0
    return has_extras, rules, len(programme.core), len(programme.core_contacts)


def _shares(*designs: Appraisal) -> str:
    shares = (design.result.share_reaching_target.mean for design in designs)
    return " against ".join(map(formats.FINE_SHARE.text, shares))


def _why_this_type(design: Appraisal) -> str:
    programme, people = design.result.programme, design.result.people
    used = programme.core_contacts[0].kind

    def each(kind: str) -> float:
        classes = -(-people // (programme.contacts[kind].seats or 1))
        return programme.contacts[kind].cost * classes / people

    if len({(kind.effect, kind.attendance) for kind in programme.contacts.values()}) > 1:
        return "That rests on the effect and attendance that you assume for each type of session."
    rival = min((kind for kind in programme.contacts if kind != used), key=each, default=None)
    if not rival or each(used) >= each(rival):
        return ""
    return (
        f"A {kind_word(programme, used)} costs {money(programme, each(used))} a person against "
        f"{money(programme, each(rival))} for a {kind_word(programme, rival)}, and published "
        "results show no clear difference in effect."
    )
