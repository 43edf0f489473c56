"""Bytes to text, as people save it: any Unicode encoding, Windows-1252 or Latin-1."""

import codecs
import os
import re
import warnings
from collections.abc import Iterator
from itertools import chain
from typing import BinaryIO

from topline.core.errors import InputError, ToplineWarning
from topline.core.files import note_input

BLOCK_BYTES = 16_384
HEAD_BYTES = 8
"""Enough for any byte-order mark or file signature below."""

# UTF-32 comes first, since its little-endian mark begins with UTF-16's.
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
    (codecs.BOM_UTF8, "utf-8"),
)
_SIGNATURES = (
    (rb"%PDF-\d", "a PDF document"),
    (rb"\{\\rtf\d", "an RTF document"),
    (rb"PK\x03\x04", "a ZIP archive (as Word and EPUB files are)"),
    (rb"\xd0\xcf\x11\xe0", "an Office document"),
    (rb"\x1f\x8b|\xfd7zXZ|BZh\d1AY|\x28\xb5\x2f\xfd", "a compressed file"),
    (rb"RIFF...[\x00-\x08]|fLaC[\x00\x80]|OggS\x00|ID3[\x02-\x04]", "a sound or media file"),
    (rb"\x89PNG|\xff\xd8\xff|GIF8[79]a.[\x00-\x08]", "an image"),
    (rb"\x7fELF", "a program"),
)
_DECLARED = re.compile(rb"""\s*<\?xml[^>]*?encoding\s*=\s*["']([-\w.]+)["']""")
# Bells, backspaces, escapes and DOS's end-of-file mark do turn up in text, so they are left out.
_CONTROLS = re.compile(r"[\x01-\x06\x0e-\x19]")
_CONTROL_SHARE = 0.02
"""Random bytes are 7% of these controls, and text has a stray one at most."""
_WINDOWS_1252 = "".join(
    bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(256)
)
_NOT_WESTERN = re.compile(
    r"""
    [\x80-\x9f]                                   # unassigned
    | [À-ÿ]{3} | [\xa1-\xff]{4}                    # Cyrillic, Greek and Asian words
    | (?![çÇßñÑéÉ]|.[çÇßñÑéÉ]|(.)\1)[À-ÿ]{2}       # pairs that Western spelling lacks
    | [¢-¨ª¬¯±-´¶-º¼-¾‚ƒ„†‡ˆ‰‹][¡-ÿ] | [À-ÿ][¡-¨¬¯±´¶¸¹¼-¿ƒ‡ˆ‰]  # signs that stand together
    | [a-z][À-ÖØ-ÞŽŠŒ‚ƒ‡ˆ‰¹¡¿]                     # capitals in a word: Mac Roman, DOS
    | [A-Za-z][¡-¦¨ª¬¯±³¶¸-º¼-¿][a-z] | [a-z]{2}[³±¾¶]  # Polish, Slovak and Turkish letters
    | [£¥¦ª¬¯³¼¾](?![bmt]n|pa)[a-z]{2} | \sß | \w‹ | ¡[¢-¾] | ¥[a-z][¡-ÿ]
    | [ðþýÐÞÝ] | [ìòù][a-z] | õ[^e] | [a-z]{2}i[æè]\b | ñ[^aeiouáéíóú\W] | [ÈŒ][^\WvruiA-Z]
    """,
    re.VERBOSE,
)
"""What text in another code page looks like when it is read as Windows-1252."""
_UTF_8_AMID = re.compile(
    rb"[\xc2-\xc5][\x80-\xbf]|\xe2[\x80-\x84][\x80-\xbf]|\xef\xbb\xbf|\xf0\x9f[\x80-\xbf]{2}"
    rb"|(?:[\xce-\xd1][\x80-\xbf]){3,}"
)
"""Sequences that are far likelier to be UTF-8 than two or three characters of Windows-1252."""
_TWICE_ENCODED = re.compile("Ã[©¨ª«¡¢£¤¥§±³´¶¼º¯®]|â€[™œ“”˜¦]|Â[£°©®]")
_CONTEXT_CHARS = 3
_REMEDY = "if that is wrong, name its encoding with --encoding, such as cp1250, cp1251 or gbk"


def decode(
    stream: BinaryIO, *, encoding: str | None = None, name: str = "standard input"
) -> Iterator[str]:
    """The text of a byte stream, piece by piece as it arrives, with its line ends as they are.

    Without `encoding`, a byte-order mark, UTF-16's zero bytes or an XML declaration settle it.
    Otherwise it is UTF-8, or Windows-1252 if the first byte outside ASCII shows that it is not.
    A mixture of the two, and what looks like another code page, get a warning.
    """
    codec = _codec(encoding) if encoding else None
    blocks = _blocks(stream, name)
    head = b""
    for block in blocks:
        head += block
        if _is_enough(head):
            break
    for signature, kind in _SIGNATURES:
        if re.match(signature, head, re.DOTALL):
            raise InputError(f"cannot read {name}: it is {kind}, not text; save it as plain text")
    codec = _settle(head, codec)
    blocks = chain([head], blocks)
    pieces = _decode_as(blocks, codec, name) if codec else _decode_unmarked(blocks, name)
    first = True
    for piece in filter(None, pieces):
        if not _is_text(piece):
            raise InputError(
                f"cannot read {name}: it holds binary data (zero or control bytes), not text; "
                "save it as plain text, or name its encoding with --encoding"
            )
        yield piece.removeprefix("\ufeff") if first else piece
        first = False


def read_text(path: str | os.PathLike[str], *, encoding: str | None = None) -> str:
    """The whole text of a file, decoded as by `decode`."""
    with open_input(path) as stream:
        return "".join(decode(stream, encoding=encoding, name=os.fspath(path)))


