"""The values that a method's constants may take.

A method declares a range in its signature: `height: Annotated[float, Range(0, 1)] = 0.3`.
Ranges are wide: they keep out a mistaken unit or sign, and leave room for experiments.
"""

from typing import Annotated, NamedTuple

from topline.core.limits import MAX_BREAK_S, PITCH_HZ, PITCH_ST


class Range(NamedTuple):
    """The lowest and highest value of a constant, and what its number means."""

    low: float
    high: float
    meaning: str = ""

    def __str__(self) -> str:
        return f"{self.low:g} to {self.high:g}" + (f" ({self.meaning})" if self.meaning else "")


PROMINENCE = Range(0, 1, "an accent's height in the pitch range")
HEIGHT = Range(-1, 3, "a height in the pitch range, whose floor is 0 and ceiling 1")
SHARE = Range(0, 1, "a share")
FACTOR = Range(0, 10, "a factor")
WEIGHT = Range(-10, 10, "a factor")
PAUSE_S = Range(0, MAX_BREAK_S, "seconds")
SPAN_S = Range(0, 5, "seconds")
SHIFT_S = Range(-2, 2, "seconds")
LINE_HZ = Range(20, PITCH_HZ[1], "hertz")
STEP_HZ = Range(0, PITCH_HZ[1], "hertz")
SEMITONES = Range(*PITCH_ST, "semitones")
DECIBELS = Range(-60, 60, "decibels")

Prominence = Annotated[float, PROMINENCE]
Height = Annotated[float, HEIGHT]
Share = Annotated[float, SHARE]
Factor = Annotated[float, FACTOR]
Weight = Annotated[float, WEIGHT]
Pause = Annotated[float, PAUSE_S]
Seconds = Annotated[float, SPAN_S]
Shift = Annotated[float, SHIFT_S]
Hertz = Annotated[float, LINE_HZ]
HertzStep = Annotated[float, STEP_HZ]
Semitones = Annotated[float, SEMITONES]
Decibels = Annotated[float, DECIBELS]
