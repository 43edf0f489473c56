"""Open a file or a stream as whatever it turns out to be."""

import io
import shutil
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager
from itertools import chain
from typing import BinaryIO, cast

from topline.core.decoding import decode
from topline.core.errors import InputError
from topline.frontend.documents import recognition
from topline.frontend.documents.prose import Contents, opening

_SIGNATURES = (b"PK\x03\x04", b"PK\x05\x06", b"%PDF-1")
_LOOK_BYTES = 8192
_OTHER_ARCHIVES = {
    "content.xml": "an OpenDocument file",
    "xl/workbook.xml": "a spreadsheet",
    "ppt/presentation.xml": "a slide show",
}


@contextmanager
def opened(stream: BinaryIO, name: str, encoding: str | None) -> Iterator[Contents]:
    """Text is decoded as it arrives. A book that comes through a pipe is first stored whole."""
    is_file = stream.seekable() and not stream.isatty()
    if is_file:
        start = stream.tell()
        head = stream.read(_LOOK_BYTES)
        stream.seek(max(stream.seek(0, io.SEEK_END) - 64, start))
        tail = stream.read(64)
        stream.seek(start)
    else:
        head = tail = _head(stream)
        stream = cast(BinaryIO, io.BufferedReader(_Replayed(head, stream)))
    if recognition.is_archive(head) or recognition.is_pdf(head):
        with ExitStack() as stack:
            if not is_file:
                pipe, stream = stream, stack.enter_context(tempfile.TemporaryFile())
                shutil.copyfileobj(pipe, stream)
            yield _packed(stream, name, is_pdf=not recognition.is_archive(head))
        return
    if head.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(
            f"cannot read {name}: it is an older Office document, or one with a password; "
            "save it as a .docx without one"
        )
    pieces = decode(stream, encoding=encoding or recognition.declared_encoding(head), name=name)
    if is_file:
        pieces = _labelled(_without_blank_end(pieces), name, tail)
    yield Contents(pieces)


def _packed(file: BinaryIO, name: str, *, is_pdf: bool) -> Contents:
    if is_pdf:
        from topline.frontend.documents.pdf import read_pdf

        return read_pdf(file, name)
    from topline.frontend.documents import epub, word
    from topline.frontend.documents.archive import Archive

    archive = Archive(file, name)
    if body := word.body_of(archive):
        return word.read_word(archive, body)
    if epub.CONTAINER in archive or any(path.endswith(".opf") for path in archive.names()):
        return epub.read_epub(archive)
    kinds = (kind for member, kind in _OTHER_ARCHIVES.items() if member in archive)
    raise InputError(
        f"cannot read {name}: it is {next(kinds, 'a ZIP archive')}, and no EPUB or Word file; "
        "save it as one of those, as a PDF or as plain text"
    )


def _head(pipe: BinaryIO) -> bytes:
    """What has come so far, with no wait for more unless that could be a signature's start."""
    read = getattr(pipe, "read1", pipe.read)
    head = b""
    while any(len(head) < len(whole) and whole.startswith(head) for whole in _SIGNATURES):
        if not (block := read(_LOOK_BYTES)):
            break
        head += block
    return head


class _Replayed(io.RawIOBase):
    """A pipe, with what was taken from it put back."""

    def __init__(self, head: bytes, pipe: BinaryIO) -> None:
        self._head, self._read = head, getattr(pipe, "read1", pipe.read)

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: memoryview) -> int:  # type: ignore[override]
        block = self._head[: len(buffer)] or self._read(len(buffer))
        self._head = self._head[len(block) :]
        buffer[: len(block)] = block
        return len(block)


def _labelled(pieces: Iterator[str], name: str, tail: bytes) -> Iterator[str]:
    first = next(pieces, "")
    markup = recognition.markup_of(name, first, tail.replace(b"\0", b"").decode("latin-1"))
    yield from chain([first if markup == "auto" else opening(first, markup=markup)], pieces)


def _without_blank_end(pieces: Iterable[str]) -> Iterator[str]:
    """A blank line would give out a file's last sentence as if more might follow."""
    held = ""
    for piece in pieces:
        if piece.strip(" \t\r\n\f\x1a") or len(held) > 4 * _LOOK_BYTES:
            if held:
                yield held
            held = ""
        held += piece
    body = held.rstrip(" \t\r\n\f\x1a")
    rest = held[len(body) :]
    yield body + rest[: rest.find("\n") + 1] if rest.count("\n") > 1 else held
