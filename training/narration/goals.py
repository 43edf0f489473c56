"""How far a reading is from the narrators', as residuals for least squares.

The best prediction of the average reading is the most monotonous one. So beside its agreement with
the narrator at each vowel, a reading is held to her habits: how much it varies, and where.
"""

import math
from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from topline.core.phones import stressed_vowel
from topline.core.sentence import Floats, Sentence
from topline.prosody.timing.pauses import LEAST_S
from training.narration.samples import Sample, theirs_st, vowels

WORDS_A_MINUTE = 165
"""A little under the narrators' pace, since a vocoded voice is less clear than they are."""
COMMAS_PAUSED = 0.66
"""Narrators pause at 3 to 8 commas in ten."""
STOP_VARIETY = 0.8
"""Of how much a narrator's pauses at full stops vary, the share that is asked of the rules."""
HABIT_WEIGHT = 0.05
"""Of a habit that is off by as much as narrators differ, against a vowel's standard score."""

_MONOTONY = {"sameness": 1.5, "steps vary": 9.0, "peaks vary": 1.5, "register varies": 1.5}
"""These count for more: they are what makes a page wearing."""
_SOFT_TOP_ST = 0.5
_LONG_WORD = 9
_Indices = NDArray[np.intp]


def _range(values: Floats) -> float:
    return float(np.ptp(np.quantile(values, (0.25, 0.75))))


def _means(values: Floats, groups: _Indices) -> Floats:
    """For each value, the mean of its group."""
    means: Floats = (np.bincount(groups, values) / np.bincount(groups).clip(1))[groups]
    return means


class Layout:
    """Where sentences, steps and commas lie among some samples' measured vowels."""

    def __init__(self, samples: Sequence[Sample], labelled: Sequence[Sentence]) -> None:
        known = np.isfinite([st for sample in samples for st in theirs_st(sample)])
        places = iter(np.where(known, np.cumsum(known) - 1, -1).tolist())
        sentences, commas, quoted = [], [], []
        moves, steps, rises = (list[tuple[int, int]]() for _ in range(3))
        for sentence in labelled:
            words = sentence.words
            own = [[next(places) for _ in vowels(word.phones)] for word in words]
            sentences.append([place for word in own for place in word if place >= 0])
            for index, (word, mine) in enumerate(zip(words, own, strict=True)):
                before = own[index - 1][-1:] if index and not words[index - 1].punctuation else []
                run = [*before, *mine]
                moves += pairwise(run)
                if len(run) == 2 == len(mine) + 1 and len(words[index - 1].phones) < 4 <= len(
                    word.phones
                ):
                    steps.append((run[0], run[1]))
                top = len(before) + len(vowels(word.phones[: stressed_vowel(word.phones)]))
                if (
                    word.accent == "H*"
                    and 0 < top < len(run)
                    and not (top == len(before) and words[index - 1].accent)
                ):
                    rises.append((run[top - 1], run[top]))
                quoted += mine * word.quoted
                commas += mine[-1:] * (word.punctuation == ",")
        self.moves, self.steps, self.rises = (self._pairs(each) for each in (moves, steps, rises))
        self.commas, self.quoted = (
            [place for place in own if place >= 0] for own in (commas, quoted)
        )
        long = [each for each in sentences if len(each) >= 10]
        self.firsts, self.lasts = [each[0] for each in long], [each[-1] for each in long]
        self.rows = np.full((len(long), max(map(len, long))), -1)
        self.early = np.zeros(self.rows.shape)
        sixths = sparse.lil_array((6 * len(long), int(known.sum())))
        for number, each in enumerate(long):
            self.rows[number, : len(each)] = each
            self.early[number, : math.ceil(len(each) / 4)] = 1
            for sixth, part in enumerate(np.array_split(each, 6)):
                sixths[6 * number + sixth, part] = 1 / len(part)
        self.sixths = sixths.tocsr()

    @staticmethod
    def _pairs(pairs: Sequence[tuple[int, int]]) -> _Indices:
        return np.array([pair for pair in pairs if min(pair) >= 0]).T

    def habits(self, st: Floats) -> dict[str, float]:
        """Smooth kin of `topline eval`'s measures, and of how F0 moves, begins and ends."""
        st = st - np.median(st)
        shapes = (self.sixths @ st).reshape(-1, 6)
        registers = shapes.mean(axis=1)
        shapes = shapes - registers[:, None]
        shapes /= np.linalg.norm(shapes, axis=1, keepdims=True)
        rows = np.append(st, -np.inf)[self.rows]
        tops = np.exp((rows - rows.max(axis=1, keepdims=True)) / _SOFT_TOP_ST)
        moves, steps = (st[each[1]] - st[each[0]] for each in (self.moves, self.steps))
        return {
            "sameness": float(np.square(shapes.mean(axis=0)).sum()),
            "early top": float(((tops * self.early).sum(axis=1) / tops.sum(axis=1)).mean()),
            "steps vary": _range(steps),
            "peaks vary": _range(np.partition(rows, -2, axis=1)[:, -2]),
            "register varies": _range(registers),
            "spread": _range(st),
            "move": float(np.median(np.abs(moves))),
            "smoothness": float(np.min(np.corrcoef(st[self.moves]))),
            "quotation lift": float(st[self.quoted].mean() - np.delete(st, self.quoted).mean())
            if len(self.quoted) > 100
            else math.nan,
            "high": float(np.quantile(st, 0.95)),
            "low": float(np.quantile(st, 0.05)),
            "first": float(np.median(st[self.firsts])),
            "first varies": _range(st[self.firsts]),
            "commas vary": _range(st[self.commas]),
            "last": float(np.median(st[self.lasts])),
            "at commas": float(np.median(st[self.commas])),
        }


