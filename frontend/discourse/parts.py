"""A sentence that is spoken in parts: one part out of the whole, and two parts as one."""

import re
from collections.abc import Sequence
from dataclasses import fields

from topline.core.sentence import Sentence, Word

_CLOSING = re.compile(r"(?:[^\s\w<]|</[\w:]+>)*(?: [—–-]+(?= |$))?\s*")


def part_of(whole: Sentence, start: int, stop: int) -> Sentence:
    """Some of a sentence's words as a sentence, with their own text and their own tree."""
    words, origin = whole.words, whole.span[0]
    in_text = [(word.span[0] - origin, word.span[1] - origin) for word in words]
    text_start, text = _between(whole.text, in_text, start, stop)
    plain_start, plain = _between(whole.plain, [word.plain_span for word in words], start, stop)
    kept = range(start, stop)
    root = next(index for index in kept if words[index].head not in kept)
    own = []
    for index in kept:
        word = words[index]
        head = word.head if word.head is not None and word.head in kept else root
        moved = _moved(word, -plain_start, None if index == root else head - start)
        own.append(moved.replace(dep="root") if index == root else moved)
    part = Sentence(**{field.name: getattr(whole, field.name) for field in fields(Sentence)})
    span = origin + text_start, origin + text_start + len(text)
    part = part.replace(text=text, span=span, words=tuple(own), plain=plain)
    if start:
        part = part.replace(continues=True, opens_paragraph=False, opens_scene=False)
    return part


def joined(earlier: Sentence, later: Sentence) -> Sentence:
    """Two parts as one sentence. Its F0, if it has any, is only the later one's."""
    count, offset = len(earlier.words), len(earlier.plain) + 1
    root = next((index for index, word in enumerate(earlier.words) if word.head is None), 0)
    words = [
        _moved(word, offset, word.head + count)
        if word.head is not None
        else _moved(word, offset, root).replace(dep="parataxis")
        for word in later.words
    ]
    return earlier.replace(
        text=earlier.text.ljust(later.span[0] - earlier.span[0]) + later.text,
        span=(earlier.span[0], later.span[1]),
        words=(*earlier.words, *words),
        plain=f"{earlier.plain} {later.plain}",
        closes_paragraph=later.closes_paragraph,
        closes_text=later.closes_text,
        mood=later.mood,
        end_s=later.end_s,
        f0=later.f0,
    )


def _moved(word: Word, distance: int, head: int | None) -> Word:
    start, end = word.plain_span
    return word.replace(plain_span=(start + distance, end + distance), head=head)


def _between(text: str, spans: Sequence[tuple[int, int]], start: int, stop: int) -> tuple[int, str]:
    """Where the text of some words begins, and that text, with the marks that close it."""

    def edge(index: int) -> int:
        if index == len(spans):
            return len(text)
        closing = _CLOSING.match(text, spans[index - 1][1]) if index else None
        return min(closing.end(), spans[index][0]) if closing else 0

    return edge(start), text[edge(start) : max(edge(stop), spans[stop - 1][1])].rstrip()
