"""Paragraphs and headings from the lines of printed pages, without what stands round the text."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from topline.frontend.documents import line_ends
from topline.frontend.documents import pages as margins
from topline.frontend.documents.left_out import LeftOut
from topline.frontend.documents.ornaments import is_ornament
from topline.frontend.documents.outline import LONGEST_TITLE_CHARS, names_a_chapter
from topline.frontend.documents.prose import (
    Block,
    Ending,
    Run,
    has_words,
    with_scenes,
    without_overall_emphasis,
)

HEADING_SIZE = 1.12
"""Type this many times the body's size is a heading's."""
NOTE_SIZE = 0.92
PARAGRAPH_GAP = 1.2
"""Lines this many times as far apart as usual are in different paragraphs."""
MARGIN_GAP = 1.4
SHORT_LINE = 0.75
"""A line with less than this share of a full one's characters was not wrapped."""
NEAR_PAGES = 4
"""A running head shows again within so many pages."""
EDGE_LINES = 3

_ITEM = re.compile(r"\s*+(?:[•◦▪▫‣⁃●○■□·–-]\s|[•◦▪▫‣●○■]|\(?\d{1,3}[.)]\s)")
_ITEM_NUMBER = re.compile(r"^(\s*+\d{1,3})[.)]")


class Line(NamedTuple):
    """A line's text, where its baseline starts, and its type size. `y` grows up the page."""

    runs: tuple[Run, ...]
    x: float
    y: float
    size: float

    @property
    def text(self) -> str:
        return "".join(run.text for run in self.runs).strip()


class _Measures(NamedTuple):
    """What the body of the document is like."""

    size: float
    pitch: float
    """From one baseline to the next, in type sizes."""
    full_chars: int


def blocks_of(pages: Sequence[list[Line]], left_out: LeftOut) -> list[Block]:
    usual = _measure(pages)
    bodies = list(_bodies(pages, usual, left_out))
    notes = {id(line) for page in bodies for line in page[_notes_start(page, usual) :]}
    paragraphs = list(_paragraphs(iter(bodies), usual))
    headings = {lines[0].size for lines, _ in paragraphs if _is_heading(lines, usual)}
    levels = {size: level for level, size in enumerate(sorted(headings, reverse=True), 1)}
    blocks: list[Block] = []
    for lines, ends in paragraphs:
        runs: list[Run] = []
        for line in lines:
            is_drop_cap = len(line.text) == 1 and line.size > 1.5 * usual.size
            runs += [Run(line.text)] if is_drop_cap else [*line.runs, Run("\n")]
        runs = runs[:-1] if runs[-1].text == "\n" else runs
        level = min(levels[lines[0].size], 6) if _is_heading(lines, usual) else 0
        if not level:
            runs[0] = runs[0]._replace(text=_ITEM_NUMBER.sub(r"\1:", runs[0].text))
        text = Block(tuple(runs)).text
        if has_words(text) or (blocks and is_ornament(text)):
            is_item = bool(_ITEM.match(lines[0].text))
            block = Block(without_overall_emphasis(runs), ends, level, is_item=is_item)
            blocks.append(block._replace(parts=("footnotes",) * (id(lines[0]) in notes)))
    return list(with_scenes(blocks))


