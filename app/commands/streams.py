"""Standard streams that are closed, or whose reader leaves, never cost a command its work."""

import errno
import os
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, redirect_stderr, redirect_stdout, suppress
from typing import Any, TextIO, cast

from topline.core.errors import ToplineError


class _Expendable:
    """A stream whose content is dropped once nobody takes it."""

    def __init__(self, stream: Any, failures: tuple[type[Exception], ...]) -> None:
        self._stream, self._failures = stream, failures

    def __getattr__(self, name: str) -> Any:
        found = getattr(self._stream, name)
        return _Expendable(found, self._failures) if name == "buffer" else found

    def write(self, content: str | bytes) -> int:
        with self._dropping():
            self._stream.write(content)
        return len(content)

    def writelines(self, pieces: Iterable[str | bytes]) -> None:
        for piece in pieces:
            self.write(piece)

    def flush(self) -> None:
        with self._dropping():
            self._stream.flush()

    @contextmanager
    def _dropping(self) -> Iterator[None]:
        try:
            yield
        except self._failures:
            drop(self._stream)


class ClosedOutputError(ToplineError):
    """The program was started without a standard output."""


class _Closed:
    """In place of a standard output that the program was started without."""

    encoding = "utf-8"

    @property
    def buffer(self) -> "_Closed":
        return self

    def write(self, _: str | bytes) -> int:
        raise ClosedOutputError("standard output is closed; send it to a file or a pipe")

    writelines = write

    def flush(self) -> None:
        pass

    def fileno(self) -> int:
        raise OSError(errno.EBADF, os.strerror(errno.EBADF))

    def isatty(self) -> bool:
        return False

    seekable = isatty


@contextmanager
def dependable() -> Iterator[None]:
    """Within the block both outputs exist, and no failure to write a message is an error."""
    for descriptor in range(3):
        try:
            os.fstat(descriptor)
        except OSError:
            # Or the next file would get this number, and a library's messages with it.
            os.set_inheritable(os.open(os.devnull, os.O_RDWR), True)
    with open(os.devnull, "w", encoding="utf-8", errors="replace") as nowhere:
        messages = cast(TextIO, _Expendable(sys.stderr or nowhere, (OSError,)))
        with redirect_stderr(messages), redirect_stdout(sys.stdout or cast(TextIO, _Closed())):
            yield


@contextmanager
def output_as_report() -> Iterator[None]:
    """For a command with other work than printing, which goes on if nobody reads."""
    report = _Expendable(sys.stdout, (ConnectionError, ClosedOutputError))
    with redirect_stdout(cast(TextIO, report)):
        try:
            yield
        except BrokenPipeError:
            raise ToplineError(
                "a pipe was closed before the work was done; send that output to a file"
            ) from None
        report.flush()


def drop(stream: TextIO) -> None:
    """Send the rest nowhere. Python flushes once more as it exits, and would complain."""
    with suppress(OSError, ValueError), open(os.devnull, "wb") as nowhere:
        os.dup2(nowhere.fileno(), stream.fileno())
