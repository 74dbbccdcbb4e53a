"""The sections that open the cohort report and the workbook, and close what `ba plan` prints."""

from __future__ import annotations

from collections import Counter
from dataclasses import replace

from ba_desktop.clinic.explanations.reasons import without_extras
from ba_desktop.clinic.progress.status import Status, status
from ba_desktop.clinic.records.roster.statuses import StatusKind
from ba_desktop.clinic.schedule import Schedule
from ba_desktop.clinic.summary.budget_parts import budget_parts, kept_reason
from ba_desktop.clinic.summary.contact_counts import counts_by_kind, counts_by_week
from ba_desktop.clinic.summary.totals import Totals, unused_budget_reason
from ba_desktop.core.words import BY_FINAL_WEIGHT, BY_RECORDED_WEIGHT, dotted, listing
from ba_desktop.programme.contact_words import capitalised, plural_words
from ba_desktop.programme.programme import Programme
from ba_desktop.report import formats
from ba_desktop.report.columns import Column
from ba_desktop.report.document import KeyFigure, KeyFigures, ReportTable, Section, SmallPrint

STILL_ATTENDING, MEAN_LOSS_SO_FAR = "Still attending", "Mean loss so far"
_COUNTS = [
    Column("Took place", lambda row: row[1].held, format=formats.COUNT),
    Column("Planned", lambda row: row[1].planned, format=formats.COUNT),
    Column("Not marked yet", lambda row: row[1].unmarked, format=formats.COUNT),
]


def summary_sections(schedule: Schedule) -> list[Section]:
    """What was measured, what is forecast, and the budget."""
    parts = _measured, _recorded_forecast, _final_forecast, _budget, _by_type
    return [part(schedule) for part in parts]


def to_check(schedule: Schedule) -> Section:
    """The warnings, and who has each flag."""
    flagged: dict[str, list[str]] = {}
    for outlook in schedule.outlooks:
        for flag in outlook.flags:
            flagged.setdefault(flag, []).append(outlook.case.participant.label)
    flags = (f"{flag}: {listing(people)}." for flag, people in flagged.items())
    return Section("To check", *schedule.warnings, *flags)


def _measured(schedule: Schedule) -> Section:
    totals, target = Totals.of(schedule), schedule.project.programme.target_percent
    of_everyone = formats.out_of(totals.enrolled)
    figures = [
        KeyFigure("Participants", totals.enrolled, note=f"With {totals.withdrawn:,} withdrawn"),
        KeyFigure(STILL_ATTENDING, totals.attending, of_everyone),
        KeyFigure(f"Reached {target:g}%", totals.reached, of_everyone, "By their last weigh-in"),
        KeyFigure(MEAN_LOSS_SO_FAR, totals.measured_loss_percent, formats.PERCENT),
    ]
    counts = Counter(status(outlook, schedule) for outlook in schedule.outlooks)
    statuses = dotted(*(f"{word}: {counts[word]:,}" for word in Status if counts[word]))
    return Section("Measured so far", KeyFigures(figures), statuses, _on_medication(schedule))


def _on_medication(schedule: Schedule) -> str:
    """Their results beside those of everyone else, or the empty string if nobody takes any."""
    target, parts = schedule.project.programme.target_percent, []
    for name, takes in (("On weight-loss medication", True), ("Everyone else", False)):
        people = tuple(
            outlook
            for outlook in schedule.outlooks
            if outlook.case.participant.has_had(StatusKind.MEDICATION, outlook.case.start) is takes
        )
        if not people:
            break
        totals = Totals.of(replace(schedule, outlooks=people))
        loss = totals.measured_loss_percent
        mean = "" if loss is None else f", with a mean loss of {formats.PERCENT.text(loss)}"
        parts.append(f"{name}: {totals.reached:,} of {len(people):,} reached {target:g}%{mean}.")
    return " ".join(parts)


def _recorded_forecast(schedule: Schedule) -> Section:
    totals, target = Totals.of(schedule), schedule.project.programme.target_percent
    if not totals.recorded:
        return Section("")
    successes, loss, ranges = totals.recorded
    of_everyone = formats.out_of(totals.enrolled, decimals=1)
    figures = [
        KeyFigure(
            f"Expected to record {target:g}%", successes, of_everyone, totals.recorded_range_text
        ),
        KeyFigure("Mean loss, recorded", loss, formats.PERCENT, _range(ranges.mean_loss_percent)),
    ]
    return Section(f"Forecast, {BY_RECORDED_WEIGHT}", KeyFigures(figures))


def _final_forecast(schedule: Schedule) -> Section:
    totals, programme = Totals.of(schedule), schedule.project.programme
    figures = [
        KeyFigure(
            f"Expected to reach {programme.target_percent:g}%, final",
            totals.expected_successes,
            formats.out_of(totals.enrolled, decimals=1),
            totals.successes_range_text,
        ),
        KeyFigure(
            f"With {without_extras(programme)}", totals.expected_without_visits, formats.TENTHS
        ),
        KeyFigure(
            "Mean loss, final",
            totals.mean_loss_percent,
            formats.PERCENT,
            _range(totals.mean_loss_range),
        ),
        KeyFigure("Participants with a forecast", totals.forecast),
    ]
    return Section(f"Forecast, {BY_FINAL_WEIGHT}", KeyFigures(figures))


def _range(losses: tuple[float, float] | None) -> str:
    return f"Likely range {' to '.join(map(formats.PERCENT.text, losses))}" if losses else ""


def _budget(schedule: Schedule) -> Section:
    programme, budget = schedule.project.programme, schedule.whole_budget
    amounts: dict[str, float] = {} if budget is None else {"Budget": budget}
    amounts |= {part.label(programme): own for part, own in budget_parts(schedule).items()}
    figures = []
    for label, amount in amounts.items():
        number, _, unit = programme.amount_text(amount).partition(" ")
        format = formats.number(2 if "." in number else 0, f" {unit}".rstrip())
        figures.append(KeyFigure(label, amount, format))
    reasons = kept_reason(schedule), unused_budget_reason(schedule)
    return Section("Budget", KeyFigures(figures), *map(SmallPrint, reasons))


def _by_type(schedule: Schedule) -> Section:
    programme = schedule.project.programme
    table = ReportTable(
        [Column("Type", lambda row: row[0]), *_COUNTS], list(counts_by_kind(schedule).items())
    )
    note = "A class's session counts once." if programme.seats else ""
    return Section(
        capitalised(plural_words(programme, programme.contacts)), table, SmallPrint(note)
    )


def weekly_counts(schedule: Schedule) -> Section:
    programme = schedule.project.programme
    day_format = formats.WEEKDAY_DATE._replace(side="left")
    columns = [Column("Week beginning", lambda row: row[0], format=day_format), *_COUNTS]
    if (capacity := programme.capacity.weekly_contacts) is not None:
        columns.append(Column("Capacity", lambda row: capacity, format=formats.WHOLE))
    rows = list(counts_by_week(schedule).items())
    return Section(weekly_title(programme), ReportTable(columns, rows))


def weekly_title(programme: Programme) -> str:
    return f"{capitalised(plural_words(programme, programme.contacts))} each week"
