"""Audio files, read from start to end without the MP3 decoder's remarks on standard error."""

import os
import re
import sys
import tempfile
import threading
import warnings
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import cache
from typing import IO, Any

import numpy as np
from numpy.typing import NDArray

from topline.core.errors import ToplineWarning

_BLOCK_FRAMES = 1 << 16
_STANDARD_ERROR = 2
_REMARK = re.compile(
    rb"\[[^\]]*libmpg123/|Warning: (Xing|Real sample count|Encountered more data)"
    rb"|Note: (Illegal Audio-MPEG|Trying to resync|Skipped \d+ bytes|Hit end of)"
)
_LOST_SOUND = re.compile(rb"libmpg123/layer\d\.c.*error")
_DIVERTING = threading.Lock()


def opened(source: str | os.PathLike[str] | IO[bytes]) -> Any:
    """A `soundfile.SoundFile`, which raises as that does."""
    # soundfile cannot encode every name that the system allows, but takes bytes as they are.
    is_named = isinstance(source, str | os.PathLike)
    given: Any = source
    if is_named and sys.platform != "win32":
        given = os.fsencode(given)
    with _remarks():
        return _forward_only()(given)


def blocks(file: Any, name: str | None, dtype: str = "float32") -> Iterator[NDArray[np.floating]]:
    """A row for each instant. Damage gets a warning if the file is given a `name`.

    It reads until nothing comes, since a stream's header need not give its true length.
    """
    while True:
        with ExitStack() as stack:
            remarks = stack.enter_context(_remarks()) if file.format == "MP3" else []
            block = file.read(_BLOCK_FRAMES, dtype=dtype, always_2d=True)
        if name and any(map(_LOST_SOUND.search, remarks)):
            message = f"{name} has damaged frames, whose sound is lost; export it again"
            warnings.warn(message, ToplineWarning, stacklevel=2)
            name = None
        if not len(block):
            return
        yield block


def length_s(path: str | os.PathLike[str]) -> float | None:
    """As its header says, or None for a file that cannot be read."""
    import soundfile

    try:
        with opened(path) as file:
            return float(file.frames / file.samplerate)
    except (soundfile.SoundFileError, OSError, TypeError, ValueError):
        return None


@cache
def _forward_only() -> Any:
    import soundfile

    class ForwardOnly(soundfile.SoundFile):  # type: ignore[misc]
        def seekable(self) -> bool:
            """soundfile seeks after every read, and an MP3's frame needs those before it."""
            return False

    return ForwardOnly


@contextmanager
def _remarks() -> Iterator[list[bytes]]:
    """Collect what libmpg123 prints, which libsndfile has no way to turn off. The rest goes on."""
    remarks: list[bytes] = []
    with _DIVERTING, ExitStack() as stack:
        with suppress(OSError):  # with no standard error, or no room, things stay as they are
            usual = stack.enter_context(open(os.dup(_STANDARD_ERROR), "wb", buffering=0))
            held = stack.enter_context(tempfile.TemporaryFile())
            os.dup2(held.fileno(), _STANDARD_ERROR)

            @stack.callback
            def pass_on() -> None:
                os.dup2(usual.fileno(), _STANDARD_ERROR)
                held.seek(0)
                for line in held:
                    with suppress(OSError):
                        (remarks.append if _REMARK.match(line) else usual.write)(line)

        yield remarks
