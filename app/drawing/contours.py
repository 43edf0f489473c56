"""One or more readings of a sentence as overlaid F0 contours, with words and tones.

Readings may differ in timing, so they are aligned word by word. Each word and pause is as wide as
its longest reading, or as its labels need.
"""

from collections.abc import Collection, Iterator, Sequence
from html import escape

import numpy as np

from topline.core.phones import VOICELESS
from topline.core.sentence import Floats, Sentence, Word
from topline.core.speaker import PitchRange

STYLES = 8
"""How many colours and dashes the style sheet has, as the classes m0, m1, ..."""

# In pixels
_PER_S = 260
_PER_LETTER = 7.6
_PER_TONE_LETTER = 6.8
_LEFT, _RIGHT, _TOP = 44, 10, 10
_PLOT_HEIGHT = 170
_ROW = 19
_STEP = 3

_LONGEST_PAUSE_S = 0.3
_TICKS_HZ = (40, 50, 60, 80, 100, 120, 150, 200, 250, 300, 400, 500, 700, 1000)


def contour_svg(
    readings: Sequence[Sentence],
    *,
    pitch_range: PitchRange | None = None,
    marked: Collection[int] = (),
) -> str:
    """Draw readings that have the same words, and F0. The words at `marked` are shaded.

    Reading i is a group of class `reading m{i}`. Its `data-clock` lists seconds (from the
    sentence's start) and x in turn, between which a script can move the line of class `cursor`.
    """
    edges_x = _edges_x(readings)
    low_hz, high_hz = _limits_hz(readings, pitch_range)

    def y_of(hz: Floats) -> Floats:
        y: Floats = _TOP + _PLOT_HEIGHT * np.log(high_hz / hz) / np.log(high_hz / low_hz)
        return y

    words_y = _TOP + _PLOT_HEIGHT + _ROW
    width, height = round(edges_x[-1]) + _RIGHT, words_y + _ROW * len(readings) + 8
    parts = []
    for index, word in enumerate(readings[0].words):
        left, right = edges_x[2 * index : 2 * index + 2]
        parts.append(
            f'<rect class="{"slot marked" if index in marked else "slot"}" x="{left:.0f}" '
            f'width="{round(right) - round(left)}" height="{height}"/>'
            f'<text class="word" x="{(left + right) / 2:.0f}" y="{words_y}">'
            f"{escape(word.text)}</text>"
        )
    ticks_hz = np.array([hz for hz in _TICKS_HZ if low_hz < hz < high_hz], dtype=np.float64)
    for hz, y in zip(ticks_hz, y_of(ticks_hz), strict=True):
        parts.append(
            f'<path class="grid" d="M{_LEFT} {y:.0f}H{width - _RIGHT}"/>'
            f'<text class="tick" x="{_LEFT - 6}" y="{y + 4:.0f}">{hz:.0f}</text>'
        )
    parts.append(f'<text class="tick" x="{_LEFT - 6}" y="{words_y}">Hz</text>')
    for place, reading in enumerate(readings):
        edges_s = word_edges_s(reading)
        clock = " ".join(
            f"{s - reading.start_s:.3f} {x:.0f}" for s, x in zip(edges_s, edges_x, strict=True)
        )
        whole, voiced = [], []
        for xs, hz, is_voiced in _stretches(reading, edges_x):
            whole.append(_path(xs, y_of(hz), hz > 0))
            voiced.append(_path(xs, y_of(hz), is_voiced))
        row_y = words_y + _ROW * (place + 1)
        parts.append(
            f'<g class="reading m{place % STYLES}" data-clock="{clock}">'
            f'<path class="unvoiced" d="{"".join(whole)}"/><path class="f0" d="{"".join(voiced)}"/>'
            f'<path class="f0" d="M8 {row_y - 4}H{_LEFT - 8}"/>'
            f"{''.join(_tones(reading, edges_x, row_y))}</g>"
        )
    label = escape(f"F0 of: {readings[0].plain or readings[0].text}")
    return (
        f'<svg class="contours" role="img" aria-label="{label}" width="{width}" height="{height}" '
        f'viewBox="0 0 {width} {height}">{"".join(parts)}'
        f'<path class="cursor" d="M0 0V{height}"/></svg>'
    )


