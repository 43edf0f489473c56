"""What retuning asks of a `Pipeline`, which lies above it and offers it as a method."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Protocol

from topline.core.sentence import Phone, Sentence, Word
from topline.core.speaker import PitchRange
from topline.inputs.sources import Source


class Rules(Protocol):
    @property
    def pitch(self) -> float: ...

    @property
    def range(self) -> float: ...

    @property
    def volume(self) -> float: ...

    def place(
        self,
        text: Source,
        timing: Callable[[list[Word]], Sequence[tuple[Phone, ...]]],
        end_s: float,
    ) -> list[Sentence]: ...

    def realize(self, sentences: Iterable[Sentence]) -> Iterator[Sentence]: ...

    def draw(self, sentence: Sentence, pitch_range: PitchRange | None = None) -> Sentence: ...

    def at_even_loudness(self, sentence: Sentence) -> Sentence: ...
