"""Phrasing from the parse, the punctuation and the lengths of the parts.

The first of the `rules` that holds names each gap. Gaps then become breaks, the likeliest first,
unless that leaves a scrap of a phrase.
"""

import math
from bisect import bisect, insort
from itertools import accumulate

from topline.core.sentence import Break, Sentence
from topline.frontend.syntax.tails import REPORT
from topline.prosody.phrasing.joints import Joints
from topline.prosody.phrasing.punctuation import NO_BREAK
from topline.prosody.phrasing.rules import (
    BY_SIZE,
    MAJOR,
    MINOR,
    NEVER,
    TAIL,
    Rule,
    first_rules,
    needed_sizes,
)
from topline.prosody.phrasing.strength import reweighed

ODDS_AT_NEEDED_SIZE = 1 / 3
STEEPNESS = 2
"""The odds of a pause grow as this power of a joint's size."""

_KEEP_MINOR = ("list", "alternative", "before a tail")
_RELATIVE_MARGIN = 0.1


def syntax(
    sentence: Sentence,
    *,
    minor: float = 0.27,
    major: float = 0.5,
    shortest_syllables: int = 3,
    minor_pause_s: float = 0.06,
    major_pause_s: float = 0.3,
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
    joints = Joints(sentence)
    rules = list(first_rules(joints))
    odds = [
        log_odds(size, needed_sizes()[r.name]) for r, size in zip(rules, joints.sizes, strict=True)
    ]
    if weights:
        odds = reweighed(odds, joints, [rule.name for rule in rules], weights)
    chances = list(map(chance, odds))
    places = list(accumulate(joints.syllables))
    edges = [0, places[-1]]
    breaks = [*[NO_BREAK] * len(rules), Break(4, "end of sentence")]
    for gap in sorted(range(len(rules)), key=lambda g: (not joints.punctuated[g], -chances[g])):
        name, likelihood, place = rules[gap].name, chances[gap], places[gap]
        level = _level(rules[gap], relatives=relatives, tails=tails)
        if level == TAIL:
            kind = joints.tails[gap + 1]
            pause_s = major_pause_s / 2 if kind == REPORT else None
            breaks[gap] = Break(TAIL, f"{name}: the {kind} stays in the phrase", pause_s=pause_s)
            continue
        if level == BY_SIZE:
            edge = bisect(edges, place)
            room = min(place - edges[edge - 1], edges[edge] - place)
            scrap = room < shortest_syllables and not joints.punctuated[gap]
            tied = relatives and "restrictive relative" in joints.cues[gap]
            level = NEVER if scrap or likelihood < minor + _RELATIVE_MARGIN * tied else MINOR
        if level == NEVER:
            if joints.punctuated[gap]:
                breaks[gap] = Break(1, f"{name}: no pause")
            continue
        if likelihood >= major and name not in _KEEP_MINOR:
            level = MAJOR
        if name == "strong punctuation":
            pause_s = None
        elif level == MAJOR or likelihood >= major:
            pause_s = round(major_pause_s * max(likelihood, major), 3)
        else:
            pause_s = minor_pause_s if likelihood >= minor else 0.0
        breaks[gap] = Break(level, name, pause_s=pause_s)
        insort(edges, place)
    return breaks


def log_odds(size: float, needed: float) -> float:
    """Of a pause at a joint of this size, under a rule that needs that one."""
    return math.log(ODDS_AT_NEEDED_SIZE) + STEEPNESS * math.log(size / needed)


def chance(log_odds: float) -> float:
    return 0.5 + 0.5 * math.tanh(log_odds / 2)


def _level(rule: Rule, *, relatives: bool, tails: bool) -> int:
    if rule.level == TAIL and not tails:
        return MINOR
    return BY_SIZE if "non-restrictive" in rule.name and not relatives else rule.level
