"""Phrases whose nucleus is fixed by custom, from `prosody/data/accent_phrases.txt`."""

from functools import cache
from pathlib import Path
from typing import NamedTuple

from topline.frontend.discourse.clause import Clause

PHRASES = Path(__file__).parents[2] / "data" / "accent_phrases.txt"

_CLASSES = {"<me>": "me/you/him/her/us/them", "<my>": "my/your/his/her/its/our/their"}
_LEAD_INS = frozenset("and but so oh well now then".split())


class _Phrase(NamedTuple):
    choices: list[frozenset[str]]
    nucleus: int
    whole: bool


def stock_phrase(clause: Clause, last: int) -> int | None:
    """ "You can say THAT again", "It's up to YOU"."""
    for choices, nucleus, whole in _by_last_word().get(clause.key(last), ()):
        first = last - len(choices) + 1
        if all(clause.key(first + place) in keys for place, keys in enumerate(choices)) and (
            not whole or all(clause.key(i) in _LEAD_INS for i in range(clause.start, first))
        ):
            return first + nucleus
    return None


@cache
def _by_last_word() -> dict[str, list[_Phrase]]:
    phrases: dict[str, list[_Phrase]] = {}
    for line in PHRASES.read_text(encoding="utf-8").splitlines():
        if not line or line.startswith("#"):
            continue
        parts = line.removeprefix("^").split()
        nucleus = next(place for place, part in enumerate(parts) if part.isupper())
        choices = [frozenset(_CLASSES.get(p.lower(), p.lower()).split("/")) for p in parts]
        for key in choices[-1]:
            phrases.setdefault(key, []).append(_Phrase(choices, nucleus, line.startswith("^")))
    return phrases
