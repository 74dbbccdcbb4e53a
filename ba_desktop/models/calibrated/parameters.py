"""The model's constants. docs/model.md gives the equations, and the origin of each.

Energies are for someone of `TYPICAL_KG`. They scale with weight, so the model works in percent.
"""

from __future__ import annotations

import json
from dataclasses import asdict, dataclass, replace
from functools import cache
from pathlib import Path
from typing import Any

from ba_desktop.core.bundled import RESOURCES
from ba_desktop.programme.programme import Setting

TYPICAL_KG = 95.0
CALIBRATION_FILE = RESOURCES / "published" / "calibration.json"

BySetting = tuple[tuple[Setting, float], ...]


@dataclass(frozen=True)
class Parameters:
    """Those without a default are fitted to published results, by `ba calibrate`."""

    effect_kcal: float
    """The mean of β, a person's daily deficit at full effort in the first week."""
    effect_shape: float
    """The shape of β's gamma distribution between people."""
    dose: float
    """A contact attended closes 1 − exp(−dose) of the gap to full effort."""
    habit_dose: float
    """The same for the gap to a full habit."""
    half_life_weeks: float
    """Effort halves in this time. A habit does not fade."""
    lasting_share: float
    """The share of β that comes from habit."""
    novelty_floor: float
    """The share of its first effect that the same effort has in the long run."""
    novelty_weeks: float
    """The rest of that effect halves in this time."""
    water_percent_per_kcal: float
    """The water that is lost for as long as a daily deficit lasts."""
    balance_kcal: float
    """The mean daily surplus that people would have with no programme."""
    balance_sd_kcal: float
    """The sd of that surplus between people at the middle drift level."""
    attendance: float
    """The share of contacts that people attend until they leave."""
    weekly_dropout: float
    """The share of middling responders who leave in a week."""
    dropout_ratio: float
    """Weak responders leave this many times as fast, and strong ones as many times as slowly."""
    strength_sd: float
    """The sd between programmes of the log of their strength, which multiplies everyone's β."""
    programme_balance_sd_kcal: float
    """The sd between programmes of their people's mean balance."""
    setting_strengths: BySetting = ()
    setting_dropouts: BySetting = ()
    """Multipliers of `weekly_dropout`."""

    # Published means cannot tell these apart from the rest, so they were chosen on real logs.
    joining_contacts: float = 0.75
    """Joining a programme counts as this many contacts."""
    pull_kcal_per_kg: float = 48.0
    """How much more someone eats for each kg lost."""
    fast_drift_kcal: float = 320.0
    """The sd of a drift in intake that halves in 17 days, at the middle noise level."""
    slow_drift_kcal: float = 260.0
    """The sd of a drift in intake that halves in two years, at the middle drift level."""
    drift_ratio: float = 2.0
    """The balance and the slow drift are this many times as large at each higher drift level."""
    drift_shares: tuple[float, ...] = (1 / 3, 1 / 3, 1 / 3)
    noise_shares: tuple[float, ...] = (1 / 3, 1 / 3, 1 / 3)
    """The share of people at each drift level, and at each noise level."""

    def strength_in(self, setting: Setting | None) -> float:
        return _multiplier(self.setting_strengths, setting)

    def with_dropout_of(self, setting: Setting | None) -> Parameters:
        """These parameters with the setting's own dropout, which no setting changes again."""
        dropout = self.weekly_dropout * _multiplier(self.setting_dropouts, setting)
        return replace(self, weekly_dropout=dropout, setting_dropouts=())

    @staticmethod
    def from_json(values: dict[str, Any]) -> Parameters:
        tuples: dict[str, Any] = {name: tuple(v) for name, v in values.items() if "_shares" in name}
        for name in ("setting_strengths", "setting_dropouts"):
            tuples[name] = tuple((Setting(setting), value) for setting, value in values[name])
        return Parameters(**values | tuples)


def _multiplier(multipliers: BySetting, setting: Setting | None) -> float:
    return next((value for name, value in multipliers if name == setting), 1.0)


@dataclass(frozen=True)
class Calibration:
    """What `ba calibrate` finds."""

    best: Parameters
    """Fitted to every trial."""
    without_trial: dict[str, Parameters]
    """Fitted with each trial left out in turn, to score forecasts of that trial."""
    resampled: tuple[Parameters, ...]
    """Fitted to trials drawn with replacement. Their spread is the calibration's own doubt."""

    def as_json(self) -> str:
        return json.dumps(asdict(self), indent=1) + "\n"

    @staticmethod
    def read(path: Path) -> Calibration:
        stored, read = json.loads(path.read_text("utf-8")), Parameters.from_json
        left_out = {trial: read(values) for trial, values in stored["without_trial"].items()}
        return Calibration(read(stored["best"]), left_out, tuple(map(read, stored["resampled"])))


@cache
def shipped_calibration() -> Calibration:
    return Calibration.read(CALIBRATION_FILE)
