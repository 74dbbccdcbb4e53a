"""Invented histories and projects for the tests."""

from datetime import date, timedelta

import numpy as np
import pandas as pd

from ba_desktop.clinic.records.log import Log
from ba_desktop.clinic.records.project import Project
from ba_desktop.models.paper.cohort import PaperCohort
from ba_desktop.models.paper.constants import Constants
from ba_desktop.models.paper.people import draw_people
from ba_desktop.models.paper.worlds import World, random_draws
from ba_desktop.programme.contact import on_days
from ba_desktop.programme.limits import GoalLimits, Limits
from ba_desktop.programme.plan import round_goal
from ba_desktop.programme.programme import PAPER_TRIAL

MONDAY = date(2025, 1, 6)
CONSTANTS = Constants()


def programme(person, days):
    """Goals that rise by 8% a week after the run-in, and visits on days 14, 28, 42 and 70."""
    day = np.arange(days)
    rising = round_goal(person.traits.usual_steps * 1.08 ** ((day - 14) // 7 + 1))
    goals = np.where(day >= 14, np.minimum(rising, 12_000), np.nan)
    return goals, np.isin(day, [14, 28, 42, 70]).astype(float)


def keep_log(person, goals, visits, constants, rng):
    draws = random_draws(World.PAPER, len(goals), np.array([person.weight_kg]), constants, rng)
    cohort = PaperCohort([person], draws, constants)
    return cohort.histories([on_days(np.flatnonzero(visits))], goals[:, None])[0]


def histories(count, days, seed=0, constants=CONSTANTS):
    rng = np.random.default_rng(seed)
    people = draw_people(rng, count)
    return people, [keep_log(person, *programme(person, days), constants, rng) for person in people]


def limits(history, end_day, most_visits=7):
    goals = GoalLimits.of(history, PAPER_TRIAL)
    return Limits(end_day, tuple(range(history.today, end_day, 7)), most_visits, goals=goals)


def project(count, days, seed=0, stagger_days=0):
    """People P000, P001, ... who start `stagger_days` apart, in a cycle of five."""
    rng = np.random.default_rng(seed)
    frames = []
    for number, person in enumerate(draw_people(rng, count)):
        late = stagger_days * (number % 5)
        history = keep_log(person, *programme(person, days - late), CONSTANTS, rng)
        columns = {
            "participant": f"P{number:03}",
            "date": pd.date_range(MONDAY + timedelta(late), periods=days - late),
            "weight_kg": history.weights_kg.round(1),
            "steps": history.steps.round(),
            "step_goal": history.goal_steps,
            "visit": np.where(history.visits, 1, np.nan),
        }
        frames.append(pd.DataFrame(columns))
    return Project(log=Log(pd.concat(frames)))


def project_of(*rows):
    """From (participant, days after MONDAY, weight, steps, goal, visit), cut short at will."""
    names = ["participant", "date", "weight_kg", "steps", "step_goal", "visit"]
    records = [
        dict(zip(names, (who, MONDAY + timedelta(day), *rest), strict=False))
        for who, day, *rest in rows
    ]
    return Project(log=Log(pd.DataFrame(records)))
