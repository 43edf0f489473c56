"""The rulebook's pauses, which hold wherever no markup, edit or phrasing has given one."""

from topline.core.limits import MAX_BREAK_S
from topline.prosody.rulebook.analysis import Analysis
from topline.prosody.rulebook.book import Rulebook

Pause = tuple[float | None, tuple[str, ...]]
"""Seconds, or None for the usual ones, and the ids of its rules."""


def ruled_pauses(
    analysis: Analysis, book: Rulebook, paragraph_pause_s: float
) -> tuple[dict[int, Pause], float]:
    """The pauses after some words, and what the sentence adds to the one before it.

    The first rule that gives a word a pause is the last for it, so factors stand before those.
    """
    sentence, last = analysis.sentence, analysis.scope[-1]
    factors: dict[int, tuple[float, tuple[str, ...]]] = {}
    pauses: dict[int, Pause] = {}
    lead_s, lead_ids = 0.0, tuple[str, ...]()

    def give(index: int, pause_s: float, id_: str) -> None:
        factor, ids = factors.get(index, (1.0, ()))
        pauses.setdefault(
            index, (round(min(max(factor * pause_s, 0), MAX_BREAK_S), 3), (id_, *ids))
        )

    for rule in book.of("pauses"):
        if rule.id == "paragraph-pause" and sentence.closes_paragraph and not sentence.closes_text:
            give(last, paragraph_pause_s, rule.id)
        for _, index, times in book.every([rule], analysis):
            if "pause" in rule.action:
                give(index, times * rule.action["pause"], rule.id)
            elif "pause times" in rule.action:
                factor, ids = factors.get(index, (1.0, ()))
                factors[index] = factor * rule.action["pause times"] ** times, (*ids, rule.id)
            elif index == 0 and sentence.previous:
                lead_s, lead_ids = (
                    lead_s + times * rule.action["pause before"],
                    (*lead_ids, rule.id),
                )
    pause_s, ids = pauses.get(0, (None, ()))
    pauses[0] = pause_s, (*ids, *lead_ids)
    return pauses, round(min(max(lead_s, 0), MAX_BREAK_S), 3)
