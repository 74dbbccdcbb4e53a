import pytest

from ba_desktop.clinic.backtest import Forecaster, backtest
from ba_desktop.gui.pages.accuracy.page import AccuracyPage
from ba_desktop.models.calibration.published import published_results
from tests import people


@pytest.fixture
def page(qtbot, window):
    page = AccuracyPage(window.session)
    qtbot.addWidget(page)
    page.show()
    yield page
    page.stop()


def test_the_page_shows_the_backtest_and_says_when_it_is_behind(qtbot, page):
    assert not page.run_button.isEnabled()
    project = people.project(4, 50)
    page.session.replace(project, None)
    with qtbot.waitSignal(page.worker.finished, timeout=60_000):
        page.run_button.click()
    expected = backtest(project)
    assert page.error.value.text() == f"{expected.error_kg(Forecaster.POSTERIOR):.1f} kg"
    assert page.table.rows.items == [*(f"Day {day}" for day in expected.by_day), "All"]
    assert not page.outdated.isVisible()
    page.session.edit("change the target", project.with_settings(target_percent=3))
    assert page.outdated.isVisible()


def test_a_short_log_is_explained(qtbot, page):
    page.session.replace(people.project(2, 10), None)
    with qtbot.waitSignal(page.worker.refused, timeout=60_000):
        page.run_button.click()
    assert "too little history" in page.empty.text.text()


def test_published_programmes_are_shown_without_any_logs(qtbot, page):
    qtbot.waitUntil(lambda: bool(page.published.table.rows.items), timeout=60_000)
    rows = page.published.table.rows.items
    means = [(real.loss_percent, said.loss_percent) for real, said in rows]
    errors = [abs(real - said) for real, said in means if real is not None]
    error = sum(errors) / len(errors)
    assert len(rows) == len(published_results())
    assert page.published.error.value.text() == f"{error:.1f} points"
