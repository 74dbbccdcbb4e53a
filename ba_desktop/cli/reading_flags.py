"""The flags for awkward files. Every command that reads logs gets them, and `load` obeys them."""

from __future__ import annotations

import inspect
from collections.abc import Callable
from contextvars import ContextVar
from dataclasses import replace
from functools import wraps
from pathlib import Path
from typing import Annotated, Any, NamedTuple

import typer

from ba_desktop.core.errors import InputError
from ba_desktop.files.logs.answers import Answers, SameDay, Stones
from ba_desktop.files.logs.mapping import read_choice, read_mapping
from ba_desktop.files.logs.readings.clocks import read_zone


class ReadingFlags(NamedTuple):
    answers: Answers = Answers()
    dictionaries: tuple[Path, ...] = ()


_GIVEN: ContextVar[ReadingFlags | None] = ContextVar("reading flags", default=None)


def given() -> ReadingFlags:
    return _GIVEN.get() or ReadingFlags()


def added_to(command: Callable[..., None]) -> Callable[..., None]:
    """The same command, with the parameters of `_parsed` after its own."""
    own, added = (inspect.signature(one, eval_str=True).parameters for one in (command, _parsed))

    @wraps(command)
    def run(**arguments: Any) -> None:
        token = _GIVEN.set(_parsed(**{name: arguments.pop(name) for name in added}))
        try:
            command(**arguments)
        finally:
            _GIVEN.reset(token)

    parameters = [*own.values(), *added.values()]
    run.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    run.__annotations__ = {one.name: one.annotation for one in parameters}
    return run


def _parsed(
    *,
    mapping: Annotated[
        Path | None,
        typer.Option(metavar="M.toml", help="Answers and meanings saved in the import preview."),
    ] = None,
    column: Annotated[
        list[str] | None,
        typer.Option(metavar="HEADING=MEANING", help="What a column holds. May be repeated."),
    ] = None,
    stones: Annotated[
        Stones | None, typer.Option(help="What follows the point in 14.6 st.")
    ] = None,
    time_zone: Annotated[
        str | None, typer.Option(metavar="ZONE", help="For times in UTC, such as Europe/London.")
    ] = None,
    same_day: Annotated[
        SameDay | None, typer.Option(help="For a day with many readings, or ones far apart.")
    ] = None,
    dictionary: Annotated[
        Path | None, typer.Option(metavar="FILE", help="The data dictionary of a REDCap export.")
    ] = None,
) -> ReadingFlags:
    saved = read_mapping(mapping) if mapping else Answers()
    by_heading = {}
    for text in column or ():
        heading, equals, meaning = text.rpartition("=")
        if not equals:
            raise InputError(f'--column needs a heading and a meaning, as in "{text}=weight".')
        by_heading[heading.strip()] = read_choice(meaning)
    answers = saved.under(Answers(stones=stones, time_zone=time_zone, same_day=same_day))
    if time_zone:
        read_zone(time_zone)
    return ReadingFlags(
        replace(answers, by_heading={**saved.by_heading, **by_heading}),
        (dictionary,) if dictionary else (),
    )
