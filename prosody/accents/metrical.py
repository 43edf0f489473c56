"""Accents from the metrical grid (Pierrehumbert 1979; 1981, section III)."""

from topline.core.sentence import Accent, Sentence
from topline.prosody.accents.targets import target


def metrical(
    sentence: Sentence, *, first: float = 1.0, second: float = 0.667, third: float = 0.333
) -> list[Accent]:
    """Stress levels 1, 2 and 3 lie on the topline, a third below it and two thirds below it."""
    heights = {1: first, 2: second, 3: third}
    accents = []
    for phrase in sentence.phrases():
        after_nucleus = False
        for index in phrase:
            stress = sentence.words[index].stress
            if stress is None:
                accents.append(target(0, "clitic"))
            elif after_nucleus:
                accents.append(target(0, "after the main stress"))
            else:
                accents.append(target(heights.get(stress, 0), f"{stress}-stress"))
                after_nucleus = stress == 1
    return accents
