"""The items of a batch: the texts in a folder, or the rows of a manifest."""

import csv
import json
import os
import re
from collections.abc import Iterator
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from topline.core.decoding import read_text
from topline.core.errors import InputError

TEXT_SUFFIXES = (".txt", ".md", ".markdown", ".ssml", ".xml")

_DELIMITERS = "|\t;,"
_TEXT_COLUMNS = ("normalizedtext", "normalizedtranscription", "text", "transcription", "sentence")
"""In order of preference, in lower case and with only their letters."""
_HEAD_LINES = 20
"""How far down a header is looked for, below a title."""
_AUDIO_SUFFIX = re.compile(r"(?<=.)\.(wav|flac|ogg|mp3)$", re.IGNORECASE)
_QUOTED = re.compile(r'"(?:[^"]|"")*"')
_FORMS = 'write a line for each item, as id|text or as {"id": ..., "text": ...}'


class Item(NamedTuple):
    """A text, or the file that holds it, or else the reason why a row gave none."""

    id: str
    place: str
    """Where it came from, for messages."""
    text: str | Path = ""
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


def manifest_items(path: Path, *, encoding: str | None = None) -> list[Item]:
    return parse_manifest(read_text(path, encoding=encoding), str(path))


def parse_manifest(text: str, name: str) -> list[Item]:
    """The rows of JSON Lines or of a table. A bad row is an item with a `problem`."""
    # Files that were joined end to end have a byte-order mark at each joint.
    lines = [line.lstrip("\ufeff") for line in re.split(r"\r\n|\r|\n", text.rstrip("\x1a"))]
    head = list(islice(filter(None, map(str.strip, lines)), _HEAD_LINES))
    if re.match(r'\[\s*\{\s*"', "".join(head[:3])):
        raise InputError(f"{name} has no usable item (it is one JSON array); {_FORMS}")
    is_json = 2 * sum(line.startswith("{") for line in head) >= len(head)
    rows = list(_json_rows(lines) if is_json else _table_rows(lines, head))
    if all(problem for *_, problem in rows):
        first = f" (line {rows[0][0]}: {rows[0][3].partition(';')[0]})" if rows else ""
        raise InputError(f"{name} has no usable item{first}; {_FORMS}")
    return [
        Item(_AUDIO_SUFFIX.sub("", key.strip()), f"{name}, line {line}", words.strip(), problem)
        for line, key, words, problem in rows
    ]


def _json_rows(lines: list[str]) -> Iterator[tuple[int, str, str, str]]:
    for number, line in enumerate(lines, 1):
        if not line.strip():
            continue
        try:
            row = json.loads(line.strip(), strict=False)
        except (ValueError, RecursionError) as error:
            yield number, "", "", f"it is not JSON ({getattr(error, 'msg', 'too large')}); {_FORMS}"
            continue
        key, text = (row.get("id"), row.get("text")) if isinstance(row, dict) else (None, None)
        if type(key) not in (str, int):
            yield number, "", "", 'it has no "id" that is a string or a whole number; add one'
        elif not isinstance(text, str):
            yield number, str(key), "", 'it has no "text" that is a string; add one'
        else:
            yield number, str(key), text, ""


def _table_rows(lines: list[str], head: list[str]) -> Iterator[tuple[int, str, str, str]]:
    delimiter = _delimiter(head)
    rows = [row for row in _cells(lines, delimiter) if any(cell.strip() for cell in row[1])]
    if rows and head[0].lower().startswith("sep="):  # Excel's note of the delimiter
        del rows[0]
    header = next((cells for _, cells in rows[:_HEAD_LINES] if _columns(cells)), None)
    columns = _columns(header or [])
    # Without a header, a third cell after a comma is more likely the rest of the sentence.
    width = len(header) if header else 3 if delimiter in "|\t" else 2
    is_above_header = header is not None
    for number, cells in rows:
        filled = max(i for i, cell in enumerate(cells, 1) if cell.strip())
        is_above_header = is_above_header and cells is not header
        if (columns and _columns(cells)) or (is_above_header and filled == 1):  # or a title
            continue
        key = cells[columns[0]] if columns and columns[0] < len(cells) else cells[0]
        if len(cells) < 2:
            yield number, "", "", f"it has no {delimiter!r} between an id and a text; {_FORMS}"
        elif filled > width:
            remedy = "name the columns in a header, and put a text that has one in double quotes"
            problem = f"it has {filled} cells divided by {delimiter!r}, not {width}; {remedy}"
            yield number, key, "", problem
        else:
            texts = (cells[i] for i in (columns[1:] or (2, 1)) if i < filled)
            yield number, key, next(filter(str.strip, texts), ""), ""


def _delimiter(head: list[str]) -> str:
    """The one that a header uses, or else the one that most often comes first in a line."""
    for line in head:
        for delimiter in _DELIMITERS:
            if _columns(line.split(delimiter)):
                return delimiter
    firsts = [found[0] for line in head if (found := re.search(f"[{_DELIMITERS}]", line))]
    return max(_DELIMITERS, key=firsts.count)


def _columns(cells: list[str]) -> list[int]:
    """If the cells are a header: the id's column, and then the text's in order of preference."""
    names = [re.sub("[^a-z]", "", cell.lower()) for cell in cells]
    texts = [names.index(name) for name in _TEXT_COLUMNS if name in names]
    return [names.index("id"), *texts] if texts and "id" in names else []


def _cells(lines: list[str], delimiter: str) -> Iterator[tuple[int, list[str]]]:
    """Each row's first line, counted from 1, and its cells."""
    start = 0
    while start < len(lines):
        rest = (lines[i] + "\n" for i in range(start, len(lines)))
        cells, used = _quoted_row(rest, delimiter) if '"' in lines[start] else (None, 1)
        raw = lines[start].split(delimiter)
        # LJ Speech quotes nothing, so there a quotation mark is part of the text, and may open in
        # one row and close in a later one.
        if cells is None or (delimiter in "|\t" and not _is_quoting(raw, cells, used, delimiter)):
            cells, used = raw, 1
        yield start + 1, cells
        start += used


def _quoted_row(lines: Iterator[str], delimiter: str) -> tuple[list[str] | None, int]:
    reader = csv.reader(lines, delimiter=delimiter, strict=True, skipinitialspace=True)
    try:
        return next(reader), reader.line_num
    except csv.Error:
        return None, 1


def _is_quoting(raw: list[str], cells: list[str], lines: int, delimiter: str) -> bool:
    """Whether a row's quotation marks are a spreadsheet's, and not the author's."""
    if _QUOTED.fullmatch(raw[0]):
        return True
    if lines > 1:
        return not any(delimiter in cell for cell in cells)
    return any('""' in cell for cell in raw) or (len(raw) > 3 and len(cells) < len(raw))
