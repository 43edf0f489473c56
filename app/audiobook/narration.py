"""Speak a book's chapters into a folder, in constant memory, going on from any earlier attempt.

A chapter's samples are added to a hidden file as they come, and encoded when it ends. The hidden
file is named for all that decides the speech, so its length alone says which sentences are done.
"""

import hashlib
from collections import deque
from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import BinaryIO, NamedTuple

import numpy as np

from topline.audiobook.superseded import KIND
from topline.batch.output_folder import OutputFolder
from topline.batch.speech import synthesized
from topline.core.errors import InputError, NotationError
from topline.core.sentence import Samples, Sentence
from topline.frontend.documents import settings_of
from topline.inputs.document import Chapter
from topline.inputs.sources import NoWordsError
from topline.pipeline import Pipeline
from topline.vocoder.audio_files import BLOCK_SAMPLES, to_pcm16

PARTIAL = ".topline-chapter-{}.pcm"
_SAMPLE_BYTES = 2

Encoder = Callable[[Path, Path], None]
"""Makes the second file from the first, which holds bare 16-bit samples."""


class Track(NamedTuple):
    """A chapter, the name of its file, and a digest of all that decides what the file holds."""

    chapter: Chapter
    name: str
    recipe: str


class Step(NamedTuple):
    """How far the book has come. Characters stand in for time."""

    track: Track
    characters: int
    is_finished: bool = False
    """Whether the track's file has just been put in place."""


def recipe_of(chapter: Chapter, fingerprint: str) -> str:
    digest = hashlib.sha256(fingerprint.encode())
    for piece in chapter:
        digest.update((piece + settings_of(piece)).encode(errors="surrogatepass"))
    return digest.hexdigest()


def samples_in(partial: Path) -> Iterator[Samples]:
    with partial.open("rb") as file:
        while block := file.read(BLOCK_SAMPLES * _SAMPLE_BYTES):
            yield np.frombuffer(block, "<i2") / np.float32(32768)


class Narration:
    def __init__(self, tracks: Sequence[Track], pipeline: Pipeline, folder: OutputFolder) -> None:
        self._pipeline, self._folder = pipeline, folder
        self.due = [track for track in tracks if not folder.has(track.name, track.recipe)]
        self.total = sum(track.chapter.characters for track in tracks)
        self._done = self.total - sum(track.chapter.characters for track in self.due)
        for track in self.due:
            folder.check_replaceable(track.name)
        self.is_resumed = self._done > 0 or any(map(self._held_samples, self.due))

    def run(self, encode: Encoder, jobs: int) -> Generator[Step, None, None]:
        """A step for each sentence, and for each chapter's file. Workers start before the first."""
        waiting, owners = deque(self.due), deque[Track]()
        with ExitStack() as stack:
            sentences = self._sentences({t: self._held_samples(t) for t in self.due}, owners)
            spoken = synthesized(sentences, self._pipeline, jobs if self.due else 0)
            file: BinaryIO | None = None
            for sentence, samples in stack.enter_context(spoken):
                track = owners.popleft()
                if file is None or waiting[0] is not track:
                    if file:
                        file.close()
                    while waiting[0] is not track:
                        yield self._finish(waiting.popleft(), encode)
                    file = stack.enter_context(self._partial(track).open("ab"))
                    file.truncate(self._samples_before(sentence.start_s) * _SAMPLE_BYTES)
                file.write(to_pcm16(samples).tobytes())
                file.flush()
                yield Step(track, self._done + min(sentence.span[1], track.chapter.characters))
        while waiting:
            yield self._finish(waiting.popleft(), encode)
        for stale in self._folder.root.glob(PARTIAL.format("*")):
            stale.unlink()

    def _sentences(self, held: dict[Track, int], owners: deque[Track]) -> Iterator[Sentence]:
        """Those still to be spoken. A chapter is analysed from its start, which takes little."""
        pipeline = self._pipeline
        for track, count in held.items():
            try:
                with suppress(NoWordsError):  # all of it may be code that is skipped
                    for sentence in pipeline.label_and_realize(pipeline.parse(track.chapter)):
                        if self._samples_before(sentence.end_s) > count:
                            owners.append(track)
                            yield sentence
            except NotationError as error:
                raise InputError(f"chapter {track.chapter.number}, {error}") from None

    def _finish(self, track: Track, encode: Encoder) -> Step:
        if self._held_samples(track):
            scratch = self._folder.scratch / f"chapter{Path(track.name).suffix}"
            encode(self._partial(track), scratch)
            self._folder.keep(scratch, track.name, track.recipe, KIND)
            self._partial(track).unlink()
        self._done += track.chapter.characters
        return Step(track, self._done, is_finished=True)

    def _partial(self, track: Track) -> Path:
        name = hashlib.sha256((track.recipe + track.name).encode()).hexdigest()[:24]
        return self._folder.root / PARTIAL.format(name)

    def _held_samples(self, track: Track) -> int:
        partial = self._partial(track)
        if partial.is_symlink():
            partial.unlink()
        return partial.stat().st_size // _SAMPLE_BYTES if partial.is_file() else 0

    def _samples_before(self, time_s: float) -> int:
        return round(time_s * self._pipeline.sample_rate)
