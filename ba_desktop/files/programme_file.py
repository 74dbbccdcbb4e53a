"""A programme as a TOML file, and back. docs/programmes.md lists the keys."""

from __future__ import annotations

import difflib
import re
import tomllib
from pathlib import Path
from typing import Any

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from ba_desktop.core.errors import InputError
from ba_desktop.core.record import Record
from ba_desktop.core.words import listing
from ba_desktop.files.atomic import write_atomically
from ba_desktop.programme.follow_up import usual_rules
from ba_desktop.programme.programme import (
    Absences,
    Capacity,
    ContactKind,
    CoreSeries,
    Extras,
    Programme,
)
from ba_desktop.programme.weeks import write_weeks

_TABLES: dict[str, type[Record]] = {
    "contacts": ContactKind,
    "core": CoreSeries,
    "extras": Extras,
    "capacity": Capacity,
    "absences": Absences,
}
_RULES: dict[str, type[Record]] = {rule.when: type(rule) for rule in usual_rules("")}
_MOST_BYTES = 2**20
_EXAMPLES = {
    "days": "days = 365",
    "contacts": "a table such as [contacts.call], with its mode, cost and minutes",
    "core": "tables headed [[core]], in double brackets, each with a contact and weeks",
    "extras": "one table headed [extras], with contacts and most_per_person",
    "capacity": "one table headed [capacity], with weekly_minutes, say",
    "absences": "one table headed [absences], with absent_return_percent, say",
    "follow_up": "tables headed [[follow_up]], in double brackets, each with when and contact",
    "follow_up.contact": 'contact = "call"',
    "sessions": "sessions = 2",
    "week": "week = 5",
    "under_percent": "under_percent = 1",
    "percent": "percent = 2",
    "mode": 'mode = "group", "individual" or "phone"',
    "cost": "cost = 20",
    "minutes": "minutes = 15",
    "contact": 'contact = "class"',
    "weeks": 'weeks = [0, 1, 2] or weeks = "0-15, 26-46/4"',
    "extras.contacts": 'contacts = ["call"]',
    "most_per_person": "most_per_person = 8",
}
_WRONG_SHAPE = ("tuple_type", "dict_type", "model_type", "model_attributes_type", "too_short")


def read_programme(path: Path | str) -> Programme:
    path = Path(path)
    values = _values(path)
    try:
        _refuse_yes_or_no(values, "")
        programme = Programme.model_validate(values)
        _check_as_a_whole(programme, values)
    except ValidationError as error:
        first = min(error.errors(), key=lambda fault: fault["type"] != "extra_forbidden")
        raise InputError(f"{path}: {_explained(first)}") from None
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    return programme if programme.name else programme.changed(name=path.stem)


def programme_text(programme: Programme) -> str:
    import tomlkit  # Only writing needs it.

    programme = programme.without_unheld_weeks()
    values = programme.model_dump(mode="json", exclude_defaults=True)
    for series, stored in zip(programme.core, values.get("core", ()), strict=True):
        stored["weeks"] = write_weeks(series.weeks)
    for rule, stored in zip(programme.follow_up, values.get("follow_up", ()), strict=True):
        stored["when"] = rule.when
    if "extras" in values:
        values["extras"] = {"contacts": [], "most_per_person": 0} | values["extras"]
    return tomlkit.dumps(values)


def write_programme(programme: Programme, path: Path | str) -> None:
    _check_counts(programme)
    write_atomically(Path(path), programme_text(programme).encode())


