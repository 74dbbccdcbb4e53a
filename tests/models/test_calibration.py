from collections import Counter
from dataclasses import replace

import numpy as np
import pytest

from ba_desktop.core.errors import InputError
from ba_desktop.models.calibrated.model import CalibratedModel
from ba_desktop.models.calibrated.parameters import shipped_calibration
from ba_desktop.models.calibrated.traits import effect_shares
from ba_desktop.models.calibrated.transitions import LEFT
from ba_desktop.models.calibration import early_loss, fitting
from ba_desktop.models.calibration.attendance_figures import (
    ATTENDANCE_FILE,
    SimulatedRegister,
    attendance_figures,
)
from ba_desktop.models.calibration.predictions import (
    Prediction,
    ResultMixtures,
    predict,
    predict_held_out,
    programme_in,
    score,
    sessions_in,
)
from ba_desktop.models.calibration.published import RESULTS_FILE, ResultBasis, published_results

RESULTS, CALIBRATION = published_results(), shipped_calibration()


def simulated(setting, weeks, days, people=6000):
    """Each morning's loss as the scale would show it, and what happened."""
    cohort = CalibratedModel().draw_cohort(programme_in(setting).changed(days=days), people, seed=0)
    paths = cohort.simulate([sessions_in(weeks)] * people, np.zeros((days, people)))
    readings = paths.weights_kg + cohort.start_kg * cohort.reading_error_percent / 100
    return 100 * (1 - readings / cohort.baseline_kg), paths


def test_published_results_are_forecast_from_their_schedules():
    scores = score(RESULTS, predict(RESULTS, CALIBRATION.best, schedule_alone=True))
    assert scores.loss_error < 1.3
    assert scores.change_error < 0.66
    assert scores.share_error < 7.5
    assert abs(scores.share_bias) < 2


def test_published_results_are_forecast_well_with_each_trial_left_out():
    scores = score(RESULTS, predict_held_out(RESULTS, CALIBRATION))
    assert scores.loss_error < 1.45
    assert abs(scores.bias) < 0.4
    assert 0.85 < scores.spread < 1.2
    assert all(result.source for result in RESULTS)


def test_the_shipped_calibration_is_what_the_command_finds():
    trial = "WRAP (Ahern 2017)"
    others = Counter({result.trial for result in RESULTS} - {trial})
    found = fitting.fit_weight(RESULTS, CALIBRATION.best, others)
    assert np.array(predict(RESULTS, found)) == pytest.approx(
        np.array(predict(RESULTS, CALIBRATION.without_trial[trial])), abs=0.05
    )


def test_each_measure_equals_that_of_simulated_people():
    result = next(result for result in RESULTS if result.trial.startswith("Counterweight"))
    losses, paths = simulated(result.setting, result.weeks, result.day)
    final, everyone = losses[result.day], np.arange(losses.shape[1])
    is_weighed = (paths.states[result.day] != LEFT) | (everyone % 2 == 0)
    last_days = [max((contact.day for contact in own.held), default=0) for own in paths.attendance]
    counted = {
        ResultBasis.EVERYONE: final,
        ResultBasis.COMPLETERS: final[is_weighed],
        ResultBasis.BASELINE_CARRIED_FORWARD: final * is_weighed,
        ResultBasis.LAST_RECORDED: losses[last_days, everyone],
    }
    best = CALIBRATION.best
    mixtures = ResultMixtures([replace(result, basis=measure) for measure in counted], best)
    said = mixtures.predict(effect_shares(best, np.full(4, best.strength_in(result.setting))))
    for (mean, sd, share_5, _), real in zip(said.T, counted.values(), strict=True):
        assert mean == pytest.approx(real.mean(), abs=0.25)
        assert sd == pytest.approx(real.std(), rel=0.06)
        assert share_5 == pytest.approx(np.mean(real >= 5), abs=0.02)


def test_the_correlation_of_early_and_late_loss_equals_simulation():
    fact = early_loss.PUBLISHED[-1]
    losses, _ = simulated(fact.setting, fact.weeks, 365, people=3000)
    real = np.corrcoef(losses[fact.day], losses[-1])[0, 1]
    assert early_loss.correlation(fact, CALIBRATION.best) == pytest.approx(real, abs=0.04)


def test_a_worked_score():
    first = replace(RESULTS[0], loss_percent=4, sd_percent=5, share_5=0.4, weeks=())
    more = replace(first, arm="more", loss_percent=6, weeks=(0, 1, 2))
    later = replace(first, day=first.day + 1, share_5=None)
    said = [Prediction(5, 10, 0.5, 0), Prediction(3, 10, 0.4, 0), Prediction(6, 10, 0, 0)]
    assert score([first, more, later], said) == pytest.approx((2, 0, 4, 1, 5, 5, 2))


def test_worked_figures_on_attendance():
    """Of four people, two come to all four sessions, one to the first two, and one to the first."""
    came = np.array([[1, 1, 1, 1], [1, 1, 1, 0], [1, 1, 0, 0], [1, 1, 0, 0]], bool)
    has_left = np.arange(7)[:, None] > np.array([6, 6, 1, 0])
    register = SimulatedRegister(
        np.array([0, 1, 2, 6]), came, np.outer(range(4), [2, 1, 1, 1]), has_left
    )
    figure = attendance_figures()[0]
    for measure, value in {
        "share still attending at week 1": 0.75,
        "share still attending at week 2, of those with no loss": 0,
        "share attending fewer than 2 sessions": 0.25,
        "mean sessions attended of the last 3": 1.75,
        "mean days from first session to last": 7 * 13 / 4,
        "mean last recorded loss in percent, of those attending 4 or more": 4.5,
    }.items():
        assert replace(figure, measure=measure).in_register(register) == value


@pytest.mark.parametrize(
    ("file", "read", "old", "new"),
    [
        (RESULTS_FILE, published_results, ",730,", ",two years,"),
        (ATTENDANCE_FILE, attendance_figures, "share still attending", "two years"),
    ],
)
def test_a_bad_row_is_named(tmp_path, file, read, old, new):
    path = tmp_path / "figures.csv"
    path.write_text(file.read_text("utf-8").replace(old, new, 1), "utf-8")
    with pytest.raises(InputError, match=r"figures.csv, line 2: .*two years"):
        read(path)
