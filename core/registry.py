"""The one registry of phrasing rules, accent rules, contour models, presets and voices.

Another package adds to it through the entry point groups `topline.phrasing`, `topline.accents`,
`topline.contour`, `topline.preset` and `topline.voice`.
"""

import difflib
import functools
import importlib
from typing import Any, Literal

from topline.core.asides import rule_running
from topline.core.built_in import BUILT_IN, DOWNLOADED
from topline.core.errors import InputError, RuleError

Kind = Literal["phrasing", "accents", "contour", "preset", "voice"]
NOUNS: dict[Kind, str] = {
    "phrasing": "phrasing rule",
    "accents": "accent rule",
    "contour": "contour model",
    "preset": "preset",
    "voice": "voice",
}


def names(kind: Kind) -> list[str]:
    """Every registered name of a kind, the built-in ones first."""
    downloaded = importlib.import_module(DOWNLOADED).names(kind)
    return list(dict.fromkeys([*BUILT_IN[kind], *downloaded, *_entry_points(kind)]))


def lookup(kind: Kind, name: str) -> Any:
    """What is registered under a name. It is imported only now."""
    if name in BUILT_IN[kind]:
        return load_object(BUILT_IN[kind][name])
    if name not in _entry_points(kind):
        if downloaded := importlib.import_module(DOWNLOADED).lookup(kind, name):
            return downloaded
        known = names(kind)
        hint = "".join(
            f" (did you mean {near!r}?)" for near in difflib.get_close_matches(name, known, 1)
        )
        raise InputError(f"unknown {NOUNS[kind]} {name!r}{hint}; choose from {', '.join(known)}")
    try:
        with rule_running():
            return _entry_points(kind)[name].load()
    except Exception as error:
        raise RuleError(
            f"the {NOUNS[kind]} {name!r} could not be imported: {error!r}; "
            "mend or reinstall the package that provides it"
        ) from error


def load_object(reference: str) -> Any:
    """Import `module:attribute`."""
    module, _, attribute = reference.partition(":")
    return getattr(importlib.import_module(module), attribute)


@functools.cache
def _entry_points(kind: Kind) -> dict[str, Any]:
    from importlib.metadata import entry_points

    return {point.name: point for point in entry_points(group=f"topline.{kind}")}
