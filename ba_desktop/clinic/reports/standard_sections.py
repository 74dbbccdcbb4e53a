"""The sections of the outcomes report that judge a group by a standard, such as the CDC's."""

from __future__ import annotations

from ba_desktop.clinic.outcomes.completion import Completion
from ba_desktop.clinic.outcomes.groups import Grouping, GroupResult
from ba_desktop.clinic.outcomes.project_outcomes import Outcomes
from ba_desktop.clinic.outcomes.recognition import NOT_OFFICIAL, CriterionState, eligible_among
from ba_desktop.clinic.outcomes.submissions import coverage_text, when_judged
from ba_desktop.clinic.safety import caution_text, safety_text
from ba_desktop.core.words import count, listing
from ba_desktop.programme.standard import Standard
from ba_desktop.report import formats
from ba_desktop.report.columns import Cell, Column, Tone, columns_in_order
from ba_desktop.report.document import ReportTable, Section, table_section

_TONES = {
    CriterionState.MET: Tone.GOOD,
    CriterionState.MET_SO_FAR: Tone.GOOD,
    CriterionState.NOT_MET: Tone.DANGER,
    CriterionState.UNDECIDED: Tone.WARNING,
}

_ELIGIBLE = {True: "Yes", False: "No", None: "Assumed"}


def standard_sections(
    outcomes: Outcomes, group: GroupResult, grouping: Grouping, is_shared: bool = False
) -> list[Section]:
    """The criteria, the counts for each group, and each person. Without a standard, none.

    A report that `is_shared` does not say why someone is not eligible, such as a pregnancy.
    """
    if not (standard := outcomes.standard):
        return []
    return [
        _criteria(outcomes, group, standard),
        _counts(outcomes, group, grouping),
        _needs(outcomes, group, standard, is_shared),
    ]


def _criteria(outcomes: Outcomes, group: GroupResult, standard: Standard) -> Section:
    judgement = outcomes.judgement(group)
    numbered = [
        criterion._replace(name=f"{number}. {criterion.name}")
        for number, criterion in enumerate(judgement.criteria, start=1)
    ]
    columns = [
        Column("Level or criterion", lambda criterion: criterion.name),
        Column("Needed", lambda criterion: criterion.needed, 28),
        Column("Found", lambda criterion: criterion.found, 33),
        Column("Result", lambda c: Cell.of(c.state, tone=_TONES.get(c.state)), 22),
    ]
    table = ReportTable(columns, [*judgement.levels.values(), *numbered])
    notes = classes_judged(outcomes, group), outcomes.unused_routes(), NOT_OFFICIAL
    return table_section(standard.name, table, " ".join(filter(None, notes)))


def classes_judged(outcomes: Outcomes, group: GroupResult) -> str:
    """A sentence on which classes the verdict is for."""
    if outcomes.due is None:
        return "No submission is chosen, so all classes are judged together."
    names = sorted({judged.record.class_name for judged in outcomes.covered(group)})
    return f"{coverage_text(outcomes.due)}: {listing(names, most=10) or 'none'}."


def _counts(outcomes: Outcomes, whole: GroupResult, grouping: Grouping) -> Section:
    """Each group's own counts, and then the total of those that the submission covers."""
    counted = "Eligible", "Completers", "Still can complete", "Successes", "Still can succeed"
    titles = [(str(grouping), formats.TEXT), ("Submission", formats.TEXT)]
    titles += [(title, formats.WHOLE) for title in counted]
    notes = [outcomes.why_no_forecast]
    if outcomes.draws:
        titles += [
            ("Forecast completers", formats.TENTHS),
            ("Forecast successes", formats.TENTHS),
            ("Chance of meeting it", formats.CHANCE),
        ]
        notes.append(
            "The chance is of enough completers and successes. It takes the other criteria as met, "
            "and counts on no make-ups and no new HbA1c results."
        )

    def row(name: str, everyone: list[Completion]) -> tuple[str | float, ...]:
        people = eligible_among(everyone)
        firsts = [judged.deadlines.first for judged in people]
        months = {when_judged(first, outcomes.due) for first in firsts}
        completers, successes = sum(p.completer for p in people), sum(p.success for p in people)
        may_complete = sum(person.can_complete for person in people) - completers
        may_succeed = sum(person.can_succeed for person in people) - successes
        counts = len(people), completers, may_complete, successes, may_succeed
        forecast = outcomes.forecast_for(people) or ()
        return name, months.pop() if len(months) == 1 else "", *counts, *forecast

    rows = [row(group.name, outcomes.completions_of(group)) for group in whole.split(grouping)]
    if len(rows) > 1:
        rows.append(row("This submission" if outcomes.due else whole.name, outcomes.covered(whole)))
    name = "quarter" if grouping is Grouping.PERIOD else grouping.lower()
    table = ReportTable(columns_in_order(*titles), rows)
    return table_section(f"The standard by {name}", table, " ".join(filter(None, notes)))


def _needs(outcomes: Outcomes, group: GroupResult, standard: Standard, is_shared: bool) -> Section:
    def why(judged: Completion) -> str:
        flags = outcomes.flags.get(judged.record.person.id, ())
        unit = outcomes.project.settings.weight_unit
        reason = judged.route if judged.success else judged.obstacle or judged.needs(unit)
        if is_shared and judged.eligibility.reason_against:
            reason = "Not eligible"
        return " ".join(filter(None, (safety_text(flags), caution_text(flags), reason)))

    def chance(judged: Completion) -> float:
        return float(outcomes.draws[judged.record.person.id].success.mean())

    columns = [
        Column("Participant", lambda judged: judged.record.person.label, 20),
        Column("Eligible", lambda judged: _ELIGIBLE[judged.eligibility.answer], 10),
        Column("Sessions", lambda judged: len(judged.sessions), format=formats.WHOLE),
        Column("Loss", lambda judged: judged.loss_percent, format=formats.PERCENT),
        Column("Completer", lambda judged: _answer(judged.completer, judged.can_complete), 12),
        Column("Success", lambda judged: _answer(judged.success, judged.can_succeed), 12),
    ]
    note = (
        f"Only a class's first {count(standard.days, 'day')} count, and weights taken at sessions."
    )
    if outcomes.draws:
        columns.append(Column("Forecast chance", chance, format=formats.CHANCE))
        note += " The forecast is of becoming a success, without make-ups."
    columns.append(Column("What they need, or why", why))
    table = ReportTable(columns, outcomes.completions_of(group))
    return table_section("Completers and successes", table, note)


def _answer(already: bool, possible: bool) -> Cell:
    if already:
        return Cell("Yes", tone=Tone.GOOD)
    return Cell("Still can") if possible else Cell("No", tone=Tone.NEUTRAL)
