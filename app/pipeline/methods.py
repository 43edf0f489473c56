"""Turn a user's choice of methods and constants into functions that are ready to call."""

import os
import sys
import traceback
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from types import ModuleType
from typing import Any, NamedTuple

from topline.core import registry
from topline.core.asides import rule_running
from topline.core.built_in import DEFAULTS
from topline.core.errors import InputError, RuleError, Terminated
from topline.core.files import note_input
from topline.core.method import Constant, Method, Preset, bind, constants_of
from topline.core.sentence import Delivery, Sentence, Word
from topline.inputs.options import Choice
from topline.prosody.contours.microprosody import add_microprosody
from topline.prosody.contours.stage import PredictsTiming
from topline.prosody.enhancements.stage import enhance
from topline.prosody.rulebook.book import NAME as RULES
from topline.prosody.rulebook.book import Rulebook
from topline.prosody.styling import FULL_RANGE
from topline.prosody.timing.stage import assign_times

FIXED_STAGES: dict[str, Callable[..., Any]] = {
    "enhance": enhance,
    "timing": assign_times,
    "microprosody": add_microprosody,
}
"""The stages that are always in use, by the name that their constants go under."""
ALWAYS_IN_USE = (*FIXED_STAGES, RULES)


class Methods(NamedTuple):
    phrasing: Method
    accents: Method
    contour: Method
    enhance: Method
    timing: Method
    microprosody: Method


def choose_methods(
    choices: Mapping[registry.Kind, Choice | None],
    preset_name: str | None,
    constants: Mapping[str, Constant],
    supplied: Mapping[str, Any],
    book: Rulebook,
) -> tuple[Methods, Rulebook]:
    """What is chosen by name wins over the preset, and the preset over the defaults."""
    preset: Preset | None = registry.lookup("preset", preset_name) if preset_name else None
    functions = [
        resolve(kind, _first(choice, getattr(preset, kind, None), DEFAULTS[kind]))
        for kind, choice in choices.items()
    ]
    functions += FIXED_STAGES.items()
    check_constants(constants, [*(name for name, _ in functions), RULES])
    given, constants = constants.keys(), {**(preset.constants if preset else {}), **constants}
    book = book.under(constants, seed=int(supplied["seed"]), given=given)
    supplied = {**supplied, "rulebook": book}
    chosen = Methods(*(bind(name, function, constants, supplied) for name, function in functions))
    if isinstance(model := chosen.contour.function, PredictsTiming):
        return _with_own_timing(chosen, model), book.under(
            {f"{RULES}.{FULL_RANGE}": False}, seed=book.seed
        )
    return chosen, book


def _with_own_timing(methods: Methods, model: PredictsTiming) -> Methods:
    timing, predict = methods.timing, replace(methods.contour, function=model.lengths_s)

    def undelivered(sentence: Sentence, *arguments: Any) -> Sentence:
        enhanced: Sentence = methods.enhance(sentence, *arguments)
        return enhanced.replace(words=tuple(map(_undelivered, enhanced.words)))

    return methods._replace(
        enhance=Method(methods.enhance.name, undelivered),
        timing=replace(timing, function=partial(timing.function, predict=predict)),
    )


def _undelivered(word: Word) -> Word:
    """The pause after a paragraph lies outside any prediction, and so it stays."""
    kept = word.rules.pauses[:1] == ("paragraph-pause",)
    rules = word.rules._replace(register=(), durations=(), pauses=word.rules.pauses * kept)
    return word.replace(
        delivery=Delivery(pause_s=word.delivery.pause_s if kept else None), rules=rules
    )


def only_as_set(effects: Method) -> Method:
    """The method with 0 for each constant that was not set."""
    absent = dict.fromkeys(constants_of(effects.function), 0.0)
    return Method(effects.name, effects.function, {**absent, **effects.keywords})


def method_of(key: str) -> str:
    """The method whose constant a key such as "liberman.weak" names."""
    return key.rpartition(".")[0]


def check_constants(keys: Iterable[str], in_use: Sequence[str]) -> None:
    for key in keys:
        if method_of(key) not in in_use:
            raise InputError(
                f"{key!r} is no constant of a method in use; "
                f"write METHOD.NAME, where METHOD is one of {', '.join(dict.fromkeys(in_use))}"
            )


def resolve(kind: registry.Kind, choice: Choice) -> tuple[str, Callable[..., Any]]:
    """A method's name and function."""
    if callable(choice):
        return getattr(choice, "__name__", type(choice).__name__), choice
    path, colon, name = str(choice).rpartition(":")
    if colon and path.endswith(".py"):
        function = _from_file(Path(path), name)
    elif str(choice).endswith(".py"):
        raise InputError(f"{choice} names no function; write {choice}:NAME")
    else:
        name, function = str(choice), registry.lookup(kind, str(choice))
    if not callable(function):
        raise RuleError(f"{choice} is not a function; give the name of one that takes a sentence")
    return name, function


def _first(*choices: Choice | None) -> Choice:
    return next(choice for choice in choices if choice is not None)


def _from_file(path: Path, name: str) -> Any:
    """Run the file afresh: cached bytecode can miss an edit made within the same second."""
    if not os.path.isfile(path):
        raise InputError(f"cannot read {path}: there is no such file; check the name")
    module = ModuleType(f"topline_rules_{path.stem}")
    module.__file__ = str(path.resolve())
    sys.modules[module.__name__] = module  # dataclasses look their module up
    # It may import its neighbours, as a script can, but they hide nothing that is installed.
    folder = str(path.resolve().parent)
    sys.path.append(folder)
    known = set(sys.modules)
    try:
        with rule_running():
            exec(compile(path.read_bytes(), str(path), "exec"), vars(module))
    except Terminated:
        raise
    except (Exception, SystemExit) as error:
        frames = traceback.extract_tb(error.__traceback__)
        place = "".join([f" (line {f.lineno})" for f in frames if f.filename == str(path)][-1:])
        raise RuleError(
            f"{path} cannot be loaded: {type(error).__name__}: {error}{place}; mend the file"
        ) from error
    finally:
        del sys.path[max(i for i, entry in enumerate(sys.path) if entry == folder)]
    for imported in set(sys.modules) - known:
        note_input(getattr(sys.modules[imported], "__dict__", {}).get("__file__") or "")
    if not hasattr(module, name):
        own = [
            key
            for key, value in vars(module).items()
            if callable(value) and getattr(value, "__module__", None) == module.__name__
        ]
        raise InputError(f"{path} has no function {name!r}; it has {', '.join(own) or 'none'}")
    return getattr(module, name)
