"""Forecasts from week 15 of the model's own simulated people, grouped by their register.

python -m tests.benchmarks.own_people
"""

import numpy as np

from ba_desktop.core.task import OneThread
from ba_desktop.files.programme_templates import templates
from ba_desktop.models.calibrated.cohort import CalibratedCohort
from ba_desktop.models.calibrated.model import CalibratedModel
from ba_desktop.models.forecasting import forecast
from ba_desktop.programme.plan import Plan

PROGRAMME, MODEL, TODAY = templates()[0], CalibratedModel(), 106
FIGURES = "final kg", "range held", "recorded kg"
RIGHT = np.array([0, 0.8, 0])
"""The mean of each figure under a forecast that is neither biased nor too sure."""


def group_of(history):
    held, missed, _ = history.attendance
    run = sum(contact.day > (held[-1].day if held else -1) for contact in missed)
    return "stayers" if run == 0 else "absentees" if run < 4 else "leavers"


def errors_by_group(people, seeds, home_weighers):
    core, days = PROGRAMME.core_contacts, PROGRAMME.days
    offered, goals = [core] * people, np.full((days, people), np.nan)
    plans = [Plan(tuple(contact for contact in core if contact.day >= TODAY))] * people
    strength = MODEL.parameters.strength_in(PROGRAMME.setting)
    groups = {"stayers": [], "absentees": [], "leavers": []}
    for seed in seeds:
        rng = np.random.default_rng(seed)
        cohort = CalibratedCohort.draw(
            PROGRAMME, MODEL.parameters, people, rng, strength, home_weighers
        )
        beliefs = MODEL.infer(
            cohort.histories(offered, goals[:TODAY]), PROGRAMME, OneThread()
        ).beliefs
        forecasts = forecast(beliefs, plans, PROGRAMME.target_share, [days] * people)
        truth = zip(
            cohort.simulate(offered, goals).final_kg, cohort.histories(offered, goals), strict=True
        )
        for belief, said, (final_kg, log) in zip(beliefs, forecasts, truth, strict=True):
            held = said.low_kg[-1] < final_kg < said.high_kg[-1]
            errors = said.mean_final_kg - final_kg, held, said.recorded.expected_kg - log.last_kg
            groups[group_of(belief.history)].append(errors)
    return {name: np.array(errors, float) for name, errors in groups.items()}


def summary(errors):
    return errors.mean(axis=0), errors.std(axis=0) / np.sqrt(len(errors))


if __name__ == "__main__":
    for home_weighers in (0, 2 / 3):
        print(f"{home_weighers:.0%} weigh at home")
        for name, errors in errors_by_group(600, range(10), home_weighers).items():
            figures = zip(FIGURES, *summary(errors), strict=True)
            print(
                f"  {len(errors)} {name}:",
                "; ".join(f"{n} {m:.3f} ± {e:.3f}" for n, m, e in figures),
            )
