"""`topline eval`: score methods against a labelled corpus."""

import argparse
import functools
import warnings
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from topline.commands import options
from topline.commands.progress import with_progress
from topline.core.errors import InputError, ToplineWarning
from topline.corpora import FORMATS, Utterance, read_corpus
from topline.corpora.checks import warn_of
from topline.corpora.parts import PARTS, SPLITS, select_part, thinned, widest_split
from topline.pipeline import Pipeline
from topline.research.combinations import LISTS, items, variants
from topline.research.evaluation import reports, rule_reports
from topline.research.evaluation.baselines import baselines
from topline.research.evaluation.by_rule import weigh_rules
from topline.research.evaluation.label_tasks import ACCENT, STRONG
from topline.research.evaluation.scoring import TASKS, evaluate, fitting_tasks, measures_named
from topline.research.evaluation.seen_corpora import warn_if_seen
from topline.research.evaluation.sheet import Result
from topline.research.evaluation.statistics import FEWEST_UTTERANCES, RESAMPLES
from topline.research.evaluation.systems import System, pipeline_system
from topline.research.evaluation.trial import Measure, Task, Trial, in_context, trials

_FORMATS = ("table", "csv", "json")
_MEASURES_IN_TABLE = 2
_MOST_ROWS = 1000
_MOST_RESAMPLES = 100_000
_TOLERATED_UNMATCHED = 0.02
"""If the text lacks a larger share of the labelled words, the two may not belong together."""


def configure(parser: argparse.ArgumentParser) -> None:
    parser.epilog = "--accents, --phrasing, --contour, --preset and --set's value take lists: A,B"
    add = parser.add_argument
    add(
        "corpus",
        metavar="CORPUS",
        help="a Helsinki or JSON Lines file, TextGrids, or marked nuclei",
    )
    add("--corpus-format", choices=FORMATS, help="default: told from the content")
    add("--recordings", metavar="FOLDER", help="default: beside the corpus")
    add("--task", metavar="NAMES", help=f"some of {','.join(TASKS)} (default: all that fit)")
    add("--part", choices=PARTS, default="all", help="held-out is a fifth (default: all)")
    add("--split", choices=SPLITS, help="what --part keeps together (default: the first that fits)")
    add("--limit", type=count, metavar="N", help="score N utterances, spread evenly")
    add("--context", action="store_true", help="let rules see the chapter's earlier utterances")
    add("--baseline", metavar="NAME", help="the row to test against (default: a simple baseline)")
    add("--strong", type=float, default=STRONG, metavar="X", help="a strong accent's prominence")
    add("--resamples", type=count, default=RESAMPLES, metavar="N", help="for the bootstrap")
    add("--errors", type=count, default=0, metavar="N", help="list the N commonest, by rule")
    add("--by-rule", action="store_true", help="weigh each rule: the score's change without it")
    add("--measure", metavar="NAMES", help="those that --by-rule shows, or their starts")
    add("-f", "--format", choices=_FORMATS, help="default: as -o suggests, or else table")
    add("-o", "--output", metavar="FILE", help="default: standard output")
    options.add_pipeline_options(parser)
    parser.set_defaults(lists=(*LISTS, "constants", "task", "measure"))


def run(arguments: argparse.Namespace) -> None:
    # The report is made late, so that an unwritable output is refused before the work is done.
    options.write_output(arguments.output, _report(arguments))


def _report(arguments: argparse.Namespace) -> Iterator[str]:
    _check(arguments)
    arguments.format = arguments.format or options.format_of(arguments.output, _FORMATS)
    shared: dict[str, Any] = {"markup": "text"} | options.pipeline_options(arguments)
    pipelines = variants(shared, most=_MOST_ROWS, full_names=True)
    corpus = read_corpus(
        arguments.corpus, format=arguments.corpus_format, recordings=arguments.recordings
    )
    part = select_part(corpus, arguments.part, arguments.split)
    tasks = _tasks(part, arguments)
    _warn_of_unfit(part, tasks)
    held_out = arguments.part == "held-out" and arguments.split in (None, widest_split(corpus))
    warn_if_seen(part, [task.name for task in tasks], pipelines.values(), held_out=held_out)
    part = thinned([u for u in part if any(task.fits(u) for task in tasks)], arguments.limit)
    parsed = trials(part, next(iter(pipelines.values())))
    parsed = with_progress(watched(in_context(parsed) if arguments.context else parsed), len(part))
    if arguments.by_rule:
        yield _by_rule(parsed, pipelines, tasks, arguments)
        return
    systems = [each for task in tasks for each in baselines(task.name, corpus)]
    systems += [pipeline_system(name, pipeline) for name, pipeline in pipelines.items()]
    _check_baseline(arguments.baseline, systems, tasks)
    results = evaluate(
        parsed,
        systems,
        tasks,
        baseline=arguments.baseline,
        faults=arguments.errors,
        resamples=arguments.resamples,
        seed=shared.get("seed", 0),
    )
    _warn_of_few(results)
    if arguments.format == "json":
        yield reports.as_json(results, _settings(arguments))
    elif arguments.format == "csv":
        yield (reports.faults_as_csv if arguments.errors else reports.scores_as_csv)(results)
    else:
        yield reports.as_table(results)


