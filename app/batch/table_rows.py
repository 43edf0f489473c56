"""The entries of a manifest that is a table or a plain list."""

import re
import warnings
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from topline.batch import columns
from topline.batch.columns import AUDIO_SUFFIX
from topline.core import tables
from topline.core.errors import ToplineWarning

FORMS = 'write a line for each item, as id|text or as {"id": ..., "text": ...}'
_FESTIVAL = re.compile(r'\(\s*(\S+)\s+"(.*)"\s*\)')
_KALDI = re.compile(
    r"(?=\S{1,200}\s)([\w./-]*(?:[-_][a-zA-Z]*\d\d|[a-zA-Z]\d|\.wav)[\w-]*|0\d+)\s+(.*)"
)
_ENDED = re.compile(r"[.!?][\"'”’)\s]{0,9}$")


class Entry(NamedTuple):
    line: int
    id: str | None
    """None if the manifest gives no ids."""
    text: str = ""
    problem: str = ""


def table_rows(text: str, name: str, text_column: str | None) -> list[Entry]:
    delimiter, rows, header = tables.read_table(text, is_header=columns.is_header)
    lines = tables.lines_of(text)
    header = header or _partial_header(rows, text_column)
    if header and not text_column and _starts_a_list(header, rows, lines, name):
        return _whole_lines(rows, lines, name)
    if header is None:
        if not text_column and (listed := _listed(rows, lines, delimiter, name)):
            return listed
        rows = _below_title(rows, name)
        width = _usual_width(rows, delimiter)
    else:
        above = [row for row in rows if row.line < header.line]
        keys = list(map(tables.heading_key, header.cells))
        rows = [row for row in rows[len(above) :] if not _repeats(row, header, keys)]
        if _filled(header.cells) == 1:
            return _whole_lines(rows, lines, name)
        # What stands above the header is a title, unless it is just like an item.
        width = len(header.cells)
        rows = [row for row in above if _is_item(row.cells, header.cells)] + rows
    fitting = [cells for _, cells in rows if len(cells) > 1 and _filled(cells) <= width]
    layout = columns.find_layout(fitting, header and header.cells, width, text_column)
    if layout.doubt:
        _warn(f"{name}: {layout.doubt}")
    items = [_row(row, layout, delimiter, width) for row in rows]
    if delimiter not in ",;":
        return items
    return [
        _uncut(item, row, lines[row.line - 1], delimiter, name)
        for item, row in zip(items, rows, strict=True)
    ]


def _uncut(item: Entry, row: tables.Row, line: str, delimiter: str, name: str) -> Entry:
    """An unquoted comma moves the rest of a text into the next column, where there is one."""
    text, cells = item.text.strip(), [cell.strip() for cell in row.cells]
    rest = "".join(cells[cells.index(text) + 1 :][:1]) if text else ""
    if not rest or item.text + delimiter not in line or rest == (item.id or "").strip():
        return item
    remedy = "put the text in double quotes"
    is_open = not _ENDED.search(text)
    is_spaced = f"{item.text}{delimiter} " in line
    is_punctuation = is_spaced and bool(re.search(rf"{delimiter}(?! )", line.rstrip(delimiter)))
    in_number = (
        delimiter == ","
        and re.search(r"(?<![\d.])\d{1,3}$", text)
        and re.match(r"\d{3}(?:\D|$)", rest)
    )
    if is_open and (is_punctuation or (in_number and not rest.isdecimal())):
        problem = f"its text is cut short by the {delimiter!r} after {text[-30:]!r}; {remedy}"
        return item._replace(text="", problem=problem)
    goes_on = rest[0].islower() and (_ENDED.search(rest) or (is_spaced and " " in rest))
    if is_punctuation or in_number or (is_open and goes_on):
        _warn(
            f"{name}, line {row.line}: {rest[:30]!r} is taken for the next column, and left out; "
            f"if it is to be spoken, {remedy}"
        )
    return item


