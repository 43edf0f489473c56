"""Read counts from CSV: a row for each sentence, each listener, or each pairing of the two."""

import re
from collections.abc import Sequence

from topline.core import tables
from topline.core.decoding import read_text
from topline.core.errors import InputError
from topline.research.listening.votes import Count, Listener, Votes

_SENTENCE, _LISTENER, _TEXT = "sentence", "listener", "text"
_ROLES = {_SENTENCE: _SENTENCE, _LISTENER: _LISTENER, "subject": _LISTENER, _TEXT: _TEXT}
_SUMS = ("total", "subtotal")
_WHOLE = re.compile(r"[0-9]{1,9}")

_Row = tuple[str, dict[str, str]]
"""Where it stands, and its cells by heading."""


def read_counts(paths: Sequence[str], methods: Sequence[str] | None = None) -> Votes:
    """Merge the files. A table by sentence and one by listener are two views of the same votes.

    `methods` names the two columns of votes. Any other column sorts listeners into groups.
    """
    counts: list[Count] = []
    texts: dict[str, str] = {}
    places: dict[tuple[str | None, Listener | None], str] = {}
    for path in paths:
        headings, rows = _table(path)
        first, second = methods = _vote_columns(path, headings, rows, methods)
        others = [name for name in headings if name not in (*_ROLES, *methods)]
        for place, row in rows:
            sentence, listener = row.get(_SENTENCE), None
            if _LISTENER in row:
                listener = Listener(row[_LISTENER], tuple((name, row[name]) for name in others))
            if sentence is not None or listener is not None:
                if (sentence, listener) in places:
                    raise InputError(
                        f"{place} has the same sentence or listener as "
                        f"{places[sentence, listener]}; give each once, from one experiment"
                    )
                places[sentence, listener] = place
            if sentence is not None and row.get(_TEXT):
                texts[sentence] = row[_TEXT]
            votes = _whole(place, row[first]), _whole(place, row[second])
            counts.append(Count(sentence, listener, votes))
    _check_totals(counts)
    return Votes((first, second), counts, texts)


def _table(path: str) -> tuple[list[str], list[_Row]]:
    table = tables.read_table(read_text(path), is_header=_is_header)
    first = table.header.line if table.header else 0
    lines = [(n, [cell.strip() for cell in cells]) for n, cells in table.rows if n >= first]
    if len(lines) < 2:
        raise InputError(f"{path} has no counts; give a line of headings and rows beneath it")
    headings = [_ROLES.get(name.lower(), name) for name in lines[0][1]]
    if len(set(headings)) < len(headings) or not all(headings):
        raise InputError(f"{path} has a heading that is empty or repeated; name each column once")
    rows = []
    for number, cells in lines[1:]:
        place = f"{path}, line {number}"
        if len(cells) != len(headings):
            raise InputError(
                f"{place} has {len(cells)} cells under {len(headings)} headings; "
                "give one for each, and quote a cell that has a comma in it"
            )
        row = dict(zip(headings, cells, strict=True))
        if any(row.get(role, "").lower() in _SUMS for role in (_SENTENCE, _LISTENER)):
            continue
        if "" in (row.get(_SENTENCE), row.get(_LISTENER)):
            raise InputError(f"{place} names no sentence or listener; fill it in, or drop the row")
        rows.append((place, row))
    return headings, rows


def _is_header(cells: list[str]) -> bool:
    return len(cells) > 2 and any(cell.strip().lower() in _ROLES for cell in cells)


def _vote_columns(
    path: str, headings: Sequence[str], rows: Sequence[_Row], named: Sequence[str] | None
) -> Sequence[str]:
    free = [name for name in headings if name not in _ROLES]
    if named is not None:
        if not set(named) <= set(free):
            raise InputError(
                f"{path} lacks the columns {named[0]!r} and {named[1]!r}; "
                f"it has {', '.join(headings)}"
            )
        return named
    # One mistyped cell should be reported as that, not make its column a group.
    numeric = [
        name for name in free if 2 * sum(row[name].isdecimal() for _, row in rows) >= len(rows)
    ]
    found = free if len(free) == 2 else numeric
    if len(found) != 2:
        raise InputError(
            f"{path} has {len(found)} columns of whole numbers, where the votes need two; "
            f"name two of {', '.join(headings)} with --methods A,B"
        )
    return found


def _whole(place: str, cell: str) -> int:
    if not _WHOLE.fullmatch(cell):
        raise InputError(f"{place}: {cell[:40]!r} is no count; give a whole number from 0 up")
    return int(cell)


def _check_totals(counts: Sequence[Count]) -> None:
    views = {
        "by sentence": [c.votes for c in counts if c.sentence is not None],
        "by listener": [c.votes for c in counts if c.listener is not None],
        "in all": [c.votes for c in counts if c.sentence is None and c.listener is None],
    }
    totals = {
        name: tuple(map(sum, zip(*rows, strict=True))) for name, rows in views.items() if rows
    }
    if len(set(totals.values())) > 1:
        found = " and ".join(f"{a} to {b} {name}" for name, (a, b) in totals.items())
        raise InputError(f"the counts add up to {found}; give tables of one experiment")
    if not any(any(count.votes) for count in counts):
        raise InputError("the counts hold no votes; give at least one above 0")
