"""Outcomes as tables of plain values, so that the window, Excel, PDF and `ba` cannot differ."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from enum import Enum, auto
from typing import NamedTuple

from ba_desktop.clinic.outcomes.completion import Completion
from ba_desktop.clinic.outcomes.groups import Grouping, GroupResult
from ba_desktop.clinic.outcomes.project_outcomes import Outcomes
from ba_desktop.clinic.outcomes.recognition import NOT_OFFICIAL, criteria
from ba_desktop.clinic.outcomes.similar_programmes import programmes_like
from ba_desktop.clinic.safety import caution_text, safety_text
from ba_desktop.core.words import count, percent
from ba_desktop.programme.contact import WEEK

Value = str | float | None


class Shown(Enum):
    TEXT = auto()
    WHOLE = auto()
    TENTHS = auto()
    SHARE = auto()
    """From 0 to 1, shown in percent."""
    CHANCE = auto()

    def text(self, value: Value) -> str:
        if value is None or isinstance(value, str):
            return "–" if value is None else value
        if self is Shown.CHANCE:
            return percent(value)
        pattern = {Shown.WHOLE: ",.0f", Shown.TENTHS: "z,.1f", Shown.SHARE: ".0%"}[self]
        return format(value, pattern).replace("-", "−")


class ResultColumn(NamedTuple):
    title: str
    shown: Shown = Shown.TEXT
    width: int = 10
    """In letters."""


class ResultTable(NamedTuple):
    title: str
    columns: Sequence[ResultColumn]
    rows: Sequence[Sequence[Value]]
    note: str = ""

    def texts(self) -> list[list[str]]:
        return [
            [column.shown.text(value) for column, value in zip(self.columns, row, strict=True)]
            for row in self.rows
        ]


def all_tables(outcomes: Outcomes, group: GroupResult) -> Iterator[ResultTable]:
    """A grouping is left out if it does not split the group. The first has the group's total."""
    for grouping in Grouping:
        if grouping is Grouping.CLASS or len(group.split(grouping)) > 1:
            yield groups_table(group, grouping)
    yield months_table(outcomes, group)
    yield published_table(outcomes, group)
    if outcomes.standard:
        yield criteria_table(outcomes, group)
        yield recognition_table(outcomes, group, Grouping.CLASS)
    yield people_table(outcomes, group)
    if outcomes.standard:
        yield needs_table(outcomes, group)


def groups_table(whole: GroupResult, grouping: Grouping) -> ResultTable:
    columns = [
        ResultColumn(str(grouping), width=22),
        ResultColumn("Enrolled", Shown.WHOLE),
        ResultColumn("Sessions each", Shown.TENTHS),
        ResultColumn("Attendance", Shown.SHARE, 13),
        ResultColumn("Mean loss (%)", Shown.TENTHS),
        ResultColumn(f"Reached {whole.target_percent:g}%", Shown.WHOLE),
        ResultColumn("Share reached", Shown.SHARE),
    ]
    rows = [
        (
            *(group.name, group.enrolled, group.mean_sessions, group.attendance),
            *(group.mean_loss_percent, group.reached, group.reached / group.enrolled),
        )
        for group in _with_total(whole, grouping)
    ]
    note = "Everyone enrolled counts, at their last recorded weight."
    return ResultTable(f"By {grouping.lower()}", columns, rows, note)


def recognition_table(outcomes: Outcomes, whole: GroupResult, grouping: Grouping) -> ResultTable:
    titles = ["Completers", "Still can complete", "Successes", "Still can succeed"]
    columns = [
        ResultColumn(str(grouping), width=22),
        *(ResultColumn(t, Shown.WHOLE, 12) for t in titles),
    ]
    note = outcomes.why_no_forecast
    if outcomes.draws:
        columns += [
            ResultColumn(f"Forecast {t}", Shown.TENTHS, 12) for t in ("completers", "successes")
        ]
        columns.append(ResultColumn("Chance of meeting it", Shown.CHANCE))
        note = (
            "The chance is of enough completers and successes. It takes the other criteria as met, "
            "and counts on no make-ups and no new HbA1c results."
        )

    def row(group: GroupResult) -> list[Value]:
        judged = outcomes.completions_of(group)
        completers, successes = sum(j.completer for j in judged), sum(j.success for j in judged)
        values: list[Value] = [group.name]
        values += [completers, sum(one.can_complete for one in judged) - completers]
        values += [successes, sum(one.can_succeed for one in judged) - successes]
        return values + list(outcomes.forecast(group) or ())

    rows = [row(group) for group in _with_total(whole, grouping)]
    return ResultTable(f"The standard by {grouping.lower()}", columns, rows, note)


def _with_total(whole: GroupResult, grouping: Grouping) -> list[GroupResult]:
    groups = whole.split(grouping)
    return groups + [whole] * (len(groups) > 1)


