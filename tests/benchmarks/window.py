"""How soon the window appears, and how long it ever keeps the user waiting.

    python -m tests.benchmarks.window [--people 3000]

A stall is the gap between two ticks of a 5 ms timer on the window's thread.
"""

import argparse
import os
import statistics
import subprocess
import sys
import tempfile
import time
from itertools import pairwise

APPEAR = """
from ba_desktop.gui.app import make_application
application = make_application()
from ba_desktop.gui.shell.window import Window
window = Window()
window.show()
application.processEvents()
print("shown", flush=True)
window.close()
"""
FLOOR = """
from PySide6.QtWidgets import QApplication, QMainWindow
application = QApplication([])
window = QMainWindow()
window.show()
application.processEvents()
print("shown", flush=True)
"""


def seconds_to_appear(program):
    started = time.perf_counter()
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL}
    with subprocess.Popen([sys.executable, "-c", program], **pipes) as process:
        assert process.stdout.readline().startswith(b"shown")
        return time.perf_counter() - started


def stalls_ms(start, is_done):
    """From `start()` until the window has drawn the result."""
    from PySide6.QtCore import QEventLoop, Qt, QTimer

    loop, ticks = QEventLoop(), [time.perf_counter()]
    timer = QTimer(interval=5, timerType=Qt.TimerType.PreciseTimer)

    def tick():
        ticks.append(time.perf_counter())
        if len(ticks) == 2:
            start()
        elif is_done():
            QTimer.singleShot(200, loop.quit)

    timer.timeout.connect(tick)
    timer.start()
    loop.exec()
    timer.stop()
    return [1000 * (later - earlier) for earlier, later in pairwise(ticks)]


def report_planning(name, window, project):
    session = window.session
    session.replace(project, path=None)
    window.go_to("People")
    gaps = stalls_ms(window.plan_bar.plan_button.click, lambda: not session.planner.busy)
    over = sum(gap > 100 for gap in gaps)
    print(
        f"Planning {name}: {sum(gaps) / 1000:.1f} s, longest stall {max(gaps):.0f} ms, "
        f"{over} over 100 ms"
    )


def report_actions(application, name, actions):
    times = []
    for action in actions:
        started = time.perf_counter()
        action()
        application.processEvents()
        times.append(1000 * (time.perf_counter() - started))
    print(f"  {name}: median {statistics.median(times):.0f} ms, longest {max(times):.0f} ms")


def report_handling(application, window):
    from functools import partial

    from PySide6.QtCore import Qt

    def each(name, action, values):
        report_actions(application, name, [partial(action, value) for value in values])

    cohort, grid = window.pages["People"], window.pages["Schedule"].grid
    pages = range(0, cohort.table.model().rowCount(), 60)
    each("scroll the roster", cohort.table.verticalScrollBar().setValue, pages)
    order = Qt.SortOrder.DescendingOrder
    columns = range(cohort.table.model().columnCount())
    each("sort it", lambda column: cohort.table.sortByColumn(column, order), columns)
    each("filter it", lambda chip: chip.click(), reversed(cohort.filters.values()))
    each("search it", cohort.search.setText, ["P", "P1", "P12", "P123", ""])
    each("change page", window.go_to, ["Participant", "People", "Settings", "Schedule"])
    each("scroll the schedule", grid.verticalScrollBar().setValue, pages)
    window.go_to("Participant")
    each(
        "next participant", lambda _: window.pages["Participant"].chooser.forward.click(), range(9)
    )
    budget = window.pages["Budget"]
    stalls_ms(lambda: window.go_to("Budget"), lambda: not budget.worker.busy)
    slider = budget.slider
    stops = range(slider.minimum(), slider.maximum(), slider.maximum() // 20 + 1)
    each("move the budget slider", slider.move_near, stops)


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--people", type=int, default=3000)
    people_count = parser.parse_args().people
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")

    ours, floor = (
        statistics.median(seconds_to_appear(program) for _ in range(3))
        for program in (APPEAR, FLOOR)
    )
    print(f"The window appears in {ours:.2f} s, {ours / floor:.1f} times an empty Qt window's time")

    from ba_desktop.core.bundled import SAMPLE_PROJECT
    from ba_desktop.files.sources import read_project
    from ba_desktop.gui.app import make_application
    from ba_desktop.gui.shell.window import Window
    from tests import people

    large = people.project(people_count, 40).with_settings(visit_budget=4 * people_count)
    application = make_application()
    window = Window()
    window.resize(1366, 768)
    window.show()
    application.processEvents()
    report_planning("the sample", window, read_project([SAMPLE_PROJECT]))
    report_planning(f"{people_count:,} people", window, large)
    report_handling(application, window)
    window.close()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as home:
        os.environ["BA_DESKTOP_HOME"] = home
        main()
