"""A sentence's span, widened so that it cuts no pair of Markdown's delimiters in two."""

import re
from collections import Counter

from topline.core.sentence import Span
from topline.frontend.reading.source import Source

REACH_CHARS = 8
"""The most delimiters that are looked for on either side."""

_SYMBOLS = "*_~`"
_OPENS = re.compile(r"(?<![\w*~`\\])[*_~`]++(?=\S)")
_CLOSES = re.compile(r"(?<=[^\s*_~`\\])[*_~`]++(?![^\W_])")


def with_delimiters(source: Source, start: int, end: int) -> Span:
    """The span of `**Note:** go`, whose first word starts after the opening pair."""
    text = source.quote(start, end)
    if not any(symbol in text for symbol in _SYMBOLS):
        return start, end
    opened, unopened = Counter[str](), Counter[str]()
    runs = {run.start(): (run[0], True) for run in _OPENS.finditer(text)}
    for run in _CLOSES.finditer(text):
        if run.start() not in runs or text[run.start() - 1] not in "([\"'“‘—":
            runs[run.start()] = run[0], False
    for _, (marks, opens) in sorted(runs.items()):
        for mark in marks:
            if opens or opened[mark]:
                opened[mark] += 1 if opens else -1
            else:
                unopened[mark] += 1
    before = source.quote(max(start - REACH_CHARS, 0), start)[::-1]
    after = source.quote(end, end + REACH_CHARS)
    return start - _partners(before, unopened), end + _partners(after, opened)


def _partners(beside: str, wanted: Counter[str]) -> int:
    """How far the delimiters next to a sentence reach that pair with its own."""
    length = 0
    for at, mark in enumerate(beside[: len(beside) - len(beside.lstrip(_SYMBOLS))], 1):
        if wanted[mark]:
            wanted[mark] -= 1
            length = at
    return length
