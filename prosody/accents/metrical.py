"""Accents from the metrical grid (Pierrehumbert 1979; 1981, section III).

`chomsky_halle` takes the numbering that the papers describe and reject, under which the peaks of a
right-branching phrase descend: 2 3 4 5 1. They give no heights below level 3. Ours go on down, each
half of the way that is left to the lowest H.
"""

from topline.core.ranges import Prominence
from topline.core.sentence import Accent, Sentence
from topline.frontend.syntax.metrical import cyclic_stress
from topline.prosody.accents.targets import LOW_BELOW, target


def metrical(
    sentence: Sentence,
    *,
    first: Prominence = 1.0,
    second: Prominence = 0.667,
    third: Prominence = 0.333,
    chomsky_halle: bool = False,
) -> list[Accent]:
    """Stress levels 1, 2 and 3 lie on the topline, a third below it and two thirds below it."""
    heights = {1: first, 2: second, 3: third}
    levels = {index: word.stress for index, word in enumerate(sentence.words) if word.stress}
    if chomsky_halle:
        levels = cyclic_stress(sentence)
        lowest = min(third, LOW_BELOW)
        for level in range(4, max(levels.values()) + 1):
            heights[level] = round((heights[level - 1] + lowest) / 2, 3)
    accents = []
    for phrase in sentence.phrases():
        after_nucleus = False
        for index in phrase:
            stress = levels.get(index)
            if stress is None:
                accents.append(target(0, "clitic"))
            elif after_nucleus:
                accents.append(target(0, "after the main stress"))
            else:
                accents.append(target(heights.get(stress, 0), f"{stress}-stress"))
                after_nucleus = stress == 1
    return accents