class Melody:
    """Its residuals take the F0 of every vowel of the samples."""

    LEAST_RISE_ST = 1.6
    """The median rise into a high accent. Narrators' is less, but the rules are to be heard."""

    def __init__(
        self, samples: Sequence[Sample], labelled: Sequence[Sentence], pivot_st: float
    ) -> None:
        each = [np.array(theirs_st(sample)) for sample in samples]
        self._known = np.isfinite(np.concatenate(each))
        self._theirs = np.concatenate(each)[self._known]
        speakers = np.repeat([sample.speaker for sample in samples], list(map(len, each)))[
            self._known
        ]
        self._parts = [np.flatnonzero(speakers == name) for name in dict.fromkeys(speakers)]
        self._layout, self._pivot_st = Layout(samples, labelled), pivot_st
        habits = []
        for name, part in zip(dict.fromkeys(speakers), self._parts, strict=True):
            own = [i for i, sample in enumerate(samples) if sample.speaker == name]
            layout = Layout([samples[i] for i in own], [labelled[i] for i in own])
            habits.append(list(layout.habits(self._theirs[part]).values()))
        self._usual = np.nanmedian(habits, axis=0)
        self._scales = np.array([_range(own[np.isfinite(own)]) for own in np.transpose(habits)])
        self._scales /= [_MONOTONY.get(name, 1) for name in self._layout.habits(self._theirs)]
        self._scores = self._standard(self._theirs)

    def _standard(self, st: Floats) -> Floats:
        """Each narrator counts alike."""
        parts = [st[part] - st[part].mean() for part in self._parts]
        scores: Floats = np.concatenate([part / np.linalg.norm(part) for part in parts])
        return scores / math.sqrt(len(parts))

    def residuals(self, st: Floats) -> Floats:
        st = st[self._known]
        habits = (list(self._layout.habits(st).values()) - self._usual) / self._scales
        before, accented = st[self._layout.rises]
        short_st = min(0.0, float(np.median(accented - before)) - self.LEAST_RISE_ST)
        floors = [5 * short_st, 3 * (float(np.median(st)) - self._pivot_st)]
        return np.concatenate(
            (self._standard(st) - self._scores, HABIT_WEIGHT * np.append(habits, floors))
        )

    def summary(self, st: Floats) -> str:
        st = st[self._known]
        pairs = zip(self._layout.habits(st).items(), self._usual, strict=True)
        habits = ", ".join(f"{name} {ours:.2f} ({theirs:.2f})" for (name, ours), theirs in pairs)
        return f"F0 correlation {self._standard(st) @ self._scores:.3f}, {habits}"


