"""Phrasing from the parse, the punctuation and the lengths of the parts.

`strength` gives the chance that a reader pauses at each gap. Here the likely gaps become breaks,
strongest first, unless that leaves a scrap of a phrase. A few constructions always end a phrase,
since the tune must turn there even where nobody pauses.
"""

from bisect import bisect, insort
from itertools import accumulate

from topline.core.phones import count_syllables
from topline.core.sentence import Break, Sentence
from topline.prosody.phrasing.joints import Joints
from topline.prosody.phrasing.punctuation import NO_BREAK
from topline.prosody.phrasing.strength import BASE, Evidence, chance, evidence, load_weights

_ALWAYS = {
    "strong punctuation": 4,
    "dash or bracket": 4,
    "tag question": 4,
    "alternative": 3,
    "edge of a quotation": 4,
    "after yes or no": 4,
    "after a vocative": 4,
    "before a vocative": 3,
    "list": 3,
    "apposition": 3,
    "after an apposition": 3,
    "comma after a preposed phrase": 4,
    "preposed clause": 3,
}
_KEEP_MINOR = frozenset({"list", "before a vocative"})
_NEVER = frozenset({"inside a token", "comma between adjectives", "between one and another"})
_RELATIVES = {"non-restrictive relative": 4, "after a non-restrictive relative": 4}
_RELATIVE_MARGIN = 0.1


def syntax(
    sentence: Sentence,
    *,
    minor: float = 0.25,
    major: float = 0.5,
    shortest_syllables: int = 3,
    minor_pause_s: float = 0.06,
    major_pause_s: float = 0.3,
    relatives: bool = True,
    weights: str = "",
) -> list[Break]:
    """Breaks where the parse, the punctuation and the lengths make a pause likely.

    A gap with a chance of `minor` ends an intermediate phrase, and one of `major` an intonation
    phrase, whose pause is `major_pause_s` times its chance. With `relatives`, a non-restrictive
    relative clause is always a phrase of its own, and a restrictive one needs a better chance.
    """
    words, joints, table = sentence.words, Joints(sentence), load_weights(weights)
    found = evidence(joints)
    chances = [chance(gap, table) for gap in found]
    always = _ALWAYS | _RELATIVES if relatives else _ALWAYS
    places = list(accumulate(count_syllables(word.phones) or 1 for word in words))
    edges = [0, places[-1]]
    breaks = [*[NO_BREAK] * len(found), Break(4, "end of sentence")]
    for gap in sorted(range(len(found)), key=lambda g: (not joints.punctuated[g], -chances[g])):
        rule, likelihood, place = _name(found[gap]), chances[gap], places[gap]
        level = always.get(rule, 0)
        if not level:
            edge = bisect(edges, place)
            room = min(place - edges[edge - 1], edges[edge] - place)
            scrap = room < shortest_syllables and not joints.punctuated[gap]
            tied = relatives and "restrictive relative" in found[gap]
            if likelihood < minor + _RELATIVE_MARGIN * tied or scrap or rule in _NEVER:
                if joints.punctuated[gap]:
                    breaks[gap] = Break(1, f"{rule}: no pause")
                continue
        level = max(level, 4 if likelihood >= major and rule not in _KEEP_MINOR else 3)
        if rule == "strong punctuation":
            pause_s = None
        elif level == 4 or likelihood >= major:
            pause_s = round(major_pause_s * max(likelihood, major), 3)
        else:
            pause_s = minor_pause_s if likelihood >= minor else 0.0
        breaks[gap] = Break(level, rule, pause_s=pause_s)
        insort(edges, place)
    return breaks


def _name(gap: Evidence) -> str:
    first = next(iter(gap))
    return "length" if first == BASE else first
