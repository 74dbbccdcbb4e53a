"""Contacts as staff speak of them: sessions, calls and visits."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable

from ba_desktop.core.words import count, listing, plural_of
from ba_desktop.programme.programme import Mode, Programme

_WORDS = {Mode.GROUP: "session", Mode.PHONE: "call", Mode.INDIVIDUAL: "visit"}
_ANY = "call or visit"
_CALL = re.compile(
    r"(?<![a-z])((tele)?phon\w*|telefon\w*|tel|call(s|ed|back)?|voice ?mail|text(s|ed)?|sms|"
    r"e-?mail\w*|whatsapp|messages?|reminders?|outreach|anruf|appel|llamada)(?![a-z])"
)
_CLASS_BY_VIDEO = re.compile(r"video|zoom|conference")
_SESSION = re.compile(
    r"session|class|group|core|maintenance|make.?up|lesson|meeting|workshop|in.?person|online|"
    r"virtual|distance|video|zoom|^(mu\W*)?(c|cm|om)?$"
)


def is_call(programme: Programme, name: str) -> bool:
    """Whether this type is a call or a message: by its mode, or else by the words of its name."""
    wanted = name.strip().casefold()
    for known, kind in programme.contacts.items():
        if known.casefold() == wanted:
            return kind.mode is Mode.PHONE
    return names_a_call(wanted)


def names_a_call(name: str) -> bool:
    return bool(_CALL.search(name.casefold())) and not _CLASS_BY_VIDEO.search(name.casefold())


def names_a_session(name: str) -> bool:
    return bool(name and _SESSION.search(name.casefold())) and not names_a_call(name)


def kind_word(programme: Programme, kind: str) -> str:
    """The word for its mode, with its own name in front where two kinds share that mode."""
    if kind not in programme.contacts:
        return _ANY
    mode = programme.contacts[kind].mode
    word = _WORDS[mode]
    if sum(other.mode is mode for other in programme.contacts.values()) == 1:
        return word
    return kind if kind.casefold().endswith(word) else f"{kind} {word}"


def common_word(programme: Programme, kinds: Iterable[str]) -> str:
    """What to call any of these kinds: "call", or "call or visit" if their modes differ."""
    modes = {programme.contacts[kind].mode for kind in kinds}
    return " or ".join(word for mode, word in _WORDS.items() if mode in modes) or _ANY


def extra_word(programme: Programme) -> str:
    return common_word(programme, programme.extra_kinds)


def core_word(programme: Programme) -> str:
    return common_word(programme, (series.contact for series in programme.core))


def counted_kinds(programme: Programme, kinds: Iterable[str]) -> str:
    """ "3 calls and 1 visit", the commonest first."""
    counts = Counter(kind_word(programme, kind) for kind in kinds)
    return listing([count(number, word) for word, number in counts.most_common()])


def plural_words(programme: Programme, kinds: Iterable[str]) -> str:
    """These kinds in general: "calls and visits"."""
    words = (f"{_WORDS[programme.contacts[kind].mode]}s" for kind in kinds)
    return listing(list(dict.fromkeys(words))) or "calls and visits"


def cost_item(programme: Programme, kind: str, is_core: bool) -> str:
    """A line of a budget: "Sessions", or "Extra calls"."""
    word = kind_word(programme, kind)
    return capitalised(plural_of(word if is_core else f"extra {word}"))


def capitalised(text: str) -> str:
    """Unlike `str.capitalize`, this leaves the other letters alone."""
    return text[:1].upper() + text[1:]
