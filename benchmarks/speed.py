"""Topline's speed and memory beside other synthesizers, on the same text in one run.

    python -m benchmarks.speed $DATA --topline PATH/TO/bin/topline

docs/performance.md gives the method. The tables go to standard output, as Markdown.
"""

import argparse
import filecmp
import json
import os
import platform
import shutil
import sys
import tempfile
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from statistics import median

from benchmarks.speed_systems import (
    FAMILIES,
    FLITE,
    PIPER,
    TOPLINE,
    Command,
    System,
    Usage,
    duration_s,
    measure,
    output_of,
    probe,
    systems,
    topline,
)

BOOK = "books/holmes-latin1.txt"
CHARACTERS_PER_MINUTE = 830
"""Of the book, as Topline reads it."""
STORY_START = "To Sherlock Holmes she is always"
TWELVE_WORDS = (
    "The morning train was late again, so we walked to the office.",
    "She put the letter in a drawer and forgot all about it.",
    "Nobody in the village could remember a colder winter than that one.",
    "If the weather holds, we will finish painting the fence by Friday.",
    "He opened the window and listened to the rain on the roof.",
    "Please leave your keys at the desk before you go to lunch.",
)
SPEED, COLD, WARM, PEAK = COLUMNS = (
    "Audio s per CPU s",
    "Cold start (s)",
    "First audio, warm (ms)",
    "Peak memory (MB)",
)


@dataclass
class Run:
    """The settings, and what the parts have found so far."""

    arguments: argparse.Namespace
    python: str
    systems: list[System]
    folder: Path
    book: str
    figures: dict[str, dict[str, float]] = field(default_factory=lambda: defaultdict(dict))
    """By column, and then by system."""
    ratios: list[tuple[str, ...]] = field(default_factory=list)
    stages_s: dict[str, float] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)

    def file(self, name: str, text: str) -> Path:
        (self.folder / name).write_text(text, encoding="utf-8")
        return self.folder / name

    def speech(self, share: float = 1.0) -> Path:
        """The story's opening, a paragraph to a line, since some peers end a sentence at a line."""
        story = self.book[max(self.book.find(STORY_START), 0) :]
        size = round(share * self.arguments.minutes * CHARACTERS_PER_MINUTE)
        paragraphs = story[: story.find(". ", size) + 1 or None].split("\n\n")
        return self.file(f"{share}.txt", "".join(" ".join(p.split()) + "\n\n" for p in paragraphs))

    def medians(self, commands: Mapping[str, Command], repeats: int = 0) -> dict[str, Usage]:
        """Run the commands in turn, again and again, so that a slow spell meets them all."""
        rounds = [
            {name: measure(command) for name, command in commands.items()}
            for _ in range(repeats or self.arguments.repeats)
        ]
        return {
            name: Usage(*map(median, zip(*(each[name] for each in rounds), strict=True)))
            for name in commands
        }

    def report(self, what: str, value: float) -> None:
        self.ratios.append((what, _number(value)))

    def ratio(self, column: str, what: str, over: str, under: str) -> None:
        figures = self.figures[column]
        if over in figures and under in figures:
            self.report(what, figures[over] / figures[under])


def cold(run: Run) -> None:
    for name, usage in run.medians(_one_sentence(run, run.systems)).items():
        run.figures[COLD][name] = usage.wall_s
    run.ratio(COLD, "Cold start, times Piper's", TOPLINE, PIPER)


def warm(run: Run) -> None:
    lines = str(run.file("twelve.txt", "\n".join(TWELVE_WORDS)))
    waits_s = defaultdict(list)
    for _ in range(run.arguments.repeats):
        for system in run.systems:
            if system.library:
                waits_s[system.name].append(float(output_of(system.probe("first-audio", lines))))
    run.figures[WARM] = {name: 1000 * median(each) for name, each in waits_s.items()}
    run.ratio(WARM, "First audio, times sooner than Piper's", PIPER, TOPLINE)


