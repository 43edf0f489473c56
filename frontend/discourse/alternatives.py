"""Whether two modifiers are true alternatives: "fast" and "slow" are, "red" and "slow" are not.

Only then does the accent leave a repeated noun for its modifier.
"""

import re
from functools import cache
from pathlib import Path

from topline.core.sentence import Word

ALTERNATIVES = Path(__file__).with_name("data") / "alternatives.txt"
HEADER = (
    "# Alternative modifiers, from WordNet 3.0 by training.alternatives. After a name and a colon, "
    "any two words are alternatives; on other lines, any two that a bar parts."
)

_NEGATING = re.compile(r"^(un|in|im|il|ir|non|dis)")
_DEGREE = re.compile(r"e(r|st)$")


def are_alternatives(first: Word, second: Word) -> bool:
    """Opposites, or two of a kind: colours, materials, origins, numbers, owners."""
    one, other = first.key, second.key
    if one == other:
        return False
    if (kind := _kind(first)) and kind == _kind(second):
        return True
    if _NEGATING.sub("", one) == other or _NEGATING.sub("", other) == one:
        return True
    theirs = _places(other)
    return any(line in theirs and theirs[line] != side for line, side in _places(one).items())


def _kind(word: Word) -> str:
    if word.dep == "nmod:poss" or word.key.endswith("'s"):
        return "owner"
    return word.pos if word.pos in ("NUM", "NOUN", "PROPN") else ""


def _places(key: str) -> dict[int, str]:
    """The lines that a word is on, with its side of each. "Bigger" is also found as "big"."""
    table = _table()
    base = _DEGREE.sub("", key)
    forms = (base, base + "e", base[:-1], base[:-1] + "y") if base != key else ()
    return next((table[form] for form in forms if form in table), {}) | table.get(key, {})


@cache
def _table() -> dict[str, dict[int, str]]:
    table: dict[str, dict[int, str]] = {}
    for number, line in enumerate(ALTERNATIVES.read_text(encoding="utf-8").splitlines()[1:]):
        _, named, words = line.rpartition(": ")
        for side in words.split() if named else words.split(" | "):
            for word in side.split():
                table.setdefault(word, {})[number] = side
    return table
