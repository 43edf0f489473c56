"""How far a book has come and how long is left: a bar at a terminal, and lines in a log."""

import sys
import time
from collections.abc import Iterator
from itertools import chain

from topline.audiobook.narration import Step

LINE_EVERY_S = 60.0


class Forecast:
    """The time left, at the pace since the first sentence; before that, models were loading."""

    def __init__(self, total: int, first: int, now_s: float) -> None:
        self._total, self._first, self._start_s = total, first, now_s

    def describe(self, characters: int, now_s: float) -> str:
        share = f"{100 * characters // max(self._total, 1)}%"
        if characters <= self._first or characters >= self._total:
            return share
        pace_s = (now_s - self._start_s) / (characters - self._first)
        return f"{share}, about {_rounded(pace_s * (self._total - characters))} left"


def follow(steps: Iterator[Step], total: int, numbers: dict[str, str]) -> None:
    """Draw all the steps. `numbers` has "2 of 12" for the name of each track."""
    if (first := next(steps, None)) is None:
        return
    forecast = Forecast(total, first.characters, time.monotonic())
    if not sys.stderr.isatty():
        told_s = time.monotonic()
        for track, characters, is_finished in chain([first], steps):
            if (now_s := time.monotonic()) > told_s + LINE_EVERY_S or is_finished:
                state = f"chapter {numbers[track.name]}{' done' * is_finished}"
                print(f"topline: {state}: {forecast.describe(characters, now_s)}", file=sys.stderr)
                told_s = now_s
        return

    from rich.console import Console
    from rich.progress import BarColumn, Progress, TextColumn

    columns = TextColumn("{task.description}"), BarColumn(), TextColumn("{task.fields[left]}")
    with Progress(*columns, console=Console(stderr=True), transient=True) as bar:
        task = bar.add_task("", total=total, left="")
        for track, characters, _ in chain([first], steps):
            left = forecast.describe(characters, time.monotonic())
            bar.update(
                task, completed=characters, description=f"Chapter {numbers[track.name]}", left=left
            )


def _rounded(time_s: float) -> str:
    hours, minutes = divmod(round(time_s / 60), 60)
    if time_s < 90:
        return f"{max(round(time_s), 1)} s"
    return f"{hours} h {minutes} min" if hours else f"{minutes} min"
