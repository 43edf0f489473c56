"""Check a record against the published schema, so that the reader and the schema cannot disagree.

Only the keywords that our schema uses are known. A general validator would be one more dependency,
and would not say what to give instead.
"""

import functools
import json
import re
from pathlib import Path
from typing import Any

from topline.core.errors import InputError

SCHEMA_PATH = Path(__file__).with_name("data") / "analysis-1.schema.json"

_TYPES: dict[str, tuple[tuple[type, ...], str]] = {
    "object": ((dict,), "an object"),
    "array": ((list,), "a list"),
    "string": ((str,), "a string"),
    "number": ((int, float), "a number"),
    "integer": ((int,), "a whole number"),
    "boolean": ((bool,), "true or false"),
    "null": ((type(None),), "null"),
}
_SURROGATE = re.compile("[\ud800-\udfff]")
_SHOWN_CHARS = 40


def checked(record: object) -> dict[str, Any]:
    """The record with tuples for lists, and without the fields that the schema does not know."""
    known: dict[str, Any] = _checked(record, _schema(), "")
    return known


def fault(place: str, value: object, remedy: str) -> InputError:
    shown = "an object" if isinstance(value, dict) else _shown(value)
    return InputError(f"{place.lstrip('.') or 'a sentence'} cannot be {shown}; {remedy}")


def _shown(value: object) -> str:
    if isinstance(value, list) and any(isinstance(item, list | dict) for item in value):
        return f"a list of {len(value)}"
    text = json.dumps(value)
    return text if len(text) <= _SHOWN_CHARS else text[:_SHOWN_CHARS] + "..."


@functools.cache
def _schema() -> Any:
    return json.loads(SCHEMA_PATH.read_text(encoding="utf-8"))


def _checked(value: Any, schema: dict[str, Any], place: str) -> Any:
    if "$ref" in schema:
        schema = _schema()["$defs"][schema["$ref"].rpartition("/")[2]]
    if "enum" in schema:
        if value not in schema["enum"] or isinstance(value, bool):
            choices = "one of " + " ".join(map(json.dumps, schema["enum"]))
            raise fault(place, value, f"give {schema.get('description', choices)}")
        return value
    kinds = [schema["type"]] if isinstance(schema["type"], str) else schema["type"]
    if kinds[0] == "integer" and isinstance(value, float) and value.is_integer():
        value = int(value)
    if not any(type(value) in _TYPES[kind][0] for kind in kinds) or not _in_bounds(value, schema):
        raise fault(place, value, "give " + _wanted(kinds, schema))
    if isinstance(value, dict):
        for name in schema.get("required", ()):
            if name not in value:
                raise InputError(f"{f'{place}.{name}'.lstrip('.')} is missing; add it")
        fields = schema["properties"]
        return {k: _checked(v, fields[k], f"{place}.{k}") for k, v in value.items() if k in fields}
    if isinstance(value, list):
        return _checked_list(value, schema, place)
    if isinstance(value, str):  # half of a surrogate pair could be written to no file
        return _SURROGATE.sub("\ufffd", value)
    return float(value) if kinds[0] == "number" and value is not None else value


def _checked_list(values: list[Any], schema: dict[str, Any], place: str) -> tuple[Any, ...]:
    each = schema.get("items", {})
    if each.get("type") == "number":  # F0 is most of a file, so it has a short cut
        low, high = each["minimum"], each["maximum"]
        if all(type(value) in (int, float) and low <= value <= high for value in values):
            return tuple(values)
    schemas = schema.get("prefixItems") or [each] * len(values)
    return tuple(_checked(v, schemas[i], f"{place}[{i}]") for i, v in enumerate(values))


def _in_bounds(value: object, schema: dict[str, Any]) -> bool:
    if isinstance(value, str):
        fits = "pattern" not in schema or re.fullmatch(schema["pattern"], value)
        return bool(fits and len(value) >= schema.get("minLength", 0))
    if isinstance(value, list):
        return bool(schema.get("minItems", 0) <= len(value) <= schema.get("maxItems", len(value)))
    if isinstance(value, int | float):
        return bool(schema.get("minimum", value) <= value <= schema.get("maximum", value))
    return True


def _wanted(kinds: list[str], schema: dict[str, Any]) -> str:
    first, *others = (_TYPES[kind][1] for kind in kinds)
    if "minimum" in schema:
        top = f"to {schema['maximum']:,}" if "maximum" in schema else "up"
        first += f" from {schema['minimum']:,} {top}"
    elif "maxItems" in schema:
        first += f" of {schema['maxItems']}"
    elif "minItems" in schema or "minLength" in schema:
        first += " that is not empty"
    elif "pattern" in schema:
        first = "a name from `topline list`"
    return ", or ".join([first, *others])
