"""Comments in the notations: from # to the end of the line."""

import re

# "#1" and "item # 5" are text.
COMMENT = r"(?<![^\n])[^\S\n]*#(?! ?\d+\b(?![.):]))[^\n]*\n?|[^\S\n]#(?=[^\S\n]+[^\d\s])[^\n]*"
"""A whole line with its end, or the rest of a line from a # with a space on each side."""

_BIP_LINE = re.compile(r"[^\n]*\n?")


def blanked(text: str) -> str:
    """The text with spaces for its comments, so that all else keeps its line and column."""
    return re.sub(COMMENT, lambda comment: _blank(comment[0]), text)


def blanked_in_bip(text: str) -> str:
    """In BIP a # ends a message, so it opens a comment only on a line where none is under way."""
    lines, is_open = [], False
    for line in _BIP_LINE.findall(text):
        if line.lstrip().startswith("#") and not is_open:
            line = _blank(line)
        elif line.strip():
            is_open = not line.rstrip().rstrip(")").rstrip().endswith("#")
        lines.append(line)
    return "".join(lines)


def _blank(comment: str) -> str:
    return re.sub("[^\n]", " ", comment)
