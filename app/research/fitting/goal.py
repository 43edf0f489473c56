"""What a search makes as good as it can: one of `eval`'s measures."""

import re
from collections.abc import Sequence
from typing import NamedTuple, TypeVar

import numpy as np

from topline.core.errors import InputError
from topline.core.sentence import Floats
from topline.research.evaluation.scoring import measures_named
from topline.research.evaluation.trial import Measure, Task

_Figure = TypeVar("_Figure", float, Floats)
_HIGHER_IS_BETTER = re.compile("-way|F1|precision|recall|correlation|that rise|on an accent")


class Goal(NamedTuple):
    task: Task
    measure: Measure
    target: float | None = None
    """The value to come close to, in place of the highest or, for an error, the lowest."""

    def value(self, totals: Floats) -> Floats:
        """The measure, or NaN where it is undefined. The first axis is the task's sums."""
        with np.errstate(divide="ignore", invalid="ignore"):
            values = np.asarray(self.measure.compute(totals))
        return np.where(np.isfinite(values), values, np.nan)

    def distance(self, value: _Figure) -> _Figure:
        """A figure that is the lower, the better the measure's value."""
        if self.target is not None:
            return abs(value - self.target)
        return value if "error" in self.measure.name else -value

    def loss(self, totals: Floats) -> Floats:
        return self.distance(self.value(totals))


def choose_goal(tasks: Sequence[Task], name: str | None, target: float | None) -> Goal:
    """The first measure, in the first of the tasks, whose name begins with `name`."""
    goal = Goal(*measures_named(tasks, name or "")[0], target)
    full_name = goal.measure.name
    if target is None and "error" not in full_name and not _HIGHER_IS_BETTER.search(full_name):
        raise InputError(f"more of {full_name!r} is neither better nor worse; give a --target")
    if target is not None and not np.isfinite(target):
        raise InputError(f"{target} is no target; give a number")
    return goal
