"""The rulebook's pauses, which hold wherever no markup, edit or phrasing has given one."""

from topline.core.limits import MAX_BREAK_S
from topline.core.sentence import EDITED, Sentence
from topline.prosody.rulebook.analysis import Analysis
from topline.prosody.rulebook.book import Rulebook
from topline.prosody.rulebook.record import Rule

LEAST_S, BREATH_S = 0.08, 0.11
"""Inside a sentence a reader makes a pause that can be heard, or none."""

_SENTENCE, _PARAGRAPH = "timing.sentence_pause_s", "enhance.paragraph_pause_s"

Pause = tuple[float | None, tuple[str, ...]]
"""Seconds, or None for the usual ones, and the ids of its rules."""


def ruled_pauses(
    analysis: Analysis, book: Rulebook, paragraph_pause_s: float
) -> tuple[dict[int, Pause], float]:
    """The pauses after some words, and what the sentence adds to the one before it.

    The first rule that gives a word a pause is the last for it, so factors stand before those.
    """
    sentence, words, last = analysis.sentence, analysis.words, analysis.scope[-1]
    factors = [(1.0, tuple[str, ...]()) for _ in words]
    pauses: dict[int, Pause] = {}
    lead_s, lead_ids = 0.0, tuple[str, ...]()
    joints = sum(1 << i for i, w in enumerate(words) if w.break_index > 1 or w.punctuation)
    ends_paragraph = sentence.closes_paragraph and not sentence.closes_text

    def give(index: int, pause_s: float, rule: Rule) -> None:
        factor, ids = factors[index]
        is_exact = not book.given.isdisjoint(_constants(sentence, index))
        if rule.id == "paragraph-pause" and is_exact:
            factor, ids = 1.0, ()
        elif rule.narrates and (is_exact or _is_settled(sentence, index)):
            return
        pause_s, is_inner = factor * pause_s, index < last and rule.narrates
        if is_inner and "pause-or-none" in book and pause_s < 2 * BREATH_S:
            pause_s = (pause_s / 2 + BREATH_S) * (pause_s >= LEAST_S)
            ids += ("pause-or-none",)
        pauses.setdefault(index, (round(min(max(pause_s, 0), MAX_BREAK_S), 3), (rule.id, *ids)))

    for rule in book.of("pauses"):
        if rule.id == "paragraph-pause" and ends_paragraph:
            give(last, paragraph_pause_s, rule)
        is_factor = "pause times" in rule.action
        gaps = joints if is_factor else -1
        for _, index, times in book.every([rule], analysis, gaps):
            if is_factor:
                factor, ids = factors[index]
                factors[index] = factor * rule.action["pause times"] ** times, (*ids, rule.id)
            elif "pause" in rule.action:
                give(index, times * rule.action["pause"], rule)
            elif (
                index == 0
                and sentence.previous
                and (not rule.narrates or _may_wait(sentence, book))
            ):
                lead_s += times * rule.action["pause before"]
                lead_ids += (rule.id,)
    pause_s, ids = pauses.get(0, (None, ()))
    pauses[0] = pause_s, (*ids, *lead_ids)
    return pauses, round(min(max(lead_s, 0), MAX_BREAK_S), 3)


def with_room_for_pauses(sentence: Sentence, book: Rulebook) -> Sentence:
    """A pause that a rule fixes takes the place of the phrasing's own."""
    fixed = [rule for rule in book.of("pauses") if "pause" in rule.action and not rule.narrates]
    paused = [index for index, word in enumerate(sentence.words) if word.pause_s is not None]
    taken = book.first(fixed, Analysis(sentence), paused) if fixed and paused else {}
    words = (w.replace(pause_s=None) if i in taken else w for i, w in enumerate(sentence.words))
    return sentence.replace(words=tuple(words))


def _is_settled(sentence: Sentence, index: int) -> bool:
    """Whether the pause is the text's last, or goes with a break that the caller has put in."""
    word = sentence.words[index]
    if index == len(sentence.words) - 1:
        return sentence.closes_text or word.request.runs_on or word.pause_s is not None
    return word.pause_s is not None or (
        word.break_rule in (EDITED, "markup") and not word.punctuation
    )


def _constants(sentence: Sentence, index: int) -> tuple[str, ...]:
    """Those that give the usual pause after a word. One that the user has set holds exactly."""
    word = sentence.words[index]
    if index == len(sentence.words) - 1:
        return (_PARAGRAPH if sentence.closes_paragraph else _SENTENCE,)
    if not set(word.punctuation).isdisjoint(".;:!?…"):
        return ("timing.clause_pause_s",)
    return ("timing.phrase_pause_s",) * (word.break_index == 4)


def _may_wait(sentence: Sentence, book: Rulebook) -> bool:
    return (_PARAGRAPH if sentence.opens_paragraph else _SENTENCE) not in book.given