def open_input(path: str | os.PathLike[str]) -> BinaryIO:
    """Open a file for `decode`, or say why it cannot be read."""
    if os.path.isdir(path):
        raise InputError(f"cannot read {path}: it is a folder; give a file name")
    note_input(path)
    try:
        return open(path, "rb")
    except FileNotFoundError:
        raise InputError(f"cannot read {path}: there is no such file; check the name") from None
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or error
        raise InputError(f"cannot read {path}: {cause}; check its name and permissions") from None


def _blocks(stream: BinaryIO, name: str) -> Iterator[bytes]:
    read = getattr(stream, "read1", stream.read)  # read1 does not wait for a whole block
    try:
        while block := read(BLOCK_BYTES):
            yield block
    except OSError as error:
        raise InputError(f"cannot read {name}: {error.strerror or error}; give a file") from None


def _is_enough(head: bytes) -> bool:
    """Whether the first bytes tell all that they can of the encoding."""
    if head.lstrip().startswith(b"<?xml"):
        return b">" in head or len(head) >= BLOCK_BYTES
    return len(head) >= HEAD_BYTES or (len(head) > 2 and head.endswith(b"\n") and 0 not in head)


def _codec(encoding: str) -> str:
    try:
        b"\0\0\0\0".decode(encoding, "ignore")  # refuses codecs that are not for text
        return codecs.lookup(encoding).name
    except (LookupError, ValueError):
        raise InputError(
            f"{encoding!r} is not a known encoding; try utf-8, utf-16, windows-1252 or latin-1"
        ) from None


def _settle(head: bytes, named: str | None) -> str | None:
    """The encoding that is named or marked, with its byte order; None if there is none."""
    marked = next((codec for mark, codec in _BYTE_ORDER_MARKS if head.startswith(mark)), None)
    marked = marked or _wide_encoding(head[:512])
    if named in ("utf-16", "utf-32"):
        return marked if marked and marked.startswith(named) else f"{named}-le"
    if named or marked:
        return named or marked
    if declared := _DECLARED.match(head):
        try:
            codec = _codec(declared[1].decode())
        except InputError:
            return None
        # Editors save these four as one another without touching the declaration.
        if not codec.startswith(("utf", "ascii", "cp1252")) and codec != "iso8859-1":
            return codec
    return None


def _wide_encoding(head: bytes) -> str | None:
    """UTF-16 or UTF-32 without a mark, where most characters are ASCII padded with zeros."""
    if 0 not in head:
        return None
    for codec, width in (("utf-32-le", 4), ("utf-32-be", 4), ("utf-16-le", 2), ("utf-16-be", 2)):
        text = head[: len(head) // width * width].decode(codec, "replace")
        plain = sum(" " <= char <= "~" or char in "\t\r\n" for char in text)
        if text and "\0" not in text and plain >= 0.6 * len(text):
            return codec
    return None


def _decode_as(blocks: Iterator[bytes], codec: str, name: str) -> Iterator[str]:
    decoder = codecs.getincrementaldecoder(codec)()
    line = 1
    try:
        for block in blocks:
            piece = decoder.decode(block)
            line += piece.count("\n")
            yield piece
        yield decoder.decode(b"", final=True)
    except UnicodeError as error:
        if isinstance(error, UnicodeDecodeError):
            line += error.object[: error.start].count(b"\n")
        raise InputError(
            f"cannot read {name}: line {line} is not valid {codec}; "
            "name its encoding with --encoding, or save it as UTF-8"
        ) from None


def _decode_unmarked(blocks: Iterator[bytes], name: str) -> Iterator[str]:
    rest, before, is_ascii, is_legacy, warned = b"", "", True, False, False
    for block in chain(blocks, [b""]):
        rest += block
        piece, used = codecs.utf_8_decode(rest, "surrogateescape", not block)
        whole, rest, doubt = rest[:used], rest[used:], ""
        stray = re.search("[\udc80-\udcff]", piece)
        is_legacy = is_legacy or bool(stray and is_ascii and piece[: stray.start()].isascii())
        is_ascii = is_ascii and piece.isascii()
        if is_legacy:
            piece = _as_legacy(whole)
            if odd := _NOT_WESTERN.search(before + piece):
                doubt = f"is not UTF-8, and read as Windows-1252 it has {odd[0]!r}; {_REMEDY}"
            if _UTF_8_AMID.search(whole):
                doubt = f"seems to mix Windows-1252 and UTF-8, and is read as such; {_REMEDY}"
        elif stray:
            piece = re.sub("[\udc80-\udcff]", _as_windows_1252, piece)
            doubt = f"is UTF-8 with stray bytes, which were read as Windows-1252; {_REMEDY}"
        elif odd := _TWICE_ENCODED.search(before + piece):
            doubt = f"has {odd[0]!r}, as UTF-8 does that was once misread; mend it, or save it anew"
        before = (before + piece)[-_CONTEXT_CHARS:]
        if doubt and not warned and _is_text(piece):
            warned = True
            warnings.warn(f"{name} {doubt}", ToplineWarning, stacklevel=2)
        yield piece


def _is_text(piece: str) -> bool:
    return "\0" not in piece and len(_CONTROLS.findall(piece)) <= 1 + _CONTROL_SHARE * len(piece)


def _as_legacy(data: bytes) -> str:
    """Windows-1252, but for what was pasted in as UTF-8."""
    parts = re.split(b"(" + _UTF_8_AMID.pattern + b")", data)
    return "".join(
        part.decode() if index % 2 else part.decode("latin-1").translate(_WINDOWS_1252)
        for index, part in enumerate(parts)
    )


def _as_windows_1252(escaped: re.Match[str]) -> str:
    return _WINDOWS_1252[ord(escaped[0]) - 0xDC00]
