"""Markdown within a block: emphasis, links, code, escapes and tags.

Emphasis pairs up by CommonMark's flanking rules. It departs from them where they would harm plain
text: 2*3*4, a*b*c and f**k stay as they are. A delimiter that finds no partner is not spoken.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

from topline.core.markup import Style
from topline.frontend.reading.events import USUAL, Boundary, Gap, Scanned, Tag, Text
from topline.frontend.reading.lines import is_divided_word
from topline.frontend.reading.source import Source
from topline.frontend.reading.tags import REFERENCE, TAG, character, read_tag

WINDOW_CHARS = 2_000
"""How far an opening delimiter looks for its partner, while the text after it is held back."""

COLOUR_CODE = r"\x1b\[[\d;]*+[mK]"
"""What a terminal's output carries through a pipe."""

_SPECIAL_IN_TEXT = re.compile(rf"\||-[ \t]*+[\r\n]++|{COLOUR_CODE}")
_SPECIAL = re.compile(rf"\*++|_++|~~++|`++|!?\[|[]\\<&]|{_SPECIAL_IN_TEXT.pattern}")
_DESTINATION = re.compile(
    r"""\(\s*+(?:<[^<>]*+>|(?:[^\s()]|\([^\s()]*+\))*+)\s*+(?:"[^"]*+"|'[^']*+')?\s*+\)"""
)
_LABEL = re.compile(r"\[[^\][]{0,100}+\]")
_FOOTNOTE = re.compile(r"\[\^[^\][\s]{1,40}+\]")
_AUTOLINK = re.compile(r"<(?:mailto:)?((?:[a-z]{2,12}://|www\.|[\w.+-]++@)[^\s<>]++)>")
_UNFINISHED_TAG = re.compile(r"</?[A-Za-z][\w:-]*+\s*+(?:[\w:-]++\s*+(?:=[^<>]*+)?|/\s*+)?$")
_ADDRESS = re.compile(r"://|www\.|\w@\w")
_OPTION = re.compile(r"(?<=[` ])--(?=[A-Za-z])")
"""In code, these are no dash to pause at."""
_WORD_HEAD = re.compile(r"[^\W\d_]++$")
_WORD_TAIL = re.compile(r"\s*+(?!(?:and|or|to)\s)([^\W\d_]++)")
_ESCAPABLE = frozenset("!\"#$%&'()*+,-./:;<=>?@[\\]^_`{|}~")
_STYLES = {"moderate": Style(emphasis="moderate"), "strong": Style(emphasis="strong")}

_SSML = frozenset(
    "speak s break emphasis prosody say-as phoneme voice mark sub w lang audio".split()
)
_NEED_ATTRIBUTES = frozenset("prosody say-as phoneme voice w lang audio source img font".split())
_EMPHATIC = {"em": "moderate", "i": "moderate", "b": "strong", "strong": "strong"}
_PARAGRAPHS = frozenset("p h1 h2 h3 h4 h5 h6 hr ul ol dl table blockquote pre details".split())
_LINES = frozenset(
    "div li tr dt dd summary caption center section article header footer figure figcaption".split()
)
_SILENT = frozenset(
    """a span u del ins strike sup small big code kbd samp tt abbr cite q font thead tbody tfoot
    img picture source wbr html body""".split()
)
_CELLS = frozenset({"td", "th", "br"})
_KNOWN = _SSML | _EMPHATIC.keys() | _PARAGRAPHS | _LINES | _SILENT | _CELLS


class _Edit(NamedTuple):
    """Markup at `text[start:end]`, what takes its place, and how it changes the emphasis."""

    start: int
    end: int
    events: tuple[Scanned, ...] = ()
    moderate: int = 0
    strong: int = 0


class _Opener(NamedTuple):
    start: int
    end: int
    in_word: bool


