"""`topline analyze`: text in, analysis out."""

import argparse
import sys

from topline.commands import options
from topline.commands.progress import through_text
from topline.core.errors import InputError
from topline.exports import FORMATS, export
from topline.exports.table import explained
from topline.pipeline import Pipeline


def configure(parser: argparse.ArgumentParser) -> None:
    options.add_text_options(parser)
    text = "default: as -o suggests, or else table"
    parser.add_argument("-f", "--format", choices=FORMATS, help=text)
    parser.add_argument("--explain", action="store_true", help="add each decision's rule")
    parser.add_argument("-o", "--output", metavar="FILE", help="default: standard output")
    options.add_pipeline_options(parser)


def run(arguments: argparse.Namespace) -> None:
    arguments.format = arguments.format or options.format_of(arguments.output, FORMATS)
    if arguments.explain and arguments.format not in ("table", "json", "csv"):
        raise InputError(f"{arguments.format} has no place for rules; use table, json or csv")
    pipeline = Pipeline(**options.pipeline_options(arguments))
    sentences = pipeline.realize(map(pipeline.label, pipeline.parse(options.input_text(arguments))))
    if arguments.output not in (None, "-") or not sys.stdout.isatty():
        sentences = through_text(sentences, arguments)
    if arguments.explain and arguments.format == "table":
        options.write_output(arguments.output, explained(sentences))
    else:
        options.write_output(arguments.output, export(sentences, arguments.format, pipeline))
