"""`topline speechd`: be an output module of Speech Dispatcher, or install the one that is."""

import argparse
import os
import shlex
import sys
from pathlib import Path

from topline.commands import options
from topline.core.errors import InputError
from topline.core.files import write_text
from topline.screen_reader.module import Module
from topline.server.variants import base_pipeline

_ICONS = "/usr/share/sounds/sound-icons"


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--install", action="store_true", help="add the module for this user, with these options"
    )
    text = f"sounds to play for icons, each named as its icon is (default: {_ICONS})"
    parser.add_argument("--sound-icons", metavar="FOLDER", help=text)
    options.add_pipeline_options(parser)


def run(arguments: argparse.Namespace) -> None:
    if arguments.install and not os.path.isdir(arguments.sound_icons or "."):
        raise InputError(f"{arguments.sound_icons} is no folder; give --sound-icons one of sounds")
    base = base_pipeline(options.pipeline_options(arguments))
    if arguments.install:
        _install([word for word in arguments.argv if word != "--install"])
    elif sys.stdin is None or sys.stdin.isatty():
        raise InputError("Speech Dispatcher runs this command; set it up with --install")
    else:
        icons = Path(arguments.sound_icons or _ICONS).absolute()
        Module(base, sys.stdin.buffer, sys.stdout.buffer, icons).serve()


def _install(words: list[str]) -> None:
    data = Path(os.environ.get("XDG_DATA_HOME") or Path.home() / ".local" / "share")
    # The dispatcher looks in DATA/../libexec, and the system follows a link before it goes up.
    data = Path(os.path.realpath(data))
    path = data.parent / "libexec" / "speech-dispatcher-modules" / "sd_topline"
    data.mkdir(parents=True, exist_ok=True)
    path.parent.mkdir(parents=True, exist_ok=True)
    # The options may name files in this folder. -P keeps its Python files from being imported.
    command = shlex.join([sys.executable, "-P", "-m", "topline", *words])
    write_text(path, f"#!/bin/sh\ncd {shlex.quote(os.getcwd())}\nexec {command}\n")
    path.chmod(0o755)
    print(
        f"Wrote {path}\nRestart Speech Dispatcher, and try: spd-say -o topline Hello\n"
        f'If your speechd.conf lists its modules, add: AddModule "topline" "{path}" ""'
    )
