import pytest

from ba_desktop.clinic.backtest import Backtest, Forecaster, Replay, backtest
from ba_desktop.clinic.records.project import Project
from ba_desktop.core.errors import InputError
from tests.people import project_of


def steady_loser(last_kg=None):
    """Loses exactly 0.1 kg a day from 100 kg, for ten weeks."""
    rows = [("A", day, 100 - 0.1 * day) for day in range(70)]
    return project_of(*rows[:63], *(("A", day, last_kg or kg) for _, day, kg in rows[63:]))


def test_the_simple_forecasts_match_a_worked_example():
    result = backtest(steady_loser())
    assert list(result.by_day) == [14, 28, 42]
    from_day_28 = result.by_day[28]
    assert from_day_28.trials[0].to_day == 66
    assert from_day_28.error_kg(Forecaster.STRAIGHT_LINE) == pytest.approx(0, abs=1e-6)
    assert from_day_28.error_kg(Forecaster.LAST_WEEK) == pytest.approx(0.1 * (66 - 24))
    assert from_day_28.error_kg(Forecaster.POSTERIOR) < 2.5


def test_no_forecast_sees_its_outcome():
    as_was, otherwise = (backtest(steady_loser(kg)).trials for kg in (None, 96.0))
    assert [t.forecast_kg for t in as_was] == [t.forecast_kg for t in otherwise]
    assert [t.reached for t in (as_was[0], otherwise[0])] == [True, False]


def test_scores_match_a_worked_example():
    def trial(chance, actual_kg):
        return Replay(
            "A", 28, 140, 100, actual_kg, 95, dict.fromkeys(Forecaster, 94), 93, 96, chance
        )

    result = Backtest((trial(0.8, 94), trial(0.75, 97), trial(0.2, 99), trial(0.85, 92)))
    assert result.held_share == 0.25
    assert result.brier(Forecaster.POSTERIOR) == pytest.approx((0.04 + 0.5625 + 0.04 + 0.0225) / 4)
    assert result.brier(Forecaster.LAST_WEEK) == 0.5
    assert result.calibration == [
        pytest.approx((0.1, 0.3, 1, 0.2, 0)),
        pytest.approx((0.7, 0.9, 3, 0.8, 2 / 3)),
    ]


@pytest.mark.parametrize("project", [Project(), project_of(("A", 0, 80), ("A", 19, 79))])
def test_too_little_history_is_refused(project):
    with pytest.raises(InputError, match="too little history"):
        backtest(project)
