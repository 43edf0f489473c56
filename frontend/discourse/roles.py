"""Who does what to whom, so that a word which comes back in another role can keep its accent."""

from topline.frontend.discourse.clause import OBJECTS, SUBJECTS
from topline.frontend.discourse.history import History
from topline.frontend.syntax.genders import gender_of
from topline.frontend.syntax.word_classes import BE

DOER, DONE_TO = "doer", "done to"

_PRONOUN_GENDERS = {"he": "he", "him": "he", "she": "she", "her": "she", "it": "it"}
_PRONOUN_GENDERS |= {"they": "they", "them": "they", "i": "I", "me": "I", "we": "we", "us": "we"}
_PRONOUN_GENDERS |= {"you": "you"}
_PASSIVE_MARKERS = BE | {"got", "get", "gets"}
_REACH = 6
"""The most words that lie between a verb and what is counted as its subject or object."""


def is_participant(history: History, index: int) -> bool:
    word, key = history.words[index], history.keys[index]
    if key in SUBJECTS | OBJECTS:
        return word.dep != "nmod:poss" or bool(word.punctuation)
    following = history.words[min(index + 1, len(history.words) - 1)]
    leads_on = following.pos in ("NOUN", "PROPN") and following is not word and not word.punctuation
    heads_its_phrase = not leads_on
    return word.pos in ("NOUN", "PROPN") and heads_its_phrase


def verb_of(history: History, index: int) -> int | None:
    """The main verb that a noun or pronoun is the subject or the object of."""
    words, clause = history.words, history.clause_of[index]
    before = _nearest_verb(history, range(index - 1, max(clause.start, index - _REACH) - 1, -1))
    after = _nearest_verb(history, range(index + 1, min(clause.stop, index + _REACH)))
    is_subject = words[index].dep.startswith("nsubj") or history.keys[index] in SUBJECTS - OBJECTS
    return after if before is None or (is_subject and after is not None) else before


def role(history: History, index: int) -> str | None:
    """A passive's subject is done to, and its "by" phrase the doer. None without a main verb."""
    verb = verb_of(history, index)
    if verb is None:
        return None
    if index < verb:
        return DONE_TO if _is_passive(history, verb) else DOER
    by = "by" in history.keys[verb + 1 : index]
    return DOER if by and _is_passive(history, verb) else DONE_TO


def participants(history: History, verb: int) -> dict[str | None, int]:
    """The nearest doer of a verb, and the nearest that it is done to."""
    near = sorted(history.clause_of[verb], key=lambda index: -abs(index - verb))
    own = [i for i in near if is_participant(history, i) and verb_of(history, i) == verb]
    return {role(history, index): index for index in own}


def may_be_same(history: History, here: int, there: int) -> bool | None:
    """Whether two words name the same one. None if a pronoun leaves it open."""
    keys = history.keys[here], history.keys[there]
    if not any(key in _PRONOUN_GENDERS for key in keys):
        return history.stems[here] == history.stems[there]
    one, other = (_gender(history, index) for index in (here, there))
    if one and other:
        return one == other
    return None if (one or other) in ("he", "she", "it") else False


def _gender(history: History, index: int) -> str | None:
    key = history.keys[index]
    if history.words[index].tag == "NNS":
        return "they"
    titled = gender_of(history.keys[index - 1]) if history.words[index].pos == "PROPN" else None
    return _PRONOUN_GENDERS.get(key) or gender_of(key) or titled


def _nearest_verb(history: History, places: range) -> int | None:
    for index in places:
        if history.keys[index] in ("and", "then", "so", "when", "that", "before", "after"):
            return None
        if history.words[index].pos == "VERB" and history.keys[index] not in BE:
            return index
    return None


def _is_passive(history: History, verb: int) -> bool:
    if history.keys[verb].endswith("ing"):
        return False
    first = max(history.clause_of[verb].start, verb - 2)
    return not _PASSIVE_MARKERS.isdisjoint(history.keys[first:verb])
