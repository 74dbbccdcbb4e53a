"""The one module that talks to CasADi: HiGHS for linear problems, Bonmin for quadratic ones."""

from __future__ import annotations

import os
import sys
import threading
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import casadi
import numpy as np

from ba_desktop.core.arrays import Floats
from ba_desktop.solvers import lasting_threads
from ba_desktop.solvers.problem import Effort, Problem, Solution, SolveStatus

_FOLDER = Path(casadi.__file__).parent
_TOLERANCE = 1e-5
_NO_HEURISTICS = {
    "mip_allow_restart": False,
    "mip_detect_symmetry": False,
    "mip_heuristic_effort": 0.0,
    "mip_heuristic_run_feasibility_jump": False,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_root_reduced_cost": False,
}
# CasADi loads plug-ins and caches sparsity patterns without locks of its own.
_BUILDING = threading.Lock()

if sys.platform == "win32":
    # CasADi's own search for its solvers fails in folders with non-ASCII names.
    os.environ["PATH"] = f"{_FOLDER}{os.pathsep}{os.environ.get('PATH', '')}"


def has_bonmin() -> bool:
    """Whether Bonmin is installed. Installers leave it out by default, for its METIS licence."""
    return any(_FOLDER.glob("*casadi_nlpsol_bonmin*"))


def load_solver(problem: Problem) -> None:
    """Load the libraries that `run` would, which may take seconds the first time."""
    with _BUILDING:
        casadi.has_nlpsol("bonmin") if problem.is_quadratic else casadi.has_conic("highs")


def run(problem: Problem, effort: Effort) -> Solution:
    """Solve in this process. Bonmin prints to standard output, whatever its options say."""
    solve = partial(_bonmin if problem.is_quadratic else _highs, problem, effort)
    try:
        return lasting_threads.call(solve) if sys.platform == "win32" else solve()
    except RuntimeError:
        return Solution(SolveStatus.FAILED)


def _highs(problem: Problem, effort: Effort) -> Solution:
    options: dict[str, Any] = {
        "output_flag": False,
        "threads": 1,
        "mip_abs_gap": effort.absolute_gap,
        "mip_rel_gap": effort.relative_gap,
    }
    if effort.nodes is not None:
        options["mip_max_nodes"] = effort.nodes
    if effort.seconds is not None:
        options["time_limit"] = float(effort.seconds)
    discrete = bool(problem.integer.any())
    cutoff = np.inf
    if effort.known_objective is not None and discrete:
        cutoff = effort.known_objective - effort.absolute_gap
        options |= _NO_HEURISTICS | {"objective_bound": cutoff - problem.offset}
    settings: dict[str, Any] = {"highs": options, "error_on_fail": False}
    if discrete:
        settings["discrete"] = problem.integer.tolist()
    with _BUILDING:
        matrix = _matrix(problem)
        solver = casadi.conic("milp", "highs", {"a": matrix.sparsity()}, settings)
    answer = solver(
        a=matrix,
        g=problem.cost.tolist(),
        lbx=problem.lower.tolist(),
        ubx=problem.upper.tolist(),
        lba=problem.row_lower.tolist(),
        uba=problem.row_upper.tolist(),
    )
    stats = solver.stats()
    if "unbounded" in stats["return_status"].lower():
        return _infeasible_or_unbounded(problem, effort)
    status = _status(stats["return_status"], optimal="optimal")
    if status == SolveStatus.INFEASIBLE and cutoff < np.inf:
        return Solution(SolveStatus.OPTIMAL, bound=cutoff)
    values = _feasible(problem, answer["x"]) if status != SolveStatus.INFEASIBLE else None
    bound = min(stats["mip_dual_bound"] + problem.offset, cutoff) if discrete else -np.inf
    if values is None:
        return _empty(status, bound)
    objective = _objective(problem, values)
    if status == SolveStatus.OPTIMAL and not discrete:
        return Solution(status, values, objective, objective, answer["lam_a"].full().ravel())
    return Solution(status, values, objective, min(bound, objective))


