"""`topline train-voice`: a folder of recordings with their text in, a voice file out."""

import argparse
import os
import sys
from pathlib import Path

from topline.commands.progress import with_progress
from topline.core import limits
from topline.core.errors import InputError
from topline.core.files import check_not_folder, refuse_to_lose
from topline.pipeline import Pipeline
from topline.voice_training.course import Course

_MOST_USUAL_JOBS = 8
_PITCH_ST = (-6.0, 6.0)


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("folder", metavar="FOLDER", help="holds metadata.csv (lines of id|text) and wavs/")
    add("-o", "--output", required=True, metavar="NAME.voice", help="the voice file to make")
    add("--lexicon", action="append", metavar="FILE", help="your pronunciations; may be repeated")
    add("--encoding", metavar="NAME", help="that of metadata.csv, where it is in doubt")
    add("--steps", type=int, metavar="N", help="of training (default: by the amount of speech)")
    add("--pitch", type=float, default=0.0, metavar="ST", help="semitones above the speaker's own")
    add("--use-all", action="store_true", help="also train on the fifth that is held out")
    add("--trust-text", action="store_true", help="keep recordings that fit their text badly")
    add("--jobs", type=int, metavar="N", help="processes that align (default: one for each core)")


def run(arguments: argparse.Namespace) -> None:
    check_not_folder(arguments.output)
    output = Path(arguments.output)
    if output.suffix != ".voice":
        raise InputError(f"cannot write {output}; give a file name that ends in .voice")
    if output.exists():
        refuse_to_lose(output, "exists, and a voice takes long to make again")
    for name in ("steps", "jobs"):
        if (count := getattr(arguments, name)) is not None and count < 1:
            raise InputError(f"--{name} is {count}; give a whole number from 1 up")
    limits.check("a pitch shift", arguments.pitch, _PITCH_ST, " semitones")
    Course(
        folder=Path(arguments.folder),
        output=output,
        pipeline=Pipeline(markup="text", lexicon=arguments.lexicon or ()),
        tell=_tell,
        progress=lambda items, total, label: with_progress(items, total, label=label),
        encoding=arguments.encoding,
        steps=arguments.steps,
        pitch_st=arguments.pitch,
        hold_out=not arguments.use_all,
        trust_text=arguments.trust_text,
        jobs=arguments.jobs or min(os.cpu_count() or 1, _MOST_USUAL_JOBS),
    ).run()
    _tell(f"wrote {output}")


def _tell(line: str) -> None:
    print("".join(c if c.isprintable() else " " for c in line), file=sys.stderr, flush=True)
