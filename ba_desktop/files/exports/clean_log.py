"""Writing the clean layout: as CSV, as a workbook, and as a blank template."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from operator import attrgetter
from pathlib import Path

import pandas as pd

from ba_desktop.clinic.records.log import KEYS, MISSED, Log
from ba_desktop.clinic.records.project import Project
from ba_desktop.clinic.records.roster.participant import Participant
from ba_desktop.programme.programme import KIND_SEPARATOR
from ba_desktop.report import formats
from ba_desktop.report.columns import Column, columns_in_order
from ba_desktop.report.document import ReportTable

_NUMBER = formats.ANY._replace(side="right")
_LOG_FORMATS = {
    **dict.fromkeys(("participant", "name", "sex", "contact", "class", "coach"), formats.TEXT),
    **dict.fromkeys(("date", "start_date"), formats.Format(str, "yyyy-mm-dd")),
    **dict.fromkeys(("weight_kg", "baseline_kg"), formats.TENTHS),
}
_ROSTER = {
    "participant": "id",
    "name": "name",
    "start_date": "start",
    "baseline_kg": "baseline_kg",
    "age": "age_years",
    "height_cm": "height_cm",
    "sex": "sex",
}
"""Each heading, and the participant's field that it shows."""
_FORMULA = re.compile(r"\s*(?:[=@']|[-+](?!\d+$))")
_GROUPINGS = {"class": "class_name", "coach": "coach"}
_HOW_TO = (
    "Log: one row for each participant and day. Leave a cell empty when there is no reading.",
    "For pounds, change the heading weight_kg to weight_lb.",
    "step_goal is the daily goal that the person had. Put 1 under visit on the day of a visit.",
    "Write missed under visit if it was. A column headed contact can name its kind.",
    "Roster: optional, as is each of its columns but the first. You may add class and coach.",
    "Without it, people start at their first record, from their first weigh-in.",
)


def clean_csv(log: Log, roster: Iterable[Participant] = ()) -> str:
    """What `ba read` prints. Missed contacts are listed only in a log that names kinds."""
    if "contact" not in log.frame:
        log = Log(log.frame.assign(visit=log.frame["visit"].where(log.frame["visit"] > 0)))
    frame = _spelt_out(log).round({"weight_kg": 3})
    frame = frame.assign(**_classes_by_row(frame, list(roster)))
    for title in {"participant", "contact", *_GROUPINGS}.intersection(frame):
        frame[title] = frame[title].map({t: as_text(t) for t in frame[title].dropna().unique()})
    return frame.to_csv(
        index=False, float_format="%.10g", date_format="%Y-%m-%d", lineterminator="\n"
    )


def _classes_by_row(frame: pd.DataFrame, people: Sequence[Participant]) -> dict[str, pd.Series]:
    """The class and the coach that each row's person had that day, where anyone has one."""
    columns = {}
    for title, field in _GROUPINGS.items():
        column = frame["participant"].map({p.id: getattr(p, field) for p in people}).astype(object)
        for person in people:
            for stay in reversed(person.coach_history if title == "coach" else person.past_classes):
                then = frame["date"] < pd.Timestamp(stay.left_on)
                column[then & (frame["participant"] == person.id)] = getattr(stay, field)
        if any(getattr(person, field) for person in people):
            columns[title] = column.where(column != "")
    return columns


def _spelt_out(log: Log) -> pd.DataFrame:
    """A 0 would read back as a day with no visit, so a missed one is written as a word."""
    marks = pd.Series([1, "missed"], index=[1.0, 0.0], dtype=object)
    frame = log.frame.assign(visit=log.frame["visit"].map(marks))
    if "contact" not in frame:
        return frame
    # A contact that was missed beside one that was held has a row of its own.
    names = frame["contact"].dropna().astype(object).str.split(KIND_SEPARATOR).explode()
    is_missed = names.str.startswith(MISSED) & names.index.duplicated(keep=False)
    if not is_missed.any():
        return frame
    missed = names[is_missed].str.removeprefix(MISSED)
    rows = frame.loc[missed.index, KEYS].assign(visit="missed", contact=missed.to_numpy())
    frame["contact"] = names[~is_missed].groupby(level=0).agg(KIND_SEPARATOR.join)
    return pd.concat([rows, frame])[frame.columns].sort_index(kind="stable", ignore_index=True)


def as_text(text: str) -> str:
    """An apostrophe stops a spreadsheet from running the cell, and the reader takes it off."""
    return f"'{text}" if _FORMULA.match(text) else text


def write_log_workbook(project: Project, path: Path | str) -> Path | None:
    """The project's log and roster, ready to import. An empty project gives the template."""
    # `ba read` prints from this module, and should not wait for XlsxWriter to load.
    from ba_desktop.files.exports.excel.spreadsheet import Spreadsheet

    frame = _spelt_out(project.log).assign(date=lambda rows: rows["date"].dt.date)
    readings = frame.astype(object).where(frame.notna(), None).to_numpy().tolist()
    log = columns_in_order(*((title, _LOG_FORMATS.get(title, _NUMBER)) for title in frame))
    people = list(project.roster.values())
    fields = _ROSTER | {
        t: name for t, name in _GROUPINGS.items() if any(map(attrgetter(name), people))
    }
    roster = [
        Column(title, attrgetter(name), format=_LOG_FORMATS.get(title, _NUMBER))
        for title, name in fields.items()
    ]
    lines = [project.name, *_HOW_TO] if project.name else _HOW_TO
    book = Spreadsheet()
    book.add_table("Log", ReportTable(log, readings, key_columns=0))
    book.add_table("Roster", ReportTable(roster, people, key_columns=0))
    book.add_table("About", ReportTable([Column("About this workbook", str)], lines, key_columns=0))
    return book.save(path)


def write_template(path: Path | str) -> Path | None:
    return write_log_workbook(Project(), path)