def throughput(run: Run) -> None:
    wavs = {system.name: run.folder / f"{system.name}.wav" for system in run.systems}
    usages = run.medians(
        {s.name: s.command(run.speech(s.share), wavs[s.name]) for s in run.systems}
    )
    starts = run.medians(_one_sentence(run, [s for s in run.systems if s.share < 1]))
    for system in run.systems:
        audio_s, cpu_s = duration_s(wavs[system.name]), usages[system.name].cpu_s
        if system.share < 1:
            # As if it had read on to the end, so that it pays for its start only once.
            times = run.speech().stat().st_size / run.speech(system.share).stat().st_size
            audio_s, cpu_s = (
                audio_s * times,
                cpu_s * times - starts[system.name].cpu_s * (times - 1),
            )
            run.notes.append(f"{system.name} read {1 / times:.0%} of the text.")
        elif system.name == TOPLINE:
            run.notes.append(f"{TOPLINE} made {audio_s / 60:.1f} minutes of speech.")
        run.figures[SPEED][system.name] = audio_s / cpu_s
        run.figures[PEAK][system.name] = usages[system.name].peak_mb
    run.ratio(SPEED, "Audio per CPU second, times Flite slt's", TOPLINE, FLITE)
    run.ratio(SPEED, "Audio per CPU second, times Piper's", TOPLINE, PIPER)


def stages(run: Run) -> None:
    command = probe(run.python, "stages", str(run.speech()))
    rounds = [json.loads(output_of(command)) for _ in range(run.arguments.repeats)]
    run.stages_s = {name: median(each[name] for each in rounds) for name in rounds[0]}


def analysis(run: Run) -> None:
    """On the long text and on five times as much. The difference between them has no start-up."""
    cpu_s = []
    for times in (1, 5):
        text = str(run.speech(times))
        plain = run.file("plain.txt", output_of(probe(run.python, "plain-sentences", text)))
        usages = run.medians(
            {
                "analyze": [*topline(run.python), "analyze", "--format", "json", "-i", text],
                "parse": probe(run.python, "parse-alone", str(plain)),
            }
        )
        cpu_s.append((usages["analyze"].cpu_s, usages["parse"].cpu_s))
    (ours_s, alone_s), (more_ours_s, more_alone_s) = cpu_s
    run.report("`analyze --format json`, times the parse alone", ours_s / alone_s)
    if more_alone_s > alone_s:  # on a tiny text, noise can hide the difference
        ratio = (more_ours_s - ours_s) / (more_alone_s - alone_s)
        run.report("The same, without start-up", ratio)


def jobs(run: Run) -> None:
    say: Command = [*topline(run.python), "say", "-i", run.speech()]
    wavs = {count: run.folder / f"jobs-{count}.wav" for count in "12"}
    usages = run.medians({n: [*say, "--jobs", n, "-o", wav] for n, wav in wavs.items()})
    if not filecmp.cmp(wavs["1"], wavs["2"], shallow=False):
        raise SystemExit("two jobs gave other samples than one; mend that before timing them")
    one, two = usages["1"], usages["2"]
    run.report("Two jobs, times as fast as one", one.wall_s / two.wall_s)
    run.notes.append(
        f"One job took {one.wall_s:.2f} s, and two took {two.wall_s:.2f} s "
        f"({one.cpu_s:.2f} and {two.cpu_s:.2f} CPU s)."
    )


