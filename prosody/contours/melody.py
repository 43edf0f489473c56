"""The default contour, in which every movement of F0 is caused by a tone.

It is put together from the papers' models:

    targets on a declining baseline, with a sag between them     Pierrehumbert (1981)
    downstep, and final lowering of a statement's last accent    Liberman & Pierrehumbert (1984)
    a peak that comes later where its word has room for it       van Santen (2002)
    the consonants' own effects, at a smaller size               van Santen (2002)

Ours: every high accent rises from the vowel before it, however weak it is, and a phrase without an
accent carries on the tune of the phrase before. `melody_targets` places the tones.

A constant without a unit is a share, or a height in the range: 0 is its floor and 1 its ceiling.
"""

from collections.abc import Sequence
from typing import Annotated

import numpy as np

from topline.core.ranges import Factor, Range, Seconds, Semitones, Share
from topline.core.sentence import F0_STEP_S, Drawing, Sentence
from topline.core.speaker import PitchRange
from topline.prosody.contours.melody_targets import Knot, Nuance, Shape, Targets
from topline.prosody.contours.microprosody import consonant_curve_st, vowel_heights
from topline.prosody.contours.stage import RuledDrawing
from topline.prosody.contours.tonal_phrases import MinorPhrase, minor_phrases, running_mean, through
from topline.prosody.rulebook.analysis import Analysis
from topline.prosody.rulebook.book import Rulebook, bundled_book
from topline.prosody.styling import LIVELY_ST

_Height = Annotated[float, Range(0, 1, "a share of the pitch range")]

_JUST_S = 1e-4
_HIGHEST_LINE = 0.6
_FULL_PHRASE_S = 1.5
"""A shorter phrase starts lower, so that its baseline is no steeper."""


def melody(
    sentence: Sentence,
    pitch_range: PitchRange,
    *,
    rulebook: Rulebook | None = None,
    # The baseline ends at `baseline`. It falls by `declination` over the sentence, and by `reset`
    # more over each phrase. A phrase starts `onset` of the way from there up to its first peak.
    baseline: _Height = 0.08,
    declination: _Height = 0.02,
    reset: _Height = 0.11,
    onset: Share = 0.0,
    # A H stands `least_accent` above the baseline, and `accent` more at full prominence.
    least_accent: _Height = 0.03,
    accent: _Height = 0.52,
    curve: Annotated[float, Range(0.2, 5, "the power of prominence")] = 1.3,
    downstep: Share = 0.76,
    final_lowering: Share = 0.8,
    focus: _Height = 0.82,
    low_accent: _Height = 0.09,
    low_dip: _Height = 0.06,
    # Between two accents F0 sags this share of the way to the baseline, and always far enough for
    # a rise of `least_rise`.
    sag: Share = 0.86,
    least_rise: _Height = 0.04,
    # The middle of a peak, as a share of its vowel: where the word goes on, where it does not, and
    # in the last syllable before a fall.
    late_peak: Share = 0.76,
    peak: Share = 0.58,
    early_peak: Share = 0.25,
    fall_s: Seconds = 0.24,
    nuclear_fall_s: Seconds = 0.12,
    # Edge tones: the heights of L-, L% and a question's H%, and the rises of L-H% and H-.
    low: _Height = 0.06,
    final_low: _Height = 0.01,
    question: _Height = 0.84,
    continuation: _Height = 0.15,
    list_rise: _Height = 0.22,
    # The share of its peak that !H-L% keeps, and the least height of a H- that asks nothing.
    step: Share = 0.1,
    plateau: _Height = 0.35,
    segmental: Factor = 0.8,
    intrinsic_st: Semitones = 0.7,
    smoothing_s: Seconds = 0.05,
) -> Drawing:
    """Peaks on the accents, valleys between them, and the edge tones' falls and rises."""
    constants, book = dict(locals()), rulebook or bundled_book()
    without: dict[str, dict[str, float]] = {
        "declination": {"declination": 0},
        "phrase-reset": {"reset": 0},
        "sag": {"sag": 0, "least_rise": 0},
        "late-peak": {"late_peak": peak},
        "early-peak": {"early_peak": peak},
        "downstep": {"downstep": 1},
        "final-lowering": {"final_lowering": 1},
        "vowel-height": {"intrinsic_st": 0},
        "consonant-effects": {"segmental": 0},
    }
    for id_ in (id_ for id_ in without if id_ not in book):
        constants |= without[id_]
    shape = Shape(*(constants[name] for name in Shape._fields))
    phrases = minor_phrases(sentence, downstep=shape.downstep)
    line = _baseline(phrases, baseline, constants["declination"], constants["reset"])
    times_s, words = sentence.frame_times_s(), sentence.words
    nuances, ids = _nuances(sentence, book)
    if any(nuance.line for nuance in nuances):
        line = _shifted(line, sentence, nuances)
    targets = Targets(sentence, phrases, line, shape, nuances)
    heights = through(targets.knots, times_s)
    heights = running_mean(heights, smoothing_s, F0_STEP_S)
    heights = (
        heights + constants["segmental"] * consonant_curve_st(sentence.words, times_s) / LIVELY_ST
    )
    if constants["intrinsic_st"]:
        heights += constants["intrinsic_st"] * vowel_heights(words, times_s) / LIVELY_ST
    base = through(line, times_s)
    hz, topline, bottom = pitch_range.at(
        np.clip([heights, base + least_accent + accent, base], 0, 1)
    )
    everywhere = ("declination", "phrase-reset", "vowel-height", "consonant-effects")
    for word, own in zip(words, ids, strict=True):
        own += (id_ for id_ in (*targets.ids.get(word.start_s, ()), *everywhere) if id_ in book)
    return RuledDrawing.of((hz, {"topline": topline, "baseline": bottom}), ids)


