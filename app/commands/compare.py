"""`topline compare`: several methods side by side, as a table, CSV, JSON or a page with audio."""

import argparse
import heapq
import warnings
from collections import deque
from collections.abc import Iterable, Iterator

from topline.commands import options
from topline.commands.evaluate import count
from topline.commands.progress import with_progress
from topline.core.built_in import DEFAULTS
from topline.core.errors import InputError, ToplineWarning
from topline.core.sentence import Sentence
from topline.corpora import FORMATS, read_corpus
from topline.corpora.parts import thinned
from topline.pipeline import Pipeline
from topline.research.combinations import variants
from topline.research.comparison import tables
from topline.research.comparison.agreement import Tally
from topline.research.comparison.differences import Comparison
from topline.research.comparison.readings import OWN, Readers
from topline.research.comparison.report import MOST_SENTENCES, report
from topline.research.evaluation.trial import trials

LISTS_HELP = (
    "--accents, --phrasing, --contour, --preset and the value of --set take lists: "
    "--accents liberman,oshaughnessy or --accents liberman --set liberman.weak=0.2,0.6"
)
TIMING_HELP = "own, shared (only F0 differs), or the method whose durations all are to have"

_FORMATS = ("table", "csv", "json", "html")
_USUAL_ACCENTS = f"{DEFAULTS['accents']},liberman,oshaughnessy"


def configure(parser: argparse.ArgumentParser) -> None:
    parser.epilog = f"{LISTS_HELP}. With none of them: --accents {_USUAL_ACCENTS}"
    options.add_text_options(parser)
    add = parser.add_argument
    add("--corpus", metavar="PATH", help="read the text of a corpus, as `topline eval` does")
    add("--corpus-format", choices=FORMATS, help="default: told from the content")
    add("--limit", type=count, metavar="N", help="read N of the corpus's utterances, spread evenly")
    add("--timing", default=OWN, metavar="WHOSE", help=f"{TIMING_HELP} (default: own)")
    shown = parser.add_mutually_exclusive_group()
    shown.add_argument("--top", type=count, metavar="N", help="show the N that differ most")
    shown.add_argument("--summary", action="store_true", help="show only the agreement")
    add("-f", "--format", choices=_FORMATS, help="default: as -o suggests")
    add("-o", "--output", metavar="FILE", help=".html, .csv or .json (default: standard output)")
    options.add_pipeline_options(parser)
    options.take_lists(parser)


def run(arguments: argparse.Namespace) -> None:
    options.write_output(arguments.output, _output(arguments))


def _output(arguments: argparse.Namespace) -> Iterator[str]:
    readers = Readers(_pipelines(arguments), arguments.timing)
    tally = Tally(readers.names, seed=readers.first.seed)
    form = arguments.format or options.format_of(arguments.output, _FORMATS)
    comparisons: Iterable[Comparison] = _compared(_parsed(arguments, readers.first), readers, tally)

    if form == "html":
        yield from _page(comparisons, tally, readers, arguments)
        return
    if arguments.summary:
        comparisons = deque(with_progress(comparisons, None), maxlen=0)
    elif arguments.top:
        comparisons = [each for _, each in _most_different(comparisons, arguments.top)]
    elif arguments.output not in (None, "-"):
        comparisons = with_progress(comparisons, None)

    if form == "json":
        yield from tables.as_json(comparisons, tally, readers.timing)
    elif form == "csv" and arguments.summary:
        yield tables.agreement_as_csv(tally)
    else:
        yield from (tables.as_csv if form == "csv" else tables.as_table)(comparisons, tally)


def _page(
    comparisons: Iterable[Comparison], tally: Tally, readers: Readers, arguments: argparse.Namespace
) -> Iterator[str]:
    if arguments.summary:
        raise InputError("--summary leaves a page with no sentences; use --top N, or another -f")
    ranked = _most_different(comparisons, arguments.top or MOST_SENTENCES)
    if len(ranked) < tally.sentences and not arguments.top:
        warnings.warn(
            f"the page shows the {len(ranked)} of {tally.sentences:,} sentences that differ most; "
            "give --top N for more or fewer",
            ToplineWarning,
            stacklevel=1,
        )
    return report(with_progress(ranked, len(ranked)), len(ranked), tally, readers)


def _pipelines(arguments: argparse.Namespace) -> dict[str, Pipeline]:
    given = options.pipeline_options(arguments)
    if arguments.corpus is not None:
        given = {"markup": "text"} | given
    listed = given.keys() & {*DEFAULTS, "preset"}
    if not listed and not any("," in value for value in given["constants"].values()):
        given["accents"] = _USUAL_ACCENTS
    pipelines = variants(given)
    if len(pipelines) < 2:
        raise InputError(
            f"{next(iter(pipelines))!r} alone leaves nothing to compare; "
            "list two or more, as in --accents liberman,oshaughnessy"
        )
    return pipelines


def _parsed(arguments: argparse.Namespace, pipeline: Pipeline) -> Iterator[tuple[str, Sentence]]:
    if arguments.corpus is None:
        if arguments.limit or arguments.corpus_format:
            raise InputError("--limit and --corpus-format are for a corpus; add --corpus PATH")
        for number, sentence in enumerate(pipeline.parse(options.input_text(arguments)), 1):
            yield str(number), sentence
        return
    if arguments.text is not None or arguments.input is not None:
        raise InputError("there is both a text and --corpus; give only one")
    corpus = read_corpus(arguments.corpus, format=arguments.corpus_format)
    for trial in trials(thinned(corpus, arguments.limit), pipeline):
        for number, sentence in enumerate(trial.parsed, 1):
            yield trial.utterance.id + (f"/{number}" if len(trial.parsed) > 1 else ""), sentence


def _compared(
    parsed: Iterable[tuple[str, Sentence]], readers: Readers, tally: Tally
) -> Iterator[Comparison]:
    readings: list[Sentence] = []
    for name, sentence in parsed:
        readings = readers.read(sentence, readings)
        comparison = Comparison(name, readings)
        tally.add(comparison)
        yield comparison
    if not tally.sentences:
        raise InputError("the corpus has no words to speak; give one with English text")


def _most_different(comparisons: Iterable[Comparison], most: int) -> list[tuple[int, Comparison]]:
    """Each with its place in the text. Only these are kept in memory."""
    numbered = enumerate(with_progress(comparisons, None))
    return heapq.nsmallest(most, numbered, key=lambda pair: pair[1].rank)
