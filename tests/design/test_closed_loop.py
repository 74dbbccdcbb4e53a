"""Simulated classes that start on different days, under the clinic's own planner."""

import numpy as np

from ba_desktop.design.closed_loop import Design, run_design
from ba_desktop.design.staffing import Caseload
from ba_desktop.models.calibrated.model import CalibratedModel
from ba_desktop.planning.methods.timing_search import TimingSearch
from ba_desktop.planning.policy import ModelPolicy
from ba_desktop.programme.contact import extras_of
from tests.designs import CALLS, programme


def test_classes_with_their_own_starts_share_one_coachs_weeks_and_one_budget():
    capacity = {"weekly_minutes_per_coach": 90}
    design = programme(70, [("class", "0-3")], extras=CALLS, capacity=capacity)
    classes = Caseload("Ann", range(10)), Caseload("Ann", range(10, 20), start_day=28)
    policy = ModelPolicy(CalibratedModel(), TimingSearch())
    paths, _ = run_design(
        Design(design, policy, range(7, 98, 14), budget=600, caseloads=classes),
        CalibratedModel().draw_cohort(design, 20, seed=0),
    )
    offered = [
        [(group.start_day + call.day) // 7 for call in extras_of(own.held + own.missed)]
        for group in classes
        for own in (paths.attendance[person] for person in group.members)
    ]
    calls = np.bincount([week for weeks in offered for week in weeks])
    assert any(offered[:10])
    assert any(offered[10:])
    assert calls[:8].max() <= 2 < calls.max() <= 6
    assert 400 < 20 * sum(len(extras_of(own.held)) for own in paths.attendance) <= 600
