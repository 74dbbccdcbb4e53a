"""Ties, one target, what is outside the evidence, and the chance of CDC recognition."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from ba_desktop.core.errors import InputError
from ba_desktop.core.task import Task
from ba_desktop.design import extras
from ba_desktop.design import search as searching
from ba_desktop.design.brief import Assumptions, DesignBrief, Payments
from ba_desktop.design.evaluate import appraise, compare, evaluate
from ba_desktop.design.jobs import Jobs
from ba_desktop.design.recommendation import recommendation, ties
from ba_desktop.design.reports.comparison import FINAL_SHARE, PAGE_COLUMNS
from ba_desktop.design.reports.findings import DesignFindings
from ba_desktop.design.reports.proposal import proposal
from ba_desktop.design.scope import outside_evidence
from ba_desktop.design.search import search
from ba_desktop.design.sessions import SessionForecast, chance_of_recognition
from ba_desktop.files.programme_file import read_programme
from ba_desktop.programme.follow_up import usual_rules
from ba_desktop.programme.recognition import schedule_shortfalls
from ba_desktop.programme.standard import Standard
from tests.designs import CALLS, KINDS, Inline, programme

FILES, BRIEF = Path(__file__).parent / "programmes", DesignBrief(people=150)
SHORT = programme(84, [("class", "0-11")])


@pytest.fixture(autouse=True)
def quick_searches(monkeypatch):
    monkeypatch.setattr(searching, "_POINTS", 2)
    monkeypatch.setattr("ba_desktop.design.evaluate.PLANNED_PEOPLE", 10)


def test_designs_with_different_targets_are_compared_on_the_first():
    ten = SHORT.changed(name="Ten", target_percent=10)
    comparison = compare([SHORT, ten], BRIEF, Inline())
    first, second = (design.result.share_reaching_target for design in comparison.designs)
    assert first == second
    assert comparison.chances_of_being_best == [0.5, 0.5]


@pytest.mark.parametrize("name", ["one-minute-app", "classes-of-50"])
def test_a_design_outside_the_evidence_is_marked_not_forecast_and_never_recommended(name):
    odd = read_programme(FILES / f"{name}.toml")
    findings = DesignFindings(compare([odd, SHORT], BRIEF, Inline()))
    assert findings.comparison.chances_of_being_best == [0, 1]
    table = findings.table(PAGE_COLUMNS)
    cells = dict(zip((c.title for c in table.columns), table.texts(table.rows[0]), strict=True))
    assert "outside the evidence" in cells["Design"]
    assert cells[FINAL_SHARE.title] == "–"
    for recommend in (lambda: search(odd, BRIEF, Inline()), lambda: proposal(findings)):
        with pytest.raises(InputError, match="the evidence here is of"):
            recommend()


@pytest.mark.parametrize(
    ("name", "minutes", "is_outside"),
    [
        ("daily_texts", 15, True),
        ("Semaglutide review", 20, True),
        ("GLP-1", 30, True),
        ("check-in", 3, True),
        ("automated", 0, True),
        ("WhatsApp", 10, True),
        ("medication_review", 20, False),
        ("appointment", 15, False),
        ("context call", 10, False),
    ],
)
def test_apps_and_medication_are_known_by_name_or_length(name, minutes, is_outside):
    kinds = {name: KINDS["call"] | {"minutes": minutes}}
    assert bool(outside_evidence(programme(84, [(name, "0-5")], contacts=kinds), 50)) == is_outside


def test_a_large_room_with_few_people_is_within_the_evidence():
    assert not outside_evidence(read_programme(FILES / "classes-of-50.toml"), 25)


def test_the_search_passes_over_a_cheap_app():
    kinds = KINDS | {"app": {"mode": "phone", "cost": 1, "minutes": 1}}
    design = programme(84, [("app", "0-11")], contacts=kinds, extras=CALLS | {"contacts": ["app"]})
    found = search(design, DesignBrief(people=30, budget=4000), Inline())
    assert not any(design.result.outside_evidence for design in found.frontier)


def test_the_search_recommends_the_cheapest_design_that_ties_with_the_highest():
    found = search(programme(182, ()), BRIEF, Inline())
    assert 0 < found.highest.lead_over(found.best) < 0.01
    assert found.best.result.cost < found.highest.result.cost
    near = found.cheapest_within(0.02)
    assert 0.01 <= found.highest.lead_over(near) < 0.02
    assert "cannot be told apart" in recommendation(found)
    assert near.result.name in recommendation(found)


def test_of_designs_that_tie_the_cheaper_is_preferred_and_then_the_simpler():
    def appraised(name, **changes):
        return appraise(SHORT.changed(name=name, **changes), BRIEF)

    plain, dear = appraised("Plain"), appraised("Dear", cost_per_person=90)
    assert ties([dear, plain]).endswith("Prefer “Plain”, which costs less.")
    halves = [{"contact": "class", "weeks": weeks} for weeks in ("0-5", "6-11")]
    assert "“Plain”, which is simpler" in ties([appraised("Split", core=halves), plain])
    assert ties([plain, appraised("Half", core=halves[:1])]) == ""


def test_other_follow_up_rules_are_tried_and_win_only_by_a_clear_margin(monkeypatch):
    design = SHORT.changed(extras=CALLS)
    brief = DesignBrief(people=30, extras_budget=1200)
    for margin, rules in ((0.015, ()), (0.025, usual_rules("call"))):
        monkeypatch.setattr(
            searching,
            "_trial",
            lambda p, _, m=margin: searching._Finalist(p, 0.3 + m * (len(p.follow_up) == 3), 0, 2),
        )
        assert searching._winner([design], brief, Jobs(Inline(), Task())).design.follow_up == rules


def test_a_search_can_be_held_to_designs_that_can_earn_recognition():
    design = programme(core=(), contacts={"class": KINDS["class"]})
    brief = DesignBrief(people=30, budget=8000, needs_recognition=True)
    found = search(design, brief, Inline())
    assert not any(schedule_shortfalls(d.result.programme, Standard()) for d in found.frontier)
    assert found.best.chance_of_recognition > 0
    with pytest.raises(InputError, match="smallest programme that can earn CDC recognition"):
        search(design, brief.changed(budget=5000), Inline())
    with pytest.raises(InputError, match="It needs a year"):
        search(SHORT, brief, Inline())


def test_the_chance_of_recognition_is_how_often_simulated_cohorts_meet_the_standard():
    forecast, met = SessionForecast.of(programme(), BRIEF, None), []
    days = np.array([session.day for session in programme().core_contacts])
    for records in forecast.core_alone:
        for cohort in np.split(np.arange(len(records.came)), 4):
            completers = successes = 0
            for came, losses in zip(
                records.came[cohort], records.loss_percent[cohort], strict=True
            ):
                if came[days < 182].sum() >= 8 and days[came].max() >= 273:
                    completers, last = completers + 1, losses[came][-1]
                    successes += last >= 5 or (last >= 4 and came.sum() >= 17)
            met.append(completers >= 0.3 * len(cohort) and successes >= 0.6 * completers)
    assert forecast.chance_of_recognition(len(cohort)) == pytest.approx(np.mean(met), abs=0.06)
    assert forecast.chance_of_recognition(4) == 0
    assert chance_of_recognition(SHORT, BRIEF, None) == 0
    strong = BRIEF.changed(assumptions=Assumptions(strength=2))
    assert chance_of_recognition(programme(), strong, None) > np.mean(met) + 0.2


def test_simulated_sessions_agree_with_the_closed_form():
    forecast, result = SessionForecast.of(SHORT, BRIEF, None), evaluate(SHORT, BRIEF)
    attended = forecast.means(lambda records: records.came.sum(axis=1)).mean()
    assert attended == pytest.approx(result.contacts_attended, rel=0.02)


def test_payers_pay_for_sessions_and_not_for_extra_calls():
    design = SHORT.changed(extras=CALLS)
    brief = DesignBrief(people=30, extras_budget=2400, payments=Payments(per_contact=10))
    result = evaluate(design, brief, extras.simulate_extras(design, brief))
    sessions = replace(result.ledger, entries=[e for e in result.ledger.entries if e.core])
    assert result.extras.held_per_person > 3
    assert result.payments == pytest.approx(10 * sessions.attendances)
