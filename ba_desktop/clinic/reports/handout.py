"""A page for a participant to take home. It shows what they have done, and never a forecast."""

from __future__ import annotations

import textwrap
from collections import Counter
from datetime import date, timedelta
from itertools import groupby
from operator import itemgetter

import numpy as np

from ba_desktop.clinic.progress.once import once_per_schedule
from ba_desktop.clinic.progress.status import Status, has_reached, status
from ba_desktop.clinic.progress.weight_change import last_weigh_in, lost_percent
from ba_desktop.clinic.safety import lowest_healthy_kg
from ba_desktop.clinic.schedule import Outlook, Schedule
from ba_desktop.core.errors import InputError
from ba_desktop.core.words import clock_text, count, dotted, long_date, short_date
from ba_desktop.programme.contact_words import capitalised, core_word, kind_word
from ba_desktop.programme.history import History
from ba_desktop.report import formats
from ba_desktop.report.charts import ChartSeries, Hue, ReportChart, SeriesStyle, week_labels
from ba_desktop.report.columns import Column
from ba_desktop.report.document import (
    KeyFigure,
    KeyFigures,
    Report,
    ReportTable,
    Section,
    SideBySide,
    SmallPrint,
)

_FOOTER = (
    "If you feel unwell or in pain, ease off and talk to your coach or doctor. Your goals are "
    "suggestions, made with a planning tool that has not been clinically validated."
)
_ROWS = 8
"""Of appointments and of goals, so that the page is never overfilled."""
_LONGEST_KIND = 22
_NOTICEABLE_PERCENT = 1.0


def taking_part(schedule: Schedule) -> list[str]:
    """The ids of those who get a handout, class by class, as they are handed out."""
    cases = [
        outlook.case for outlook in schedule.outlooks if not outlook.case.participant.withdrawn
    ]
    if not cases:
        raise InputError("Everyone has withdrawn, so there are no handouts to write.")
    return [case.participant.id for case in sorted(cases, key=lambda case: case.class_name)]


def handout(schedule: Schedule, id: str) -> Report:
    outlook = schedule.by_id[id]
    case, name = outlook.case, _name(outlook)
    sections = [Section("", _greeting(outlook, schedule), KeyFigures(_figures(outlook, schedule)))]
    if case.history and case.start:
        sections.append(_weights(schedule, outlook, case.history, case.start))
        if case.history.has_steps:
            sections.append(_steps(schedule, outlook, case.history, case.start))
    appointments = _appointments(schedule, outlook)
    if outlook.goals:
        appointments = Section("", SideBySide([appointments, _goals(schedule, outlook)]))
    subtitle = dotted(
        f"Your progress and plan, up to {long_date(schedule.as_of)}",
        id if name in _shared_names(schedule) else "",
        case.class_name,
        case.coach and f"Coach: {case.coach}",
    )
    sections += [appointments, _own_notes(schedule)]
    return Report(name, subtitle, sections, schedule.project.name, _FOOTER)


def _name(outlook: Outlook) -> str:
    """A register that has only names uses them as ids."""
    return outlook.case.participant.name or outlook.id


@once_per_schedule
def _shared_names(schedule: Schedule) -> frozenset[str]:
    """Whoever hands these out needs the id too."""
    counts = Counter(map(_name, schedule.outlooks))
    return frozenset(name for name, people in counts.items() if people > 1)


def _greeting(outlook: Outlook, schedule: Schedule) -> str:
    """It rests on the records alone. Someone with a safety flag is not praised for losing."""
    case, settings = outlook.case, schedule.project.settings
    lost = lost_percent(outlook)
    if case.start is None or case.start > schedule.as_of:
        begins = f" Your programme begins on {long_date(case.start)}." if case.start else ""
        return f"Welcome. We are glad that you are joining us.{begins}"
    if (
        outlook.flags
        or case.is_pregnant
        or (outlook.baseline_kg and not _milestone_kg(outlook, schedule))
    ):
        return (
            "Thank you for taking part. Your health matters more than any number, so please talk "
            "with your coach about the pace and the goals that are right for you."
        )
    if case.day_of(schedule.as_of) >= settings.programme.days:
        return "You have come to the end of the programme. Thank you for all that you put into it."
    if lost is None or status(outlook, schedule) in (Status.NO_RECENT_DATA, Status.LEFT):
        return (
            "We would be glad to hear how you are getting on. Any day is a good day to step on "
            "the scales, and one reading a week is enough to see your own pattern."
        )
    target = settings.programme.target_percent
    if has_reached(outlook, schedule):
        return (
            f"Well done: you have lost {target:g}% or more of your starting "
            "weight. The habits that brought you here are the ones that will keep you here."
        )
    if lost >= _NOTICEABLE_PERCENT:
        return (
            "Your weight has come down since you started. Well done! It will still go up and down "
            "from day to day, so look at the weeks and not at any one morning."
        )
    return (
        "Thank you for keeping your records. Change takes time and is different for everyone. "
        "Every walk counts, and your coach is here to help you find what suits you."
    )


def _figures(outlook: Outlook, schedule: Schedule) -> list[KeyFigure]:
    programme, unit = schedule.project.programme, schedule.project.settings.weight_unit
    figures = []
    if outlook.baseline_kg and (weighed := last_weigh_in(outlook)):
        figures.append(KeyFigure("Starting weight", unit.text(outlook.baseline_kg)))
        figures.append(KeyFigure(f"On {short_date(weighed[0])}", unit.text(weighed[1])))
        if target_kg := _milestone_kg(outlook, schedule):
            label = f"Your {programme.target_percent:g}% milestone"
            figures.append(KeyFigure(label, unit.text(target_kg)))
    if outlook.goals:
        goal = outlook.goals[0]
        label = f"Daily goal from {short_date(goal.start)}"
        figures.append(KeyFigure(label, count(goal.steps, "step")))
    elif came := sum(contact.core for contact in outlook.case.attendance.held):
        figures.append(KeyFigure(f"{capitalised(core_word(programme))}s attended", came))
    return figures


