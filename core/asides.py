"""What a user's rule prints is an aside, which the command line keeps out of its results."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stdout
from contextvars import ContextVar
from typing import Any, TextIO, cast

_IN_RULE: ContextVar[bool] = ContextVar("in_rule", default=False)


@contextmanager
def rule_running() -> Iterator[None]:
    """Mark the block as a rule's, in this thread alone: another may be writing audio meanwhile."""
    token = _IN_RULE.set(True)
    try:
        yield
    finally:
        _IN_RULE.reset(token)


@contextmanager
def asides_to_standard_error() -> Iterator[None]:
    """Within the block, `sys.stdout` is standard error for rules, and as it was for all else."""
    with redirect_stdout(sys.stdout and cast(TextIO, _Switch(sys.stdout))):
        yield


class _Switch:
    def __init__(self, results: TextIO) -> None:
        self._results = results

    def __getattr__(self, name: str) -> Any:
        return getattr(sys.stderr if _IN_RULE.get() else self._results, name)
