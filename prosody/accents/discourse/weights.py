"""The counted weights of the accent rules, as `training.accents` writes them.

A case is written as its question with the gaps filled: "[to] before [pause]".
"""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from functools import cache
from pathlib import Path

from topline.core.errors import ToplineError

Table = Mapping[str, Mapping[tuple[str, ...], float]]
"""By question and answer: the log odds that a case adds in favour of an accent."""
Weights = Mapping[str, Table]
"""Each rule's table."""

DATA = Path(__file__).parents[2] / "data"
WORDS_FILE, RULES_FILE = "accent_words.tsv", "accent_rules.tsv"
HEADER = "# version 1: rule, case, weight, times seen, times accented"

_GAP = re.compile(r"\[(.*?)\]")


@cache
def bundled_weights() -> Weights:
    rows = []
    for name in (WORDS_FILE, RULES_FILE):
        header, *lines = (DATA / name).read_text(encoding="utf-8").splitlines()
        if header != HEADER:
            raise ToplineError(f"{DATA / name} is of another version; reinstall Topline")
        rows += [line.split("\t") for line in lines]
    return as_weights((rule, case, float(weight)) for rule, case, weight, _, _ in rows)


def as_weights(rows: Iterable[tuple[str, str, float]]) -> Weights:
    """Tables from rows of a rule, a case and its weight. A rule without rows has an empty one."""
    weights: dict[str, dict[str, dict[tuple[str, ...], float]]] = defaultdict(dict)
    for rule, case, weight in rows:
        parts = _GAP.split(case)
        weights[rule].setdefault("[]".join(parts[::2]), {})[tuple(parts[1::2])] = weight
    return weights


def written_case(question: str, answer: Sequence[str]) -> str:
    return question.replace("[]", "[{}]").format(*answer)