def _starts_a_list(
    header: tables.Row, rows: Sequence[tables.Row], lines: Sequence[str], name: str
) -> bool:
    """Whether what might head a list is its first item: "Line", or "Phrase, please"."""
    first, *others = (cell.strip() for cell in header.cells if cell.strip())
    if others:
        is_prose = f"{first}, " in lines[header.line - 1] and not columns.is_header(header.cells)
        rest = (lines[row.line - 1] for row in rows if row is not header)
        is_table = all(line.count(",") >= len(others) for line in rest)
        return is_prose and columns.may_be_item(first) and not is_table
    below = [row.cells[0] for row in rows if row.line > header.line]
    heads_sentences = 2 * sum(map(columns.is_sentence, below)) >= len(below)
    place = f"{name}: {first!r} on line {header.line}"
    if columns.may_be_item(first):
        if heads_sentences:
            _warn(f"{place} is spoken as an item; if it is a header, write text in its place")
        return True
    is_wordlike = all(len(cell.split()) < 2 and not columns.is_sentence(cell) for cell in below)
    if below and is_wordlike and (first != "text" or header is not rows[0]):
        _warn(
            f"{place} is taken for a header, and left out with all above it; if it is to be "
            "spoken, put a first line that says text"
        )
    return False


def _warn(message: str) -> None:
    warnings.warn(message, ToplineWarning, stacklevel=3)


def _repeats(row: tables.Row, header: tables.Row, keys: list[str]) -> bool:
    """Whether a row is the header again, where files were joined. In a list, "Text!" is an item."""
    if _filled(header.cells) == 1:
        return row.cells == header.cells
    return list(map(tables.heading_key, row.cells)) == keys


def _row(row: tables.Row, layout: columns.Layout, delimiter: str, width: int) -> Entry:
    number, cells = row
    if len(cells) < 2 and layout[:2] != (None, (0,)):
        return Entry(number, "", "", f"it has no {delimiter!r} between an id and a text; {FORMS}")
    key = None if layout.id is None else "".join(cells[layout.id : layout.id + 1])
    if (filled := _filled(cells)) > width:
        remedy = "name the columns in a header, and put a text that has one in double quotes"
        problem = f"it has {filled} cells divided by {delimiter!r}, not {width}; {remedy}"
        return Entry(number, key, "", problem)
    return Entry(
        number, key, next((cells[i] for i in layout.texts if i < filled and cells[i].strip()), "")
    )


def _filled(cells: Sequence[str]) -> int:
    return max(i for i, cell in enumerate(cells, 1) if cell.strip())


def _is_item(cells: Sequence[str], header: Sequence[str]) -> bool:
    if len(cells) != len(header) or len(list(filter(str.strip, cells))) < 2:
        return False
    return any(_ENDED.search(cells[i]) for i in columns.text_columns(header))


def _partial_header(rows: Sequence[tables.Row], text_column: str | None) -> tables.Row | None:
    """The first row, or the first below a title, if it names the text or the id."""
    above: list[tables.Row] = []
    for row in rows[: tables.HEAD_LINES]:
        headings = [cell.strip().casefold() for cell in row.cells]
        is_chosen = (
            text_column and not text_column.isdecimal() and text_column.casefold() in headings
        )
        # Below rows of its own width, it is more likely an item, unless an empty row parts them.
        is_first = not above or _filled(above[-1].cells) != _filled(row.cells)
        is_first = is_first or above[-1].line < row.line - 1
        if is_chosen or (is_first and columns.may_be_header(row.cells)):
            return row
        above.append(row)
        if any(map(_ENDED.search, row.cells)):
            break
    return None


def _below_title(rows: list[tables.Row], name: str) -> list[tables.Row]:
    """Without a header, a title might also be an item that has lost its text, so it is reported."""
    first = next((i for i, row in enumerate(rows) if _filled(row.cells) > 1), 0)
    titles = [row.cells[0] for row in rows[:first]]
    if not titles or not all(" " in title.strip() and not _ENDED.search(title) for title in titles):
        return rows
    message = f"{name}: all above line {rows[first].line} is taken for a title, and left out"
    _warn(message)
    return rows[first:]


