"""The one reader of delimited tables, as people and spreadsheets save them."""

import csv
import re
import unicodedata
from collections.abc import Callable, Iterator, Sequence
from itertools import islice
from typing import NamedTuple

DELIMITERS = "|\t;,"
HEAD_LINES = 20
"""How far down a header is looked for, below a title."""

_QUOTED = re.compile(r'"(?:[^"]|"")*"')
_FENCE = re.compile(r"```\w*\s*")
_SEP = re.compile('"?sep=', re.IGNORECASE)
"""Excel's note of the delimiter."""
_UNSPACED = re.compile(r"[|\t]|[;,](?![ \"”]|\d{3}\b)|[;,](?=\"\S)")

IsHeader = Callable[[list[str]], object]


class Row(NamedTuple):
    line: int
    """Where the row starts, counted from 1."""
    cells: list[str]


class Table(NamedTuple):
    delimiter: str
    rows: list[Row]
    """All that are not empty: any title and header too."""
    header: Row | None


def lines_of(text: str) -> list[str]:
    """Files that were joined end to end have a byte-order mark at each joint, which is dropped.

    So is the Markdown fence around what was pasted from a chat.
    """
    lines = re.split(r"\r\n|\r|\n", text.rstrip("\x1a"))
    return ["" if _FENCE.fullmatch(line) else line.lstrip("\ufeff") for line in lines]


def head_of(lines: Sequence[str]) -> list[str]:
    """The first lines that are not blank."""
    return list(islice(filter(None, map(str.strip, lines)), HEAD_LINES))


def heading_key(cell: str) -> str:
    """A heading's letters and digits, in lower case and without accents."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", cell[:200].casefold())))


def read_table(text: str, *, is_header: IsHeader) -> Table:
    """Find the delimiter, the rows, and the first row that `is_header` accepts."""
    lines = lines_of(text)
    head = head_of(lines)
    delimiter = _delimiter(head, is_header)
    rows = [row for row in _rows(lines, delimiter) if any(cell.strip() for cell in row.cells)]
    if rows and _SEP.match(head[0]):
        del rows[0]
    header = next((row for row in rows[:HEAD_LINES] if is_header(row.cells)), None)
    return Table(delimiter, rows, header)


def cells_of(line: str, delimiter: str) -> list[str]:
    """One line's cells, without their quotation marks and the white space around them."""
    cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
    return [cell.strip() for cell in cells]


def header_delimiter(line: str, is_header: IsHeader, delimiters: str = DELIMITERS) -> str | None:
    """The first delimiter that makes a header of the line."""
    short = line[: csv.field_size_limit()]
    return next((each for each in delimiters if is_header(cells_of(short, each))), None)


def _delimiter(head: list[str], is_header: IsHeader) -> str:
    """The one that a header uses, or else the one that most often comes first in a line.

    A comma or semicolon with a space after it is more likely punctuation, if there is a choice.
    """
    for line in head:
        if delimiter := header_delimiter(line, is_header):
            return delimiter
    bare = [_QUOTED.sub("x", line) if line.startswith('"') else line for line in head]
    found = [_UNSPACED.search(line) or re.search(f"[{DELIMITERS}]", line) for line in bare]
    firsts = [match[0] for match in found if match]
    if not firsts and any(line.startswith('"') and "," in line for line in head):
        return ","  # a spreadsheet's single column
    return max(DELIMITERS, key=firsts.count)


def _rows(lines: list[str], delimiter: str) -> Iterator[Row]:
    start = 0
    is_exported = delimiter == "\t" and _quotes_as_excel_does(lines)
    while start < len(lines):
        rest = (lines[i] + "\n" for i in range(start, len(lines)))
        cells, used = _quoted_row(rest, delimiter) if '"' in lines[start] else (None, 1)
        raw = lines[start].split(delimiter)
        # LJ Speech quotes nothing, so there a quotation mark is part of the text, and may open in
        # one row and close in a later one.
        may_be_text = delimiter in "|\t" and not is_exported
        if used > 1 and cells and _swallows_rows(lines[start], cells, delimiter):
            cells = None
        if cells is None or (may_be_text and not _is_quoting(raw, cells, used, delimiter)):
            cells, used = raw, 1
        yield Row(start + 1, cells)
        start += used


def _quoted_row(lines: Iterator[str], delimiter: str) -> tuple[list[str] | None, int]:
    reader = csv.reader(lines, delimiter=delimiter, strict=True, skipinitialspace=True)
    try:
        return next(reader), reader.line_num
    except csv.Error:
        return None, 1


def _swallows_rows(first: str, cells: list[str], delimiter: str) -> bool:
    """Whether a cell of several lines is a stray quotation mark's work: its lines look like rows.

    In prose a comma has a space after it. Where the table's own have one, a row starts with an id.
    """
    mark = re.escape(delimiter)
    row = rf"{mark}(?![ \n\"”']|\d{{3}}\b)" if delimiter in ",;" else mark
    if re.match(rf"[^\s{mark}]++{mark} ", first):
        row += rf"|^[^\s{mark}]++{mark} "
    later = (cell.partition("\n")[2] for cell in cells)
    return any(re.search(row, text + "\n", re.MULTILINE) for text in later)


def _quotes_as_excel_does(lines: list[str]) -> bool:
    """Whether just the cells with a comma or a quotation mark are quoted, between tabs."""
    cells = (cell for line in lines for cell in line.split("\t") if "," in cell or '"' in cell)
    return all(_QUOTED.fullmatch(cell) and re.search('[,;"]', cell[1:-1]) for cell in cells)


def _is_quoting(raw: list[str], cells: list[str], lines: int, delimiter: str) -> bool:
    """Whether a row's quotation marks are a spreadsheet's, and not the author's."""
    if _QUOTED.fullmatch(raw[0]):
        return True
    if lines > 1:
        return not any(delimiter in cell for cell in cells)
    return any('""' in cell for cell in raw) or (len(raw) > 3 and len(cells) < len(raw))
