"""Looking at the text around a token. Every look is bounded, so that reading stays linear."""

import re
from collections.abc import Callable, Iterable
from functools import cached_property

_REACH = 64
"""How many characters a rule may look at on either side: enough for a street address."""
_OPENERS = "\"'([{"
_SENTENCE_BREAK = re.compile(r"(?<=[^A-Z]{3}[.!?]) (?=[A-Z])")
_LETTERS = re.compile("[a-z]+")

LATIN = "A-Za-zªÀ-ÖØ-öø-\u02af\u1d00-\u1d25\u1e00-\u1eff\u2c60-\u2c7b\ua722-\ua787\ufb00-\ufb06"
"""The letters of the Latin script, for use inside a character class."""
END = r"(?![A-Za-zÀ-ÖØ-öø-ɏ0-9])"
"""A pattern for the end of a word or number."""

SENTENCE_OPENERS = frozenset(
    """A About After Again All Also Although An And Another Any Are As At Be Because Before Both
    But By Call Can Come Could Did Do Does Don't During Each Even Every Few Finally For From Get
    Go Had Has Have He Her Here His How However I If In Instead Is It Its Just Later Let Many
    Maybe Meanwhile More Most My Never Next No Nobody None Not Nothing Now Of Oh On Once One Only
    Or Other Others Our Over People Perhaps Please See Several She Should Since So Some Sometimes
    Soon Still Such Take Thank Thanks That The Their Then There Therefore These They This Those
    Though Thus To Today Tomorrow Turn Unfortunately Until Was We Well Were What When Where Which
    While Who Why With Would Yes Yesterday Yet You Your""".split()
)
"""Words that are capitalised only because they open a sentence."""
_DETERMINERS = frozenset("the this his our their its my your".split())
_SIZES = frozenset(
    "new old big small large huge tiny full standard single massive free extra towering".split()
)
_NO_NOUNS = frozenset(
    """per ago away apart long wide tall high deep thick old back down up off out left right north
    south east west between into through across along around above below behind beyond near past
    within without against toward towards upon via versus vs plus minus times less than like
    been being am might must may shall goes went came comes made makes gave gives got gets lost
    spent paid sent won cost costs owed due worth seems felt feels weighs equals remains
    him them me us whom whose whether unless twice again too very ever always often already
    ahead later earlier""".split()
)
"""Words that follow a quantity without being what it measures, beside the sentence openers."""


class Pattern:
    """A regular expression that is compiled when first used, which keeps the import quick."""

    def __init__(self, source: str) -> None:
        self.source = source

    @cached_property
    def match(self) -> Callable[..., re.Match[str] | None]:
        return re.compile(self.source).match

    @cached_property
    def fullmatch(self) -> Callable[..., re.Match[str] | None]:
        return re.compile(self.source).fullmatch

    @cached_property
    def finditer(self) -> Callable[..., Iterable[re.Match[str]]]:
        return re.compile(self.source).finditer

    @cached_property
    def _search_at_end(self) -> Callable[..., re.Match[str] | None]:
        return re.compile(rf"(?:{self.source})\Z").search

    def ending(self, text: str, end: int) -> re.Match[str] | None:
        """A match that ends at `end`."""
        return self._search_at_end(text, max(0, end - _REACH), end)


def either(names: Iterable[str]) -> str:
    """A pattern for any of the names, trying the longest first."""
    return "(?:" + "|".join(map(re.escape, sorted(names, key=lambda n: (-len(n), n)))) + ")"


def table(rows: str) -> dict[str, str]:
    """A mapping from rows such as "dept govt=reading", which ";" or a new line separates."""
    cells = (row.partition("=") for row in rows.replace("\n", ";").split(";"))
    return {key: value.strip() for keys, _, value in cells for key in keys.split()}


def words_before(text: str, start: int, count: int) -> list[str]:
    """The chunks before `start`, nearest first, with their closing punctuation; "" for none."""
    chunks = text[max(0, start - _REACH) : start].rsplit(None, count)[: -count - 1 : -1]
    return [chunk.lstrip(_OPENERS) for chunk in chunks] + [""] * (count - len(chunks))


def word_before(text: str, start: int) -> str:
    return words_before(text, start, 1)[0]


_NEXT_WORD = Pattern(r" ([^\W\d_]{1,30}(?:'[^\W\d_]{1,3})?)")


def word_after(text: str, end: int) -> str:
    """The word that follows one space after `end`, or "" if anything else comes first."""
    match = _NEXT_WORD.match(text, end)
    return match[1] if match else ""


def around(text: str, start: int) -> str:
    return text[max(0, start - _REACH // 2) : start + _REACH // 2]


def words_near(text: str, start: int, end: int, *, reach: int = _REACH // 2) -> set[str]:
    """The words on both sides of `text[start:end]` in its own sentence, in lower case."""
    before = _SENTENCE_BREAK.split(text[max(0, start - reach) : start])[-1]
    after = _SENTENCE_BREAK.split(text[end : end + reach])[0]
    return set(_LETTERS.findall(f"{before} {after}".lower()))


def opens_sentence(text: str, start: int) -> bool:
    """Whether a capital at `start` may be owed to its place alone."""
    return not word_before(text, start)[-1:].isalnum() and text[start - 2 : start] != ", "


def is_opener(written: str) -> bool:
    """Whether a capitalised word is a common one rather than a name."""
    return written in SENTENCE_OPENERS or (
        written.partition("'")[0] in SENTENCE_OPENERS and not written.startswith("O'")
    )


def is_name(written: str) -> bool:
    """Whether a chunk is a capitalised word that may be a name, with no punctuation after it."""
    return written[:1].isupper() and written[-1].isalpha() and not is_opener(written.capitalize())


def modifies_noun(text: str, start: int, end: int) -> bool:
    """Whether a quantity stands before its noun, as in "a $5 bill", where its unit is singular."""
    if text[end : end + 1] == "-" and text[end + 1 : end + 2].islower():
        return True
    following = word_after(text, end)
    before, earlier = (chunk.lower() for chunk in words_before(text, start, 2))
    if before in _SIZES and before not in ("extra", "full"):
        before = earlier
    if before in ("a", "an", "each", "every"):
        return bool(following) and not is_opener(following.capitalize()) and following != "per"
    return before in _DETERMINERS and may_be_noun(following)


def may_be_noun(written: str) -> bool:
    """Whether the word after a quantity may be what it measures, or an adjective before that."""
    is_small_word = written.lower() in _NO_NOUNS or is_opener(written.capitalize())
    return bool(written) and not is_small_word and not written.endswith(("ed", "ly"))
