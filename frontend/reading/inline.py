"""The text within a block, given out as soon as no delimiter in it waits for a partner."""

import re
from collections.abc import Iterator

from topline.core.markup import Style
from topline.frontend.documents.footnotes import CITATION, CONTEXT_CHARS, RAISED_MARK
from topline.frontend.normalise import ends_sentence, tokenize
from topline.frontend.reading.cleaning import clean
from topline.frontend.reading.events import USUAL, Boundary, Scanned, Text
from topline.frontend.reading.spans import SPECIALS, WINDOW_CHARS, Edit, Scan

AFTER_STOP = rf"""(?:["'”’)\]*_]|{RAISED_MARK}|{CITATION}){{0,6}}+"""
"""What may stand between a sentence's stop and the space after it."""

_STOP_CHARS = 40
_STOPS_TRIED = 3
_STOP = re.compile(rf"""(?:(?P<quoted>[!?](?=["'”’]))|[.!?…]){AFTER_STOP}\s++(?=\S)""")
_WORD = re.compile(r"""[*_~`"'“‘(]*+\w""")
_MARKS = re.compile(rf"[*_~`]|{RAISED_MARK}|{CITATION}")
_STYLES = {"moderate": Style(emphasis="moderate"), "strong": Style(emphasis="strong")}


class Inline:
    """Takes a block's text piece by piece, and gives out all that no open delimiter holds back.

    `kind` is a key of `SPECIALS`. A delimiter holds back no more than its own sentence. If it is
    still open then, it is carried on, and gives emphasis to the sentence in which it closes.
    """

    def __init__(self, kind: str) -> None:
        self._special = SPECIALS[kind]
        self._text, self._start, self._tried, self._is_row = "", 0, 0, False
        self._before = ""
        """The end of the text that has been given out."""
        self._carried: list[str] = []
        self._carried_from, self._in_bracket = 0, False

    def add(self, text: str, start: int, *, is_row: bool) -> Iterator[Scanned]:
        if self._text and self._start + len(self._text) != start:
            yield from self.finish()
        if not self._text:
            if not self._carried and not self._special.search(text):
                self._before = (self._before + text[-CONTEXT_CHARS:])[-CONTEXT_CHARS:]
                yield Text(text, start)
                return
            self._start = start
        searched = max(len(self._text) - _STOP_CHARS, 0)
        self._text, self._is_row = self._text + text, is_row
        # Waiting for the text to grow by a share keeps the time linear.
        if len(self._text) >= 1.2 * self._tried or _STOP.search(self._text, searched):
            yield from self._release(searched)

    def finish(self) -> Iterator[Scanned]:
        if self._text:
            yield from self._give_out(self._scan(len(self._text)), len(self._text))
        self._before, self._carried, self._in_bracket = "", [], False

    def _scan(self, length: int, *, is_cut: bool = False) -> Scan:
        scan = Scan(self._text[:length], self._start, self._before, is_row=self._is_row)
        scan.in_bracket = self._in_bracket
        scan.run(self._special, self._carried, is_cut=is_cut)
        return scan

    def _release(self, searched: int) -> Iterator[Scanned]:
        if self._start - self._carried_from > WINDOW_CHARS:
            self._carried = []
        scan = self._scan(len(self._text))
        if stop := self._sentence_end(scan, searched):
            start, sentence = self._start, self._scan(stop.end(), is_cut=True)
            self._carried_from = self._carried_from if self._carried else start
            yield from self._give_out(sentence, stop.end())
            self._in_bracket = sentence.in_bracket
            if not stop["quoted"]:  # or who said it may yet follow
                # With no word in sight, the paragraph may end here, which the sentence must know.
                yield Boundary(start + stop.end(), releases=bool(_WORD.match(self._text)))
                self._carried = sentence.unclosed
            scan = self._scan(len(self._text))
        waiting = [at for at in scan.waiting + scan.unpaired if len(scan.text) - at < WINDOW_CHARS]
        settled = min(waiting, default=len(scan.text))
        around = (start for start, end in scan.wholes if start < settled < end)
        yield from self._give_out(scan, min(around, default=settled))

    def _sentence_end(self, scan: Scan, searched: int) -> re.Match[str] | None:
        """The last end of a sentence that only an unpaired delimiter holds back."""
        if not scan.unpaired:
            return None
        text, last = scan.text, min(scan.waiting, default=len(scan.text))
        stops = _STOP.finditer(text, max(searched, min(scan.unpaired)))
        for stop in reversed([stop for stop in stops if stop.end() <= last][-_STOPS_TRIED:]):
            is_inside = any(start < stop.end() < end for start, end in scan.wholes)
            if not is_inside and _ends_sentence(text, stop):
                return stop
        return None

    def _give_out(self, scan: Scan, settled: int) -> Iterator[Scanned]:
        text, start = self._text, self._start
        self._text, self._start = text[settled:], start + settled
        self._tried = len(self._text)
        if not settled:
            return
        self._before, self._carried = (self._before + text[:settled])[-CONTEXT_CHARS:], []
        at = moderate = strong = 0
        for edit in [*sorted(scan.edits, key=lambda edit: edit.start), Edit(settled, settled)]:
            style = _STYLES["strong"] if strong else _STYLES["moderate"] if moderate else USUAL
            if at < min(edit.start, settled):
                yield Text(text[at : min(edit.start, settled)], start + at, style=style)
            if edit.start >= settled:
                break
            for event in edit.events:
                yield event._replace(style=style) if isinstance(event, Text) else event
            at, moderate, strong = max(edit.end, at), moderate + edit.moderate, strong + edit.strong


def _ends_sentence(text: str, stop: re.Match[str]) -> bool:
    """Whether the stop is no abbreviation's, as the words round it show."""
    before = clean(_MARKS.sub("", text[max(stop.start() - _STOP_CHARS, 0) : stop.start() + 1]))
    after = _MARKS.sub("", text[stop.start() + 1 : stop.end() + _STOP_CHARS])
    near = clean(before + after)
    tokens = tokenize(near)
    ending = (index for index, token in enumerate(tokens) if token.end == len(before))
    return any(ends_sentence(near, tokens, index) for index in ending)
