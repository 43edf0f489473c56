"""What the prosody rules need to know of a voice."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TypeVar

from topline.core.errors import InputError
from topline.core.semitones import to_semitones
from topline.core.sentence import Floats

Hz = TypeVar("Hz", float, Floats)


@dataclass(frozen=True)
class PitchRange:
    """The F0 that a speaker uses in reading: from a statement's last low to the highest peak."""

    floor_hz: float
    ceiling_hz: float

    def __post_init__(self) -> None:
        if not 0 < self.floor_hz < self.ceiling_hz < math.inf:
            raise InputError(
                f"{self.floor_hz} to {self.ceiling_hz} Hz is no pitch range; "
                "give a floor above 0 and a ceiling above the floor"
            )

    @property
    def width_st(self) -> float:
        return to_semitones(self.ceiling_hz / self.floor_hz)

    def at(self, height: Hz) -> Hz:
        """The F0 at a height from 0 (floor) to 1 (ceiling), on a logarithmic scale."""
        hz: Hz = self.floor_hz * (self.ceiling_hz / self.floor_hz) ** height
        return hz

    def carry(self, hz: Hz, source: "PitchRange") -> Hz:
        """The F0 that stands in this range where `hz` stands in `source`, such as a paper's."""
        carried: Hz = self.floor_hz * (hz / source.floor_hz) ** (self.width_st / source.width_st)
        return carried


@dataclass(frozen=True)
class Speaker:
    """A voice's prosodic habits."""

    name: str
    pitch_range: PitchRange
    durations_ms: Mapping[str, tuple[float, float]] = field(default_factory=dict)
    """Inherent and minimum duration by phone, where they replace Klatt's."""
