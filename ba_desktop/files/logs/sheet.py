"""A grid of cells, whatever kind of file it came from.

Logs repeat themselves, so a sheet keeps each distinct value once and a grid of codes. Readers
interpret the distinct values, and NumPy spreads the results over the rows.
"""

from __future__ import annotations

import re
import unicodedata
from array import array
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date, time, timedelta
from itertools import chain, count, islice
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ba_desktop.core.arrays import Bools, Ints
from ba_desktop.files.logs import limits

Cell = str | float | date | time

_BATCH = 500
_INVISIBLE = re.compile(
    r"\x1b\[[\d;]*m|[\x00-\x08\x0e-\x1f\x7f\xad\u200b\u200e\u200f\u2060\ufeff]"
    # Between Arabic or Indic letters, a joiner is part of the spelling.
    r"|(?<![\u0600-\u0dff\ufb50-\ufefc])[\u200c\u200d]+"
    r"|[\u200c\u200d]+(?![\u0600-\u0dff\ufb50-\ufefc])"
)
_LONE_FRACTION = re.compile(r"(?<=[^\W\d])(?=[½¼¾])")
_RETYPED = str.maketrans(
    {"’": "'", "‘": "'", "–": "-", "—": "-", "−": "-", "½": ".5", "¼": ".25", "¾": ".75"}
)


@dataclass(frozen=True)
class Origin:
    """The file that a sheet came from."""

    label: str
    key: str
    """The file on disk. Everything in one zip shares it, and so shares the user's answers."""
    named: bool = True
    """Whether the user chose this very file, rather than a folder or a zip that holds it."""

    @property
    def name(self) -> str:
        return self.label.rpartition("/")[2]

    @property
    def stem(self) -> str:
        return self.name.rsplit(".", 1)[0]


@dataclass(frozen=True, eq=False)
class Cells:
    """Part of one column."""

    distinct: list[Cell]
    codes: Ints

    def __getitem__(self, row: int) -> Cell:
        return self.distinct[self.codes[row]]

    def map(self, read: Callable[[Cell], Any], dtype: Any = float) -> NDArray[Any]:
        return self.spread([read(cell) for cell in self.distinct], dtype)

    def spread(self, results: Any, dtype: Any = float) -> NDArray[Any]:
        """From a result for each distinct cell to one for each row."""
        return np.asarray(results, dtype)[self.codes]

    @property
    def filled(self) -> Bools:
        return self.map(lambda cell: cell != "", bool)


@dataclass(frozen=True, eq=False)
class Sheet:
    origin: Origin
    name: str
    codes: NDArray[np.int32]
    values: list[Cell]
    """Code 0 is the empty cell."""
    lengths: NDArray[np.int32]
    """How many cells each row was written with."""
    separator: str = ""
    counts_from_1904: bool = False
    """As old Mac workbooks do, which matters for a date that shows as a plain number."""
    yearless: frozenset[Cell] = frozenset()
    """The dates that took their year from `year_title`."""
    year_title: str = ""
    tags: tuple[str, ...] = ()
    """The headings of a sheet that has no header, but had a tag before each value."""
    topics: Mapping[Cell, str] = field(default_factory=dict)
    """By the date in a grid's header, the topic that stood beside it."""

    @classmethod
    def of(
        cls, origin: Origin, name: str, rows: Iterable[Sequence[Any]], separator: str = ""
    ) -> Sheet:
        raw: dict[Any, int] = defaultdict(count(1).__next__, {"": 0})
        flat, sizes, width, rows = array("i"), array("i"), 0, iter(rows)
        while batch := list(islice(rows, _BATCH)):
            sizes.extend(map(len, batch))
            width = max(width, *sizes[-len(batch) :])
            limits.check_grid(origin.label, len(sizes), width)
            flat.extend(map(raw.__getitem__, chain.from_iterable(batch)))
        tidy: dict[Cell, int] = defaultdict(count().__next__)
        recoded = np.array([tidy[_tidied(cell)] for cell in raw], np.int32)
        lengths = np.array(sizes, np.int32)
        codes = np.zeros((len(lengths), width), np.int32)
        codes[np.arange(width) < lengths[:, None]] = recoded[np.array(flat, np.int32)]
        return cls(origin, name, codes, list(tidy), lengths, separator)

    @property
    def place(self) -> str:
        return f"{self.origin.label}, sheet {self.name}" if self.name else self.origin.label

    def row(self, index: int) -> list[Cell]:
        return [self.values[code] for code in self.codes[index].tolist()]

    def rewritten(self, cells: Mapping[tuple[int, int], Cell]) -> Sheet:
        """A copy with new values in some cells, which are given by row and column."""
        code_of = {value: code for code, value in enumerate(self.values)}
        codes = self.codes.copy()
        for place, value in cells.items():
            codes[place] = code_of.setdefault(value, len(code_of))
        return replace(self, codes=codes, values=list(code_of))

    def beside(self, other: Sheet) -> Sheet:
        """A copy with the columns of another sheet, of as many rows, to the right of its own."""
        width = self.codes.shape[1] + other.codes.shape[1]
        limits.check_grid(self.place, len(self.codes), width)
        code_of = {value: code for code, value in enumerate(self.values)}
        recoded = np.array([code_of.setdefault(v, len(code_of)) for v in other.values], np.int32)
        codes = np.hstack([self.codes, recoded[other.codes]])
        return replace(
            self, codes=codes, values=list(code_of), lengths=np.full_like(self.lengths, width)
        )

    def cells(self, rows: Ints, column: int) -> Cells:
        codes, used = pd.factorize(self.codes[rows, column])
        return Cells([self.values[code] for code in used.tolist()], codes)


def text_of(cell: Cell) -> str:
    return f"{cell:.15g}" if isinstance(cell, float) else str(cell)


def _tidied(cell: Any) -> Cell:
    """One spelling for all that looks the same on screen."""
    if isinstance(cell, str):
        if not (cell.isascii() and cell.isprintable()):
            cell = _LONE_FRACTION.sub(" ", _INVISIBLE.sub("", cell))
            cell = unicodedata.normalize("NFKC", cell.translate(_RETYPED))
        text = " ".join(cell.split())
        # Exports write ="007" to stop Excel from dropping the zeros.
        return text[2:-1] if text.startswith('="') and text.endswith('"') else text
    if isinstance(cell, int | float):
        return float(cell) if abs(cell) < 1e15 else str(cell)
    if isinstance(cell, date | time):
        return cell
    return str(cell) if isinstance(cell, timedelta) else ""
