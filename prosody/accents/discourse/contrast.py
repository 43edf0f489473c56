"""Contrast and parallel structure: "I didn't buy a red car. I bought a BLUE car."

From each repeated word, walk outwards in step with its earlier mention. What matches is shared.
The first words that differ are alternatives if they are of one kind, and the later one is in focus.
Where one clause denies or asks what the other says, the focus may also be a function word.
"""

from typing import NamedTuple

from topline.core.sentence import Word
from topline.frontend.syntax.word_classes import is_negative, is_wh
from topline.prosody.accents.discourse.history import History

FOCUS = "contrast"
PARALLEL = "contrast in parallel"
ANTICIPATED = "contrast to come"
SHARED = "shared with a contrast"

_PASSED_OVER = frozenset(
    """a an the some any not never also actually really just only even still instead rather
    mister mr mrs misses miss doctor""".split()
)
_CORRECTING = frozenset({"instead", "rather", "actually"})
_ANAPHORS = frozenset("he she it they him her them his its their".split())
_SPEAKERS = frozenset("i me my we us our you your".split())
_ATTRIBUTES = frozenset({"amod", "compound", "nummod", "nmod:poss"})
_PRO_VERBS = frozenset("do does did has have had is are was were will can could would".split())
_LONGEST_WALK = 12


class _Pair(NamedTuple):
    focus: int
    alternative: int
    shared: list[int]


def contrasts(history: History) -> dict[int, str]:
    """The part that each word has in a contrast, by its index in the sentence."""
    found: dict[int, str] = {}
    for index, mentions in history.mentions.items():
        for earlier in mentions:
            pairs = _pairs(history, index, earlier)
            for focus, alternative, shared in pairs:
                corrects = found.get(focus) == FOCUS or _corrects(history, index, earlier)
                found[focus] = FOCUS if corrects else PARALLEL
                for place in shared:
                    found.setdefault(place, SHARED)
                found.setdefault(alternative, ANTICIPATED)
            if pairs:
                break
    found |= _ellipsis(history)
    for focus in [index for index, part in found.items() if part in (FOCUS, PARALLEL)]:
        clause = history.clause_of[focus]
        before, after = range(clause.start, focus), range(focus + 1, clause.stop)
        if _nothing_new(history, after):
            frame = [*before, *after] if _nothing_new(history, before) else after
            kept = [i for i in frame if not is_negative(history.words[i])]
            found = dict.fromkeys(kept, SHARED) | found
    return {i - history.start: part for i, part in found.items() if i >= history.start}


def _pairs(history: History, index: int, earlier: int) -> list[_Pair]:
    word = history.words[index]
    if is_negative(word) or history.keys[index] in _PASSED_OVER:
        return []
    corrects = _corrects(history, index, earlier)
    if (word.pos == "VERB") != (history.words[earlier].pos == "VERB") and not corrects:
        return []
    if not corrects and word.pos in ("NUM", "ADV", "INTJ", "ADP"):
        return []
    walks = [_walk(history, index, earlier, step) for step in ((-1, 1) if corrects else (-1,))]
    return [pair for pair in walks if pair and _are_alternatives(history, pair, corrects=corrects)]


def _corrects(history: History, index: int, earlier: int) -> bool:
    """Whether a word's clause corrects or answers that of its earlier mention."""
    words, now, then = history.words, history.clause_of[index], history.clause_of[earlier]
    if now == then:
        between = history.keys[earlier:index]
        return "not" in between or not _CORRECTING.isdisjoint(between)
    if "?" in words[then[-1]].punctuation:
        return "?" not in words[now[-1]].punctuation
    denials = [any(is_negative(words[i]) for i in clause) for clause in (now, then)]
    return denials[0] != denials[1] or any(history.keys[i] in _CORRECTING for i in now)


def _walk(history: History, index: int, earlier: int, step: int) -> _Pair | None:
    """Go left or right from both mentions, to the first words that differ."""
    now, then = history.clause_of[index], history.clause_of[earlier]
    if now == then:
        now, then = range(earlier + 1, now.stop), range(then.start, index)
    shared, here, there = [index], index + step, earlier + step
    while here in now and there in then and len(shared) < _LONGEST_WALK:
        if _is_passed_over(history, here):
            here += step
        elif _is_passed_over(history, there):
            there += step
        elif _same(history, here, there):
            shared.append(here)
            here, there = here + step, there + step
        else:
            return _Pair(here, there, shared)
    return None


def _is_passed_over(history: History, index: int) -> bool:
    key = history.keys[index]
    return key in _PASSED_OVER or history.words[index].pos == "AUX" or key.endswith("n't")


def _same(history: History, here: int, there: int) -> bool:
    """The same word, or a pronoun that may well stand for the earlier one."""
    if history.stems[here] == history.stems[there]:
        return True
    now, then = (history.keys[index].partition("'")[0] for index in (here, there))
    if now in _SPEAKERS and then in _SPEAKERS:
        return "?" in history.words[history.clause_of[there][-1]].punctuation
    return now in _ANAPHORS and history.words[there].pos in ("NOUN", "PROPN")


def _are_alternatives(history: History, pair: _Pair, *, corrects: bool) -> bool:
    focus, alternative = history.words[pair.focus], history.words[pair.alternative]
    if is_negative(focus):
        return False
    alike = focus.content and alternative.content and _kind(focus) == _kind(alternative)
    if alike and _same_role(focus, alternative):
        return True
    rest = range(pair.focus + 1, history.clause_of[pair.focus].stop)
    if not _nothing_new(history, rest):
        return False
    if alike or not corrects or pair.focus > pair.shared[0]:
        return alike
    if focus.content:
        return alternative.content or alternative.pos == "PRON"
    if is_wh(alternative):
        return focus.pos == "PRON"
    return focus.pos in ("PRON", "ADP", "DET") and _kind(focus) == _kind(alternative)


def _same_role(focus: Word, alternative: Word) -> bool:
    roles = {focus.dep, alternative.dep}
    return roles <= _ATTRIBUTES or (len(roles) == 1 and focus.pos not in ("ADV", "INTJ"))


def _kind(word: Word) -> str:
    if word.dep in _ATTRIBUTES or word.pos in ("ADJ", "NUM"):
        return "modifier"
    return "nominal" if word.pos in ("NOUN", "PROPN", "PRON") else word.pos


def _nothing_new(history: History, stretch: range) -> bool:
    return all(
        not history.words[i].content or i in history.mentions or history.keys[i] in ("one", "ones")
        for i in stretch
    )


def _ellipsis(history: History) -> dict[int, str]:
    """A subject and a bare auxiliary, after a denial or a wh-question: "MARY did"."""
    words, clause = history.words, history.clause_of[-1]
    last = clause[-1]
    if not clause.start or len(clause) < 2 or history.keys[last] not in _PRO_VERBS:
        return {}
    before, subject = history.clause_of[clause.start - 1], words[last - 1]
    if len(clause) > 4 or _kind(subject) != "nominal" or "?" in words[last].punctuation:
        return {}
    if history.keys[before.start] == "who":
        return {last - 1: FOCUS, last: SHARED}
    denial = next((i for i in before if is_negative(words[i]) and i > before.start), None)
    if denial is None or any(_same(history, last - 1, i) for i in range(before.start, denial)):
        return {}
    return {last - 1: FOCUS, last: SHARED}
