"""The tags and character references of XML and HTML, read leniently. No entity is expanded."""

import re

from topline.frontend.reading.events import Tag

# Word processors curl the quotation marks round a value, and people leave them out.
_ATTRIBUTE = re.compile(
    r"""\s*+([^\s=<>/"']++)\s*+=\s*+"""
    r"""(?:"([^"]*+)"|'([^']*+)'|[“”]([^“”"]*+)[“”"]|[‘’]([^‘’]*+)[‘’]|((?:[^\s<>/"']|/(?!>))++))"""
)
TAG = re.compile(
    rf"<(?P<closing>/?)(?P<name>[A-Za-z_][\w:.-]*+)(?P<attributes>(?:{_ATTRIBUTE.pattern})*+)"
    r"\s*+(?P<empty>/?)\s*+>"
)
REFERENCE = re.compile(r"&(#\d{1,8}|#[xX][\da-fA-F]{1,8}|[A-Za-z_][\w.-]{0,40});")
_XML_CHARACTERS = {"amp": "&", "lt": "<", "gt": ">", "quot": '"', "apos": "'"}


def read_tag(match: re.Match[str], start: int) -> Tag:
    """The tag that `TAG` matched, which stands at `start` in the input."""
    attributes = {
        name.lower(): REFERENCE.sub(lambda m: character(m[1]) or m[0], "".join(values))
        for name, *values in _ATTRIBUTE.findall(match["attributes"])
    }
    closing = bool(match["closing"])
    return Tag(
        match["name"].lower(),
        attributes,
        start,
        start + len(match[0]),
        opens=not closing,
        closes=closing or bool(match["empty"]),
    )


def character(reference: str) -> str | None:
    """What a numeric reference, or one of XML's or HTML's fixed names, stands for."""
    if reference.startswith("#"):
        code = int(reference[2:], 16) if reference[1] in "xX" else int(reference[1:])
        return chr(code) if 0 < code <= 0x10FFFF else "\ufffd"
    if reference in _XML_CHARACTERS:
        return _XML_CHARACTERS[reference]
    from html.entities import html5

    return html5.get(reference + ";")
