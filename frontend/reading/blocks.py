"""The block structure of plain text and Markdown: paragraphs, headings, lists, tables and code."""

import re
from collections.abc import Iterator

from topline.core.limits import MAX_TAG_CHARS, MAX_TOKEN_CHARS
from topline.frontend.reading import lines
from topline.frontend.reading.events import Boundary, Scanned, Text
from topline.frontend.reading.inline import COLOUR_CODE, Inline
from topline.frontend.reading.source import SEGMENT_CHARS, Source

LOOK_AHEAD_CHARS = 100
"""More than any wrapped line holds."""
FULL_LINE_CHARS = 50
"""A line this long may have been wrapped just before a dash or a number."""

_LINE_ENDS = "\n\r\v\f\x85\u2028\u2029"
_LINE_END = re.compile(f"[{_LINE_ENDS}]")
# A segment ends with its line, or one word into a new sentence: enough to speak the last one.
_SEGMENT_END = re.compile(rf"""[{_LINE_ENDS}]|[.!?…]["'”’)\]*_]{{0,4}} {{1,4}}[^\s.*]\S*+ """)
_FIRST_WORD_END = re.compile(rf"[{_LINE_ENDS}]|[^)] ")
_INVISIBLE = str.maketrans(dict.fromkeys("\u200b\u200c\u200d\u2060\ufeff\u200e\u200f\xad\x1a"))
_INDENT = re.compile(rf"(?:[\s\u200b-\u200f\u2060\ufeff]++|{COLOUR_CODE})*+")
_QUOTE = re.compile(r"(?:>(?!=)[ \t\xa0]*+)++")
_RULE = re.compile(r"(?:[-*_=~#+•·—–─━═]\s*+){3,}+|=+|--")
_TABLE_RULE = re.compile(r"(?=.*[|+])(?=.*[-=])[-=:|+\s]++")
_FENCE = re.compile(r"(`{3,}+|~{3,}+)\s*+([^`~]*+)")
_HEADING = re.compile(r"#{1,6}(?:\s++|$)|#{2,6}(?=[^\W\d])")
_HEADING_END = re.compile(r"(?<=\s)(?:#++|\{#[\w-]++\})(?=\s*+$)")
_BULLET = re.compile(r"(?:[-*+–]\s++|[-*+]$|[•◦▪▫‣⁃●○■□·►▶➤✓✔☐☑]\s*+)++(?:\[[ xX]\]\s++)?")
_NUMBER = re.compile(r"\(?(\d{1,3}|[a-z](?=\)))([.)])\s++(?=\S)(\[[ xX]\]\s)?")
_FOOTNOTE = re.compile(r"\[\^[^\]\s]++\]:")
_DEFINITION = re.compile(
    r"""\[[^\]]++\]:\s*+(?:<[^>]*+>|(?=\S*?(?:[/#]|\.\w))\S++)(?:\s++["'(].*["')])?"""
)
_DATA = re.compile(r"(?<=;base64,)[\w+/=]++")
_COMMENT_END = re.compile("-->")


