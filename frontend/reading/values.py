"""The values of SSML's `break` and `prosody` attributes (SSML 1.1, sections 3.2.3 and 3.2.4).

Each function gives None for a value that it cannot read, and refuses one that is past a limit.
Labels count from the voice's own manner; signed values count from the enclosing element's.
"""

import math
import re

from topline.core import limits
from topline.core.markup import SILENT_DB, Pitch, Style
from topline.core.semitones import to_ratio, to_semitones

STRENGTHS = {
    # strength: (ToBI break index, pause in seconds)
    "none": (1, 0.0),
    "x-weak": (3, 0.05),
    "weak": (3, 0.15),
    "medium": (4, 0.35),
    "strong": (4, 0.6),
    "x-strong": (4, 1.0),
}
_USUAL = ("medium", "default")
PITCHES_ST = {"x-low": -5.0, "low": -2.5, "high": 2.5, "x-high": 5.0} | dict.fromkeys(_USUAL, 0.0)
RANGES = {"x-low": 0.25, "low": 0.6, "high": 1.4, "x-high": 1.8} | dict.fromkeys(_USUAL, 1.0)
RATES = {"x-slow": 0.6, "slow": 0.8, "fast": 1.25, "x-fast": 1.6} | dict.fromkeys(_USUAL, 1.0)
VOLUMES_DB = {"silent": SILENT_DB, "x-soft": -12.0, "soft": -6.0, "loud": 3.0, "x-loud": 6.0}
VOLUMES_DB |= dict.fromkeys(_USUAL, 0.0)

_AMOUNT = re.compile(r"([-+]?)\s*+((?:\d++\.?\d*+|\.\d++)(?:e[-+]?\d++)?)\s*+([a-z]*+|%)")
_TARGET = re.compile(r"\(([^(),]*+),([^(),]*+)\)")
_SECONDS = {"s": 1.0, "ms": 0.001}


def seconds(value: str) -> float | None:
    _, number, unit = _amount(value)
    return number * _SECONDS[unit] if unit in _SECONDS else None


def with_pitch(style: Style, value: str) -> Style | None:
    pitch = _pitch(style.pitch, value)
    return pitch and style.replace(
        pitch_hz=pitch.hz, pitch_st=pitch.st, pitch_shift_hz=pitch.shift_hz
    )


def with_range(style: Style, value: str) -> Style | None:
    signed, number, unit = _amount(value)
    usual = style.replace(range_hz=None, range_scale=1.0, range_shift_hz=0.0, range_shift_st=0.0)
    if value in RANGES:
        return usual.replace(range_scale=RANGES[value])
    if unit == "hz":
        width = style.range_shift_hz + number if signed else number
        limits.check("a range", width, (-limits.PITCH_HZ[1], limits.PITCH_HZ[1]), " Hz")
        return style.replace(range_shift_hz=width) if signed else usual.replace(range_hz=width)
    if unit == "st":
        change = limits.check("a range", style.range_shift_st + number, limits.PITCH_ST, " st")
        return style.replace(range_shift_st=change)
    if unit != "%":
        return None
    scale = style.range_scale * (signed + number / 100)
    return style.replace(range_scale=limits.check("a range", scale, limits.RANGE_SCALE, " times"))


def with_rate(style: Style, value: str) -> Style | None:
    """SSML 1.1's "80%", and SSML 1.0's "0.8" and "-20%", which engines still take."""
    signed, number, unit = _amount(value)
    if value in RATES:
        rate = RATES[value]
    elif unit in ("%", ""):
        rate = number / 100 if unit else number
        rate = style.rate * (1 + rate) if signed else rate
    else:
        return None
    return style.replace(rate=limits.check("a rate", rate, limits.RATE, " times"))


def with_volume(style: Style, value: str) -> Style | None:
    """SSML 1.1's "+6dB", and SSML 1.0's "50" and "-50%" of the amplitude."""
    signed, number, unit = _amount(value)
    if value in VOLUMES_DB:
        return style.replace(volume_db=VOLUMES_DB[value])
    if unit not in ("db", "%", ""):
        return None
    if unit != "db":
        amplitude = signed + number / 100
        number = 20 * math.log10(amplitude) if amplitude > 0 else -math.inf
    level = number + (style.volume_db if signed or unit == "db" else 0.0)
    if level <= SILENT_DB or (style.volume_db == SILENT_DB and (signed or unit == "db")):
        return style.replace(volume_db=SILENT_DB)
    limits.check("a volume", level, (SILENT_DB, limits.MAX_VOLUME_DB), " dB")
    return style.replace(volume_db=level)


def contour(around: Pitch, value: str) -> tuple[tuple[float, Pitch], ...] | None:
    """Targets such as "(0%,+20Hz) (40%,-2st)". Those outside 0% to 100% are ignored."""
    if _TARGET.sub("", value).strip(", \t\r\n"):
        return None
    targets = []
    for place, level in _TARGET.findall(value):
        _, percent, unit = _amount(place.strip())
        if unit != "%" or not (pitch := _pitch(around, level.strip())):
            return None
        if 0 <= percent <= 100:
            targets.append((percent / 100, pitch))
    return tuple(sorted(targets, key=lambda target: target[0])) or None


def _pitch(around: Pitch, value: str) -> Pitch | None:
    signed, number, unit = _amount(value)
    if value in PITCHES_ST:
        return Pitch(st=PITCHES_ST[value])
    if unit == "hz" and not signed:
        return Pitch(limits.check("a pitch", number, limits.PITCH_HZ, " Hz"))
    if unit == "hz":
        bounds = (-limits.PITCH_HZ[1], limits.PITCH_HZ[1])
        shift_hz = limits.check("a pitch change", around.shift_hz + number, bounds, " Hz")
        return around._replace(shift_hz=shift_hz)
    if unit == "%":
        # SSML requires a sign. Without one, "120%" can only be meant as a multiple, and "5%" not.
        ratio = number / 100 + (signed or number < 50)
        number = to_semitones(ratio) if ratio > 0 else -math.inf
    elif unit != "st":
        return None
    st = limits.check("a pitch change", around.st + number, limits.PITCH_ST, " semitones")
    return Pitch(around.hz, st, around.shift_hz * to_ratio(number))


def _amount(value: str) -> tuple[bool, float, str | None]:
    """Whether a value has a sign, its number, and its unit (None if it is no amount)."""
    match = _AMOUNT.fullmatch(value)
    return (bool(match[1]), float(match[1] + match[2]), match[3]) if match else (False, 0.0, None)
