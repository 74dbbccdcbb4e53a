"""Priors on one parameter whose logarithm a MILP can express (Assumption 5)."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ba_desktop.framework.arrays import Floats, Ints
from ba_desktop.framework.linear import Linear
from ba_desktop.framework.milp import Model

_EDGE_TOLERANCE = 1e-6
_NEAR_EDGE = 0.05


def bins_touched(edges: Floats, values: Floats) -> tuple[Ints, Ints]:
    """Each value's bin, twice; or, for a value on an edge, the bins on either side."""
    slack = _EDGE_TOLERANCE * (edges[-1] - edges[0])
    return edges[1:-1].searchsorted(values - slack), edges[1:-1].searchsorted(values + slack)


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
        below, above = bins_touched(self.edges, values)
        return np.minimum(self.bin_costs[below], self.bin_costs[above])

    def span_near(self, value: float) -> tuple[float, float]:
        """The ends of the value's bin, taking in a neighbour whose edge it nearly touches."""
        margin = _NEAR_EDGE * np.diff(self.edges).min()
        below, above = self.edges[1:-1].searchsorted([value - margin, value + margin])
        return float(self.edges[below]), float(self.edges[above + 1])

    def add_cost(self, model: Model, value: Linear) -> None:
        """Add `cost` of one expression to a model's objective."""
        lowest, highest = model.bounds(value)
        (_, first), (last, _) = bins_touched(self.edges, lowest), bins_touched(self.edges, highest)
        bins = np.arange(len(self.counts))
        reachable = (bins >= min(first, last)) & (bins <= max(first, last))
        in_bin = model.binaries(len(bins), reachable & (first == last), reachable)
        model.require(
            in_bin.sum().equals(1),
            value >= in_bin @ self.edges[:-1],
            value <= in_bin @ self.edges[1:],
        )
        model.minimise(in_bin @ self.bin_costs)
