"""F0 between targets (Pierrehumbert 1981, section II).

The paper leaves two things open. We take a target's place in time to be the middle of its level
section. For unequal targets we take the fraction of the higher one's height: only then can the
minimum come out above the lower target, as the paper says it may.
"""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from topline.core.sentence import Floats

LEVEL_S = 0.06
"""Each target generates a level section of 6 cs."""

CLOSE_CS = 20
SEPARATE_CS = 80
"""Two H targets this far apart are implemented separately, each with a slope of half as long."""
SLOPE_S = SEPARATE_CS / 200

_SHORTEST_MOVE_S = 0.03


class Target(NamedTuple):
    """A level section of the contour."""

    start_s: float
    end_s: float
    hz: float
    low: bool

    @property
    def time_s(self) -> float:
        return (self.start_s + self.end_s) / 2


def sag_fraction(separation_cs: float) -> float:
    """F: how far up from the baseline the minimum between two equal H targets lies."""
    if separation_cs <= CLOSE_CS:
        return 1 - separation_cs * 0.005  # equation 2
    return max(0.0, 0.9 - (separation_cs - CLOSE_CS) * 0.015)  # equation 3


def minimum_hz(
    first_hz: float, second_hz: float, baseline_hz: float, separation_cs: float
) -> float:
    """The lowest F0 between two H targets. `baseline_hz` is the lower of the baselines at them."""
    lower_hz, higher_hz = sorted((first_hz, second_hz))
    if lower_hz <= baseline_hz:
        return lower_hz
    fraction = sag_fraction(separation_cs)
    scaled = fraction * (lower_hz - baseline_hz) / (higher_hz - baseline_hz)
    return min(lower_hz, baseline_hz + math.sqrt(fraction * scaled) * (higher_hz - baseline_hz))


def spaced(targets: Sequence[Target]) -> list[Target]:
    """Where two level sections would touch, the earlier one gives way, so that F0 never jumps."""
    moved = [targets[-1]]
    for target in reversed(targets[:-1]):
        following = moved[-1]
        gap_s = _SHORTEST_MOVE_S if abs(target.hz - following.hz) > 1 else 0.0
        end_s = min(target.end_s, following.start_s - gap_s)
        moved.append(Target(min(target.start_s, end_s), end_s, target.hz, target.low))
    return moved[::-1]


def connect(
    targets: Sequence[Target],
    times_s: Floats,
    baseline_hz: Floats,
    *,
    rise_s: float = SLOPE_S,
    fall_s: float = SLOPE_S,
) -> Floats:
    """F0 at `times_s` through targets that are in order. It is level outside them.

    Other slopes than the paper's stretch the time in equations 2 and 3 by as much as their sum.
    """
    hz = np.full(len(times_s), targets[0].hz, dtype=np.float64)
    starts = np.searchsorted(times_s, [target.start_s for target in targets]).tolist()
    ends = np.searchsorted(times_s, [target.end_s for target in targets]).tolist()
    for target, start, following in zip(targets, starts, [*starts[1:], len(hz)], strict=True):
        hz[start:following] = target.hz
    for (first, second), start, end in zip(pairwise(targets), ends, starts[1:], strict=False):
        if start < end:
            lower_baseline_hz = np.interp((first.time_s, second.time_s), times_s, baseline_hz).min()
            gap = slice(start, end)
            hz[gap] = _transition(
                first, second, times_s[gap], baseline_hz[gap], lower_baseline_hz, rise_s, fall_s
            )
    return hz


def _transition(
    first: Target,
    second: Target,
    times_s: Floats,
    baseline_hz: Floats,
    lower_baseline_hz: float,
    rise_s: float,
    fall_s: float,
) -> Floats:
    separation_cs = round(SEPARATE_CS * (second.time_s - first.time_s) / (rise_s + fall_s), 6)
    if first.low or second.low:
        lowest_hz = min(first.hz, second.hz)
    elif separation_cs >= SEPARATE_CS:
        fall_end_s = first.time_s + fall_s
        rise_start_s = second.time_s - rise_s
        fall = np.clip((fall_end_s - times_s) / (fall_end_s - first.end_s), 0, 1) ** 2
        rise = np.clip((times_s - rise_start_s) / (second.start_s - rise_start_s), 0, 1) ** 2
        peaks: Floats = fall * (first.hz - baseline_hz) + rise * (second.hz - baseline_hz)
        return baseline_hz + peaks
    else:
        lowest_hz = minimum_hz(first.hz, second.hz, lower_baseline_hz, separation_cs)
    # The one parabola through both targets whose vertex lies between them, at the lowest value.
    down, up = math.sqrt(first.hz - lowest_hz), math.sqrt(second.hz - lowest_hz)
    done = (times_s - first.end_s) / (second.start_s - first.end_s)
    return lowest_hz + (done * (down + up) - down) ** 2
