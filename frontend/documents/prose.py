"""What every kind of document is reduced to: blocks of styled text, and the pieces that carry them.

The pieces are strings, so that they pass wherever text does, and join into the document's words.
"""

from collections.abc import Iterable, Iterator
from typing import Literal, NamedTuple

from topline.core.markup import Emphasis
from topline.frontend.documents.ornaments import is_ornament

LINE_BREAK = "\u2028"
"""A break that the writer made within a block, as in verse. A plain line end is only a wrap."""
PIECE_CHARS = 8_000

Ending = Literal["nothing", "sentence", "paragraph"]
_SEPARATORS: dict[Ending, str] = {"nothing": " ", "sentence": "\n", "paragraph": "\n\n"}


class Run(NamedTuple):
    """Text in one style, and where it stands in the input."""

    text: str
    start: int = 0
    end: int | None = None
    """Set where the text stands in for the input up to here, as a character reference does."""
    emphasis: Emphasis | None = None


class Block(NamedTuple):
    """A paragraph, heading, list item, table row or line of code."""

    runs: tuple[Run, ...]
    ends: Ending = "paragraph"
    level: int = 0
    """A heading's depth, from 1."""
    is_code: bool = False
    anchors: tuple[str, ...] = ()
    """The ids by which a table of contents may point here."""
    is_item: bool = False
    """Whether it is in a list, a table or code."""
    opens_scene: bool = False
    parts: tuple[str, ...] = ()
    """What it is in that a listener may skip: "tables", "footnotes", "captions", "gutenberg"."""

    @property
    def text(self) -> str:
        return "".join(run.text for run in self.runs)

    @property
    def title(self) -> str:
        return " ".join(self.text.split())


class Prose(str):
    """Text that was taken out of a document. The offsets of its `blocks` are into itself."""

    blocks: tuple[Block, ...] = ()


class Opening(str):
    """The first piece of a file or chapter, which is read afresh. It may be empty."""

    markup: str = "auto"
    """What the file's name says of it."""
    chapter: str | None = None
    """The title of the chapter that starts here, if one does. It may be empty."""

    def __bool__(self) -> bool:
        return True


class Cover(NamedTuple):
    data: bytes
    media_type: str


class Contents(NamedTuple):
    """A document that has been opened. Its pieces can be drawn once."""

    pieces: Iterator[str]
    title: str = ""
    author: str = ""
    cover: Cover | None = None


def opening(text: str = "", *, markup: str = "auto", title: str | None = None) -> Opening:
    piece = Opening(text)
    piece.markup, piece.chapter = markup, title
    return piece


def laid_out(blocks: Iterable[Block]) -> Prose:
    """The blocks one after another, with a blank line after each paragraph."""
    parts: list[str] = []
    placed, at = [], 0
    for block in blocks:
        runs = []
        for run in block.runs:
            runs.append(Run(run.text, at, None, run.emphasis))
            at += len(run.text)
        parts += [block.text, _SEPARATORS[block.ends]]
        at += len(parts[-1])
        placed.append(block._replace(runs=tuple(runs), anchors=()))
    prose = Prose("".join(parts))
    prose.blocks = tuple(placed)
    return prose


def in_pieces(items: Iterable[Block | Opening]) -> Iterator[str]:
    """Blocks as prose of a few pages to the piece, between the openings of their chapters."""
    held: list[Block] = []
    size = 0
    for item in items:
        if held and (isinstance(item, Opening) or size > PIECE_CHARS):
            yield laid_out(held)
            held, size = [], 0
        if isinstance(item, Opening):
            yield item
        else:
            held.append(item)
            size += sum(len(run.text) for run in item.runs)
    if held:
        yield laid_out(held)


def with_scenes(blocks: Iterable[Block]) -> Iterator[Block]:
    """Without the ornaments and the empty blocks that part scenes; the next block opens one."""
    opens_scene = has_begun = False
    for block in blocks:
        is_free = has_begun and not (block.is_item or block.is_code)
        if (block.opens_scene and not block.runs) or (is_free and is_ornament(block.text)):
            opens_scene = True
        elif block.runs:
            yield block._replace(opens_scene=True) if opens_scene else block
            opens_scene, has_begun = False, True


def has_words(text: str) -> bool:
    return any(map(str.isalnum, text))


def without_overall_emphasis(runs: Iterable[Run]) -> tuple[Run, ...]:
    """Italics or bold over a whole block are its look, and single out no word."""
    kept = tuple(runs)
    if all(run.emphasis for run in kept if has_words(run.text)):
        return tuple(run._replace(emphasis=None) for run in kept)
    return kept
