"""Markdown within a block: emphasis, links, code, escapes, tags, formulas and footnote marks.

Emphasis pairs up by CommonMark's flanking rules. It departs from them where they would harm plain
text: 2*3*4, a*b*c and f**k stay as they are. A delimiter that finds no partner is not spoken.
"""

import re
from typing import NamedTuple

from topline.frontend.documents import footnotes
from topline.frontend.documents.line_ends import is_finished
from topline.frontend.normalise.literal_marks import is_literal
from topline.frontend.reading import asides, inline_tags, maths
from topline.frontend.reading.events import Gap, Part, Scanned, Text
from topline.frontend.reading.lines import is_divided_word
from topline.frontend.reading.tags import REFERENCE, character

WINDOW_CHARS = 2_000
"""How far an opening delimiter looks for its partner."""

COLOUR_CODE = r"\x1b\[[\d;]*+[mK]"
"""What a terminal's output carries through a pipe."""

_IN_TEXT = rf"\||-[ \t]*+[\r\n]++|{COLOUR_CODE}|{footnotes.RAISED_MARK}"
_IN_MARKDOWN = re.compile(rf"\*++|_++|~~++|`++|!?\[|[]\\<&【]|\$++|{_IN_TEXT}")
SPECIALS = {
    "auto": _IN_MARKDOWN,
    "markdown": re.compile(f"(?:{_IN_MARKDOWN.pattern})"),
    "text": re.compile(rf"{_IN_TEXT}|\["),
    "document": re.compile(rf"{_IN_TEXT}|\[|{maths.OPENER}"),
    "code": re.compile(COLOUR_CODE),
}
"""What is not plain text, in each kind of text."""

_ADDRESS_PART = r"(?:[^\s()\\]|\\.?|\((?:[^\s()]|\([^\s()]*+\))*+\))*+"
_TITLE = r""""(?:[^"\\]|\\.)*+"|'(?:[^'\\]|\\.)*+'|\([^()]*+\)"""
_DESTINATION = re.compile(rf"\(\s*+(?:<[^<>\n]*+>|{_ADDRESS_PART})\s*+(?:{_TITLE})?\s*+\)")
_UNFINISHED_TARGET = re.compile(r"""(?:\(\s*+\S*+\s*+(?:"[^"]*+"?|'[^']*+'?)?\s*+|\[[^][.]*+)$""")
_WEB_TARGET = re.compile(
    r"\(\s*+<?(?:\w++://|www\.|mailto:|[/#]\w|\.{1,2}/|[\w/-]++\.[a-z]{2,4}\b)"
)
_CITATION = re.compile(footnotes.CITATION)
_NEXT_CITATION = re.compile(rf"(, ?| ?[-–] ?|,? and | ?)(?=\[\d){footnotes.CITATION}(?![(\w])")
_MAY_RUN_ON = re.compile(r"(?:,? (?:and |[-–] )?)$")
_UNFINISHED_CITATION = re.compile(r"\[[\w, ]{1,24}+(?<= )$")
_LINKED_CITATION = re.compile(rf"\[\\?{footnotes.CITATION[:-2]}\\?\]\](?=\()")
_SOURCE_MARK = re.compile(r"【\d[^【】\n]{0,80}+】")
"""How some language models cite what they have looked up."""
_RAISED = re.compile(r"<sup(?:\s[^<>]*+)?>(.{0,300}?)</sup>", re.IGNORECASE)
_ENCLOSING = re.compile(r"(?:[*_]|</\w++>|\]\([^()]*+\))++$")
_LABEL = re.compile(r"\[(?:[^\][\\]|\\.){0,100}+\]")
_DECLARATION = re.compile(
    r"<\?[a-z][^<>]*+(?<=\?)>|<!\[CDATA\[.{0,2000}?\]\]>|<![A-Z][^<>]*+>", re.DOTALL
)
_FOOTNOTE = re.compile(r"\[\^[^\][\s]{1,40}+\]")
_WIKI_LINK = re.compile(
    r"(?P<embeds>!)?\[\[(?![\s:\"'$]|[\d.]++,)"
    r"(?P<target>(?P<page>[^][|#\\\n]{0,200}+)[^][|\\\n]{0,200}+)"
    r"(?:\\?\|(?P<alias>[^][\n]{0,200}+))?\]\](?!\()"
)
_IN_WIKI_LINK = re.compile(r"#\^[\w-]++|\.md\b|#(?!$)")
_FILE = re.compile(r"\.(?!md$)[A-Za-z][A-Za-z0-9]{1,4}$")
_AUTOLINK = re.compile(r"<(?:mailto:)?((?:[a-z]{2,12}://|www\.|[\w.+-]++@)[^\s<>]++)>")
_UNFINISHED_TAG = re.compile(r"</?[A-Za-z][\w:-]*+\s*+(?:[\w:-]++\s*+(?:=[^<>]*+)?|/\s*+)?$")
_ADDRESS = re.compile(r"://|www\.|\w@\w")
_OPTION = re.compile(r"(?<=[` ])--(?=[A-Za-z])")
"""In code, these are no dash to pause at."""
_WORD_HEAD = re.compile(r"[^\W\d_]++$")
_WORD_TAIL = re.compile(r"\s*+(?!(?:and|or|to)\s)([^\W\d_]++)")
_ESCAPABLE = frozenset("!\"#$%&'()*+,-./:;<=>?@[\\]^_`{|}~")


