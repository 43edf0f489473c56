"""Move and scale a finished contour word by word, as each word's `Style` asks."""

from collections.abc import Mapping, Sequence

import numpy as np

from topline.core.limits import PITCH_HZ
from topline.core.markup import Pitch, Stretch, Style
from topline.core.semitones import to_ratio, to_semitones
from topline.core.sentence import Floats, Sentence, Word
from topline.core.speaker import PitchRange

PIVOT = 0.3
"""The height in the range that stays put when the range is scaled: about the usual F0."""

FULL_RANGE = "full-range"
LIVELY_ST = 16.5
"""The width of a lively reader's range, which the rules give to every voice."""

_GLIDE_S = 0.03
"""A change of style takes this long on either side of a word's edge, so that F0 never jumps."""

_NARROWEST = 1e-3
_ORDINARY_WIDTH_ST = 9.0
_HIGHEST_ST = 180
"""Far above hearing, so that no mix of styles overflows."""
_USUAL = Style()


def full_range(recorded: PitchRange) -> PitchRange:
    """The range that the rules draw in, for a voice that was recorded in `recorded`."""
    return adjusted_range(recorded, pitch_st=0, range_scale=LIVELY_ST / recorded.width_st)


def adjusted_range(usual: PitchRange, *, pitch_st: float, range_scale: float) -> PitchRange:
    """A range shifted by semitones and scaled about its pivot."""
    scale, shift = max(range_scale, _NARROWEST), to_ratio(pitch_st)
    return PitchRange(
        shift * usual.at(PIVOT - scale * PIVOT), shift * usual.at(PIVOT + scale * (1 - PIVOT))
    )


def apply_delivery(sentence: Sentence, hz: Floats, drawn: PitchRange) -> Floats:
    """Shift and scale F0 as each word's `Delivery` asks, sliding from word to word.

    The shifts shrink with a narrow range, so that a monotone stays one.
    """
    words = sentence.words
    if all(word.delivery[:2] == (0, 1) for word in words):
        return hz
    times_s, knots_s = sentence.frame_times_s(), [s for word in words for s in _held_s(word)]
    shifts_st = np.interp(times_s, knots_s, np.repeat([w.delivery.pitch_st for w in words], 2))
    scales = np.interp(times_s, knots_s, np.repeat([w.delivery.range_scale for w in words], 2))
    shifts_st *= min(1.0, drawn.width_st / _ORDINARY_WIDTH_ST)
    pivot_hz = drawn.at(PIVOT)
    delivered: Floats = pivot_hz * to_ratio(shifts_st + scales * to_semitones(hz / pivot_hz))
    return delivered


def apply_styles(sentence: Sentence, hz: Floats, ranges: Mapping[str | None, PitchRange]) -> Floats:
    """Restyle F0 that was drawn in `ranges[None]`; its last axis is the sentence's frames.

    `ranges` has a range for each `Style.voice` in the sentence.
    """
    if all(_leaves_f0(word.style) for word in sentence.words):
        return hz
    drawn, times_s = ranges[None], sentence.frame_times_s()
    above_pivot_st = to_semitones(hz / drawn.at(PIVOT))
    middle_st = _median(np.atleast_2d(above_pivot_st)[0], times_s, sentence.words)
    knots_s: list[float] = []
    pivots_st, scales, middles_hz = [], [], []
    for word in sentence.words:
        own = ranges[word.style.voice]
        scale = _width_st(word.style, own) / drawn.width_st
        # A pitch in Hz says where the sentence's median F0 goes.
        middles_hz.append(own.at(PIVOT) * to_ratio(scale * middle_st))
        knots_s += _held_s(word)
        pivots_st += [_level_st(word.style.pitch, middles_hz[-1]) - scale * middle_st] * 2
        scales += [scale] * 2
    styled_st = np.interp(times_s, knots_s, pivots_st)
    styled_st = styled_st + np.interp(times_s, knots_s, scales) * above_pivot_st
    for stretch, covered in stretches_of(sentence.words):
        if stretch.contour:
            span_s = sentence.words[covered[0]].start_s, sentence.words[covered[-1]].end_s
            _impose(np.atleast_2d(styled_st)[0], times_s, span_s, stretch, middles_hz[covered[0]])
    styled: Floats = to_ratio(styled_st.clip(0, _HIGHEST_ST))
    return styled


def stretches_of(words: Sequence[Word]) -> list[tuple[Stretch, range]]:
    """Each SSML duration or contour with the words under it, an outer one before its inner ones."""
    found: dict[int, tuple[Stretch, range]] = {}
    for index, word in enumerate(words):
        for stretch in word.style.stretches:
            first = found[stretch.number][1].start if stretch.number in found else index
            found[stretch.number] = stretch, range(first, index + 1)
    return list(found.values())


def _held_s(word: Word) -> tuple[float, float]:
    """The part of a word over which its own pitch holds, between the glides."""
    glide_s = min(_GLIDE_S, (word.end_s - word.start_s) / 3)
    return word.start_s + glide_s, word.end_s - glide_s


def _leaves_f0(style: Style) -> bool:
    return style == _USUAL or style.replace(emphasis=None, rate=1.0, volume_db=0.0) == _USUAL


def _median(line: Floats, times_s: Floats, words: Sequence[Word]) -> float:
    edges_s = [edge_s for word in words for edge_s in (word.start_s, word.end_s)]
    spoken = np.searchsorted(edges_s, times_s, side="right") % 2 == 1
    return float(np.median(line[spoken])) if spoken.any() else 0.0


def _level_st(pitch: Pitch, middle_hz: float) -> float:
    """Semitones above 1 Hz."""
    return to_semitones(max(pitch.resolve_hz(middle_hz), PITCH_HZ[0]))


def _width_st(style: Style, own: PitchRange) -> float:
    """The width of the range that a style asks for. One in Hz lies about the style's own pitch."""
    width_st = own.width_st
    if style.range_hz is not None or style.range_shift_hz:
        widths_st = np.linspace(0, 60, 241)
        spans = to_ratio(widths_st * (1 - PIVOT)) - to_ratio(-widths_st * PIVOT)
        widths_hz = to_ratio(_level_st(style.pitch, own.at(PIVOT))) * spans
        usual_hz = float(np.interp(width_st, widths_st, widths_hz))
        wanted_hz = (usual_hz if style.range_hz is None else style.range_hz) + style.range_shift_hz
        width_st = float(np.interp(wanted_hz, widths_hz, widths_st))
    return max(width_st * style.range_scale + style.range_shift_st, 0.0)


def _impose(
    line_st: Floats,
    times_s: Floats,
    span_s: tuple[float, float],
    stretch: Stretch,
    middle_hz: float,
) -> None:
    """Put an SSML contour in place of the rules' F0: straight in semitones between its targets."""
    start_s, end_s = span_s
    targets_s = [start_s + place * (end_s - start_s) for place, _ in stretch.contour]
    targets_st = [_level_st(pitch, middle_hz) for _, pitch in stretch.contour]
    shares = np.interp(times_s, [start_s - _GLIDE_S, *span_s, end_s + _GLIDE_S], [0, 1, 1, 0])
    line_st += shares * (np.interp(times_s, targets_s, targets_st) - line_st)
