"""A project's own participants, as people for the paper's experiment."""

from __future__ import annotations

import numpy as np

from ba_desktop.clinic.plan import forecast
from ba_desktop.clinic.records.project import Project
from ba_desktop.clinic.records.settings import ModelName
from ba_desktop.clinic.schedule import Schedule
from ba_desktop.core.errors import InputError
from ba_desktop.core.task import Task
from ba_desktop.models.paper.cohort import CohortSource
from ba_desktop.models.paper.fitting.estimate import Fit
from ba_desktop.models.paper.fitting.priors import identified
from ba_desktop.models.paper.people import Person
from ba_desktop.models.paper.traits import Traits
from ba_desktop.planning.methods.expected import paper_beliefs


def own_people(project: Project, task: Task, previous: Schedule | None = None) -> CohortSource:
    """The fits of everyone whose weigh-ins show a trend. `previous` saves fitting them again."""
    fits = []
    if project.as_of:
        schedule = forecast(project.with_settings(model=ModelName.PAPER), task, previous)
        fits = [belief.fit for belief in paper_beliefs(schedule.assessment.posterior.beliefs)]
    people = tuple(person for person in map(_person, fits) if np.isfinite(person.traits.habit_kcal))
    if not people:
        raise InputError(
            "Nobody in this project has a week of weigh-ins yet. "
            "Import more logs, or run the study on people like the trial's."
        )
    return CohortSource(people, project.settings.constants)


def _person(fit: Fit) -> Person:
    """Age, height and sex are left out, because fitted intake has absorbed them."""
    known = np.where(identified(fit.history), fit.traits, np.nan)
    return Person(Traits(*known.tolist()), fit.history.reference_kg)
