"""A page for a participant to take home. It shows what they have done, and never a forecast."""

from __future__ import annotations

import textwrap
from collections import Counter
from collections.abc import Sequence
from contextlib import AbstractContextManager
from datetime import date, timedelta
from itertools import groupby
from pathlib import Path

import numpy as np

from ba_desktop.clinic.progress.status import (
    Status,
    has_reached,
    last_weigh_in,
    lost_percent,
    status,
)
from ba_desktop.clinic.safety import lowest_healthy_kg
from ba_desktop.clinic.schedule import Outlook, Schedule
from ba_desktop.core.errors import InputError
from ba_desktop.core.task import Task
from ba_desktop.core.words import clock_text, count, long_date, short_date
from ba_desktop.files.text import distinct_stems
from ba_desktop.gui.exporting.paper import MUTED, RIGHT, Field, Paper, Style, document
from ba_desktop.gui.exporting.plot import Plot, round_ticks
from ba_desktop.gui.widgets.theme import LIGHT
from ba_desktop.programme.contact_words import capitalised, core_word, kind_word
from ba_desktop.programme.history import History

_FOOTER = (
    "If you feel unwell or in pain, ease off and talk to your coach or doctor. Your goals are "
    "suggestions, made with a planning tool that has not been clinically validated."
)
_ROWS = 8
"""Of appointments and of goals, so that the page is never overfilled."""
_LONGEST_KIND = 22
_ROW_HEIGHT = 18
_HEADING_HEIGHT = 34
_LIST_TRIMMINGS_HEIGHT = 90
"""A list's heading, header and note, with some to spare for taller fonts."""
_NOTICEABLE_PERCENT = 1.0
_STAGE = "Writing handouts"


def write_handouts(
    schedule: Schedule, path: Path, task: Task, ids: Sequence[str] | None = None
) -> None:
    """One PDF, with a page each for `ids` or else for everyone who has not withdrawn."""
    outlooks = _taking_part(schedule) if ids is None else [schedule.by_id[id] for id in ids]
    shared = _shared_names(schedule)
    with _document(schedule, path, task, outlooks) as paper:
        for done, outlook in enumerate(outlooks):
            task.report(_STAGE, done, len(outlooks))
            _draw(paper, schedule, outlook, shared)


def write_handout_files(schedule: Schedule, folder: Path, task: Task) -> None:
    """A PDF for each person who has not withdrawn."""
    names, outlooks = handout_names(schedule), _taking_part(schedule)
    shared = _shared_names(schedule)
    for done, outlook in enumerate(outlooks):
        task.report(_STAGE, done, len(outlooks))
        with _document(schedule, folder / names[outlook.id], task, [outlook]) as paper:
            _draw(paper, schedule, outlook, shared)


def handout_names(schedule: Schedule) -> dict[str, str]:
    """By id. The date keeps one week's files from replacing another's."""
    stems = distinct_stems(list(schedule.by_id))
    return {id: f"Handout {stem} {schedule.as_of}.pdf" for id, stem in stems.items()}


def _taking_part(schedule: Schedule) -> list[Outlook]:
    """Class by class, as they are handed out."""
    if outlooks := [one for one in schedule.outlooks if not one.case.participant.withdrawn]:
        return sorted(outlooks, key=lambda one: one.case.class_name)
    raise InputError("Everyone has withdrawn, so there are no handouts to write.")


def _document(
    schedule: Schedule, path: Path, task: Task, outlooks: Sequence[Outlook]
) -> AbstractContextManager[Paper]:
    title = _name(outlooks[0]) if len(outlooks) == 1 else "Handouts"
    return document(path, title, schedule.project.name, _FOOTER, task)


def _name(outlook: Outlook) -> str:
    """A register that has only names uses them as ids."""
    return outlook.case.participant.name or outlook.id


def _shared_names(schedule: Schedule) -> set[str]:
    """Whoever hands these out needs the id too."""
    return {name for name, people in Counter(map(_name, schedule.outlooks)).items() if people > 1}


