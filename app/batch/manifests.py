"""The items of a batch: the texts in a folder, or the rows of a manifest."""

import json
import os
import posixpath
import re
import warnings
from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from topline.batch import columns
from topline.batch.columns import AUDIO_SUFFIX
from topline.core import tables
from topline.core.decoding import read_text
from topline.core.errors import InputError, ToplineWarning
from topline.frontend import documents

TEXT_SUFFIXES = (".txt", ".md", ".markdown", ".ssml", ".xml", *documents.SUFFIXES)

_FORMS = 'write a line for each item, as id|text or as {"id": ..., "text": ...}'
_FESTIVAL = re.compile(r'\(\s*(\S+)\s+"(.*)"\s*\)')
_KALDI = re.compile(
    r"(?=\S{1,200}\s)([\w./-]*(?:[-_][a-zA-Z]*\d\d|[a-zA-Z]\d|\.wav)[\w-]*|0\d+)\s+(.*)"
)
_OUTSIDE = re.compile(r"[/~]|[A-Za-z]:|\.\./")
_ENDED = re.compile(r"[.!?][\"'”’)\s]{0,9}$")
_NUMBER_DIGITS = 4


class Item(NamedTuple):
    """A text, or the file that holds it, or else the reason why a row gave none."""

    id: str
    place: str
    """Where it came from, for messages."""
    text: str | Path = ""
    problem: str = ""


class _Row(NamedTuple):
    line: int
    id: str | None
    """None if the manifest gives no ids."""
    text: str = ""
    problem: str = ""


def folder_items(folder: Path, *, without: Path | None = None) -> list[Item]:
    """Every text in a folder and below, but for hidden ones and the folder `without`."""
    items = []

    def unreadable(error: OSError) -> None:
        problem = f"cannot read it: {error.strerror}; check its permissions"
        items.append(Item("", str(error.filename), problem=problem))

    for parent, folders, names in os.walk(folder, onerror=unreadable):
        folders[:] = sorted(
            name for name in folders if name[0] != "." and Path(parent, name).resolve() != without
        )
        for path in (Path(parent, name) for name in sorted(names) if name[0] != "."):
            if path.suffix.lower() in TEXT_SUFFIXES:
                name = path.relative_to(folder).with_suffix("").as_posix()
                items.append(Item(name, str(path), path))
    if not items:
        raise InputError(
            f"{folder} holds no file that ends in {', '.join(TEXT_SUFFIXES)}; "
            "give a folder of texts, or a manifest file"
        )
    return items


def manifest_items(
    path: Path, *, encoding: str | None = None, text_column: str | None = None
) -> list[Item]:
    return parse_manifest(read_text(path, encoding=encoding), str(path), text_column)


def parse_manifest(text: str, name: str, text_column: str | None = None) -> list[Item]:
    """The rows of JSON, of a table or of a list. A bad row is an item with a `problem`."""
    lines = tables.lines_of(text)
    head = tables.head_of(lines)
    try:
        if re.match(r'\[\s*\{\s*"', "".join(head[:3])):
            rows = _json_rows(_array(text), text_column)
        elif 2 * sum(line.startswith("{") for line in head) >= len(head):
            rows = _json_rows(list(_json_lines(lines)), text_column)
        else:
            rows = _table_rows(text, name, text_column)
    except InputError as error:
        raise InputError(f"{name}: {error}") from None
    if all(row.problem for row in rows):
        first = f" (line {rows[0].line}: {rows[0].problem.partition(';')[0]})" if rows else ""
        raise InputError(f"{name} has no usable item{first}; {_FORMS}")
    return [
        Item(id_, f"{name}, line {row.line}", row.text.strip(), row.problem)
        for id_, row in zip(_ids(rows), rows, strict=True)
    ]


def _ids(rows: Sequence[_Row]) -> list[str]:
    """Recordings that all lie elsewhere are named by their paths below their common folder."""
    ids = [
        f"{n:0{_NUMBER_DIGITS}}" if r.id is None else r.id.strip() for n, r in enumerate(rows, 1)
    ]
    paths = {
        i: id_.replace("\\", "/").removeprefix("./")
        for i, id_ in enumerate(ids)
        if AUDIO_SUFFIX.search(id_)
    }
    if len(paths) == len(list(filter(None, ids))) and all(map(_OUTSIDE.match, paths.values())):
        common = posixpath.commonprefix(list(paths.values())).rfind("/") + 1
        paths = {i: path[common:] for i, path in paths.items()}
    return [AUDIO_SUFFIX.sub("", paths.get(i, id_)) for i, id_ in enumerate(ids)]


def _array(text: str) -> list[tuple[int, Any]]:
    decoder, values = json.JSONDecoder(strict=False), []
    between = re.compile(r"[\s,]*")
    start = text.index("[") + 1
    line, counted = 1, 0
    while (gap := between.match(text, start)) and text[gap.end() : gap.end() + 1] != "]":
        line, counted = line + text.count("\n", counted, gap.end()), gap.end()
        try:
            value, start = decoder.raw_decode(text, gap.end())
        except (ValueError, RecursionError):
            raise InputError(f"the JSON list is broken from line {line} on; mend it") from None
        values.append((line, value))
    if text[start:].strip(" \t\r\n,\x1a") != "]":
        raise InputError(f"there is more after the JSON list; {_FORMS}")
    return values


