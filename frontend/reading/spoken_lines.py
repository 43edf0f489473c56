"""What is spoken of each line of a text, so that an outline finds no heading in what is silent."""

from collections.abc import Iterable, Iterator

from topline.frontend.reading.blocks import Blocks
from topline.frontend.reading.events import Text
from topline.frontend.reading.source import Source


def spoken_lines(
    lines: Iterable[str], again: Iterable[str], markup: str
) -> Iterator[tuple[str, str]]:
    """Each line, with its prose: nothing of a comment, front matter, thinking or code.

    `again` is the same text, in any pieces.
    """
    source = Source(again)
    blocks = Blocks(source, markup)
    texts = (e for e in blocks.scan() if isinstance(e, Text) and not blocks.in_code)
    text, end = next(texts, None), 0
    for line in lines:
        parts, end = [], end + len(line)
        while text and text.start < end:
            inside = len(text.text) if text.end else end - text.start
            parts.append(text.text[:inside])
            rest = text.text[inside:]
            text = Text(rest, end) if rest else next(texts, None)
        if text:
            source.forget(text.start)
        yield line, " ".join("".join(parts).split())
