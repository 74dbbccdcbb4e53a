"""Writing the clean layout: as CSV, as a workbook, and as a blank template."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from pathlib import Path

import pandas as pd

from ba_desktop.clinic.records.log import OPTIONAL, Log
from ba_desktop.clinic.records.participant import Participant
from ba_desktop.clinic.records.project import Project

_ISO_DATE = "yyyy-mm-dd"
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
        frame[title] = frame[title].map({t: _as_text(t) for t in frame[title].dropna().unique()})
    return frame.to_csv(
        index=False, float_format="%.10g", date_format="%Y-%m-%d", lineterminator="\n"
    )


def _classes_by_row(frame: pd.DataFrame, people: Sequence[Participant]) -> dict[str, pd.Series]:
    """The class and the coach that each row's person had that day, where anyone has one."""
    columns = {}
    for title, field in _GROUPINGS.items():
        column = frame["participant"].map({p.id: getattr(p, field) for p in people}).astype(object)
        for person in people:
            for stay in reversed(person.past_classes):
                then = frame["date"] < pd.Timestamp(stay.left_on)
                column[then & (frame["participant"] == person.id)] = getattr(stay, field)
        if any(getattr(person, field) for person in people):
            columns[title] = column.where(column != "")
    return columns


def _spelt_out(log: Log) -> pd.DataFrame:
    """A 0 would read back as a day with no visit, so a missed one is written as a word."""
    marks = pd.Series([1, "missed"], index=[1.0, 0.0], dtype=object)
    return log.frame.assign(visit=log.frame["visit"].map(marks))


def _as_text(text: str) -> str:
    """An apostrophe stops a spreadsheet from running the cell, and the reader takes it off."""
    return f"'{text}" if _FORMULA.match(text) else text


def write_log_workbook(project: Project, path: Path | str) -> Path | None:
    """The project's log and roster, ready to import. An empty project gives the template."""
    # `ba read` prints from this module, and should not wait for openpyxl to load.
    from ba_desktop.files.exports.sheets import (
        TENTHS,
        TEXT,
        SheetColumn,
        add_table,
        new_workbook,
        save_workbook,
    )

    book = new_workbook()
    frame = _spelt_out(project.log).assign(date=project.log.frame["date"].dt.date)
    log_columns = [
        SheetColumn("participant", TEXT),
        SheetColumn("date", _ISO_DATE),
        SheetColumn("weight_kg", TENTHS),
    ]
    log_columns += [SheetColumn(title, "0") for title in ("steps", "step_goal", "visit")]
    log_columns += [
        SheetColumn(title, TEXT if title == "contact" else "General")
        for title in OPTIONAL
        if title in frame
    ]
    people = project.roster.values()
    groupings = {t: name for t, name in _GROUPINGS.items() if any(getattr(p, name) for p in people)}
    add_table(book, "Log", log_columns, frame.astype(object).where(frame.notna(), None).to_numpy())
    add_table(
        book,
        "Roster",
        [
            SheetColumn("participant", TEXT),
            SheetColumn("name", TEXT, 24),
            SheetColumn("start_date", _ISO_DATE),
            SheetColumn("baseline_kg", TENTHS),
            SheetColumn("age", "0"),
            SheetColumn("height_cm", "0"),
            SheetColumn("sex", TEXT),
            *(SheetColumn(title, TEXT, 20) for title in groupings),
        ],
        [
            (
                p.id,
                p.name or None,
                p.start,
                p.baseline_kg,
                p.age_years,
                p.height_cm,
                p.sex,
                *(getattr(p, name) or None for name in groupings.values()),
            )
            for p in people
        ],
    )
    lines = [project.name, *_HOW_TO] if project.name else _HOW_TO
    add_table(
        book, "About", [SheetColumn("About this workbook", TEXT, 95)], [[line] for line in lines]
    )
    return save_workbook(book, path)


def write_template(path: Path | str) -> Path | None:
    return write_log_workbook(Project(), path)
