"""What kind of document some text or bytes are, by how they start and by the file's name."""

import re
from pathlib import PurePath

HTML_SUFFIXES = (".html", ".htm", ".xhtml")
SUBTITLE_SUFFIXES = (".srt", ".vtt")
SUFFIXES = (*HTML_SUFFIXES, *SUBTITLE_SUFFIXES, ".epub", ".docx", ".pdf")
HEAD_BYTES = 1024
"""A PDF's signature may stand anywhere within these."""

_PDF = re.compile(rb"\A(?:\xef\xbb\xbf)?\s*+%PDF-\d|%PDF-\d\.\d[\r\n]++%[\x80-\xff]{4}")
_FRAGMENT = re.compile(
    r"\s*+<(?:div|p|h[1-6]|ul|ol|dl|table|span|figure|blockquote|style|script|center)[\s>]",
    re.IGNORECASE,
)
_MARKDOWN = re.compile(r"^(?:#{1,6} |```|[-*] )|\]\(|\*\*\w", re.MULTILINE)
_LEGACY = re.compile(
    r"iso-8859-(?:[2-9]|1[03-6])|windows-125[013-8]|koi8-[ru]|macintosh|shift[-_]jis|euc-(?:jp|kr)"
    r"|gbk|gb2312|big5"
)
_CHARSET = re.compile(rb"""<meta[^>]{0,200}?charset\s*+=\s*+["']?([-\w]{1,40})""", re.IGNORECASE)


def is_archive(head: bytes) -> bool:
    return head.startswith((b"PK\x03\x04", b"PK\x05\x06"))


def is_pdf(head: bytes) -> bool:
    return bool(_PDF.search(head[:HEAD_BYTES]))


def markup_of(name: str, first: str, last: str) -> str:
    """What a file's name, or its first and last text together, add to what its start shows."""
    suffix = PurePath(name).suffix.lower()
    if suffix in SUBTITLE_SUFFIXES and "->" in first:
        return "subtitles"
    if suffix in HTML_SUFFIXES and re.search(r"<[A-Za-z!]", first) and "<speak" not in first[:200]:
        return "html"
    is_enclosed = _FRAGMENT.match(first) and last.rstrip().endswith(">")
    is_markdown = suffix in (".md", ".markdown") or _MARKDOWN.search(first) or "<break" in first
    return "html" if is_enclosed and not is_markdown else "auto"


def declared_encoding(head: bytes) -> str | None:
    """A page's own word on its encoding, where that is one which cannot be told from the bytes."""
    if not (declared := _CHARSET.search(head)):
        return None
    name = declared[1].decode().lower()
    is_marked = head.startswith((b"\xef\xbb\xbf", b"\xff\xfe", b"\xfe\xff"))
    return name if _LEGACY.fullmatch(name) and not is_marked else None
