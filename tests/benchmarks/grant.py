"""How soon the Grant page redraws after a change: `python -m tests.benchmarks.grant`.

Each time runs from the edit in the real window until its results are painted. The aims are 0.3 s
for costs and fees, and 2 s for a design. The floor is painting the same page with no change.
"""

import os
import statistics
import tempfile
import time
from functools import partial
from pathlib import Path

from PySide6.QtCore import QEventLoop

from ba_desktop.files.folders import HOME_VARIABLE
from ba_desktop.files.grant_file import read_grant
from ba_desktop.files.programme_templates import templates
from ba_desktop.gui.app import make_application
from ba_desktop.gui.shell.window import Window
from tests.gui.hands import type_into

GRANT = Path(__file__).parents[1] / "grant/files/grant.toml"


def seconds(page, change):
    """By the clock, and of the processor."""
    wall, processor = time.perf_counter(), time.process_time()
    change()
    if page.draft.worker.busy:
        loop = QEventLoop()
        page.draft.results_changed.connect(loop.quit)
        loop.exec()
    assert page.draft.results, page.draft.problem
    QEventLoop().processEvents()
    page.repaint()
    return time.perf_counter() - wall, time.process_time() - processor


def report(page, name, changes, floor):
    walls, processors = zip(*(seconds(page, change) for change in changes), strict=True)
    wall, processor = statistics.median(walls), statistics.median(processors)
    print(
        f"{name}: {wall:.2f} s (longest {max(walls):.2f}), CPU {processor:.2f} s "
        f"(longest {max(processors):.2f}), {wall / floor:.0f} times the floor"
    )


def main():
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    make_application()
    window = Window()
    window.resize(1366, 768)
    window.show()
    window.go_to("Grant")
    page = window.page
    seconds(page, partial(page.drafts.add_grant, *read_grant(GRANT)))
    floor = statistics.median(seconds(page, page.update)[0] for _ in range(9))
    print(f"The floor: {floor:.3f} s")
    for name, tab, keys in (
        ("A fixed cost", "Costs", ("fixed_costs", 0, "per_month")),
        ("Indirect costs", "Costs", ("indirect_percent",)),
        ("A fee", "Payers", ("payers", 0, "per_session")),
        ("A milestone", "Payers", ("payers", 0, "milestones", 0, "amount")),
        ("The cost of diabetes", "Health", ("health", "cost_of_diabetes")),
        ("Referrals", "Delivery", ("enrolment", "referrals_per_month")),
        ("Money for extras", "Costs", ("extras_per_person",)),
    ):
        seconds(page, partial(page.tabs.setCurrentIndex, list(page.forms).index(tab)))
        field = page.forms[tab].editors[keys].field
        report(page, name, [partial(type_into, field, str(n)) for n in range(21, 28)], floor)
    designs = [design for design in templates() if design.core]
    report(page, "A design", [partial(page.drafts.add, design) for design in designs], floor)
    window.session.undo_stack.setClean()
    window.close()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as home:
        os.environ[HOME_VARIABLE] = home
        main()
