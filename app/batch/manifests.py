"""The items of a batch: the texts in a folder, or the rows of a manifest."""

import json
import os
import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from topline.core import tables
from topline.core.decoding import read_text
from topline.core.errors import InputError

TEXT_SUFFIXES = (".txt", ".md", ".markdown", ".ssml", ".xml")

_TEXT_COLUMNS = ("normalizedtext", "normalizedtranscription", "text", "transcription", "sentence")
"""In order of preference, in lower case and with only their letters."""
_AUDIO_SUFFIX = re.compile(r"(?<=.)\.(wav|flac|ogg|mp3)$", re.IGNORECASE)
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
    lines = tables.lines_of(text)
    head = tables.head_of(lines)
    if re.match(r'\[\s*\{\s*"', "".join(head[:3])):
        raise InputError(f"{name} has no usable item (it is one JSON array); {_FORMS}")
    is_json = 2 * sum(line.startswith("{") for line in head) >= len(head)
    rows = list(_json_rows(lines) if is_json else _table_rows(text))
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


def _table_rows(text: str) -> Iterator[tuple[int, str, str, str]]:
    delimiter, rows, header_row = tables.read_table(text, is_header=_columns)
    header = header_row.cells if header_row else None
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


def _columns(cells: list[str]) -> list[int]:
    """If the cells are a header: the id's column, and then the text's in order of preference."""
    names = [re.sub("[^a-z]", "", cell.lower()) for cell in cells]
    texts = [names.index(name) for name in _TEXT_COLUMNS if name in names]
    return [names.index("id"), *texts] if texts and "id" in names else []