class Edit(NamedTuple):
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


class Scan:
    """One pass over held text, which follows the text `before`."""

    def __init__(self, text: str, offset: int, before: str, *, is_row: bool) -> None:
        self.text, self.offset, self.is_row = text, offset, is_row
        self.edits: list[Edit] = []
        self.waiting: list[int] = []
        """The starts of tags, addresses and words that more text could yet complete."""
        self.unpaired: list[int] = []
        """The delimiters that have no partner so far."""
        self.unclosed: list[str] = []
        """Those of them that open emphasis, as written."""
        self.in_bracket = False
        """Whether a link's text may have begun before this text; and then, before the next."""
        self.wholes: list[tuple[int, int]] = []
        """Links, code, formulas and tags, in which no sentence ends."""
        self._openers: dict[str, list[_Opener]] = {"*": [], "_": [], "~": []}
        self._brackets: list[tuple[int, int]] = []
        self._before, self._mark_end = before, -1
        self._is_markdown = self._wary = True

    def run(self, special: re.Pattern[str], carried: list[str], *, is_cut: bool) -> None:
        """`carried` delimiters were opened before the text. `is_cut` says that more follows it."""
        self._is_markdown = special in (SPECIALS["auto"], SPECIALS["markdown"])
        self._wary = special is not SPECIALS["markdown"]
        for opener in carried:
            self._openers[opener[0]].append(_Opener(-len(opener), 0, False))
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
            "$": self._dollar,
            "【": self._source_mark,
        }
        at = 0
        while match := special.search(self.text, at):
            at = handlers.get(match[0][0], self._raised_mark)(*match.span())
            if at > match.end() + 1:
                self.wholes.append((match.start(), at))
        self.unpaired += [start for start, _ in self._brackets]
        self.in_bracket |= bool(self._brackets)
        for symbol, openers in self._openers.items():
            for start, end, _ in (opener for opener in openers if not opener.in_word):
                self.unpaired.append(max(start, 0))
                self.unclosed = [*self.unclosed[-3:], symbol * min(end - start, 3)]
                # One that opens a sentence is believed, since it singles out no word of it.
                opens = start >= 0 and self.text[end : end + 1].isupper() and symbol != "~"
                lead = self._lead(max(start, 0)).strip()
                is_believed = is_cut and opens and (not lead or is_finished(lead))
                is_strong = is_believed and end - start > 1
                self.edits.append(Edit(start, end, (), is_believed, is_strong))

    def _lead(self, at: int) -> str:
        """The text that leads up to a place, without the markup that it ends in."""
        lead = (
            (self._before + self.text[max(at - 300, 0) : at])
            if at < 300
            else self.text[at - 300 : at]
        )
        if lead.endswith(tuple("*_>)")):
            lead = _ENCLOSING.sub("", lead)
        return lead[-footnotes.CONTEXT_CHARS :]

    def _drop_mark(self, start: int, end: int) -> int:
        """A footnote's mark, with the space before it if punctuation follows."""
        is_spaced = self.text[start - 1 : start] == " " and self.text[end : end + 1] in tuple(".,;")
        self._mark_end = end
        return self._drop(start - is_spaced, end)

    def _raised_mark(self, start: int, end: int) -> int:
        mark, after = self.text[start:end], self.text[end : end + 2]
        is_note = footnotes.is_raised_mark(self._lead(start), mark, after)
        return self._drop_mark(start, end) if is_note else end

    def _source_mark(self, start: int, end: int) -> int:
        mark = _SOURCE_MARK.match(self.text, start)
        return self._drop_mark(start, mark.end()) if mark else end

    def _citation(self, start: int) -> int | None:
        """Drop "[2]", or a link with that text, if it only points to a note."""
        text = self.text
        linked = _LINKED_CITATION.match(text, start)
        if not (mark := linked or _CITATION.match(text, start)):
            return None
        target = _DESTINATION.match(text, mark.end()) if self._is_markdown else None
        end = (target or mark).end()
        is_note = (linked and target) or start == self._mark_end
        if is_note or footnotes.is_citation(self._lead(start), mark[0], text[end : end + 2]):
            is_spaced = self._lead(start).endswith(" ")
            while (more := _NEXT_CITATION.match(text, end)) and (is_spaced or more[1] != ","):
                end = more.end()
            self.waiting += [start] * bool(_MAY_RUN_ON.match(text, end))
            return self._drop_mark(start, end)
        return None

    def _formula(self, start: int) -> int | None:
        formula = maths.formula_at(self.text, start)
        if formula and formula.end is None:
            self.unpaired.append(start)
        if not formula or formula.end is None:
            return None
        events = maths.spoken(formula.latex, self.offset + start, self.offset + formula.end)
        return self._drop(start, formula.end, *events)

    def _dollar(self, start: int, end: int) -> int:
        return self._formula(start) or end

    def _drop(self, start: int, end: int, *events: Scanned) -> int:
        self.edits.append(Edit(start, end, events))
        return end

    def _stand_in(self, text: str, start: int, end: int) -> Text:
        return Text(text, self.offset + start, self.offset + end)

    def _delimiter(self, start: int, end: int) -> int:
        text, symbol = self.text, self.text[start]
        before, after = text[start - 1 : start] or " ", text[end : end + 1] or " "
        lead = (self._before + text[max(start - 64, 0) : start])[-footnotes.CONTEXT_CHARS :]
        if is_literal(lead + text[start : end + 64], len(lead)):
            return end
        if before.isspace() and after.isspace():
            is_sum = lead[-2:-1].isalnum() and end - start <= 2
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
            self.edits.append(Edit(opener.end - size, opener.end, (), moderate, strong))
            self.edits.append(Edit(left, left + size, (), -moderate, -strong))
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
        if self._is_markdown and (note := _FOOTNOTE.match(self.text, start)):
            return self._drop_mark(start, note.end())
        if self._is_markdown and (after := self._wiki_link(start)):
            return after
        if cited := self._citation(end - 1):
            return cited
        if not self._is_markdown:
            self.waiting += [start] * bool(_UNFINISHED_CITATION.match(self.text, start))
            return end
        if pause := inline_tags.pause_at(self.text, end - 1, self.offset):
            return self._drop(end - 1, pause.end - self.offset, pause)
        self._brackets.append((start, end))
        return end

    def _wiki_link(self, start: int) -> int | None:
        """[[Page|alias]] is its alias, or else its page and section. An embedded file is silent."""
        link = _WIKI_LINK.match(self.text, start)
        if not link or self.text[start - 1 : start].isalnum() or _CITATION.fullmatch(link[0][1:-1]):
            return None
        if link["embeds"] and _FILE.search(link["page"]):
            return self._drop(start, link.end(), Gap())
        if (link["alias"] or "").strip():
            self._drop(start, link.start("alias"))
            return self._drop(link.end("alias"), link.end())
        is_date = link["page"].replace("/", "").isdecimal()
        name = link.start("page") + (0 if is_date else link["page"].rfind("/") + 1)
        self._drop(start, name)
        for mark in _IN_WIKI_LINK.finditer(self.text, name, link.end("target")):
            self._drop(*mark.span(), self._stand_in(" ", *mark.span()))
        return self._drop(link.end("target"), link.end())

    def _close_bracket(self, start: int, end: int) -> int:
        text = self.text
        target = _DESTINATION.match(text, end)
        is_address = bool(target and _WEB_TARGET.match(text, end))
        if not self._brackets:
            return self._drop(end, target.end()) if target and self.in_bracket else end
        first, inside = self._brackets.pop()
        before = text[first - 1] if first else self._before[-1:]
        is_index = text[first] == "[" and before.isalnum()  # a[i][j], f[0](x)
        if not target and not text[inside:start].isdigit():
            target = _LABEL.match(text, end)
        if target and (not is_index or is_address or not self._wary):
            if text[first] == "!" and text[first - 1 : first].isalnum():
                first += 1
            is_image = text[first] == "!"
            self._drop(first, inside, *[Gap()] * is_index, *[Part("captions")] * is_image)
            self.wholes.append((first, target.end()))
            for openers in self._openers.values():  # emphasis does not run out of a link
                while openers and openers[-1].start > first:
                    if not (opener := openers.pop()).in_word:
                        self._drop(opener.start, opener.end)
            ending: tuple[Scanned, ...] = (Part("captions", opens=False), Gap())
            return self._drop(start, target.end(), *ending * is_image)
        if not target and _UNFINISHED_TARGET.match(text, end):
            self.waiting.append(first)
        return end

    def _code(self, start: int, end: int) -> int:
        text, ticks = self.text, self.text[start:end]
        close = text.find(ticks, end, end + WINDOW_CHARS)
        while close >= 0 and "`" in (text[close - 1], text[close + len(ticks) :][:1]):
            close = text.find(ticks, close + len(ticks) + 1, end + WINDOW_CHARS)
        after = close + len(ticks)
        if close < 0:
            self.unpaired.append(start)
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
        if (after := self._formula(start)) or not self._is_markdown:
            return after or end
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
        """A bar between a row's cells is a comma, and the bars round a line are nothing."""
        before, after = self.text[max(start - 80, 0) : start], self.text[end : end + 80]
        if not self.is_row and not (before[-1:].isspace() and after[:1].isspace()):
            return end
        is_edge = not after.strip() and (not after or after[-1] in "\r\n")
        is_edge |= before.rstrip()[-1:] in tuple("|.,;:!?") or not before.strip()
        if is_edge:
            return self._drop(start, end, self._stand_in(" ", start, end))
        if not self.is_row:
            return end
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
        if stray := asides.THINKING_TAG.match(text, start):
            return self._drop(start, stray.end(), Gap()) if stray[0][1] == "/" else end
        if raised := _RAISED.match(text, start):
            inside = re.sub(r"<[^<>]*+>|\]\([^()]*+\)|\\", "", raised[1])
            is_link = inside != raised[1] and ("href" in raised[1] or "](" in raised[1])
            read = "" if is_link else footnotes.superscript(self._lead(start), inside)
            if read != inside:
                return self._drop(start, raised.end(), self._stand_in(read, start, raised.end()))
        if text.startswith("<!--", start):
            close = text.find("-->", start + 2, start + WINDOW_CHARS)
            if close >= 0:
                return self._drop(start, close + 3)
            self.waiting.append(start)
        elif declaration := _DECLARATION.match(text, start):
            return self._drop(start, declaration.end())
        elif tag := inline_tags.tag_at(text, start, self.offset, wary=self._wary):
            return self._drop(start, tag.end - self.offset, *inline_tags.meaning(tag))
        elif _UNFINISHED_TAG.match(text, start):
            self.waiting.append(start)
        return end
