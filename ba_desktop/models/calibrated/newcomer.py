"""The belief about someone who has only just joined, of whom nothing is known but their weight."""

from __future__ import annotations

import numpy as np

from ba_desktop.models.calibrated import traits
from ba_desktop.models.calibrated.belief import CalibratedBelief, PastWeight
from ba_desktop.models.calibrated.dynamics import Drift
from ba_desktop.models.calibrated.expectation import Expectations, Position
from ba_desktop.models.calibrated.parameters import TYPICAL_KG, Parameters
from ba_desktop.models.calibrated.transitions import Transitions
from ba_desktop.models.paper.constants import Constants
from ba_desktop.models.steps import typical_walking
from ba_desktop.programme.history import Attendance, History
from ba_desktop.programme.physiology import Physiology
from ba_desktop.programme.programme import Programme


def newcomer(
    programme: Programme, parameters: Parameters, strength: float = 1.0, last_day: int | None = None
) -> CalibratedBelief:
    """Someone of `TYPICAL_KG` on day 0, in a programme whose strength is known.

    They can be followed up to `last_day`, which by default is the programme's end.
    """
    transitions, gaps = Transitions(programme, parameters), np.full(1, np.nan)
    history = History(
        np.full(1, TYPICAL_KG), gaps, gaps, Attendance(), TYPICAL_KG, Physiology.of(TYPICAL_KG)
    )
    return CalibratedBelief(
        history,
        typical_walking(history, Constants()),
        Expectations(transitions, last_day or programme.days),
        Position.on_joining(transitions),
        PastWeight(*np.empty((3, 0))),
        Drift.on_joining(parameters),
        drift_shares=np.outer(parameters.drift_shares, np.ones(len(traits.EFFECTS))),
        strength_shares=np.ones(1),
        effect_shares=traits.effect_shares(parameters, np.array([strength])),
    )
