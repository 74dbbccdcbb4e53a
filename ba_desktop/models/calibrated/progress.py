"""What the contacts that someone attends do to their weight. This is the only place that says so.

A contact closes part of the gap to full effort, which then fades, and part of the gap to a full
habit, which lasts. Both bring a daily deficit, and less of one as the programme's novelty wears
off. The scale shows the tissue that the deficit has taken off, and the water that goes with it.

A person's progress is a vector, along the last axis. Every change to it is linear, so the same
functions move one simulated person, or the mean of everything that may happen to a real one.
Losses are in percent for each kcal of β.
"""

from __future__ import annotations

from typing import Any

import numpy as np

from ba_desktop.core.arrays import Floats
from ba_desktop.models.calibrated.dynamics import PERCENT_PER_KCAL, weight_kept
from ba_desktop.models.calibrated.parameters import Parameters
from ba_desktop.programme.contact import WEEK, YEAR

SIZE = 7
CHANCE, _EFFORT, _HABIT, _TISSUE, _LOSS, _LOSS_BEFORE, _LOSS_SUM = range(SIZE)
"""`CHANCE` is 1 for a known person. The losses are on the scale: this week's, the week before's,
and the sum of every week's so far."""


def week_of(day: Any) -> Any:
    """The week that begins on this day or next after it. A contact works from that week on."""
    return -(-day // WEEK)


def on_joining(parameters: Parameters) -> Floats:
    return after_contacts(np.eye(SIZE)[CHANCE], parameters.joining_contacts, parameters)


def after_contacts(progress: Floats, contacts: Floats | float, parameters: Parameters) -> Floats:
    """The progress after attending this many typical contacts."""
    after = progress.copy()
    for place, dose in ((_EFFORT, parameters.dose), (_HABIT, parameters.habit_dose)):
        gap = progress[..., CHANCE] - progress[..., place]
        after[..., place] -= gap * np.expm1(-dose * contacts)
    return after


def weekly_changes(parameters: Parameters, weeks: int) -> Floats:
    """For each week, the matrix that takes the progress at its start to that at its end."""
    fading = 0.5 ** (1 / parameters.half_life_weeks)
    floor, lasting = parameters.novelty_floor, parameters.lasting_share
    novelty = floor + (1 - floor) * 0.5 ** (np.arange(weeks) / parameters.novelty_weeks)
    deficit = np.zeros((weeks, SIZE))
    deficit[:, _EFFORT] = novelty * (1 - lasting) * np.sqrt(fading)
    deficit[:, _HABIT] = novelty * lasting

    kept = weight_kept(parameters) ** np.arange(WEEK + 1)
    changes = np.zeros((weeks, SIZE, SIZE))
    changes[:, CHANCE, CHANCE] = changes[:, _HABIT, _HABIT] = changes[:, _LOSS, _LOSS_BEFORE] = 1
    changes[:, _EFFORT, _EFFORT] = fading
    changes[:, :, _TISSUE] = deficit * PERCENT_PER_KCAL * kept[:-1].sum()
    changes[:, _TISSUE, _TISSUE] = kept[-1]
    changes[:, :, _LOSS] = changes[:, :, _TISSUE] + deficit * parameters.water_percent_per_kcal
    changes[:, :, _LOSS_SUM] = changes[:, :, _LOSS]
    changes[:, _LOSS_SUM, _LOSS_SUM] = 1
    return changes


def kept_off(parameters: Parameters, end_day: int) -> Floats:
    """The vector that turns progress on `end_day` into the loss, times the years that it lasts.

    That runs from day 0 to a year after `end_day`, with no further contacts.
    """
    weeks = week_of(end_day + YEAR)
    vector = np.eye(SIZE)[_LOSS_SUM] * WEEK / YEAR
    for change in weekly_changes(parameters, weeks)[week_of(end_day) :][::-1]:
        vector = change @ vector
    return vector


def loss_on(progress: Floats, day: Any) -> Floats:
    """The loss on a day's morning, from the progress in that day's `week_of`."""
    early = week_of(day) - day / WEEK
    return (1 - early) * progress[..., _LOSS] + early * progress[..., _LOSS_BEFORE]


def through_weeks(contacts: Floats, parameters: Parameters) -> Floats:
    """Each week's progress after its contacts, given those attended as weeks by people."""
    progress = np.tile(on_joining(parameters), (contacts.shape[1], 1))
    weekly = np.empty((*contacts.shape, SIZE))
    for week, change in enumerate(weekly_changes(parameters, len(contacts))):
        weekly[week] = after_contacts(progress, contacts[week], parameters)
        progress = weekly[week] @ change
    return weekly


def daily_loss(weekly: Floats, last_day: int) -> Floats:
    """The loss on each morning to `last_day`, from progress with weeks along its first axis."""
    days = np.arange(last_day + 1)
    losses = weekly[..., _LOSS]
    early = (week_of(days) - days / WEEK).reshape(-1, *[1] * (losses.ndim - 1))
    return (1 - early) * losses[week_of(days)] + early * losses[days // WEEK]
