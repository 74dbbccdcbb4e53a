"""One person's weight and steps."""

from __future__ import annotations

from functools import partial

import numpy as np

from ba_desktop.clinic.explanations.reasons import without_extras
from ba_desktop.clinic.explanations.what_if import WhatIf
from ba_desktop.clinic.schedule import Outlook, Schedule
from ba_desktop.core.arrays import Floats
from ba_desktop.core.words import signed, weekday_date
from ba_desktop.gui.widgets.chart import Chart, times
from ba_desktop.gui.widgets.theme import colours, faded
from ba_desktop.programme.contact import days_of
from ba_desktop.programme.contact_words import capitalised, common_word, kind_word
from ba_desktop.programme.plan import Plan
from ba_desktop.programme.programme import Mode, Programme

_SYMBOLS = {Mode.GROUP: "s", Mode.INDIVIDUAL: "d", Mode.PHONE: "t"}


def draw_weight(chart: Chart, schedule: Schedule, outlook: Outlook, tried: WhatIf | None) -> None:
    theme, settings = colours(), schedule.project.settings
    case, ahead, unit = outlook.case, outlook.forecast, settings.weight_unit
    chart.reset(f"Weight ({unit})")
    chart.read_out = partial(_describe_weight, schedule, outlook, tried)
    if not (case.history and case.start):
        chart.say("There are no weigh-ins to show. You can enter one under Weigh-ins.")
        return
    history, days = case.history, times(case.start, settings.programme.days + 1)
    target_kg = outlook.target_kg(settings.programme)
    level = unit.from_kg(target_kg or history.baseline_kg)
    weighed, future = history.weighed_days, slice(history.today - 1, None)
    readings = unit.from_kg(history.weights_kg[weighed])
    extremes = [readings, np.array([level])]
    chart.dots(days[weighed], readings, theme.muted, "Weigh-ins", size=6).setZValue(1)
    if ahead:
        low, kg, high = map(unit.from_kg, (ahead.low_kg, ahead.kg, ahead.high_kg))
        chart.line(days, kg, theme.blue, "Forecast", width=2.5)
        chart.band(days, low, high, theme.blue, "Likely range").setZValue(-1)
        extremes += [low, high]
        if outlook.extras and outlook.without_visits:
            extremes.append(alone := unit.from_kg(outlook.without_visits.kg)[future])
            name = capitalised(without_extras(settings.programme).removeprefix("the "))
            chart.line(days[future], alone, theme.grey, name, 1.5, dashed=True)
        if tried:
            extremes.append(other := unit.from_kg(tried.forecast.kg)[future])
            chart.line(days[future], other, theme.purple, "What if", width=2.5)
        _draw_contacts(chart, settings.programme, outlook, days, kg)
    if target_kg:
        chart.level(level, theme.green, "Target")
    _frame(chart, schedule, days, "Latest data")
    everything = np.concatenate(extremes)
    chart.setYRange(everything.min(), everything.max(), padding=0.08)


def _draw_contacts(
    chart: Chart, programme: Programme, outlook: Outlook, days: Floats, kg: Floats
) -> None:
    """Each kind has its shape, and each state its colour."""
    theme, (held, missed, _) = colours(), outlook.case.attendance
    size = 9 if programme.core else 13
    for state, contacts, colour in (
        ("attended", held, theme.green),
        ("missed", missed, theme.vermilion),
        ("to come", outlook.plan.contacts, theme.orange),
    ):
        for mode, symbol in _SYMBOLS.items():
            own = [
                c for c in contacts if programme.contacts[c.kind].mode is mode and c.day < len(kg)
            ]
            if when := list(days_of(own)):
                name = _named(common_word(programme, (c.kind for c in own)), state)
                chart.dots(
                    days[when], kg[when], colour, name, "x" if own[0] in missed else symbol, size
                )


def _named(word: str, state: str) -> str:
    if state == "attended" and word.endswith("call"):
        return f"Reached by {word}"
    return f"{capitalised(word)} {state}"


