"""A document's blocks as the reader's events."""

import re
from bisect import bisect_right
from collections import deque
from collections.abc import Iterable, Iterator
from itertools import accumulate
from typing import NamedTuple

from topline.core.limits import MAX_TOKEN_CHARS
from topline.core.markup import Style
from topline.core.sentence import Due, Sentence
from topline.frontend.documents.line_ends import leans_on
from topline.frontend.documents.prose import LINE_BREAK, Block, Run
from topline.frontend.reading.events import USUAL, Boundary, Declared, Gap, Part, Scanned, Text
from topline.frontend.reading.inline import Inline
from topline.frontend.reading.source import SEGMENT_CHARS, Source

MAX_PAGE_CHARS = 50_000_000
"""A web page or subtitle file is held whole."""
CUE_PAUSE_S = 0.05
"""All that follows a timed cue for certain, so that the next can start on time."""
PROLOGUE_CHARS = 20_000

_SEGMENT = re.compile(rf".{{1,{SEGMENT_CHARS}}}+\S{{0,{MAX_TOKEN_CHARS}}}+\s?", re.DOTALL)
_LINE_BREAK = re.compile(f"({LINE_BREAK})")
_VISIBLE = re.compile(r"[^\s\ufeff\u200b]")
_TAG_END, _COMMENT_END, _LINE_END = re.compile(">"), re.compile("-->"), re.compile(r"[\r\n]")
_NAME_END = re.compile(r"[^\w:?!-]")
_CONTAINERS = frozenset("head body article main nav header section aside meta link title".split())
_WHOLE_SECONDS = re.compile(r"[^\d:,.]")


class _Slot(NamedTuple):
    """A cue's text, by its offsets, and the time that it has."""

    start: int
    end: int
    start_s: float
    end_s: float


def starts_as_html(source: Source) -> bool:
    """Whether the first element, after any comments and declarations, is one that starts a page."""
    at = 0
    while (at := source.find(_VISIBLE, PROLOGUE_CHARS, skip=at)) > 0 and source.last_of(at) == "<":
        name = source.peek(max(source.find(_NAME_END, at + 40, skip=at), at))[at:-1].lower()
        is_comment = name.startswith("!--")
        if not is_comment and name not in ("?xml", "!doctype", "html", *_CONTAINERS):
            return False
        end = source.find(_COMMENT_END if is_comment else _TAG_END, PROLOGUE_CHARS, skip=at)
        tag = source.peek(end)[at:].lower() if end > 0 else ""
        if not tag or name == "html" or name == "!doctype":
            return bool(tag) and (name == "html" or tag[8:].lstrip().startswith("html"))
        if name == "title":
            return "</title>" in source.peek(end + 300).lower()
        if name in _CONTAINERS:  # or else it may be only mentioned
            after = source.find(_VISIBLE, PROLOGUE_CHARS, skip=end)
            return "=" in tag or (after > 0 and source.last_of(after) == "<")
        at = end
    return False


def starts_as_subtitles(source: Source) -> bool:
    """Whether the text opens with WEBVTT, or with a cue's times, after its number or not."""
    from topline.frontend.documents.subtitles import TIMING

    at = 0
    for _ in range(2):
        if (at := source.find(_VISIBLE, 100, skip=at)) < 0:
            return False
        if source.last_of(at) == "W":
            return all(source.peek(at + n).endswith("WEBVTT"[: n + 1]) for n in range(6))
        end = source.find(_WHOLE_SECONDS, at + 20, skip=at - 1)
        word = source.peek(max(end, 0))[at - 1 :]
        if word.count(":") and word[0].isdigit() and word.rstrip(" -")[-1].isdigit():
            end = (
                source.find(_LINE_END, at + 60, skip=at) if source.peek(end + 1)[-1] in "->" else 0
            )
            return bool(TIMING.match(source.peek(at + 60 if end < 0 else end), at - 1))
        if not word.strip().isdecimal():
            return False
        at = end
        rest = source.peek(at + 1)[at - 1 :]
        if (not rest.isspace() and rest[0] not in "\r\n") or rest == "\n\n":
            return False
    return False