def _baseline(
    phrases: Sequence[MinorPhrase], end: float, declination: float, reset: float
) -> list[Knot]:
    """It is reset for each phrase that has an accent."""
    starts = [index for index, phrase in enumerate(phrases) if phrase.accents or not index]
    whole_s = phrases[0].start_s, phrases[-1].end_s

    def at(time_s: float, raised: float) -> Knot:
        return time_s, end + raised + float(np.interp(time_s, whole_s, (declination, 0)))

    line = []
    for first, stop in zip(starts, [*starts[1:], len(phrases)], strict=True):
        start_s, end_s = phrases[first].start_s, phrases[stop - 1].end_s
        line += [at(start_s, reset * min(1, (end_s - start_s) / _FULL_PHRASE_S)), at(end_s, 0)]
    return line


def _nuances(sentence: Sentence, book: Rulebook) -> tuple[list[Nuance], list[list[str]]]:
    """What the rulebook's patterns ask of each word, and their ids."""
    nuances, ids = [Nuance()] * len(sentence.words), [list[str]() for _ in sentence.words]
    rules = [rule for rule in book.of("melody") if rule.patterns]
    for rule, index, times in book.every(rules, Analysis(sentence)) if rules else ():
        (line, edge, sag), action = nuances[index], rule.action
        line += times * action.get("line", 0) / LIVELY_ST
        edge += times * action.get("edge", 0) / LIVELY_ST
        nuances[index] = Nuance(line, edge, sag * action.get("sag", 1) ** max(times, 0))
        ids[index].append(rule.id)
    return nuances, ids


def _shifted(line: Sequence[Knot], sentence: Sentence, nuances: Sequence[Nuance]) -> list[Knot]:
    """A word's shift is reached in its middle, and holds out to the edges of its phrase."""
    shifts = []
    for phrase in sentence.phrases():
        own = [
            ((w := sentence.words[i]).start_s / 2 + w.end_s / 2, nuances[i].line) for i in phrase
        ]
        shifts += [
            (sentence.words[phrase[0]].start_s, own[0][1]),
            *own,
            (w.end_s - _JUST_S, own[-1][1]),
        ]
    times_s = np.array([time_s for time_s, _ in shifts])
    heights = (through(line, times_s) + [shift for _, shift in shifts]).clip(0, _HIGHEST_LINE)
    return list(zip(times_s.tolist(), heights.tolist(), strict=True))
