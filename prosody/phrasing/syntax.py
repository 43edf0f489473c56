"""Phrasing from the parse, the punctuation and the lengths of the parts.

The rulebook's first rule that holds names each gap. Gaps then become breaks, the likeliest first,
unless that leaves a scrap of a phrase.
"""

import functools
import math
from bisect import bisect, insort
from collections.abc import Mapping
from itertools import accumulate
from pathlib import Path
from typing import Annotated

from topline.core.ranges import Pause, Range
from topline.core.sentence import PHRASE_BREAK, Break, Sentence
from topline.frontend.syntax.joints import NEARNESS
from topline.frontend.syntax.tails import REPORT
from topline.prosody.phrasing.stage import RuledBreak
from topline.prosody.phrasing.strength import reweighed
from topline.prosody.rulebook.analysis import Analysis
from topline.prosody.rulebook.book import Rulebook, bundled_book
from topline.prosody.rulebook.record import Rule

SIZES = Path(__file__).parent.parent / "data" / "phrasing.tsv"
ODDS_AT_NEEDED_SIZE = 1 / 3
STEEPNESS = 2
"""The odds of a pause grow as this power of a joint's size."""
USUAL_SIZE = 2.0
"""What a rule needs that has no size of its own, as a user's has not."""

_RELATIVE_MARGIN = 0.05
_Chance = Annotated[float, Range(0, 2, "the chance of a break; above 1 is never")]


def syntax(
    sentence: Sentence,
    *,
    rulebook: Rulebook | None = None,
    minor: _Chance = 0.25,
    major: _Chance = 0.5,
    shortest_syllables: Annotated[int, Range(0, 100, "syllables")] = 3,
    minor_pause_s: Pause = 0.06,
    major_pause_s: Pause = 0.3,
    relatives: bool = True,
    tails: bool = True,
    weights: str = "",
) -> list[Break]:
    """Ordered, named rules for punctuation and the parse's joints, where the parts are long enough.

    A gap with a chance of `minor` ends an intermediate phrase, and one of `major` an intonation
    phrase, whose pause is `major_pause_s` times its chance. With `relatives`, a non-restrictive
    relative clause is always a phrase of its own, and a restrictive one needs a better chance.
    Without `tails`, a vocative or a reporting clause is a phrase of its own too.
    """
    book = (rulebook or bundled_book()).switched("syntax", {"relatives": relatives})
    analysis = Analysis(sentence)
    joints, rules = analysis.facts.joints, first_rules(analysis, book)
    odds = [
        log_odds(size, needed_sizes().get(rules[gap].id, USUAL_SIZE)) if gap in rules else -math.inf
        for gap, size in enumerate(joints.sizes)
    ]
    if weights:
        names = [rules[gap].why if gap in rules else "" for gap in range(len(odds))]
        odds = reweighed(odds, joints, names, weights)
    chances = list(map(chance, odds))
    places = list(accumulate(joints.syllables))
    edges = [0, places[-1]]
    breaks = [*[Break(1)] * len(odds), Break(4, "end of sentence")]
    for gap in sorted(rules, key=lambda g: (not joints.punctuated[g], -chances[g], g)):
        rule, likelihood, place, marked = (
            rules[gap],
            chances[gap],
            places[gap],
            joints.punctuated[gap],
        )
        kind, ids = rule.action["break"], [rule.id]
        if kind == "tail" and tails:
            tail = joints.tails[gap + 1]
            reason = f"{rule.why}: the {tail} stays in the phrase" if tail else rule.why
            pause_s = major_pause_s / 2 if tail == REPORT else None
            breaks[gap] = RuledBreak.of(Break(2, reason, pause_s=pause_s), ids)
            continue
        if kind == "if large":
            edge = bisect(edges, place)
            room = min(place - edges[edge - 1], edges[edge] - place)
            tied = relatives and "restrictive relative" in joints.cues[gap]
            needed = minor + _RELATIVE_MARGIN * tied
            # A break that has been made nearby leaves the joint smaller, as a mark there would.
            share = 1.0 if marked or weights else room / min(run[gap] for run in joints.runs)
            if likelihood < needed:
                kind = "never"
            elif "no-scraps" in book and (
                (room < shortest_syllables and not marked)
                or chance(odds[gap] + STEEPNESS * NEARNESS * math.log(min(share, 1))) < needed
            ):
                kind, ids = "never", ["no-scraps", *ids]
        if kind == "never":
            breaks[gap] = RuledBreak.of(Break(1, f"{rule.why}: no pause" * marked), ids)
            continue
        likely = likelihood >= major and not rule.is_own
        level = (
            4
            if kind == "major" or (likely and kind not in ("minor only", "tail"))
            else PHRASE_BREAK
        )
        if "strong punctuation" in joints.cues[gap]:
            pause_s = None
        elif level == 4 or likely:
            pause_s = round(major_pause_s * max(likelihood, major), 3)
        else:
            pause_s = minor_pause_s if likelihood >= minor else 0.0
        breaks[gap] = RuledBreak.of(Break(level, rule.why, pause_s=pause_s), ids)
        insort(edges, place)
    return [_for_the_book(gap, book) for gap in breaks] if book.narrates else breaks


def _for_the_book(gap: Break, book: Rulebook) -> Break:
    """The rulebook gives the pause, unless the user has set the constant for it."""
    constant = "syntax.minor_pause_s" if gap.level == PHRASE_BREAK else "syntax.major_pause_s"
    if constant in book.given or not isinstance(gap, RuledBreak):
        return gap
    return RuledBreak.of(gap._replace(pause_s=None), gap.rules)


def first_rules(analysis: Analysis, book: Rulebook) -> dict[int, Rule]:
    """The rule that decides each gap but the last."""
    return book.first(book.of("phrasing"), analysis, analysis.scope[:-1])


@functools.cache
def needed_sizes() -> Mapping[str, float]:
    """By rule, the size of joint from which a pause is likely enough for a break."""
    rows = (line.split("\t") for line in SIZES.read_text(encoding="utf-8").splitlines()[1:])
    return {id_: float(size) for id_, size in rows}


def log_odds(size: float, needed: float) -> float:
    """Of a pause at a joint of this size, under a rule that needs that one."""
    return math.log(ODDS_AT_NEEDED_SIZE) + STEEPNESS * math.log(size / needed)


def chance(log_odds: float) -> float:
    return 0.5 + 0.5 * math.tanh(log_odds / 2)
