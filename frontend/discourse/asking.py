"""Whether words ask a question, told from how they begin, where no question mark shows it."""

from collections.abc import Sequence

from topline.core.sentence import Mood, Word
from topline.frontend.syntax.classes import members
from topline.frontend.syntax.word_classes import BE, is_wh

AUXILIARIES = members("auxiliary") - {"be", "been", "being"}
SUBJECTS = members("subject-pronoun") | {"there"}
LEAD_INS = frozenset(
    """actually ah alright also and anyway but hello hey hi hmm no nope now oh ok okay please right
    so sorry sure thanks then well yeah yep yes""".split()
)
"""What may stand before a sentence's own first word."""

_NOUN_PHRASE = frozenset({"DET", "PRON", "PROPN", "NOUN", "NUM", "ADJ"})
_ALSO_ORDERS = frozenset({"do", "don't", "have"})
_BEFORE_WH = frozenset("at by for from in of on since to until with".split())


def question_at(words: Sequence[Word], start: int = 0) -> Mood | None:
    """The kind of question that begins at a word, if one does."""
    while start < len(words) - 1 and words[start].key in LEAD_INS:
        start += 1
    if is_inverted(words, start):
        return "yes-no-question"
    start += start < len(words) - 1 and words[start].key in _BEFORE_WH
    return "wh-question" if is_wh(words[start]) and _wh_asks(words[start:]) else None


def is_inverted(words: Sequence[Word], index: int) -> bool:
    """Whether an auxiliary stands before its subject, as it does not in "do the dishes"."""
    if words[index].key not in AUXILIARIES or index + 1 == len(words):
        return False
    verb, first, *rest = words[index : index + 6]
    if verb.key in _ALSO_ORDERS and (first.key not in SUBJECTS or first.key == "it"):
        has_verb = any(word.pos in ("VERB", "AUX") and word.tag != "VBG" for word in rest)
        is_plural = first.tag == "NNS" or any(word.tag == "NNS" for word in rest[:2])
        return first.pos in _NOUN_PHRASE and has_verb and (is_plural or first.key == "any")
    if verb.key in ("will", "may") and first.key not in SUBJECTS and first.pos != "DET":
        return any(word.tag == "VB" for word in rest) and first.pos in _NOUN_PHRASE  # or a name
    is_subject = first.key in SUBJECTS or first.pos in _NOUN_PHRASE
    return is_subject or (verb.key in BE and first.tag == "VBG")


def _wh_asks(words: Sequence[Word]) -> bool:
    """It does not in "what a day", "when I get home" or "what we need is a plan"."""
    if "'" in words[0].key or len(words) == 1:
        return True
    if words[1].key in ("about", "if", "come", "else", "not"):
        return True
    if words[1].key in ("a", "an"):
        return False
    for word in words[1:]:
        if word.key in AUXILIARIES or word.pos == "VERB":
            return True
        if word.key.partition("'")[0] in SUBJECTS or word.key in ("the", "my", "your", "our"):
            return False
    return True