class Inline:
    """Takes a block's text piece by piece, and gives out all that no open delimiter holds back."""

    def __init__(self, source: Source, *, markdown: bool) -> None:
        self._markdown = markdown
        self._special = _SPECIAL if markdown else _SPECIAL_IN_TEXT
        self._text, self._start, self._tried, self._is_row = "", 0, 0, False

    def add(self, text: str, start: int, *, is_row: bool) -> Iterator[Scanned]:
        if self._text and self._start + len(self._text) != start:
            yield from self.finish()
        if not self._text:
            if not self._special.search(text):
                yield Text(text, start)
                return
            self._start = start
        self._text, self._is_row = self._text + text, is_row
        # Waiting for the text to grow by a share keeps the time linear.
        if len(self._text) >= 1.2 * self._tried:
            yield from self._release(final=False)

    def finish(self) -> Iterator[Scanned]:
        if self._text:
            yield from self._release(final=True)

    def _release(self, *, final: bool) -> Iterator[Scanned]:
        text, start = self._text, self._start
        scan = _Scan(text, start, is_row=self._is_row)
        scan.run(self._special)
        waiting = [] if final else [at for at in scan.waiting if len(text) - at < WINDOW_CHARS]
        settled = min(waiting, default=len(text))
        self._text, self._start = text[settled:], start + settled
        self._tried = len(self._text)
        at = moderate = strong = 0
        for edit in [*sorted(scan.edits, key=lambda edit: edit.start), _Edit(settled, settled)]:
            style = _STYLES["strong"] if strong else _STYLES["moderate"] if moderate else USUAL
            if at < min(edit.start, settled):
                yield Text(text[at : min(edit.start, settled)], start + at, style=style)
            if edit.start >= settled:
                break
            for event in edit.events:
                yield event._replace(style=style) if isinstance(event, Text) else event
            at, moderate, strong = edit.end, moderate + edit.moderate, strong + edit.strong


