"""`topline analyze`: text in, analysis out."""

import argparse
import sys

from topline.commands import options
from topline.commands.progress import through_text
from topline.core.errors import InputError
from topline.exports import FORMATS, export
from topline.exports.phone_rows import phone_rows
from topline.exports.table import explained
from topline.inputs.own_times import check_frame
from topline.pipeline import Pipeline


def configure(parser: argparse.ArgumentParser) -> None:
    options.add_text_options(parser)
    options.add_context_option(parser)
    text = "default: as -o suggests, or else table"
    parser.add_argument("-f", "--format", choices=FORMATS, help=text)
    parser.add_argument("--explain", action="store_true", help="add each decision's rule")
    add_frame_option(parser)
    parser.add_argument("-o", "--output", metavar="FILE", help="default: standard output")
    options.add_pipeline_options(parser)


def add_frame_option(parser: argparse.ArgumentParser) -> None:
    text = "the length of a frame in -f phones; default: 256/22050"
    parser.add_argument("--frame", type=_seconds, metavar="SECONDS", help=text)


def _seconds(written: str) -> float:
    try:
        hop, _, rate = written.partition("/")
        seconds = float(hop) / float(rate or 1)
        check_frame(seconds)
    except (ValueError, ZeroDivisionError, InputError):
        raise argparse.ArgumentTypeError(
            f"{written!r} is no length of a frame; give seconds, such as 0.0125 or 300/24000"
        ) from None
    return seconds


def run(arguments: argparse.Namespace) -> None:
    arguments.format = arguments.format or options.format_of(arguments.output, FORMATS)
    if arguments.explain and arguments.format not in ("table", "json", "csv"):
        raise InputError(f"{arguments.format} has no place for rules; use table, json or csv")
    if arguments.frame and arguments.format != "phones":
        raise InputError(f"{arguments.format} has no frames; use --frame with -f phones")
    pipeline = Pipeline(**options.pipeline_options(arguments))
    sentences = options.analysis(pipeline, arguments)
    if arguments.output not in (None, "-") or not sys.stdout.isatty():
        sentences = through_text(sentences, arguments)
    if arguments.explain and arguments.format == "table":
        options.write_output(arguments.output, explained(sentences))
    elif arguments.frame:
        options.write_output(arguments.output, phone_rows(sentences, arguments.frame))
    else:
        options.write_output(arguments.output, export(sentences, arguments.format, pipeline))
