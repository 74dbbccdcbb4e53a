import threading

from openpyxl import load_workbook

from ba_desktop.core.bundled import SAMPLE_LOGS
from ba_desktop.gui.shell.self_check import self_check
from ba_desktop.gui.widgets import dialogs
from tests import people
from tests.gui.hands import settle, visit


def test_from_logs_to_an_excel_schedule(window, qtbot, monkeypatch, tmp_path):
    session, bar, arrived = window.session, window.plan_bar, []
    monkeypatch.setattr(dialogs, "files_to_open", lambda *_: [SAMPLE_LOGS])
    monkeypatch.setattr(dialogs, "file_to_save", lambda _, title, name, kind: tmp_path / name)
    visit(window, "Programme").replace_button.menu().actions()[3].trigger()  # The paper's trial.
    session.planner.partial.connect(arrived.append)
    window.files.import_logs()
    settle(qtbot, window)
    assert len(arrived) == window.page.table.model().rowCount() == 30
    bar.budget.setValue(50)
    bar.plan_button.click()
    settle(qtbot, window)
    with qtbot.waitSignal(window.exports.exported, timeout=60_000) as exported:
        window.exports.workbook.trigger()
    dates = load_workbook(exported.args[0])["Visits"]["A"][1:]
    assert sum(cell.value is not None for cell in dates) == 50 - 30


def start_an_exact_solve(window, qtbot):
    project = people.project(6, 140).with_settings(visit_budget=30, exact=True, method="abma")
    window.session.replace(project, path=None)
    planner = window.session.planner
    with qtbot.waitSignal(
        planner.progressed, timeout=60_000, check_params_cb=lambda stage, done, total: total == 6
    ):
        window.plan_bar.plan_button.click()


def test_cancel_ends_an_exact_solve(window, qtbot):
    start_an_exact_solve(window, qtbot)
    window.plan_bar.cancel_button.click()
    assert window.plan_bar.plan_button.isEnabled()
    window.session.planner.stop()
    assert window.session.schedule is None


def test_closing_mid_run_leaves_nothing_running(window, qtbot):
    def pool_threads():
        return {thread for thread in threading.enumerate() if thread.name.startswith("ThreadPool")}

    before = pool_threads()
    start_an_exact_solve(window, qtbot)
    assert window.close()
    assert len(pool_threads() - before) == 1  # The worker's own, now idle.


def test_self_check_passes(qapp):
    said = []
    assert self_check(said.append), said
