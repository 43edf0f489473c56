"""The words between two punctuation marks, and what rules ask of them.

Parsers err on short sentences, so the answers go by words and their order before they go by arcs.
"""

from itertools import pairwise

from topline.frontend.discourse.history import History
from topline.frontend.syntax.classes import are_a, is_a, members
from topline.frontend.syntax.word_classes import BE, NOUNS, is_be, is_wh

AUXILIARIES = members("auxiliary")
SUBJECTS, OBJECTS = members("subject-pronoun"), members("object-pronoun")
PRONOUNS = SUBJECTS | OBJECTS
DEMONSTRATIVES, POSSESSIVES = members("demonstrative"), members("possessive")
DETERMINERS, INDEFINITES = members("determiner"), members("indefinite")
CONJUNCTIONS = members("conjunction")

_SHORT_CLAUSE = 11
"""Words, a number being one. In a longer clause, readers accent whatever words are last."""
_SHORT_SENTENCE = 24
"""Words. So they do at the end of a longer sentence."""
_CONTRACTED = ("'s", "'re", "'m", "'ve", "'ll", "'d")


class Clause:
    """Its words go by the sentence's numbering."""

    def __init__(self, history: History, span: range, *, closes: bool) -> None:
        self.history, self.span, self.start, self.end = history, span, span.start, span[-1]
        self.words = words = history.words[history.start :]
        self.given = history.given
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

    def is_a(self, index: int, *names: str) -> bool:
        """Whether a word of the clause is in any of some word classes."""
        return index in self._keys and is_a(self.words[index], *names)

    def are_a(self, verb: int, particle: int, name: str) -> bool:
        return verb in self._keys and are_a(self.words[verb], self.words[particle], name)

    def is_noun(self, index: int) -> bool:
        """A noun that names something, as "anything" and "one" do not."""
        key = self.key(index)
        return self.pos(index) in NOUNS and key not in INDEFINITES and key not in ("one", "ones")

    def is_new_noun(self, index: int) -> bool:
        return self.is_noun(index) and self.key(self.noun_phrase_start(index)) != "the"

    def is_be(self, index: int) -> bool:
        return index in self._keys and is_be(self.words[index])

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
        """Where the simple clause that holds a word begins, after its conjunction."""
        offset = self.history.start
        first = self.history.clause_of[max(index, self.start) + offset].start - offset
        return first + (first < index and self.is_a(first, "conjunction") and first > self.start)

    def is_short(self, last: int) -> bool:
        """Whether a word ends a simple clause of the length that is usual in talk."""
        said = self.words[self.opening(last) : last + 1]
        digits = sum(one.pos == other.pos == "NUM" for one, other in pairwise(said))
        return len(said) - digits <= _SHORT_CLAUSE

    def is_in_talk(self, last: int) -> bool:
        return self.closes and self.is_short(last) and len(self.words) <= _SHORT_SENTENCE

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
