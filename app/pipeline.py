"""The stages in order: read, parse, pronounce, phrase, accent, time, contour, render."""

import functools
import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import islice

from topline.audio import Audio, joined
from topline.core import limits, registry
from topline.core.errors import InputError
from topline.core.method import Constant
from topline.core.sentence import Samples, Sentence, Word
from topline.core.speaker import PitchRange, Speaker
from topline.frontend.annotate import annotate
from topline.frontend.metrical import assign_stress
from topline.frontend.parser import Parser, load_parser
from topline.frontend.reading import read
from topline.frontend.word_classes import classify
from topline.lexicon.pronounce import Lexicon
from topline.lexicon.weak_forms import reduce_weak_forms
from topline.methods import Choice, Methods, choose_methods
from topline.prosody.accent_stage import assign_accents
from topline.prosody.contour_stage import Refinement, draw_contour
from topline.prosody.phrase_stage import assign_phrases
from topline.prosody.styling import adjusted_range
from topline.prosody.tunes import assign_tones
from topline.vocoder.voice import Voice
from topline.voices import find_voice, render_sentence

Text = str | Iterable[str]
"""A whole text, or its pieces as they come, such as an open file."""

PathName = str | os.PathLike[str]
MARKUPS = ("auto", "text", "markdown", "ssml")

_REMEMBERED_SENTENCES = 5
_LARGEST_BATCH = 64