class _Scan:
    """One pass over held text. `waiting` has the places that more text could yet change."""

    def __init__(self, text: str, offset: int, *, is_row: bool) -> None:
        self.text, self.offset, self.is_row = text, offset, is_row
        self.edits: list[_Edit] = []
        self.waiting: list[int] = []
        self._openers: dict[str, list[_Opener]] = {"*": [], "_": [], "~": []}
        self._brackets: list[tuple[int, int]] = []
        self._token = (0, False)

    def run(self, special: re.Pattern[str]) -> None:
        handlers = {
            **dict.fromkeys("*_~", self._delimiter),
            **dict.fromkeys("![", self._open_bracket),
            "]": self._close_bracket,
            "`": self._code,
            "\\": self._escape,
            "<": self._angle,
            "&": self._reference,
            "|": self._cell,
            "-": self._hyphen,
            "\x1b": self._drop,
        }
        at = 0
        while match := special.search(self.text, at):
            at = handlers[match[0][0]](*match.span())
        self.waiting += [start for start, _ in self._brackets]
        for openers in self._openers.values():
            for opener in openers:
                if not opener.in_word:
                    self.waiting.append(opener.start)
                    self._drop(opener.start, opener.end)

    def _drop(self, start: int, end: int, *events: Scanned) -> int:
        self.edits.append(_Edit(start, end, events))
        return end

    def _stand_in(self, text: str, start: int, end: int) -> Text:
        return Text(text, self.offset + start, self.offset + end)

    def _delimiter(self, start: int, end: int) -> int:
        text, symbol = self.text, self.text[start]
        before, after = text[start - 1 : start] or " ", text[end : end + 1] or " "
        if before.isspace() and after.isspace():
            is_sum = text[max(start - 2, 0) : start - 1].isalnum() and end - start <= 2
            return (
                end if is_sum and symbol == "*" and text[end:].strip() else self._drop(start, end)
            )
        in_word = before.isalnum() and after.isalnum()
        if in_word and (symbol == "_" or before.isdigit() or after.isdigit()):
            return end
        opens = not after.isspace() and (after.isalnum() or not before.isalnum())
        closes = not before.isspace() and (before.isalnum() or not after.isalnum())
        openers = self._openers[symbol]
        left = start
        while closes and openers and left < end:
            opener = openers.pop()
            inside = text[opener.end : start]
            if opener.in_word and (len(inside) < 2 or not inside.isalpha()):
                continue
            size = min(2, opener.end - opener.start, end - left)
            moderate, strong = (0, 0) if symbol == "~" else (2 - size, size - 1)
            self.edits.append(_Edit(opener.end - size, opener.end, (), moderate, strong))
            self.edits.append(_Edit(left, left + size, (), -moderate, -strong))
            left += size
            if opener.end - size > opener.start:
                openers.append(opener._replace(end=opener.end - size))
        if left == end or (left == start and self._in_address(start)):
            return end
        if opens:
            openers.append(_Opener(left, end, in_word))
            return end
        return self._drop(left, end)

    def _in_address(self, at: int) -> bool:
        before = self.text[max(at - 200, 0) : at]
        return bool(before[-1:].strip() and _ADDRESS.search(before.split()[-1]))

    def _open_bracket(self, start: int, end: int) -> int:
        if note := _FOOTNOTE.match(self.text, start):
            return self._drop(start, note.end())
        self._brackets.append((start, end))
        return end

    def _close_bracket(self, start: int, end: int) -> int:
        if not self._brackets:
            return end
        text = self.text
        first, inside = self._brackets.pop()
        is_index = text[first] == "[" and text[first - 1 : first].isalnum()  # a[i][j], f[0](x)
        target = _DESTINATION.match(text, end)
        if not target and not text[inside:start].isdigit():
            target = _LABEL.match(text, end)
        if target and not is_index:
            if text[first] == "!" and text[first - 1 : first].isalnum():
                first += 1
            self._drop(first, inside)
            return self._drop(start, target.end(), *([Gap()] if text[first] == "!" else []))
        closer = {"(": ")", "[": "]"}.get(text[end : end + 1])
        if closer and text.find(closer, end) < 0:
            self.waiting.append(first)
        return end

    def _code(self, start: int, end: int) -> int:
        text, ticks = self.text, self.text[start:end]
        close = text.find(ticks, end, end + WINDOW_CHARS)
        while close >= 0 and "`" in (text[close - 1], text[close + len(ticks) :][:1]):
            close = text.find(ticks, close + len(ticks) + 1, end + WINDOW_CHARS)
        after = close + len(ticks)
        if close < 0:
            self.waiting.append(start)
        # `Old texts' open their quotations with a backtick, and `type it' for an apostrophe.
        if close < 0 or (
            text[after : after + 1].isalnum()
            and (text[close - 1].isspace() or text[start - 1 : start].isalnum())
        ):
            return end
        self._drop(start, end)
        for dashes in _OPTION.finditer(text, end, close):
            self._drop(*dashes.span())
        return self._drop(close, after)

    def _escape(self, start: int, end: int) -> int:
        escaped = self.text[end : end + 1]
        if escaped in _ESCAPABLE:
            self._drop(start, end)
            return end + 1
        return self._drop(start, end) if escaped in ("\r", "\n") else end

    def _reference(self, start: int, end: int) -> int:
        if (match := REFERENCE.match(self.text, start)) and (meant := character(match[1])):
            return self._drop(start, match.end(), self._stand_in(meant, start, match.end()))
        return end

    def _cell(self, start: int, end: int) -> int:
        """A bar between cells is a comma, and the bars round a row are nothing."""
        before, after = self.text[max(start - 80, 0) : start], self.text[end : end + 80]
        if not self.is_row and not (before[-1:].isspace() and after[:1].isspace()):
            return end
        is_edge = not after.strip() and (not after or after[-1] in "\r\n")
        is_edge |= before.rstrip()[-1:] in tuple("|.,;:!?") or not before.strip()
        if is_edge:
            return self._drop(start, end, self._stand_in(" ", start, end))
        return self._drop(start - before.endswith(" "), end, self._stand_in(", ", start, end))

    def _hyphen(self, start: int, end: int) -> int:
        """A word that a line break divides is joined again."""
        head = _WORD_HEAD.search(self.text, max(start - 30, 0), start)
        if head and (tail := _WORD_TAIL.match(self.text, end)):
            return self._drop(start + (not is_divided_word(head[0], tail[1])), tail.start(1))
        if head and end == len(self.text):
            self.waiting.append(head.start())
        return end

    def _angle(self, start: int, end: int) -> int:
        text = self.text
        if link := _AUTOLINK.match(text, start):
            self._drop(start, link.start(1))
            return self._drop(link.end(1), link.end())
        if text.startswith("<!--", start):
            close = text.find("-->", start, start + WINDOW_CHARS)
            if close >= 0:
                return self._drop(start, close + 3)
            self.waiting.append(start)
        elif match := TAG.match(text, start):
            tag = read_tag(match, self.offset + start)
            if tag.name in _NEED_ATTRIBUTES and tag.opens and not tag.attributes:
                return end  # a placeholder, as in "--voice <voice>"
            if tag.name in _KNOWN or tag.name.startswith(("amazon:", "google:", "mstts:")):
                return self._drop(start, match.end(), *self._meaning(tag))
        elif _UNFINISHED_TAG.match(text, start):
            self.waiting.append(start)
        return end

    def _meaning(self, tag: Tag) -> list[Scanned]:
        """What an HTML tag does. SSML's tags pass on, so that a lone <break/> works in any text."""
        name = tag.name
        if name in _EMPHATIC:
            return [tag._replace(name="emphasis", attributes={"level": _EMPHATIC[name]})]
        if name in _PARAGRAPHS or name in _LINES:
            return [Boundary(tag.start, name in _PARAGRAPHS)]
        if name in _CELLS:
            return [Gap(4 if tag.closes or name == "br" else None), Text(" ", tag.start, tag.end)]
        if name == "img":
            return [Text(f" {tag.attributes.get('alt', '')} ", tag.start, tag.end)]
        is_html = name in ("sub", "mark") and tag.opens and not tag.attributes
        return [] if is_html or name in _SILENT else [tag]
