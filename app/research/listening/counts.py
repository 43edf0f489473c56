"""Read counts from CSV: a row for each sentence, each listener, or each pairing of the two."""

import re
import unicodedata
import warnings
from collections.abc import Sequence
from itertools import pairwise

from topline.core import tables
from topline.core.decoding import read_text
from topline.core.errors import InputError, ToplineWarning
from topline.core.tables import heading_key
from topline.research.listening import totals
from topline.research.listening.votes import Count, Listener, Votes

_SENTENCE, _LISTENER, _TEXT = "sentence", "listener", "text"
_ROLES = {_SENTENCE: _SENTENCE, _LISTENER: _LISTENER, "subject": _LISTENER, _TEXT: _TEXT}
# These stand in where a table has no column of the name itself.
_OTHER_NAMES = {
    _LISTENER: "listener subject participant rater respondent judge person hörer teilnehmer "
    "proband auditeur oyente participante",
    _SENTENCE: "sentence item stimulus utterance satz phrase frase",
}
_NO_METHOD = re.compile(
    "ages?(years|inyears)?|alter|edad|eta|leeftijd|years?.*|yob|n|count|trials?|id|no|nr|index|"
    "number|sex|gender|group|session|block|order|seconds|minutes|duration.*|time|timestamp|date|"
    "ties?|same|equal|neither|none|nopreference|undecided|diff(erence)?|p|pvalue"
)
_WHOLE = re.compile(r"([0-9]{1,9})([.,]0{1,2}|[.,]0{4,})?|[1-9][0-9]{0,2}([,' \xa0\u202f][0-9]{3})")
_EXPONENT = re.compile(r"[0-9](\.[0-9]+)?[eE]\+?0?[0-8]")
_NUMBER = re.compile(r"[-+]?[\d.,' \xa0\u202f]*\d[\d.,]*([eE][-+]?\d+)? ?%?")

_Row = tuple[str, dict[str, str]]
"""Where it stands, and its cells by heading."""


def read_counts(
    paths: Sequence[str], methods: Sequence[str] | None = None, *, all_rows: bool = False
) -> Votes:
    """Merge the files. A table by sentence and one by listener are two views of the same votes.

    `methods` names the two columns of votes. Any other column sorts listeners into groups. With
    `all_rows`, a total is known only by its name, and not by its sums.
    """
    counts: list[Count] = []
    texts: dict[str, str] = {}
    places: dict[tuple[str | None, Listener | None], str] = {}
    spellings: dict[tuple[str, str], str] = {}
    names: tuple[str, str] | None = None
    for path in paths:
        headings, rows = _table(path)
        first, second = _vote_columns(path, headings, rows, names or methods)
        names = names or (first, second)
        rest = [name for name in headings if name not in (*_ROLES, first, second)]
        others = [name for name in rest if not _is_derived(name, (first, second), rows)]
        for place, row in _without_totals(rows, (first, second), others, by_sums=not all_rows):
            sentence, listener = row.get(_SENTENCE), None
            if "" in (sentence, row.get(_LISTENER)):
                raise InputError(f"{place} names no sentence or listener; fill it in, or drop it")
            if _LISTENER in row:
                groups = [(n, spellings.setdefault((n, row[n].casefold()), row[n])) for n in others]
                listener = Listener(row[_LISTENER], tuple(groups))
            if sentence is not None or listener is not None:
                if (sentence, listener) in places:
                    raise InputError(
                        f"{place} has the same sentence or listener as "
                        f"{places[sentence, listener]}; give each once, from one experiment"
                    )
                places[sentence, listener] = place
            if sentence is not None and row.get(_TEXT):
                texts[sentence] = row[_TEXT]
            votes = _count(place, row[first]), _count(place, row[second])
            counts.append(Count(sentence, listener, votes))
    _check_totals(counts)
    assert names is not None
    return Votes(names, counts, texts)


def _table(path: str) -> tuple[list[str], list[_Row]]:
    table = tables.read_table(read_text(path), is_header=_is_header)
    lines = [(n, [cell.strip() for cell in cells]) for n, cells in table.rows]
    first = table.header.line if table.header else _line_above_numbers(lines)
    lines = [(n, cells) for n, cells in lines if n >= first]
    while len(lines) > 2 and _is_note(lines[-1][1], lines[0][1]):
        message = f"{path}, line {lines.pop()[0]} has no counts, and is left out as a note"
        warnings.warn(message, ToplineWarning, stacklevel=2)
    if len(lines) < 2:
        raise InputError(f"{path} has no counts; give a line of headings and rows beneath it")
    width = _width(lines[0][1])
    headings = _headings(lines[0][1][:width])
    named = list(filter(None, headings))
    # A spreadsheet may have empty columns, and pandas leaves its first one unnamed.
    used = {i for _, cells in lines[1:] for i, cell in enumerate(cells[:width]) if cell}
    if len(set(named)) < len(named) or any(not headings[i] for i in used - {0}):
        raise InputError(f"{path} has a heading that is empty or repeated; name each column once")
    if 0 in used and not headings[0] and not {_SENTENCE, _LISTENER} & set(headings):
        headings[0] = "row"
    rows = []
    for number, cells in lines[1:]:
        place = f"{path}, line {number}"
        if list(map(heading_key, cells)) == list(map(heading_key, lines[0][1])):
            continue
        if len(cells) < width or _width(cells) > width:
            raise InputError(
                f"{place} has {len(cells)} cells under {width} headings; "
                "give one for each, and quote a cell that has a comma in it"
            )
        rows.append((place, dict(zip(headings, cells, strict=False))))
    return list(filter(None, headings)), rows


