"""A progress bar on standard error, for long work at a terminal."""

import argparse
import os
import sys
import time
from collections.abc import Callable, Iterable, Iterator
from typing import TypeVar

from topline.core.sentence import Sentence

Item = TypeVar("Item")

_PACKED = (".epub", ".docx", ".pdf")
"""Their size says nothing of how much text they hold."""
_PATIENCE_S = 0.3
"""Work that ends this soon after its first item never shows a bar."""


def with_progress(
    items: Iterable[Item],
    total: int | None,
    done: Callable[[Item], int] | None = None,
    *,
    label: str = "Working",
) -> Iterator[Item]:
    """Pass `items` on. `done` says how much of `total` an item completes; by default one more."""
    remaining = enumerate(items, 1)
    deadline = None
    for _, item in remaining:
        yield item
        deadline = deadline or time.monotonic() + _PATIENCE_S
        if time.monotonic() > deadline and sys.stderr.isatty():
            break
    else:
        return

    from rich.console import Console
    from rich.progress import Progress

    with Progress(console=Console(stderr=True), transient=True, redirect_stdout=False) as bar:
        task = bar.add_task(label, total=total)
        for count, item in remaining:
            bar.update(task, completed=done(item) if done else count)
            yield item


def through_text(
    sentences: Iterable[Sentence], arguments: argparse.Namespace
) -> Iterator[Sentence]:
    """Show how far the sentences have come in the input. Bytes stand in for characters."""
    total = None
    if arguments.text not in (None, "-"):
        total = len(arguments.text)
    elif len(getattr(arguments, "inputs", ())) > 1:
        total = sum(map(os.path.getsize, filter(os.path.isfile, arguments.inputs))) or None
    elif arguments.input is None or os.path.isfile(arguments.input):
        total = os.stat(arguments.input or 0).st_size or None
    if getattr(arguments, "chapters", None) or (arguments.input or "").lower().endswith(_PACKED):
        total = None
    return with_progress(sentences, total, lambda sentence: sentence.span[1])