def word_edges_s(reading: Sentence) -> Floats:
    """Each word's start and end, in turn."""
    return np.array([(word.start_s, word.end_s) for word in reading.words]).ravel()


def _edges_x(readings: Sequence[Sentence]) -> Floats:
    lengths_s = np.max([np.diff(word_edges_s(reading)) for reading in readings], axis=0)
    lengths_s[1::2] = lengths_s[1::2].clip(0, _LONGEST_PAUSE_S)
    widths = _PER_S * lengths_s
    for index, words in enumerate(zip(*(reading.words for reading in readings), strict=True)):
        tones = max(len(f"{_accent(word)} {word.tone or ''}") for word in words)
        needed = max(_PER_LETTER * len(words[0].text) + 8, _PER_TONE_LETTER * tones + 6)
        widths[2 * index] = max(widths[2 * index], needed)
    edges_x: Floats = _LEFT + np.concatenate([[0.0], widths.cumsum()])
    return edges_x


def _limits_hz(readings: Sequence[Sentence], pitch_range: PitchRange | None) -> tuple[float, float]:
    heard = [reading.f0.hz[reading.f0.hz > 0] for reading in readings if reading.f0]
    if pitch_range:
        heard.append(np.array([pitch_range.floor_hz, pitch_range.ceiling_hz]))
    hz = np.concatenate(heard)
    return float(hz.min()) / 1.05, float(hz.max()) * 1.05


def _stretches(reading: Sentence, edges_x: Floats) -> Iterator[tuple[Floats, Floats, np.ndarray]]:
    """For each run of words that touch in the picture: x, F0, and whether it is voiced there."""
    assert reading.f0 is not None
    spoken = reading.f0.hz > 0
    frames_s, frames_hz = reading.f0.times_s()[spoken], reading.f0.hz[spoken]
    edges_s, first = word_edges_s(reading), 0
    phones = [phone for word in reading.words for phone in word.phones]
    ends_s = np.array([phone.end_s for phone in phones[:-1]])
    voiced = np.array([phone.symbol not in VOICELESS for phone in phones])
    for last in range(1, len(edges_x), 2):
        if last + 1 < len(edges_x) and edges_x[last + 1] - edges_x[last] < 1:
            continue
        xs = np.append(np.arange(edges_x[first], edges_x[last], _STEP), edges_x[last])
        times_s = np.interp(xs, edges_x[first : last + 1], edges_s[first : last + 1])
        inside_s = times_s.clip(edges_s[first] + 1e-3, edges_s[last] - 1e-3)
        yield xs, np.interp(inside_s, frames_s, frames_hz), voiced[ends_s.searchsorted(inside_s)]
        first = last + 1


def _path(xs: Floats, ys: Floats, shown: np.ndarray) -> str:
    """Relative steps, which are a third the size of absolute ones."""
    parts, before = [], None
    for x, y, is_shown in zip(xs.round().tolist(), ys.round(1).tolist(), shown, strict=True):
        if is_shown and before:
            parts.append(f"l{x - before[0]:.0f} {round(y - before[1], 1):g}")
        elif is_shown:
            parts.append(f"M{x:.0f} {y:g}")
        before = (x, y) if is_shown else None
    return "".join(parts).replace(" -", "-")


def _accent(word: Word) -> str:
    accent = f"{word.accent} {round(word.prominence, 2):g}" if word.accent else ""
    return f"{word.initial_tone or ''} {accent}".strip()


def _tones(reading: Sentence, edges_x: Floats, y: int) -> Iterator[str]:
    for index, word in enumerate(reading.words):
        left, right = edges_x[2 * index : 2 * index + 2]
        if word.tone:
            yield f'<text class="edge" x="{right - 3:.0f}" y="{y}">{escape(word.tone)}</text>'
            right -= _PER_TONE_LETTER * len(word.tone) + 3
        if _accent(word):
            yield (
                f'<text x="{(left + right) / 2:.0f}" y="{y}"><title>{escape(word.rule)}</title>'
                f"{escape(_accent(word))}</text>"
            )
