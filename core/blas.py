"""NumPy's matrix products on one thread, since the way they are divided decides their rounding.

OpenBLAS has one thread count for the whole process. So the first of our threads to need it lowers
the count, and the last to finish puts it back. MKL and OpenMP may keep a count for each thread.
"""

import os
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

_VARIABLES = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS")
_OPENBLAS_SETTERS = [
    f"{prefix}openblas_set_num_threads{suffix}"
    for prefix in ("scipy_", "")
    for suffix in ("64_", "", "_64")
]


class _Libraries:
    def __init__(self) -> None:
        self.lock = threading.Lock()
        self.found: list[Any] | None = None
        self.users = 0
        self.lowered: dict[Any, int] = {}
        """The former count of each library that has one for the whole process."""

    def lower(self) -> dict[Any, int]:
        """Return the former counts that are this thread's own."""
        own: dict[Any, int] = {}
        with self.lock:
            if self.found is None:
                from threadpoolctl import ThreadpoolController

                self.found = ThreadpoolController().select(user_api="blas").lib_controllers
            for library in self.found:
                if (count := library.get_num_threads() or 1) > 1:
                    (own if _counts_by_thread(library) else self.lowered)[library] = count
                    _set_count(library, 1)
            self.users += 1
        return own

    def restore(self, own: dict[Any, int]) -> None:
        with self.lock:
            self.users = max(self.users - 1, 0)
            if not self.users:
                own, self.lowered = own | self.lowered, {}
            for library, count in own.items():
                if library.get_num_threads() == 1:  # or the caller has chosen anew meanwhile
                    _set_count(library, count)

    def after_fork(self) -> None:
        """The other threads are gone, and will put nothing back."""
        self.lock, self.users = threading.Lock(), 0
        self.restore({})


_libraries = _Libraries()
if sys.platform != "win32":
    os.register_at_fork(after_in_child=_libraries.after_fork)


@contextmanager
def one_thread() -> Iterator[None]:
    """A block, or as a decorator a function, whose products do not depend on the thread count."""
    own = _libraries.lower()
    try:
        yield
    finally:
        _libraries.restore(own)


def prefer_one_thread() -> None:
    """For a process that is ours. The matrices are small, so more threads would only spin."""
    counts = {os.environ.setdefault(variable, "1") for variable in _VARIABLES}
    if counts == {"1"} and "numpy" not in sys.modules:
        _libraries.found = []  # none will need lowering, and finding them slows the start


def _set_count(library: Any, count: int) -> None:
    """threadpoolctl 3.8 lets only one thread at a time set OpenBLAS, and ignores the others."""
    for name in () if _counts_by_thread(library) else _OPENBLAS_SETTERS:
        if setter := getattr(library.dynlib, name, None):
            setter(count)
            return
    library.set_num_threads(count)


def _counts_by_thread(library: Any) -> bool:
    return library.internal_api == "mkl" or getattr(library, "threading_layer", "") == "openmp"