class Blocks:
    """Scans text line by line. `markup` is "text", "markdown", or "auto" for a wary Markdown."""

    def __init__(self, source: Source, markup: str) -> None:
        self._source = source
        self._markdown, self._wary = markup != "text", markup != "markdown"
        self._inline = Inline(source, markdown=self._markdown)
        self._fence, self._after_stop = "", False
        self._start_paragraph()

    def scan(self) -> Iterator[Scanned]:
        source = self._source
        while True:
            while source.peek(1):
                yield from self._line()
            if not source.resume():
                break
            yield from self._boundary(source.offset, releases=True)
        yield from self._inline.finish()

    def _start_paragraph(self) -> None:
        self._previous = ""
        """The last line of the paragraph, cut to its end if it is long."""
        self._width = self._quote_depth = 0
        self._begins_block = True
        self._in_list = self._in_table = self._in_column = False

    def _line(self) -> Iterator[Scanned]:
        start = self._source.offset
        text, whole = self._segment()
        at = _end(_INDENT, text, 0)
        depth = 0
        if self._markdown and (quote := _QUOTE.match(text, at)):
            is_comparison = self._runs_on() and text[quote.end() : quote.end() + 1].isdigit()
            if not (is_comparison and not self._quote_depth):
                at, depth = quote.end(), quote[0].count(">")
        bare = (text[at:] if text.isascii() else text[at:].translate(_INVISIBLE)).strip()
        if whole and self._is_layout(bare):
            yield from self._boundary(
                start, paragraph=not self._in_table or not bare, releases=not bare
            )
        elif self._fence:
            yield Text(text[at:], start + at)
            while not whole:
                start = self._source.offset
                text, whole = self._segment()
                yield Text(text, start)
            yield Boundary(self._source.offset)
        elif not self._skips_comment(bare):
            if depth > self._quote_depth:
                yield from self._boundary(start, paragraph=True)
            self._quote_depth = depth
            yield from self._prose(text, start, at, whole)

    def _is_layout(self, line: str) -> bool:
        """Whether a line has nothing to speak. Notes the fences and tables that it starts."""
        if not line:
            return True
        if line[0].isalnum():
            return False
        if self._markdown and (fence := _FENCE.fullmatch(line)):
            if self._fence:
                if fence[1].startswith(self._fence) and not fence[2]:
                    self._fence = ""
                return not fence[2]
            # Plain text uses a row of tildes to part scenes.
            if line[0] == "`" or not self._wary or (fence[2].isalnum() and fence[2].islower()):
                self._fence = fence[1]
                return True
        if (not _RULE.fullmatch(line) and _TABLE_RULE.fullmatch(line)) or line.startswith("+--"):
            self._in_table = bool(_TABLE_RULE.fullmatch(line))
            return self._in_table
        if _RULE.fullmatch(line):
            self._in_table = False
            return True
        is_link = self._markdown and not self._fence and not line.startswith("[^")
        return is_link and bool(_DEFINITION.fullmatch(line))

    def _skips_comment(self, line: str) -> bool:
        """Pass over an HTML comment that starts a line and goes on past this segment."""
        if not self._markdown or not line.startswith("<!--") or "-->" in line:
            return False
        end = self._source.find(_COMMENT_END, MAX_TAG_CHARS // 10)
        if end >= 0:
            self._source.take(end)
        return end >= 0

    def _prose(self, text: str, start: int, at: int, whole: bool) -> Iterator[Scanned]:
        heading = self._markdown and _HEADING.match(text, at)
        if heading and self._runs_on() and text[heading.end() : heading.end() + 1].islower():
            heading = None
        is_row = self._in_table or text.startswith("|", at)
        indent = " " * at if not self._quote_depth else ""
        if heading:
            yield from self._boundary(start, paragraph=True)
            at = heading.end()
        elif is_row:
            yield from self._boundary(start)
        elif item := self._item(text, at):
            yield from self._boundary(start)
            self._in_list, at, indent = True, item.end(), ""
            if item.re is _NUMBER:
                yield Text(item[1], start + item.start(1))
                yield Text(", ", start + item.start(2), start + item.end(2))
        elif self._previous and self._ends_block(text[at:], whole):
            yield from self._boundary(start)
        else:
            self._begins_block = not self._runs_on()
        line, text = indent, " " * at + text[at:]
        while True:
            if heading and whole:
                text = _HEADING_END.sub(lambda hashes: " " * len(hashes[0]), text)
            yield from self._inline.add(text, start, is_row=is_row)
            line = (line + text[at:])[-2 * LOOK_AHEAD_CHARS :]
            if whole:
                break
            start, at = self._source.offset, 0
            text, whole = self._segment()
        self._previous = _visible(line).rstrip()
        self._width = max(self._width, len(self._previous.lstrip()))
        if heading or is_row or text.endswith("\u2029"):
            yield from self._boundary(self._source.offset, paragraph=not is_row)

    def _item(self, text: str, at: int) -> re.Match[str] | None:
        """The marker of a list item, unless it is a dash or number that wrapping put first."""
        item = _BULLET.match(text, at) or _NUMBER.match(text, at)
        if not item:
            return _FOOTNOTE.match(text, at) if self._markdown else None
        if self._in_list or not self._runs_on():
            return item
        if item.re is _NUMBER:
            is_short = len(self._previous) < FULL_LINE_CHARS / 2
            return item if item[1] in "1a" or (is_short and self._begins_block) else None
        is_wrap = self._wary and (len(self._previous) >= FULL_LINE_CHARS or not self._begins_block)
        return None if is_wrap and text[at] in "-–+*" and not self._list_follows(text, at) else item

    def _list_follows(self, text: str, at: int) -> bool:
        """Whether a line that starts like a bullet starts with a capital, or the next has one."""
        rest = text[at + 1 :].lstrip()
        return rest[:1].isupper() or self._rest_of_line().lstrip().startswith(text[at] + " ")

    def _runs_on(self) -> bool:
        """Whether the last line stopped in the middle of a sentence, as far as it shows."""
        return bool(self._previous) and lines.last_character(self._previous) not in tuple(".!?:…")

    def _ends_block(self, text: str, whole: bool) -> bool:
        in_column = self._in_column or self._previous.endswith(":")
        self._in_column = in_column and whole and lines.is_bare_item(text)
        if self._in_column or text[:1].islower():
            return self._in_column
        if not lines.may_stand_alone(self._previous):
            return False
        following = _visible(text if whole else text + self._rest_of_line())
        return lines.stands_alone(
            self._previous, following, width=self._width, begins_block=self._begins_block
        )

    def _rest_of_line(self) -> str:
        end = self._source.find(_LINE_END, LOOK_AHEAD_CHARS)
        return self._source.peek(LOOK_AHEAD_CHARS if end < 0 else end)

    def _boundary(
        self, offset: int, *, paragraph: bool = False, releases: bool = False
    ) -> Iterator[Scanned]:
        yield from self._inline.finish()
        yield Boundary(offset, paragraph, releases)
        self._begins_block, self._previous = True, ""
        if paragraph:
            self._start_paragraph()

    def _segment(self) -> tuple[str, bool]:
        """The next piece of a line, which ends in white space, and whether it ends the line."""
        source, start = self._source, self._source.offset
        is_opening = self._after_stop and source.peek(1).isalpha()
        end = source.find(_FIRST_WORD_END if is_opening else _SEGMENT_END, SEGMENT_CHARS)
        if end < 0:
            limit = SEGMENT_CHARS + MAX_TOKEN_CHARS + 1
            end = source.to_space(SEGMENT_CHARS, limit)
            if end == limit and _DATA.search(source.peek(end)):  # an embedded picture
                end = source.to_space(end - 1, 20 * MAX_TAG_CHARS)
        text = source.take(end)
        if len(text) > MAX_TOKEN_CHARS:
            if self._markdown:
                text = _DATA.sub(lambda data: "\u200b" * len(data[0]), text)
            token = text.rsplit(None, 1)[-1] if text.strip() else ""
            if len(token) - token.count("\u200b") > MAX_TOKEN_CHARS:
                raise source.too_long(start + text.rfind(token))
        if text.endswith("\r"):
            text += source.take(1 if source.starts_with("\n") else 2 * source.starts_with("\r\n"))
        if last := lines.last_character(text):
            self._after_stop = last in ".!?…"
        return text, len(text) < end or text[-1] in _LINE_ENDS


def _end(pattern: re.Pattern[str], text: str, at: int) -> int:
    match = pattern.match(text, at)
    return match.end() if match else at


def _visible(text: str) -> str:
    return text if text.isascii() else text.translate(_INVISIBLE)
