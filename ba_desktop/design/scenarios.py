"""The ways in which a new programme may turn out, before chance. Every design meets the same ones.

A scenario draws one resample of the calibration, the programme's strength, its people's mean
energy balance, its attendance and dropout, and how well each mode of contact works.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np
from scipy.special import expit, logit, ndtri

from ba_desktop.core.arrays import Floats
from ba_desktop.design.brief import Assumptions, ClinicExperience, DesignBrief
from ba_desktop.models.calibrated.attendance import ATTENDANCE_SD, DROPOUT_SD
from ba_desktop.models.calibrated.parameters import Calibration, Parameters, shipped_calibration
from ba_desktop.programme.programme import ContactKind, Mode, Programme, Setting

SCENARIOS = 40
MODE_SD = 0.15
"""Of the logarithm of a mode's effect. Published arms put each between 0.9 and 1.15."""
_PEOPLE_HALVING_DOUBT = 30
"""A clinic's register of this many people halves the doubt about its attendance and dropout."""


@dataclass(frozen=True)
class Scenario:
    parameters: Parameters
    strength: float
    mode_effects: tuple[float, ...] = (1.0,) * len(Mode)

    def kinds(self, programme: Programme) -> dict[str, ContactKind]:
        """The programme's kinds of contact, as well as they work here."""
        effects = dict(zip(Mode, self.mode_effects, strict=True))
        return {
            name: kind.model_copy(update={"effect": kind.effect * effects[kind.mode]})
            for name, kind in programme.contacts.items()
        }


def typical_scenario(brief: DesignBrief, setting: Setting | None) -> Scenario:
    """The best fit, at the expected strength, with no difference between modes."""
    return _typical(shipped_calibration().best, brief.assumptions, brief.experience, setting)


def scenarios(
    brief: DesignBrief, setting: Setting | None, calibration: Calibration | None = None
) -> list[Scenario]:
    calibration, drawn = calibration or shipped_calibration(), []
    fits, own = calibration.resampled or (calibration.best,), brief.experience
    assumed, all_scores = (
        brief.assumptions,
        stratified_normals(SCENARIOS, 4 + len(Mode), brief.seed),
    )
    doubt = 1 / np.sqrt(1 + 3 * own.people / _PEOPLE_HALVING_DOUBT) if own else 1.0
    attendance_sd = 0 if assumed.attendance else ATTENDANCE_SD * doubt
    dropout_sd = 0 if assumed.weekly_dropout is not None else DROPOUT_SD * doubt
    for place, (strength, balance, attendance, dropout, *modes) in enumerate(all_scores.tolist()):
        # A clinic's strength was measured against the best fit, and means nothing beside another.
        fit = calibration.best if own else fits[place % len(fits)]
        typical = _typical(fit, assumed, own, setting)
        usual, balance_sd = typical.parameters, fit.programme_balance_sd_kcal
        if own:
            balance_sd /= np.hypot(1, balance_sd * np.sqrt(own.people) / fit.slow_drift_kcal)
        varied = replace(
            usual,
            balance_kcal=usual.balance_kcal + float(balance * balance_sd),
            attendance=float(expit(logit(usual.attendance) + attendance * attendance_sd)),
            weekly_dropout=usual.weekly_dropout * float(np.exp(dropout * dropout_sd)),
        )
        effects = tuple(_log_normal(score, MODE_SD) for score in modes)
        drawn.append(
            Scenario(varied, typical.strength * _log_normal(strength, usual.strength_sd), effects)
        )
    return drawn


@lru_cache(maxsize=8)
def stratified_normals(rows: int, columns: int, seed: int) -> Floats:
    """A Latin hypercube whose columns are uncorrelated, so that few rows give steady ranges."""
    scores = ndtri((np.arange(rows) + 0.5) / rows)
    drawn = np.random.default_rng(seed).permuted(np.tile(scores, (columns, 1)), axis=1)
    return np.linalg.solve(np.linalg.cholesky(np.cov(drawn, bias=True)), drawn).T


def _log_normal(score: float, sd: float) -> float:
    """With a mean of 1."""
    return float(np.exp(sd * score - sd**2 / 2))


def _typical(
    fit: Parameters, assumed: Assumptions, own: ClinicExperience | None, setting: Setting | None
) -> Scenario:
    strength, fit = own.strength if own else fit.strength_in(setting), fit.with_dropout_of(setting)
    if own:
        fit = replace(
            fit,
            strength_sd=own.strength_sd,
            balance_kcal=own.balance_kcal,
            attendance=own.attendance or fit.attendance,
            weekly_dropout=own.weekly_dropout,
        )
    if own and own.drift_shares and own.noise_shares:
        fit = replace(
            fit,
            balance_sd_kcal=own.balance_sd_kcal,
            drift_shares=own.drift_shares,
            noise_shares=own.noise_shares,
        )
    fit = replace(fit, **assumed.model_dump(exclude={"strength"}, exclude_none=True))
    return Scenario(fit, assumed.strength or strength)
