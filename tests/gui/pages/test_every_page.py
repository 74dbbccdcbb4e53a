"""What must hold on every page."""

import itertools
from datetime import timedelta

import pytest
from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QColor, QKeySequence, QTextDocumentFragment
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractItemView,
    QAbstractSlider,
    QAbstractSpinBox,
    QApplication,
    QComboBox,
    QHeaderView,
    QLabel,
    QLineEdit,
    QScrollBar,
    QWidget,
)

from ba_desktop.clinic.editing import person_edits
from ba_desktop.clinic.plan import plan
from ba_desktop.gui.shell import page_list
from ba_desktop.gui.shell.window import Window
from ba_desktop.gui.widgets.chart import Chart
from ba_desktop.gui.widgets.theme import DARK, LIGHT, Appearance, Tone
from tests import people
from tests.gui.hands import visit

PAGES = (
    "Welcome",
    "This week",
    "Compare",
    "Grant",
    "Classes",
    "Programme",
    "Outcomes",
    "People",
    "Participant",
    "Schedule",
    "Budget",
    "Settings",
)
MARKUP = "<b>A&B</b> {0}"


@pytest.fixture(scope="module")
def awkward():
    """People with almost nothing to go on, and one whose id, name and note look like markup."""
    rows = [(MARKUP, day, 90 - day / 3, 5000) for day in range(40)]
    rows += [("once", 39, 70), ("steps only", 3, None, 4000), ("slip", 2, 8.0), ("gone", 0, 80)]
    rows += [("done", day - 200, 80) for day in range(0, 170, 10)]
    project = person_edits.withdraw(people.project_of(*rows), "gone").with_participant("no records")
    project = project.with_participant("later", start=people.MONDAY + timedelta(60))
    project = person_edits.add_note(project, MARKUP, MARKUP, people.MONDAY)
    return plan(project.with_participant(MARKUP, name=MARKUP).with_settings(visit_budget=5))


def show(window, schedule):
    window.session.replace(schedule.project, path=None)
    window.session.show_schedule(schedule)


def test_every_page_draws_every_kind_of_person(window, awkward, qtbot):
    show(window, awkward)
    for title in PAGES:
        page = visit(window, title)
        qtbot.waitUntil(lambda: not window.pages["Budget"].worker.busy, timeout=60_000)
        for id in awkward.by_id if title in ("People", "Participant", "Settings") else [MARKUP]:
            window.session.select(id)
            assert not page.grab().isNull()
            for chart in page.findChildren(Chart):
                (left, right), _ = chart.viewRange()
                for x in (left - 9, (left + right) / 2, right + 9) if chart.read_out else ():
                    assert "nan" not in chart.read_out(x, 0)


def test_users_text_is_never_read_as_markup(window, awkward):
    show(window, awkward)
    window.session.select(MARKUP)
    table = visit(window, "People").table
    tip = table.currentIndex().data(Qt.ItemDataRole.ToolTipRole)
    assert QTextDocumentFragment.fromHtml(tip).toPlainText() == f"{MARKUP} ({MARKUP})"
    for title in PAGES:
        for label in visit(window, title).findChildren(QLabel):
            is_form_title = label.buddy() and MARKUP not in label.text()
            assert (
                label.textFormat() == Qt.TextFormat.PlainText or is_form_title or not label.text()
            )


def test_every_control_has_a_name_for_screen_readers(planned):
    kinds = (
        QAbstractButton,
        QAbstractItemView,
        QAbstractSlider,
        QAbstractSpinBox,
        QComboBox,
        QLineEdit,
    )
    for title in PAGES:
        visit(planned, title)
        for widget in planned.findChildren(QWidget):
            is_part = isinstance(widget.parent(), kinds) or isinstance(
                widget, QHeaderView | QScrollBar
            )
            if isinstance(widget, kinds) and widget.isVisible() and not is_part:
                assert widget.accessibleName() or widget.property("text"), (title, widget)


def test_an_empty_project_offers_the_import_and_undoing_one_empties_the_pages(window, awkward):
    window.session.edit("import", awkward.project)
    window.session.show_schedule(awkward)
    window.session.undo_stack.undo()
    for title in ("People", "Participant", "Schedule", "Budget"):
        empty = visit(window, title).empty
        assert empty.isVisible()
        assert empty.heading.text() == "No logs yet"


def test_every_page_has_a_shortcut_and_the_plan_bar_shows_only_where_it_helps(window, qtbot):
    window.activateWindow()
    qtbot.waitUntil(window.isActiveWindow)
    for group in sorted(page_list.GROUPS, key=lambda group: group.workspace == "Designer"):
        QTest.keySequence(window, QKeySequence(group.keys))
        for title in group.pages:
            assert window.page.title == title
            unplanned = "Welcome", "Outcomes", "Accuracy", "Paper's study", "Programme", "Compare"
            unplanned += ("Grant",)
            assert window.plan_bar.plan_button.isVisible() == (title not in unplanned)
            QTest.keySequence(window, QKeySequence("Ctrl+PgDown"))


def test_the_window_fits_a_small_laptop(planned):
    for title in planned.pages.titles:
        visit(planned, title)
    assert planned.minimumSizeHint().width() <= 1366
    assert planned.minimumSizeHint().height() <= 690


def test_charts_follow_the_theme_and_the_layout_is_remembered(planned, qtbot):
    chart = visit(planned, "People").chart
    planned.resize(planned.minimumSizeHint().width(), 610)
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)  # Or old windows restyle too.
    planned.set_appearance(Appearance.DARK)
    qtbot.waitUntil(lambda: chart.backgroundBrush().color() == QColor(DARK.card))
    planned.close()
    again = Window()
    assert (again.appearance, again.height()) == (Appearance.DARK, 610)
    again.set_appearance(Appearance.SYSTEM)
    again.close()
    again.deleteLater()


@pytest.mark.parametrize("theme", [LIGHT, DARK], ids=["light", "dark"])
def test_text_has_the_contrast_that_wcag_asks_for(theme):
    def luminance(colour):
        parts = QColor(colour).getRgbF()[:3]
        linear = [c / 12.92 if c <= 0.04045 else ((c + 0.055) / 1.055) ** 2.4 for c in parts]
        return 0.2126 * linear[0] + 0.7152 * linear[1] + 0.0722 * linear[2] + 0.05

    pairs = [*itertools.product([theme.text, *map(theme.of, Tone)], [theme.window, theme.card])]
    pairs += [(theme.of(tone), theme.wash(tone, 0.16)) for tone in Tone]
    for pair in [*pairs, (theme.on_accent, theme.accent)]:
        darker, lighter = sorted(map(luminance, pair))
        assert lighter / darker >= 4.5, pair


def test_no_part_of_a_page_flashes_up_as_a_window_of_its_own(window, qapp):
    flashed = []

    class Watcher(QObject):
        def eventFilter(self, part, event):
            if event.type() == QEvent.Type.Show and isinstance(part, QWidget) and part.isWindow():
                flashed.append(type(part).__name__)
            return False

    qapp.installEventFilter(watcher := Watcher())
    for title in window.pages.titles:
        visit(window, title)
    qapp.removeEventFilter(watcher)
    assert flashed == []
