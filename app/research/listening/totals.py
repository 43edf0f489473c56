"""Tell a table's totals and other summaries from its votes, by their names and by their sums."""

import re
import warnings
from collections.abc import Sequence
from typing import NamedTuple

from topline.core.errors import ToplineWarning
from topline.core.tables import heading_key


def _keys(words: str) -> frozenset[str]:
    return frozenset(map(heading_key, words.split()))


TOTALS = _keys("""
    total totals subtotal subtotals grandtotal sum sums Σ gesamt summe insgesamt gesamtsumme
    gesamtergebnis zwischensumme totale totaal totalt totaux eindtotaal somme soustotal somma
    razem ogółem celkem yhteensä összesen toplam итого всего итог сумма σύνολο
    合计 合計 总计 總計 総計 小计 小計 합계 총계 المجموع
""")
AVERAGES = _keys("""
    mean means average avg median stdev stddev percent percentage share proportion
    mittelwert durchschnitt moyenne promedio média medel gemiddelde среднее 平均
""")
_QUALIFIERS = _keys("grand sub all of the overall votes general général complessivo geral общий")
_NAMED_TOTAL = re.compile(r"(sub)?totals?\W+\S+( \S+)?|\S+( \S+)? (sub)?totals?:?", re.IGNORECASE)


class Tally(NamedTuple):
    place: str
    labels: tuple[str, ...]
    """What the row has in place of a sentence and a listener."""
    votes: tuple[int, int] | None
    """None if they are not whole numbers."""


def is_summary(label: str) -> bool:
    """Whether a label says "total" or "mean", and nothing else."""
    words = set(map(heading_key, re.findall(r"\w+", label[:100]))) - _QUALIFIERS
    return label.strip() == "%" or (bool(words) and words <= TOTALS | AVERAGES)


def summaries(rows: Sequence[Tally], *, by_sums: bool = True) -> set[int]:
    """The indices of the rows that only sum up others. A doubtful one is reported."""
    named = {i for i, row in enumerate(rows) if any(map(is_summary, row.labels))}
    most = max((sum(r.votes or ()) for i, r in enumerate(rows) if i not in named), default=0)
    # Sum and Somma are also people's names. Unless they outvote all others, their sums decide.
    named -= {i for i in named if _may_be_name(rows[i]) and sum(rows[i].votes or ()) <= most}
    found = set(named)
    order = [i for i, row in enumerate(rows) if row.votes]
    summed = _sums(order, rows, named) or _sums(order[::-1], rows, named)  # it may stand above
    # One that is named as a total goes even if it is out of date.
    for i, row in enumerate(rows):
        if i not in summed and i not in found and any(map(_NAMED_TOTAL.fullmatch, row.labels)):
            _warn(f"{row.place} is not the sum of other rows, but is left out as a total")
            named.add(i)
    found |= named
    shapes = {_shape(row) for i, row in enumerate(rows) if i not in summed and i not in named}
    for index in sorted(summed - named if by_sums else ()):
        row = rows[index]
        is_alike = _shape(row) in shapes
        if not is_alike:
            found.add(index)
        if not is_alike and not _hints_at_total(row):
            _warn(
                f"{row.place}: {' '.join(row.labels)!r} is the sum of other rows, and is left out "
                "as a total; if it is none, add --all-rows"
            )
        elif is_alike and len(rows) > 3:
            _warn(f"{row.place} is the sum of other rows, but counts; if it is a total, drop it")
    return found


def _sums(order: Sequence[int], rows: Sequence[Tally], named: set[int]) -> set[int]:
    """The rows that add up all before them, or all since the last such row.

    One may do so by chance, so those that nothing marks count only if they leave no row over.
    """
    marked: set[int] = set()
    unmarked: set[int] = set()
    whole = part = (0, 0)
    count = since = 0
    for index in order:
        row = rows[index]
        assert row.votes is not None
        is_marked = index in named or _hints_at_total(row)
        fewest = 1 if is_marked and all(row.labels) else 2
        if (row.votes == part and since >= fewest) or (row.votes == whole and count >= fewest):
            (marked if is_marked else unmarked).add(index)
            part, since = (0, 0), 0
        elif index not in named and any(row.votes):
            whole, part = _added(whole, row.votes), _added(part, row.votes)
            count, since = count + 1, since + 1
    if not since or not unmarked:
        return marked | unmarked
    # Chance sums were left out of the running ones, so the last row is tried against all.
    last, others = order[-1], set(order[:-1]) - marked - named
    total = (0, 0)
    for index in others:
        total = _added(total, rows[index].votes or (0, 0))
    return marked | ({last} if rows[last].votes == total else set())


def _may_be_name(row: Tally) -> bool:
    keys = map(heading_key, row.labels)
    return bool(row.votes) and any(key in TOTALS and "tota" not in key for key in keys)


def _hints_at_total(row: Tally) -> bool:
    """Such as "female Total", "All" or an empty cell."""
    words = {heading_key(word) for label in row.labels for word in re.findall(r"\w+", label[:100])}
    return "" in row.labels or bool(words & TOTALS) or bool(words and words <= _QUALIFIERS)


def _shape(row: Tally) -> tuple[str, ...]:
    """L3 looks like L1, and C like A."""
    return tuple(re.sub(r"\d+", "0", re.sub(r"\b[A-Z]{1,2}\b", "A", label)) for label in row.labels)


def _added(first: tuple[int, int], second: tuple[int, int]) -> tuple[int, int]:
    return first[0] + second[0], first[1] + second[1]


def _warn(message: str) -> None:
    warnings.warn(message, ToplineWarning, stacklevel=3)
