"""What a user's hands do, for tests that drive the window."""

from PySide6.QtCore import Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QDialogButtonBox

from ba_desktop.clinic.attendance.timetable import week_start
from ba_desktop.gui.shell.page_list import GROUP_OF

LEFT = Qt.MouseButton.LeftButton


def click(widget):
    assert widget.isVisible()
    assert widget.isEnabled()
    QTest.mouseClick(widget, LEFT)


def type_into(field, text):
    field.setFocus()
    field.selectAll()
    QTest.keyClicks(field, text)
    QTest.keyClick(field, Qt.Key.Key_Return)


def visit(window, title):
    group, sidebar, tabs = GROUP_OF[title], window.sidebar, window.plan_bar.tabs
    if group.workspace not in (None, window.workspace):
        QTest.mouseClick(sidebar.switches[group.workspace], LEFT)
    QTest.mouseClick(sidebar.buttons[group.title], LEFT)
    place = group.pages.index(title)
    QTest.mouseClick(tabs, LEFT, pos=tabs.tabRect(place).center())
    assert window.page.title == title
    QApplication.processEvents()
    return window.page


def settle(qtbot, window):
    qtbot.waitUntil(lambda: not window.session.planner.busy, timeout=120_000)
    return window.session.schedule


def centre(view, row, column=0):
    index = view.model().index(row, column)
    view.scrollTo(index)
    return view.visualRect(index).center()


def choose(view, row, column=0):
    QTest.mouseClick(view.viewport(), LEFT, pos=centre(view, row, column))


def texts(view, column):
    return [view.model().index(row, column).data() for row in range(view.model().rowCount())]


def cell(grid, id, day):
    """The row and column of someone's week on the Schedule page."""
    return [person.id for person in grid.weeks.people].index(id), grid.weeks.mondays.index(
        week_start(day)
    )


def drag(grid, source, target):
    end, start = centre(grid, *target), centre(grid, *source)
    QTest.mousePress(grid.viewport(), LEFT, pos=start)
    QTest.mouseMove(grid.viewport(), end)
    QTest.mouseRelease(grid.viewport(), LEFT, pos=end)


def answer_next_dialog(fill):
    """Call `fill` with the dialog that is about to open, and press OK."""

    def answer():
        dialog = QApplication.activeModalWidget()
        try:
            fill(dialog)
        finally:
            dialog.findChild(QDialogButtonBox).button(QDialogButtonBox.StandardButton.Ok).click()

    QTimer.singleShot(0, answer)
