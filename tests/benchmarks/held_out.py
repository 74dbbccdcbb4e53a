"""Forecast accuracy with the constants chosen on other people.

    python -m tests.benchmarks.held_out LOG

LOG holds 154 days for each id, all from one start date. Ids that share their first three
characters are one person, and are held out together.
"""

import sys
from dataclasses import replace
from datetime import timedelta
from itertools import product
from pathlib import Path

import numpy as np

from ba_desktop.clinic.cases import cases
from ba_desktop.core.task import Task
from ba_desktop.files.sources import read_project
from ba_desktop.models.calibrated.model import CalibratedModel
from ba_desktop.models.forecasting import forecast
from ba_desktop.programme.plan import Plan

CUTS, END_DAY, OUTCOME_DAY = (28, 56, 91), 147, 140
SHIPPED = CalibratedModel().parameters
GRID = [
    replace(
        SHIPPED,
        pull_kcal_per_kg=pull,
        fast_drift_kcal=fast,
        slow_drift_kcal=spread * SHIPPED.slow_drift_kcal,
        balance_sd_kcal=spread * SHIPPED.balance_sd_kcal,
    )
    for pull, fast, spread in product((30, 48, 75), (245, 320, 400), (0.8, 1, 1.2))
]
DEFAULT = GRID.index(SHIPPED)


def scores(project, cut):
    """For each choice of constants and each id: the error, last week's, and whether it held."""
    start = project.log.frame["date"].min().date()
    everyone = cases(project, start + timedelta(cut - 1))
    histories = [replace(case.history, steps=case.history.steps * np.nan) for case in everyone]
    truth, naive = np.empty((2, len(everyone)))
    for index, case in enumerate(everyone):
        rows = project.log.by_participant[case.participant.id]
        rows = rows[np.isfinite(rows["weight_kg"])]
        days = (rows["date"] - np.datetime64(start)).astype(int)
        last = days[days < cut].max()
        truth[index] = np.median(rows["weight_kg"][days >= OUTCOME_DAY])
        naive[index] = np.median(rows["weight_kg"][(days > last - 7) & (days <= last)])
    table = []
    for parameters in GRID:
        beliefs = (
            CalibratedModel(parameters=parameters)
            .infer(histories, project.programme, Task())
            .beliefs
        )
        ahead = forecast(beliefs, [Plan()] * len(beliefs), 0.95, [END_DAY] * len(beliefs))
        low, kg, high = np.array([(f.low_kg[-1], f.kg[-1], f.high_kg[-1]) for f in ahead]).T
        table.append([abs(kg - truth), abs(naive - truth), (low <= truth) & (truth <= high)])
    return table


def summary(table):
    """The error as a share of last week's, and the share of bands that held, over the last axis."""
    error, naive, held = np.moveaxis(table.mean(axis=-1), -1, 0)
    return error / naive, held


def main(path):
    project = read_project([Path(path)]).with_settings(days=END_DAY)
    table = np.array([scores(project, cut) for cut in CUTS])
    persons = np.array([person.id[:3] for person in project.participants])
    held_out = np.empty_like(table[:, 0])
    for person in np.unique(persons):
        ratio, held = summary(table[..., persons != person])
        best = (ratio + 5 * np.maximum(abs(held - 0.8) - 0.04, 0)).mean(axis=0).argmin()
        held_out[..., persons == person] = table[:, best][..., persons == person]
    print(f"{len(persons)} logs of {len(set(persons))} people, from day {CUTS}")
    for name, part in (("default constants", table[:, DEFAULT]), ("held out", held_out)):
        ratio, held = summary(part)
        print(f"{name}: error {ratio.round(2)}, mean {ratio.mean():.3f}; held {held.round(2)}")
    ratios = summary(table)[0].mean(axis=0)
    print(f"all {len(GRID)} choices: mean error from {ratios.min():.3f} to {ratios.max():.3f}")


if __name__ == "__main__":
    main(sys.argv[1])