def months_table(outcomes: Outcomes, group: GroupResult) -> ResultTable:
    columns = [
        ResultColumn("Month", Shown.WHOLE),
        ResultColumn("People", Shown.WHOLE),
        ResultColumn("Retained", Shown.SHARE),
        ResultColumn("Sessions each", Shown.TENTHS),
        ResultColumn("Mean loss (%)", Shown.TENTHS),
        ResultColumn("Share reached", Shown.SHARE),
    ]
    rows = [
        (month, people, retained / people, sessions / people, loss, reached / people)
        for month, people, retained, sessions, loss, reached in outcomes.months(group)
    ]
    note = (
        "Months run from each class's first session. Retained means seen in that month or later, "
        "so the latest month can still rise."
    )
    return ResultTable("By month", columns, rows, note)


def published_table(outcomes: Outcomes, group: GroupResult) -> ResultTable:
    columns = [
        ResultColumn("Programme", width=34),
        ResultColumn("People", Shown.WHOLE),
        ResultColumn("Contacts offered", Shown.WHOLE),
        ResultColumn("Weeks", Shown.WHOLE),
        ResultColumn("Mean loss (%)", Shown.TENTHS),
        ResultColumn("Reached 5%", Shown.SHARE),
        ResultColumn("Basis", width=26),
    ]
    at_five = GroupResult("", group.people, group.as_of, target_percent=5)
    spans = [
        (one.last_seen - one.start).days for one in group.people if one.last_seen and one.start
    ]
    offered = max(sum(day <= group.as_of for day in one.offered) for one in group.people)
    own: list[Value] = ["Yours, so far", group.enrolled, offered or None]
    own += [max(spans, default=0) / WEEK, group.mean_loss_percent, at_five.reached / group.enrolled]
    rows: list[list[Value]] = [[*own, "Last recorded weight"]]
    for one in programmes_like(outcomes.project.programme, group.people):
        size: list[Value] = [one.people, len(one.weeks), one.day / WEEK]
        rows.append([one.name, *size, one.loss_percent, one.share_5, one.basis.description])
    note = (
        "The published results nearest in length, contacts, setting and mode. Trials choose their "
        "people and weigh them at the end, so compare with care, above all early in a programme."
    )
    return ResultTable("Published programmes", columns, rows, note)


def criteria_table(outcomes: Outcomes, group: GroupResult) -> ResultTable:
    assert outcomes.standard is not None
    widths = {"Criterion": 50, "Needed": 20, "Found": 33, "Result": 22}
    columns = [ResultColumn(title, width=width) for title, width in widths.items()]
    rows = [
        tuple(map(str, one)) for one in criteria(outcomes.completions_of(group), outcomes.standard)
    ]
    note = f"{outcomes.unused_routes()} {NOT_OFFICIAL}".strip()
    return ResultTable(outcomes.standard.name, columns, rows, note)


def people_table(outcomes: Outcomes, group: GroupResult) -> ResultTable:
    unit = outcomes.project.settings.weight_unit
    columns = [
        ResultColumn("Participant", width=24),
        ResultColumn("Class", width=22),
        ResultColumn("Coach", width=14),
        ResultColumn("Sessions", Shown.WHOLE),
        ResultColumn("Make-ups", Shown.WHOLE),
        ResultColumn(f"First ({unit})", Shown.TENTHS),
        ResultColumn(f"Last ({unit})", Shown.TENTHS),
        ResultColumn("Loss (%)", Shown.TENTHS),
    ]
    rows = [
        (
            one.person.label + ", withdrawn" * one.person.withdrawn,
            *(one.class_name, one.coach, len(one.sessions), len(one.make_ups)),
            *(kg and unit.from_kg(kg) for kg in (one.first_kg, one.last_kg())),
            one.loss_percent(),
        )
        for one in group.people
    ]
    return ResultTable("People", columns, rows)


def needs_table(outcomes: Outcomes, group: GroupResult) -> ResultTable:
    assert outcomes.standard is not None
    unit = outcomes.project.settings.weight_unit
    columns = [
        ResultColumn("Participant", width=20),
        ResultColumn("Sessions", Shown.WHOLE),
        ResultColumn("Loss (%)", Shown.TENTHS, 8),
        ResultColumn("Completer", width=12),
        ResultColumn("Success", width=12),
        *[ResultColumn("Forecast chance", Shown.CHANCE)] * bool(outcomes.draws),
        ResultColumn("What they need, or why", width=52),
    ]

    def row(one: Completion) -> list[Value]:
        person = one.record.person
        values: list[Value] = [person.label, len(one.sessions), one.loss_percent]
        values += [_answer(one.completer, one.can_complete), _answer(one.success, one.can_succeed)]
        if outcomes.draws:
            values.append(float(outcomes.draws[person.id].success.mean()))
        flags = outcomes.flags.get(person.id, ())
        why = one.route if one.success else one.obstacle or one.needs(unit)
        return [*values, " ".join(filter(None, (safety_text(flags), caution_text(flags), why)))]

    note = f"Only the first {count(outcomes.standard.days, 'day')} of each class count here."
    if outcomes.draws:
        note += " The forecast is of becoming a success, without make-ups."
    rows = [row(one) for one in outcomes.completions_of(group)]
    return ResultTable("Completers and successes", columns, rows, note)


def _answer(already: bool, possible: bool) -> str:
    if already:
        return "Yes"
    return "Still can" if possible else "No"