def _milestone_kg(outlook: Outlook, schedule: Schedule) -> float | None:
    """Nobody is shown a weight to aim for if losing may be unsafe for them."""
    target_kg = outlook.target_kg(schedule.project.programme) or 0
    safe = not outlook.flags and target_kg > lowest_healthy_kg(outlook.case.participant)
    return target_kg if safe else None


def _weights(schedule: Schedule, outlook: Outlook, history: History, start: date) -> Section:
    settings, target_kg = schedule.project.settings, _milestone_kg(outlook, schedule)
    unit, days, weighed = settings.weight_unit, settings.programme.days, history.weighed_days
    weights = unit.from_kg(history.weights_kg[weighed])
    series = [ChartSeries("Your weigh-ins", SeriesStyle.DOTS, Hue.GREY, list(weighed), weights)]
    if outlook.forecast and len(weighed) > 2 and not outlook.flags:
        so_far = range(weighed[0], weighed[-1] + 1)
        trend = unit.from_kg(outlook.forecast.kg[so_far])
        series.append(ChartSeries("Your trend", SeriesStyle.LINE, Hue.BLUE, so_far, trend))
    level = unit.from_kg(target_kg or history.baseline_kg)
    if target_kg:
        series.append(
            ChartSeries("Your milestone", SeriesStyle.DASHED, Hue.GREEN, (0, days), [level, level])
        )
    visits = [*history.visit_days, *outlook.plan.visit_days]
    series.append(ChartSeries("Appointments", SeriesStyle.EVENTS, Hue.ORANGE, visits))
    y_range = 0.99 * min(weights.min(), level), 1.01 * max(weights.max(), level)
    has_room_for_notes = len(outlook.contacts) < _ROWS and not history.has_steps
    height = 190 if has_room_for_notes else 290
    chart = ReportChart(series, (0, days), week_labels(days, start), y_range, height=height)
    return Section(f"Your weight, in {unit}", chart)


def _steps(schedule: Schedule, outlook: Outlook, history: History, start: date) -> Section:
    days = schedule.project.programme.days
    planned, _ = outlook.plan.daily(history.today, days)
    goals, walked = np.concatenate([history.goal_steps, planned])[:days], history.steps[:days]
    most = float(np.nanmax(np.concatenate([history.steps, goals])))
    middles = np.arange(len(walked), dtype=float) + 0.5
    changes = np.flatnonzero(np.diff(goals, prepend=np.inf) != 0)
    edges = np.repeat([*changes, len(goals)], 2)[1:-1]
    series = [
        ChartSeries("Your steps", SeriesStyle.BARS, Hue.SKY, middles, walked),
        ChartSeries(
            "Your goal", SeriesStyle.LINE, Hue.VERMILION, edges, np.repeat(goals[changes], 2)
        ),
    ]
    series = [own for own in series if np.isfinite(own.y).any()]
    labels = week_labels(days, start)
    chart = ReportChart(series, (0, days), labels, (0, most), least_y_step=500, height=190)
    return Section("Your daily steps", chart)


def _appointments(schedule: Schedule, outlook: Outlook) -> Section:
    title, contacts, programme = (
        "Your next appointments",
        outlook.contacts,
        schedule.project.programme,
    )
    if not contacts:
        return Section(
            title, "None is booked at present. Do get in touch if you would like to talk."
        )
    own_class = schedule.timetable.class_of.get(outlook.id)
    class_time = clock_text(own_class.details.time_of_day) if own_class else ""

    def what(kind: str) -> str:
        word = capitalised(kind_word(programme, kind))
        return textwrap.shorten(word, _LONGEST_KIND, placeholder="…")

    columns = [
        Column("Date", lambda contact: formats.WEEKDAY_DATE.text(contact.date)),
        Column("What", lambda contact: what(contact.kind)),
        Column("Time", lambda c: class_time if c.core and programme.is_group(c.kind) else ""),
    ]
    later = f"{len(contacts) - _ROWS} more will follow. " if len(contacts) > _ROWS else ""
    note = SmallPrint(f"{later}Let us know if a date does not suit.")
    return Section(title, ReportTable(columns, contacts[:_ROWS]), note)


def _goals(schedule: Schedule, outlook: Outlook) -> Section:
    """Weeks in a row that have the same goal share a line."""
    rows, end = [], outlook.case.date_of(schedule.project.programme.days - 1)
    for steps, run in groupby(outlook.goals, key=lambda goal: goal.steps):
        starts = [goal.start for goal in run]
        rows.append((_span(starts[0], min(starts[-1] + timedelta(6), end)), steps))
    columns = [
        Column("When", itemgetter(0)),
        Column("Steps a day", itemgetter(1), format=formats.WHOLE),
    ]
    note = SmallPrint("Later goals may change as we see how you get on.")
    return Section("Your step goals", ReportTable(columns, rows[:_ROWS]), note)


def _own_notes(schedule: Schedule) -> Section:
    """Someone with few records gets room to keep some by hand."""
    weight = f"Weight ({schedule.project.settings.weight_unit})"
    columns = [Column(title, width=13, editable=True) for title in ("Date", weight, "Activity")]
    columns.append(Column("How it went", editable=True))
    return Section("Your own notes", ReportTable(columns, [], blank_rows=14))


def _span(first: date, last: date) -> str:
    return short_date(first) if first == last else f"{short_date(first)} to {short_date(last)}"
