"""`ba read`, and the arguments of every command that reads logs."""

from __future__ import annotations

import os
import sys
from datetime import datetime
from functools import partial
from pathlib import Path
from typing import Annotated

import typer

from ba_desktop.cli import reading_flags
from ba_desktop.cli.terminal import ask_secret, warn
from ba_desktop.clinic.records.project import Project
from ba_desktop.clinic.records.settings import ModelName
from ba_desktop.core.errors import InputError
from ba_desktop.files.exports.clean_log import clean_csv
from ba_desktop.files.logs.answers import Answers, DateOrder, FileUnit
from ba_desktop.files.programme_file import read_programme
from ba_desktop.files.project.archive import PassphraseNeeded
from ba_desktop.files.sources import read_project

PASSPHRASE_VARIABLE = "BA_DESKTOP_PASSPHRASE"

Files = Annotated[list[Path], typer.Argument(metavar="FILE...", help="Logs, a project, or both.")]
Who = Annotated[
    str | None, typer.Option(metavar="ID", help="Whose logs these are, if a file does not say.")
]
Unit = Annotated[FileUnit | None, typer.Option(help="The unit, if a file does not say.")]
Order = Annotated[DateOrder | None, typer.Option(help="Day or month first, if dates do not show.")]
ModelChoice = Annotated[
    ModelName | None,
    typer.Option(help="calibrated follows real programmes.  [default: calibrated]"),
]
ProgrammeFile = Annotated[
    Path | None,
    typer.Option(metavar="P.toml", help="The kinds of contact, the core and the extras."),
]
AsOf = Annotated[
    datetime | None,
    typer.Option(formats=["%Y-%m-%d"], metavar="DATE", help="The last day whose data counts."),
]
AsJson = Annotated[bool, typer.Option("--json", help="Print the result as JSON.")]


def load(
    files: list[Path], participant: str | None, unit: FileUnit | None, order: DateOrder | None
) -> Project:
    flags = reading_flags.given()
    attempt = partial(
        read_project,
        [*files, *flags.dictionaries],
        answers=flags.answers.under(Answers(participant, unit, order)),
        warn=warn,
    )
    given = os.environ.get(PASSPHRASE_VARIABLE)
    try:
        return attempt(passphrase=given)
    except PassphraseNeeded as error:
        if given:
            raise InputError(f"{error} Check {PASSPHRASE_VARIABLE}.") from None
        typed = ask_secret(f"{error}\nPassphrase: ")
        if not typed:
            raise InputError(f"{error} Put it in the variable {PASSPHRASE_VARIABLE}.") from None
    return attempt(passphrase=typed)


def with_programme(project: Project, path: Path | None) -> Project:
    return project.with_programme(read_programme(path)) if path else project


def read(
    files: Files, participant: Who = None, weight_unit: Unit = None, date_order: Order = None
) -> None:
    """Print the clean log, as CSV."""
    project = load(files, participant, weight_unit, date_order)
    sys.stdout.write(clean_csv(project.log, project.roster.values()))
