"""`topline download`: fetch a model that is too large to be bundled. Nothing else downloads."""

import argparse
import sys
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from topline.core.errors import InputError, ToplineError, ToplineWarning
from topline.vocoder.kokoro import download, folder, network

_LARGE_BYTES = 10_000_000
"""In a log, a file of this size gets a line for each tenth."""


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "model",
        choices=[folder.NAME],
        help=f"Kokoro-82M and its English voices, 340 MB, into {folder.VARIABLE} or your cache",
    )


def run(arguments: argparse.Namespace) -> None:
    place = folder.location()
    absent = []
    if wanted := download.lacking(place):
        print(f"Downloading Kokoro (Apache-2.0) into {place}", file=sys.stderr)
        with download.downloading(place) as fetch:
            absent = [name for name in wanted if not _fetched(name, fetch)]
    if not (voices := folder.voice_names(place)):
        raise ToplineError(
            "the model is downloaded, but the hub gave no voice file; "
            f"put Kokoro's voices/*.bin in {place / 'voices'}, or check HF_ENDPOINT"
        )
    if absent:
        names = ", ".join(Path(name).stem for name in absent)
        warnings.warn(f"the hub did not give these voices: {names}", ToplineWarning, stacklevel=1)
    try:
        network.check_installed()
    except InputError as error:
        warnings.warn(str(error), ToplineWarning, stacklevel=1)
    usual = f"{folder.NAME}:{folder.usual_voice(place)}"
    count = f"{len(voices)} voice" + "s" * (len(voices) > 1)
    print(f"Kokoro is in {place}, with {count}; try --voice {usual}")


def _fetched(name: str, fetch: Callable[[str, download.Progress], None]) -> bool:
    """A mirror may lack some voices, and the others still speak."""
    try:
        with _progress(name) as progress:
            fetch(name, progress)
    except download.NotOnHubError:
        if name in download.VOICES:
            return False
        raise
    return True


@contextmanager
def _progress(name: str) -> Iterator[download.Progress]:
    """A bar at a terminal, and plain lines elsewhere."""
    if sys.stderr.isatty():
        from rich import progress as bars
        from rich.console import Console

        columns = bars.BarColumn(), bars.DownloadColumn(), bars.TimeRemainingColumn()
        with bars.Progress(name, *columns, console=Console(stderr=True), transient=True) as bar:
            task = bar.add_task(name, total=None)
            yield lambda done, total: bar.update(task, completed=done, total=total)
        return
    shown = 0

    def log(done: int, total: int | None) -> None:
        nonlocal shown
        if total and total >= _LARGE_BYTES and shown < 10 * done // total < 10:
            shown = 10 * done // total
            print(f"{name}: {10 * shown}% of {total / 1e6:.0f} MB", file=sys.stderr, flush=True)

    yield log
    print(f"{name}: 100%", file=sys.stderr, flush=True)
