"""Two pages for a funder: the design, its results and costs; then the evidence and the limits."""

from __future__ import annotations

from pathlib import Path

import numpy as np
from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor

from ba_desktop.core.task import Task
from ba_desktop.core.words import BY_FINAL_WEIGHT, BY_RECORDED_WEIGHT, count, listing
from ba_desktop.design import wording as words
from ba_desktop.design.evidence import precedents
from ba_desktop.design.report import DesignReport
from ba_desktop.design.results import DesignResult
from ba_desktop.design.sensitivity import swings
from ba_desktop.gui.exporting.paper import (
    LEFT,
    MUTED,
    RIGHT,
    SMALL,
    WASH,
    Field,
    Paper,
    Style,
    document,
)
from ba_desktop.gui.exporting.plot import Plot, round_ticks
from ba_desktop.models.calibration.published import published_results
from ba_desktop.programme.contact import WEEK

_BLUE, _PALE_BLUE = "#0072B2", "#CCE3F0"
_TEXT, _FINE = Style(9), Style(8)
_MOST_KINDS, _MOST_DESIGNS, _LONGEST_NAME = 4, 4, 64
"""What two pages hold. The workbook has everything."""


def write_funder_report(report: DesignReport, path: Path) -> None:
    name = report.chosen.result.name
    footer = f"{words.SIMULATED} Made with BA Desktop."
    with document(path, name, _short(name), footer, Task()) as paper:
        _proposal(paper, report)
        _evidence(paper, report)


def _proposal(paper: Paper, report: DesignReport) -> None:
    design = report.chosen
    result, without, programme = design.result, design.without, design.result.programme
    people, target = count(result.people, "person", "people"), words.target(programme)
    paper.begin("Programme proposal", f"A weight-loss programme for {people}")
    paper.tiles(
        [
            (
                f"Expected to lose {target}",
                f"{words.whole(result.recorded_successes.mean)} of {result.people:,}",
            ),
            ("Mean loss", words.loss(result.recorded_mean_loss_percent.mean)),
            ("Cost", words.money(programme, result.cost)),
            ("Each additional success", words.money(programme, design.cost_per_additional_success)),
        ]
    )
    paper.paragraph(
        f"These are {BY_RECORDED_WEIGHT}, as the programme will report them. The likely range is "
        f"{words.span(result.recorded_successes, words.whole)} people, and a mean loss of "
        f"{words.span(result.recorded_mean_loss_percent, words.loss)}. "
        f"{BY_FINAL_WEIGHT.capitalize()}, {words.with_range(result.successes, words.whole)} would "
        f"have lost {target}, with a mean loss of "
        f"{words.with_range(result.mean_loss_percent, words.loss)}. With no programme about "
        f"{words.whole(without.successes.mean)} would lose {target} anyway, so it adds "
        f"{words.with_range(design.additional_successes, words.whole)}. "
        f"{words.share(result.retained_share)} are expected to stay to the end. "
        f"{words.later(result)}, mean loss is "
        f"{words.with_range(result.later_loss_percent, words.loss)}.",
        _TEXT,
    )
    paper.heading("The design")
    offered = words.core_summary(programme, result.people), words.extras_summary(result)
    paper.paragraph(" ".join([*offered, *words.cautions(result, report.brief)]), _TEXT)
    _timeline(paper, result)
    paper.heading("Costs")
    _costs(paper, report)
    paper.heading("Expected change in weight, for everyone who enrols")
    _weight(paper, result, without)