def _draw(paper: Paper, schedule: Schedule, outlook: Outlook, shared_names: set[str]) -> None:
    case = outlook.case
    about = f"Your progress and plan, up to {long_date(schedule.as_of)}"
    id = outlook.id if _name(outlook) in shared_names else ""
    facts = about, id, case.class_name, case.coach and f"Coach: {case.coach}"
    paper.begin(_name(outlook), "  ·  ".join(filter(None, facts)))
    paper.paragraph(greeting(outlook, schedule), Style(11))
    paper.y += 6
    if figures := _facts(outlook, schedule):
        paper.tiles(figures)

    goals = _goal_rows(outlook, schedule)
    rows = min(max(len(outlook.visits), len(goals), 1), _ROWS)
    room = paper.bottom - paper.y - _LIST_TRIMMINGS_HEIGHT - _ROW_HEIGHT * rows
    if (history := outlook.case.history) and (start := outlook.case.start):
        share = 0.6 if history.has_steps or rows < _ROWS else 1
        _weight_chart(paper, schedule, outlook, history, start, share * room - _HEADING_HEIGHT)
        if history.has_steps:
            _step_chart(paper, schedule, outlook, history, start, 0.4 * room - _HEADING_HEIGHT)
    top = paper.y
    with paper.column(0, 0.56 if goals else 1, top):
        _appointments(paper, schedule, outlook)
    if goals:
        with paper.column(0.6, 0.4, top):
            _goals(paper, goals)
    _own_record(paper, schedule)


def greeting(outlook: Outlook, schedule: Schedule) -> str:
    """It rests on the records alone. Someone with a safety flag is not praised for losing."""
    case, settings = outlook.case, schedule.project.settings
    lost = lost_percent(outlook)
    if case.start is None or case.start > schedule.as_of:
        begins = f" Your programme begins on {long_date(case.start)}." if case.start else ""
        return f"Welcome. We are glad that you are joining us.{begins}"
    if outlook.flags or (outlook.baseline_kg and not _milestone_kg(outlook, schedule)):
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


def _facts(outlook: Outlook, schedule: Schedule) -> list[tuple[str, str]]:
    settings, facts = schedule.project.settings, []
    unit, start_kg = settings.weight_unit, outlook.baseline_kg
    if start_kg and (weighed := last_weigh_in(outlook)):
        facts += [("Starting weight", unit.text(start_kg))]
        facts += [(f"On {short_date(weighed[0])}", unit.text(weighed[1]))]
        if target_kg := _milestone_kg(outlook, schedule):
            facts += [
                (f"Your {settings.programme.target_percent:g}% milestone", unit.text(target_kg))
            ]
    if outlook.goals:
        goal = outlook.goals[0]
        facts += [(f"Daily goal from {short_date(goal.start)}", count(goal.steps, "step"))]
    elif came := sum(contact.core for contact in outlook.case.attendance.held):
        facts += [(f"{capitalised(core_word(settings.programme))}s attended", f"{came:,}")]
    return facts


def _milestone_kg(outlook: Outlook, schedule: Schedule) -> float | None:
    """Nobody is shown a weight to aim for if losing may be unsafe for them."""
    target_kg = (outlook.baseline_kg or 0) * schedule.project.programme.target_share
    safe = not outlook.flags and target_kg > lowest_healthy_kg(outlook.case.participant)
    return target_kg if safe else None


def _weight_chart(
    paper: Paper, schedule: Schedule, outlook: Outlook, history: History, start: date, height: float
) -> None:
    settings, target_kg = schedule.project.settings, _milestone_kg(outlook, schedule)
    unit, days, weighed = settings.weight_unit, settings.programme.days, history.weighed_days
    weights = unit.from_kg(history.weights_kg[weighed])
    shown = np.append(weights, unit.from_kg(target_kg or history.baseline_kg))
    low, high = 0.99 * shown.min(), 1.01 * shown.max()

    paper.heading(f"Your weight, in {unit}")
    plot = Plot(paper, height, days, round_ticks(low, high, most=7))
    plot.label_dates(start)
    plot.dots(weighed, weights, LIGHT.grey, "Your weigh-ins")
    if outlook.forecast and len(weighed) > 2 and not outlook.flags:
        so_far = range(weighed[0], weighed[-1] + 1)
        plot.line(so_far, unit.from_kg(outlook.forecast.kg[so_far]), LIGHT.blue, "Your trend")
    if target_kg:
        plot.line([0, days], [shown[-1]] * 2, LIGHT.green, "Your milestone", 1.3, dashed=True)
    plot.markers([*history.visit_days, *outlook.plan.visit_days], LIGHT.orange, "Appointments")


