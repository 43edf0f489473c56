"""The ZIP archive that an EPUB or Word file is. Members are read from it, and never unpacked."""

import io
import posixpath
import unicodedata
import zipfile
import zlib
from dataclasses import dataclass
from typing import BinaryIO
from urllib.parse import unquote

from topline.core.decoding import decode
from topline.core.errors import InputError

MAX_MEMBERS = 50_000
MAX_TOTAL_BYTES = 2_000_000_000
"""All members unpacked. An illustrated book with sound reaches some hundreds of megabytes."""
MAX_READ_BYTES = 200_000_000
"""All that is read of them: text, styles and the cover."""
MAX_MEMBER_BYTES = 50_000_000
"""One member that is read, which is held whole."""
MAX_RATIO = 100
"""Unpacked size to packed. Prose gives about 3, and Word's XML about 20."""
RATIO_FROM_BYTES = 10_000_000
"""Below this, any ratio is harmless."""
FREE_TAGS = 150_000
TAGS_PER_BYTE = 5
"""Time and memory go by the tags, of which so many more are allowed for each packed byte that is
read. A character reference or a line counts as one. Word's XML has about one to the byte."""
_MEMBER_BYTES = 1_000
"""What it costs to list a member of an inner archive."""

# zipfile raises many kinds of error for a damaged archive.
_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, OSError, ValueError, OverflowError)


@dataclass
class _Allowance:
    """What may yet be read of an archive, and of any archives in it."""

    inner_bytes: int
    read_bytes: int = MAX_READ_BYTES
    tags: int = FREE_TAGS


class Archive:
    def __init__(self, file: BinaryIO, name: str, *, within: "Archive | None" = None) -> None:
        self.name = name
        self._packed = packed = file.seek(0, io.SEEK_END)
        try:
            self._zip = zipfile.ZipFile(file)
        except (*_DAMAGE, NotImplementedError):
            raise self.damaged("it starts as an EPUB or Word file does, but is cut short") from None
        members = self._zip.infolist()
        total = sum(member.file_size for member in members)
        if len(members) > MAX_MEMBERS:
            raise self._too_much(f"has {len(members):,} members", f"{MAX_MEMBERS:,}")
        if total > MAX_TOTAL_BYTES:
            raise self._too_much(f"unpacks to {_mb(total)}", _mb(MAX_TOTAL_BYTES))
        for size, stored in [(total, packed), *((m.file_size, m.compress_size) for m in members)]:
            if size > max(RATIO_FROM_BYTES, MAX_RATIO * stored):
                ratio = f"unpacks to {size // max(stored, 1):,} times its size"
                raise self._too_much(ratio, f"a ratio of {MAX_RATIO}")
        # Books are made on systems that ignore case and Unicode form, and their links show it.
        self._members = {_folded(member.filename): member for member in members}
        self._members |= {_folded(_as_utf8(member)): member for member in members}
        self._members |= {member.filename: member for member in members}
        allowance = _Allowance(max(RATIO_FROM_BYTES, MAX_RATIO * packed))
        self._left: _Allowance = within._left if within else allowance
        self._unread = set() if within else set(members)
        """The members whose packed size has not yet added to the allowance."""
        if within:
            self._left.inner_bytes -= total + _MEMBER_BYTES * len(members)
            if self._left.inner_bytes < 0:
                raise self._too_much("holds others that unpack too far", f"a ratio of {MAX_RATIO}")

    def __contains__(self, path: str) -> bool:
        return self._member(path) is not None

    def names(self) -> list[str]:
        return self._zip.namelist()

    def data(self, path: str) -> bytes:
        if (member := self._member(path)) is None:
            raise self.damaged(f"{path[:80]!r} is missing from it")
        if member.flag_bits & 1:
            raise InputError(f"cannot read {self.name}: it has a password; save it without one")
        if member.file_size > MAX_MEMBER_BYTES:
            raise self._too_much(f"has a part of {_mb(member.file_size)}", _mb(MAX_MEMBER_BYTES))
        if member in self._unread:
            self._unread.remove(member)
            self._left.tags += TAGS_PER_BYTE * min(member.compress_size, self._packed)
        self._left.read_bytes -= member.file_size
        if self._left.read_bytes < 0:
            raise self._too_much("has more text than can be read", _mb(MAX_READ_BYTES))
        # Only these two can be unpacked a bounded amount at a time.
        if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise self.damaged(f"{path[:80]!r} is packed in a way that no book or document may be")
        try:
            with self._zip.open(member) as stream:
                return stream.read(member.file_size + 1)
        except (*_DAMAGE, NotImplementedError):
            raise self.damaged(f"{path[:80]!r} in it does not unpack") from None

    def text(self, path: str) -> str:
        pieces = decode(io.BytesIO(self.data(path)), name=f"{path[:80]} in {self.name}")
        return self.counted("".join(pieces))

    def counted(self, text: str, marks: str = "<&\n") -> str:
        """Text from the archive, if it has no more of the `marks` than may yet be parsed."""
        self._left.tags -= sum(map(text.count, marks))
        if self._left.tags < 0:
            limit = f"{FREE_TAGS:,}, and {TAGS_PER_BYTE} more for each packed byte"
            raise self._too_much("has too many tags for its size", limit)
        return text

    def damaged(self, sign: str) -> InputError:
        return InputError(f"cannot read {self.name}: it is damaged ({sign}); get another copy")

    def _member(self, path: str) -> zipfile.ZipInfo | None:
        return self._members.get(path) or self._members.get(_folded(path))

    def _too_much(self, fact: str, limit: str) -> InputError:
        return InputError(
            f"cannot read {self.name}: the archive {fact}, and the limit is {limit}; "
            "divide it, or save it as plain text"
        )


def resolve(base: str, link: str) -> tuple[str, str]:
    """The member that a link in the member `base` names, and its fragment.

    An address, or a path that climbs out, gives a name that is looked for in the archive alone.
    """
    path, _, fragment = link.strip().partition("#")
    joined = posixpath.join(posixpath.dirname(base), unquote(path)) if path else base
    return posixpath.normpath(joined).lstrip("/"), unquote(fragment)


def _folded(path: str) -> str:
    return unicodedata.normalize("NFC", unquote(path).replace("\\", "/")).casefold()


def _as_utf8(member: zipfile.ZipInfo) -> str:
    """Many programs write names in UTF-8 without the flag that says so."""
    try:
        return member.filename.encode("cp437").decode("utf-8")
    except UnicodeError:
        return member.filename


def _mb(size: int) -> str:
    return f"{size / 1e6:,.0f} MB"
