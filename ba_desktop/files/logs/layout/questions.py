"""Questions about columns, for when neither headings nor values settle what they hold."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from ba_desktop.core.words import listing
from ba_desktop.files.logs.answers import ColumnAnswer, ColumnChoice, Meaning, Question, Topic
from ba_desktop.files.logs.layout.columns import LogColumn


def which_of(
    text: str, rivals: Sequence[LogColumn], meaning: Meaning, *more: ColumnAnswer
) -> Question:
    options = [
        answer(rival.title or rival.label.capitalize(), [rival], meaning) for rival in rivals
    ]
    named = listing([rival.label for rival in rivals]).replace(" and '", " or '")
    return Question(Topic.COLUMNS, f"{text}: {named}?", options=(*options, *more))


def what_is(text: str, column: LogColumn, meanings: Mapping[str, Meaning]) -> Question:
    """`meanings` are by the label of each answer."""
    options = (answer(label, [column], meaning) for label, meaning in meanings.items())
    return Question(Topic.COLUMNS, text, options=tuple(options))


def answer(
    label: str, columns: Sequence[LogColumn], meaning: Meaning, unit: str | None = None
) -> ColumnAnswer:
    choice = ColumnChoice(meaning, unit)
    flags = (f'--column "{column.title or column.label}={choice}"' for column in columns)
    return ColumnAnswer(label, {column.index: choice for column in columns}, " ".join(flags))
