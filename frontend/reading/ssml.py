"""SSML's XML, scanned as a stream. Nothing is fetched, opened or expanded.

A bare & or <, an undeclared prefix and a missing <speak> are let pass, since people write them.
"""

import re
from collections.abc import Iterator

from topline.core.limits import MAX_TAG_CHARS, MAX_TOKEN_CHARS
from topline.frontend.reading.drafts import WORD_END
from topline.frontend.reading.events import Boundary, Gap, Scanned, Text
from topline.frontend.reading.source import SEGMENT_CHARS, Source, shown
from topline.frontend.reading.tags import REFERENCE, TAG, character, read_tag

PROLOGUE_CHARS = 20_000
"""How far white space and comments are followed in search of the first element."""

_TEXT_END = re.compile(r"""[<&]|[.!?…]["'”’)\]]{0,4}\s{1,40}[^\s<&]++\s""")
_WORD_END = re.compile(rf"[<&]|{WORD_END}")
_VISIBLE = re.compile(r"[^\s\ufeff\u200b]")
_NAME_END = re.compile(r"[^\w:?!-]")
_START = re.compile(r"<(?:\?xml|!doctype speak|(?:\w+:)?speak)\W", re.IGNORECASE)
_REFERENCE_END = re.compile(r"[^\w#.-]")
_TAG_STOP = re.compile(r"""[<>]|=\s{0,40}["']""")
_DOCTYPE_STOP = re.compile(r"""[][>"']|<!--""")
_CLOSERS = {
    closer: re.compile(re.escape(closer)) for closer in ("-->", "?>", "]]>", '"', "'", ">", "]")
}


def starts_as_ssml(source: Source) -> bool:
    at = 0
    while (at := source.find(_VISIBLE, PROLOGUE_CHARS, skip=at)) > 0 and source.peek(at)[-1] == "<":
        end = source.find(_NAME_END, at + 40, skip=at)
        name = source.peek(max(end, at))[at - 1 :]
        if name.lower().startswith("<!doctype"):
            name = source.peek(at + 15)[at - 1 :]
        if not name.startswith("<!--"):
            return bool(_START.match(name))
        if (at := source.find(_CLOSERS["-->"], PROLOGUE_CHARS, skip=at)) < 0:
            break
    return False


def scan(source: Source) -> Iterator[Scanned]:
    while (first := source.peek(1)) or source.resume():
        start = source.offset
        if not first:
            yield Boundary(start, releases=True, is_flush=True)
        elif first in "<&":
            with source.unbroken():
                scanned = list((_markup if first == "<" else _reference)(source))
            yield from scanned
        else:
            end = source.find(_WORD_END if source.is_awaited else _TEXT_END, SEGMENT_CHARS)
            if end < 0:
                end = SEGMENT_CHARS
            yield Text(source.take(end - source.peek(end).endswith(("<", "&"))), start)


def _reference(source: Source) -> Iterator[Scanned]:
    start = source.offset
    match = REFERENCE.match(source.peek(max(source.find(_REFERENCE_END, 50, skip=1), 1)))
    if not match:
        yield Text(source.take(1), start)
        return
    source.take(match.end())
    if meant := character(match[1]):
        yield Text(meant, start, source.offset)
    else:
        source.warn(f"the entity {match[0]} is not expanded, so its name is spoken; write it out")
        yield from (Gap(), Text(match[1], start + 1), Gap())


def _markup(source: Source) -> Iterator[Scanned]:
    start, second = source.offset, source.peek(2)[1:]
    if source.starts_with("<!--"):
        source.take(_past(source, "-->", 4, "comment"))
    elif source.starts_with("<![CDATA["):
        text = source.take(_past(source, "]]>", 9, "CDATA section"))[9:-3]
        for at in range(0, len(text), MAX_TOKEN_CHARS):
            yield Text(text[at : at + MAX_TOKEN_CHARS], start + 9 + at)
    elif second == "?":
        source.take(_past(source, "?>", 2, "declaration"))
    elif second == "!" and source.peek(9).lower() == "<!doctype":
        source.take(_doctype_length(source))
    elif second.isascii() and (second.isalpha() or second in ("/", "_")):
        written = source.peek(_tag_length(source))
        if not (match := TAG.fullmatch(written)):
            raise source.error(
                start,
                f'{shown(written)} is not a whole tag; write <name attribute="value">, '
                "or &lt; for a less-than sign",
            )
        source.take(len(written))
        yield read_tag(match, start)
    else:
        yield Text(source.take(1), start)


def _tag_length(source: Source) -> int:
    at = 1
    while (end := source.find(_TAG_STOP, MAX_TAG_CHARS, skip=at)) > 0:
        stop = source.last_of(end)
        if stop in "<>":
            return end
        at = _past(source, stop, end, "attribute value")
    return MAX_TAG_CHARS


def _doctype_length(source: Source) -> int:
    at, in_subset = 2, False
    while (at := source.find(_DOCTYPE_STOP, MAX_TAG_CHARS, skip=at)) > 0:
        stop = source.last_of(at)
        if stop == ">" and not in_subset:
            return at
        if stop in "\"'-":
            at = _past(source, "-->" if stop == "-" else stop, at, "DOCTYPE")
        elif stop != ">":
            in_subset = stop == "["
    raise source.error(source.offset, "the DOCTYPE never ends; close it with >, or leave it out")


def _past(source: Source, closer: str, skip: int, what: str) -> int:
    end = source.find(_CLOSERS[closer], MAX_TAG_CHARS, skip=skip)
    if end < 0:
        raise source.error(
            source.offset,
            f"the {what} does not end within {MAX_TAG_CHARS:,} characters or before the input "
            f"does; close it with {closer}",
        )
    return end
