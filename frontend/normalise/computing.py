"""Instructions for programs: a command's flags ("--verbose") and paths through menus."""

from topline.frontend.normalise.context import (
    SENTENCE_OPENERS,
    Pattern,
    word_before,
    words_near,
)
from topline.frontend.normalise.letters import read_fragment, spell
from topline.frontend.normalise.tokens import Token, word

_FLAG = Pattern(r"(--?)([A-Za-z]{1,40}+)(?P<more>-[a-z]|=)?")
_CLOSING_DASH = Pattern(r"[^.!?]{0,64}?(?:\S--| -- )")
_FLAG_WORDS = frozenset(
    """flag flags option options switch switches argument arguments parameter command pass passing
    run running use using add sudo git npm pip docker curl ls rm grep tar""".split()
)
_STEP_BEFORE = Pattern(r"""[\w&.…)"']{2} ?""")
_STEP_AFTER = Pattern(r""" ?["']?(?:[^\W\d_]{2}|[A-Z])""")


def read_flag(text: str, start: int) -> list[Token] | None:
    """The dashes that open a flag, which are said and make no break."""
    match = _FLAG.match(text, start)
    if not match or text[start - 1 : start] not in " (\"'[":
        return None
    dashes, name = match[1], match[2]
    is_cued = bool(words_near(text, start, match.end(2)) & _FLAG_WORDS)
    if dashes == "-":
        if not is_cued or len(name) > 4 or name.capitalize() in SENTENCE_OPENERS - {"A", "I"}:
            return None
        letters = spell(name) if len(name) < 3 else read_fragment(name)
        return [word(start, start + 1, "dash"), word(*match.span(2), letters)]
    is_in_speech = text[start - 1 : start] in tuple("\"'") and not (is_cued or match["more"])
    if (
        is_in_speech
        or not name.islower()
        or (_CLOSING_DASH.match(text, match.end(2)) and not is_cued)
    ):
        return None
    follows_article = word_before(text, start).lower() in ("the", "a", "an", "with", "or")
    if is_cued or match["more"] or follows_article or name.capitalize() not in SENTENCE_OPENERS:
        return [word(start, start + 2, "dash dash")]
    return None


def parts_steps(text: str, start: int, end: int) -> bool:
    """Whether a silent mark stands between two steps of a path: "File > Save As"."""
    before, after = _STEP_BEFORE.ending(text, start), _STEP_AFTER.match(text, end)
    if not before or not after:
        return False
    is_spaced = before[0].endswith(" ") and after[0].startswith(" ")
    if text[start] in "\"'":  # What cleaning has made of › and ».
        return is_spaced and after[0][1].isupper() and word_before(text, start)[:1].isupper()
    return is_spaced or (after[0][0].isupper() and "<" not in text[max(0, start - 20) : start])
