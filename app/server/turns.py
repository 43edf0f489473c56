"""Worker threads that take the step that is due first, so a short request passes long ones."""

import heapq
import itertools
import threading
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from typing import Any, TypeVar

T = TypeVar("T")


class Turns(ThreadPoolExecutor):
    def __init__(self, threads: int) -> None:
        super().__init__(threads)
        self._waiting: list[tuple[float, int, Future[Any], Callable[[], Any]]] = []
        self._arrivals = itertools.count()
        self._choosing = threading.Lock()

    def submit_due(self, due_s: float, work: Callable[[], T]) -> Future[T]:
        """`due_s` only orders the steps that wait. No thread idles until then."""
        future: Future[T] = Future()
        with self._choosing:
            heapq.heappush(self._waiting, (due_s, next(self._arrivals), future, work))
        self.submit(self._take_turn)
        return future

    def _take_turn(self) -> None:
        with self._choosing:
            _, _, future, work = heapq.heappop(self._waiting)
        if future.set_running_or_notify_cancel():
            try:
                future.set_result(work())
            except BaseException as error:
                future.set_exception(error)
                del future, work  # the error's traceback holds this frame
