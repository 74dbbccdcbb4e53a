"""Priors on one parameter whose logarithm a MILP can express (Assumption 5)."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ba_desktop.framework.arrays import Floats
from ba_desktop.framework.linear import Linear
from ba_desktop.framework.milp import Model

_EDGE_TOLERANCE = 1e-6


@dataclass(frozen=True, eq=False)
class Histogram:
    """A density that is flat in each bin and positive in all of them (C.25-C.28)."""

    edges: Floats
    counts: Floats

    @property
    def bin_costs(self) -> Floats:
        """The negative log-density in each bin, less the smallest."""
        density = self.counts / np.diff(self.edges)
        return np.log(density.max() / density)

    @property
    def mean(self) -> float:
        return float(np.average((self.edges[:-1] + self.edges[1:]) / 2, weights=self.counts))

    def cost(self, values: Floats) -> Floats:
        """The negative log-density. A value on an edge takes the likelier bin, as in a MILP."""
        inner, costs = self.edges[1:-1], self.bin_costs
        slack = _EDGE_TOLERANCE * (self.edges[-1] - self.edges[0])
        below, above = (np.searchsorted(inner, values + shift) for shift in (-slack, slack))
        return np.minimum(costs[below], costs[above])

    def add_cost(self, model: Model, value: Linear) -> None:
        """Add `cost` of one expression to a model's objective."""
        lowest, highest = model.bounds(value)
        reachable = (self.edges[1:] >= lowest) & (self.edges[:-1] <= highest)
        in_bin = model.binaries(len(self.counts), upper=reachable)
        model.require(
            in_bin.sum().equals(1),
            value >= in_bin @ self.edges[:-1],
            value <= in_bin @ self.edges[1:],
        )
        model.minimise(in_bin @ self.bin_costs)
