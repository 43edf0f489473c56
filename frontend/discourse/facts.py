"""All that the rules need to know of a sentence's words, worked out once and only when asked."""

import threading
from functools import cached_property

from topline.core.phones import count_syllables
from topline.core.sentence import Sentence, Word
from topline.frontend.discourse.clause import Clause
from topline.frontend.discourse.history import History
from topline.frontend.syntax.clauses import stretches
from topline.frontend.syntax.joints import Joints
from topline.frontend.syntax.lists import item_ends
from topline.frontend.syntax.questions import tag_start
from topline.frontend.syntax.tails import tails

_CLOSING = frozenset(".;:?!")
_LATEST = threading.local()


class Facts:
    """They hold whatever labels the sentence is given, so its stages share them."""

    def __init__(self, sentence: Sentence, syllables: list[int]) -> None:
        self.sentence, self.syllables = sentence, syllables
        self.masks: dict[tuple[str, str], int] = {}
        """Room for the rulebook to keep what it has looked up."""

    @cached_property
    def spoken(self) -> str:
        return " ".join(word.key for word in self.sentence.words)

    @cached_property
    def history(self) -> History:
        return History(self.sentence)

    @cached_property
    def words(self) -> list[Word]:
        """With the slips of the parse that `History` mends."""
        return self.history.words[self.history.start :]

    @cached_property
    def tails(self) -> list[str | None]:
        return tails(self.sentence.words)

    @cached_property
    def items(self) -> set[int]:
        return item_ends(self.sentence.words)

    @cached_property
    def joints(self) -> Joints:
        return Joints(self.sentence, self.tails, self.items)

    @cached_property
    def clause_of(self) -> list[Clause]:
        words = self.words
        clauses: list[Clause] = []
        closes = True
        for span in reversed(stretches(words)):
            start, stop = span.start, span.stop
            closes = closes or not _CLOSING.isdisjoint(words[stop - 1].punctuation)
            clauses += [Clause(self.history, span, closes=closes)] * len(span)
            closes = (closes and bool(self.tails[start])) or tag_start(words, stop - 1) == start
        return clauses[::-1]


def facts_of(sentence: Sentence) -> Facts:
    """A sentence goes through all its stages before the next, so a thread keeps only the latest."""
    syllables = [count_syllables(word.phones) for word in sentence.words]
    key = [
        sentence.plain,
        sentence.text,
        sentence.kind,
        sentence.opens_paragraph,
        syllables,
        *map(_read, sentence.words),
    ]
    facts: Facts | None = getattr(_LATEST, "facts", None)
    if facts is None or facts.sentence.previous is not sentence.previous or _LATEST.key != key:
        facts = Facts(sentence, syllables)
        _LATEST.facts, _LATEST.key = facts, key
    return facts


def _read(word: Word) -> tuple[object, ...]:
    """Every field that a fact may rest on."""
    written = word.text, word.plain_span, word.opening, word.punctuation, word.quoted
    parsed = word.pos, word.tag, word.dep, word.head, word.content, word.sense
    return written, parsed, word.bracketed, word.extra_classes