def book(run: Run) -> None:
    text = run.book[: round(run.arguments.book_share * len(run.book))]
    files = {"tenth": text[: len(text) // 10], "whole": text}
    say = [*topline(run.python), "say", "-o", "-", "-i"]
    commands = {name: [*say, str(run.file(f"{name}.txt", part))] for name, part in files.items()}
    tenth, whole = run.medians(commands, run.arguments.book_repeats).values()
    run.report("Ten times the text, times the CPU time", whole.cpu_s / tenth.cpu_s)
    run.report("Ten times the text, times the memory", whole.peak_mb / tenth.peak_mb)
    run.report("Ten times the text, peak memory in MB", whole.peak_mb)
    run.notes.append(f"The book's {len(text):,} characters took {whole.cpu_s:.1f} CPU s.")


PARTS: dict[str, Callable[[Run], None]] = {
    part.__name__: part for part in (cold, warm, throughput, stages, analysis, jobs, book)
}


def report(run: Run) -> str:
    blocks = []
    if columns := [column for column in COLUMNS if run.figures[column]]:
        rows = [
            [system.name, *(_number(run.figures[c].get(system.name)) for c in columns)]
            for system in run.systems
        ]
        blocks.append(_table(["System", *columns], rows))
    if run.ratios:
        blocks.append(_table([TOPLINE, "Measured"], run.ratios))
    if total_s := sum(run.stages_s.values()):
        rows = [[name, f"{s:.2f}", f"{s / total_s:.0%}"] for name, s in run.stages_s.items()]
        blocks.append(_table(["Stage", "CPU s", "Share"], rows))
    machine = f"{os.cpu_count()} cores, {platform.machine()}, {platform.system()}"
    return "\n\n".join(
        [*blocks, "\n".join([f"Medians of {run.arguments.repeats} runs on {machine}.", *run.notes])]
    )


def _one_sentence(run: Run, chosen: Iterable[System]) -> dict[str, Command]:
    text = run.file("one.txt", TWELVE_WORDS[0] + "\n")
    return {system.name: system.command(text, run.folder / "one.wav") for system in chosen}


def _number(value: float | None) -> str:
    if value is None:
        return "n/a"
    return f"{value:,.{0 if value >= 100 else 1 if value >= 10 else 2}f}"


def _table(header: list[str], rows: Iterable[Iterable[str]]) -> str:
    rule = ["---", *["---:"] * (len(header) - 1)]
    return "\n".join(f"| {' | '.join(row)} |" for row in [header, rule, *rows])


def _python_of(program: str) -> str:
    """The Python itself, or the one beside a `topline` program."""
    if not (found := shutil.which(program)):
        raise SystemExit(f"{program} is no program; give the path of `topline` or of its Python")
    path = Path(found).absolute()
    return str(path if path.name.startswith("python") else path.resolve().with_name("python"))


def _arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description="Time Topline beside other synthesizers.")
    add = parser.add_argument
    add("data", type=Path, help="the folder that holds books/")
    add("--topline", default=sys.executable, metavar="PATH", help="the program, or its Python")
    add("--only", nargs="+", choices=PARTS, default=list(PARTS), help="default: every part")
    add("--skip", nargs="+", choices=PARTS, default=[])
    add("--systems", nargs="+", choices=FAMILIES, default=FAMILIES, help="default: all")
    add("--repeats", type=int, default=3, metavar="N", help="default: 3")
    add("--minutes", type=float, default=20, help="of speech in the long text (default: 20)")
    add("--book-share", type=float, default=1, metavar="X", help="of the book (default: 1)")
    add("--book-repeats", type=int, default=1, metavar="N", help="default: 1")
    arguments = parser.parse_args()
    for name in ("repeats", "minutes", "book_share", "book_repeats"):
        if not getattr(arguments, name) > 0:
            parser.error(f"--{name.replace('_', '-')} must be above 0")
    if not (arguments.data / BOOK).is_file():
        parser.error(f"{arguments.data} has no {BOOK}; give the folder of public corpora")
    return arguments


def main() -> None:
    arguments = _arguments()
    python = _python_of(arguments.topline)
    if json.loads(output_of(probe(python, "has-torch"))):
        raise SystemExit(
            f"{python} has PyTorch, which spaCy would import at every start; "
            "give --topline the program of an environment without it"
        )
    text = (arguments.data / BOOK).read_text(encoding="latin-1")
    with tempfile.TemporaryDirectory() as folder:
        run = Run(arguments, python, systems(arguments.systems, python), Path(folder), text)
        run.medians(_one_sentence(run, run.systems), 1)  # fills the disk cache
        try:
            for name, part in PARTS.items():
                if name in arguments.only and name not in arguments.skip:
                    print(f"measuring: {name}", file=sys.stderr, flush=True)
                    part(run)
        finally:
            print(report(run))


if __name__ == "__main__":
    main()
