"""`ba`, the command line. Results go to standard output; all else goes to standard error."""

from __future__ import annotations

import atexit
import contextlib
import gc
import io
import os
import sys
from collections.abc import Callable, Sequence
from importlib import import_module
from typing import Annotated

import typer

from ba_desktop import __version__
from ba_desktop.cli.terminal import complain, is_closed_pipe
from ba_desktop.core.errors import InputError
from ba_desktop.files import diagnostics

FAILED = 1
BAD_INPUT = 2

# Each command's module and summary. Only the module of the one that is run gets loaded.
_COMMANDS = {
    "read": ("reading", "Print the clean log, as CSV."),
    "records": ("records", "Write the roster, grids, history, notes and calls to a workbook."),
    "plan": ("planning", "Plan visits and step goals."),
    "forecast": ("planning", "Forecast everyone, for the sessions alone and goals as they are."),
    "outcomes": ("outcomes", "Report what the scale and the register show."),
    "submission": ("submission", "Check and write the CDC's file of sessions attended."),
    "design": ("design", "Compare or search for programmes to run for the money."),
    "grant": ("grant", "Forecast years of classes, and write the proposal for a funder."),
    "simulate": ("simulate", "Run the paper's experiment on simulated people."),
    "backtest": ("backtest", "Check forecasts against what happened later."),
    "calibrate": ("calibrate", "Fit the calibrated model to published results."),
}
_READ_LOGS = (
    "read",
    "records",
    "plan",
    "forecast",
    "outcomes",
    "submission",
    "design",
    "grant",
    "backtest",
)


def main() -> None:
    # Loading libraries and planning make many objects and little garbage, so look for it rarely,
    # and not at all while exiting.
    gc.set_threshold(100_000)
    atexit.register(gc.freeze)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    try:
        try:
            _application(sys.argv[1:])(prog_name="ba")
        finally:
            if sys.stdout:
                sys.stdout.flush()
    except KeyboardInterrupt:
        sys.exit(130)
    except Exception as error:
        sys.exit(_explain(error))


def _application(arguments: Sequence[str]) -> typer.Typer:
    application = typer.Typer(
        add_completion=False,
        no_args_is_help=True,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
        context_settings={"help_option_names": ["--help", "-h"]},
    )
    application.callback()(_ba)
    named = next((word for word in arguments if not word.startswith("-")), None)
    for name, (module, summary) in _COMMANDS.items():
        command: Callable[..., None] = _listed_only
        if name == named:
            command = getattr(import_module(f"{__name__}.{module}"), name)
            if name in _READ_LOGS:
                command = import_module(f"{__name__}.reading_flags").added_to(command)
        application.command(name, short_help=summary)(command)
    return application


def _listed_only() -> None:
    """Stands for a command that `ba --help` lists, but that is not being run."""


def _show_version(wanted: bool) -> None:
    if wanted:
        print(f"BA Desktop {__version__}")
        raise typer.Exit


def _ba(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, help="Show the version.")
    ] = False,
) -> None:
    """Plan a weight-loss programme's visits and step goals within a budget."""


def _explain(error: Exception) -> int:
    """Say what went wrong, and return the exit code."""
    if isinstance(error, InputError):
        complain(str(error))
        return BAD_INPUT
    if isinstance(error, OSError):
        _drop_unwritten_output()
        if is_closed_pipe(error):
            return FAILED
        place = f"{error.filename}: " if error.filename else ""
        complain(f"{place}{error.strerror or error}.")
        return BAD_INPUT
    if isinstance(error, MemoryError):
        complain("This computer ran out of memory. Close other programs, or give ba less at once.")
        return FAILED
    diagnostics.record_error(error)
    complain(
        f"Something unexpected went wrong ({type(error).__name__}). "
        f"Please report it with {diagnostics.log_file()}, which holds no participant data."
    )
    return FAILED


def _drop_unwritten_output() -> None:
    """Python would otherwise try it again on the way out, and print its own complaint."""
    try:
        sys.stdout.flush()
    except OSError:
        with contextlib.suppress(OSError):
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