class Timing:
    """Its residuals take what `ours_s` gives for every sample."""

    def __init__(self, samples: Sequence[Sample]) -> None:
        first = 0
        lengths, pauses, leads, rows, speakers = [], [], [], [], []
        for sample, following in zip(samples, [*samples[1:], None], strict=True):
            count = len(sample.rows)
            for index, row in enumerate(sample.rows):
                if row and row.length_s > 0 and math.isfinite(row.pause_s):
                    lengths.append(first + index)
                    pauses.append(first + count + index)
                    is_last = following and index == count - 1
                    leads.append(
                        first + 2 * (count + len(following.rows)) + 1
                        if following and is_last
                        else -1
                    )
                    rows.append(row)
                    speakers.append(sample.speaker)
            first += 2 * count + 1
        self._places = np.array([lengths, pauses, leads])
        self._logs = np.log([row.length_s for row in rows])
        self._pauses_s = np.clip([row.pause_s for row in rows], 0, 3)
        self._speakers = np.unique(speakers, return_inverse=True)[1]
        self._sizes = np.minimum([row.phones for row in rows], _LONG_WORD) - 1
        self._marked = np.array([bool(row.follows.strip(" -'")) for row in rows])
        self._commas = np.array([row.follows == ", " for row in rows])
        self._stops = (self._places[2] >= 0) & np.array(["\n" not in row.follows for row in rows])

    def _apart(self, ours: Floats, theirs: Floats, groups: _Indices) -> Floats:
        """Each side less its groups' means, at one scale: the squares add up to 2 - 2r."""
        ours, theirs = (side - _means(side, groups) for side in (ours, theirs))
        apart: Floats = ours / np.linalg.norm(ours) - theirs / np.linalg.norm(theirs)
        return apart

    def _habits(self, pauses_s: Floats) -> Floats:
        """How far pauses are from being as common, as long and as varied as they should."""
        commas_s = pauses_s[self._commas]
        stops_s = [
            self._pauses_s[self._stops & (self._speakers == n)] for n in np.unique(self._speakers)
        ]
        return np.array(
            [
                5 * (np.quantile(commas_s, 1 - COMMAS_PAUSED) - LEAST_S),
                np.median(pauses_s[self._stops]) - np.median(list(map(np.median, stops_s))),
                _range(pauses_s[self._stops])
                - STOP_VARIETY * np.median(list(map(_range, stops_s))),
            ]
        )

    def residuals(self, values: Floats) -> Floats:
        logs, pauses_s, leads_s = np.append(values, 0)[self._places]
        pauses_s = np.fmax(pauses_s + leads_s, 0)
        habits = self._habits(pauses_s)
        pace = math.log(60 / (np.exp(logs) + pauses_s).mean() / WORDS_A_MINUTE)
        roots = (np.sqrt(each[self._marked] + 0.01) for each in (pauses_s, self._pauses_s))
        by_size = _means(logs - self._logs, self._sizes)
        return np.concatenate(
            (
                self._apart(logs, self._logs, self._speakers * _LONG_WORD + self._sizes),
                self._apart(next(roots), next(roots), self._speakers[self._marked]),
                (by_size - by_size.mean()) / math.sqrt(len(logs)),
                2 * habits,
                [10 * pace, logs.std() - self._logs.std()],
            )
        )

    def summary(self, values: Floats) -> str:
        return f"squared misses of lengths and pauses {np.square(self.residuals(values)).sum():.3f}"
