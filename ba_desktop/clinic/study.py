""" "Run this study": on people like the trial's, or like a project's own participants."""

from __future__ import annotations

import numpy as np

from ba_desktop.clinic.assessment import Assessment, assess
from ba_desktop.clinic.cases import cases
from ba_desktop.clinic.project import Project
from ba_desktop.framework.errors import InputError
from ba_desktop.framework.task import Task
from ba_desktop.weightloss.fitting.estimate import Fit
from ba_desktop.weightloss.fitting.priors import identified
from ba_desktop.weightloss.study.cohort import Source
from ba_desktop.weightloss.synthetic import Person
from ba_desktop.weightloss.traits import Traits


def own_people(project: Project, task: Task, previous: Assessment | None = None) -> Source:
    """The fits of everyone whose weigh-ins show a trend. `previous` saves fitting them again."""
    fits = []
    if project.as_of:
        assessment = assess(cases(project, project.as_of, task), project.settings, task, previous)
        fits = [finding.fit for finding in assessment.findings.values()]
    people = tuple(one for one in map(_person, fits) if np.isfinite(one.traits.habit_kcal))
    if not people:
        raise InputError(
            "Nobody in this project has a week of weigh-ins yet. "
            "Import more logs, or run the study on people like the trial's."
        )
    return Source(people, project.settings.constants)


def _person(fit: Fit) -> Person:
    """Age, height and sex are left out, because fitted intake has absorbed them."""
    known = np.where(identified(fit.history), fit.traits, np.nan)
    return Person(Traits(*known.tolist()), fit.history.reference_kg)
