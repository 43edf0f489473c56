"""Have a finished sentence spoken when its source falls silent, as if a `FLUSH` had come."""

import contextvars
import queue
import re
import sys
import threading
from collections.abc import Iterator
from contextlib import closing
from typing import Any

from topline.core.flush import FLUSH, Flush
from topline.frontend.documents.prose import Opening, Prose
from topline.frontend.normalise import ends_sentence, tokenize
from topline.frontend.reading.cleaning import clean

_RECENT_CHARS = 2000
_NEAR_CHARS = 60
_AT_MARK = re.compile(r"""([.!?…:,])["'”’)*_]{0,6}(?:</\w+>)*+(\s*+)((?<=\s)[^\s.!?…:,]{0,40})?$""")
_IN_TOKEN = re.compile(r"(?:\d|://\S*|\bwww|\bhttps?|@\S+)$")
_EMPHASIS = re.compile(r"(?<![\w*])(?:\*+|_+)(?=[^\s*_])|(?P<closes>(?<=[^\s*_])(?:\*+|_+)(?!\w))")
_FORMULA = re.compile(r"\$(?!\s?[\d.,]+\b(?![$^_]))")
_TAG = re.compile(r"</?[A-Za-z][^>]*$")
_END, _STALLED = object(), object()


def flushed_when_idle(pieces: Iterator[Any], idle_s: float) -> Iterator[Any]:
    """The pieces, with a `FLUSH` after any stop or comma at which they stall for `idle_s`.

    They are drawn in one thread, and none before it is needed.
    """
    recent = held = ""
    with closing(_Drawer(pieces)) as drawer:
        can_flush = False
        while (piece := drawer.next(idle_s if can_flush else None)) is not _END:
            if piece is _STALLED:
                yield FLUSH
                can_flush = False
            elif isinstance(piece, Flush | Opening | Prose) or not isinstance(piece, str):
                yield from filter(None, [held])
                yield piece
                recent, held, can_flush = "", "", False
            elif piece:
                # The start of a word after the mark is kept back, so that a FLUSH can precede it.
                text = held + piece
                recent = (recent + piece)[-_RECENT_CHARS:]
                mark = _AT_MARK.search(recent, max(len(recent) - _NEAR_CHARS, 0))
                can_flush = mark is not None and _ends_speech(recent, mark)
                kept = min(len(mark[3] or ""), len(text)) if mark and can_flush else 0
                text, held = text[: len(text) - kept], text[len(text) - kept :]
                yield from filter(None, [text])
    yield from filter(None, [held])


def _ends_speech(text: str, mark: re.Match[str]) -> bool:
    """Whether nothing that may follow would have the text up to a mark read in another way."""
    line = text[text.rfind("\n", 0, mark.start()) + 1 : mark.start(2)]
    before = text[max(mark.start() - _NEAR_CHARS, 0) : mark.start()]
    if _has_open_markup(line) or not re.search(r"[^\W\d_]", line):
        return False
    if not mark[2] and mark[1] in ".:," and mark.end(1) == len(text) and _IN_TOKEN.search(before):
        return False  # "3." may yet be "3.5"
    if mark[1] != ".":
        return mark[1] not in ",:" or not (mark[3] or "")[:1].isdigit()
    lead = clean(re.sub(r"[*_`]", "", before) + ".")
    near = f"{lead} {mark[3] if (mark[3] or '').isalnum() else 'Smith'} "  # so that "Dr." goes on
    tokens = tokenize(near)
    ending = (index for index, token in enumerate(tokens) if token.end == len(lead))
    return any(ends_sentence(near, tokens, index) for index in ending)


def _has_open_markup(line: str) -> bool:
    depth = 0
    for run in _EMPHASIS.finditer(line):
        depth = max(depth - len(run[0]), 0) if run["closes"] else depth + len(run[0])
    pairs = (("[", "]"), ("\\(", "\\)"))
    return bool(
        depth
        or line.count("`") % 2
        or len(_FORMULA.findall(line)) % 2
        or _TAG.search(line)
        or any(line.rfind(opener) > line.rfind(closer) for opener, closer in pairs)
        or line.rfind("](") > line.rfind(")")
    )


class _Drawer:
    """Draws from an iterator in a thread, one item for each request, so that a wait can end."""

    def __init__(self, items: Iterator[Any]) -> None:
        self._requests: queue.SimpleQueue[bool] = queue.SimpleQueue()
        self._answers: queue.SimpleQueue[tuple[Any, BaseException | None]] = queue.SimpleQueue()
        self._is_asked = False
        # The thread may still be reading standard input at exit, and Python aborts if it then
        # closes that. It closes only what nothing refers to.
        work = (self._draw, items, sys.stdin)
        threading.Thread(target=contextvars.copy_context().run, args=work, daemon=True).start()

    def next(self, timeout_s: float | None) -> Any:
        if not self._is_asked:
            self._requests.put(True)
        try:
            item, error = self._answers.get(timeout=timeout_s)
        except queue.Empty:
            self._is_asked = True
            return _STALLED
        self._is_asked = False
        if error is not None:
            raise error
        return item

    def close(self) -> None:
        self._requests.put(False)

    def _draw(self, items: Iterator[Any], _stdin: object) -> None:
        while self._requests.get():
            try:
                self._answers.put((next(items, _END), None))
            except BaseException as error:
                self._answers.put((None, error))
