"""`topline say`: text in, audio out."""

import argparse
import os
import sys
from collections import deque
from collections.abc import Iterable, Iterator

from topline.commands import options
from topline.commands.progress import through_text
from topline.core.errors import InputError
from topline.core.sentence import Samples, Sentence
from topline.pipeline import Pipeline
from topline.vocoder.audio_files import stream_wav, write_audio

MOST_JOBS = 256
"""Each job is a process, so a slip of the finger must not start thousands."""


def configure(parser: argparse.ArgumentParser) -> None:
    options.add_text_options(parser)
    parser.add_argument(
        "-o", "--output", required=True, metavar="FILE", help=".wav, .flac or .ogg; - streams WAV"
    )
    add_jobs_option(parser)
    options.add_pipeline_options(parser)


def add_jobs_option(parser: "argparse._ActionsContainer") -> None:
    parser.add_argument(
        "-j",
        "--jobs",
        type=_jobs,
        default=1,
        metavar="N",
        help="cores to use, or 0 for all (default: 1)",
    )


def run(arguments: argparse.Namespace) -> None:
    pipeline = Pipeline(**options.pipeline_options(arguments))
    if arguments.jobs > 1:
        _run_jobs(pipeline, arguments)
        return
    labelled = map(pipeline.label, pipeline.parse(options.input_text(arguments)))
    sentences = through_text(pipeline.realize(labelled), arguments)
    write_speech(arguments.output, map(pipeline.synthesize, sentences), pipeline.sample_rate)


def write_speech(output: str, chunks: Iterable[Samples], sample_rate: int) -> None:
    """Write audio to a file, or stream it to standard output for "-"."""
    if output != "-":
        write_audio(output, chunks, sample_rate)
    elif sys.stdout.isatty():
        raise InputError("audio cannot be shown on a terminal; pipe it to a player, or use -o FILE")
    else:
        stream_wav(sys.stdout.buffer, chunks, sample_rate)


def _run_jobs(pipeline: Pipeline, arguments: argparse.Namespace) -> None:
    from topline.batch.speech import speaking

    def text(_stdin: object = sys.stdin) -> Iterator[str]:
        # A thread may still be waiting here when we exit, and Python aborts if it then closes
        # standard input. It closes only what nothing refers to.
        yield from options.input_text(arguments)

    with speaking(text(), pipeline, arguments.jobs) as spoken:
        samples: deque[Samples] = deque()

        def sentences() -> Iterator[Sentence]:
            for sentence, sound in spoken:
                samples.append(sound)
                yield sentence

        chunks = (samples.popleft() for _ in through_text(sentences(), arguments))
        write_speech(arguments.output, chunks, pipeline.sample_rate)


def _jobs(value: str) -> int:
    if not value.isdecimal() or int(value) > MOST_JOBS:
        raise argparse.ArgumentTypeError(f"{value!r} is not a whole number from 0 to {MOST_JOBS}")
    cores = len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count()
    return int(value) or cores or 1
