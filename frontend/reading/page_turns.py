"""Form feeds in plain text: the page's number and running head are no part of any sentence."""

import re
from collections import deque
from typing import NamedTuple

from topline.frontend.documents import line_ends, pages
from topline.frontend.documents.outline import names_a_chapter
from topline.frontend.reading.source import Source

MARGIN_CHARS = 600
"""How far a page's foot, or its head, may reach from the form feed."""
MARGIN_LINES = 3
PAGES_AHEAD_CHARS = 12_000
"""A few pages, in which a running head shows again."""
PAGES_REMEMBERED = 4
HANGING_WORDS = 7
"""A line of this many words with no stop is more likely cut off than a heading."""

_LINE = re.compile(r"(?<![^\r\n\f])[^\S\r\n\f]*+\S[^\r\n\f]*+")
_FIRST_WORD_END = re.compile(r"[\r\n\f]|\S\s")
_NUMBER_START = re.compile(r" *+(?:[-–—\[(]|Page\b|\d)")
_STOP = re.compile(r"[.!?…][\"'”’)*_]*+ ")


class Turn(NamedTuple):
    length: int
    """Of all from the page's last line of text to the next page's first."""
    runs_on: bool


class PageTurns:
    def __init__(self, source: Source) -> None:
        self._source = source
        self._page = 0
        self._heads: deque[set[str]] = deque(maxlen=PAGES_REMEMBERED)
        self._feet: deque[set[str]] = deque(maxlen=PAGES_REMEMBERED)

    def note_first_line(self, line: str) -> None:
        if not self._heads and line:
            self._heads.append(pages.signatures(line, 0))

    def at_line_start(self, previous: str, *, may_hang: bool) -> Turn | None:
        """The turn of the page that starts here, after the paragraph's line `previous`."""
        ahead = self._ahead(may_hang and _hangs(previous))
        end = ahead.find("\f")
        if end < 0 and self._page and len(ahead) < MARGIN_CHARS and ahead.strip():
            end = len(ahead)  # the last page
        if end < 0 or len(foot := _LINE.findall(ahead, 0, end)) > MARGIN_LINES:
            return None
        later = self._source.peek(PAGES_AHEAD_CHARS)[end + 1 :].split("\f", PAGES_REMEMBERED + 1)
        feet = self._known(
            self._feet, [_LINE.findall(page[-MARGIN_CHARS:])[-MARGIN_LINES:] for page in later[:-1]]
        )
        if not all(self._is_running(line, self._page, feet) for line in foot):
            return None
        self._feet.append({s for line in foot for s in pages.signatures(line, self._page)})
        self._page += 1
        length, first = self._head(previous, later)
        runs_on = bool(previous) and not line_ends.is_finished(previous)
        runs_on &= first[:1].islower() or (
            may_hang
            and _hangs(previous)
            and not names_a_chapter(first)
            and (
                line_ends.leans_on(previous) or line_ends.first_word(first) not in line_ends.OPENERS
            )
        )
        is_tight = not end and not length
        return Turn(end + 1 + length, runs_on or (is_tight and line_ends.is_finished(previous)))

    def _ahead(self, hangs: bool) -> str:
        """The text to look in. Live text is waited for only while a page may be ending."""
        source = self._source
        if self._page:
            return source.peek(MARGIN_CHARS)
        source.find(_FIRST_WORD_END, pages.LONGEST_HEAD_CHARS)
        while len(ahead := source.at_hand(MARGIN_CHARS)) < MARGIN_CHARS and "\f" not in ahead:
            whole = _LINE.findall(ahead, 0, ahead.rfind("\n") + 1)
            may_be_foot = hangs or (source.offset and _NUMBER_START.match(ahead))
            is_foot = all(self._is_running(line, 0, set()) for line in whole)
            if not may_be_foot or not is_foot or _STOP.search(ahead):
                break
            if len(source.peek(len(ahead) + 1)) == len(ahead):
                break
        return ahead

    def _head(self, previous: str, later: list[str]) -> tuple[int, str]:
        """How much of the new page is its head, and the first line after that."""
        tops = [_LINE.findall(page, 0, MARGIN_CHARS)[:MARGIN_LINES] for page in later[1:]]
        known = self._known(self._heads, tops)
        lines = list(_LINE.finditer(later[0], 0, MARGIN_CHARS))[: MARGIN_LINES + 1]
        self._heads.append({s for x in lines[:2] for s in pages.signatures(x[0], self._page)})
        is_cut = bool(previous) and not line_ends.is_finished(previous)
        length = 0
        for number, line in enumerate(lines[:MARGIN_LINES]):
            after = [each[0].strip() for each in lines[number + 1 :]]
            after = [text for text in after if not pages.is_page_number(text)]
            is_in_the_way = is_cut and after and line_ends.is_title(line[0])
            if is_in_the_way and (line_ends.leans_on(previous) or after[0][0].islower()):
                is_cut = False
            elif not self._is_running(line[0], self._page, known):
                return line.start(), line[0].strip()
            length = line.end()
        rest = lines[MARGIN_LINES:]
        return (rest[0].start(), rest[0][0].strip()) if rest else (length, "")

    def _known(self, before: deque[set[str]], later: list[list[str]]) -> set[str]:
        """The signatures of the same margin on the pages around this one."""
        known = set[str]().union(*before)
        for number, lines in enumerate(later[:PAGES_REMEMBERED], self._page + 1):
            for line in (line for line in lines if not names_a_chapter(line.strip())):
                known |= pages.signatures(line, number)
        return known

    def _is_running(self, line: str, page: int, known: set[str]) -> bool:
        if pages.is_page_number(line.strip()) or pages.names_its_page(line):
            return True
        return not pages.is_sentence(line) and not known.isdisjoint(pages.signatures(line, page))


def _hangs(line: str) -> bool:
    """Whether a line stops in the middle of its sentence."""
    is_long = line[-1:].islower() and len(line.split()) >= HANGING_WORDS
    return is_long or line_ends.leans_on(line)
