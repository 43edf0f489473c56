"""Find the sentences in what a speech recogniser wrote without capitals or punctuation."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise

from topline.core.sentence import Sentence, Word
from topline.frontend.discourse.asking import (
    AUXILIARIES,
    LEAD_INS,
    SUBJECTS,
    is_inverted,
    question_at,
)
from topline.frontend.documents.line_ends import LEANING
from topline.frontend.syntax.classes import members
from topline.frontend.syntax.stems import stem
from topline.frontend.syntax.word_classes import is_wh

_ENDED = re.compile(r"""[.!?…]["'”’)*_]*\s*$|[!?]""")
_NOISE = re.compile(r"\b(?:u+[hm]+|erm?|h?mm+)\b(?!-),?|\[[\w ]+\]|<\w+>")
_I = re.compile(r"\bi\b(?![.-]\w)")
_ONLY_SUBJECTS = frozenset("i we he she they".split())
_JOINING = members("conjunction") | LEANING | {"whether", "unless", "once", "like", "than"}
_TAKES_A_CLAUSE = frozenset(
    """afraid ask assume believe bet check decide expect explain feel find forget glad guess hear
    hope idea imagine know knew mean realize realise reckon remember said say see show suppose
    sure tell think thought told understand wish wonder""".split()
)
_TAKES_A_RELATIVE = frozenset({"the", "that", "those", "any", "every", "all"})
_OPENS_A_CONDITION = frozenset("if when unless since because although after before once".split())
_NOUN_PHRASE_WORDS = 4


def is_unpunctuated(text: str) -> bool:
    return not _ENDED.search(text)


def tidied(text: str) -> str:
    """Without hesitations and noises, and in the case that the parser knows."""
    text = text.lower() if text.isupper() else text
    return " ".join(_I.sub("I", _NOISE.sub(" ", text)).split())


def punctuated(sentence: Sentence) -> str:
    """The text of a parsed stretch of speech, as sentences with their capitals and stops."""
    words = sentence.words
    written = []
    for start, stop in pairwise([*_starts(words), len(words)]):
        own = words[start:stop]
        commas, asks = _commas(own)
        edges = [own[i].plain_span[0] for i in (0, *commas)] + [own[-1].plain_span[1]]
        text = ", ".join(sentence.plain[a:b].rstrip(", ") for a, b in pairwise(edges))
        written.append(text[:1].upper() + text[1:] + ("?" if asks else "."))
    return " ".join(written)


def _starts(words: Sequence[Word]) -> Iterator[int]:
    start = 0
    yield start
    for index in range(1, len(words) - 1):
        first = index
        while first > start and words[first - 1].key in ("and", "but", "so", "also", "please"):
            first -= 1
        so_far = words[start:first]
        if all(word.key in LEAD_INS for word in so_far) or _tag_at(words[start:]) == index - start:
            continue
        if words[first].span != words[first - 1].span and _begins(words, index, so_far):
            yield (start := first)


def _begins(words: Sequence[Word], index: int, so_far: Sequence[Word]) -> bool:
    """Whether a sentence begins at a word, after what there is of the one before."""
    word, last = words[index], so_far[-1]
    is_joined = last is not words[index - 1]
    if last.key in _JOINING or _is_wh_phrase(so_far) or _is_condition(so_far):
        return False
    if is_inverted(words, index):
        after = words[index + 1].key
        if after in _ONLY_SUBJECTS:
            return last.key not in _ONLY_SUBJECTS and last.key not in ("thing", "problem")
        is_free = last.key not in _ONLY_SUBJECTS and last.key not in AUXILIARIES
        has_verb = any(each.pos in ("VERB", "AUX") or "'" in each.key for each in so_far)
        is_subject = after in SUBJECTS or after in ("that", "this")
        is_greeting = so_far[0].key in LEAD_INS or so_far[0].key == "good"
        return is_subject and is_free and (has_verb or is_greeting) and not _awaits_verb(so_far)
    if is_wh(word) and word.key not in ("which", "who", "whose", "whom"):
        return question_at(words, index) is not None and not _embeds(so_far)
    subject, contracted, _ = word.key.partition("'")
    if subject not in SUBJECTS or is_joined or _embeds(so_far) or last.key in AUXILIARIES:
        return False
    following = words[index + 1]
    is_finite = bool(contracted) or following.key in AUXILIARIES
    if not (subject in _ONLY_SUBJECTS or is_finite) or is_wh(last):
        return False
    return not _heads_a_relative(so_far) or subject in ("it", "there")


def _embeds(so_far: Sequence[Word]) -> bool:
    """Whether the words end as "I think" and "tell me" do, which a clause completes."""
    last = so_far[-2] if so_far[1:] and so_far[-1].key in ("me", "us", "out") else so_far[-1]
    return not _TAKES_A_CLAUSE.isdisjoint((last.key, stem(last.key, "VERB")))


def _is_wh_phrase(so_far: Sequence[Word]) -> bool:
    """Whether the words end in "what time" or "how many people", which await their verb."""
    for word in reversed(so_far[-_NOUN_PHRASE_WORDS - 1 :]):
        if is_wh(word) or word.key in AUXILIARIES or word.key in SUBJECTS:
            return is_wh(word) and "'" not in word.key
    return False


def _is_condition(so_far: Sequence[Word]) -> bool:
    return so_far[0].key in _OPENS_A_CONDITION and not question_at(so_far)


def _awaits_verb(so_far: Sequence[Word]) -> bool:
    """As "I think the problem" does, before "is that"."""
    near = so_far[-_NOUN_PHRASE_WORDS:]
    return any(_embeds(near[:n]) and near[n].pos in ("DET", "PRON") for n in range(1, len(near)))


def _heads_a_relative(so_far: Sequence[Word]) -> bool:
    """As "the book" does, before "I ordered"."""
    if so_far[-1].key.endswith(("thing", "where")) or so_far[-1].key == "all":
        return True
    for count, word in enumerate(reversed(so_far[-_NOUN_PHRASE_WORDS:])):
        if word.pos not in ("NOUN", "ADJ", "NUM"):
            return bool(count) and word.key in _TAKES_A_RELATIVE
    return False


def _tag_at(words: Sequence[Word]) -> int | None:
    """Where "isn't it" or "right" begins, at the end of a statement."""
    if len(words) < 4 or question_at(words):
        return None
    before, verb, last = words[-3:]
    if last.key == "right" and verb.pos in ("NOUN", "PROPN", "NUM"):
        return len(words) - 1
    is_tag = verb.key in AUXILIARIES and last.key in SUBJECTS
    is_main = before.key in SUBJECTS | AUXILIARIES | {"to", "that", "this"} or "'" in before.key
    return len(words) - 2 if is_tag and (verb.key.endswith("n't") or not is_main) else None


def _commas(words: Sequence[Word]) -> tuple[list[int], bool]:
    """The words of a sentence that a comma goes before, and whether it asks."""
    first = next((i for i, word in enumerate(words) if word.key not in LEAD_INS), 0)
    is_apart = first and words[first - 1].key not in ("and", "but", "so", "please", "right")
    if first and words[first - 1].key == "no" and words[first].pos in ("NOUN", "ADJ", "NUM"):
        is_apart = False
    commas = [first] if is_apart else []
    if question_at(words):
        return commas, True
    if tag := _tag_at(words):
        return [*commas, tag], True
    for index in range(first + 3, len(words) - 1) if _is_condition(words[first:]) else ():
        is_asked = is_wh(words[index]) or words[index + 1].key in SUBJECTS
        if is_asked and words[index].key not in LEAD_INS and question_at(words, index):
            return [*commas, index], True
    return commas, False
