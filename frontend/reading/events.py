"""What the steps of reading hand to one another. Offsets are into the decoded input."""

from typing import NamedTuple

from topline.core.markup import Style
from topline.core.sentence import Kind
from topline.frontend.normalise import Spoken

USUAL = Style()


class Text(NamedTuple):
    """Text to be spoken, not yet cleaned."""

    text: str
    start: int
    end: int | None = None
    """Set where the text stands in for the input up to here, as an alias or entity does."""
    style: Style = USUAL
    sense: str | None = None
    words: tuple[Spoken, ...] = ()
    """Set where markup has settled how the whole text is spoken."""


class Tag(NamedTuple):
    """A start, end or empty tag, with its name in lower case."""

    name: str
    attributes: dict[str, str]
    start: int
    end: int
    opens: bool = True
    closes: bool = False


class Boundary(NamedTuple):
    """The end of a sentence or paragraph, whatever the punctuation."""

    offset: int
    paragraph: bool = False
    releases: bool = False
    """Whether the sentence goes out at once, before it is known what follows it."""
    is_flush: bool = False
    """Whether the caller asked for that, and so may yet start a paragraph after it."""
    scene: bool = False
    unstopped: Kind = ""
    """What the line before it may be, if that has no stop."""
    underlines: bool = False


class Declared(NamedTuple):
    """What markup says that the sentences are, from here to the next such or the next paragraph."""

    kind: Kind


class Part(NamedTuple):
    """The start or end of what a listener may skip: "tables", "footnotes" or "captions"."""

    name: str
    opens: bool = True


class Gap(NamedTuple):
    """A place that no written token may span, with what markup asks there."""

    break_index: int | None = None
    pause_s: float | None = None
    exact: bool = True
    """False for a pause that comes from a strength, and so adds to a sentence's own."""


class Bookmark(NamedTuple):
    name: str


Scanned = Text | Tag | Boundary | Declared | Part | Gap
Event = Text | Boundary | Declared | Gap | Bookmark