def _step_chart(
    paper: Paper, schedule: Schedule, outlook: Outlook, history: History, start: date, height: float
) -> None:
    days = schedule.project.programme.days
    planned, _ = outlook.plan.daily(history.today, days)
    goals, walked = np.concatenate([history.goal_steps, planned])[:days], history.steps[:days]
    most = float(np.nanmax(np.concatenate([history.steps, goals])))
    paper.heading("Your daily steps")
    plot = Plot(paper, height, days, round_ticks(0, most, 5, least_step=500))
    plot.label_dates(start)
    plot.bars(np.arange(len(walked)) + 0.5, walked, LIGHT.sky, "Your steps")
    edges = np.repeat(np.arange(len(goals) + 1), 2)[1:-1]
    plot.line(edges, np.repeat(goals, 2), LIGHT.vermilion, "Your goal", 1.3)


def _appointments(paper: Paper, schedule: Schedule, outlook: Outlook) -> None:
    paper.heading("Your next appointments")
    visits, programme = outlook.contacts, schedule.project.programme
    if not visits:
        paper.paragraph("None is booked at present. Do get in touch if you would like to talk.")
        return
    own_class = schedule.timetable.class_of.get(outlook.id)
    class_time = clock_text(own_class.details.time_of_day) if own_class else ""
    rows = [
        (
            f"{day:%a} {long_date(day)}",
            textwrap.shorten(
                capitalised(kind_word(programme, kind)), _LONGEST_KIND, placeholder="…"
            ),
            class_time if core and programme.is_group(kind) else "",
        )
        for day, kind, core in visits[:_ROWS]
    ]
    fields = [Field("Date", 3), Field("What", 3), Field("Time", 2)]
    paper.table(fields, rows, row_height=_ROW_HEIGHT)
    later = f"{len(visits) - _ROWS} more will follow. " if len(visits) > _ROWS else ""
    paper.paragraph(f"{later}Let us know if a date does not suit.", Style(9, MUTED))


def _goals(paper: Paper, rows: list[tuple[str, str]]) -> None:
    paper.heading("Your step goals")
    fields = [Field("When", 3), Field("Steps a day", 2.2, RIGHT)]
    paper.table(fields, rows[:_ROWS], row_height=_ROW_HEIGHT)
    paper.paragraph("Later goals may change as we see how you get on.", Style(9, MUTED))


def _goal_rows(outlook: Outlook, schedule: Schedule) -> list[tuple[str, str]]:
    """Weeks in a row that have the same goal share a line."""
    rows = []
    for steps, run in groupby(outlook.goals, key=lambda goal: goal.steps):
        starts = [goal.start for goal in run]
        end = outlook.case.date_of(schedule.project.programme.days - 1)
        rows.append((_span(starts[0], min(starts[-1] + timedelta(6), end)), f"{steps:,}"))
    return rows


def _own_record(paper: Paper, schedule: Schedule) -> None:
    """Someone with few records gets room to keep some by hand."""
    rows = min(int((paper.bottom - paper.y - _LIST_TRIMMINGS_HEIGHT) // 24), 14)
    if rows >= 3:
        weight = f"Weight ({schedule.project.settings.weight_unit})"
        fields = [Field("Date", 1), Field(weight, 1), Field("Activity", 1), Field("How it went", 3)]
        paper.heading("Your own notes")
        paper.table(fields, [[""] * len(fields)] * rows, row_height=24, boxed=True)


def _span(first: date, last: date) -> str:
    return short_date(first) if first == last else f"{short_date(first)} to {short_date(last)}"
