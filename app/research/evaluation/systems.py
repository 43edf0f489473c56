"""What is scored: a pipeline or a baseline."""

from collections.abc import Callable
from typing import NamedTuple

from topline.core.sentence import Sentence
from topline.frontend.discourse.sequence import remembering
from topline.pipeline import Pipeline
from topline.research.evaluation.trial import Reading, Trial


class System(NamedTuple):
    """Something that reads a parsed utterance."""

    name: str
    label: Callable[[Trial], Reading]
    realize: Callable[[Trial], Reading]
    """As `label`, with times and F0."""
    only_task: str | None = None


class _Memory(NamedTuple):
    utterance: str | None = None
    sentence: Sentence | None = None


class Reader:
    """Reads as `Pipeline.analyze` does: each sentence knows how those before it were read.

    That includes the last utterance's, if the trial `follows` it.
    """

    def __init__(self, pipeline: Pipeline, *, timed: bool) -> None:
        self._pipeline, self._timed = pipeline, timed
        self.memory = _Memory()

    def read(self, trial: Trial) -> Reading:
        before = self.memory.sentence if self.memory.utterance == trial.follows else None
        reading: list[Sentence] = []
        # Lazy, so that a sentence is labelled only once the one before it is finished.
        labelled = (
            self._pipeline.label(remembering(reading[-1] if reading else before, sentence))
            for sentence in trial.parsed
        )
        for sentence in self._pipeline.realize(labelled) if self._timed else labelled:
            reading.append(sentence)
        self.memory = _Memory(trial.utterance.id, reading[-1] if reading else before)
        return reading

    def remembers_as(self, other: "Reader") -> bool:
        """Whether a sentence that followed would have the same context in both."""
        return self._context() == other._context()

    def _context(self) -> list[object]:
        last = self.memory.sentence
        previous = remembering(last, last).previous if last else ()
        return [(word, word.f0_hz) for words in previous for word in words]


def pipeline_system(name: str, pipeline: Pipeline) -> System:
    return System(name, Reader(pipeline, timed=False).read, Reader(pipeline, timed=True).read)
