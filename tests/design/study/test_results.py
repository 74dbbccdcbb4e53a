"""Means, intervals and the finding, against SciPy and worked examples."""

from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from ba_desktop.design.study.baselines import FixedDesign
from ba_desktop.design.study.goal_rules import GoalRule
from ba_desktop.design.study.matching import matches
from ba_desktop.design.study.wording import basis, finding
from tests.studies import example, study_of


def test_intervals_are_students_and_gains_are_paired():
    study = example()
    equal, posterior = study.curve("equal-split")[1], study.curve("posterior")[1]
    alone = stats.ttest_1samp([19, 22, 22], 0).confidence_interval()
    paired = stats.ttest_rel([19, 22, 22], [14, 15, 19]).confidence_interval()
    assert posterior.successes == pytest.approx((21, *alone))
    assert posterior.gain_over(equal) == pytest.approx((5, *paired))


@pytest.mark.parametrize("successes", [0, 18, 30])
def test_a_single_cohort_has_a_binomial_interval(successes):
    (summary,) = study_of({"mdpp": [[successes]]}).summaries()
    exact = stats.binomtest(successes, 30).proportion_ci()
    assert summary.successes == pytest.approx((successes, 30 * exact.low, 30 * exact.high))


def test_cost_per_success_is_all_cost_over_all_successes():
    study = replace(example(), cost_per_visit=90)
    assert study.cost_per_success(study.curve("mdpp")[0]).mean == pytest.approx(90 * 210 / 18)
    hopeless = replace(study_of({"mdpp": [[0, 0]]}), cost_per_visit=90)
    assert hopeless.cost_per_success(hopeless.summaries()[0]) is None


def test_the_matching_share_is_interpolated():
    oracle, posterior, equal = matches(example())
    assert (oracle.share, oracle.low, oracle.at_smallest_budget) == (pytest.approx(2 / 7), 0, True)
    half = stats.t.ppf(0.975, 2) / np.sqrt(3)
    shares = [(3 - half / 3) / 7, 3 / 7, (3 + half / 3) / 7]
    assert [posterior.low, posterior.share, posterior.high] == pytest.approx(shares)
    assert posterior.mean_loss_percent == pytest.approx(6)
    assert not equal.reached


def test_the_finding_names_the_best_real_design_and_its_cost():
    headline, notes = finding(example())
    assert headline == "Planning on chances matches the standard programme with 43% of its visits."
    assert "Mean loss is then 6.0%, against 6.0%" in notes
    assert "The equal split does not match it." in notes


@pytest.mark.parametrize(
    ("successes", "said"),
    [
        ({"mdpp": [[18]], "heuristic": [[5], [9]]}, "No design matches the standard programme"),
        ({"mdpp": [[18]], "heuristic": [[19], [20]]}, "with 29% of its visits or fewer."),
        ({"heuristic": [[5], [9]]}, "Rule of thumb brings 9.0 of 30 to 5% with 4 visits a person."),
        ({"mdpp": [[18]]}, "Standard programme brings 18.0 of 30"),
    ],
)
def test_the_finding_claims_no_more_than_was_found(successes, said):
    assert said in finding(study_of(successes))[0]


@pytest.mark.parametrize("cohorts", [1, 2])
def test_cohorts_that_show_no_spread_give_no_interval(cohorts):
    study = study_of({"mdpp": [[18] * cohorts], "heuristic": [[15] * cohorts, [21] * cohorts]})
    assert finding(study)[1].startswith("That is far from sure")


def test_an_unfinished_cohort_has_no_say_in_the_finding():
    study = example()
    part = replace(study, outcomes=study.outcomes[:-1])
    two = replace(
        study, outcomes=tuple(outcome for outcome in study.outcomes if outcome.cohort < 2)
    )
    assert finding(part) == finding(two) != finding(study)
    assert basis(part).startswith("2 of 3 cohorts of 30 simulated people")


def test_a_design_that_does_far_better_is_not_said_to_match():
    weekly = FixedDesign("Weekly", tuple(range(2, 19)), GoalRule())
    study = study_of({"mdpp": [[15, 17]], "Weekly": [[25, 27]]}, own_designs=(weekly,))
    assert finding(study)[0] == (
        "Weekly brings 26.0 of 30 to 5%, against the standard programme's 16.0, "
        "with 2.4 times its visits."
    )
    assert "150 days" in basis(study)
