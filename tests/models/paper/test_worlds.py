"""The simulated people: against the simulator, the trial's two arms and worked examples."""

from dataclasses import replace

import numpy as np
import pytest

from ba_desktop.design.closed_loop import run_design
from ba_desktop.design.study.baselines import MDPP, NO_PROGRAMME
from ba_desktop.models.paper.cohort import CohortSource
from ba_desktop.models.paper.people import Person
from ba_desktop.models.paper.simulator import simulate
from ba_desktop.models.paper.traits import Traits
from ba_desktop.models.paper.worlds import World
from ba_desktop.programme.contact import on_days
from ba_desktop.programme.programme import PAPER_TRIAL
from tests.studies import held, logs_of


def test_the_paper_world_is_the_simulator():
    cohort = CohortSource().cohort(5, World.PAPER, seed=0, number=0, days=PAPER_TRIAL.days)
    paths, _ = run_design(MDPP.design(), cohort)
    for i, person in enumerate(cohort.people):
        start = person.initial_state(cohort.constants)
        path = simulate(start, paths.goal_steps[:, i], held(paths)[:, i], cohort.constants)
        assert paths.weights_kg[:, i] == pytest.approx(person.weight_kg + path.change_kg)
        assert paths.steps[:, i] == pytest.approx(path.steps)


@pytest.mark.parametrize("world", World)
def test_the_built_in_cohort_reproduces_both_arms_of_the_trial(world):
    cohort = CohortSource().cohort(1500, world, seed=7, number=0, days=PAPER_TRIAL.days)
    treated, control = (
        100 * (1 - run_design(design.design(), cohort)[0].final_kg / cohort.baseline_kg)
        for design in (MDPP, NO_PROGRAMME)
    )
    assert 15 <= 30 * np.mean(treated >= 5) <= 21
    assert treated.mean() == pytest.approx(7, abs=0.7)
    assert control.mean() == pytest.approx(0, abs=0.7)


@pytest.mark.parametrize("world", World)
def test_logs_are_noisy_have_gaps_and_do_not_change_once_written(world):
    cohort = CohortSource().cohort(200, world, seed=0, number=0, days=PAPER_TRIAL.days)
    paths, _ = run_design(MDPP.design(), cohort)
    logs = logs_of(cohort, paths)
    errors = np.column_stack([log.weights_kg for log in logs]) - paths.weights_kg[:-1]
    assert np.isfinite(errors).mean() == pytest.approx(0.44, abs=0.03)
    assert np.nanstd(errors) == pytest.approx(0.5, abs=0.04)
    assert np.isfinite([log.steps for log in logs]).mean() == pytest.approx(0.85, abs=0.01)
    earlier = logs_of(cohort, paths, 40)
    np.testing.assert_array_equal(earlier[3].weights_kg, logs[3].weights_kg[:40])


def test_the_same_visits_are_missed_under_any_design():
    cohort = CohortSource().cohort(200, World.NOISY, seed=0, number=0, days=PAPER_TRIAL.days)
    other = replace(MDPP, visit_weeks=(2, 3, 10))
    first, second = (held(run_design(design.design(), cohort).paths) for design in (MDPP, other))
    np.testing.assert_array_equal(first[[14, 70]], second[[14, 70]])
    assert first.sum() / (7 * 200) == pytest.approx(0.85, abs=0.03)


@pytest.mark.parametrize(("world", "left"), [(World.PAPER, 1), (World.NOISY, 0.5 ** (150 / 180))])
def test_a_visit_lasts_in_the_paper_world_and_fades_in_the_noisy(world, left):
    person = Person(Traits(0, 6000, 0, 0, 0, 0, 0, visit_kcal=600), 90)
    cohort = CohortSource((person,)).cohort(20, world, seed=0, number=0, days=PAPER_TRIAL.days)
    paths = cohort.simulate([on_days([0])] * 20, np.full((PAPER_TRIAL.days, 20), np.nan))
    lasting_kcal = -600 * 0.03 / (1 - 0.85 + 0.03)
    assert paths.end.habit_kcal == pytest.approx(lasting_kcal * left * held(paths)[0], 0.01)


def test_what_is_unknown_about_a_real_person_is_drawn_afresh():
    person = Person(Traits(0, 4321, 0, 0, 0, 0, 0, visit_kcal=np.nan), 90)
    people = (
        CohortSource((person,))
        .cohort(10, World.PAPER, seed=0, number=0, days=PAPER_TRIAL.days)
        .people
    )
    assert {person.traits.usual_steps for person in people} == {4321}
    assert (
        len({person.traits.visit_kcal for person in people if person.traits.visit_kcal > 0}) == 10
    )
