"""`topline plot`: text in, picture out."""

import argparse

from topline.commands import options
from topline.drawing.plotting import save_plot
from topline.pipeline import Pipeline


def configure(parser: argparse.ArgumentParser) -> None:
    options.add_text_options(parser)
    options.add_context_option(parser)
    parser.add_argument("-o", "--output", required=True, metavar="FILE", help=".png, .svg or .pdf")
    options.add_pipeline_options(parser)


def run(arguments: argparse.Namespace) -> None:
    pipeline = Pipeline(**options.pipeline_options(arguments))
    sentences = options.analysis(pipeline, arguments)
    save_plot(arguments.output, sentences, pipeline.pitch_range)
