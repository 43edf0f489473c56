"""Run a blocking stream in a thread of its own, for a caller in an event loop."""

import asyncio
import contextvars
import queue
import threading
from collections.abc import AsyncGenerator, AsyncIterable, Callable, Iterator
from contextlib import suppress
from typing import Any, TypeVar

T = TypeVar("T")

_GO, _END, _STOP, _WANTS_TEXT = (object() for _ in range(4))


class _Stopped(BaseException):
    """Unwinds the thread, past any handler for a rule's own errors."""


async def in_thread(stream: Callable[[Any], Iterator[T]], text: Any) -> AsyncGenerator[T, None]:
    """The items of `stream(text)`, each made only once it is asked for.

    An asynchronous `text` is read in the caller's own task, so cancelling that task reaches it too.
    """
    loop = asyncio.get_running_loop()
    to_thread: queue.SimpleQueue[Any] = queue.SimpleQueue()
    to_loop: asyncio.Queue[Any] = asyncio.Queue()
    pieces = aiter(text) if isinstance(text, AsyncIterable) else None

    def exchange(message: object) -> Any:
        try:
            loop.call_soon_threadsafe(to_loop.put_nowait, message)
        except RuntimeError:  # the loop has closed
            raise _Stopped from None
        if (reply := to_thread.get()) is _STOP:
            raise _Stopped
        return reply

    def work() -> None:
        with suppress(_Stopped):
            source = iter(lambda: exchange(_WANTS_TEXT), _END) if pieces is not None else text
            try:
                for item in stream(source):
                    exchange(item)
            except Exception as error:
                exchange(error)
            exchange(_END)

    threading.Thread(target=contextvars.copy_context().run, args=[work], daemon=True).start()
    try:
        while (message := await to_loop.get()) is not _END:
            if isinstance(message, Exception):
                raise message
            if pieces is not None and message is _WANTS_TEXT:
                to_thread.put(await anext(pieces, _END))
            else:
                yield message
                to_thread.put(_GO)
    finally:
        to_thread.put(_STOP)
