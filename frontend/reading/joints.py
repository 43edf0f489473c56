"""Where to cut text that runs on for too long to parse and time as one sentence."""

from itertools import pairwise

from topline.frontend.documents.line_ends import LEANING
from topline.frontend.normalise import Token

MAX_WORDS = 100
MIN_WORDS = 30
"""No piece is cut shorter than this, nor left shorter than a few words at the end."""
_TAIL_WORDS = 5

_MARKS = {".": 9, "!": 9, "?": 9, "…": 8, ";": 8, ":": 8, "—": 6, ",": 5, ")": 4, '"': 3}
_STARTERS = {
    **dict.fromkeys("of to in on at by for from with into after before".split(), 1),
    **dict.fromkeys("and or that which who where as if i he she we they".split(), 2),
    **dict.fromkeys("but so then because although though while when until unless".split(), 3),
}


def best_joint(text: str, tokens: list[Token]) -> int:
    """How many of `tokens`, which hold at least two of words, make the first piece."""
    places = [index for index, token in enumerate(tokens) if token.words]
    total = sum(len(tokens[index].words) for index in places)
    best, words = (float("-inf"), 0), 0
    for left, right in pairwise(places):
        words += len(tokens[left].words)
        if words > MAX_WORDS and best[1]:
            break
        between = text[tokens[left].end : tokens[right].start]
        merit = max((_MARKS.get(mark, 0) for mark in between), default=0)
        merit += _STARTERS.get(tokens[right].words[0].text.lower(), 0)
        merit -= 3 * (tokens[left].words[-1].text.lower() in LEANING) + 6 * (" " not in between)
        merit -= 20 * (words < MIN_WORDS or total - words < _TAIL_WORDS)
        space = text.rfind(" ", tokens[left].end, tokens[right].start)
        cut = next(i for i in range(left + 1, right + 1) if tokens[i].start > space)
        best = max(best, (merit + words / MAX_WORDS, cut if space >= 0 else right))
    return best[1]


def divided(token: Token) -> list[Token]:
    """A token of very many words, such as 1,000 digits, as several that share out its span."""
    size = token.end - token.start
    parts = min(-(-len(token.words) // MIN_WORDS), size)
    return [
        Token(
            token.start + size * part // parts,
            token.start + size * (part + 1) // parts,
            "word",
            token.words[len(token.words) * part // parts : len(token.words) * (part + 1) // parts],
        )
        for part in range(parts)
    ]
