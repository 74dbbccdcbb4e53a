"""Designing for 150 people and a year: its speed, and whether its ranges hold published means.

python -m tests.benchmarks.design speed|release|coverage
"""

import os
import statistics
import subprocess
import sys
import tempfile
import threading
import time
from contextlib import suppress
from pathlib import Path

import numpy as np

from ba_desktop.core.task import Task
from ba_desktop.design import wording
from ba_desktop.design.brief import DesignBrief
from ba_desktop.design.evaluate import compare
from ba_desktop.design.recommendation import recommendation
from ba_desktop.design.search import search
from ba_desktop.files.folders import HOME_VARIABLE
from ba_desktop.files.programme_templates import templates
from ba_desktop.models.calibration.published import published_results
from tests.benchmarks.planning import ROOT, released_code
from tests.held_out_range import held_out_range

BRIEF = DesignBrief(people=150, budget=60_000)
YEAR_CLASS = ROOT / "tests" / "grant" / "files" / "year-class.toml"


def cpu_seconds():
    """Of this process and the workers that have ended, which a busy machine does not inflate."""
    return sum(os.times()[:4])


def resident_megabytes(pid):
    """With all its descendants. Only Linux says; elsewhere it is 0."""
    with suppress(OSError):
        pages = int(Path(f"/proc/{pid}/statm").read_text().split()[1])
        lists = Path(f"/proc/{pid}/task").glob("*/children")
        children = [child for path in lists for child in path.read_text().split()]
        return pages * 4096 / 2**20 + sum(map(resident_megabytes, children))
    return 0


def redraws():
    """From drawing new weeks in the window to its charts being painted."""
    from ba_desktop.gui.app import make_application
    from ba_desktop.gui.shell.window import Window

    application, window = make_application(), Window()
    window.resize(1366, 768)
    window.show()
    window.go_to("Programme")
    page, walls, cpus = window.page, [], []
    page.drafts.edit_brief("people", people=BRIEF.people)
    for last in range(10, 26):
        wall, cpu = time.perf_counter(), time.process_time()
        page.sessions.timeline.grid.lines[0].strip.drawn.emit(tuple(range(last)), 0)
        while page.drafts.worker.busy:
            application.processEvents()
            time.sleep(0.002)
        application.processEvents()
        walls.append(time.perf_counter() - wall)
        cpus.append(time.process_time() - cpu)
    window.session.undo_stack.setClean()
    window.close()
    wall, cpu = statistics.median(walls), statistics.median(cpus)
    print(f"redraw a fixed design: {wall:.2f} s, {cpu:.2f} CPU-s (target 0.2 s)")


def speed():
    programme, peak, first = templates()[0], [0], []

    def watch():
        while True:
            peak[0] = max(peak[0], resident_megabytes(os.getpid()))
            time.sleep(0.5)

    threading.Thread(target=watch, daemon=True).start()
    wall, cpu = time.perf_counter(), cpu_seconds()

    def taken():
        return f"{time.perf_counter() - wall:.1f} s, {cpu_seconds() - cpu:.1f} CPU-s"

    found = search(programme, BRIEF, task=Task(on_partial=lambda _: first.append(taken())))
    print(f"first frontier: {first[0]} (target 3 s)")
    print(f"whole search: {taken()} (target 120 s), {peak[0]:.0f} MB (target 1,000)")
    print(f"  {found.best.result.name}. {recommendation(found)}")
    wall, cpu = time.perf_counter(), cpu_seconds()
    (design,) = compare([programme], BRIEF).designs
    print(f"with personalised extras: {taken()} (target 20 s)")
    print(f"  {wording.with_range(design.result.successes, wording.whole)} reach the target.")
    print(f"  {wording.extras_summary(design.result)}")
    with tempfile.TemporaryDirectory() as home:
        os.environ[HOME_VARIABLE] = home
        os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
        redraws()


def search_seconds(code, people):
    """The wall and processor time of a search with extras, start-up included."""
    script = (
        "import ba_desktop as ba; from ba_desktop.design.search import search; "
        "from ba_desktop.design.brief import DesignBrief; "
        f"search(ba.read_programme({str(YEAR_CLASS)!r}), "
        f"DesignBrief(people={people}, budget={400 * people}))"
    )
    wall, cpu = time.perf_counter(), cpu_seconds()
    environment = os.environ | {"PYTHONPATH": str(code)}
    subprocess.run([sys.executable, "-c", script], cwd=code, env=environment, check=True)
    return time.perf_counter() - wall, cpu_seconds() - cpu


def release():
    with released_code() as folder:
        for people in (150, 15):
            runs = [[search_seconds(code, people) for code in (folder, ROOT)] for _ in range(3)]
            old, new = np.min(runs, axis=0)
            print(
                f"search for {people}: {new[0]:.1f} s against the release's {old[0]:.1f} s, "
                f"{old[0] / new[0]:.1f} times as fast; {old[1] / new[1]:.1f} in processor time"
            )


def coverage():
    arms = [arm for arm in published_results() if arm.loss_percent is not None]
    real = np.array([arm.loss_percent for arm in arms])
    _, low, high = np.array([held_out_range(arm) for arm in arms]).T
    held = (low <= real) & (real <= high)
    print(
        f"With each trial left out, the 80% ranges hold {held.sum()} of {len(arms)} means "
        f"({held.mean():.0%}; target 70-90%). {(real < low).sum()} are below and "
        f"{(real > high).sum()} above. The median range is {np.median(high - low):.1f} points wide."
    )


if __name__ == "__main__":
    {"speed": speed, "release": release, "coverage": coverage}[sys.argv[1]]()
