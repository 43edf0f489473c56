"""Rolling captions, in which a cue shows again what the last one did, and adds a line or a word."""

import re
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

FLASH_S = 0.1
"""No speech fits a cue this short. Automatic captions put one between each two that roll."""
JOINED_S = 0.5
"""Text that is off the screen for longer, and comes back, is said again."""
ROLLING_SHARE = 0.5
"""If so many cues add to the one before, all repeats in the file are taken for rolling."""
MOST_LINES = 8

_WORD = re.compile(r"\S++")


class Shown(NamedTuple):
    start_s: float
    end_s: float
    lines: list[str]


def repeated_chars(cues: Sequence[Shown], *, is_automatic: bool) -> list[list[int]]:
    """For each line of each cue, how much of its start was on the screen already.

    A speaker may say a line twice, so a repeat alone, among cues that do not roll, is not counted.
    """
    repeats = [[0] * len(cue.lines) for cue in cues[:1]]
    repeats += [_overlap(last, cue, is_automatic=is_automatic) for last, cue in pairwise(cues)]
    adds = [
        any(lengths) and lengths != list(map(len, cue.lines))
        for cue, lengths in zip(cues, repeats, strict=True)
    ]
    flashes = [cue.end_s - cue.start_s < FLASH_S for cue in cues]
    steps = sum(adds) + sum(any(r) and f for r, f in zip(repeats, flashes, strict=True))
    whole_lines = any(
        a and r[0] == len(c.lines[0]) for a, r, c in zip(adds, repeats, cues, strict=True)
    )
    is_rolling = (steps > 1 or whole_lines) and steps >= ROLLING_SHARE * (len(cues) - 1)
    for number in range(1, 0 if is_rolling or is_automatic else len(cues)):
        near = slice(number - 1, number + 2)
        if not (flashes[number] or flashes[number - 1] or sum(adds[near]) > 1):
            repeats[number] = [0] * len(repeats[number])
    return repeats


def _overlap(last: Shown, cue: Shown, *, is_automatic: bool) -> list[int]:
    """The last cue's final lines may be this one's first, and the last of them may have grown."""
    lengths = [0] * len(cue.lines)
    if cue.start_s - last.end_s > JOINED_S and not is_automatic:
        return lengths
    old = [line.split() for line in last.lines[-MOST_LINES:]]
    new = [line.split() for line in cue.lines[:MOST_LINES]]
    for count in range(min(len(old), len(new)), 0, -1):
        grown, size = new[count - 1], len(old[-1])
        is_same = grown == old[-1] or (grown[:size] == old[-1] and not is_automatic)
        if old[-count:-1] == new[: count - 1] and is_same:
            lengths[:count] = map(len, cue.lines[:count])
            if size < len(grown):
                lengths[count - 1] = list(_WORD.finditer(cue.lines[count - 1]))[size].start()
            break
    return lengths
