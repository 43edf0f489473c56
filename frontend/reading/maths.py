"""Where a formula stands in running text, and where a dollar sign is only money."""

import re
from typing import NamedTuple

from topline.frontend.reading.events import Gap, Scanned, Text
from topline.frontend.reading.latex import read_latex

LONGEST_CHARS = 2_000
OPENER = r"\$\$|\\[(\[]|\\begin\{(?:equation|align|aligned|gather|multline)\*?\}"
CLOSERS = {"$$": "$$", r"\(": r"\)", r"\[": r"\]", "$": "$"}

_OPENER = re.compile(rf"{OPENER}|\$")
_DOLLAR = re.compile(r"(?<!\\)\$")
_TEXT = re.compile(r"\\(?:text\w*|mathrm|operatorname|mbox|begin|end)\s*+\{[^{}]*+\}?|\\[A-Za-z]++")
_SIGN = re.compile(r"\\[A-Za-z]|[=^{<>≤≥≠+]|\w_\w|\w ?[-*/] ?\w\b|\w[!'(]")
_TERM = re.compile(r"\s*+[-|(]?(?:[\d.,]*+[A-Za-z]{1,3}|[\d.,]++(?:\\%)?|\w(?:, ?\w)++)[|)]?\s*+")
_PROSE = re.compile(
    r"(?<![\w{])(?:(?!sin|cos|tan|log|max|min|exp|mod|gcd|det|lim)[A-Za-z][a-z]{2,}(?<!\b[a-dx-z]{3})"
    r"|or|to|vs|is|in|of|at|on|if|so)(?![\w(^])"
)
_AMOUNT_TO_COME = re.compile(r"[-–+/=*(,~]$|\b(?:US|AU?|CA?|NZ|HK)$")
_ENDING = re.compile(r"(?<!\\)(?<!\\right)([.,;?])(?:\s|\\[,;!]|\\end\{[\w*]++\})*+$")


class Formula(NamedTuple):
    """What is known of a formula. With no `end`, more text may yet close it."""

    latex: str = ""
    end: int | None = None


def closer_of(opener: str) -> str:
    return CLOSERS.get(opener) or opener.replace("begin", "end")


def formula_at(text: str, start: int) -> Formula | None:
    """The formula whose delimiter is at `start`; None if it is money, an escape or a variable."""
    if not (match := _OPENER.match(text, start)):
        return None
    opener, inside = match[0], match.end()
    limit = inside + LONGEST_CHARS
    if opener == "$":
        close = found.start() if (found := _DOLLAR.search(text, inside, limit)) else -1
    else:
        close = text.find(closer_of(opener), inside, limit)
    latex = text[inside : close if close >= 0 else limit]
    if opener[0] == "$" and (text[start - 1 : start].isalnum() or latex[:1] in ("$", ")", ",")):
        return None  # US$5, or a restaurant's $$$
    if opener == "$" and _is_prose(latex):
        return None
    if close < 0:
        return Formula() if len(text) < limit else None
    end = close + len(closer_of(opener))
    is_maths = bool(_SIGN.search(latex)) or (bool(_TERM.fullmatch(latex)) and not _is_prose(latex))
    if opener == "$":
        following = text[end : end + 3]
        if following[:1].isalnum() and not re.match(r"(?:th|s)\b", following):
            return None  # $5-$10, $HOME/$USER
        if following.startswith("th") and latex.isalnum():
            return Formula(latex + "^{th}", end + 2)
        is_loose = latex[:1].isspace() or latex[-1:].isspace()
        is_padded = latex[:1].isspace() and latex[-1:].isspace() and _SIGN.search(latex)
        is_maths = not _AMOUNT_TO_COME.search(latex) and (not is_loose or bool(is_padded))
    elif opener == "$$":
        is_maths = is_maths or not _is_prose(latex)
    elif opener != r"\(" and latex.strip().isalnum():
        is_maths = latex != latex.strip()  # \[1\] is a pair of escaped brackets
    elif opener == r"\(":
        is_maths = is_maths and not re.fullmatch(r"[a-z]{3,}|\d{4}", latex)
    return Formula(latex, end) if is_maths and latex.strip() else None


def _is_prose(latex: str) -> bool:
    """Whether there are words between two dollar signs, as in "$5 now and $20"."""
    words = len(_PROSE.findall(_TEXT.sub(" ", latex)))
    is_marked = re.search(r"\\[A-Za-z]|[\^{]", latex) or ("=" in latex and latex[:1].isalpha())
    return words > (3 if is_marked else 0)


def spoken(latex: str, start: int, end: int) -> list[Scanned]:
    """The formula's words, which share its span, and the stop that may stand inside it."""
    events: list[Scanned] = [Gap()]
    for word in read_latex(latex):
        events += [Text(word.text, start, end, words=(word,)), Text(" ", start, end)]
    events[-1] = Gap()
    if ending := _ENDING.search(latex[-60:]):
        events.append(Text(ending[1], start, end))
    return events
