"""Lines that only part one scene from the next: "* * *", "⁂", "o0o"."""

import re

LONGEST_CHARS = 100

_SIGNS = r"-*_=~#+•·—–─━═§¶⁂⁕※∗⋆°∞◆◇◈◊♦♢○●◦■□▪▫★☆✦✧✱-✽✿❀❁❖❦❧☙❡"
_FRAMES = r"<>()\[\]{}|/\\.:^"
_OF_SIGNS = re.compile(rf"(?=.*[{_SIGNS}])[{_SIGNS}{_FRAMES}\s]++")
_WITH_LETTERS = re.compile(rf"[{_SIGNS}{_FRAMES}\s]*+(?:[oO0xX][{_SIGNS}{_FRAMES}\s]*+)++")
_LETTERS = re.compile(r"\w(?<!_)")


def is_ornament(line: str) -> bool:
    """One of letters reads the same both ways, and is no number: "xXx", but not "XXX" or "0.0"."""
    line = line.strip()
    if len(line) > LONGEST_CHARS:
        return False
    if _OF_SIGNS.fullmatch(line):
        return True
    if len(line) < 3 or not _WITH_LETTERS.fullmatch(line):
        return False
    letters = "".join(_LETTERS.findall(line))
    is_number = not letters.strip("0") or not letters.strip("X") or set(letters) == {"0", "x"}
    is_framed = not line[0].isalnum() and not line[-1].isalnum() and line[0] not in "([#"
    return letters == letters[::-1] and not is_number and (len(letters) > 2 or is_framed)
