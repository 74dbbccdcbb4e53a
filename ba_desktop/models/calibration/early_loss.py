"""How well early loss foretells the loss at one year, in real programmes and in the model.

Means and standard deviations cannot tell a lasting difference between people from a slow drift,
though that decides how sure a forecast for a year ahead may be. These correlations can.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ba_desktop.core.arrays import Floats
from ba_desktop.models.calibrated import dynamics, traits
from ba_desktop.models.calibrated.expectation import Expectations, Position
from ba_desktop.models.calibrated.parameters import Parameters
from ba_desktop.models.calibrated.transitions import Transitions
from ba_desktop.models.calibration.predictions import programme_in, sessions_in
from ba_desktop.programme.contact import YEAR
from ba_desktop.programme.programme import Setting
from ba_desktop.programme.weeks import read_weeks


class EarlyLoss(NamedTuple):
    day: int
    correlation: float
    """Between the loss on that day and the loss at one year."""
    weeks: tuple[int, ...]
    """Those with a contact, inferred from the kind of programme."""
    setting: Setting


_LOOK_AHEAD_WEEKS = read_weeks("0-25, 26-50/2")
PUBLISHED = (
    # Unick 2014, doi 10.1002/oby.20777: the tetrachoric correlations for odds ratios of 5.6, 11.6.
    EarlyLoss(30, 0.59, _LOOK_AHEAD_WEEKS, Setting.UNIVERSITY),
    EarlyLoss(61, 0.76, _LOOK_AHEAD_WEEKS, Setting.UNIVERSITY),
    # Romanelli 2020, PMC7039735: the correlation at which an AUC of 0.789 picks the worst 30%.
    EarlyLoss(84, 0.62, read_weeks("0-11, 14-22/4, 26-50/4"), Setting.PRIMARY_CARE),
)


def correlation(fact: EarlyLoss, parameters: Parameters) -> float:
    """The model's, for new people in a programme of the setting's usual strength.

    The little that missed sessions add to the early loss's variance is left out.
    """
    transitions, days = (
        Transitions(programme_in(fact.setting), parameters),
        np.array([fact.day, YEAR]),
    )
    chances, losses = Expectations(transitions, YEAR).at_end(
        Position.on_joining(transitions), [sessions_in(fact.weeks)] * 2, days
    )
    weights = traits.effect_shares(parameters, parameters.strength_in(fact.setting))
    first, second = ((weights * traits.EFFECTS**power) @ traits.IN_BAND for power in (1, 2))
    loss, loss_squared = (np.sum(chances * losses**power, axis=1) for power in (1, 2))
    means = loss @ first

    drift_shares = np.array(parameters.drift_shares)
    drift = dynamics.Drift.on_joining(parameters)
    variances = loss_squared @ second - means**2 + drift.on(days).variance @ drift_shares
    together = (
        loss.prod(axis=0) @ second - means.prod() + _covariances(drift, fact.day) @ drift_shares
    )
    return float(together / np.sqrt(variances.prod()))


def _covariances(drift: dynamics.Drift, day: int) -> Floats:
    """At each drift level, the covariance of the drift by this day and the drift by one year."""
    loadings = dynamics.propagation(drift.parameters).loadings
    together = loadings[day] @ drift.covariance @ loadings[YEAR]
    for part, kept in ((1, dynamics.SLOW_KEPT), (2, dynamics.FAST_KEPT)):
        shared_days = loadings[:day, part] @ loadings[YEAR - day : YEAR, part]
        together += drift.covariance[:, part, part] * (1 - kept**2) * shared_days
    return together
