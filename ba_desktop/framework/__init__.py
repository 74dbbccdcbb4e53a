"""The paper in general: myopic agents, their estimation, and incentives within a budget.

Mintz, Aswani, Kaminsky, Flowers and Fukuoka, "Behavioral Analytics for Myopic Agents", European
Journal of Operational Research 310(2), 2023. Bracketed numbers are its equations.
docs/framework.md is the guide.
"""

from importlib import import_module
from typing import TYPE_CHECKING

__all__ = [
    "Agent",
    "AssumptionError",
    "Budget",
    "Decision",
    "Estimate",
    "Expression",
    "Gaussian",
    "Histogram",
    "Horizon",
    "Incentive",
    "JointPlan",
    "Laplace",
    "Motivation",
    "PiecewiseLinear",
    "Plan",
    "Signal",
    "SolverError",
    "State",
    "Trajectory",
    "abma",
    "best_plan",
    "best_plans",
    "dither",
    "estimate",
    "maximum",
    "minimum",
    "observe",
    "simulate",
    "two_stage",
    "where",
]

if TYPE_CHECKING:
    from ba_desktop.framework.agent import Agent
    from ba_desktop.framework.assumptions import AssumptionError, SolverError
    from ba_desktop.framework.estimation import Estimate, estimate
    from ba_desktop.framework.expressions import Expression, maximum, minimum, where
    from ba_desktop.framework.noise import Gaussian, Laplace
    from ba_desktop.framework.planning import Horizon, Plan, best_plan, two_stage
    from ba_desktop.framework.priors import Histogram, PiecewiseLinear
    from ba_desktop.framework.sharing import Budget, JointPlan, abma, best_plans
    from ba_desktop.framework.simulation import dither, observe, simulate
    from ba_desktop.framework.trajectory import Trajectory
    from ba_desktop.framework.variables import Decision, Incentive, Motivation, Signal, State
else:
    # Loaded on first use, so that `errors` and `task` cost the window and `ba` nothing to import.
    _HOMES = "assumptions expressions variables noise priors simulation estimation planning sharing"

    def __getattr__(name: str) -> object:
        if name in __all__:
            for home in _HOMES.split():
                if hasattr(module := import_module(f"{__name__}.{home}"), name):
                    return getattr(module, name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return __all__
