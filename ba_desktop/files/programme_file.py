"""A programme as a TOML file, and back. docs/programmes.md lists the keys."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from pydantic_core import ErrorDetails

from ba_desktop.core.errors import InputError
from ba_desktop.core.record import Record
from ba_desktop.core.words import listing
from ba_desktop.files.atomic import write_atomically
from ba_desktop.files.toml_file import TomlLayout
from ba_desktop.programme.follow_up import MissedSessions, usual_rules
from ba_desktop.programme.programme import (
    Absences,
    Capacity,
    ContactKind,
    CoreSeries,
    Extras,
    Programme,
)
from ba_desktop.programme.weeks import write_weeks

_RULES: dict[str, type[Record]] = {rule.when: type(rule) for rule in usual_rules("")}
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


def _explain_rule(error: ErrorDetails) -> str:
    """An error in a follow-up rule has the rule's `when` in its place, which is no key."""
    if error["type"].startswith("union_tag"):
        choices = listing([f'"{when}"' for when in _RULES]).replace(" and ", " or ")
        return f"Each [[follow_up]] needs when = {choices}."
    if error["loc"][:1] != ("follow_up",) or len(error["loc"]) < 4:
        return ""
    table, place, when, key = error["loc"]
    if error["type"] == "extra_forbidden":
        known = listing([*_RULES[str(when)].model_fields])
        return f"follow_up.{key} is not a key of that rule. Use {known}."
    return _LAYOUT.explain(error | {"loc": (table, place, key)})


_TABLES: dict[str, type[Record]] = {
    "[contacts.NAME]": ContactKind,
    "[[core]]": CoreSeries,
    "[extras]": Extras,
    "[capacity]": Capacity,
    "[absences]": Absences,
    "[[follow_up]]": MissedSessions,
}
_LAYOUT = TomlLayout("programme", Programme, _TABLES, _EXAMPLES, _explain_rule)


def read_programme(path: Path | str) -> Programme:
    path = Path(path)
    with _LAYOUT.reading(path) as values:
        programme = Programme.model_validate(values)
        _check_as_a_whole(programme, values)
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
            raise InputError(f"extras.{key} is missing. {_LAYOUT.cure(['extras', key])}")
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