def _usual_width(rows: Sequence[tables.Row], delimiter: str) -> int:
    """Without a header, a third cell after a comma is more likely the rest of the sentence."""
    widths = Counter(_filled(cells) for _, cells in rows)
    usual = min(widths, key=lambda width: (-widths[width], width), default=2)
    if delimiter in "|\t":
        return max(usual, 3)
    runs_on = any(
        re.search(r"\0\s|\d\0\d{3}\b", "\0".join(cells[1 : _filled(cells)])) for _, cells in rows
    )
    return usual if len(rows) > 1 and usual == min(widths) > 2 and not runs_on else 2


def _listed(
    rows: Sequence[tables.Row], lines: Sequence[str], delimiter: str, name: str
) -> list[Entry]:
    """The items of what is no table: Festival's prompts, Kaldi's `text`, or a list of sentences."""
    own = [lines[row.line - 1].strip() for row in rows]
    is_ruled = delimiter in "|\t" and 2 * sum(_filled(r.cells) > 1 for r in rows) >= len(rows)
    for form in () if is_ruled else (_FESTIVAL, _KALDI):
        found = [form.fullmatch(line) for line in own]
        if len({match[1] for match in found if match}) == len(rows) > (form is _KALDI):
            return [
                Entry(row.line, match[1], match[2].replace('\\"', '"'))
                for row, match in zip(rows, found, strict=True)
                if match
            ]
    kinds = Counter(_kind(row.cells, line, delimiter) for row, line in zip(rows, own, strict=True))
    if is_ruled or 2 * kinds["item"] >= len(rows):
        return []
    if not kinds["sentence"] and len(rows) > 1:
        message = (
            f"{name}: what stands before the first {delimiter!r} of each line is taken for an id; "
            "if it is to be spoken, put a first line that says text"
        )
        _warn(message)
        return []
    return _whole_lines(rows, lines, name)


def _kind(cells: Sequence[str], line: str, delimiter: str) -> str:
    """Whether a line is an "item" with an id, a "sentence", or could be "either"."""
    if _filled(cells) < 2:
        return "item" if len(cells) > 1 and re.fullmatch(r"\w+", cells[0]) else "sentence"
    first, rest = cells[0].strip(), cells[1].strip()
    is_spaced = f"{cells[0]}{delimiter} " in line or cells[0].startswith(('"', "“"))
    is_spaced = is_spaced or bool(re.match(r"""["'”’)]+(\s|$)""", line[len(cells[0]) + 1 :]))
    if not is_spaced:
        in_number = re.search(r"(^|[\s$£€])\d{1,3}$", first) and re.match(r"\d{3}\b", rest)
        return "sentence" if in_number and delimiter == "," else "item"
    opens = not rest[:1].islower() and not re.match(r"I\b", rest)
    if re.fullmatch(r"[\w./\\:-]+", first) and not first[0].isupper() and opens:
        return "item"
    if re.fullmatch(r"\S*([^\W\d][-_]?\d|\w_\w)\S*", first) or AUDIO_SUFFIX.search(first):
        return "item"
    return "either" if opens and len(first.split()) < 3 else "sentence"


def _whole_lines(rows: Sequence[tables.Row], lines: Sequence[str], name: str) -> list[Entry]:
    """One text to a line. A spreadsheet quotes and pads it, and a person does not."""
    numbered = list(enumerate(map(str.strip, lines), 1))[rows[0].line - 1 :] if rows else []
    own = [(number, line) for number, line in numbered if line.strip(",;|")]
    is_padded = len(own) > 1 and all(line[-1] in ",;|" for _, line in own)
    is_quoted = any(line[0] == '"' for _, line in own)
    if all(_filled(row.cells) == 1 for row in rows) and (is_padded or is_quoted):
        if joined := [number for number, cells in rows if "\n" in cells[0].strip()]:
            _warn(
                f"{name}: the quotation mark on line {joined[0]} makes one item of several lines; "
                "if they are to be apart, close it on its own line"
            )
        return [Entry(number, None, cells[0]) for number, cells in rows]
    return [Entry(number, None, line) for number, line in own]
