"""What a long reading is like, and how closely it follows a narrator's.

`agreement` and `habits` take the rows of all of one narrator's passages, and `typical` sums
up their figures. NaN stands for a figure that the rows are too few for. To "vary" is to have that
interquartile range, which a pitch tracker's slips hardly move.
"""

import math
import re
import warnings
from collections.abc import Iterable, Sequence
from itertools import pairwise

import numpy as np

from topline.core.sentence import Floats
from topline.research.evaluation.narration_rows import Row

CORRELATIONS = ("F0 correlation", "length correlation", "pause correlation")
HABITS = (
    *("sameness", "early top", "steps vary st", "peaks vary st", "register varies st", "spread st"),
    *("quotation lift st", "words a minute", "commas paused", "comma pause s", "stop pause s"),
    *("stop pauses vary s", "paragraph pause s"),
)
MEASURES = (*CORRELATIONS, *HABITS)

_FEWEST_PAIRS = 10
_FLAT = 1e-6
_LONG_WORD_PHONES = 9
"""Words of this many phones or more are one class, for their expected length."""
_SHORT_WORD_PHONES = 3
_LONG_SENTENCE_VOWELS = 10
_PARTS_OF_SHAPE = 6
_EARLY = 0.25
_NORMAL_QUARTILES = 1.35
"""The interquartile range of a normal distribution, in standard deviations."""
_FEWEST_QUOTED_VOWELS = 101
_AUDIBLE_PAUSE_S = 0.1

_SENTENCE_END = re.compile(r"[.?!\n]")
_COMMA = re.compile(", ")
_STOP = re.compile(r"[.?!]\S? \S?")
_PARAGRAPH = re.compile(r"[^\w\n]*\n\n[^\w\n]*")


def agreement(ours: Sequence[Row], theirs: Sequence[Row]) -> dict[str, float]:
    """`CORRELATIONS`: of vowels' F0, words' stretch, and the root of pauses at punctuation."""
    series = (_vowels_st, _stretches, _root_pauses)
    return {
        name: _correlation(of(ours), of(theirs))
        for name, of in zip(CORRELATIONS, series, strict=True)
    }


def habits(rows: Sequence[Row]) -> dict[str, float]:
    """`HABITS`, which do not depend on what is said."""
    sentences = [each for each in sentences_st(rows) if len(each) >= _LONG_SENTENCE_VOWELS]
    commas_s, stops_s = _pauses_s(rows, _COMMA), _pauses_s(rows, _STOP)
    heard = commas_s >= _AUDIBLE_PAUSE_S
    return {
        "sameness": _sameness(sentences),
        "early top": _mean([each.argmax() < _EARLY * len(each) for each in sentences]),
        "steps vary st": _quartile_range(_steps_st(rows)),
        # The second highest vowel, since the highest may be an octave error.
        "peaks vary st": _quartile_range([np.partition(each, -2)[-2] for each in sentences]),
        "register varies st": _quartile_range([np.median(each) for each in sentences]),
        "spread st": _quartile_range(_vowels_st(rows)) / _NORMAL_QUARTILES,
        "quotation lift st": _quotation_lift_st(rows),
        "words a minute": 60 / (_mean([row.length_s + row.pause_s for row in rows]) or math.nan),
        "commas paused": _mean(heard),
        "comma pause s": _median(commas_s[heard]),
        "stop pause s": _median(stops_s),
        "stop pauses vary s": _quartile_range(stops_s),
        "paragraph pause s": _median(_pauses_s(rows, _PARAGRAPH)),
    }


def typical(name: str, values: Floats) -> Floats:
    """One measure over the narrators of the last axis, without those for whom it is undefined."""
    with warnings.catch_warnings(action="ignore", category=RuntimeWarning):
        if name in CORRELATIONS:
            return np.asarray(np.nanmean(values, axis=-1))
        return np.asarray(np.nanmedian(values, axis=-1))


