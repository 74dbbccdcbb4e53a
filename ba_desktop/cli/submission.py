"""`ba submission`."""

from __future__ import annotations

import json
from datetime import datetime
from pathlib import Path
from typing import Annotated

import typer

from ba_desktop.cli.output import check_destination
from ba_desktop.cli.reading import AsJson, AsOf, Files, ProgrammeFile, load
from ba_desktop.cli.terminal import warn
from ba_desktop.clinic.submission.submission_table import NO_TEMPLATE, SubmissionTable, cdc_code
from ba_desktop.core.errors import InputError
from ba_desktop.files.submission_file import read_template, write_submission


def submission(
    files: Files,
    programme: ProgrammeFile = None,
    template: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="The CDC's template, or your last submission."),
    ] = None,
    fill: Annotated[
        list[str] | None,
        typer.Option(metavar="HEADING=VALUE", help="For those who have none. May be repeated."),
    ] = None,
    since: Annotated[
        datetime | None,
        typer.Option(formats=["%Y-%m-%d"], metavar="DATE", help="Leave out earlier sessions."),
    ] = None,
    as_of: AsOf = None,
    out: Annotated[
        Path | None, typer.Option(help="Write the rows to this .csv. Without it, only check them.")
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Check and write the file of sessions attended that the CDC asks for."""
    check_destination(out, ".csv", inputs=[*files, *filter(None, [template])])
    project = load(files, programme)
    if as_of:
        project = project.with_settings(as_of=as_of.date())
    details = project.submission
    details = details.changed(
        columns=read_template(template) if template else details.columns,
        shared_values=details.shared_values | dict(map(_heading_and_value, fill or ())),
    )
    project = project.model_copy(update={"submission": details})
    table = SubmissionTable.of(project, since.date() if since else None)
    if not details.columns:
        warn(NO_TEMPLATE)
    for heading, _ in map(_heading_and_value, fill or ()):
        if heading not in map(cdc_code, table.columns):
            warn(f"--fill {heading}: the file has no such column.")
    if as_json:
        problems = [problem._asdict() for problem in table.problems]
        counts = {"rows": len(table.rows), "people": table.people}
        print(json.dumps({"columns": table.columns, **counts, "problems": problems}, indent=2))
    else:
        print(table.summary, *(f"{who}: {text}" for who, text in table.problems), sep="\n")
    if out:
        write_submission(table, out)
        if not as_json:
            print(f"\nThe submission is in {out}")


def _heading_and_value(text: str) -> tuple[str, str]:
    heading, equals, value = text.partition("=")
    if not equals:
        raise InputError(f"--fill {text}: give a heading and a value, as in ORGCODE=1234567.")
    return cdc_code(heading), value
