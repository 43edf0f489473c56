"""Text that a Word file holds in another format, to be taken in when it is opened (`altChunk`)."""

import email
import email.policy
import io
import re
import warnings
from email.message import EmailMessage

from topline.core.decoding import decode
from topline.core.errors import InputError, ToplineWarning
from topline.frontend.documents.archive import Archive
from topline.frontend.documents.html import chapter_blocks
from topline.frontend.documents.left_out import LeftOut
from topline.frontend.documents.prose import Block, Run
from topline.frontend.documents.recognition import declared_encoding
from topline.frontend.documents.tree import parse

_MIME = re.compile(
    rb"(?i)\s*+(?:[\w-]++:.*+\r?\n(?:[ \t].*+\n)*+){0,20}?(?:mime-version|content-type):"
)
_TAG = re.compile(r"<(?:!|[A-Za-z][^<>]*+>)")


def chunk_blocks(archive: Archive, path: str, data: bytes, left_out: LeftOut) -> list[Block]:
    """A web page, a web archive or plain text. Anything else is reported."""
    if data.startswith(rb"{\rtf") or (text := _decoded(archive, path, data)) is None:
        warnings.warn(
            f"left out {path[:80]!r} of {archive.name}: it is embedded in a format that is not "
            "read, such as RTF; open the file in Word and save it, which takes the text in",
            ToplineWarning,
            stacklevel=2,
        )
        return []
    if _TAG.search(archive.counted(text)) and not path.lower().endswith(".txt"):
        return chapter_blocks(parse(text), left_out)
    return [Block((Run(line),) if line.strip() else ()) for line in text.splitlines()]


def _decoded(archive: Archive, path: str, data: bytes) -> str | None:
    encoding = declared_encoding(data[:8192])
    try:
        if _MIME.match(data[:8192]):
            archive.counted(data.decode("latin-1"), "\n")
            message = email.message_from_bytes(data, EmailMessage, policy=email.policy.default)
            body = message.get_body(("html", "plain"))
            if body is None or not isinstance(payload := body.get_payload(decode=True), bytes):
                return None
            data, encoding = payload, body.get_content_charset()
        return "".join(decode(io.BytesIO(data), encoding=encoding, name=path))
    except (InputError, ValueError, LookupError, RecursionError):
        return None
