"""Measurement noise (Assumption 4), as a negative log-likelihood less its constant."""

from __future__ import annotations

from enum import StrEnum

import numpy as np

from ba_desktop.framework.arrays import Floats
from ba_desktop.framework.linear import Linear
from ba_desktop.framework.milp import Model


class Noise(StrEnum):
    """The shape of the noise. Residuals are given in standard deviations."""

    LAPLACE = "laplace"
    GAUSSIAN = "gaussian"

    def cost(self, residuals: Floats) -> Floats:
        return np.sqrt(2) * np.abs(residuals) if self is Noise.LAPLACE else residuals**2 / 2

    def add_cost(self, model: Model, residuals: Linear) -> None:
        """Add `cost` to a model's objective: a MILP for Laplace noise, an MIQP for Gaussian."""
        if self is Noise.LAPLACE:
            model.minimise_absolute(residuals * np.sqrt(2))
        else:
            model.minimise_squares(residuals / np.sqrt(2))