def _values(path: Path) -> dict[str, Any]:
    try:
        with path.open("rb") as file:
            content = file.read(_MOST_BYTES + 1)
    except OSError as error:
        raise InputError(f"{path} cannot be opened: {error.strerror}. Check its name.") from None
    if len(content) > _MOST_BYTES:
        raise InputError(f"{path} is too large to be a programme file. Choose a .toml file.")
    try:
        text = content.decode(
            "utf-16" if content[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig"
        )
        return tomllib.loads(text)
    except UnicodeDecodeError:
        raise InputError(
            f"{path} is not text in UTF-8. Save it as that, or choose a programme file."
        ) from None
    except (ValueError, RecursionError) as error:
        raise InputError(
            f"{path} is not a valid programme file: {_quoting(error, text)}. Write each line as "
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


def _check_as_a_whole(programme: Programme, values: dict[str, Any]) -> None:
    for series in programme.core:
        if not series.weeks:
            raise InputError(f"core.weeks is empty. Write {_EXAMPLES['weeks']}.")
        if series.weeks[-1] > programme.last_week:
            raise InputError(
                f"core.weeks has week {series.weeks[-1]}, but a programme of {programme.days} days "
                f"ends in week {programme.last_week}, counting from 0. Remove that week, or raise "
                "days."
            )
    for key in ("contacts", "most_per_person") if "extras" in values else ():
        if key not in values["extras"]:
            raise InputError(f"extras.{key} is missing. {_cure(['extras', key])}")
    _check_counts(programme)


def _check_counts(programme: Programme) -> None:
    for rule in programme.follow_up:
        if rule not in programme.rules_in_force:
            raise InputError(
                f"follow_up.contact is “{rule.contact}”, but a follow-up is an extra, and that is "
                "not in extras.contacts. Add it there, or remove the rule."
            )
    least, most = programme.extras.least_per_person, programme.extras.most_per_person
    if least > most:
        raise InputError(
            f"extras.least_per_person is {least}, above extras.most_per_person, which is {most}. "
            "Change one of them."
        )


def _explained(error: ErrorDetails) -> str:
    path = [str(part) for part in error["loc"] if not isinstance(part, int)]
    rule = _RULES[path.pop(1)] if path[:1] == ["follow_up"] and len(path) > 1 else None
    if error["type"].startswith("union_tag"):
        choices = listing([f'"{when}"' for when in _RULES]).replace(" and ", " or ")
        return f"Each [[follow_up]] needs when = {choices}."
    if rule and error["type"] == "extra_forbidden":
        return (
            f"follow_up.{path[-1]} is not a key of that rule. Use {listing([*rule.model_fields])}."
        )
    key, said = ".".join(path), error["msg"].removeprefix("Value error, ")
    if error["type"] == "missing":
        return f"{key} is missing. {_cure(path)}"
    if error["type"] == "extra_forbidden":
        return f"{key} is not a key of a programme. {_nearest_key(path)}"
    if error["type"] == "value_error":
        return f"{key}: {said}" if key else said
    if error["type"] in _WRONG_SHAPE:
        return f"{key} is not laid out as it must be. {_cure(path)}"
    given = error["input"]
    shown = f'"{given}"' if isinstance(given, str) else str(given)
    said = re.sub(r"^(Input|String) should", "it must", said).partition(", unable to")[0]
    return f"{key} cannot be {shown[:60]}: {said}."


def _cure(path: list[str]) -> str:
    key = "contacts" if path[0] == "contacts" and len(path) < 3 else path[-1]
    return f"Write {_EXAMPLES.get('.'.join(path)) or _EXAMPLES[key]}."


def _nearest_key(path: list[str]) -> str:
    key, record = path[-1], _TABLES[path[0]] if len(path) > 1 else Programme
    if key in Programme.model_fields and key not in (*_TABLES, "follow_up"):
        return "Move it to the top of the file, above the first heading in brackets."
    known = list(record.model_fields)
    homes = [table for table, other in _TABLES.items() if key in other.model_fields]
    close = difflib.get_close_matches(key.lower(), known, n=1, cutoff=0.85 if homes else 0.6)
    if homes and not close:
        headings = {"contacts": "[contacts.NAME]", "core": "[[core]]"}
        return f"Move it under {headings.get(homes[0], f'[{homes[0]}]')}."
    return f"Did you mean {close[0]}?" if close else f"Use {listing(known, len(known))}."