def sentences_st(rows: Sequence[Row]) -> list[Floats]:
    """The F0 of each written sentence's measured vowels."""
    ends = [place for place, row in enumerate(rows, 1) if _SENTENCE_END.search(row.follows)]
    edges = sorted({0, *ends, len(rows)})
    return [_known(_vowels_st(rows[start:stop])) for start, stop in pairwise(edges)]


def _sameness(sentences: Sequence[Floats]) -> float:
    """The mean correlation between two sentences' shapes: the medians of their sixths."""
    if len(sentences) < 2:
        return math.nan
    shapes = np.array([_shape(each) for each in sentences])
    shapes -= shapes.mean(axis=1, keepdims=True)
    sizes = np.linalg.norm(shapes, axis=1, keepdims=True)
    units = shapes[sizes[:, 0] > _FLAT] / sizes[sizes[:, 0] > _FLAT]
    pairs = len(units) * (len(units) - 1)
    return float(np.square(units.sum(axis=0)).sum() - len(units)) / pairs if pairs else math.nan


def _shape(sentence_st: Floats) -> list[float]:
    parts = [sorted(part.tolist()) for part in np.array_split(sentence_st, _PARTS_OF_SHAPE)]
    return [(part[len(part) // 2] + part[(len(part) - 1) // 2]) / 2 for part in parts]


def _steps_st(rows: Sequence[Row]) -> list[float]:
    """From a short word, mostly a function word, into a longer word of one syllable."""
    return [
        word.vowels_st[0] - before.vowels_st[-1]
        for before, word in pairwise(rows)
        if before.follows == " "
        and before.phones <= _SHORT_WORD_PHONES < word.phones
        and before.vowels_st
        and len(word.vowels_st) == 1
    ]


def _quotation_lift_st(rows: Sequence[Row]) -> float:
    inside, outside = (
        _known(_vowels_st([row for row in rows if row.quoted is quoted]))
        for quoted in (True, False)
    )
    enough = min(len(inside), len(outside)) >= _FEWEST_QUOTED_VOWELS
    return _median(inside) - _median(outside) if enough else math.nan


def _vowels_st(rows: Sequence[Row]) -> Floats:
    return np.array([st for row in rows for st in row.vowels_st], dtype=np.float64)


def _stretches(rows: Sequence[Row]) -> Floats:
    """Each word's log length, less the mean of the words with as many phones."""
    logs = np.log([row.length_s if row.length_s > 0 else math.nan for row in rows])
    sizes = np.minimum([row.phones for row in rows], _LONG_WORD_PHONES)
    stretches: Floats = logs
    for size in np.unique(sizes):
        stretches[sizes == size] -= _mean(logs[sizes == size])
    return stretches


def _root_pauses(rows: Sequence[Row]) -> Floats:
    """Hyphens and apostrophes are no punctuation. The root keeps long pauses from deciding all."""
    roots: Floats = np.sqrt(np.maximum([r.pause_s for r in rows if r.follows.strip(" -'")], 0))
    return roots


def _pauses_s(rows: Sequence[Row], mark: re.Pattern[str]) -> Floats:
    return _known([row.pause_s for row in rows if mark.fullmatch(row.follows)])


def _correlation(ours: Floats, theirs: Floats) -> float:
    known = np.isfinite(ours) & np.isfinite(theirs)
    if known.sum() < _FEWEST_PAIRS:
        return math.nan
    is_flat = min(ours[known].std(), theirs[known].std()) < _FLAT
    return 0.0 if is_flat else float(np.corrcoef(ours[known], theirs[known])[0, 1])


def _known(values: Iterable[object]) -> Floats:
    numbers = np.asarray(values, dtype=np.float64)
    known: Floats = numbers[np.isfinite(numbers)]
    return known


def _mean(values: Iterable[object]) -> float:
    return float(known.mean()) if len(known := _known(values)) else math.nan


def _median(values: Iterable[object]) -> float:
    return float(np.median(known)) if len(known := _known(values)) else math.nan


def _quartile_range(values: Iterable[object]) -> float:
    known = _known(values)
    return float(np.ptp(np.quantile(known, (0.25, 0.75)))) if len(known) > 1 else math.nan
