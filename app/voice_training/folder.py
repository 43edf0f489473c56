"""A folder of recordings: `metadata.csv`, and a sound file in `wavs/` for each of its rows."""

import os
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from topline.batch.manifests import manifest_items
from topline.core.errors import InputError
from topline.core.files import note_input
from topline.corpora import Utterance

METADATA, SOUNDS = "metadata.csv", "wavs"
SUFFIXES = (".wav", ".flac", ".aiff", ".aif", ".ogg", ".opus", ".mp3")
"""In order of preference, where a recording is there in several formats."""

_LAYOUT = f"give a folder with {METADATA} (a line of id|text for each recording) and {SOUNDS}/"


class LeftOut(NamedTuple):
    name: str
    reason: str


def read_folder(folder: Path, encoding: str | None = None) -> tuple[list[Utterance], list[LeftOut]]:
    """Each row that has a text and a file, and the rows and files that lack their other half."""
    if not folder.is_dir():
        raise InputError(f"there is no folder {folder}; {_LAYOUT}")
    if not (folder / METADATA).is_file() or not (folder / SOUNDS).is_dir():
        lacking = f"{SOUNDS}/" if (folder / METADATA).is_file() else METADATA
        raise InputError(f"{folder} has no {lacking}; {_LAYOUT}")
    files: dict[str, Path] = {}
    for path in sorted(_sound_files(folder / SOUNDS), key=_preference):
        note_input(path)
        files.setdefault(path.relative_to(folder / SOUNDS).with_suffix("").as_posix(), path)
    folded = {name.casefold(): name for name in files}

    utterances, left_out = [], []
    named: set[str] = set()
    for item in manifest_items(folder / METADATA, encoding=encoding):
        name = item.id.replace("\\", "/").removeprefix("./").removeprefix(f"{SOUNDS}/")
        name = name if name in files else folded.get(name.casefold(), name)
        if item.problem:
            reason = item.problem
        elif name in named:
            reason = f"an earlier row has the same id ({item.place}); give each row its own"
        elif name not in files:
            reason = f"{SOUNDS}/ has no sound file of that name; add it, or mend the id"
        elif not item.text:
            reason = f"it has no text ({item.place}); write what is said"
        else:
            reason, chapter = "", name.rpartition("-")[0]
            utterances.append(Utterance(name, str(item.text), (), "", chapter, files[name]))
        if reason:
            left_out.append(LeftOut(name or item.place, reason))
        named.add(name)
    unnamed = f"{METADATA} has no row for it; add one"
    return utterances, left_out + [LeftOut(name, unnamed) for name in sorted(files.keys() - named)]


def _sound_files(folder: Path) -> Iterator[Path]:
    for parent, _, names in os.walk(folder):
        paths = (Path(parent, name) for name in names if not name.startswith("."))
        yield from (path for path in paths if path.suffix.lower() in SUFFIXES)


def _preference(path: Path) -> int:
    return SUFFIXES.index(path.suffix.lower())
