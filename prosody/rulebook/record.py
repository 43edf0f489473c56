"""The one record that every rule has, and the fields that say what a rule does."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple, Self

from topline.core.ranges import DECIBELS, PAUSE_S, SEMITONES, Range
from topline.core.sentence import Rulings
from topline.core.tones import ACCENTS
from topline.prosody.rulebook.patterns import Pattern

STAGES = Rulings._fields
OURS = "ours"
NARRATION = "rules.narration"
"""The switch of all the rules that an even reading goes without."""

BREAKS = ("if large", "never", "tail", "minor", "major", "minor only")
"""From the second to the fifth, the place of each is the lowest break index that it gives."""
PLACES = ("anywhere", "before a mark", "at the close", "at the close of a short clause")
"""Where a phrase must end for a nucleus rule to hold. Each is a case of the one before."""
SPANS = ("word", "phrase", "sentence", "speaker")
"""What one draw of a rule's chance may hold for."""

_FACTOR = Range(0.1, 10, "a factor")


class Action(NamedTuple):
    """A field that says what a rule does. Its value is one of `values`, or a number in them."""

    stage: str
    values: tuple[str, ...] | Range
    wording: str


ACTIONS = {
    "break": Action("phrasing", BREAKS, "a break after the word: {}"),
    "tune": Action("tunes", (), "ends the phrase in {}"),
    "accent": Action("accents", ("none", "tail", "yes", "focus"), "accent: {}"),
    "nucleus": Action("accents", ("here", "earlier"), "the nucleus is {}"),
    "height": Action("heights", Range(-1, 1, "of the range"), "adds {} to the accent's height"),
    "type": Action("heights", ACCENTS, "makes the accent {}"),
    "set height": Action("heights", Range(0.05, 1, "of the range"), "sets the height to {}"),
    "pitch": Action("register", SEMITONES, "shifts the pitch by {} semitones"),
    "range": Action("register", Range(0, 10, "a factor"), "scales the pitch range by {}"),
    "volume": Action("register", DECIBELS, "changes the level by {} dB"),
    "rate": Action("durations", _FACTOR, "speaks at {} times the rate"),
    "stretch": Action("durations", _FACTOR, "makes the stressed syllable {} times as long"),
    "pause": Action("pauses", PAUSE_S, "a pause of {} s after the word"),
    "pause times": Action("pauses", _FACTOR, "makes the pause {} times as long"),
    "pause before": Action(
        "pauses", Range(0, 10, "seconds"), "waits {} s more before the sentence"
    ),
    "line": Action("melody", SEMITONES, "shifts the baseline and its tones by {} semitones"),
    "edge": Action("melody", SEMITONES, "shifts the phrase's last tone by {} semitones"),
    "sag": Action(
        "melody", Range(0, 3, "a factor"), "makes the valley before it {} times as deep and steep"
    ),
}
DELIVERY = ("pitch", "range", "volume", "rate", "stretch")
"""One rule may have several of these, though they belong to two stages."""


class Chance(NamedTuple):
    share: float
    per: str


@dataclass(frozen=True, eq=False)
class Rule:
    """A rule without patterns is an algorithm, which its stage has under the rule's id."""

    id: str
    stage: str = ""
    patterns: tuple[Pattern, ...] = ()
    action: Mapping[str, Any] = field(default_factory=dict)
    by: str = ""
    """The measure of each word that the amounts are multiplied by; a factor is raised to it."""
    chance: Chance | None = None
    where: int = 0
    """An index into `PLACES`."""
    when: str = ""
    does: str = ""
    reason: str = ""
    source: str = OURS
    example: str = ""
    """With braces round the word that shows the rule, ¶ between paragraphs and ↵ between lines."""
    counter_example: str = ""
    switch: str = ""
    """A constant that turns it off, together with the others that name the same."""
    is_own: bool = False
    """Whether a user added it."""
    weight: float = 1.0

    @cached_property
    def why(self) -> str:
        """The reason that goes with its decisions."""
        return self.reason or self.id.replace("-", " ")

    @property
    def narrates(self) -> bool:
        return NARRATION in self.switch.split()

    @property
    def has_amount(self) -> bool:
        return bool(self.chance) or any(isinstance(v, float) for v in self.action.values())

    def described(self) -> dict[str, Any]:
        """The record in words."""
        patterns = [pattern.text for pattern in self.patterns]
        effects = [ACTIONS[name].wording.format(_shown(v)) for name, v in self.action.items()]
        effects += [f"by the measure {self.by}"] * bool(self.by)
        if self.chance:
            effects.append(f"with a chance of {self.chance.share:g} per {self.chance.per}")
        place = f" ({PLACES[self.where]})" * bool(self.where)
        return {
            "id": self.id,
            "stage": self.stage,
            "matches": (self.when or " or ".join(patterns)) + place,
            "patterns": patterns,
            "does": self.does or ", ".join(effects),
            "reason": self.why,
            "source": self.source,
            "example": plain(self.example),
            "counter_example": plain(self.counter_example) or None,
            "switch": self.switch or None,
        }


class Ruled:
    """Mixed into what a method returns, to carry the ids of the rules behind it.

    They are no further part of the tuple, since users' programs unpack it.
    """

    rules: Any = ()

    @classmethod
    def of(cls, parts: Iterable[Any], rules: Any) -> Self:
        ruled = cls(*parts)
        ruled.rules = rules
        return ruled


def plain(example: str) -> str:
    """An example as text to analyze."""
    return example.replace("{", "").replace("}", "").replace(" ¶ ", "\n\n").replace(" ↵ ", "\n")


def _shown(value: Any) -> str:
    if isinstance(value, tuple):
        return "{} ({} at break 3)".format(*value)
    return f"{value:g}" if isinstance(value, float) else str(value)
