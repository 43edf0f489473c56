"""Liberman's heuristic (Pierrehumbert 1981, section III; Akers & Lennig 1985, section I.A).

Neither paper says with which value the alternation starts. We count back from the nucleus and
start with the weaker, so that the nucleus stands out. A phrase without a content word, which the
papers do not mention, is accented on the word that bears its metrical stress.
"""

from topline.core.sentence import Accent, Sentence
from topline.prosody.accents.targets import UNACCENTED, target


def liberman(
    sentence: Sentence, *, nucleus: float = 1.0, weak: float = 0.4, strong: float = 0.7
) -> list[Accent]:
    """The last content word of a phrase gets 1.0; earlier ones alternate between 0.4 and 0.7."""
    words = sentence.words
    accents = [UNACCENTED] * len(words)
    for phrase in sentence.phrases():
        stressed = [i for i in phrase if words[i].content]
        *earlier, last = stressed or [min(phrase, key=lambda i: words[i].stress or len(words) + 1)]
        accents[last] = target(nucleus, "last content word" if stressed else "no content word")
        for distance, index in enumerate(reversed(earlier)):
            accents[index] = target(strong if distance % 2 else weak, "alternation")
    return accents
