"""MathML within SSML, which is gathered whole and said as any formula is."""

from collections.abc import Iterable, Iterator

from topline.core.limits import MAX_TAG_CHARS, MAX_TOKEN_CHARS
from topline.frontend.documents.formulas import latex_of
from topline.frontend.documents.prose import Run
from topline.frontend.documents.tree import Node
from topline.frontend.reading import maths
from topline.frontend.reading.events import Scanned, Tag, Text
from topline.frontend.reading.source import Source, shown


def with_formulas(scanned: Iterable[Scanned], source: Source) -> Iterator[Scanned]:
    items = iter(scanned)
    for item in items:
        if not (isinstance(item, Tag) and item.opens and _local(item) == "math"):
            yield item
        elif not item.closes:
            root, end = _gathered(item, items, source)
            if len(latex := latex_of(root)) > MAX_TOKEN_CHARS:
                problem = f"the formula has over {MAX_TOKEN_CHARS:,} characters; divide it"
                raise source.error(item.start, problem)
            yield from maths.spoken(latex, item.start, end)


def _gathered(start: Tag, items: Iterator[Scanned], source: Source) -> tuple[Node, int]:
    """The element that `start` opens, and where it ends."""
    stack = [root := Node("math")]
    for item in items:
        if source.offset - start.end > MAX_TAG_CHARS:
            break
        if isinstance(item, Text):
            stack[-1].children.append(Run(item.text))
        elif isinstance(item, Tag):
            if item.opens:
                stack[-1].children.append(node := Node(_local(item), item.attributes))
                stack.append(node)
            if item.closes and (inner := stack.pop().name) != _local(item):
                problem = f"{shown(f'</{item.name}>')} does not match the open element"
                raise source.error(item.start, f"{problem}; close <{inner[:40]}> first")
            if not stack:
                return root, item.end
    problem = f"<math> does not end within {MAX_TAG_CHARS:,} characters or before the input does"
    raise source.error(start.start, f"{problem}; close it with </math>")


def _local(tag: Tag) -> str:
    return tag.name.rpartition(":")[2]
