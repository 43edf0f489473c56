"""`topline fit`: a corpus and a method in, better constants out."""

import argparse
import functools
import sys
import time
from collections.abc import Callable, Iterable, Sequence
from typing import Any

from topline.commands import options
from topline.commands.evaluate import count, watched
from topline.commands.progress import with_progress
from topline.core.errors import InputError
from topline.core.files import replacing
from topline.core.version import VERSION
from topline.corpora import FORMATS, Utterance, read_corpus
from topline.corpora.parts import SPLITS, select_part, thinned, widest_split
from topline.research.evaluation.label_tasks import ACCENT, STRONG
from topline.research.evaluation.scoring import TASKS, fitting_tasks
from topline.research.evaluation.seen_corpora import warn_if_seen
from topline.research.evaluation.trial import Task, Trial, in_context, trials
from topline.research.fitting import report
from topline.research.fitting.contest import Contest
from topline.research.fitting.fit import TRIES_PER_VARIABLE, Fitter
from topline.research.fitting.goal import choose_goal
from topline.research.fitting.search import SEARCHES

_PROGRESS_EVERY_S = 5.0
_TASKS = [name for name, task in TASKS.items() if not task.by_speaker]
"""A search compares values utterance by utterance."""


def configure(parser: argparse.ArgumentParser) -> None:
    parser.epilog = "Use the result in any command with --settings FILE."
    add = parser.add_argument
    add("corpus", metavar="CORPUS", help="a Helsinki or JSON Lines file, or TextGrids")
    add("-o", "--output", metavar="FILE", help="the settings, as JSON (default: only report)")
    add(
        "--vary",
        action="append",
        default=[],
        metavar="METHOD[.NAME][=LOW:HIGH]",
        help="what to fit; may be a list, or repeated (default: all numbers of the methods named)",
    )
    add("--task", choices=_TASKS, help="default: the first that the corpus and constants suit")
    add("--measure", metavar="NAME", help="as `eval` names it, or its start (default: the first)")
    add("--target", type=float, metavar="X", help="bring the measure close to this")
    add("--search", choices=SEARCHES, default="scans", help="default: scans")
    add("--tries", type=count, metavar="N", help=f"default: up to {TRIES_PER_VARIABLE} a constant")
    add("--limit", type=count, metavar="N", help="use N utterances of each part, spread evenly")
    add("--split", choices=SPLITS, help="what is held out (default: the first that fits)")
    add("--context", action="store_true", help="let rules see the chapter's earlier utterances")
    add("--strong", type=float, default=STRONG, metavar="X", help="a strong accent's prominence")
    add("--corpus-format", choices=FORMATS, help="default: told from the content")
    add("--recordings", metavar="FOLDER", help="default: beside the corpus")
    options.add_pipeline_options(parser)


def run(arguments: argparse.Namespace) -> None:
    if arguments.output == "-":
        raise InputError(
            "the settings cannot go to standard output, which has the report; name a file"
        )
    if not 0 < arguments.strong <= 1:
        raise InputError(f"{arguments.strong} is no prominence; give --strong above 0 and up to 1")
    if arguments.output is None:
        sys.stdout.write(_fit(arguments)[0])
        return
    with replacing(arguments.output) as scratch:
        table, settings = _fit(arguments)
        scratch.write_text(settings, encoding="utf-8")
    sys.stdout.write(table)


def _fit(arguments: argparse.Namespace) -> tuple[str, str]:
    """The report, and the text of the settings file."""
    requests = [item for listed in arguments.vary for item in listed.split(",")]
    chosen: dict[str, Any] = {"markup": "text"} | options.pipeline_options(arguments)
    fitter = Fitter(chosen, requests)
    corpus = read_corpus(
        arguments.corpus, format=arguments.corpus_format, recordings=arguments.recordings
    )
    goal = choose_goal(_tasks(corpus, fitter, arguments), arguments.measure, arguments.target)
    split = arguments.split or widest_split(corpus)
    is_usual = split == widest_split(corpus)
    warn_if_seen(corpus, [goal.task.name], [fitter.pipeline], held_out=is_usual)
    if len(corpus) < 2:
        raise InputError(
            f"{arguments.corpus} has one utterance, so none can be held out; give more"
        )

    def parsed(name: str) -> Iterable[Trial]:
        part = [each for each in select_part(corpus, name, split) if goal.task.fits(each)]
        if not part:
            raise InputError(f"the {name} {split}s lack {goal.task.needs}; choose another --split")
        part = thinned(part, arguments.limit)
        found = trials(part, fitter.pipeline)
        return with_progress(watched(in_context(found) if arguments.context else found), len(part))

    parts = parsed("fitting"), parsed("held-out")
    fit = fitter.fit(
        goal, *parts, search=arguments.search, tries=arguments.tries, watch=_progress()
    )
    given = {n: getattr(arguments, n) for n in ("corpus", "limit", "context", "strong", "search")}
    record = {"topline": VERSION, **given, "split": split, **report.as_record(fit)}
    return report.as_table(fit, split), fit.settings.as_json(record)


def _tasks(
    corpus: Sequence[Utterance], fitter: Fitter, arguments: argparse.Namespace
) -> list[Task]:
    """Those that the corpus has labels for and the constants bear on.

    That of the constants' own stage is first, and then F0, which every stage bears on.
    """
    accent = ACCENT._replace(score=functools.partial(ACCENT.score, strong=arguments.strong))
    suited, refusals = [], []
    for task in fitting_tasks(corpus, [arguments.task] if arguments.task else ()):
        if task.name not in _TASKS:
            continue
        try:
            suited.append((not fitter.is_judged_by(task), accent if task is ACCENT else task))
        except InputError as error:
            refusals.append(error)
    if not suited:
        raise refusals[0]
    return [task for _, task in sorted(suited, key=lambda each: (each[0], each[1].name != "f0"))]


def _progress() -> Callable[[Contest], None]:
    """A line on standard error at the start and every few seconds, which suits a log file too."""
    due = 0.0

    def watch(contest: Contest) -> None:
        nonlocal due
        if time.monotonic() >= due:
            due, measure = time.monotonic() + _PROGRESS_EVERY_S, contest.goal.measure
            best = contest.goal.value(contest.best_sums.sum(axis=0))
            print(
                f"try {contest.tries} of at most {contest.most_tries}: "
                f"the best {measure.name} is {best:.{measure.decimals}f}",
                file=sys.stderr,
            )

    return watch