def _infeasible_or_unbounded(problem: Problem, effort: Effort) -> Solution:
    """HiGHS may not say which. With no objective, the problem can only be the first."""
    if not problem.cost.any():
        return Solution(SolveStatus.INFEASIBLE)
    any_point = replace(problem, cost=np.zeros_like(problem.cost))
    status = _highs(any_point, replace(effort, known_objective=None)).status
    return Solution(SolveStatus.FAILED if status == SolveStatus.OPTIMAL else status)


def _bonmin(problem: Problem, effort: Effort) -> Solution:
    options: dict[str, Any] = {
        "allowable_gap": effort.absolute_gap,
        "allowable_fraction_gap": effort.relative_gap,
        "hessian_constant": "yes",
        "jac_c_constant": "yes",
        "jac_d_constant": "yes",
        "bb_log_level": 0,
        "print_level": 0,
    }
    if effort.nodes is not None:
        options["node_limit"] = effort.nodes
    if effort.seconds is not None:
        options["time_limit"] = float(effort.seconds)
        options["heuristic_dive_MIP_fractional"] = "no"  # It never looks at the clock.
    x = casadi.SX.sym("x", len(problem.cost))
    programme = {
        "x": x,
        "f": casadi.dot(problem.cost, x) + casadi.dot(problem.curvature, x * x),
        "g": casadi.densify(casadi.mtimes(_matrix(problem), x)),
    }
    settings = {
        "bonmin": options,
        "discrete": problem.integer.tolist(),
        "error_on_fail": False,
        "print_time": False,
    }
    solver = casadi.nlpsol("miqp", "bonmin", programme, settings)
    try:
        answer = solver(
            x0=np.clip(0, problem.lower, problem.upper),
            lbx=problem.lower,
            ubx=problem.upper,
            lbg=problem.row_lower,
            ubg=problem.row_upper,
        )
    except RuntimeError:
        if effort.seconds is None:
            raise
        # Some problems fail without that heuristic. The solver's process is still ended on time.
        return _bonmin(problem, replace(effort, seconds=None))
    status = _status(solver.stats()["return_status"], optimal="success")
    values = _feasible(problem, answer["x"]) if status != SolveStatus.INFEASIBLE else None
    if values is None:
        return _empty(status, -np.inf)
    objective = _objective(problem, values)
    # CasADi does not pass on Bonmin's bound, so only a finished search proves anything.
    allowed = max(effort.absolute_gap, effort.relative_gap * abs(objective))
    bound = objective - allowed if status == SolveStatus.OPTIMAL else -np.inf
    return Solution(status, values, objective, bound)


def _matrix(problem: Problem) -> Any:
    shape = len(problem.row_lower), len(problem.cost)
    pattern = casadi.Sparsity(*shape, problem.column_starts.tolist(), problem.rows.tolist())
    return casadi.DM(pattern, problem.entries.tolist())


def _status(reported: str, optimal: str) -> SolveStatus:
    words = reported.lower()
    if words == optimal:
        return SolveStatus.OPTIMAL
    if "infeasible" in words:
        return SolveStatus.INFEASIBLE
    return SolveStatus.STOPPED if "limit" in words else SolveStatus.FAILED


def _empty(status: SolveStatus, bound: float) -> Solution:
    if status == SolveStatus.STOPPED:
        return Solution(status, bound=bound)
    return Solution(
        SolveStatus.INFEASIBLE if status == SolveStatus.INFEASIBLE else SolveStatus.FAILED
    )


def _objective(problem: Problem, values: Floats) -> float:
    return float(problem.offset + problem.cost @ values + problem.curvature @ values**2)


def _feasible(problem: Problem, point: Any) -> Floats | None:
    """The point, if it keeps every constraint: a stopped solver may hand back anything."""
    values = point.full().ravel()
    if not np.isfinite(values).all():
        return None
    terms = problem.entries * np.repeat(values, np.diff(problem.column_starts))
    rows = np.bincount(problem.rows, terms, minlength=len(problem.row_lower))
    sizes = 1 + np.bincount(problem.rows, np.abs(terms), minlength=len(rows))
    excesses = (
        np.maximum(problem.row_lower - rows, rows - problem.row_upper) / sizes,
        np.maximum(problem.lower - values, values - problem.upper) / (1 + np.abs(values)),
        np.abs(values - values.round())[problem.integer],
    )
    if any((excess > _TOLERANCE).any() for excess in excesses):
        return None
    return np.where(problem.integer, values.round(), values)
