"""`topline listen`: build a blind listening test, and turn its answers into tables."""

import argparse
import json
import re
import sys
from collections.abc import Sequence
from pathlib import Path

from topline.commands import options
from topline.commands.arguments import Output
from topline.commands.compare import LISTS_HELP, TIMING_HELP
from topline.commands.progress import with_progress
from topline.core.decoding import read_text
from topline.core.errors import InputError
from topline.core.files import check_not_folder, replacing
from topline.core.version import VERSION
from topline.exports.columns import printable
from topline.research.combinations import variants
from topline.research.comparison.readings import SHARED, Readers
from topline.research.listening import tables
from topline.research.listening.answers import check_key_replaceable, read_answers
from topline.research.listening.counts import read_counts
from topline.research.listening.design import build_test
from topline.research.listening.results import analyze_votes
from topline.research.listening.stimuli import Pair, items, make_pairs

_WRITERS = {"table": tables.as_table, "csv": tables.as_csv, "json": tables.as_json}
_COUNTS = (".csv", ".tsv")


def configure(parser: argparse.ArgumentParser) -> None:
    steps = parser.add_subparsers(metavar="STEP", required=True)

    summary = "make a blind ABAB test of two methods: a page for listeners, and a key for you"
    build = steps.add_parser(
        "build", help=summary, description=summary, epilog=LISTS_HELP, allow_abbrev=False
    )
    build.set_defaults(step=_build)
    options.add_text_options(build)
    add = build.add_argument
    add("-o", "--output", required=True, metavar="PAGE.html", help="the page for listeners")
    add("--key", type=Output, metavar="FILE", help="default: PAGE.key.json")
    add("--stimuli", metavar="FOLDER", help="also write the stimuli there, as named WAV files")
    add("--timing", default=SHARED, metavar="WHOSE", help=f"{TIMING_HELP} (default: shared)")
    add("--paragraphs", action="store_true", help="present whole paragraphs, not sentences")
    add(
        "--ask",
        action="append",
        default=[],
        type=_question,
        metavar="NAME[=A,B]",
        help="sort listeners into groups, as in sex=female,male; may be repeated",
    )
    options.add_pipeline_options(build)
    options.take_lists(build)

    summary = "merge listeners' answers, or counts, into tables with intervals and tests"
    analyze = steps.add_parser("analyze", help=summary, description=summary, allow_abbrev=False)
    analyze.set_defaults(step=_analyze)
    add = analyze.add_argument
    add("files", nargs="+", metavar="FILE", help="the key and the answers, or counts in .csv files")
    add("--methods", type=_two_names, metavar="A,B", help="the CSV's columns of votes, if in doubt")
    add("--all-rows", action="store_true", help="count a CSV's row even if it is the sum of others")
    add("-f", "--format", choices=_WRITERS, help="default: as -o suggests, or else table")
    add("-o", "--output", metavar="FILE", help="default: standard output")
    parser.epilog = "See `topline listen build --help` and `topline listen analyze --help`."


def run(arguments: argparse.Namespace) -> None:
    arguments.step(arguments)


def _build(arguments: argparse.Namespace) -> None:
    check_not_folder(arguments.output)
    page_path = Path(arguments.output)
    if page_path.suffix.lower() not in (".html", ".htm"):
        raise InputError(f"{page_path} would not open as a page; end the name in .html")
    key_path = arguments.key or page_path.with_suffix(".key.json")
    given = options.pipeline_options(arguments)
    pipelines = variants(given)
    if len(pipelines) != 2:
        raise InputError(
            f"a test needs two methods, and the options make {len(pipelines)} "
            f"({', '.join(pipelines)}); list two, as in --accents liberman,oshaughnessy"
        )
    readers = Readers(pipelines, arguments.timing)

    with replacing(page_path) as page_file, replacing(key_path) as key_file:
        sentences = readers.first.parse(options.input_text(arguments))
        texts = items(sentences, paragraphs=arguments.paragraphs)
        pairs = make_pairs(with_progress(texts, None), readers)
        test = build_test(
            pairs,
            readers.names,
            questions=dict(arguments.ask),
            seed=readers.first.seed,
            settings=given | {"timing": readers.timing, "topline": VERSION},
        )
        check_key_replaceable(key_path, test.key)
        with page_file.open("w", encoding="utf-8", newline="") as file:
            file.writelines(test.page)
        key_file.write_text(json.dumps(test.key, indent=1) + "\n", encoding="utf-8")
        if arguments.stimuli:
            _write_stimuli(Path(arguments.stimuli), pairs, readers.names)

    advice = (
        f"{len(test.key['trials'])} trials, about {test.minutes} min. "
        f"Give listeners {page_path}, and keep {key_path} to yourself."
    )
    print(printable(advice), file=sys.stderr)


def _write_stimuli(folder: Path, pairs: Sequence[Pair], names: Sequence[str]) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"cannot make {folder}: {error.strerror}; choose another name") from None
    stems = [re.sub(r"[^\w.=-]+", "_", name)[-80:] for name in names]
    if stems[0].casefold() == stems[1].casefold():
        stems = [f"{number}-{stem}" for number, stem in enumerate(stems, 1)]
    for number, pair in enumerate(pairs, 1):
        for stem, wav in zip(stems, pair.wavs, strict=True):
            with replacing(folder / f"{number:02}-{stem}.wav") as scratch:
                scratch.write_bytes(wav)


def _analyze(arguments: argparse.Namespace) -> None:
    counts = list(filter(_holds_counts, arguments.files))
    if counts and counts != arguments.files:
        raise InputError(f"{counts[0]} holds counts, but other files do not; give one kind")
    if arguments.methods and not counts:
        raise InputError("--methods names columns of a CSV file, and there is none; leave it out")
    output = arguments.output
    if counts:
        votes = read_counts(counts, arguments.methods, all_rows=arguments.all_rows)
    else:
        votes = read_answers(arguments.files)
    form = arguments.format or options.format_of(output, _WRITERS)
    options.write_output(output, [_WRITERS[form](analyze_votes(votes))])


def _holds_counts(path: str) -> bool:
    """Excel calls its tab-delimited files .txt, and so does a listener who pasted the answers."""
    if path.lower().endswith(".txt") and Path(path).is_file():
        return "{" not in read_text(path)[:100]
    return path.lower().endswith(_COUNTS)


def _question(text: str) -> tuple[str, list[str]]:
    name, _, listed = text.partition("=")
    if not name.strip():
        raise argparse.ArgumentTypeError(f"{text!r} has no name; write it as sex=female,male")
    return name.strip(), [choice.strip() for choice in listed.split(",") if choice.strip()]


def _two_names(text: str) -> list[str]:
    names = [name.strip() for name in text.split(",")]
    if len(names) != 2 or names[0] == names[1]:
        raise argparse.ArgumentTypeError(f"{text!r} is not two names with a comma between")
    return names
