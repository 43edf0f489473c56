"""Where the start of an unfinished sentence can be spoken, whatever may follow it."""

from collections.abc import Iterator, Sequence

from topline.core.sentence import Sentence, Word
from topline.frontend.discourse.asking import SUBJECTS
from topline.frontend.documents.line_ends import LEANING
from topline.frontend.reading.drafts import SHORTEST_WORDS
from topline.frontend.syntax.classes import members

LOOK_AHEAD_WORDS = 2
"""A short clause waits for these, since it may have a tail: "Thank you very much, John"."""
PROMPT_WORDS = 9
"""A clause of this length waits for nothing but the sign that it has ended."""
PATIENCE_WORDS = 11
"""When so many have come and no clause has ended, the best joint between phrases will do."""

_MARKS = frozenset(",;:—")
_OPEN_A_CLAUSE = frozenset("because although but unless whereas while which".split())
_MAY_BE_OBJECTS = frozenset("if when where whenever".split())
_BEFORE_A_SUBJECT = frozenset("and or so yet then since before after until as once though".split())
_SUBORDINATORS = frozenset("if when once since because although while after before as".split())
_ONLY_SUBJECTS = frozenset("i we he she they".split())
_NEVER_LAST = LEANING | _ONLY_SUBJECTS | {"not", "so", "even", "just", "only", "all", "such"}
_AUXILIARIES = members("auxiliary")


def may_be_cut(words: Sequence[Word], start: int) -> bool:
    """Whether a parse is worth making."""
    return len(words) - start >= PATIENCE_WORDS or any(_clause_ends(words, start))


def early_cut(draft: Sentence, start: int) -> int | None:
    """Up to which word a parsed draft can be spoken, if those before `start` have been."""
    words = draft.words
    for stop in _clause_ends(words, start):
        if _is_settled(draft, stop) and not _is_bound(words, stop):
            return stop
    if len(words) - start < PATIENCE_WORDS:
        return None
    joints = [
        (merit + stop / len(words), stop)
        for stop in range(start + SHORTEST_WORDS, len(words))
        if _can_end(words, stop) and _is_settled(draft, stop) and (merit := _merit(words, stop))
    ]
    return max(joints)[1] if joints else None


def _clause_ends(words: Sequence[Word], start: int) -> Iterator[int]:
    for stop in range(start + SHORTEST_WORDS, len(words) + 1):
        has_waited = len(words) >= min(stop + LOOK_AHEAD_WORDS, start + PROMPT_WORDS)
        is_marked = not _MARKS.isdisjoint(words[stop - 1].punctuation)
        if has_waited and _can_end(words, stop) and (is_marked or _opens_clause(words, stop)):
            yield stop


def _can_end(words: Sequence[Word], stop: int) -> bool:
    last = words[stop - 1]
    if last.request.break_index is not None and last.request.break_index < 3:
        return False
    if stop < len(words) and (words[stop].span == last.span or last.quoted > words[stop].quoted):
        return False  # within a number, or before who said it
    return bool(last.punctuation) or last.key not in _NEVER_LAST


def _opens_clause(words: Sequence[Word], index: int) -> bool:
    first, second, *_ = *(word.key for word in words[index : index + 2]), "", ""
    if first in _OPEN_A_CLAUSE or first in _MAY_BE_OBJECTS:
        return True
    if first in _BEFORE_A_SUBJECT:
        return second.partition("'")[0] in SUBJECTS or second in ("then", "that's")
    subject, contracted, _ = first.partition("'")
    is_subject = subject in SUBJECTS and (bool(contracted) or second in _AUXILIARIES)
    return words[0].key in _SUBORDINATORS and (is_subject or subject in _ONLY_SUBJECTS)


def _is_settled(draft: Sentence, stop: int) -> bool:
    """Whether the last word will be read so whatever follows, as "May 5," and "St" may not be."""
    last, ahead = draft.words[stop - 1], draft.words[stop:]
    is_as_written = draft.plain[slice(*last.plain_span)] == last.text and not last.request.phones
    if is_as_written and last.sense is None and last.text.islower() and not last.quoted:
        return True
    return len({word.span for word in ahead}) >= (1 if last.punctuation or is_as_written else 2)


def _is_bound(words: Sequence[Word], stop: int) -> bool:
    """Whether the parse shows no clause's end: "a big, red", "Austin, Texas", "to see if"."""
    last, following = words[stop - 1], words[stop] if stop < len(words) else None
    if not last.punctuation:
        is_object = following is not None and following.key in _MAY_BE_OBJECTS | {"which"}
        return is_object and (last.pos in ("VERB", "AUX", "ADP") or last.key in ("sure", "me"))
    if last.pos == "PROPN":
        return following is not None and following.pos in ("PROPN", "NUM")
    return last.pos == "ADJ" and words[stop - 2].key in ("a", "an")


def _merit(words: Sequence[Word], stop: int) -> float:
    """How good a joint between two phrases is; 0 where there is none."""
    last, following = words[stop - 1], words[stop]
    if not last.content and last.key not in members("object-pronoun"):
        return 0
    if last.punctuation:
        return 3
    if following.key in ("to", "and") and any(
        word.key in ("from", "between") for word in words[max(stop - 4, 0) : stop]
    ):
        return 0.2  # within a range
    if following.pos == "CCONJ" and last.pos == "PRON":
        return 0.2  # "you or somebody else"
    if following.pos in ("CCONJ", "SCONJ") or following.key in ("that", "who", "so"):
        return 3 if last.pos != "VERB" else 2
    if following.key == "of" or following.dep == "compound:prt":
        return 0.1 * (following.key == "of")
    is_after_noun = last.pos in ("NOUN", "PROPN", "PRON", "ADV")
    if following.pos == "ADP" or following.key == "to":
        return 2 if is_after_noun else 1
    if last.pos in ("NOUN", "PROPN") and following.pos in ("AUX", "VERB", "DET", "PRON"):
        return 2 if following.pos == "AUX" else 1.5
    return 0.5 if last.pos == "VERB" and following.pos == "DET" else 0
