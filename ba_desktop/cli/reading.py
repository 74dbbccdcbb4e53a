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
from ba_desktop.files.programme_file import read_programme
from ba_desktop.files.project.archive import PassphraseNeeded
from ba_desktop.files.sources import read_project

PASSPHRASE_VARIABLE = "BA_DESKTOP_PASSPHRASE"

Files = Annotated[list[Path], typer.Argument(metavar="FILE...", help="Logs, a project, or both.")]
ModelChoice = Annotated[
    ModelName | None,
    typer.Option(help="calibrated follows real programmes.  [default: calibrated]"),
]
ProgrammeFile = Annotated[
    Path | None,
    typer.Option(metavar="P.toml", help="Its sessions, extra calls and visits, and costs."),
]
AsOf = Annotated[
    datetime | None,
    typer.Option(formats=["%Y-%m-%d"], metavar="DATE", help="The last day whose data counts."),
]
AsJson = Annotated[bool, typer.Option("--json", help="Print the result as JSON.")]


def load(files: list[Path], programme: Path | None = None) -> Project:
    """The project that the files make, with the programme from that file in place of its own."""
    project = _unlocked(files)
    return project.with_programme(read_programme(programme)) if programme else project


def _unlocked(files: list[Path]) -> Project:
    flags = reading_flags.given()
    attempt = partial(read_project, [*files, *flags.dictionaries], answers=flags.answers, warn=warn)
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


def read(files: Files) -> None:
    """Print the clean log, as CSV."""
    project = load(files)
    sys.stdout.write(clean_csv(project.log, project.roster.values()))
