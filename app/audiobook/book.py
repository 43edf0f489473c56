"""A book as a folder with a file for each chapter, or as one M4B."""

import os
import re
import sys
from collections.abc import Collection, Mapping, Sequence
from contextlib import closing, suppress
from pathlib import Path
from typing import Any, NamedTuple

from topline.audiobook import m4b
from topline.audiobook.containers import whole_frames
from topline.audiobook.narration import Encoder, Narration, Track, recipe_of, samples_in
from topline.audiobook.progress import follow
from topline.audiobook.superseded import listed, remove_superseded
from topline.batch import output_folder
from topline.batch.job import Job, fingerprint
from topline.core.errors import InputError
from topline.core.files import replacing
from topline.frontend.documents.prose import Cover
from topline.inputs.document import Chapter
from topline.pipeline import Pipeline
from topline.vocoder.audio_files import write_audio

PARTS_SUFFIX = ".parts"
"""Beside an M4B, the folder that holds its chapters until all are done."""
_LONGEST_TITLE_BYTES = 120


class Book(NamedTuple):
    chapters: Sequence[Chapter]
    title: str
    author: str
    cover: Cover | None
    left_out: Collection[int] = ()
    """The numbers of its chapters that are not to be spoken this time."""


def write_folder(book: Book, path: str, options: Mapping[str, Any], format: str, jobs: int) -> None:
    """`options` are for `Pipeline`. Chapters that are there already, and unchanged, are kept."""
    pipeline = Pipeline(**options)
    width = max(len(str(max(chapter.number for chapter in book.chapters))), 2)
    names = [
        f"{c.number:0{width}} {_file_name(c.title)}".strip() + f".{format}" for c in book.chapters
    ]
    tracks = _tracks(book, names, Job(options, format))

    def encode(partial: Path, scratch: Path) -> None:
        write_audio(scratch, samples_in(partial), pipeline.sample_rate, format)

    output_folder.check_unoccupied(path, names)
    with output_folder.opened(path) as folder:
        spoken = _narrate(tracks, pipeline, folder, encode, jobs)
        if gone := remove_superseded(folder, [track.name for track in spoken], book.left_out):
            print(
                f"topline: removed what is no longer in the book: {listed(gone)}", file=sys.stderr
            )


def write_m4b(book: Book, path: str, options: Mapping[str, Any], jobs: int) -> None:
    pipeline = Pipeline(**options)
    encoder = m4b.M4b(pipeline.sample_rate)
    if os.path.exists(path) and not (os.path.isfile(path) or os.path.isdir(path)):
        raise InputError(f"cannot write {path}: an M4B cannot go to a pipe or device; give a file")
    with suppress(_Writable), replacing(path):  # refuse a bad place before hours of work
        raise _Writable
    names = [f"{chapter.number}{m4b.SUFFIX}" for chapter in book.chapters]
    tracks = _tracks(book, names, Job(options, "m4b"))
    output_folder.check_unoccupied(path + PARTS_SUFFIX, names)
    with output_folder.opened(path + PARTS_SUFFIX) as folder:
        for name in names:  # an earlier release took a part that was cut short for a whole one
            if folder.is_as_written(name) and not whole_frames(folder.target(name)):
                folder.target(name).unlink()
        spoken = _narrate(tracks, pipeline, folder, encoder.encode, jobs)
        parts = [(track.chapter.title, folder.target(track.name)) for track in spoken]
        with replacing(path) as scratch:
            facts = {"title": book.title, "author": book.author}
            encoder.join(parts, scratch, **facts, cover=book.cover, scratch=folder.scratch)
        remove_superseded(folder, [track.name for track in spoken], book.left_out)
        for _, part in parts:
            part.unlink()
    if os.listdir(folder.root) == [output_folder.JOURNAL]:
        (folder.root / output_folder.JOURNAL).unlink()
        folder.root.rmdir()


class _Writable(Exception):
    """Leaves `replacing` with nothing replaced."""


def _tracks(book: Book, names: Sequence[str], job: Job) -> list[Track]:
    digest = fingerprint(job)
    pairs = zip(book.chapters, names, strict=True)
    return [Track(chapter, name, recipe_of(chapter, digest)) for chapter, name in pairs]


def _narrate(
    tracks: Sequence[Track],
    pipeline: Pipeline,
    folder: output_folder.OutputFolder,
    encode: Encoder,
    jobs: int,
) -> list[Track]:
    """The tracks that had words, and now have files."""
    narration = Narration(tracks, pipeline, folder)
    if narration.is_resumed:
        done = f"{len(tracks) - len(narration.due)} of {len(tracks)} chapters are already done"
        print(f"topline: resuming: {done}", file=sys.stderr)
    numbers = {track.name: f"{n} of {len(tracks)}" for n, track in enumerate(tracks, 1)}
    try:
        with closing(narration.run(encode, jobs)) as steps:
            follow(steps, narration.total, numbers)
    except (KeyboardInterrupt, SystemExit):
        print("topline: stopped; run the same command again to go on", file=sys.stderr)
        raise
    if not (spoken := [track for track in tracks if folder.has(track.name, track.recipe)]):
        raise InputError("the input has no words to speak; give some English text")
    return spoken


def _file_name(title: str) -> str:
    """A title with only what every file system takes."""
    plain = " ".join(re.sub(r'[<>:"/\\|?*…]', " ", title).split())
    encoding = sys.getfilesystemencoding()
    return (
        plain.encode(encoding, "ignore")[:_LONGEST_TITLE_BYTES]
        .decode(encoding, "ignore")
        .strip(" .")
    )
