"""The items of a batch: the texts in a folder, or the rows of a manifest."""

import json
import os
import posixpath
import re
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from topline.batch import columns
from topline.batch.columns import AUDIO_SUFFIX
from topline.batch.table_rows import FORMS, Entry, table_rows
from topline.core import tables
from topline.core.decoding import read_text
from topline.core.errors import InputError
from topline.frontend import documents

TEXT_SUFFIXES = (".txt", ".md", ".markdown", ".ssml", ".xml", *documents.SUFFIXES)

_OUTSIDE = re.compile(r"[/~]|[A-Za-z]:|\.\./")
_NUMBER_DIGITS = 4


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
            rows = table_rows(text, name, text_column)
    except InputError as error:
        raise InputError(f"{name}: {error}") from None
    if all(row.problem for row in rows):
        first = f" (line {rows[0].line}: {rows[0].problem.partition(';')[0]})" if rows else ""
        raise InputError(f"{name} has no usable item{first}; {FORMS}")
    return [
        Item(id_, f"{name}, line {row.line}", row.text.strip(), row.problem)
        for id_, row in zip(_ids(rows), rows, strict=True)
    ]


def _ids(rows: Sequence[Entry]) -> list[str]:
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
        raise InputError(f"there is more after the JSON list; {FORMS}")
    return values


def _json_lines(lines: list[str]) -> Iterator[tuple[int, Any]]:
    for number, line in enumerate(lines, 1):
        try:
            if line.strip():
                yield number, json.loads(line.strip(), strict=False)
        except (ValueError, RecursionError) as error:
            yield number, error


def _json_rows(values: list[tuple[int, Any]], text_column: str | None) -> list[Entry]:
    has_ids = any(isinstance(row, dict) and columns.id_columns(list(row)) for _, row in values)
    rows = []
    for number, row in values:
        if isinstance(row, Exception):
            cause = getattr(row, "msg", "too large")
            rows.append(Entry(number, "", "", f"it is not JSON ({cause}); {FORMS}"))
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
        rows.append(Entry(number, id_, next(filter(str.strip, texts), ""), problem))
    return rows
