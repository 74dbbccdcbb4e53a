"""Simulated people, as a closed loop sees them whatever model they follow."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from ba_desktop.core.arrays import Bools, Floats
from ba_desktop.programme.contact import Timing
from ba_desktop.programme.history import Attendance, History
from ba_desktop.programme.physiology import Physiology
from ba_desktop.programme.programme import Mode, Programme


@dataclass(frozen=True, eq=False)
class SimulatedPaths:
    """What truly happened. Arrays are days by people."""

    weights_kg: Floats
    """For each morning, the one after the last day included."""
    goal_steps: Floats
    attendance: Sequence[Attendance]

    @property
    def final_kg(self) -> Floats:
        return self.weights_kg[-1]

    @property
    def contacts_held(self) -> int:
        return sum(len(own.held) for own in self.attendance)


class SimulatedCohort(Protocol):
    """People whose random draws are already made, so that every design meets the same ones.

    Both methods take each person's contacts, and their goals as days by people with NaN for none.
    They start from day 0, and run for as many days as the goals have.
    """

    @property
    def baseline_kg(self) -> Floats:
        """What success is measured from."""

    def simulate(self, offered: Sequence[Timing], goal_steps: Floats) -> SimulatedPaths:
        """The truth, which no policy may see."""

    def histories(self, offered: Sequence[Timing], goal_steps: Floats) -> list[History]:
        """All that a clinic sees: noisy readings with gaps, the goals given and the register."""


def autoregressive(shape: tuple[int, int], kept: float, rng: np.random.Generator) -> Floats:
    """A stationary AR(1) series with an sd of 1, as days by people."""
    series = rng.standard_normal(shape)
    for day in range(1, len(series)):
        series[day] = kept * series[day - 1] + np.sqrt(1 - kept**2) * series[day]
    return series


def register_of(offered: Sequence[Timing], comes: Bools) -> list[Attendance]:
    """Everyone's contacts held and missed, given who would come on each day, as days by people."""
    register = []
    for contacts, own in zip(offered, comes.T.tolist(), strict=True):
        past = [contact for contact in contacts if contact.day < len(own)]
        held = tuple(contact for contact in past if own[contact.day])
        register.append(
            Attendance(held, tuple(contact for contact in past if not own[contact.day]))
        )
    return register


def logged_histories(
    paths: SimulatedPaths, readings_kg: Floats, at_home: Bools, programme: Programme
) -> list[History]:
    """For people who log no steps. They are weighed on day 0, at home, and when seen in person."""
    in_person = {name for name, kind in programme.contacts.items() if kind.mode is not Mode.PHONE}
    histories, nothing = [], np.full(len(readings_kg), np.nan)
    for kg, weighed, own in zip(readings_kg.T, at_home.T.copy(), paths.attendance, strict=True):
        weighed[[0, *(contact.day for contact in own.held if contact.kind in in_person)]] = True
        first_kg = float(kg[0])
        histories.append(
            History(
                np.where(weighed, kg, np.nan),
                nothing,
                nothing,
                own,
                first_kg,
                Physiology.of(first_kg),
            )
        )
    return histories
