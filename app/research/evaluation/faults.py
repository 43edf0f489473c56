"""Count a system's errors by the rule that made them, and keep the worst as examples."""

import re
from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

from topline.research.evaluation.trial import Case, Trial

_EXAMPLES = 3
_WEIGHT = re.compile(r" [-+]?\d*\.\d+$")


class Example(NamedTuple):
    utterance: str
    excerpt: str


class Fault(NamedTuple):
    rule: str
    fault: str
    errors: int
    decisions: int
    """All in which the rule had a part, right or wrong."""
    examples: tuple[Example, ...]


class FaultCounter:
    def __init__(self) -> None:
        self._decisions: Counter[str] = Counter()
        self._errors: Counter[tuple[str, str]] = Counter()
        self._worst: dict[tuple[str, str], list[tuple[float, Example]]] = {}

    def add(self, trial: Trial, cases: Iterable[Case]) -> None:
        for case in cases:
            for rule in rule_names(case.rule):
                self._decisions[rule] += 1
                if case.fault:
                    self._errors[rule, case.fault] += 1
                    self._keep(self._worst.setdefault((rule, case.fault), []), trial, case)

    def commonest(self, count: int) -> list[Fault]:
        return [
            Fault(*key, errors, self._decisions[key[0]], tuple(e for _, e in self._worst[key]))
            for key, errors in self._errors.most_common(count)
        ]

    @staticmethod
    def _keep(worst: list[tuple[float, Example]], trial: Trial, case: Case) -> None:
        if len(worst) < _EXAMPLES or case.size > worst[-1][0]:
            example = Example(trial.utterance.id, trial.excerpt(case.index_in_corpus))
            worst.append((case.size, example))
            worst.sort(key=lambda each: -each[0])
            del worst[_EXAMPLES:]


def rule_names(explanation: str) -> list[str]:
    """The rules in an explanation such as "word +1.2; given -0.6", without their weights."""
    return [_WEIGHT.sub("", part) for part in explanation.split("; ")]
