"""`topline say`: text in, audio out."""

import argparse
import sys
from collections.abc import Iterable

from topline.commands import options
from topline.commands.progress import through_text
from topline.core.errors import InputError
from topline.core.sentence import Samples
from topline.pipeline import Pipeline
from topline.vocoder.audio_files import stream_wav, write_audio


def configure(parser: argparse.ArgumentParser) -> None:
    options.add_text_options(parser)
    parser.add_argument(
        "-o", "--output", required=True, metavar="FILE", help=".wav, .flac or .ogg; - streams WAV"
    )
    options.add_pipeline_options(parser)


def run(arguments: argparse.Namespace) -> None:
    pipeline = Pipeline(**options.pipeline_options(arguments))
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
