"""What has just been said gives up the nucleus (Akers & Lennig's enhancement 13).

Repetition alone is not enough. A noun must come back in the same role,
and with no new modifier, unless that is an alternative to the old one (`contrast`).
"""

from topline.frontend.syntax.compounds import ends_compound
from topline.prosody.accents.discourse.clause import (
    NOUNS,
    OBJECTS,
    Clause,
    Finding,
    nucleus_on,
    pass_over,
    wordset,
)
from topline.prosody.accents.discourse.history import History
from topline.prosody.accents.discourse.roles import (
    DOER,
    DONE_TO,
    may_be_same,
    participants,
    role,
    verb_of,
)

ANOTHER_ROLE = "repeated in another role"

_CLASSES = NOUNS | {"VERB", "ADJ"}
_LINKS = wordset(
    """later next following then afterwards moment minute minutes hour day week morning afternoon
    evening time turn return today yesterday"""
)
_NEAR_WORDS = 16
"""Further back than this, a mention no longer counts."""

_ECHO_WORDS = 3
"""A word that comes again as soon as this is a figure of speech: "face to face"."""


class Givenness:
    """The words of a sentence that have just been said, by their index in it."""

    def __init__(self, history: History) -> None:
        self._history = history
        self.mentions = {
            index - history.start: earlier[0]
            for index, earlier in history.mentions.items()
            if history.words[index].pos in _CLASSES
            and index - earlier[0] <= _NEAR_WORDS
            and (index - earlier[0] > _ECHO_WORDS or _is_parted(history, earlier[0], index))
        }

    def __call__(self, clause: Clause, last: int) -> Finding | None:
        history, here = self._history, last + self._history.start
        if clause.key(last) in OBJECTS:
            return nucleus_on(last, ANOTHER_ROLE) if _pronoun_changes_role(history, here) else None
        if last not in self.mentions:
            return None
        there = self.mentions[last]
        if history.words[here].pos not in NOUNS:
            return pass_over(last, "just said") if _has_news(clause, last) else None
        if ends_compound(clause.words, last):
            return None
        if any(_is_new_property(history, i) for i in history.modifiers(here)):
            return nucleus_on(last, "repeated, but with a new property")
        if {role(history, here), role(history, there)} == {DOER, DONE_TO}:
            return nucleus_on(last, ANOTHER_ROLE)
        has_verb = any(clause.pos(i) == "VERB" for i in range(clause.opening(last), last))
        if has_verb or _has_news(clause, last):
            return pass_over(last, "just said in the same role")
        return None


def _is_new_property(history: History, index: int) -> bool:
    counts = history.words[index].pos == "NUM" or history.keys[index] in ("more", "same")
    return index not in history.mentions and not counts and not history.keys[index].endswith("'s")


def _is_parted(history: History, earlier: int, index: int) -> bool:
    return history.clause_of[earlier] != history.clause_of[index] and index - earlier > 1


def _has_news(clause: Clause, last: int) -> bool:
    """Whether an earlier word is new, and more than a link such as "later"."""
    return any(
        (clause.is_lexical(i) and i not in clause.given and not _is_link(clause, i))
        or clause.key(i) in ("not", "never")
        or clause.key(i).endswith("n't")
        or (i == last - 1 and clause.key(i) in ("very", "really", "too", "always"))
        for i in range(clause.opening(last), last)
    )


def _is_link(clause: Clause, index: int) -> bool:
    return clause.pos(index) in ("ADV", "INTJ") or clause.key(index) in _LINKS


def _pronoun_changes_role(history: History, pronoun: int) -> bool:
    """Whether a verb comes back with its doer done to, or the reverse: "then Rosa thanked HIM"."""
    verb = verb_of(history, pronoun)
    if verb is None or verb not in history.mentions:
        return False
    now, then = participants(history, verb), participants(history, history.mentions[verb][0])
    own = role(history, pronoun)
    other = DOER if own == DONE_TO else DONE_TO
    if own not in then or other not in then or other not in now:
        return False
    answers = "?" in history.words[history.clause_of[then[own]][-1]].punctuation
    if answers and history.keys[pronoun] in ("me", "you", "us"):
        return False
    if may_be_same(history, pronoun, then[other]) is False:
        return False
    swapped = may_be_same(history, now[other], then[own])
    stayed = may_be_same(history, now[other], then[other])
    if swapped is not False and not stayed and (swapped or stayed is False):
        return True
    return may_be_same(history, pronoun, then[own]) is False and stayed is not True
