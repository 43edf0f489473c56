"""A phrasing rule, accent rule or contour model: a plain function, with its constants bound.

A function's constants are its keyword-only parameters with a number, truth value or string as
default. Those named in `SUPPLIED` are not constants: they receive the pipeline's options.
A number is held to its `Range`.
"""

import inspect
import math
import traceback
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from topline.core.asides import rule_running
from topline.core.errors import InputError, RuleError, Terminated, ToplineError
from topline.core.ranges import Range
from topline.core.sentence import Sentence

Constant = bool | int | float | str
SUPPLIED = ("seed", "rate", "rulebook")
TRUTH = {"true": True, "on": True, "yes": True, "1": True}
TRUTH |= {"false": False, "off": False, "no": False, "0": False}


@dataclass(frozen=True)
class Preset:
    """A named choice of methods and constants, such as one experiment's."""

    summary: str
    phrasing: str
    accents: str
    contour: str
    constants: Mapping[str, Constant] = field(default_factory=dict)


@dataclass(frozen=True)
class Method:
    """A function that is named in the error when it fails."""

    name: str
    function: Callable[..., Any]
    keywords: Mapping[str, Constant] = field(default_factory=dict)

    def __call__(self, sentence: Sentence, *arguments: Any) -> Any:
        try:
            with rule_running():
                result = self.function(sentence, *arguments, **self.keywords)
                return list(result) if inspect.isgenerator(result) else result
        except (ToplineError, Terminated):
            raise
        except (Exception, SystemExit) as error:
            place = traceback.extract_tb(error.__traceback__)[-1]
            problem = f"raised {error!r} at {place.filename}, line {place.lineno},"
            raise self.fault(sentence, problem, "mend the function or its constants") from error

    def fault(self, sentence: Sentence, problem: str, remedy: str) -> RuleError:
        text = sentence.plain or sentence.text
        excerpt = text if len(text) <= 60 else text[:60] + "…"
        return RuleError(f"{self.name} {problem} on {excerpt!r}; {remedy}")


def constants_of(function: Callable[..., Any]) -> dict[str, Constant]:
    """A function's constants and their defaults."""
    return {
        name: parameter.default
        for name, parameter in inspect.signature(function).parameters.items()
        if parameter.kind is parameter.KEYWORD_ONLY
        and isinstance(parameter.default, Constant)
        and name not in SUPPLIED
    }


def ranges_of(function: Callable[..., Any]) -> dict[str, Range]:
    """The range of each of a method's numbers that has one."""
    try:
        parameters = inspect.signature(function, eval_str=True).parameters
    except Exception:  # annotations that are strings may name what only a type checker imports
        parameters = inspect.signature(function).parameters
    ranges = {}
    for constant, default in constants_of(function).items():
        notes = getattr(parameters[constant].annotation, "__metadata__", ())
        bounds = next((note for note in notes if isinstance(note, Range)), None)
        if bounds and not isinstance(default, bool | str):
            ranges[constant] = bounds
    return ranges


def bind(
    name: str,
    function: Callable[..., Any],
    constants: Mapping[str, Constant],
    supplied: Mapping[str, Any],
) -> Method:
    """Bind those of `constants` whose key is `name.something`, and the options that it asks for."""
    defaults = constants_of(function)
    parameters = inspect.signature(function).parameters
    keywords = {key: value for key, value in supplied.items() if key in parameters}
    ranges: dict[str, Range] = {}
    for key, value in constants.items():
        owner, _, constant = key.rpartition(".")
        if owner != name:
            continue
        if constant not in defaults:
            known = ", ".join(defaults) or "none"
            raise InputError(f"{name} has no constant {constant!r}; it has {known}")
        keywords[constant] = _converted(key, value, defaults[constant])
        ranges = ranges or ranges_of(function)
        bounds = ranges.get(constant)
        if bounds and not bounds.low <= float(keywords[constant]) <= bounds.high:
            raise InputError(
                f"{key} of {value} is past the limit; keep it from {bounds}; "
                f"the default is {defaults[constant]}"
            )
    return Method(name, function, keywords)


def _converted(key: str, value: Constant, default: Constant) -> Constant:
    if isinstance(default, str):
        return str(value)
    if isinstance(default, bool):
        if str(value).lower() not in TRUTH:
            raise InputError(f"{key} cannot be {value!r}; give on or off")
        return TRUTH[str(value).lower()]
    try:
        number = float(value)
    except (ValueError, OverflowError):
        number = math.nan
    if not math.isfinite(number):
        raise InputError(f"{key} cannot be {value!r}; give a number, such as {default}")
    return int(number) if isinstance(default, int) and number.is_integer() else number
