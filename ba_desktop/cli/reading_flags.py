"""The flags that say how to read a file. Every command that reads logs gets them."""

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
from ba_desktop.files.logs.answers import Answers, DateOrder, FileUnit, SameDay, Stones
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
    own = inspect.signature(command, eval_str=True).parameters
    added = inspect.signature(_parsed, eval_str=True).parameters

    @wraps(command)
    def run(**arguments: Any) -> None:
        token = _GIVEN.set(_parsed(**{name: arguments.pop(name) for name in added}))
        try:
            command(**arguments)
        finally:
            _GIVEN.reset(token)

    parameters = [*own.values(), *added.values()]
    run.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    run.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return run


def _parsed(
    *,
    participant: Annotated[
        str | None, typer.Option(metavar="ID", help="Whose logs these are, if a file does not say.")
    ] = None,
    weight_unit: Annotated[
        FileUnit | None, typer.Option(help="The unit, if a file does not say.")
    ] = None,
    date_order: Annotated[
        DateOrder | None, typer.Option(help="Day or month first, if dates do not show.")
    ] = None,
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
    said = Answers(participant, weight_unit, date_order)
    answers = saved.under(replace(said, stones=stones, time_zone=time_zone, same_day=same_day))
    if time_zone:
        read_zone(time_zone)
    return ReadingFlags(
        replace(answers, by_heading={**saved.by_heading, **by_heading}),
        (dictionary,) if dictionary else (),
    )
