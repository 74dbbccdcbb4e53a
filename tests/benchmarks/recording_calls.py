"""How soon This week shows a recorded call, and how soon the plan follows.

    python -m tests.benchmarks.recording_calls [--people 300]

Processor time is summed over threads, so on an idle computer the wait is no longer than that.
"""

import argparse
import os
import statistics
import tempfile
import time

import numpy as np
from PySide6.QtCore import QEventLoop

from ba_desktop.clinic.editing.programme_edits import add_usual_rules
from ba_desktop.clinic.records.roster.attempts import AttemptResult
from ba_desktop.gui.app import make_application
from ba_desktop.gui.shell.window import Window
from tests import year_class

SEATS = 15


def clinic(people):
    """Classes in their tenth week, in which a fifth of people have stopped coming."""
    rng, rows = np.random.default_rng(0), []
    for number in range(people):
        weeks, first = rng.integers(2, 9) if rng.random() < 0.2 else 10, rng.normal(210, 20)
        last = first * (1 - weeks * rng.normal(0.003, 0.003))
        rows += year_class.came(f"P{number:04}", range(weeks), first, last)
    settings = {"budget": 60 * people, "budget_is_for_extras": True}
    project = add_usual_rules(year_class.project(*rows, as_of=year_class.week(9, 2), **settings))
    for number in range(people):
        project = project.with_participant(f"P{number:04}", class_name=f"Class {number // SEATS}")
    return project


def clocks():
    return np.array([time.perf_counter(), time.process_time()])


def wait_for_the_plan(application, session):
    while session.planner.busy:
        application.processEvents(QEventLoop.ProcessEventsFlag.WaitForMoreEvents)
    application.processEvents()


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--people", type=int, default=300)
    application, window = make_application(), Window()
    window.resize(1366, 768)
    window.show()
    window.session.replace(clinic(parser.parse_args().people), path=None)
    window.go_to("This week")
    started = clocks()
    window.session.plan()
    wait_for_the_plan(application, window.session)
    times = {"The first plan": [clocks() - started], "The list": [], "The new plan": []}
    calls = window.page.calls
    for result in [AttemptResult.REACHED, AttemptResult.VOICEMAIL, AttemptResult.NO_ANSWER] * 3:
        called, started = calls.table.current_item.id, clocks()
        calls.buttons[result].click()
        calls.table.viewport().repaint()
        times["The list"].append(clocks() - started)
        assert calls.table.current_item.id != called
        wait_for_the_plan(application, window.session)
        times["The new plan"].append(clocks() - started)
    first = times["The first plan"][0][1]
    for name, taken in times.items():
        waited, used = map(statistics.median, np.transpose(taken))
        print(f"{name:<16}{waited:5.2f} s, {used:5.2f} s of processor time ({used / first:.0%})")
    window.session.undo_stack.setClean()
    window.close()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as home:
        os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
        os.environ["BA_DESKTOP_HOME"] = home
        main()
