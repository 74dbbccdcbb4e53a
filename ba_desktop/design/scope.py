"""What the published results cover: counselling by a person, alone or in a class of usual size."""

from __future__ import annotations

import re

from ba_desktop.programme.programme import Programme

SHORTEST_MINUTES, LARGEST_CLASS = 10, 30
_APP = re.compile(
    r"\b(apps?|whatsapp|sms|texts?|messages?|e-?mails?|(chat ?)?bots?|notifications?|automated)\b"
)
_DRUG = re.compile(
    r"\b(glp|orlistat|metformin|wegovy|ozempic|saxenda|mounjaro|zepbound|tirzepatide|\w+glutide)\b"
)
_MEDICATION = re.compile(r"\b(medications?|medicines?|drugs?|injections?)\b(?! review)")
_NOT_COUNSELLING = "“{}” seems to be medication, and the evidence here is of counselling alone."


def outside_evidence(programme: Programme, people: int, with_extras: bool = True) -> str:
    """Why the model cannot forecast this programme for so many people, or nothing."""
    if _DRUG.search(_plain(programme.name)):
        return _NOT_COUNSELLING.format(programme.name)
    offered = [series.contact for series in programme.core]
    offered += programme.extra_kinds if with_extras else ()
    return next(filter(None, (kind_outside_evidence(programme, k, people) for k in offered)), "")


def kind_outside_evidence(programme: Programme, name: str, people: int) -> str:
    """The same for one type of session. Only its name can show that it is an app or a drug."""
    kind, words = programme.contacts[name], _plain(name)
    if _DRUG.search(words) or _MEDICATION.search(words):
        return _NOT_COUNSELLING.format(name)
    if _APP.search(words):
        return f"“{name}” seems to be an app or a message, and the evidence here is of counselling."
    # A class with no minutes is one whose staff time was not entered.
    if kind.minutes < SHORTEST_MINUTES and (kind.minutes or not kind.seats):
        return (
            f"“{name}” takes under {SHORTEST_MINUTES} minutes, and the evidence here is of "
            "counselling, not of apps or brief messages."
        )
    if min(kind.seats or 0, people) > LARGEST_CLASS:
        return (
            f"“{name}” has {kind.seats} seats, and the evidence here is of classes of up to "
            f"{LARGEST_CLASS}."
        )
    return ""


def _plain(name: str) -> str:
    return re.sub(r"[_\d]", " ", name.casefold())
