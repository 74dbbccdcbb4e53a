"""The likely range of a published result, by a calibration that left out its trial."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from ba_desktop.design.brief import DesignBrief
from ba_desktop.design.evaluate import evaluate
from ba_desktop.design.results import Likely
from ba_desktop.design.scenarios import scenarios
from ba_desktop.models.calibrated.parameters import Calibration, Parameters, shipped_calibration
from ba_desktop.models.calibration.published import PublishedResult, ResultBasis
from ba_desktop.programme.contact import VISIT
from ba_desktop.programme.programme import PAPER_TRIAL, CoreSeries, Extras


def held_out_range(arm: PublishedResult) -> Likely:
    """The mean loss that a designer would be told, by a fit that never saw this arm's trial.

    The calibration's own doubt is that of its resamples, moved to lie around this fit.
    """
    shipped = shipped_calibration()
    fit = shipped.without_trial[arm.trial]
    resampled = tuple(_moved(resample, shipped.best, fit) for resample in shipped.resampled)
    programme = PAPER_TRIAL.changed(
        days=arm.day,
        setting=arm.setting,
        core=[CoreSeries(contact=VISIT, weeks=arm.weeks)],
        extras=Extras(),
    )
    brief = DesignBrief(people=min(arm.people or 100, 100_000))
    drawn = scenarios(brief, arm.setting, Calibration(fit, {}, resampled))
    result = evaluate(programme, brief, among=drawn)
    is_recorded = arm.basis is ResultBasis.LAST_RECORDED
    return result.recorded_mean_loss_percent if is_recorded else result.mean_loss_percent


def _moved(resample: Parameters, old_centre: Parameters, centre: Parameters) -> Parameters:
    moved: dict[str, Any] = {
        name: getattr(centre, name) * getattr(resample, name) / value
        for name, value in vars(old_centre).items()
        if isinstance(value, float) and value
    }
    moved["setting_strengths"] = tuple(
        (setting, value * resample.strength_in(setting) / old_centre.strength_in(setting))
        for setting, value in centre.setting_strengths
    )
    return replace(centre, **moved)
