"""Reading a record from a TOML file that someone typed, and explaining what is wrong with it."""

from __future__ import annotations

import difflib
import re
import tomllib
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from ba_desktop.core.errors import InputError
from ba_desktop.core.record import Record
from ba_desktop.core.words import listing

_MOST_BYTES = 2**20
_WRONG_SHAPE = ("tuple_type", "dict_type", "model_type", "model_attributes_type", "too_short")


@dataclass(frozen=True)
class TomlLayout:
    """One type of file, for the messages about it."""

    noun: str
    record: type[Record]
    tables: Mapping[str, type[Record]]
    """By heading, as it is typed: "[extras]", "[[core]]" or "[contacts.NAME]"."""
    examples: Mapping[str, str]
    """How to write each key that must be there, and each table. A key may follow its table."""
    explain_first: Callable[[ErrorDetails], str] = lambda error: ""
    """For errors that need words of their own."""

    @contextmanager
    def reading(self, path: Path) -> Iterator[dict[str, Any]]:
        """Gives the file's values. An error in using them is explained, with the file's name."""
        values = _values(path, self.noun)
        try:
            _refuse_yes_or_no(values, "")
            yield values
        except ValidationError as error:
            first = min(error.errors(), key=lambda found: found["type"] != "extra_forbidden")
            raise InputError(
                f"{path}: {self.explain_first(first) or self.explain(first)}"
            ) from None
        except InputError as error:
            raise InputError(f"{path}: {error}") from None

    def cure(self, keys: list[str]) -> str:
        is_named_table = len(keys) == 2 and f"[{keys[0]}.NAME]" in self.tables
        names = ".".join(keys), keys[0] if is_named_table else keys[-1], keys[0]
        example = next(filter(None, map(self.examples.get, names)), "")
        return f"Write {example}." if example else "Check it against the manual."

    def explain(self, error: ErrorDetails) -> str:
        keys = [part for part in error["loc"] if isinstance(part, str)]
        key, said = ".".join(keys), error["msg"].removeprefix("Value error, ")
        place = next((part for part in error["loc"][1:2] if isinstance(part, int)), 0)
        if place:
            key += f", in [[{keys[0]}]] number {place + 1},"
        if error["type"] == "missing":
            return f"{key} is missing. {self.cure(keys)}"
        if error["type"] == "extra_forbidden":
            return f"{key} is not a key of a {self.noun}. {self._nearest_key(keys)}"
        if error["type"] == "value_error":
            return f"{key}: {said}" if key else said
        if error["type"] in _WRONG_SHAPE:
            return f"{key} is not laid out as it must be. {self.cure(keys)}"
        given = error["input"]
        shown = f'"{given}"' if isinstance(given, str) else str(given)
        said = re.sub(r"^(Input|String) should", "it must", said).partition(", unable to")[0]
        example = f" For example, {self.examples[keys[-1]]}." if keys[-1] in self.examples else ""
        return f"{key} cannot be {shown[:60]}: {said}.{example}"

    def _nearest_key(self, keys: list[str]) -> str:
        by_name = {
            re.findall(r"[a-z_]+", heading)[-1]: table for heading, table in self.tables.items()
        }
        key, record = keys[-1], next(filter(None, map(by_name.get, keys[-2::-1])), self.record)
        if key in self.record.model_fields and key not in by_name:
            return "Move it to the top of the file, above the first heading in brackets."
        known = list(record.model_fields)
        homes = [heading for heading, table in self.tables.items() if key in table.model_fields]
        close = difflib.get_close_matches(key.lower(), known, n=1, cutoff=0.85 if homes else 0.6)
        if homes and not close:
            return f"Move it under {homes[0]}."
        return f"Did you mean {close[0]}?" if close else f"Use {listing(known, len(known))}."


def _values(path: Path, noun: str) -> dict[str, Any]:
    try:
        with path.open("rb") as file:
            content = file.read(_MOST_BYTES + 1)
    except OSError as error:
        raise InputError(f"{path} cannot be opened: {error.strerror}. Check its name.") from None
    if len(content) > _MOST_BYTES:
        raise InputError(f"{path} is too large to be a {noun} file. Choose a .toml file.")
    try:
        text = content.decode(
            "utf-16" if content[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig"
        )
        return tomllib.loads(text)
    except UnicodeDecodeError:
        raise InputError(
            f"{path} is not text in UTF-8. Save it as that, or choose a {noun} file."
        ) from None
    except (ValueError, RecursionError) as error:
        raise InputError(
            f"{path} is not a valid {noun} file: {_quoting(error, text)}. Write each line as "
            "key = value, with text in straight double quotes and numbers without commas or signs "
            "of money."
        ) from None


def _refuse_yes_or_no(value: Any, key: str) -> None:
    """No key takes true or false, which would otherwise be read as 1 or 0."""
    if isinstance(value, bool):
        raise InputError(f"{key} cannot be {str(value).lower()}. Give a number or text.")
    if isinstance(value, dict):
        for name, item in value.items():
            _refuse_yes_or_no(item, f"{key}.{name}".removeprefix("."))
    elif isinstance(value, list):
        for item in value:
            _refuse_yes_or_no(item, key)


def _quoting(error: Exception, text: str) -> str:
    """The parser's complaint, with the line that it is about, which names the key."""
    if isinstance(error, RecursionError):
        return "its brackets go too deep"
    place, lines = re.search(r"at line ([0-9]+)", str(error)), text.split("\n")
    line = lines[int(place[1]) - 1] if place else text.rstrip().rpartition("\n")[2]
    return f"{error}, in “{line.strip()[:60]}”"
