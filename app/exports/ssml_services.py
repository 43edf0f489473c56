"""What Amazon Polly's neural voices, Azure and Google accept of SSML, by their documentation."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

from topline.core.markup import SILENT_DB, Style
from topline.core.semitones import to_ratio
from topline.exports.ssml_parts import signed

Attributes = dict[str, str]

# With no <emphasis>, a word stands out by being slower and louder.
_STRESSED_RATE, _STRESSED_DB = 0.85, 4.0


class Service(NamedTuple):
    name: str
    opening: str
    closing: str
    prosody: Callable[[Style], Attributes]
    carries: frozenset[str]
    """The fields of a style that `prosody` writes."""
    longest_break_ms: int
    ipa: Mapping[str, str]
    """The service's own spelling of some symbols."""
    mark: str = '<mark name="{}"/>'
    has_strengths: bool = True
    """Whether a break can be "none", or "weak" without being long."""
    spells: bool = True
    stressed: Callable[[Style], Style] | None = None
    """What stands for emphasis, where there is no such element."""
    emphasises_unasked: bool = True
    nests_freely: bool = True
    """Whether <p>, <s> and <prosody> may hold emphasis and marks."""


def _within(value: float, low: float, high: float) -> float:
    return min(max(value, low), high)


def _decibels(style: Style) -> Attributes:
    if style.volume_db <= SILENT_DB:
        return {"volume": "silent"}
    return {"volume": f"{round(style.volume_db):+d}dB"} if round(style.volume_db) else {}


def _polly(style: Style) -> Attributes:
    percent = round(100 * _within(style.rate, 0.2, 2.0))
    return ({"rate": f"{percent}%"} if percent != 100 else {}) | _decibels(style)


def _google(style: Style) -> Attributes:
    percent = round(100 * _within(style.rate, 0.25, 4.0))
    pitch = {"pitch": f"{signed(_within(style.pitch_st, -20, 20))}st"} if style.pitch_st else {}
    return pitch | ({"rate": f"{percent}%"} if percent != 100 else {}) | _decibels(style)


def _azure(style: Style) -> Attributes:
    """Each percentage is a change, so "+60%" is what SSML 1.1 writes as "160%"."""
    ratios = {
        "pitch": _within(to_ratio(style.pitch_st), 0.5, 1.5),
        "range": _within(style.range_scale, 0.5, 1.5),
        "rate": _within(style.rate, 0.5, 2.0),
        "volume": _within(10 ** (style.volume_db / 20), 0.0, 2.0),
    }
    changes = {name: round(100 * ratio - 100) for name, ratio in ratios.items()}
    return {name: f"{change:+d}%" for name, change in changes.items() if change}


def _slower_and_louder(style: Style) -> Style:
    return style.replace(rate=style.rate * _STRESSED_RATE, volume_db=style.volume_db + _STRESSED_DB)


POLLY = Service(
    "Polly",
    "<speak>\n",
    "</speak>\n",
    _polly,
    frozenset({"rate", "volume_db"}),
    10_000,
    {"tʃ": "t͡ʃ", "dʒ": "d͡ʒ", "ɡ": "g"},
    spells=False,  # a sentence with spelt characters is spoken by the standard voice instead
    stressed=_slower_and_louder,
)
AZURE = Service(
    "Azure",
    '<speak version="1.0" xmlns="http://www.w3.org/2001/10/synthesis" xml:lang="en-US">\n'
    '<voice name="en-US-JaneNeural">\n',  # one of the three voices that heed <emphasis>
    "</voice>\n</speak>\n",
    _azure,
    frozenset({"pitch_st", "range_scale", "rate", "volume_db"}),
    5_000,
    {"ɡ": "g"},
    mark='<bookmark mark="{}"/>',
    has_strengths=False,
    nests_freely=False,
)
GOOGLE = Service(
    "Google",
    "<speak>\n",
    "</speak>\n",
    _google,
    frozenset({"pitch_st", "rate", "volume_db"}),
    10_000,
    {"tʃ": "ʧ", "dʒ": "ʤ", "ɑ": "ɑː", "i": "iː", "ɔ": "ɔː", "u": "uː", "ɝ": "ɚ"},
    emphasises_unasked=False,  # Google warns that emphasis inside a sentence may add pauses
)
