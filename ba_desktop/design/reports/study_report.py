"""The paper's study as a report: the finding, the means with their charts, and every cohort."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

from ba_desktop import __version__
from ba_desktop.design.reports.study_charts import View, study_charts
from ba_desktop.design.study import wording as words
from ba_desktop.design.study.matching import Match, matches
from ba_desktop.design.study.results import Interval, Study, Summary
from ba_desktop.design.study.setup import StudyDesign
from ba_desktop.programme.programme import PAPER_TRIAL
from ba_desktop.report import formats
from ba_desktop.report.columns import Cell, Column
from ba_desktop.report.document import KeyFigure, KeyFigures, Report, ReportTable, Section

_REACHED, _MEAN_LOSS, _SHORT = "Reached 5%", "Mean loss", "Loss if short of 5%"


def results_table(study: Study, name: Callable[[str], str] = words.design_label) -> ReportTable:
    """The main results, for a screen. Only the successes show their interval."""
    successes, *others = _measures(study)
    visits_per_success, cost_per_success = others[-2:]
    others[-2:] = [visits_per_success if study.cost_per_visit is None else cost_per_success]
    columns = [*_arm_columns(study, name), successes, *(c.without_range() for c in others)]
    return ReportTable(columns, study.summaries())


def study_report(study: Study) -> Report:
    setup, cost = study.setup, study.cost_per_visit
    costs = [] if cost is None else [KeyFigure("Cost of a visit", cost, formats.HUNDREDTHS)]
    designs = [
        f"{words.design_label(design)}: {words.design_description(design, setup)}"
        for design in setup.design_names
    ]
    intervals = "Low and high bound a 95% interval for the mean over cohorts."
    sections = [
        Section("Finding", *words.finding(study)),
        Section("What it rests on", words.basis(study), intervals, KeyFigures(costs)),
        Section("The designs", *designs),
        Section("Results", _all_results(study), own_sheet=True),
        *(Section(*titled) for titled in study_charts(study, View.SUCCESSES, apart=False)),
        Section("Matching the standard", ReportTable(_MATCHING, matches(study)), own_sheet=True),
        Section("Cohorts", _cohorts(study), own_sheet=True),
    ]
    made_with = f"Made with BA Desktop {__version__}, seed {setup.seed}"
    header = f"The paper's study: simulated, after {PAPER_TRIAL.days} days"
    return Report("The paper's study", made_with, sections, header, words.SIMULATED)


def _arm_columns(study: Study, name: Callable[[str], str] = words.design_label) -> list[Column]:
    """For rows that have an `arm`."""

    def design(row: Summary) -> Cell:
        return Cell(name(row.arm.design), tip=words.design_description(row.arm.design, study.setup))

    def visits(row: Summary) -> Cell:
        cell = Cell.of(row.arm.visits_per_person, formats.AS_GIVEN)
        if isinstance(row, Summary):
            return cell._replace(tip=f"{row.visits_held_per_person:.1f} a person took place.")
        return cell

    return [
        Column("Design", design),
        Column("Visits a person", visits, 3, "The budget, per person.", formats.AS_GIVEN),
        Column("Replanning", lambda row: words.replanning_words(row.arm), 8),
    ]


def _measures(study: Study) -> list[Column]:
    reached = f"People, after {PAPER_TRIAL.days} days, with a 95% interval."
    short = "The mean loss of those who do not reach 5%."
    return [
        Column(_REACHED, lambda summary: summary.successes, 12, reached, formats.TENTHS),
        Column(_MEAN_LOSS, lambda summary: summary.mean_loss_percent, 5, format=formats.PERCENT),
        Column(
            _SHORT, lambda summary: summary.unsuccessful_loss_percent, 5, short, formats.PERCENT
        ),
        Column("Visits per success", lambda s: s.visits_per_success, 9, format=formats.TENTHS),
        Column("Cost per success", study.cost_per_success, 9, format=formats.HUNDREDTHS),
    ]


def _all_results(study: Study) -> ReportTable:
    equal = {s.arm.visits_per_person: s for s in study.curve(StudyDesign.EQUAL_SPLIT)}

    def gain(summary: Summary) -> Interval | None:
        other = equal.get(summary.arm.visits_per_person)
        return summary.gain_over(other) if other and other.arm != summary.arm else None

    measures = [
        Column(
            "Visits attended a person", lambda s: s.visits_held_per_person, format=formats.TENTHS
        ),
        *_measures(study),
        Column("Gain over the equal split", gain, format=formats.TENTHS),
    ]
    rows = study.summaries()
    measures = [column for column in measures if any(column.cell(row).text for row in rows)]
    return ReportTable([*_arm_columns(study), *measures], rows, key_columns=2)


def _matching_note(match: Match) -> str:
    if not match.reached:
        return "Falls short at every budget tried"
    return "Matches it at the smallest budget tried" if match.at_smallest_budget else ""


_MATCHING = [
    Column("Design", lambda match: words.design_label(match.design)),
    Column("Share of its visits needed", lambda m: (m.share, m.low, m.high), format=formats.SHARE),
    Column(
        "Mean loss there",
        lambda match: match.mean_loss_percent if match.reached else None,
        format=formats.PERCENT,
    ),
    Column("Note", _matching_note),
]


def _cohorts(study: Study) -> ReportTable:
    def promised(title: str, place: int) -> Column:
        return Column(
            title, lambda o: (o.promised_successes or [None])[place], format=formats.TENTHS
        )

    successes, mean_loss, short, *_ = _measures(study)
    columns = [
        *_arm_columns(study),
        Column("Cohort", lambda outcome: outcome.cohort + 1, format=formats.WHOLE),
        replace(successes, format=formats.WHOLE),
        promised("Expected by the first plan", 0),
        promised("Expected by the last plan", -1),
        Column("Visits attended", lambda outcome: outcome.visits_held, format=formats.WHOLE),
        mean_loss,
        short,
    ]
    outcomes = [outcome for summary in study.summaries() for outcome in summary.outcomes]
    return ReportTable(columns, outcomes, key_columns=2)