def _width(cells: Sequence[str]) -> int:
    return max(i for i, cell in enumerate(cells, 1) if cell)


def _is_note(cells: Sequence[str], headings: Sequence[str]) -> bool:
    return _width(cells) == 1 < len(headings) and len(cells[0].split()) > 1


def _role(heading: str) -> str | None:
    """Such as "Listener", "participants" or "Item no."."""
    stem = re.sub("(s|id|no|nr|number|name|code)$", "", heading_key(heading))
    keys = {stem, heading_key(heading)}
    known = ((role, map(heading_key, names.split())) for role, names in _OTHER_NAMES.items())
    return next((role for role, names in known if keys & set(names)), None)


def _headings(cells: Sequence[str]) -> list[str]:
    headings = [_ROLES.get(name.lower(), name) for name in cells]
    for index, name in enumerate(headings):
        if (role := _role(name)) and role not in headings and len(cells) > 2:
            headings[index] = role
    return headings


def _is_header(cells: list[str]) -> bool:
    filled = [cell.strip() for cell in cells if cell.strip()]
    return len(filled) > 2 and any(cell.lower() in _ROLES or _role(cell) for cell in filled)


def _line_above_numbers(lines: Sequence[tuple[int, list[str]]]) -> int:
    """The line of the headings, where none of them is known."""
    for (number, _), (_, cells) in pairwise(lines[: tables.HEAD_LINES]):
        if sum(_whole(cell) is not None for cell in cells) > 1:
            return number
    return 0


def _vote_columns(
    path: str, headings: Sequence[str], rows: Sequence[_Row], named: Sequence[str] | None
) -> Sequence[str]:
    free = [name for name in headings if name not in _ROLES]
    if named is not None:
        by_name = {name.casefold(): name for name in free} | {name: name for name in free}
        found = [by_name.get(name) or by_name.get(name.casefold(), "") for name in named]
        if not all(found) or found[0] == found[1]:
            raise InputError(
                f"{path} lacks the columns {named[0]!r} and {named[1]!r}; "
                f"it has {', '.join(headings)}"
            )
        return found
    rows = [each for each in rows if not any(map(totals.is_summary, each[1].values()))]
    likely = [name for name in free if name != "row" and not _names_no_method(name)]
    # One mistyped cell should be reported as that, not make its column a group.
    found = [name for name in likely if _is_numeric(name, rows)]
    if len(found) == 3:
        sums = [name for name in found if _adds_up(name, [n for n in found if n != name], rows)]
        found = [name for name in found if [name] != sums]
    found = likely if len(found) < 2 and len(free) == 2 else found
    if len(found) != 2:
        raise InputError(
            f"{path} has {len(found)} column{'s' * (len(found) != 1)} that may hold a method's "
            f"votes, where two are needed; name two of {', '.join(headings)} with --methods A,B"
        )
    for one, other in (found, found[::-1]):
        if _is_ceiling(one, other, rows):
            raise InputError(
                f"{path} has the same number under {one!r} in every row, as a total would; give "
                f"the other method's votes, or if these are votes, add --methods {','.join(found)}"
            )
    return found


def _names_no_method(heading: str) -> bool:
    words = set(map(heading_key, re.findall(r"[^\W_]+", heading)))
    is_summary = words & totals.TOTALS or totals.is_summary(heading) or "%" in heading
    return bool(is_summary or _NO_METHOD.fullmatch(heading_key(heading)))


def _is_numeric(name: str, rows: Sequence[_Row]) -> bool:
    return 2 * sum(bool(_NUMBER.fullmatch(row[name][:30])) for _, row in rows) >= len(rows)


def _is_ceiling(name: str, other: str, rows: Sequence[_Row]) -> bool:
    own, others = ({_whole(row[each]) or 0 for _, row in rows} for each in (name, other))
    return len(own) == 1 and len(others) > 2 and max(others) <= max(own)


def _adds_up(name: str, parts: Sequence[str], rows: Sequence[_Row]) -> bool:
    return all(_whole(row[name]) == sum(_whole(row[p]) or 0 for p in parts) for _, row in rows)


def _is_derived(name: str, methods: Sequence[str], rows: Sequence[_Row]) -> bool:
    """Whether a column is worked out from the votes, and so is no grouping of listeners."""
    return totals.is_summary(name) or "%" in name or _adds_up(name, methods, rows)


def _without_totals(
    rows: Sequence[_Row], methods: tuple[str, str], others: Sequence[str], *, by_sums: bool
) -> list[_Row]:
    tallies = []
    for place, row in rows:
        labels = [row[role] for role in (_SENTENCE, _LISTENER) if role in row]
        if not labels or not all(labels):  # the word may stand in any column
            labels += [row[name] for name in (*others, _TEXT, "") if row.get(name)]
        first, second = (_whole(row[name]) for name in methods)
        votes = None if first is None or second is None else (first, second)
        tallies.append(totals.Tally(place, tuple(labels), votes))
    left_out = totals.summaries(tallies, by_sums=by_sums)
    return [row for index, row in enumerate(rows) if index not in left_out]


def _whole(cell: str) -> int | None:
    """12, 12.0 or 1,200. Whether 12.000 is twelve or twelve thousand cannot be told."""
    cell = unicodedata.normalize("NFKC", cell[:40])
    if _EXPONENT.fullmatch(cell) and float(cell).is_integer():
        return int(float(cell))
    match = _WHOLE.fullmatch(cell)
    return int(match[1] or re.sub(r"\D", "", cell)) if match else None


def _count(place: str, cell: str) -> int:
    if (count := _whole(cell)) is None:
        raise InputError(f"{place}: {cell[:40]!r} is no count; give a whole number from 0 up")
    return count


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
