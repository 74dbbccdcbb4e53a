"""The project in the stored files of format version 1, with every field filled. It is invented.

Those files must never be written again: they stand for what clinics have on their disks.
"""

from datetime import date
from pathlib import Path

from ba_desktop.clinic.records.accepted import AcceptedPlan, Goal
from ba_desktop.clinic.records.project import Project
from ba_desktop.clinic.records.roster.participant import Note, Participant
from ba_desktop.clinic.records.settings import Settings
from ba_desktop.design.study.baselines import FixedDesign, GoalKind, GoalRule
from ba_desktop.design.study.results import Outcome, Study
from ba_desktop.design.study.setup import Arm, Setup, StudyDesign
from ba_desktop.models.paper.constants import Constants
from ba_desktop.models.paper.worlds import World
from tests import people

FOLDER = Path(__file__).parents[1] / "fixtures" / "projects"
PLAIN, ENCRYPTED = FOLDER / "version_1.baproj", FOLDER / "version_1_encrypted.baproj"
PASSPHRASE = "crème brûlée twice"


def every_field():
    log = people.project_of(
        ("007", 0, 80.1 + 0.2, 4321, 5000, 1),
        ("007", 1, None, None, None, 0),
        ("NA", 0, 101.0),
        ('Zoë, "5%"', 2, None, 12_000),
    ).log
    person = Participant(
        id="007",
        name="=Jörg 李",
        start=date(2025, 1, 5),
        baseline_kg=80.45,
        age_years=51.5,
        height_cm=171.0,
        sex="male",
        withdrawn=True,
        notes=(Note(written_on=date(2025, 1, 7), text="Sore knee.\nPrefers mornings."),),
        entered_weights_kg={date(2025, 1, 6): None, date(2025, 1, 8): 79.9},
        attendance={date(2025, 1, 6): True, date(2025, 1, 13): False},
        pinned=(date(2025, 2, 3),),
        forbidden=(date(2025, 2, 10),),
    )
    settings = Settings(
        visit_budget=12,
        as_of=date(2025, 1, 20),
        days=120,
        target_percent=7.5,
        run_in_days=7,
        weight_unit="lb",
        visit_weekdays=(0, 3),
        closed_dates=(date(2025, 4, 21),),
        weekly_capacity=4,
        least_visits=1,
        most_visits=5,
        spacing_days=14,
        keep_days=10,
        review_days=21,
        goal_cap_steps=11_000,
        goal_rise_percent=15.0,
        method="abma",
        loss="hinge",
        noise="gaussian",
        exact=True,
        solver_seconds=2.5,
        seed=9,
        constants=Constants(0.04, 0.8, 25.0, 12.0, 0.6, 1500.0),
    )
    plan = AcceptedPlan(
        accepted_on=date(2025, 1, 21),
        as_of=date(2025, 1, 20),
        expected_successes=1 / 3,
        visits={"007": (date(2025, 2, 3),), "NA": ()},
        goals={"007": (Goal(start=date(2025, 1, 27), steps=5500),)},
    )
    setup = Setup(
        people=12,
        cohorts=2,
        visits_per_person=(1.5, 3),
        designs=(StudyDesign.MDPP, StudyDesign.POSTERIOR),
        own_designs=(FixedDesign("Ours", (2, 8), GoalRule(GoalKind.RISING, 10)),),
        world=World.NOISY,
        replan_every_days=14,
        compare_replanning=True,
        seed=3,
    )
    outcome = Outcome(Arm("posterior", 1.5, 14), 1, 7, 18, 4.25, 2.125, (6.5, 7.25))
    return Project(
        name="Spring group (invented)",
        log=log,
        roster={"007": person},
        settings=settings,
        accepted=(plan,),
        study=Study(setup, (outcome,), own_people=3, cost_per_visit=42.5),
    )
