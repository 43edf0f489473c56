"""The options that several commands share."""

import argparse
import dataclasses
import io
import os
import sys
from collections.abc import Iterable, Iterator
from typing import Any

from topline.core.built_in import DEFAULTS
from topline.core.decoding import decode, open_input
from topline.core.errors import InputError
from topline.core.files import replacing
from topline.frontend.reading import MARKUPS
from topline.pipeline import Pipeline
from topline.prosody.named_tunes import TUNES


def add_text_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("text", nargs="?", metavar="TEXT", help="default: -i, or standard input")
    parser.add_argument("-i", "--input", metavar="FILE", help="read the text from a file")
    parser.add_argument("--encoding", metavar="NAME", help="the input's, where it is in doubt")


def add_pipeline_options(parser: argparse.ArgumentParser) -> None:
    """One flag for each field of `Pipeline`. What is not given is left out of the arguments."""
    group = parser.add_argument_group(
        "methods and voice (see `topline list`)", argument_default=argparse.SUPPRESS
    )
    for kind, default in DEFAULTS.items():
        text = f"a name, or FILE.py:FUNCTION (default: {default})"
        group.add_argument(f"--{kind}", metavar="NAME", help=text)
    group.add_argument("--preset", metavar="NAME", help="a published choice of all three")
    tunes = "; ".join(f"{name} ({tune.summary})" for name, tune in TUNES.items())
    group.add_argument("--tune", choices=TUNES, metavar="NAME", help=tunes.replace("%", "%%"))
    group.add_argument(
        "--set",
        dest="constants",
        action="append",
        type=_constant,
        metavar="METHOD.NAME=VALUE",
        help="change a constant, such as liberman.weak=0.5; may be repeated",
    )
    group.add_argument("--voice", metavar="NAME", help="slt (default), bdl, or a .voice file")
    group.add_argument("--rate", type=float, metavar="X", help="times the usual speed")
    group.add_argument("--pitch", type=float, metavar="SEMITONES", help="shift the pitch")
    group.add_argument("--range", type=float, metavar="X", help="times the usual pitch range")
    group.add_argument("--microprosody", action="store_true", help="add segments' effects on F0")
    group.add_argument("--jitter", action="store_true", help="add slight irregularity to F0")
    group.add_argument("--seed", type=int, metavar="N", help="for every random choice (default: 0)")
    group.add_argument("--markup", choices=MARKUPS, help="default: auto")
    group.add_argument("--parser", metavar="NAME_OR_PATH", help="another spaCy pipeline")
    group.add_argument(
        "--lexicon", action="append", metavar="FILE", help="your pronunciations; may be repeated"
    )


def pipeline_options(arguments: argparse.Namespace) -> dict[str, Any]:
    """The keyword arguments for `Pipeline` that the command line gave."""
    names = {field.name for field in dataclasses.fields(Pipeline)}
    options = {name: value for name, value in vars(arguments).items() if name in names}
    return options | {"constants": dict(options.get("constants", ()))}


def input_text(arguments: argparse.Namespace) -> Iterator[str]:
    """The text, piece by piece, from the argument, the file or standard input."""
    encoding = arguments.encoding
    if arguments.text is not None and arguments.input is not None:
        raise InputError("there is both a TEXT argument and -i FILE; give only one")
    if arguments.text not in (None, "-"):
        # Python decoded the argument by the locale, which may not be how it was typed.
        typed = io.BytesIO(os.fsencode(arguments.text))
        return decode(typed, encoding=encoding, name="the TEXT argument")
    if arguments.input not in (None, "-"):
        return _file_text(arguments.input, encoding)
    if sys.stdin is None or (sys.stdin.isatty() and "-" not in (arguments.text, arguments.input)):
        raise InputError("there is no text; give it as an argument, with -i FILE, or in a pipe")
    return decode(sys.stdin.buffer, encoding=encoding)


def write_output(path: str | None, pieces: Iterable[str]) -> None:
    """Write text as it comes: to a file, whole or not at all, or else to standard output."""
    if path in (None, "-"):
        for piece in pieces:
            sys.stdout.write(piece)
            sys.stdout.flush()
        return
    with replacing(str(path)) as scratch, scratch.open("w", encoding="utf-8", newline="") as file:
        file.writelines(pieces)


def _file_text(path: str, encoding: str | None) -> Iterator[str]:
    with open_input(path) as file:
        yield from decode(file, encoding=encoding, name=path)


def _constant(setting: str) -> tuple[str, str]:
    key, equals, value = setting.partition("=")
    if not equals:
        raise argparse.ArgumentTypeError(f"{setting!r} is not of the form METHOD.NAME=VALUE")
    return key.strip(), value.strip()
