"""The statuses that a clinic's own fields state, such as `Pregnant: yes` or `Status: on Wegovy`."""

from __future__ import annotations

import re
from collections.abc import Iterator
from datetime import date, timedelta

from ba_desktop.clinic.records.roster.participant import OWN, Participant
from ba_desktop.clinic.records.roster.statuses import DatedStatus, StatusKind

_FLAGS = dict.fromkeys(("1", "yes", "y", "true", "x"), True)
_FLAGS |= dict.fromkeys(("2", "0", "no", "n", "false"), False)
STATUS_WORDS = {
    StatusKind.PREGNANT: re.compile(
        r"(?<!not )\b(pregnan(t|cy)|expecting a baby|schwanger|embarazada)\b"
    ),
    StatusKind.MEDICATION: re.compile(
        r"\b(glp ?1s?|ozempic|wegovy|mounjaro|zepbound|saxenda|phentermine|orlistat|qsymia|"
        r"contrave|(sema|lira)glutide|tirzepatide|(weight ?loss|anti ?obesity) (med\w*|drugs?))\b"
    ),
}
_PLAIN_WORDS = re.compile(
    r"\b(is|currently|current|now|on|an?|taking|takes|using|uses?|started|active|yes|y n|"
    r"participant|member|status|meds?|medications?|drugs?|\d+ ?(mg|weeks)?)\b"
)
"""Any other word beside a status, such as `stopped` or `wife`, leaves it for staff to decide."""


def read_yes_or_no(text: str) -> bool | None:
    return _FLAGS.get(text.strip().casefold().removesuffix(".0"))


def stated_kind(heading: str, value: str) -> StatusKind | None:
    """The status that a field states beyond doubt, if there is one."""
    said = heading if read_yes_or_no(value) else f"{heading} {value}"
    for kind, words in STATUS_WORDS.items():
        is_named = words.search(_phrase(heading if read_yes_or_no(value) else value))
        is_plain = not _PLAIN_WORDS.sub("", words.sub("", _phrase(said))).strip()
        if is_named and is_plain and "?" not in value:
            return kind
    return None


def stated_statuses(person: Participant, undated_from: date) -> Iterator[DatedStatus]:
    """Each runs from the row that first stated it, or from `undated_from`, until a row does not."""
    for heading, latest in person.own_fields.items():
        past = [field for field in person.past_fields if field.heading == heading]
        changes = [field.changed_on for field in past]
        firsts = [person.recorded_on.get(OWN + heading, undated_from), *changes]
        lasts = [*(day - timedelta(1) for day in changes), None]
        values = [*(field.value for field in past), latest]
        for value, first, last in zip(values, firsts, lasts, strict=True):
            if kind := stated_kind(heading, value):
                reason = f"{heading}: {value}"
                yield DatedStatus(
                    kind=kind, first=min(first, last or first), last=last, reason=reason
                )


def new_statuses(person: Participant, before: Participant, undated_from: date) -> list[DatedStatus]:
    """Those that were not stated `before`, so a status that staff removed does not come back."""
    known = {status.reason for status in stated_statuses(before, undated_from)}
    found = {
        (status.kind, status.first): status
        for status in stated_statuses(person, undated_from)
        if status.reason not in known and not person.has_had(status.kind, status.first)
    }
    return list(found.values())


def _phrase(text: str) -> str:
    return " ".join(re.findall(r"[^\W_]+", text.casefold()))
