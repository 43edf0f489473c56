"""Check that a rule returned one usable value for each word."""

import reprlib
from collections.abc import Callable
from typing import Any, TypeVar

import numpy as np

from topline.core.method import Method
from topline.core.sentence import Sentence

Decision = TypeVar("Decision")


def per_word(
    rule: Method, sentence: Sentence, convert: Callable[[Any], Decision | None], remedy: str
) -> list[Decision]:
    """Call the rule and convert its values. `convert` gives None for one that makes no sense."""
    values = rule(sentence)
    if isinstance(values, np.ndarray):
        values = values.tolist()
    if not isinstance(values, list | tuple):
        raise rule.fault(sentence, f"returned {reprlib.repr(values)}, not a list,", remedy)
    if len(values) != len(sentence.words):
        problem = f"returned {len(values)} values for {len(sentence.words)} words"
        raise rule.fault(sentence, problem, remedy)
    decisions = []
    for word, value in zip(sentence.words, values, strict=True):
        decision = convert(value)
        if decision is None:
            problem = f"returned {reprlib.repr(value)} for the word {word.text!r}"
            raise rule.fault(sentence, problem, remedy)
        decisions.append(decision)
    return decisions
