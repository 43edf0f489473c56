"""Run a blocking stream in a thread of its own, for a caller in an event loop."""

import asyncio
import contextvars
import queue
import threading
from collections.abc import AsyncGenerator, AsyncIterable, Callable, Iterator
from contextlib import suppress
from typing import Any, TypeVar

T = TypeVar("T")

ITEMS_AHEAD = 2
"""How many are made beyond the one that the caller has. This bounds the memory."""

_END, _STOP = object(), object()


class _Stopped(BaseException):
    """Unwinds the thread, past any handler for a rule's own errors."""


async def in_thread(stream: Callable[[Any], Iterator[T]], text: Any) -> AsyncGenerator[T, None]:
    """The items of `stream(text)`. While the caller has one, the next few are made.

    An asynchronous `text` is read by one task, a piece whenever the thread needs one. That task is
    cancelled, and waited for, when this generator ends in any way.
    """
    loop = asyncio.get_running_loop()
    items: asyncio.Queue[Any] = asyncio.Queue()
    requests: asyncio.Queue[Any] = asyncio.Queue()
    pieces: queue.SimpleQueue[Any] = queue.SimpleQueue()
    room, stopped = threading.Semaphore(0), threading.Event()

    def send(to: asyncio.Queue[Any], message: object) -> None:
        try:
            loop.call_soon_threadsafe(to.put_nowait, message)
        except RuntimeError:  # the loop has closed
            raise _Stopped from None

    def next_piece() -> Any:
        send(requests, None)
        piece = pieces.get()
        if piece is _STOP or stopped.is_set():
            raise _Stopped
        if isinstance(piece, _Failure):
            raise piece.error
        return piece

    async def read(source: AsyncIterable[str]) -> None:
        try:
            await requests.get()
            async for piece in source:
                pieces.put(piece)
                await requests.get()
        except (Exception, asyncio.CancelledError) as error:
            pieces.put(_Failure(error))  # even a cancellation, if it was only the source's
        else:
            pieces.put(_END)

    def work() -> None:
        with suppress(_Stopped):
            try:
                for item in stream(iter(next_piece, _END) if reader else text):
                    send(items, item)
                    room.acquire()
                    if stopped.is_set():
                        return
            except (Exception, asyncio.CancelledError) as error:
                send(items, _Failure(error))
            send(items, _END)

    reader = loop.create_task(read(text)) if isinstance(text, AsyncIterable) else None
    threading.Thread(target=contextvars.copy_context().run, args=[work], daemon=True).start()
    try:
        freed = ITEMS_AHEAD
        while (item := await items.get()) is not _END:
            if isinstance(item, _Failure):
                raise item.error
            room.release(freed)
            freed = 1
            yield item
    finally:
        stopped.set()
        room.release()
        pieces.put(_STOP)
        if reader and not reader.done():
            reader.cancel()
            await asyncio.wait([reader])


class _Failure:
    def __init__(self, error: BaseException) -> None:
        self.error = error
