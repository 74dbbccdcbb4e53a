"""Forecasts of the CDC's standard at week 12, against how simulated classes then turn out.

python -m tests.benchmarks.recognition [CLASSES]
"""

import sys

import numpy as np

from ba_desktop.clinic.outcomes.project_outcomes import Outcomes
from ba_desktop.clinic.plan import forecast
from ba_desktop.clinic.records.settings import Settings
from ba_desktop.core.units import KG_PER_POUND
from ba_desktop.programme.standard import Standard
from tests.year_class import PROGRAMME, project, row, week

PEOPLE = 15


def simulated_class(seed):
    """From the calibrated model, weighed at sessions only."""
    cohort = Settings().policy().model.draw_cohort(PROGRAMME, PEOPLE, seed)
    goals = np.full((PROGRAMME.days, PEOPLE), np.nan)
    rows = []
    for id, history in enumerate(cohort.histories([PROGRAMME.core_contacts] * PEOPLE, goals)):
        pounds = history.weights_kg / KG_PER_POUND
        rows += [
            row(str(id), week(0, d), pounds[d], visit=1) for d in {0, *history.visit_days.tolist()}
        ]
    return project(*rows).model_copy(update={"standard": Standard()})


def at(made, weeks):
    made = made.with_settings(as_of=week(weeks))
    outcomes = Outcomes.of(made).with_forecast(forecast(made))
    return outcomes.forecast(outcomes.everyone)


def main(classes=100):
    pairs = [(at(made, 12), at(made, 53)) for made in map(simulated_class, range(classes))]
    said, real = np.transpose(pairs, (1, 2, 0))
    for name, ours, theirs in zip(("completers", "successes", "met"), said, real, strict=True):
        error = (ours - theirs).std() / np.sqrt(classes)
        print(f"{name}: forecast {ours.mean():.2f}, came true {theirs.mean():.2f} ± {error:.2f}")
    brier = np.mean((said[2] - real[2]) ** 2)
    print(f"Brier score {brier:.3f}; one chance for all, with hindsight, {real[2].var():.3f}")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
