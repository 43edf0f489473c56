"""Whether a full stop, question mark, exclamation mark or ellipsis ends its sentence."""

from collections.abc import Sequence

from topline.frontend.normalise.abbreviations import LEAD_INS, TITLES
from topline.frontend.normalise.context import Pattern, is_opener, word_before
from topline.frontend.normalise.dates import MONTHS, WEEKDAYS
from topline.frontend.normalise.times import TIME_ZONES
from topline.frontend.normalise.tokens import Token
from topline.lexicon.dictionary import is_known

_LONGEST_ABBREVIATION = 6
_TERMINALS = ".!?…。‽؟।"
_FOLLOWING = Pattern(
    r"""(?P<closers>["')\]}»]{0,8})(?P<gap> ?)(?P<openers>["'(\[{«¿¡]{0,8})"""
    r"(?P<word>[^\W\d_]{1,30}(?:'[a-z]{1,2})?|.?)"
)
_REPORTING_CLAUSE = Pattern(
    r"(?:(?:Mr|Mrs|Ms|Dr)\.? )?(?:[A-Z][a-z]* ){1,2}(?:said|asked|cried|shouted|replied|exclaimed"
    r"|whispered|answered|called|yelled|thought|inquired|demanded|added|says|asks|wondered"
    r"|insisted|explained|suggested|complained|protested|snapped|sighed|laughed|groaned|grumbled"
    r"|begged|pleaded|warned|repeated|continued|announced|declared|interrupted|murmured|roared"
    r"|shrieked|sobbed|hissed|growled|enquired|urged|offered|ordered|wanted to know"
    r"|screamed|gasped|muttered|ejaculated|remarked|began|stammered|faltered)"
    r"\b(?! (?:that|to(?! (?:the|h[ie][mrs]\w*|them|me|us|[A-Z]\w+)\b)|for|nothing|about)\b)"
)
_CITED = Pattern(r"""[\w)%]{2}[.!?]["')]?(?:\[(?:[0-9, –-]{1,12}|[a-z]|citation needed)\]){1,6}""")
"""A stop with references after it, as in an encyclopedia: "It works.[3][4]"."""
_OPENING = Pattern(r""" ["'(]?[A-Z]""")
_INTERJECTIONS = frozenset("oh ah alas lo o ha hark why yahoo jeopardy".split())
_TIME_WORDS = frozenset({*MONTHS, *WEEKDAYS.values(), *TIME_ZONES, "Eastern", "Central", "Pacific"})
_CLOSING_ABBREVIATIONS = frozenset({"etc", "&c", "a.m", "p.m", "b.c", "a.d", "esq", "al"})
"""Abbreviations that no name goes on from, so that any capital after them opens a sentence."""
_PHRASE_OPENERS = frozenset("At By Around Before After Until From".split())


def _after_abbreviation(text: str, tokens: Sequence[Token], index: int, following: str) -> bool:
    token = tokens[index]
    key, spoken = text[token.start : token.end - 1].lower(), token.words[-1].text
    if not following[0].isupper() or (key in LEAD_INS and spoken != "V"):
        return False
    if key in TITLES and spoken not in ("Street", "Drive", "feet", "seconds"):
        is_noun = word_before(text, token.start).lower() in ("the", "a", "my", "your", "his", "her")
        return is_noun and is_opener(following)
    if key in ("a.m", "p.m"):
        # "At 5 p.m. Mr. Lee left": a sentence needs more than the time.
        opener = tokens[max(0, index - 2)]
        if following in _TIME_WORDS or text[opener.start : opener.end] in _PHRASE_OPENERS:
            return False
    if following in ("Mr", "Mrs", "Ms") and "." in key:
        return True
    return is_opener(following) or key in _CLOSING_ABBREVIATIONS


def _numbers_an_item(text: str, tokens: Sequence[Token], index: int) -> bool:
    """Whether the full stop belongs to a label that opens the text, as in "1. Boil the water"."""
    label = text[tokens[0].start : tokens[0].end]
    return index == 1 and len(label) <= 2 and (label.isdecimal() or label in "abcdefgh")


def _is_cut_off(text: str, end: int) -> bool:
    """Whether a dash ends a quotation, and a new sentence follows it."""
    after = _FOLLOWING.match(text, end)
    if not after or after["closers"] not in ('"', "'") or not after["gap"]:
        return False
    is_reported = not after["openers"] and _REPORTING_CLAUSE.match(text, after.start("word"))
    return after["word"][:1].isupper() and not is_reported


def ends_sentence(text: str, tokens: Sequence[Token], index: int) -> bool:
    """Whether the sentence ends after `tokens[index]`, leaving closing quotation marks aside."""
    token = tokens[index]
    written = text[token.start : token.end]
    if written == "]":
        return bool(_CITED.ending(text, token.end) and _OPENING.match(text, token.end))
    if written[-1] in "-–—":
        return _is_cut_off(text, token.end)
    if written[-1] not in _TERMINALS or not (after := _FOLLOWING.match(text, token.end)):
        return False
    following = after["word"]
    if not following:
        return True
    if following in ",;:" or (following in _TERMINALS and not after["gap"]):
        return False
    if token.kind == "word":
        is_initial = len(written) == 2 and text[after.end() : after.end() + 1] == "."
        return not is_initial and _after_abbreviation(text, tokens, index, following)
    if written[-1] == "…" or written.count(".") > 1:
        return following[0].isupper() and following.partition("'")[0] != "I"
    if after["closers"]:
        is_reported = written != "." and _REPORTING_CLAUSE.match(text, after.start("word"))
        return not (following[0].islower() or following in "—–-" or is_reported)
    if written == ".":
        if not after["gap"]:
            return following.istitle() and word_before(text, token.start)[-2:].islower()
        if following[0].islower() or following.isdecimal():
            # A word that no table or dictionary holds is taken for an abbreviation.
            before = word_before(text, token.start)
            if before.isalpha() and len(before) <= _LONGEST_ABBREVIATION and not is_known(before):
                return False
        return not _numbers_an_item(text, tokens, index)
    if following[0].islower() and written == "!":
        return word_before(text, token.start).lower() not in _INTERJECTIONS
    return bool(after["gap"]) or following[0].isupper() or not written.isascii()
