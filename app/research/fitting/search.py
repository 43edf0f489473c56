"""Two ways to search. Neither needs a gradient, since a count of right labels has none."""

from collections.abc import Callable, Sequence

import numpy as np

from topline.core.sentence import Floats
from topline.research.fitting.contest import Contest, Point
from topline.research.fitting.variables import Variable

_SPANS = (1, 1 / 4, 1 / 16, 1 / 64, 1 / 256)
"""How far a scan reaches to either side, as a share of the variable's range."""
_STEPS = 4
"""Of a scan, to each side."""
_MOST_SWEEPS = 3
_SIMPLEX_TRIES = 25
"""For each variable."""
_POPULATION = 8
"""For each variable."""


def by_scans(contest: Contest, seed: int) -> None:
    """Scan one variable at a time, ever more finely.

    Between the scans Nelder and Mead's simplex moves the fractions together, along any valley.
    """
    places = range(len(contest.variables))
    for span in _SPANS:
        for _ in range(_MOST_SWEEPS):
            before = contest.best
            moving = [place for place in places if _scan(contest, place, span)]
            fractions = [i for i in moving if isinstance(contest.variables[i].start, float)]
            if len(fractions) > 1:
                _simplex(contest, fractions, span / _STEPS)
            if contest.best == before:
                break
        if not moving:
            return


def by_evolution(contest: Contest, seed: int) -> None:
    """Differential evolution, which is slower but less easily trapped, and then the scans."""
    from scipy.optimize import differential_evolution

    places = range(len(contest.variables))
    generations = contest.most_tries * 2 // 3 // (_POPULATION * len(places))
    differential_evolution(
        lambda shares: contest.enter(_moved(contest, contest.best, places, shares)),
        [(0, 1)] * len(places),
        x0=_shares(contest, places),
        popsize=_POPULATION,
        maxiter=max(generations - 1, 0),
        tol=0,
        polish=False,
        seed=seed,
    )
    by_scans(contest, seed)


SEARCHES: dict[str, Callable[[Contest, int], None]] = {"scans": by_scans, "evolution": by_evolution}


def _scan(contest: Contest, place: int, span: float) -> bool:
    """Try values on both sides, the nearest first so that it wins a tie. Say if any mattered."""
    point, losses = contest.best, {contest.best_loss}
    for number in _numbers(contest.variables[place], point[place], span):
        value = contest.variables[place].nearest(number)
        losses.add(contest.enter((*point[:place], value, *point[place + 1 :])))
    return len(losses) > 1


def _numbers(variable: Variable, middle: float, span: float) -> list[float]:
    step = span * (variable.high - variable.low) / _STEPS
    if span == 1:
        step /= 2  # half of them would lie past the limits
    if not isinstance(variable.start, float):
        step = max(step, 1)
    steps = range(1, (2 if span == 1 else 1) * _STEPS + 1)
    return [middle + side * count * step for count in steps for side in (-1, 1)]


def _simplex(contest: Contest, places: Sequence[int], size: float) -> None:
    from scipy.optimize import minimize

    point, start = contest.best, _shares(contest, places)
    inwards = np.diag(np.where(start < 0.5, size, -size))
    minimize(
        lambda shares: contest.enter(_moved(contest, point, places, shares)),
        start,
        method="Nelder-Mead",
        bounds=[(0, 1)] * len(places),
        options={
            "initial_simplex": np.vstack([start, start + inwards]),
            "maxfev": _SIMPLEX_TRIES * len(places),
            "xatol": size / _STEPS,
            "fatol": np.inf,
        },
    )


def _shares(contest: Contest, places: Sequence[int]) -> Floats:
    """Where the best values lie in their ranges, from 0 to 1."""
    own = [(contest.best[i], *contest.variables[i][2:4]) for i in places]
    return np.array([(value - low) / (high - low) for value, low, high in own])


def _moved(contest: Contest, point: Point, places: Sequence[int], shares: Floats) -> Point:
    values = list(point)
    for place, share in zip(places, shares, strict=True):
        variable = contest.variables[place]
        values[place] = variable.nearest(variable.low + share * (variable.high - variable.low))
    return tuple(values)
