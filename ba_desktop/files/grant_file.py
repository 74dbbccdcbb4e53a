"""A grant as a TOML file, beside that of its programme. docs/grants.md lists the keys."""

from __future__ import annotations

from pathlib import Path

from ba_desktop.core.errors import InputError
from ba_desktop.core.record import Record
from ba_desktop.files.atomic import write_atomically
from ba_desktop.files.programme_file import read_programme, write_programme
from ba_desktop.files.toml_file import TomlLayout
from ba_desktop.grant.intake import GrantIntake
from ba_desktop.grant.terms import FixedCost, Grant, HealthInputs, Payer, Referrals
from ba_desktop.programme.payments import Milestone
from ba_desktop.programme.programme import Programme

_TABLES: dict[str, type[Record]] = {
    "[enrolment]": Referrals,
    "[[fixed_costs]]": FixedCost,
    "[[payers]]": Payer,
    "[[payers.milestones]]": Milestone,
    "[health]": HealthInputs,
}
_MILESTONES = "milestones = [{loss_percent = 5, amount = 100}]"
_EXAMPLES = {
    "programme": 'programme = "year-class.toml", with the name of a programme file beside this one',
    "start": "start = 2027-01-04",
    "months": "months = 36",
    "enrolment": "a table headed [enrolment], with referrals_per_month, start_share and "
    "class_every_weeks",
    "referrals_per_month": "referrals_per_month = 30",
    "start_share": "start_share = 0.36 for 36%",
    "class_every_weeks": "class_every_weeks = 6",
    "fixed_costs": "tables headed [[fixed_costs]], in double brackets, with name and per_month",
    "payers": "tables headed [[payers]], in double brackets, each with name and share",
    "name": 'name = "Coordinator"',
    "payers.name": 'name = "Health plan"',
    "share": "share = 0.3 for 30%",
    "milestones": _MILESTONES,
    "loss_percent": _MILESTONES,
    "amount": _MILESTONES,
    "health": "one table headed [health], with yearly_incidence, say",
    "yearly_incidence": "yearly_incidence = 0.05 for 5%",
}
_LAYOUT = TomlLayout("grant", Grant, _TABLES, _EXAMPLES)


def read_grant(path: Path | str) -> tuple[Grant, Programme]:
    """The grant, and the programme in the file that it names."""
    path = Path(path)
    with _LAYOUT.reading(path) as values:
        name = values.pop("programme", None)
        if "contacts" in values:
            raise InputError("This is a programme file. Choose a grant file, which names one.")
        grant = Grant.model_validate(values)
        if not (isinstance(name, str) and name.isprintable() and name):
            raise InputError(f"programme must name a file. {_LAYOUT.cure(['programme'])}")
        programme = read_programme(path.parent / name)
        GrantIntake(grant, programme)
    return grant, programme


def programme_beside(path: Path) -> Path:
    """Where `write_grant` puts the programme of the grant at `path`."""
    return path.with_name(f"{path.stem} programme.toml")


def write_grant(grant: Grant, programme: Programme, path: Path | str) -> None:
    """Write the grant, and its programme beside it."""
    import tomlkit  # Only writing needs it.

    path = Path(path)
    beside = programme_beside(path)
    write_programme(programme, beside)
    values = {"programme": beside.name} | grant.model_dump(exclude_defaults=True)
    write_atomically(path, tomlkit.dumps(values).encode())
