import random

import pytest

from ba_desktop.programme.weeks import describe_weeks, read_weeks, write_weeks


@pytest.mark.parametrize(
    ("typed", "said"),
    [
        ("", "No sessions"),
        ("0", "In week 1"),
        ("0-11", "Weekly for 12 weeks"),
        ("4-11", "Weekly from week 5 to week 12"),
        ("0-48/4", "Every four weeks to week 49"),
        ("3-11/4", "Every four weeks from week 4 to week 12"),
        ("0-52/13", "Every 13 weeks to week 53"),
        ("0-15, 17-23/2", "Weekly for 16 weeks, then every two weeks to week 24"),
        ("0-15, 26-46/4", "Weekly for 16 weeks, then every four weeks from week 27 to week 47"),
        ("0-3, 11, 25", "Weekly for 4 weeks, then in weeks 12 and 26"),
        ("0, 1, 3, 7, 15, 31, 50", "In weeks 1, 2, 4, 8, 16, 32 and 51"),
        ("0, 9-11", "In week 1, then weekly from week 10 to week 12"),
    ],
)
def test_a_schedule_is_said_in_words_that_count_from_week_one(typed, said):
    assert describe_weeks(read_weeks(typed)) == said


def test_written_weeks_read_back_the_same():
    for seed in range(200):
        weeks = tuple(sorted(random.Random(seed).sample(range(53), seed % 50)))
        assert read_weeks(write_weeks(weeks)) == weeks