def _json_lines(lines: list[str]) -> Iterator[tuple[int, Any]]:
    for number, line in enumerate(lines, 1):
        try:
            if line.strip():
                yield number, json.loads(line.strip(), strict=False)
        except (ValueError, RecursionError) as error:
            yield number, error


def _json_rows(values: list[tuple[int, Any]], text_column: str | None) -> list[_Row]:
    has_ids = any(isinstance(row, dict) and columns.id_columns(list(row)) for _, row in values)
    rows = []
    for number, row in values:
        if isinstance(row, Exception):
            cause = getattr(row, "msg", "too large")
            rows.append(_Row(number, "", "", f"it is not JSON ({cause}); {_FORMS}"))
            continue
        fields = row if isinstance(row, dict) else {}
        cells = list(fields.values())
        key = next((cells[i] for i in columns.id_columns(list(fields))), None)
        key = key.get("path") if isinstance(key, dict) else key  # Hugging Face's "audio"
        # The plain names have always gone first here.
        key = fields.get("id", key)
        named = [fields.get("text"), *(cells[i] for i in columns.text_columns(list(fields)))]
        named = [fields.get(text_column)] if text_column else named
        texts = [each for each in named if isinstance(each, str)]
        if has_ids and type(key) not in (str, int):
            problem = 'it has no "id" that is a string or a whole number; add one'
        else:
            problem = (
                "" if texts else f'it has no "{text_column or "text"}" that is a string; add one'
            )
        id_ = str(key) if type(key) in (str, int) else "" if has_ids else None
        rows.append(_Row(number, id_, next(filter(str.strip, texts), ""), problem))
    return rows


def _table_rows(text: str, name: str, text_column: str | None) -> list[_Row]:
    delimiter, rows, header = tables.read_table(text, is_header=columns.is_header)
    lines = tables.lines_of(text)
    header = header or _partial_header(rows, text_column)
    if header is None:
        if not text_column and (listed := _listed(rows, lines, delimiter, name)):
            return listed
        rows = _below_title(rows, name)
        width = _usual_width(rows, delimiter)
    else:
        above = [row for row in rows if row.line < header.line]
        keys = list(map(tables.heading_key, header.cells))
        rows = [
            row for row in rows[len(above) :] if list(map(tables.heading_key, row.cells)) != keys
        ]
        if _filled(header.cells) == 1:
            return _whole_lines(rows, lines)
        # What stands above the header is a title, unless it is just like an item.
        width = len(header.cells)
        rows = [row for row in above if _is_item(row.cells, header.cells)] + rows
    fitting = [cells for _, cells in rows if len(cells) > 1 and _filled(cells) <= width]
    layout = columns.find_layout(fitting, header and header.cells, width, text_column)
    if layout.doubt:
        warnings.warn(f"{name}: {layout.doubt}", ToplineWarning, stacklevel=2)
    return [_row(row, layout, delimiter, width) for row in rows]


def _row(row: tables.Row, layout: columns.Layout, delimiter: str, width: int) -> _Row:
    number, cells = row
    if len(cells) < 2 and layout[:2] != (None, (0,)):
        return _Row(number, "", "", f"it has no {delimiter!r} between an id and a text; {_FORMS}")
    key = None if layout.id is None else "".join(cells[layout.id : layout.id + 1])
    if (filled := _filled(cells)) > width:
        remedy = "name the columns in a header, and put a text that has one in double quotes"
        problem = f"it has {filled} cells divided by {delimiter!r}, not {width}; {remedy}"
        return _Row(number, key, "", problem)
    return _Row(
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
    warnings.warn(message, ToplineWarning, stacklevel=2)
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
) -> list[_Row]:
    """The items of what is no table: Festival's prompts, Kaldi's `text`, or a list of sentences."""
    own = [lines[row.line - 1].strip() for row in rows]
    is_ruled = delimiter in "|\t" and 2 * sum(_filled(r.cells) > 1 for r in rows) >= len(rows)
    for form in () if is_ruled else (_FESTIVAL, _KALDI):
        found = [form.fullmatch(line) for line in own]
        if len({match[1] for match in found if match}) == len(rows) > (form is _KALDI):
            return [
                _Row(row.line, match[1], match[2].replace('\\"', '"'))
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
        warnings.warn(message, ToplineWarning, stacklevel=2)
        return []
    return _whole_lines(rows, lines)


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


def _whole_lines(rows: Sequence[tables.Row], lines: Sequence[str]) -> list[_Row]:
    """One text to a line. A spreadsheet quotes and pads it, and a person does not."""
    numbered = list(enumerate(map(str.strip, lines), 1))[rows[0].line - 1 :] if rows else []
    own = [(number, line) for number, line in numbered if line.strip(",;|")]
    is_padded = len(own) > 1 and all(line[-1] in ",;|" for _, line in own)
    is_quoted = any(line[0] == '"' for _, line in own)
    if all(_filled(row.cells) == 1 for row in rows) and (is_padded or is_quoted):
        return [_Row(number, None, cells[0]) for number, cells in rows]
    return [_Row(number, None, line) for number, line in own]