def _by_rule(
    parsed: Iterable[Trial],
    pipelines: Mapping[str, Pipeline],
    tasks: Sequence[Task],
    arguments: argparse.Namespace,
) -> str:
    shown = _measures(tasks, arguments)
    tasks, seed = [task for task in tasks if shown[task.name]], getattr(arguments, "seed", 0)
    weighings = weigh_rules(parsed, pipelines, tasks, resamples=arguments.resamples, seed=seed)
    _warn_of_few([each.result for each in weighings])
    if arguments.format == "json":
        return rule_reports.as_json(weighings, shown, _settings(arguments))
    write = rule_reports.as_csv if arguments.format == "csv" else rule_reports.as_table
    return write(weighings, shown)


def _measures(tasks: Sequence[Task], arguments: argparse.Namespace) -> dict[str, list[Measure]]:
    """By task: those named, or else all, of which a table has room for only the first."""
    if arguments.measure is None:
        most = _MEASURES_IN_TABLE if arguments.format == "table" else None
        return {task.name: list(task.measures[:most]) for task in tasks}
    shown: dict[str, list[Measure]] = {task.name: [] for task in tasks}
    for name in items(arguments.measure, "--measure"):
        for task, measure in measures_named(tasks, name):
            shown[task.name] += [measure] * (measure not in shown[task.name])
    return shown


def _settings(arguments: argparse.Namespace) -> dict[str, Any]:
    names = ("corpus", "part", "split", "limit", "context", "strong", "resamples")
    return {name: getattr(arguments, name) for name in names}


def _check(arguments: argparse.Namespace) -> None:
    if not 0 < arguments.strong <= 1:
        raise InputError(f"{arguments.strong} is no prominence; give --strong above 0 and up to 1")
    if arguments.resamples > _MOST_RESAMPLES:
        raise InputError(f"{arguments.resamples} resamples are too many; {_MOST_RESAMPLES} will do")
    if arguments.by_rule and (arguments.errors or arguments.baseline):
        raise InputError(
            "--by-rule tests each method against itself, and lists no errors; "
            "leave out --baseline and --errors"
        )
    if arguments.measure is not None and not arguments.by_rule:
        raise InputError("--measure chooses what --by-rule shows; add that, or leave it out")
    if arguments.split and arguments.part == "all":
        raise InputError("--split alone selects nothing; add --part held-out or --part fitting")


def _tasks(corpus: Sequence[Utterance], arguments: argparse.Namespace) -> list[Task]:
    accent = ACCENT._replace(score=functools.partial(ACCENT.score, strong=arguments.strong))
    tasks = fitting_tasks(corpus, () if arguments.task is None else items(arguments.task, "--task"))
    return [accent if task is ACCENT else task for task in tasks]


def _warn_of_unfit(corpus: Sequence[Utterance], tasks: Sequence[Task]) -> None:
    for task in tasks:
        # One word has no gap for a break.
        unfit = [u.id for u in corpus if not task.fits(u) and (task.timed or len(u.words) > 1)]
        problem = f"left out of {task.name} ({len(unfit):,} of {len(corpus):,} utterances)"
        warn_of(unfit, problem, f"it needs {task.needs}")


def _warn_of_few(results: Sequence[Result]) -> None:
    for unit in ("utterances", "speakers"):
        counts = {result.task.name: getattr(result, unit) for result in results}
        if few := [name for name, size in counts.items() if size and size < FEWEST_UTTERANCES]:
            message = f"under {FEWEST_UTTERANCES} {unit} are too few for intervals and tests"
            warnings.warn(f"{', '.join(few)}: {message}; score more", ToplineWarning, stacklevel=1)


def _check_baseline(name: str | None, systems: Sequence[System], tasks: Sequence[Task]) -> None:
    names = [system.name for system in systems]
    names += [task.by_speaker.speakers for task in tasks if task.by_speaker]
    if name is not None and name not in names:
        raise InputError(
            f"the baseline {name!r} is not being scored; "
            f"list it among the methods, or choose from {', '.join(map(repr, names))}"
        )


def watched(parsed: Iterable[Trial]) -> Iterator[Trial]:
    """Warn if the corpus's text and its labelled words do not agree."""
    words = unmatched = 0
    for trial in parsed:
        words += len(trial.matches)
        unmatched += sum(not match for match in trial.matches)
        yield trial
    if unmatched > _TOLERATED_UNMATCHED * words:
        warnings.warn(
            f"{unmatched:,} of {words:,} labelled words are not in the corpus's text, "
            "and count as having no accent and no break; check the text",
            ToplineWarning,
            stacklevel=1,
        )


def count(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number from 1 up")
    return int(text)
