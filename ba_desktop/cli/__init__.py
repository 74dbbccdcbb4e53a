"""`ba`, the command line. Results go to standard output; all else goes to standard error."""

from __future__ import annotations

import io
import sys
from typing import Annotated

import typer

from ba_desktop import __version__
from ba_desktop.cli import planning, reading
from ba_desktop.framework.errors import InputError

BAD_INPUT = 2

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)
app.command()(reading.read)
app.command()(planning.plan)
app.command()(planning.forecast)


def _show_version(wanted: bool) -> None:
    if wanted:
        print(f"BA Desktop {__version__}")
        raise typer.Exit


@app.callback()
def _ba(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, help="Show the version.")
    ] = False,
) -> None:
    """Plan a weight-loss programme's visits and step goals within a budget."""


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    try:
        app(prog_name="ba")
    except InputError as error:
        print(f"ba: {error}", file=sys.stderr)
        sys.exit(BAD_INPUT)
