"""The input as a stream that can be looked into, whatever pieces it arrives in."""

import re
import warnings
from collections import deque
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from topline.core.errors import InputError, NotationError, ToplineWarning
from topline.core.flush import FLUSH
from topline.core.limits import MAX_TOKEN_CHARS
from topline.frontend.documents.prose import Opening, Prose

BLOCK_CHARS = 8_192
"""Larger chunks are cut to this size, so that no step copies a whole book."""
SEGMENT_CHARS = 1_000
"""The longest match that `find` looks for, and about the most text that a scanner takes at once."""
MAX_WARNINGS = 50

_SPACE = re.compile(r"\s")


class Source:
    """The unread input, and as much of the read input as sentences may still quote.

    Every answer depends on the text alone, and waits for no more of it than it needs. At a
    `FLUSH` the input seems to end, until `resume` is called. So it does where another file or a
    document's prose begins, until `next_part` is.
    """

    def __init__(self, chunks: Iterable[str], *, quiet: bool = False) -> None:
        self.offset = 0
        """Where the unread text starts in the input."""
        self.is_awaited = False
        """Whether a listener is waiting, so that scanners hand on the text word by word."""
        self._blocks, self._is_quiet = self._cut(chunks), quiet
        self._text, self._at = "", 0
        self._kept: deque[str] = deque()
        self._kept_from, self._line, self._line_from = 0, 1, 0
        self._causes: set[str] = set()
        self._is_flushed = self._is_unbroken = self._has_more_at_hand = False
        self._next_part: Opening | Prose | None = None

    def next_part(self) -> Opening | Prose | None:
        """Go on to the next part, once all of this one has been taken. None at the input's end."""
        while not self.peek(1) and self.resume():
            pass
        if self.peek(1):  # plain text after a document's
            return Opening()
        part, self._next_part = self._next_part, None
        return part

    def resume(self) -> bool:
        """Go on past the `FLUSH` at which the input seemed to end. False at its real end."""
        was_flushed, self._is_flushed = self._is_flushed, False
        return was_flushed

    @contextmanager
    def unbroken(self) -> Iterator[None]:
        """Read on through any `FLUSH`, as in the middle of a tag."""
        self._is_flushed, self._is_unbroken = False, True
        try:
            yield
        finally:
            self._is_unbroken = False

    def find(self, pattern: re.Pattern[str], limit: int, *, skip: int = 0) -> int:
        """How far ahead the first match ends; -1 if there is none within `limit` characters."""
        while True:
            if match := pattern.search(self._text, self._at + skip, self._at + limit):
                return match.end() - self._at
            ahead = len(self._text) - self._at
            if ahead >= limit or not self._pull():
                return -1
            skip = max(skip, ahead - SEGMENT_CHARS)

    def peek(self, length: int) -> str:
        """The next `length` characters, or fewer at the end of the input."""
        while len(self._text) - self._at < length and self._pull():
            pass
        return self._text[self._at : self._at + length]

    def at_hand(self, length: int) -> str:
        """As `peek`, but with no wait for a live text to go on."""
        while len(self._text) - self._at < length and self._has_more_at_hand and self._pull():
            pass
        return self._text[self._at : self._at + length]

    def last_of(self, length: int) -> str:
        """The last of the next `length` characters, which `find` has passed."""
        return self._text[self._at + length - 1]

    def starts_with(self, prefix: str) -> bool:
        return all(self.peek(n) == prefix[:n] for n in range(1, len(prefix) + 1))

    def take(self, length: int) -> str:
        text = self.peek(length)
        self._at += len(text)
        self.offset += len(text)
        return text

    def to_space(self, skip: int, limit: int) -> int:
        """How far ahead the first white space after `skip` ends, or else `limit`."""
        end = self.find(_SPACE, limit, skip=skip)
        return limit if end < 0 else end

    def quote(self, start: int, end: int) -> str:
        """The input between two offsets that have not been forgotten."""
        parts, at = [], self._kept_from
        for block in self._kept:
            if at >= end:
                break
            parts.append(block[max(start - at, 0) : end - at])
            at += len(block)
        return "".join(parts)

    def forget(self, offset: int) -> None:
        """Let go of the input before `offset`."""
        while self._kept and self._kept_from + len(self._kept[0]) <= offset:
            block = self._kept.popleft()
            if "\n" in block:
                self._line += block.count("\n")
                self._line_from = self._kept_from + block.rfind("\n") + 1
            self._kept_from += len(block)

    def error(self, offset: int, problem: str) -> NotationError:
        before = self.quote(self._kept_from, offset)
        line_from = self._kept_from + before.rfind("\n") + 1 if "\n" in before else self._line_from
        return NotationError(problem, self._line + before.count("\n"), offset - line_from + 1)

    def too_long(self, offset: int) -> NotationError:
        return self.error(
            offset,
            f"{self.quote(offset, offset + 20)!r}... runs for over {MAX_TOKEN_CHARS:,} characters "
            "without a space, which is the limit; break it up or leave it out",
        )

    def warn(self, message: str, *, cause: str | None = None) -> None:
        """Warn once for each cause, which is the message itself unless given."""
        cause = cause or message
        if not self._is_quiet and cause not in self._causes and len(self._causes) <= MAX_WARNINGS:
            self._causes.add(cause)
            if len(self._causes) > MAX_WARNINGS:
                message = f"the input has more than {MAX_WARNINGS} faults; the rest go unreported"
            warnings.warn(message, ToplineWarning, stacklevel=2)

    def _pull(self) -> bool:
        is_stopped = self._is_flushed or self._next_part is not None
        block = None if is_stopped else next(self._blocks, None)
        if block is None:
            return False
        if isinstance(block, Opening | Prose):
            self._next_part = block
            return False
        if block is FLUSH:
            self._is_flushed = not self._is_unbroken
            return self._is_unbroken
        self._text, self._at = self._text[self._at :] + block, 0
        self._kept.append(block)
        return True

    def _cut(self, chunks: Iterable[str]) -> Iterator[str]:
        for chunk in chunks:
            if not isinstance(chunk, str):
                raise InputError(f"the text holds {type(chunk).__name__}, not str; decode it first")
            if chunk is FLUSH or isinstance(chunk, Opening | Prose):
                yield chunk
            for start in range(0, len(chunk), BLOCK_CHARS):
                # So large a chunk comes from a file, whose next can be had at once.
                self._has_more_at_hand = start + BLOCK_CHARS < len(chunk) or (
                    len(chunk) > BLOCK_CHARS / 2 and not chunk.endswith("\n\n")
                )
                yield str(chunk[start : start + BLOCK_CHARS])


def shown(value: str) -> str:
    """A piece of input for a message: quoted, on one line, and short."""
    return repr(value if len(value) <= 40 else value[:37] + "...")
