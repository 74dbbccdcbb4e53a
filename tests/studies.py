"""Studies with made-up outcomes, for the tests."""

import numpy as np

from ba_desktop.design.study.results import Outcome, Study
from ba_desktop.design.study.setup import Setup, StudyDesign
from ba_desktop.programme.contact import days_of


def study_of(successes, visits=(2, 4), **choices):
    """`successes` has a list by cohort for each arm of each design. Mean loss is a third of it."""
    cohorts = len(next(iter(successes.values()))[0])
    designs = tuple(StudyDesign(name) for name in successes if name in list(StudyDesign))
    setup = Setup(30, cohorts, visits, designs, **choices)
    return Study(
        setup,
        tuple(
            Outcome(arm, cohort, won, setup.budget(arm), won / 3, None if won == 30 else 1.0)
            for design, rows in successes.items()
            for arm, row in zip(setup.curve(design), rows, strict=True)
            for cohort, won in enumerate(row)
        ),
    )


def example(**choices):
    """The posterior planner gains −3, then +3, on mDPP's 18, so it matches it at 3 visits."""
    return study_of(
        {
            "mdpp": [[16, 18, 20]],
            "equal-split": [[9, 10, 11], [14, 15, 19]],
            "posterior": [[13, 14, 18], [19, 22, 22]],
            "oracle": [[20, 21, 22], [30, 30, 30]],
        },
        **choices,
    )


def held(paths):
    """1 for each visit held, as days by people."""
    visits = np.zeros(paths.goal_steps.shape)
    for person, own in enumerate(paths.attendance):
        visits[list(days_of(own.held)), person] = 1
    return visits


def logs_of(cohort, paths, today=None):
    return cohort.histories([own.held for own in paths.attendance], paths.goal_steps[:today])