@dataclass(frozen=True, kw_only=True, eq=False)
class Pipeline:
    """A choice of methods and voice. It loads its models once, and threads may share it.

    The options are those of the command line; docs/python.md describes them.
    """

    phrasing: Choice | None = None
    accents: Choice | None = None
    contour: Choice | None = None
    preset: str | None = None
    constants: Mapping[str, Constant] = field(default_factory=dict)
    voice: str = "slt"
    rate: float = 1.0
    pitch: float = 0.0
    range: float = 1.0
    microprosody: bool = False
    jitter: bool = False
    seed: int = 0
    markup: str = "auto"
    parser: str | None = None
    lexicon: PathName | Sequence[PathName] = ()

    def __post_init__(self) -> None:
        limits.check("a rate", self.rate, limits.RATE)
        limits.check("a pitch shift", self.pitch, limits.PITCH_ST, " semitones")
        limits.check("a range", self.range, limits.RANGE_SCALE)
        if self.markup not in MARKUPS:
            raise InputError(f"unknown markup {self.markup!r}; choose from {', '.join(MARKUPS)}")
        if not isinstance(self.seed, int) or self.seed < 0:
            raise InputError(f"{self.seed!r} is no seed; give a whole number from 0 up")
        _ = self._methods, self._voice, self._lexicon  # so that a bad name is refused at once

    @property
    def sample_rate(self) -> int:
        return self._voice.sample_rate

    @property
    def pitch_range(self) -> PitchRange:
        """The voice's range after `pitch` and `range`."""
        return self._adjusted(self._voice.speaker)

    def analyze(self, text: Text) -> list[Sentence]:
        """Each sentence with its phrases, accents, times and F0."""
        return list(self.realize(map(self.label, self.parse(text))))

    def say(self, text: Text) -> Audio:
        """The whole text as speech."""
        return joined(self.stream(text), self.sample_rate)

    def stream(self, text: Text) -> Iterator[Audio]:
        """Speech a sentence at a time. Joined, it is what `say` gives."""
        for sentence in self.realize(map(self.label, self.parse(text))):
            yield Audio(self.synthesize(sentence), self.sample_rate, (sentence,))

    def render(self, sentences: Iterable[Sentence]) -> Audio:
        """Speak an analysis whose labels were edited: its times and F0 are made anew."""
        chunks = (
            Audio(self.synthesize(sentence), self.sample_rate, (sentence,))
            for sentence in self.realize(sentences)
        )
        return joined(chunks, self.sample_rate)

    def parse(self, text: Text) -> Iterator[Sentence]:
        """First stage: sentences of spoken words, with their syntax and phones."""
        pieces = [text] if isinstance(text, str) else text
        written = read(pieces, markup=self.markup, lexicon=self._lexicon)
        previous: tuple[tuple[Word, ...], ...] = ()
        for batch in _growing_batches(written):
            parses = self._parser.parse([sentence.plain for sentence in batch])
            for sentence, tokens in zip(batch, parses, strict=True):
                parsed = self._lexicon.pronounce(classify(annotate(sentence, tokens)))
                yield parsed.replace(previous=previous)
                previous = (*previous, parsed.words)[-_REMEMBERED_SENTENCES:]
        if not previous:
            raise InputError("the input has no words to speak; give some English text")

    def label(self, sentence: Sentence) -> Sentence:
        """Second stage: breaks, edge tones, metrical stress and accents."""
        phrased = assign_tones(assign_phrases(sentence, self._methods.phrasing))
        accented = assign_accents(assign_stress(phrased), self._methods.accents)
        labelled: Sentence = self._methods.enhance(accented)
        return labelled

    def realize(self, sentences: Iterable[Sentence]) -> Iterator[Sentence]:
        """Third stage: weak forms, times and F0, each sentence starting where the last ended."""
        start_s = 0.0
        for sentence in sentences:
            reduced = reduce_weak_forms(assign_tones(sentence))
            timed = self._methods.timing(reduced, self._speakers(sentence), start_s)
            yield self.draw(timed)
            start_s = timed.end_s

    def draw(self, sentence: Sentence, pitch_range: PitchRange | None = None) -> Sentence:
        """F0 for a sentence that is already timed, in the voice's range or another speaker's."""
        ranges = {name: self._adjusted(s) for name, s in self._speakers(sentence).items()}
        if pitch_range is not None:
            ranges = dict.fromkeys(ranges, self._adjusted(Speaker("", pitch_range)))
        return draw_contour(sentence, self._methods.contour, ranges, self._refinements)

    def synthesize(self, sentence: Sentence) -> Samples:
        """Last stage: the samples for a sentence's times and F0, just as they stand."""
        return render_sentence(sentence, self._voice)

    def _speakers(self, sentence: Sentence) -> dict[str | None, Speaker]:
        others = {word.style.voice for word in sentence.words}
        return {None: self._voice.speaker} | {
            name: registry.lookup("voice", name)().speaker for name in others if name
        }

    def _adjusted(self, speaker: Speaker) -> PitchRange:
        return adjusted_range(speaker.pitch_range, pitch_st=self.pitch, range_scale=self.range)

    @functools.cached_property
    def _methods(self) -> Methods:
        return choose_methods(
            {"phrasing": self.phrasing, "accents": self.accents, "contour": self.contour},
            self.preset,
            self.constants,
            {"seed": self.seed, "rate": self.rate},
        )

    @functools.cached_property
    def _refinements(self) -> list[Refinement]:
        refinements: list[Refinement] = []
        if self.microprosody:
            from topline.prosody.microprosody import add_microprosody

            refinements.append(add_microprosody)
        if self.jitter:
            from topline.prosody.jitter import add_jitter

            refinements.append(functools.partial(add_jitter, seed=self.seed))
        return refinements

    @functools.cached_property
    def _voice(self) -> Voice:
        return find_voice(self.voice)

    @functools.cached_property
    def _lexicon(self) -> Lexicon:
        files = self.lexicon
        return Lexicon([files] if isinstance(files, str | os.PathLike) else files or ())

    @functools.cached_property
    def _parser(self) -> Parser:
        return load_parser(self.parser)


def _growing_batches(sentences: Iterator[Sentence]) -> Iterator[list[Sentence]]:
    """One sentence first, so that speech starts at once; then more, which parses faster."""
    size = 1
    while batch := list(islice(sentences, size)):
        yield batch
        size = min(2 * size, _LARGEST_BATCH)
