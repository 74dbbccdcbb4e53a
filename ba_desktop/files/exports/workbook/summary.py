"""The workbook's first sheet: the plan at a glance."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import Any

from openpyxl import Workbook
from openpyxl.styles import Alignment, Font

from ba_desktop.clinic.appointments.diary import Diaries
from ba_desktop.clinic.explanations.reasons import without_extras
from ba_desktop.clinic.schedule import Schedule
from ba_desktop.clinic.summary.contact_counts import counts_by_kind, counts_by_week
from ba_desktop.clinic.summary.totals import LIMITS, Totals, unused_budget_reason
from ba_desktop.core.words import BY_FINAL_WEIGHT, BY_RECORDED_WEIGHT, listing
from ba_desktop.files.exports.phrases import percent_range
from ba_desktop.files.exports.sheets import (
    DATE,
    NAVY,
    TENTHS,
    TEXT,
    WHOLE,
    CellStyle,
    SheetColumn,
    Styled,
    fit_to_pages,
    font,
    height_for,
    put,
    write_table,
)
from ba_desktop.files.exports.workbook.layout import SUMMARY
from ba_desktop.programme.contact_words import capitalised, common_word
from ba_desktop.programme.programme import Programme

_WIDTHS = {"A": 52, "B": 19, "C": 14, "D": 14, "E": 14}
_COUNTS = [SheetColumn(title, '#,##0;;"–"') for title in ("Held", "Planned", "Not marked")]
_SHARE = CellStyle(number_format="0.0%")


def add_summary(book: Workbook, schedule: Schedule, everyone: Diaries) -> None:
    sheet = book.create_sheet(SUMMARY)
    sheet.sheet_view.showGridLines = False
    for letter, width in _WIDTHS.items():
        sheet.column_dimensions[letter].width = width
    fit_to_pages(sheet, sum(_WIDTHS.values()))

    totals, programme = Totals.of(schedule), schedule.project.programme
    _line(sheet, 1, schedule.project.name or "Schedule", font(NAVY, 18, bold=True))
    row = _line(sheet, 2, LIMITS, font("59636E"))
    row = _section(sheet, row, "To check", _cautions(schedule))
    row = _figures(sheet, row, "So far", _measured(schedule, totals))
    if totals.recorded:
        row = _figures(sheet, row, f"Forecast, {BY_RECORDED_WEIGHT}", _recorded(programme, totals))
    row = _figures(sheet, row, f"Forecast, {BY_FINAL_WEIGHT}", _forecast(programme, totals))
    row = _figures(sheet, row, "Budget", _money(programme, totals))
    if reason := unused_budget_reason(schedule):
        row = _line(sheet, row + 1, reason, font("59636E"))
    if not programme.counts_visits:
        columns = [_first_column("Contacts by kind, with a class's session as one"), *_COUNTS]
        kinds = [(kind, *counts) for kind, counts in counts_by_kind(schedule).items()]
        row = write_table(sheet, row + 2, columns, kinds)
    row = _section(sheet, row, "Using this workbook", _instructions(schedule))
    _weeks(sheet, row, schedule)


def _cautions(schedule: Schedule) -> list[str]:
    flagged: dict[str, list[str]] = {}
    for one in schedule.outlooks:
        for flag in one.flags:
            flagged.setdefault(flag, []).append(one.case.participant.label)
    return [*schedule.warnings, *(f"{flag}: {listing(who)}." for flag, who in flagged.items())]


def _measured(schedule: Schedule, totals: Totals) -> Iterator[tuple[Any, ...]]:
    yield "Data up to", Styled(schedule.as_of, CellStyle(number_format=DATE))
    yield "Participants", totals.enrolled, "with those who have withdrawn or left"
    yield "Still attending", totals.attending
    yield "Withdrawn", totals.withdrawn
    yield (
        f"Reached {schedule.project.programme.target_percent:g}%",
        totals.reached,
        f"of {totals.enrolled:,}, by their last weigh-in",
    )
    yield "Average loss so far", _share(totals.measured_loss_percent)


def _recorded(programme: Programme, totals: Totals) -> Iterator[tuple[Any, ...]]:
    assert totals.recorded is not None
    successes, loss, ranges = totals.recorded
    expected = Styled(successes, CellStyle(number_format=TENTHS, bold=True))
    yield f"Expected to record {programme.target_percent:g}%", expected, totals.recorded_range_text
    yield "Average recorded loss", _share(loss), percent_range(ranges.mean_loss_percent)


def _forecast(programme: Programme, totals: Totals) -> Iterator[tuple[Any, ...]]:
    reach = f"Expected to reach {programme.target_percent:g}%"
    tenths = CellStyle(number_format=TENTHS)
    expected = Styled(totals.expected_successes, tenths._replace(bold=True))
    alone = Styled(totals.expected_without_visits, tenths)
    yield f"{reach} with this plan", expected, totals.successes_range_text or None
    yield f"{reach} with {without_extras(programme)}", alone
    loss_range = percent_range(totals.mean_loss_range) or None
    yield "Average forecast loss", _share(totals.mean_loss_percent), loss_range
    yield "Participants with a forecast", totals.forecast


def _money(programme: Programme, totals: Totals) -> Iterator[tuple[Any, ...]]:
    amounts = totals.budget, totals.spent, totals.unmarked or None, totals.planned, totals.unused
    if programme.counts_visits:
        titles = ["Visit budget", "Visits held", "Visits not marked", "Visits planned", "Unused"]
    else:
        titles = ["Budget", "Spent", "Kept for contacts not yet marked", "Planned", "Unused"]
    unit = f" ({programme.currency})" if programme.currency else ""
    whole = all(amount is None or amount == round(amount) for amount in amounts)
    look = CellStyle(number_format=WHOLE if whole else "#,##0.00")
    for title, amount in zip(titles, amounts, strict=True):
        if amount is not None:
            yield title + unit, Styled(amount, look)


def _instructions(schedule: Schedule) -> Iterator[str]:
    programme = schedule.project.programme
    yield (
        "Type in the yellow cells, save, and import this file into BA Desktop. You see every "
        "change before it is made. Sorting and filtering do no harm."
    )
    yield (
        "Visits: set a status, type the weight taken, or change a date to move an appointment. "
        "Add one in an empty row. Pinned keeps it where it is; Cancelled frees that day."
    )
    if programme.seats:
        yield (
            "To take a register, filter Visits by class and date. For a make-up, change the "
            "session's date in that person's row, and choose Held."
        )
        yield "Classes: change a date, or choose Cancelled, for the whole class."
    yield "Weigh-ins: type a date and a weight for anyone, on any day."
    yield (
        "Weeks and Goals have a column for each week, headed by its first day. In Weeks, “?” marks "
        "a past day that is not yet Held or Missed. In Forecasts, four in five final weights "
        "should fall between the likely low and high. Changes to these sheets are not read."
    )


def _weeks(sheet: Any, row: int, schedule: Schedule) -> None:
    programme = schedule.project.programme
    capacity = programme.capacity.weekly_contacts
    word = capitalised(common_word(programme, programme.contacts))
    columns = [SheetColumn(f"{word}s in the week beginning", DATE, _WIDTHS["A"], side="left")]
    columns += [*_COUNTS, *[SheetColumn("Capacity", WHOLE)] * (capacity is not None)]
    if weeks := counts_by_week(schedule):
        rows = [(monday, *counts, capacity)[: len(columns)] for monday, counts in weeks.items()]
        write_table(sheet, row + 2, columns, rows)


def _share(percent: float | None) -> Styled:
    return Styled(None if percent is None else percent / 100, _SHARE)


def _first_column(title: str) -> SheetColumn:
    return SheetColumn(title, TEXT, _WIDTHS["A"])


def _figures(sheet: Any, row: int, title: str, rows: Iterable[tuple[Any, ...]]) -> int:
    """Each row has a name, a figure and perhaps a remark."""
    remark = SheetColumn(None, TEXT, sum(_WIDTHS[letter] for letter in "CDE"))
    columns = [_first_column(title), SheetColumn(None, WHOLE), remark]
    last = write_table(sheet, row + 2, columns, [(*one, None)[:3] for one in rows])
    for number in range(row + 2, last + 1):
        sheet.merge_cells(f"C{number}:E{number}")
    return last


def _section(sheet: Any, row: int, title: str, texts: Iterable[str]) -> int:
    for place, text in enumerate(texts):
        if place == 0:
            row = _line(sheet, row + 2, title, font(NAVY, 13, bold=True))
        row = _line(sheet, row + 1, text, font("000000"))
    return row


def _line(sheet: Any, row: int, text: str, style: Font) -> int:
    """Text across the whole page. Excel does not fit a merged row to its text, so this does."""
    cell = put(sheet, row, 1, text)
    cell.font, cell.alignment = style, Alignment("left", "top", wrap_text=True)
    sheet.merge_cells(start_row=row, end_row=row, start_column=1, end_column=len(_WIDTHS))
    scale = style.size / 11
    sheet.row_dimensions[row].height = scale * height_for([(text, sum(_WIDTHS.values()) / scale)])
    return row
