"""What the published results cover: counselling by a person, alone or in a class of usual size."""

from __future__ import annotations

import re

from ba_desktop.programme.programme import Programme

SHORTEST_MINUTES, LARGEST_CLASS = 10, 30
_APP = re.compile(r"\b(apps?|sms|texts?|messages?|e-?mails?|chat ?bots?|notifications?)\b")
_MEDICATION = re.compile(
    r"\b(medications?|medicines?|drugs?|injections?|glp|orlistat|metformin|wegovy|ozempic"
    r"|saxenda|mounjaro|zepbound|tirzepatide|\w+glutide)\b"
)


def outside_evidence(programme: Programme, people: int) -> str:
    """Why the model cannot forecast this programme for so many people, or nothing."""
    offered = (*(series.contact for series in programme.core), *programme.extra_kinds)
    return next(filter(None, (kind_outside_evidence(programme, k, people) for k in offered)), "")


def kind_outside_evidence(programme: Programme, name: str, people: int) -> str:
    """The same for one type of session. Only its name can show that it is an app or a drug."""
    kind, words = programme.contacts[name], re.sub(r"[_\d]", " ", name.casefold())
    if _MEDICATION.search(words):
        return f"“{name}” seems to be medication, and the evidence here is of counselling alone."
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
