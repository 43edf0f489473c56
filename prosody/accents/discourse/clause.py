"""What the nucleus rules read, and what they answer.

The nucleus is sought from the end of a clause backwards. A rule looks at the last word that is
still in the running, and says that the search stops somewhere, or passes over some words.
Parsers err on short sentences, so the rules go by words and their order before they go by arcs.
"""

from collections.abc import Container, Sequence
from typing import NamedTuple

from topline.core.sentence import Word
from topline.frontend.syntax.word_classes import is_wh


def wordset(words: str) -> frozenset[str]:
    return frozenset(words.split())


BE = wordset("be am is are was were been being isn't aren't wasn't weren't ain't")
AUXILIARIES = BE | wordset(
    """have has had do does did will would shall should can could may might must haven't hasn't
    hadn't don't doesn't didn't won't wouldn't shan't shouldn't can't cannot couldn't mustn't"""
)
SUBJECTS = wordset("i you he she it we they")
OBJECTS = wordset("me you him her it us them")
PRONOUNS = SUBJECTS | OBJECTS
DEMONSTRATIVES = wordset("this that these those")
POSSESSIVES = wordset("my your his her its our their")
ARTICLES = wordset("a an the")
DETERMINERS = ARTICLES | POSSESSIVES | DEMONSTRATIVES | wordset("some any no another every each")
INDEFINITES = wordset(
    "something someone somebody somewhere anything anyone anybody anywhere someplace anyplace"
)
CONJUNCTIONS = wordset(
    "and but or so because when if then while until since although though as whereas after before"
)
NOUNS = wordset("NOUN PROPN")

_SHORT_CLAUSE = 11
"""Words. In a longer clause, as in a book's, readers accent the last words whatever they are."""
_CONTRACTED = ("'s", "'re", "'m", "'ve", "'ll", "'d")


class Finding(NamedTuple):
    """A rule's answer. The words after `at` have no accent; if it `stops`, `at` is the nucleus."""

    at: int
    reason: str
    stops: bool


def nucleus_on(index: int, reason: str) -> Finding:
    return Finding(index, reason, True)


def pass_over(first: int, reason: str) -> Finding:
    """The words from `first` on are in the tail, and the search goes on before them."""
    return Finding(first - 1, reason, False)


class Clause:
    """The words between two punctuation marks, under the sentence's numbering."""

    def __init__(
        self, words: Sequence[Word], span: range, given: Container[int], *, closes: bool
    ) -> None:
        self.words, self.start, self.end = words, span.start, span[-1]
        self.given = given
        """The words that have just been said."""
        self.closes = closes
        """Whether nothing but tails follows it in the sentence."""
        self._keys = {index: words[index].key for index in span}

    def key(self, index: int) -> str:
        """A word in lower case; "" outside the clause."""
        return self._keys.get(index, "")

    def bare(self, index: int) -> str:
        """A word without a contracted auxiliary: "it" for "it's"."""
        key = self.key(index)
        return key.rpartition("'")[0] if key.endswith(_CONTRACTED) else key

    def pos(self, index: int) -> str:
        return self.words[index].pos if index in self._keys else ""

    def text(self, first: int, last: int) -> str:
        return " ".join(self.key(index) for index in range(max(first, self.start), last + 1))

    def is_noun(self, index: int) -> bool:
        """A noun that names something, as "anything" and "one" do not."""
        key = self.key(index)
        return self.pos(index) in NOUNS and key not in INDEFINITES and key not in ("one", "ones")

    def is_be(self, index: int) -> bool:
        """A form of "be", alone or on a pronoun or a question word."""
        key = self.key(index)
        return key in BE or (key.endswith(("'s", "'re", "'m")) and key != "let's")

    def is_wh(self, index: int) -> bool:
        return index in self._keys and is_wh(self.words[index])

    def is_lexical(self, index: int) -> bool:
        """A content word that is no auxiliary, negative or question word."""
        key = self.key(index)
        if not key or self.is_wh(index) or key in BE or key in ("not", "never"):
            return False
        word = self.words[index]
        return word.content and (key not in AUXILIARIES or word.pos == "VERB")

    def opening(self, index: int) -> int:
        """Where the simple clause that holds a word begins: after the last conjunction."""
        places = range(index - 1, self.start - 1, -1)
        return next((i + 1 for i in places if self._joins_clauses(i)), self.start)

    def is_short(self, last: int) -> bool:
        """Whether a word ends a simple clause of the length that is usual in talk."""
        return last - self.opening(last) < _SHORT_CLAUSE

    def has_news_before(self, index: int) -> bool:
        """Whether some earlier word of the simple clause could bear the nucleus instead."""
        return any(
            self.is_lexical(i) and i not in self.given and self.pos(i) != "INTJ"
            for i in range(self.opening(index), index)
        )

    def noun_phrase_start(self, noun: int) -> int:
        """The first of the determiners and modifiers that lead up to a noun."""
        first = noun
        while self.key(first) not in DETERMINERS and (
            self.pos(first - 1) in ("ADJ", "NOUN", "PROPN", "NUM")
            or self.key(first - 1) in DETERMINERS
        ):
            first -= 1
        return first

    def _joins_clauses(self, index: int) -> bool:
        if self.key(index) not in CONJUNCTIONS:
            return False
        following = index + 1
        if self.pos(index) in ("SCONJ", "CCONJ") or self.key(index) in ("when", "then"):
            return True
        return self.bare(following) in SUBJECTS and self.key(following) not in OBJECTS