def _measure(pages: Sequence[list[Line]]) -> _Measures:
    sizes: Counter[float] = Counter()
    for line in (line for page in pages for line in page):
        sizes[line.size] += len(line.text)
    size = sizes.most_common(1)[0][0]
    pairs = (
        pair for page in pages for pair in pairwise(page) if pair[0].size == size == pair[1].size
    )
    # The lower quartile, since in dialogue most gaps are between paragraphs.
    gaps = sorted(gap for one, other in pairs if (gap := (one.y - other.y) / size) > 0.8)
    lengths = sorted(len(line.text) for page in pages for line in page if line.size == size)
    pitch = gaps[len(gaps) // 4] if gaps else 1.2
    return _Measures(size, pitch if pitch < 2.5 else 1.2, lengths[len(lengths) * 9 // 10])


def _is_heading(lines: list[Line], usual: _Measures) -> bool:
    text = " ".join(line.text for line in lines)
    if len(text) > 2 * LONGEST_TITLE_CHARS or not has_words(text):
        return False
    is_bold = all(r.emphasis == "strong" for x in lines for r in x.runs if has_words(r.text))
    is_large = all(line.size >= HEADING_SIZE * usual.size for line in lines)
    return is_large or (is_bold and len(lines) == 1 and not line_ends.is_finished(text))


class _Edge(NamedTuple):
    """One of the first or last lines of a page."""

    line: Line
    is_top: bool
    is_apart: bool
    """Whether a gap divides it from the text."""


def _bodies(
    pages: Sequence[list[Line]], usual: _Measures, left_out: LeftOut
) -> Iterator[list[Line]]:
    """Each page without its number, and without the heads and feet that run through the pages."""
    edges = [_edges(page, usual) for page in pages]
    seen: defaultdict[tuple[str, bool], set[int]] = defaultdict(set)
    for number, found in enumerate(edges):
        for edge in found:
            for signature in margins.signatures(edge.line.text, number):
                seen[signature, edge.is_top].add(number)

    def is_running(edge: _Edge, number: int) -> bool:
        text = edge.line.text
        alike = [seen[signature, edge.is_top] for signature in margins.signatures(text, number)]
        near = [n for n in range(number - NEAR_PAGES, number + NEAR_PAGES + 1) if n != number]
        is_repeated = any(each.intersection(near) for each in alike)
        is_on_most = is_repeated and any(len(each) > len(pages) / 2 for each in alike)
        if edge.line.size >= HEADING_SIZE * usual.size:
            return is_on_most and number > 0
        if margins.is_page_number(text) or margins.names_its_page(text):
            is_year = len(text) == 4 and text.isdigit()
            return is_repeated or (edge.is_apart and not is_year) or "page" in text.lower()
        if margins.is_sentence(text):
            return is_on_most and edge.is_apart and len(pages) > 2
        return is_repeated and (edge.is_apart or is_on_most)

    last = ""
    for number, page in enumerate(pages):
        around = [edge.line for edge in edges[number] if is_running(edge, number)]
        body = [line for line in page if line not in around]
        for head in (edge.line for edge in edges[number] if edge.is_top and edge.is_apart):
            rest = [line for line in body if line != head]
            body = rest if rest and _interrupts(last, head, rest[0]) else body
        last = next((line.text for line in reversed(body) if line.size == usual.size), last)
        kept = set(map(id, body))
        left_out.add(margins.IN_MARGINS, " ".join(x.text for x in page if id(x) not in kept))
        yield body


def _interrupts(last: str, head: Line, following: Line) -> bool:
    """Whether a title at the top of a page stands in the middle of a sentence."""
    runs_on = bool(last) and not line_ends.is_finished(last) and following.text[:1].islower()
    return runs_on and line_ends.is_title(head.text) and not names_a_chapter(head.text)


def _edges(page: list[Line], usual: _Measures) -> list[_Edge]:
    """The few lines at the top and the bottom that a gap sets apart, or else the outermost."""
    if len(page) == 1:
        return [_Edge(page[0], False, True)] if margins.is_page_number(page[0].text) else []
    downwards = sorted(page, key=lambda line: -line.y)
    edges = []
    for lines, is_top in ((downwards, True), (downwards[::-1], False)):
        gaps = [abs(one.y - other.y) for one, other in pairwise(lines[: EDGE_LINES + 1])]
        wide = [n for n, gap in enumerate(gaps, 1) if gap > MARGIN_GAP * usual.pitch * usual.size]
        # A page's number may stand apart from its running head.
        is_numbered = bool(wide[1:]) and margins.is_page_number(lines[0].text)
        count = wide[is_numbered] if wide else 1
        edges += [_Edge(line, is_top, bool(wide)) for line in lines[:count]]
    return edges


def _paragraphs(
    pages: Iterator[list[Line]], usual: _Measures
) -> Iterator[tuple[list[Line], Ending]]:
    """Footnotes wait for the end of the paragraph that runs on past them."""
    lines: list[Line] = []
    notes: list[Line] = []
    for page in pages:
        count = _notes_start(page, usual)
        for number, line in enumerate(page[:count]):
            if lines and (ends := _ending(lines, line, usual, turns=not number)) != "nothing":
                yield lines, ends
                yield from _notes(notes)
                lines, notes = [], []
            lines.append(line)
        notes += page[count:]
    if lines:
        yield lines, "paragraph"
    yield from _notes(notes)


def _notes_start(page: list[Line], usual: _Measures) -> int:
    count = len(page)
    while count and page[count - 1].size < NOTE_SIZE * usual.size:
        count -= 1
    return count if count > len(page) / 2 else len(page)


def _notes(notes: list[Line]) -> Iterator[tuple[list[Line], Ending]]:
    start = 0
    for end in range(1, len(notes) + 1):
        is_last = end == len(notes)
        if is_last or (
            notes[end].text[:1].isdigit() and line_ends.is_finished(notes[end - 1].text)
        ):
            yield notes[start:end], "paragraph"
            start = end


def _ending(lines: list[Line], line: Line, usual: _Measures, *, turns: bool) -> Ending:
    """What ends between a paragraph's lines so far and the next line, which may start a page."""
    last = lines[-1]
    text, following = last.text, line.text
    first = line_ends.first_word(following)
    if len(text) == 1 and last.size > 1.5 * usual.size and line.size < last.size:
        return "nothing"  # a drop cap
    is_finished = line_ends.is_finished(text)
    runs_on = not is_finished and (line_ends.leans_on(text) or first[:1].islower())
    if abs(last.size - line.size) > 0.1 * usual.size:
        is_heading = max(last.size, line.size) >= HEADING_SIZE * usual.size
        return "nothing" if runs_on and not is_heading else "paragraph"
    gap = (last.y - line.y) / line.size
    turns = turns or gap < 0  # or the next column begins
    is_short = (len(text) + len(first)) * last.size < SHORT_LINE * usual.full_chars * usual.size
    if not turns and gap > PARAGRAPH_GAP * usual.pitch and not (runs_on and not is_short):
        return "paragraph"
    if _ITEM.match(following) and (is_finished or is_short or _ITEM.match(lines[0].text)):
        return "sentence"
    if runs_on or last.size >= HEADING_SIZE * usual.size:
        return "paragraph" if turns and not runs_on else "nothing"
    is_indented = not turns and 0.5 < (line.x - last.x) / line.size < 6
    if is_finished and not first[:1].islower() and (is_short or is_indented):
        is_title = text.endswith(("Mr.", "Mrs.", "Ms.", "Dr.", "St."))
        return "nothing" if is_title else "paragraph"
    is_alone = len(lines) == 1 or line_ends.is_finished(lines[-2].text)
    return "paragraph" if is_short and is_alone and not is_finished else "nothing"
