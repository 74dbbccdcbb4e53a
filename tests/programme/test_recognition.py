"""The standard's rules on day numbers, against worked examples."""

from datetime import date, timedelta

import numpy as np

from ba_desktop.files.programme_templates import templates
from ba_desktop.programme.recognition import (
    judge_attendance,
    meets_standard,
    schedule_shortfalls,
    session_days,
)
from ba_desktop.programme.standard import Standard

YEAR, TWELVE_WEEKS = templates()[:2]


def test_a_short_curriculum_is_told_why_it_cannot_be_recognised():
    assert schedule_shortfalls(YEAR, Standard()) == ()
    assert schedule_shortfalls(TWELVE_WEEKS, Standard()) == (
        "It offers 12 sessions in months 1 to 6, and the standard needs 16.",
        "It offers 0 sessions after month 6, and the standard needs 6.",
        "It has no session after 9 full months, so nobody can be a completer.",
    )


def test_calls_in_a_curriculum_are_not_sessions():
    core = [{"contact": "class", "weeks": "0-15"}, {"contact": "call", "weeks": "28-48/4"}]
    *shortfalls, why = schedule_shortfalls(YEAR.changed(core=core), Standard())
    assert (len(shortfalls), why) == (2, "Calls do not count as sessions.")


def test_the_year_long_template_meets_in_each_of_months_7_to_12_whenever_it_starts():
    for first in (date(2023, 1, 1) + timedelta(days) for days in range(730)):
        dates = [first + timedelta(day) for day in session_days(YEAR)]
        months = {
            12 * (day.year - first.year) + day.month - first.month + (day.day >= first.day)
            for day in dates
        }
        assert months >= set(range(7, 13))


def test_completers_and_successes():
    days = np.array([*range(0, 112, 7), 272, 273, 365])
    people = [
        ([*range(8), 17], 5.0, True, True),
        ([*range(7), 16, 17], 9.0, False, False),
        ([*range(16), 16, 18], 9.0, False, False),
        ([*range(16), 17], 4.0, True, True),
        ([*range(15), 17, 18], 4.9, True, False),
        ([*range(16), 17], np.nan, True, False),
    ]
    attended, losses, completers, successes = zip(*people, strict=True)
    came = [np.isin(range(len(days)), sessions) for sessions in attended]
    verdicts = judge_attendance(days, came, losses, Standard())
    assert (tuple(verdicts.completer), tuple(verdicts.success)) == (completers, successes)


def test_each_threshold_of_a_cohort_binds():
    met = meets_standard([10, 4, 11, 10, 10], [3, 4, 3, 5, 0], [2, 4, 3, 2, 0], Standard())
    assert met.tolist() == [True, False, False, False, False]
