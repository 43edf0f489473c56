"""One text on several cores, with the very samples that one core gives.

    this process   read ->         pronounce, label, time, draw ->          write
    one worker             parse ->
    `jobs` workers                                                 render ->

Loading spaCy is the one step that nothing can share, so it starts first, in a process of its own.
Meanwhile this one reads ahead and looks words up, and the others load the voice. Every rule runs
here, in the order of the text, so a rule that keeps state gives the same result as with one job.
"""

import sys
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from concurrent.futures import Future
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import replace
from typing import Any

import numpy as np

from topline.core.errors import ToplineError
from topline.core.sentence import Contour, Phone, Samples, Sentence, Word
from topline.frontend.annotate import annotate
from topline.frontend.parser import Token, load_parser
from topline.pipeline import Pipeline, _growing_batches
from topline.scaling.workers import Worker, ahead

Parses = list[tuple[Token, ...]]

_BATCHES_AHEAD = 12
"""Of sentences that are read but not yet labelled: enough to fill the time that spaCy takes."""
_SENTENCES_AHEAD_PER_JOB = 8
"""Enough that no job waits while another renders a long sentence. This bounds the memory."""
_SWITCH_INTERVAL_S = 0.0005
"""A worker stands still until we take its samples, and Python's 5 ms between threads is long."""


class _ParsedElsewhere(Pipeline):
    """A pipeline that leaves parsing to a worker, and never imports spaCy."""

    parsing: Worker[Sequence[str], Parses]

    def _annotated(self, written: Iterator[Sentence]) -> Iterator[Sentence]:
        for batch, parses in ahead(self._submitted(written), _BATCHES_AHEAD):
            yield from map(annotate, batch, parses.result())

    def _submitted(
        self, written: Iterator[Sentence]
    ) -> Iterator[tuple[list[Sentence], Future[Parses]]]:
        first = None
        for batch in _growing_batches(written):
            parses = self.parsing.submit([sentence.plain for sentence in batch])
            yield batch, parses
            first = first or parses
            for sentence in batch:
                if not first.done():
                    # Only to fill the lexicon's caches. An error will come again in its turn.
                    with suppress(ToplineError):
                        self._lexicon.pronounce(sentence)


@contextmanager
def speaking(
    text: Iterable[str], options: Mapping[str, Any], jobs: int
) -> Iterator[tuple[Iterator[tuple[Sentence, Samples]], int]]:
    """Each sentence with its samples, in order, and their rate. The workers end with the block."""
    with ExitStack() as stack:
        parsing = stack.enter_context(Worker(_parser, options.get("parser")))
        pipeline = _ParsedElsewhere(**options)
        vars(pipeline)["parsing"] = parsing
        renderers = [stack.enter_context(Worker(_renderer, pipeline)) for _ in range(jobs)]
        stack.callback(sys.setswitchinterval, sys.getswitchinterval())
        sys.setswitchinterval(_SWITCH_INTERVAL_S)

        def submitted() -> Iterator[tuple[Sentence, Future[Samples]]]:
            for sentence in pipeline.realize(map(pipeline.label, pipeline.parse(text))):
                idlest = min(renderers, key=lambda worker: worker.backlog)
                yield sentence, idlest.submit(_for_rendering(sentence))

        coming = ahead(submitted(), _SENTENCES_AHEAD_PER_JOB * jobs)
        yield ((sentence, samples.result()) for sentence, samples in coming), pipeline.sample_rate


def _for_rendering(sentence: Sentence) -> Sentence:
    """Without what no voice needs, which is most of a pickle."""
    return sentence.replace(previous=(), f0=sentence.f0 and replace(sentence.f0, guides={}))


def _parser(name: str | None) -> Callable[[Sequence[str]], Parses]:
    return load_parser(name).parse


def _renderer(pipeline: Pipeline) -> Callable[[Sentence], Samples]:
    """Say one vowel, which loads the voice and the vocoder."""
    vowel = Word("ah", phones=(Phone("AA1", 0.0, 0.1),))
    f0 = Contour(0.0, 0.1, np.full(2, pipeline.pitch_range.floor_hz))
    pipeline.synthesize(Sentence("ah", (0, 2), (vowel,), end_s=0.1, f0=f0))
    return pipeline.synthesize
