"""What a writer's markup asks of a word. The rules keep working around these local overrides."""

from dataclasses import dataclass
from typing import Literal

from topline.core.frozen import Replaceable

Emphasis = Literal["strong", "moderate", "none", "reduced"]


@dataclass(frozen=True)
class Style(Replaceable):
    """How a stretch of words is to be spoken, relative to the voice's usual manner."""

    emphasis: Emphasis | None = None
    pitch_st: float = 0.0
    range_scale: float = 1.0
    rate: float = 1.0
    volume_db: float = 0.0
    voice: str | None = None


@dataclass(frozen=True)
class Request(Replaceable):
    """Decisions about one word that are taken out of the rules' hands. None leaves one to them."""

    phones: tuple[str, ...] | None = None
    sense: str | None = None
    accent: str | None = None
    """A ToBI label, or "" for no accent."""
    prominence: float | None = None
    break_index: int | None = None
    tone: str | None = None
    pause_before_s: float | None = None
    """Silence before the first word of a sentence. Like `pause_s`, exact at any rate."""
    pause_s: float | None = None
    marks_before: tuple[str, ...] = ()
    marks_after: tuple[str, ...] = ()