def draw_steps(chart: Chart, schedule: Schedule, outlook: Outlook, tried: WhatIf | None) -> None:
    theme, case, end = colours(), outlook.case, schedule.project.programme.days
    chart.reset("Steps a day")
    chart.read_out = None
    if not (case.history and case.start):
        return
    history, days = case.history, times(case.start, end + 1)
    walked = np.flatnonzero(np.isfinite(history.steps))
    chart.bars(days[walked], history.steps[walked], faded(theme.blue, 0.55), "Steps")
    goals = _goals(outlook, outlook.plan, end)
    lines = [("Goal", goals, theme.orange)]
    if tried:
        other = _goals(outlook, tried.plan, end)
        other[: history.today] = np.nan
        lines.insert(0, ("What if", other, theme.purple))
    for name, daily, colour in lines:
        if np.isfinite(daily).any():
            edges = np.repeat(days[: len(daily)], 2) + np.tile([-0.5, 0.5], len(daily))
            chart.line(edges, np.repeat(daily, 2), colour, name)
    _frame(chart, schedule, days)
    highest = np.nanmax(np.concatenate([[1000], history.steps, *(line[1] for line in lines)]))
    chart.setYRange(0, 1.08 * highest, padding=0)
    chart.read_out = partial(_describe_steps, outlook, goals)


def _frame(chart: Chart, schedule: Schedule, days: Floats, caption: str = "") -> None:
    if schedule.as_of.toordinal() < days[-1]:
        chart.mark(schedule.as_of.toordinal(), caption)
    chart.setXRange(days[0], days[-1], padding=0.015)


def _goals(outlook: Outlook, plan: Plan, end_day: int) -> Floats:
    history = outlook.case.history
    assert history is not None
    return np.concatenate([history.goal_steps, plan.daily(history.today, end_day)[0]])


def _day_at(outlook: Outlook, x: float) -> int:
    return round(x) - outlook.case.date_of(0).toordinal()


def _describe_weight(
    schedule: Schedule, outlook: Outlook, tried: WhatIf | None, x: float, y: float
) -> str:
    history, ahead, settings = outlook.case.history, outlook.forecast, schedule.project.settings
    if history is None or not 0 <= (day := _day_at(outlook, x)) <= settings.programme.days:
        return ""
    text, when = settings.weight_unit.text, outlook.case.date_of(day)
    lines = [weekday_date(when)]
    if day in history.weighed_days:
        lines.append(f"Weighed {text(history.weights_kg[day])}")
    if ahead:
        change = signed(100 * (ahead.kg[day] / history.baseline_kg - 1))
        kind = "Trend" if day < history.today else "Forecast"
        lines.append(f"{kind} {text(ahead.kg[day])} ({change}%)")
        if day >= history.today:
            lines.append(f"Likely {text(ahead.low_kg[day])} to {text(ahead.high_kg[day])}")
            lines += [f"What if {text(tried.forecast.kg[day])}"] if tried else []
    states = "attended", "missed", "not marked", "to come"
    for state, contacts in zip(
        states, (*outlook.case.attendance, outlook.plan.contacts), strict=True
    ):
        words = (
            kind_word(settings.programme, contact.kind)
            for contact in contacts
            if contact.day == day
        )
        lines += [_named(word, state) for word in words]
    return "\n".join(lines)


def _describe_steps(outlook: Outlook, goals: Floats, x: float, y: float) -> str:
    history, day = outlook.case.history, _day_at(outlook, x)
    if history is None or not 0 <= day < len(goals):
        return ""
    lines = [weekday_date(outlook.case.date_of(day))]
    if day < history.today and np.isfinite(history.steps[day]):
        lines.append(f"{history.steps[day]:,.0f} steps")
    if np.isfinite(goals[day]):
        lines.append(f"Goal {goals[day]:,.0f}")
    return "\n".join(lines)
