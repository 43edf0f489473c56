"""Worker processes that never outlive their parent, and say nothing of their own.

The standard pools will not do: when a worker is killed, one hangs, and the other loses all its work
and cannot say which task was the cause.
"""

import multiprocessing
import os
import queue
import signal
import sys
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future
from contextlib import contextmanager, suppress
from multiprocessing.connection import Connection
from typing import Any, Generic, Self, TypeVar

from topline.core.errors import ToplineError

Task = TypeVar("Task")
Result = TypeVar("Result")

_STOPPING_SIGNALS = {signal.SIGINT, signal.SIGTERM}
_LAST_BREATH_S = 1.0
"""How long a process may take to end once its connection has closed."""


class WorkerLostError(ToplineError):
    """A worker process ended before it had answered."""


class Worker(Generic[Task, Result]):
    """A process that calls `prepare(*arguments)` once, and what that returns for each task in turn.

    It starts at once. Leaving its `with` block kills it, whatever it is doing.
    """

    def __init__(self, prepare: Callable[..., Callable[[Task], Result]], *arguments: Any) -> None:
        # A fork has our imports for free, but is safe only on Linux and with no other thread.
        can_fork = sys.platform == "linux" and threading.active_count() == 1
        context: Any = multiprocessing.get_context("fork" if can_fork else "spawn")
        self._connection, theirs = context.Pipe()
        self._process = context.Process(target=_serve, args=(theirs, prepare, arguments))
        self._process.daemon = True
        self._waiting: deque[Future[Result]] = deque()
        self._lost: WorkerLostError | None = None
        self._lock = threading.Lock()
        # Started by the first task, so that more workers can be forked until then.
        self._listener = threading.Thread(target=self._listen, daemon=True)
        try:
            with theirs, _signals_held():
                self._process.start()
        except OSError as error:
            raise ToplineError(
                f"cannot start another job: {error.strerror or error}; ask for fewer --jobs"
            ) from None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.stop()

    @property
    def backlog(self) -> int:
        return len(self._waiting)

    def submit(self, task: Task) -> Future[Result]:
        """Queue a task. Only one thread may submit."""
        future: Future[Result] = Future()
        with self._lock:
            if self._lost:
                future.set_exception(self._lost)
                return future
            self._waiting.append(future)
        if self._listener.ident is None:
            self._listener.start()
        with suppress(OSError):  # the listener finds out too, and fails the future
            self._connection.send(task)
        return future

    def stop(self) -> None:
        self._process.kill()
        self._process.join()

    def _listen(self) -> None:
        with suppress(EOFError, OSError):
            while True:
                result, error = self._connection.recv()
                if error is None:
                    self._waiting.popleft().set_result(result)
                else:
                    self._waiting.popleft().set_exception(error)
        self._process.join(_LAST_BREATH_S)
        code = self._process.exitcode or 0
        cause = f"was killed by signal {-code}" if code < 0 else f"ended with exit code {code}"
        with self._lock:
            self._lost = WorkerLostError(
                f"a worker process {cause}; if memory ran out, ask for fewer --jobs"
            )
        while self._waiting:
            self._waiting.popleft().set_exception(self._lost)


def ahead(items: Iterable[Result], count: int) -> Iterator[Result]:
    """The same items and errors, drawn by a thread that keeps up to `count` of them ready."""
    ready: queue.Queue[Any] = queue.Queue(count)
    abandoned = threading.Event()

    def draw() -> None:
        try:
            for item in items:
                ready.put((item,))
                if abandoned.is_set():
                    return
            ready.put(None)
        except BaseException as error:
            ready.put(error)

    threading.Thread(target=draw, daemon=True).start()
    try:
        while (entry := ready.get()) is not None:
            if isinstance(entry, BaseException):
                raise entry
            yield entry[0]
    finally:
        abandoned.set()
        with suppress(queue.Empty):
            ready.get_nowait()  # makes room, so that the thread wakes to see it


def as_topline_error(error: Exception) -> ToplineError:
    """An error that can cross to another process, and be told in one line."""
    if isinstance(error, ToplineError):
        return error
    return ToplineError(f"a job failed with {error!r}; report this, with the text")


def _serve(
    connection: Connection, prepare: Callable[..., Callable[[Any], Any]], arguments: tuple[Any, ...]
) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C reaches us all; the parent decides
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    if sys.platform != "win32":
        signal.pthread_sigmask(signal.SIG_UNBLOCK, _STOPPING_SIGNALS)
    threading.Thread(target=_end_with_parent, daemon=True).start()
    failure = None
    try:
        work = prepare(*arguments)
    except Exception as error:
        failure = as_topline_error(error)
    with suppress(EOFError, OSError):
        while True:
            task = connection.recv()
            try:
                answer = (None, failure) if failure else (work(task), None)
            except Exception as error:
                answer = (None, as_topline_error(error))
            connection.send(answer)


def _end_with_parent() -> None:
    """Even a parent that was killed outright, and could not stop us."""
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


@contextmanager
def _signals_held() -> Iterator[None]:
    """A new process must not be interrupted before it has set its own handlers."""
    if sys.platform == "win32":
        yield
        return
    before = signal.pthread_sigmask(signal.SIG_BLOCK, _STOPPING_SIGNALS)
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)
