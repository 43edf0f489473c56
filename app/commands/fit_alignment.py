"""`topline fit-alignment`: aligned recordings in, a matrix for `van-santen` out."""

import argparse
import sys

from topline.commands import options
from topline.commands.progress import with_progress
from topline.core.errors import InputError
from topline.core.files import replacing
from topline.pipeline import Pipeline
from topline.prosody.contours.van_santen.matrix_file import as_json
from topline.prosody.contours.van_santen.regression import fit_alignments
from topline.research.van_santen_fit import aligned_recordings, observe_corpus, peak_table


def configure(parser: argparse.ArgumentParser) -> None:
    parser.epilog = "Use the result with --contour van-santen --set van-santen.matrix=FILE."
    add = parser.add_argument
    add("corpus", metavar="CORPUS", help="a folder of TextGrids and recordings, or JSON Lines")
    add("-o", "--output", required=True, metavar="FILE", help="the matrix, as JSON")
    add("--recordings", metavar="FOLDER", help="default: beside the corpus")
    for name, found in (("accents", "accents"), ("phrasing", "breaks that are no pauses")):
        text = f"the rule that finds the {found}, as in `topline analyze`"
        add(f"--{name}", metavar="NAME", default=argparse.SUPPRESS, help=text)


def run(arguments: argparse.Namespace) -> None:
    if arguments.output == "-":
        raise InputError(
            "the matrix cannot go to standard output, which has its table; name a file"
        )
    pipeline = Pipeline(markup="text", **options.pipeline_options(arguments))
    with replacing(arguments.output) as scratch:
        utterances = aligned_recordings(arguments.corpus, arguments.recordings)
        matrix = fit_alignments(
            observe_corpus(with_progress(utterances, len(utterances)), pipeline)
        )
        scratch.write_text(as_json(matrix), encoding="utf-8")
    sys.stdout.write(peak_table(matrix))
