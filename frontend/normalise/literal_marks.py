"""Asterisks and the like that are part of what is said, and so are no Markdown."""

from topline.frontend.normalise.codes import read_password
from topline.frontend.normalise.context import Pattern
from topline.frontend.normalise.keypad import read_keys

_MASK = Pattern(r"\*{4,16}+(?:[ -]?\*{4,16}+){0,3}[ -]?[0-9]{2,4}(?![\w*])")
_KEYS_BEFORE = Pattern(r"[0-9#*]*")


def is_literal(text: str, at: int) -> bool:
    """Whether the mark at `at` is a telephone's key, hides a card's digits, or is in a password."""
    start = text.rfind(" ", 0, at) + 1
    if text[at] == "*":
        if _MASK.match(text, at):
            return True
        before = _KEYS_BEFORE.ending(text, at)
        first = before.start() if before else at
        if keys := read_keys(text, first):
            written = text[first : keys[-1].end]
            return written == "*" or not (written.endswith("*") or written.startswith("**"))
    is_inside = text[start] not in "*_~" and text[at + 1 : at + 2].isalnum()
    return is_inside and bool(read_password(text, start))
