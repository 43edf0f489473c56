"""`topline list`: what can be named on the command line."""

import argparse
import inspect
import textwrap
from collections.abc import Callable, Iterator
from typing import Any

from topline.commands.options import write_output
from topline.core import registry
from topline.core.built_in import DEFAULTS
from topline.core.errors import ToplineError
from topline.core.method import Preset, constants_of
from topline.pipeline.methods import FIXED_STAGES
from topline.prosody.rulebook.book import NAME as RULES
from topline.vocoder.kokoro import catalogue

_NAME_WIDTH = 24
_AFTER_DOWNLOAD = {
    "contour": ("kokoro", "A neural prediction of F0 and timing"),
    "voice": ("kokoro:NAME", "Neural voices"),
}


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("kind", nargs="?", choices=registry.NOUNS, help="default: all")
    parser.add_argument("--constants", action="store_true", help="show what --set can change")


def run(arguments: argparse.Namespace) -> None:
    lines: list[str] = []
    for kind in [arguments.kind] if arguments.kind else registry.NOUNS:
        lines.append(f"--{kind}")
        for name in registry.names(kind):
            label = f"{name} (default)" if DEFAULTS.get(kind) == name else name
            try:
                lines += _describe(name, label, registry.lookup(kind, name), arguments.constants)
            except ToplineError as error:
                lines.append(f"  {label:{_NAME_WIDTH}} {error}")
        if kind in _AFTER_DOWNLOAD and not catalogue.names(kind):
            label, summary = _AFTER_DOWNLOAD[kind]
            lines.append(f"  {label:{_NAME_WIDTH}} {summary}, after `topline download kokoro`.")
    if arguments.constants and not arguments.kind:
        lines.append("always in use")
        for name, function in FIXED_STAGES.items():
            lines += _describe(name, name, function, True)
        summary = "`topline rules` lists them; --set rules.ID=off, or a weight, changes one."
        lines.append(f"  {RULES:{_NAME_WIDTH}} {summary}")
    write_output(None, (line.rstrip() + "\n" for line in lines))


def _describe(
    name: str, label: str, entry: Preset | Callable[..., Any], show_constants: bool
) -> Iterator[str]:
    if isinstance(entry, Preset):
        summary, constants = entry.summary, dict(entry.constants)
    else:
        summary = (inspect.getdoc(entry) or "").partition("\n")[0]
        constants = {f"{name}.{key}": value for key, value in constants_of(entry).items()}
    yield f"  {label:{_NAME_WIDTH}} {summary}"
    if show_constants:
        settings = " ".join(f"{key}={value}" for key, value in constants.items())
        for line in textwrap.wrap(settings, 90, break_on_hyphens=False):
            yield f"      {line}"
