"""Open a corpus's text, gzipped or not, and find its recordings."""

import gzip
import zlib
from collections.abc import Iterator
from pathlib import Path
from typing import BinaryIO, cast

from topline.core.decoding import decode, open_input
from topline.core.errors import InputError
from topline.corpora.utterance import Utterance

AUDIO_SUFFIXES = (".wav", ".flac", ".ogg", ".aif", ".aiff", ".mp3")
_GZIP_MAGIC = b"\x1f\x8b"


def corpus_text(path: Path) -> str:
    return "".join(_pieces(path))


def numbered_lines(path: Path) -> Iterator[tuple[int, str]]:
    """The lines that are not blank, each with its number from 1."""
    for number, line in enumerate(corpus_text(path).split("\n"), 1):
        if line.strip():
            yield number, line.rstrip("\r")


def first_line(path: Path) -> str:
    """The start of the first line that is not blank."""
    head = ""
    for piece in _pieces(path):
        head = (head + piece).lstrip()
        if "\n" in head:
            break
    return head.partition("\n")[0]


def find_recordings(
    utterances: list[Utterance], corpus: Path, folder: Path | None
) -> list[Utterance]:
    """Give each utterance the audio file that is named for its id.

    Without a `folder`, those for `slt.jsonl` lie beside it or in `slt/`, `wavs/`, `wav/`, `clips/`
    or `audio/`.
    """
    if folder is None:
        home = corpus if corpus.is_dir() else corpus.parent
        names = ("", corpus.name.partition(".")[0], "wavs", "wav", "clips", "audio")
        paths = [path for name in names if (home / name).is_dir() for path in _audio(home / name)]
    elif folder.is_dir():
        paths = [path for path in folder.rglob("*") if path.suffix.lower() in AUDIO_SUFFIXES]
        utterances = [utterance.replace(recording=None) for utterance in utterances]
    else:
        raise InputError(f"cannot read {folder}: there is no such folder; check the name")
    by_id = {path.stem: path for path in reversed(paths)}
    by_id |= {f"{path.parent.name}/{path.stem}": path for path in paths}
    return [
        each.replace(
            recording=each.recording or by_id.get(each.id) or by_id.get(Path(each.id).name)
        )
        for each in utterances
    ]


def _audio(folder: Path) -> list[Path]:
    return sorted(path for path in folder.iterdir() if path.suffix.lower() in AUDIO_SUFFIXES)


def _pieces(path: Path) -> Iterator[str]:
    with open_input(path) as file:
        if not file.seekable():
            raise InputError(f"cannot read {path}: it is a pipe; save the corpus as a file")
        zipped = file.read(2) == _GZIP_MAGIC
        file.seek(0)
        stream = cast(BinaryIO, gzip.GzipFile(fileobj=file)) if zipped else file
        try:
            yield from decode(stream, name=str(path))
        except (EOFError, zlib.error) as error:
            raise InputError(f"cannot unzip {path}: {error}; fetch the file again") from None
