"""The values that a method's constants may take.

Any method may declare a range in its signature: `height: Annotated[float, Range(0, 1)] = 0.3`.
A built-in constant that declares none has the range of its name in `_BY_NAME`, or else of its unit.
Ranges are wide: they keep out a mistaken unit or sign, and leave room for experiments.
"""

from fnmatch import fnmatchcase
from typing import NamedTuple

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

_BY_UNIT = {
    "pause_s": PAUSE_S,
    "lead_s": SHIFT_S,
    "_s": SPAN_S,
    "_hz": LINE_HZ,
    "_st": SEMITONES,
    "_db": DECIBELS,
}

# For each method, patterns of names. The first that fits holds.
_BY_NAME: dict[str, dict[str, Range]] = {
    "syntax": {
        "minor major": Range(0, 2, "the chance of a break; above 1 is never"),
        "shortest_syllables": Range(0, 100, "syllables"),
    },
    "discourse": {
        "threshold": Range(-100, 100, "log odds"),
        "*_height": PROMINENCE,
        "word word_class usage length edges position metre neighbours rhythm givenness contrast "
        "focus_particles negation compounds phrasal_verbs light_words reporting spread": WEIGHT,
    },
    "liberman*": {"nucleus weak strong high low": PROMINENCE},
    "metrical": {"first second third": PROMINENCE},
    "akers-lennig": {"first last low mid": PROMINENCE},
    "oshaughnessy": {
        "reference_height": PROMINENCE,
        "height_per_level": Range(-1, 1, "a share of the pitch range"),
        "article conjunction preposition auxiliary vocative pronoun verb demonstrative noun "
        "adjective adverb reflexive modal quantifier interrogative negative "
        "sentential_adverb": Range(0, 30, "a level; the paper's run from 0 to 14"),
    },
    "flat": {"height": HEIGHT},
    "fitted": {
        "declination accents edge_tones words segmental": WEIGHT,
        "strong contrast focus question": HEIGHT,
    },
    "pierrehumbert*": {
        "trapdoor_hz start_hz phrase_accent_hz continuation_hz terminal_hz": STEP_HZ,
        "major_phrase_s": Range(0, 3600, "seconds"),
        "onset continuation": HEIGHT,
        "prenuclear_peak nuclear_peak": Range(-1, 2, "a share of the vowel"),
        "downstep question_nucleus": FACTOR,
        "topline_bend": Range(-1, 2, "0 is straight, and 1 ends level"),
        "nuclear_peak_s": SHIFT_S,
        "nuclear_slope": Range(0.1, 20, "a factor"),
    },
    "mitalk": {"*_continuation_hz": STEP_HZ, "rise fall question_end": FACTOR},
    "ipo": {
        "excursion continuation question declination": HEIGHT,
        "weakest focus": FACTOR,
        "preference": SHARE,
    },
    "van-santen": {
        "peak_shift": Range(-1, 1),
        "overlap": Range(-0.9, 5),
        "focus": Range(0.1, 10, "a factor"),
        "weakest phrase_step": FACTOR,
        "accent phrase_start nuclear_onset continuation question perturbation intrinsic": HEIGHT,
    },
    "fujisaki": {
        "alpha beta": Range(0.1, 100, "per second"),
        "gamma focus": Range(0.1, 100, "a factor"),
        "weakest": FACTOR,
        "base *_phrase accent final_low continuation question": Range(-3, 3, "a natural log of F0"),
    },
    "tobi": {
        "topline_* reference_* onset": HEIGHT,
        "*_alignment": Range(-1, 2, "a share of the vowel"),
        "reset accent_height low_accent sag downstep final_lowering low_phrase_accent "
        "high_phrase_accent continuation question_nucleus": Range(-1, 3, "a share"),
    },
}


def built_in_range(method: str, constant: str) -> Range | None:
    """The range of a built-in constant that declares none."""
    for owner, ranges in _BY_NAME.items():
        for patterns, bounds in ranges.items() if fnmatchcase(method, owner) else ():
            if any(fnmatchcase(constant, pattern) for pattern in patterns.split()):
                return bounds
    return next((bounds for unit, bounds in _BY_UNIT.items() if constant.endswith(unit)), None)
