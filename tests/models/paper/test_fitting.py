from dataclasses import replace

import numpy as np
import pytest

from ba_desktop.core.task import Task
from ba_desktop.framework.noise import Noise
from ba_desktop.models.paper import solving
from ba_desktop.models.paper.constants import Constants
from ba_desktop.models.paper.fitting.estimate import Fit, estimate, fit
from ba_desktop.models.paper.fitting.fit_milp import fit_milp
from ba_desktop.models.paper.fitting.objective import Estimation, Objective
from ba_desktop.models.paper.fitting.priors import built_in, from_others
from ba_desktop.models.paper.solving import Route, Solving
from ba_desktop.models.paper.traits import Traits
from ba_desktop.programme.history import Attendance
from ba_desktop.solvers.problem import Effort, Solution, SolveStatus
from ba_desktop.solvers.solver import solve
from tests.people import CONSTANTS, histories


@pytest.mark.parametrize(
    ("noise", "days", "priors", "seed"),
    [
        *((Noise.LAPLACE, 32, None, seed) for seed in range(3)),
        (Noise.LAPLACE, 32, built_in(), 3),
        (Noise.GAUSSIAN, 18, None, 4),
    ],
)
def test_a_milp_solution_simulates_back_to_its_path(noise, days, priors, seed):
    _, (history,) = histories(1, days, seed)
    problem, how = Estimation(history, priors), Solving(noise=noise)
    milp = fit_milp(problem, how)
    solution = solve(milp.model, Effort(0.01))
    traits = solution[milp.traits]
    path = Fit.of(history, Traits(*traits), CONSTANTS).path
    assert path.change_kg == pytest.approx(solution[milp.change_kg], abs=1e-4)
    assert path.steps == pytest.approx(solution[milp.steps], abs=0.5)
    simulated = Objective([problem], how)(traits[:, None, None]).item()
    assert simulated == pytest.approx(solution.objective, abs=0.01)


def test_the_two_routes_agree():
    problems = [Estimation(history) for history in histories(5, 35)[1]]
    fast = fit(problems, Solving(), Task())
    exact = fit(problems, Solving(route=Route.EXACT), Task())
    for quick, proven in zip(fast, exact, strict=True):
        assert proven.proof.status is SolveStatus.OPTIMAL
        assert proven.proof.gap < 0.05
        assert -0.02 < quick.objective - proven.objective < 0.5
        assert quick.weights_kg == pytest.approx(proven.weights_kg, abs=0.1)


def test_known_traits_are_recovered_from_precise_logs():
    precise = Constants(weight_noise_kg=0.02, step_noise=50)
    people, logs = histories(8, 90, constants=precise)
    fits = estimate(logs, Solving(precise)).mle
    errors = np.abs([np.subtract(f.traits, p.traits) for f, p in zip(fits, people, strict=True)])
    worst, typical = Traits(*errors.max(axis=0)), Traits(*np.median(errors, axis=0))
    assert worst.usual_steps < 60
    assert worst.habit_kcal < 60
    assert worst.visit_kcal < 60
    assert typical.goal_gain_steps < 20


def test_the_prior_is_the_others_histogram_and_has_no_empty_bin():
    _, logs = histories(3, 40)
    logs[2] = replace(logs[2], attendance=Attendance())
    mles = np.array([Traits(0, 6000, 0, 0, 0, 0, 0, kcal) for kcal in (100, 2500, 2500)])
    first, second, _ = from_others(logs, mles)
    assert all((prior.counts > 0).all() for prior in first)
    assert first[-1].counts - built_in()[-1].counts == pytest.approx([0, 0, 0, 0, 0, 1])
    assert second[-1].counts - built_in()[-1].counts == pytest.approx([1, 0, 0, 0, 0, 0])


def test_what_the_data_cannot_tell_comes_from_the_prior():
    _, (history,) = histories(1, 14)
    (found,) = estimate([replace(history, steps=np.full(14, np.nan))], Solving()).map
    assert found.traits.visit_kcal == pytest.approx(built_in()[-1].mean)
    assert found.traits.usual_steps == pytest.approx(built_in()[1].mean)


def test_a_failed_solve_keeps_the_search_and_spares_the_others(monkeypatch):
    failures = iter([Solution(SolveStatus.FAILED)])
    monkeypatch.setattr(solving, "solve", lambda *a, **k: next(failures, None) or solve(*a, **k))
    fits = fit([Estimation(history) for history in histories(3, 30)[1]], Solving(), Task())
    (failed,) = [fit for fit in fits if fit.proof.fell_short]
    assert "best known answer was kept" in str(failed.proof)
    assert np.nanmean(np.abs(failed.weights_kg[:-1] - failed.history.weights_kg)) < 0.7


def test_a_time_out_keeps_the_search():
    problems = [Estimation(history) for history in histories(1, 120)[1]]
    (searched,) = fit(problems, Solving(route=Route.SEARCH), Task())
    (stopped,) = fit(problems, Solving(route=Route.EXACT, seconds=0.01), Task())
    assert stopped.proof.fell_short
    assert stopped.objective <= searched.objective