class Documents:
    """Scans the parts of an input that are documents, and times the sentences of their cues."""

    def __init__(self, source: Source, *, skip_code: bool, cue_times: bool) -> None:
        self._source, self._skip_code, self._cue_times = source, skip_code, cue_times
        self._slots: deque[_Slot] = deque()

    def page(self) -> Iterator[Scanned]:
        from topline.frontend.documents.html import page_blocks

        start = self._source.offset
        return self.scan(page_blocks(self._whole()), start)

    def subtitles(self) -> Iterator[Scanned]:
        from topline.frontend.documents.subtitles import read_cues

        start = self._source.offset
        cues = read_cues(self._whole())
        for number, cue in enumerate(cues, 1):
            if not self._cue_times:
                yield from self.scan(cue.blocks, start, guesses=False)
                continue
            first, last = cue.blocks[0].runs[0], cue.blocks[-1].runs[-1]
            end = last.end or last.start + len(last.text)
            end_s = cues[number].start_s if number < len(cues) else float("inf")
            self._slots.append(_Slot(start + first.start, start + end, cue.start_s, end_s))
            blocks = [*cue.blocks[:-1], cue.blocks[-1]._replace(ends="nothing")]
            yield from self.scan(blocks, start, guesses=False)
            if number < len(cues):
                yield Gap(None, CUE_PAUSE_S)
            yield Boundary(start + end, cue.blocks[-1].ends == "paragraph")

    def timed(self, sentences: Iterable[Sentence]) -> Iterator[Sentence]:
        """Give each sentence of a cue its share of the cue's time."""
        slots, begun = self._slots, None
        for sentence in sentences:
            while slots and slots[0].end <= sentence.span[0]:
                slots.popleft()
            if slots and slots[0].start <= sentence.span[0]:
                slot = slots[0]
                share = min((sentence.span[1] - slot.start) / (slot.end - slot.start), 1)
                end_s = slot.start_s + share * (slot.end_s - slot.start_s)
                due = Due(None if slot is begun else slot.start_s, end_s)
                sentence, begun = _continued(sentence.replace(due=due)), slot
            yield sentence

    def scan(
        self, blocks: Iterable[Block], offset: int, *, guesses: bool = True
    ) -> Iterator[Scanned]:
        """The events of blocks whose offsets count from `offset`.

        With `guesses`, a short block with no stop may be a heading, as a subtitle never is.
        """
        for block in blocks:
            if block.opens_scene:
                yield Boundary(offset + block.runs[0].start, paragraph=True, scene=True)
            yield Declared("heading" if block.level else "item" if block.is_item else "")
            last = block.runs[-1]
            end = offset + (last.end or last.start + len(last.text))
            if not (block.is_code and self._skip_code):
                yield from map(Part, block.parts)
                yield from _events(block, offset)
                yield from (Part(name, opens=False) for name in block.parts)
            if block.ends == "nothing":
                yield Text(" ", end, end)
            else:
                yield Boundary(
                    end, block.ends == "paragraph", unstopped="heading" if guesses else ""
                )

    def _whole(self) -> str:
        source, parts, start = self._source, [], self._source.offset
        with source.unbroken():
            while part := source.take(8 * SEGMENT_CHARS):
                parts.append(part)
                if source.offset - start > MAX_PAGE_CHARS:
                    problem = f"the document has over {MAX_PAGE_CHARS:,} characters; divide it"
                    raise source.error(start, problem)
        return "".join(parts)


def _continued(sentence: Sentence) -> Sentence:
    """A cue that stops in the middle of a sentence ends in a rise."""
    last = sentence.words[-1]
    if last.punctuation != "," and not leans_on(last.text):
        return sentence
    request = last.request.replace(break_index=4, tone="L-H%")
    return sentence.replace(words=(*sentence.words[:-1], last.replace(request=request)))


def _events(block: Block, offset: int) -> Iterator[Scanned]:
    """Footnote marks and formulas may span runs, so they are found in the block's joined text."""
    text, runs = block.text, [run for run in block.runs if run.text]
    starts = [0, *accumulate(len(run.text) for run in runs)]

    def place(at: int, *, is_end: bool) -> int:
        index = min(max(bisect_right(starts, at - is_end) - 1, 0), len(runs) - 1)
        run = runs[index]
        if run.end is None:
            return offset + run.start + at - starts[index]
        return offset + (run.end if is_end else run.start)

    for event in _inline(text, "code" if block.is_code else "document"):
        if isinstance(event, Boundary):
            continue
        if not isinstance(event, Text):
            yield event
        elif event.end is not None:
            start, end = place(event.start, is_end=False), place(event.end, is_end=True)
            yield event._replace(start=start, end=end)
        else:
            at, end = event.start, event.start + len(event.text)
            while at < end:
                index = bisect_right(starts, at) - 1
                for part in filter(None, _LINE_BREAK.split(text[at : min(end, starts[index + 1])])):
                    if part == LINE_BREAK and not leans_on(text[max(at - 30, 0) : at]):
                        yield Gap(4)
                    yield _text(part, place(at, is_end=False), runs[index], offset)
                    at += len(part)


def _text(part: str, start: int, run: Run, offset: int) -> Text:
    style = Style(emphasis=run.emphasis) if run.emphasis else USUAL
    return Text(part, start, None if run.end is None else offset + run.end, style)


def _inline(text: str, kind: str) -> Iterator[Scanned]:
    inline = Inline(kind)
    for segment in _SEGMENT.finditer(text):
        yield from inline.add(segment[0], segment.start(), is_row=False)
    yield from inline.finish()
