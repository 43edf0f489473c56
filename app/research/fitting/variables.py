"""Which constants a search may change, and between what limits."""

import math
from collections.abc import Iterable, Iterator, Mapping
from fnmatch import fnmatchcase
from typing import NamedTuple

from topline.core.errors import InputError
from topline.core.method import Method, constants_of, ranges_of
from topline.core.ranges import Range

Value = bool | int | float

_STEPS_IN_RANGE = 1000
"""A fraction is rounded to the power of ten that leaves at least this many steps in its range."""
_GUESSED_FACTOR = 3


class Variable(NamedTuple):
    """One constant. The type of `start` says whether it is a switch, a count or a fraction."""

    key: str
    start: Value
    low: float
    high: float
    guessed: bool = False
    """Whether the limits are a guess, for want of any from the method or the user."""

    def nearest(self, number: float) -> Value:
        """The closest value that it can take."""
        if isinstance(self.start, float):
            decimals = math.ceil(math.log10(_STEPS_IN_RANGE / (self.high - self.low)))
            return min(max(round(float(number), decimals), self.low), self.high) + 0.0
        return type(self.start)(min(max(round(number), math.ceil(self.low)), math.floor(self.high)))


def choose_variables(requests: Iterable[str], methods: Mapping[str, Method]) -> list[Variable]:
    """The variables of requests such as "liberman", "liberman.weak" and "rule.*_height=0:0.5".

    A method's name, or a pattern, stands for the numbers that can take its limits, and no switch.
    A later request overrules an earlier.
    """
    known = {v.key: (v, limit) for method in methods.values() for v, limit in _variables(method)}
    chosen: dict[str, Variable] = {}
    for request in requests:
        pattern, equals, limits = (part.strip() for part in request.partition("="))
        wider = f"{pattern}.*" if any(pattern == m.name for m in methods.values()) else pattern
        numbers = (key for key, (v, _) in known.items() if not isinstance(v.start, bool))
        keys = [pattern] if pattern in known else [k for k in numbers if fnmatchcase(k, wider)]
        if not keys:
            raise _unknown(pattern, known, methods.values())
        if not equals:
            chosen |= {key: known[key][0] for key in keys}
            continue
        narrowed = [_within(known[key][0], limits) for key in keys]
        allowed = {v.key: v for v in narrowed if _allows(known[v.key][1], v)}
        if not allowed:
            key = keys[0]
            raise InputError(f"{limits} is past the limit of {key}; keep within {known[key][1]}")
        chosen |= allowed
    return list(chosen.values())


def _variables(method: Method) -> Iterator[tuple[Variable, Range | None]]:
    ranges = ranges_of(method.function)
    for name, default in constants_of(method.function).items():
        if isinstance(default, str):
            continue
        start, limit = method.keywords.get(name, default), ranges.get(name)
        assert not isinstance(start, str)
        if _is_fraction(method, name, default):
            start = float(start)
        low, high = limit[:2] if limit else _guess(start)
        guessed = limit is None and not isinstance(start, bool)
        yield Variable(f"{method.name}.{name}", start, low, high, guessed), limit


def _is_fraction(method: Method, name: str, default: Value) -> bool:
    """`height: float = 1` is one, though its default is whole."""
    annotation = getattr(method.function, "__annotations__", {}).get(name)
    declared = "float" in str(getattr(annotation, "__origin__", annotation))
    return isinstance(default, float) or (declared and not isinstance(default, bool))


def _guess(start: Value) -> tuple[float, float]:
    if isinstance(start, bool) or (isinstance(start, float) and 0 < start <= 1):
        return 0, 1
    reach = max(_GUESSED_FACTOR * abs(start), 1 if isinstance(start, float) else 10)
    return (0 if start > 0 else -reach), (0 if start < 0 else reach)


def _within(variable: Variable, limits: str) -> Variable:
    """The variable with the user's limits. One of them with a decimal point makes it a fraction."""
    key, start = variable[:2]
    if isinstance(start, bool):
        raise InputError(f"{key} is on or off, so it has no limits; give just its name")
    try:
        low, high = map(float, limits.split(":"))
    except ValueError:
        low = high = math.nan
    if not 1e-9 < high - low < 1e12:
        raise InputError(f"{limits!r} are no limits for {key}; write LOW:HIGH, such as {key}=0:1")
    return Variable(key, float(start) if "." in limits else start, low, high)


def _allows(limit: Range | None, variable: Variable) -> bool:
    return limit is None or limit.low <= variable.low < variable.high <= limit.high


def _unknown(pattern: str, known: Iterable[str], methods: Iterable[Method]) -> InputError:
    owner, names = pattern.partition(".")[0], [method.name for method in methods]
    if owner not in names:
        return InputError(
            f"{pattern!r} is no method in use, nor a constant of one; "
            f"choose the method, as with --accents, or vary one of {', '.join(names)}"
        )
    own = [key for key in known if key.startswith(f"{owner}.")]
    remedy = f"choose from {', '.join(own)}" if own else "give it one, as in (sentence, *, x=0.5)"
    return InputError(f"{pattern!r} names no constant of {owner} that can be varied; {remedy}")
