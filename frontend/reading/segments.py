"""A text in the pieces that `blocks` takes: lines, cut one word into each new sentence."""

import re

from topline.core.limits import MAX_TAG_CHARS, MAX_TOKEN_CHARS
from topline.frontend.documents.line_ends import last_character
from topline.frontend.reading import asides, drafts, maths
from topline.frontend.reading.inline import AFTER_STOP
from topline.frontend.reading.source import SEGMENT_CHARS, Source
from topline.frontend.reading.spans import COLOUR_CODE

LOOK_AHEAD_CHARS = 100
"""More than any wrapped line holds."""

_LINE_ENDS = "\n\r\v\f\x85\u2028\u2029"
_LINE_END = re.compile(f"[{_LINE_ENDS}]")
# A segment ends with its line, or one word into a new sentence: enough to speak the last one.
_SEGMENT_END = re.compile(rf"[{_LINE_ENDS}]|[.!?…]{AFTER_STOP} {{1,4}}\*{{0,3}}+[^\s.*]\S*+ ")
_FIRST_WORD_END = re.compile(rf"[{_LINE_ENDS}]|[^)] ")
_WORD_END = re.compile(rf"[{_LINE_ENDS}]|{drafts.WORD_END}")
_STOP = re.compile(r"[.!?…]")
_IN_TAG = re.compile(r"<[A-Za-z!?/][^<>]*+$")
_INDENT = re.compile(rf"(?:[\s\u200b-\u200f\u2060\ufeff]++|{COLOUR_CODE})*+")
_DISPLAY = re.compile(maths.OPENER)
_DATA = re.compile(r"(?<=;base64,)[\w+/=]++")


class Segments:
    def __init__(self, source: Source, *, wary: bool, skip_code: bool) -> None:
        self._source, self._wary, self._skip_code = source, wary, skip_code
        self._after_stop = self._in_line = False
        self._lead = ""
        """The words that have gone ahead by themselves, and would else begin the next segment."""
        self.aside = ""
        """The name of the element that an empty segment has stopped at."""

    def next(self, *, markdown: bool, in_code: bool) -> tuple[str, bool]:
        """The next piece of a line, which ends in white space, and whether it ends the line.

        A line also ends before a form feed or an aside, where the next piece is then empty.
        """
        source, start = self._source, self._source.offset
        is_opening = self._after_stop and source.peek(1).isalpha()
        early = self._word_end() if source.is_awaited and not (is_opening or in_code) else 0
        end = early or source.find(_FIRST_WORD_END if is_opening else _SEGMENT_END, SEGMENT_CHARS)
        if end < 0:
            limit = SEGMENT_CHARS + MAX_TOKEN_CHARS + 1
            end = source.to_space(SEGMENT_CHARS, limit)
            if end == limit and _DATA.search(source.peek(end)):  # an embedded picture
                end = source.to_space(end - 1, 20 * MAX_TAG_CHARS)
        wanted = end
        if markdown and not in_code:
            text = source.peek(end)
            seen = self._lead + text
            raw = asides.raw_element_in(seen, wary=self._wary, skip_code=self._skip_code)
            if aside := raw or asides.thinking_in(seen):
                self.aside = aside[1].lower()
                end = max(aside.start() - len(self._lead), 0)
                end = end if text[:end].strip() else 0
            else:
                end = wanted = self._past_formula(text) or end
        if end > 1 and source.peek(end).endswith("\f"):
            end -= 1
        text = self.take_line(end)
        if len(text) > MAX_TOKEN_CHARS:
            if markdown:
                text = _DATA.sub(lambda data: "\u200b" * len(data[0]), text)
            token = text.rsplit(None, 1)[-1] if text.strip() else ""
            if len(token) - token.count("\u200b") > MAX_TOKEN_CHARS:
                raise source.too_long(start + text.rfind(token))
        if last := last_character(text):
            self._after_stop = last in ".!?…"
        self._in_line = len(text) >= wanted and text[-1] not in _LINE_ENDS
        self._lead = (self._lead + text)[-LOOK_AHEAD_CHARS:] if early and self._in_line else ""
        return text, not self._in_line

    def _word_end(self) -> int:
        """Where the next plain word ends; 0 if a formula needs the usual segment.

        A line's first words go together, since they show what kind of line it is.
        """
        source, end = self._source, 0
        while (end := source.find(_WORD_END, SEGMENT_CHARS, skip=end)) > 0:
            text = source.peek(end)
            if _DISPLAY.match(text, indent_of(text)):
                break
            if text[-1] in _LINE_ENDS:
                return end
            is_enough = self._in_line or len(text.split()) >= drafts.SHORTEST_WORDS
            if (is_enough or _STOP.search(text)) and not _IN_TAG.search(text):
                return end
        return 0

    def whole_line(self, text: str) -> tuple[str, bool]:
        end = self._source.find(_LINE_END, SEGMENT_CHARS)
        if end < 0 and len(self._source.peek(SEGMENT_CHARS)) == SEGMENT_CHARS:
            return text, False
        return text + self.take_line(SEGMENT_CHARS if end < 0 else end), True

    def rest_of_line(self, limit: int = LOOK_AHEAD_CHARS) -> str:
        end = self._source.find(_LINE_END, limit)
        return self._source.peek(limit if end < 0 else end)

    def take_line(self, length: int) -> str:
        source = self._source
        text = source.take(length)
        if text.endswith("\r"):
            text += source.take(1 if source.starts_with("\n") else 2 * source.starts_with("\r\n"))
        return text

    def _past_formula(self, text: str) -> int | None:
        """Where a segment ends if it opens a displayed formula, whose lines are no list items."""
        opener = _DISPLAY.match(text, indent_of(text)) or _DISPLAY.fullmatch(
            "".join(text.split()[-1:])
        )
        if not opener or text.count(closer := maths.closer_of(opener[0])) > (closer == opener[0]):
            return None
        if text[-1:] not in "\r\n" or (closer == "$$" and text.count("$") != 2):
            return None
        stop = re.compile(rf"{re.escape(closer)}|\n[ \t\r]{{0,8}}\n|\r[ \t]{{0,8}}\r(?=[^\n])")
        end = self._source.find(stop, maths.LONGEST_CHARS, skip=len(text) - 1)
        if end < 0 or self._source.last_of(end) in "\r\n":
            return None
        return self._source.to_space(end, end + SEGMENT_CHARS)


def indent_of(text: str) -> int:
    match = _INDENT.match(text)
    return match.end() if match else 0