def _timeline(paper: Paper, result: DesignResult) -> None:
    programme, weeks = result.programme, (result.programme.days - 1) // WEEK + 1
    left, step = paper.left + 70, (paper.width - 70) / weeks
    core = programme.core_contacts
    for kind in list(dict.fromkeys(contact.kind for contact in core))[:_MOST_KINDS]:
        strip = paper.take(12)
        paper.text(QRectF(strip.x(), strip.y(), 66, 10), kind, SMALL)
        offered = {contact.day // WEEK for contact in core if contact.kind == kind}
        for week in range(weeks):
            cell = QRectF(left + week * step, strip.y(), 0.85 * step, 10)
            paper.painter.fillRect(cell, QColor(_BLUE if week in offered else WASH))
    if core:
        strip = paper.take(11)
        paper.text(QRectF(strip.x(), strip.y(), 66, 11), "Week", SMALL)
        for week in range(0, weeks, 4 * -(-weeks // 56)):
            paper.text(QRectF(left + week * step, strip.y(), 30, 11), str(week), SMALL)


def _costs(paper: Paper, report: DesignReport) -> None:
    result = report.chosen.result
    programme, lines = result.programme, result.cost_lines

    def money(amount: float) -> str:
        return words.money(programme, amount)

    shown = lines if len(lines) <= _MOST_KINDS + 1 else lines[:_MOST_KINDS]
    rows = [
        [_short(item), words.whole(number), money(each), words.whole(hours), money(cost)]
        for item, number, each, cost, hours in shown
    ]
    if rest := lines[len(shown) :]:
        hours, cost = sum(one.staff_hours for one in rest), sum(one.cost for one in rest)
        rows.append(["Other contacts", "", "", words.whole(hours), money(cost)])
    rows.append(["Total", "", "", words.whole(result.staff_hours), money(result.cost)])
    titles = "Number", "Each", "Staff hours", "Cost"
    paper.table(
        [Field("Item", 2.8), *(Field(title, 1.2, RIGHT) for title in titles)], rows, _TEXT, 15
    )
    if report.brief.payments.are_set:
        paper.paragraph(
            f"Payments of {words.payments_summary(programme, report.brief)} are expected to bring "
            f"{money(result.payments)}, for a net cost of {money(result.net_cost)}.",
            _TEXT,
        )


def _weight(paper: Paper, result: DesignResult, without: DesignResult) -> None:
    mean, low, high = -result.daily_loss_percent
    days, alone = np.arange(len(mean)), -without.daily_loss_percent[0]
    ticks = round_ticks(min(high.min(), alone.min()), max(low.max(), alone.max(), 0), 5)
    plot = Plot(paper, min(paper.bottom - paper.y, 230), days[-1], ticks, "%")
    plot.band(days, low, high, _PALE_BLUE, "Likely range (80%)")
    plot.line(days, mean, _BLUE, "This design")
    plot.line(days, alone, MUTED, without.name, 1.2, dashed=True)
    plot.upright(result.programme.days, "Programme ends")
    plot.label_weeks(lambda week: f"Week {week}")


def _evidence(paper: Paper, report: DesignReport) -> None:
    result, brief = report.chosen.result, report.brief
    arms = published_results()
    trials = count(len({arm.trial for arm in arms}), "published study", "published studies")
    paper.begin("Evidence and limits", f"The forecasts rest on {len(arms)} results from {trials}")
    if report.reason:
        paper.paragraph(report.reason, _TEXT)
    others = [one for one in report.designs if one is not report.chosen]
    table = report.table([report.chosen, *others][:_MOST_DESIGNS])
    # The page has no room for the final mean loss, which the first page gives.
    left_out = table[0].index("Mean loss, final")
    titles, *rows = (row[:left_out] + row[left_out + 1 :] for row in table)
    shares = {"Design": 2.8, "Mean loss, recorded": 2.7, "Stay": 0.9}
    shares |= {"Reach target, recorded": 2.4, "Reach target, final": 2.4}
    fields = [
        Field(title, shares.get(title, 1.6), LEFT if title == "Design" else RIGHT)
        for title in titles
    ]
    paper.table(fields, [[_short(name), *rest] for name, *rest in rows], _FINE, 14)

    nearest, caution = precedents(result, most=3)
    paper.heading("What the nearest published programmes measured")
    paper.table(
        [
            Field("Programme", 3),
            *(Field(t, 1.1, RIGHT) for t in ("Contacts", "Weighed at", "Mean loss")),
            Field("Source", 4),
        ],
        [
            [
                arm.name,
                str(len(arm.weeks)),
                words.length(arm.day),
                words.loss(arm.loss_percent),
                arm.first_source,
            ]
            for arm in nearest
        ],
        _FINE,
        14,
    )
    paper.heading("Limits")
    largest = [swing.assumption.lower() for swing in swings(result.programme, brief)[:3]]
    assumed = listing(words.changed_assumptions(result.programme, brief), most=12)
    notes = [
        caution and f"This design is unlike any published one. {caution}",
        f"The assumptions that move the result most are {listing(largest)}.",
        report.experience,
        assumed and f"Set by the designer, not taken from the evidence: {assumed}.",
        *words.LIMITS,
    ]
    for note in filter(None, notes):
        paper.paragraph(note, _TEXT)


def _short(name: str) -> str:
    return name if len(name) <= _LONGEST_NAME else f"{name[: _LONGEST_NAME - 1]}…"
