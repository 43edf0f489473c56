"""Documents: HTML, EPUB, Word, PDF and subtitles, reduced to the blocks that the reader takes.

Nothing in a document makes this package open another file or an address.
"""

import os

from topline.core.decoding import open_input
from topline.frontend.documents.files import opened
from topline.frontend.documents.prose import Opening, Prose, laid_out, opening
from topline.frontend.documents.recognition import SUFFIXES

__all__ = ["SUFFIXES", "opened", "read_whole", "settings_of"]


def read_whole(path: str | os.PathLike[str], *, encoding: str | None = None) -> str:
    """A file of any kind as one string, which can be sent to another process and read there."""
    with open_input(path) as file, opened(file, os.fspath(path), encoding) as contents:
        pieces = list(contents.pieces)
    if proses := [piece for piece in pieces if isinstance(piece, Prose)]:
        return laid_out(block for prose in proses for block in prose.blocks)
    text = "".join(pieces)
    return (
        opening(text, markup=pieces[0].markup) if text and isinstance(pieces[0], Opening) else text
    )


def settings_of(text: str) -> str:
    """All that a piece carries besides its characters, for a digest. Plain text has nothing."""
    if isinstance(text, Prose):
        looks = [(b.is_code, [(r.start, r.emphasis) for r in b.runs]) for b in text.blocks]
        return repr(
            [looks, [(bool(b.level), b.is_item, b.opens_scene, b.parts) for b in text.blocks]]
        )
    return text.markup if isinstance(text, Opening) else ""
