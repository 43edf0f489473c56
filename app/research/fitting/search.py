"""Two ways to search. Neither needs a gradient, since a count of right labels has none."""

import math
from collections.abc import Callable, Sequence

import numpy as np

from topline.core.sentence import Floats
from topline.research.fitting.contest import Contest, Point
from topline.research.fitting.variables import Value, Variable

_SPANS = (1, 1 / 4, 1 / 16, 1 / 64, 1 / 256)
"""How far a scan reaches to either side, as a share of the variable's range."""
_STEPS = 4
"""Of a scan, to each side."""
_MOST_SWEEPS = 3
_LARGE_CORPUS = 100
"""In utterances."""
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
    """Try values on both sides of the best, and say whether any of them made a difference.

    The furthest goes first. In a large corpus the others skip what it left unchanged.
    """
    point, sums, losses = contest.best, contest.best_sums, {contest.best_loss}
    for side in (-1, 1):
        values = _values(contest.variables[place], point[place], side * span)
        *near, far = ((*point[:place], value, *point[place + 1 :]) for value in values)
        losses.add(contest.enter(far))
        rows = contest.last_rows if len(sums) > _LARGE_CORPUS else {}
        idle = {i: row for i, row in rows.items() if np.array_equal(row, sums[i])}
        losses.update(contest.enter(each, idle) for each in near)
    return len(losses) > 1


def _values(variable: Variable, middle: float, span: float) -> list[Value]:
    """Outwards from the middle. The widest scan has twice the steps, as half pass the limit."""
    count = _STEPS * (2 if abs(span) == 1 else 1)
    step = span * (variable.high - variable.low) / count
    if not isinstance(variable.start, float) and abs(step) < 1:
        step = math.copysign(1, step)
    return [variable.nearest(middle + steps * step) for steps in range(1, count + 1)]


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
