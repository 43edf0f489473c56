"""The non-neutral tunes of Pierrehumbert (1981, sections I to III), laid over a labelled sentence.

The accent rule still says which words are accented; a tune says with what tones. The papers show
each tune on one short phrase. That it covers the last intonation phrase of a longer sentence, and
the heights, are our choices.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from topline.core.errors import InputError
from topline.core.sentence import Accent, Break, Sentence, Word
from topline.prosody.accents.targets import with_accent
from topline.prosody.phrasing.edge_tones import with_tone
from topline.prosody.phrasing.stage import with_break

HIGH_INITIAL_TONE = "%H"
LOW = 0.1
STEP = 0.6
"""Each step of the stepping head keeps this share of the last one's height (Pierrehumbert 1980)."""
LOWEST_STEP = 0.2

_Label = tuple[str, float]


class Tune(NamedTuple):
    """None leaves a part as the rules made it."""

    summary: str
    initial: bool = False
    head: Callable[[int], _Label] | None = None
    """The accent of each accented word, by its place among them."""
    nucleus: _Label | None = None
    tone: str | None = None


def _low(place: int) -> _Label:
    return "L*", LOW


def _step(place: int) -> _Label:
    return "!H*" if place else "H*", round(max(STEP**place, LOWEST_STEP), 3)


TUNES = {
    "surprise": Tune("surprise/redundancy: %H L* H* L-L%", True, _low, ("H*", 1.0), "L-L%"),
    "contradiction": Tune("%H L* L* L-H%", True, _low, None, "L-H%"),
    "two-target": Tune("a low-high nucleus: L*+H L-H%", False, None, ("L*+H", 1.0), "L-H%"),
    "high-onset": Tune("a vivacious start: %H", True),
    "continuation": Tune("more is to come: L-H%", tone="L-H%"),
    "stepping": Tune("the stepping head: H* !H* !H* L-L%", False, _step, None, "L-L%"),
    "question": Tune("L* H-H%", False, None, ("L*", LOW), "H-H%"),
}


def apply_tune(sentence: Sentence, name: str) -> Sentence:
    """Relabel the sentence's last intonation phrase. What markup asked for stands."""
    if name not in TUNES:
        raise InputError(f"unknown tune {name!r}; choose from {', '.join(TUNES)}")
    tune, rule = TUNES[name], f"{name} tune"
    words = list(sentence.words)
    phrase = sentence.phrases(4)[-1]
    accented = [index for index in phrase if words[index].accent]
    for index, (label, prominence) in _labels(tune, accented).items():
        if words[index].request.accent is None and words[index].request.prominence is None:
            words[index] = with_accent(words[index], Accent(prominence, label, rule))
    if tune.head:
        for index in phrase[:-1]:
            words[index] = _without_break(words[index], rule)
    if tune.initial:
        words[phrase[0]] = words[phrase[0]].replace(initial_tone=HIGH_INITIAL_TONE)
    if tune.tone and words[-1].request.tone is None:
        words[-1] = with_tone(words[-1], tune.tone, rule)
    return sentence.replace(words=tuple(words))


def _labels(tune: Tune, accented: Sequence[int]) -> dict[int, _Label]:
    labels = {index: tune.head(place) for place, index in enumerate(accented) if tune.head}
    if tune.nucleus and accented:
        label, prominence = tune.nucleus
        # With no earlier accent to carry the head's L, the nucleus takes it in.
        alone = tune.head is _low and len(accented) == 1
        labels[accented[-1]] = ("L+H*" if alone else label, prominence)
    return labels


def _without_break(word: Word, rule: str) -> Word:
    """A head runs through the whole intonation phrase."""
    if word.tone is None or word.request.tone or word.request.break_index is not None:
        return word
    return with_break(word, Break(1, rule))
