"""Read and write the JSON file of templates and alignment matrices.

Version 1 had the matrices of H* alone, by onset. An accent type that a file lacks is as shipped.
"""

import functools
import json
import os
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import numpy as np

from topline.core.decoding import read_text
from topline.core.errors import InputError
from topline.core.sentence import Floats
from topline.prosody.contours.van_santen.feet import CLASSES, FORMS, KINDS, Kind
from topline.prosody.contours.van_santen.matrix import (
    ACCENT_TYPES,
    PARAMETERS,
    Alignment,
    Alignments,
)

FORMAT, VERSION = "topline-alignment-matrix", 2
SHIPPED = Path(__file__).parents[2] / "data" / "alignment-matrix.json"

_LARGEST_PARAMETER = 100.0
"""Real ones lie near 0 to 1."""
_MOST_ANCHORS = 101
_REMEDY = "make one with `topline fit-alignment`"


def as_json(alignments: Alignments) -> str:
    """The text of the file that `van-santen.matrix` names, with a line for each matrix."""
    entries = []
    for name, own in alignments.items():
        matrices, peaks = (",\n".join(_lines(own, table)) for table in (own.matrices, own.peaks))
        head = f'"{name}": {{"template": {json.dumps(own.template)}'
        entries.append(f'{head}, "matrices": [\n{matrices}], "peaks": [\n{peaks}]}}')
    accents = ",\n".join(entries).replace("[\n]", "[]")
    return f'{{"format": "{FORMAT}", "version": {VERSION}, "accents": {{\n{accents}\n}}}}\n'


def _lines(alignment: Alignment, table: Mapping[Kind, Floats]) -> Iterator[str]:
    for kind, rows in table.items():
        row = dict(
            zip(("foot", "onset", "coda", "feet"), (*kind, alignment.feet.get(kind)), strict=True)
        )
        row |= zip(_parameters_of(kind), (rows.T.round(3) + 0.0).tolist(), strict=False)
        yield "  " + json.dumps({key: value for key, value in row.items() if value is not None})


def _parameters_of(kind: Kind) -> tuple[str, ...]:
    return PARAMETERS[:2] if kind.form == "monosyllabic" else PARAMETERS


def load_alignments(path: str | os.PathLike[str] = SHIPPED) -> Alignments:
    """Read a file, or remember it if it has not changed."""
    try:
        status = os.stat(path)
    except (OSError, ValueError):
        raise InputError(f"cannot read {path}: there is no such file; {_REMEDY}") from None
    own = _read(os.fspath(path), (status.st_ino, status.st_mtime_ns, status.st_size))
    return own if len(own) == len(ACCENT_TYPES) else {**load_alignments(), **own}


@functools.lru_cache(maxsize=8)
def _read(path: str, stamp: tuple[int, int, int]) -> Alignments:
    text = read_text(path)
    try:
        stored = json.loads(text)
        if stored["format"] != FORMAT:
            raise ValueError
    except (KeyError, TypeError, ValueError, RecursionError):
        raise InputError(f"{path} is no alignment matrix; {_REMEDY}") from None
    if stored.get("version") not in (1, VERSION):
        raise InputError(
            f"{path} is an alignment matrix of version {stored.get('version')!r:.20}, and this "
            f"Topline reads up to version {VERSION}; upgrade it, or {_REMEDY}"
        )
    try:
        accents = {"H*": stored} if stored["version"] == 1 else dict(stored["accents"])
        if unknown := accents.keys() - set(ACCENT_TYPES):
            raise ValueError(f"{min(unknown)!r:.20} is none of {' '.join(ACCENT_TYPES)}")
        return {name: _alignment(entry) for name, entry in accents.items()}
    except (KeyError, TypeError, ValueError, OverflowError) as error:
        cause = f"{error} is missing" if isinstance(error, KeyError) else error
        raise InputError(f"{path} is a damaged alignment matrix ({cause}); {_REMEDY}") from None


def _alignment(entry: Mapping[str, Any]) -> Alignment:
    template = tuple(map(float, entry["template"]))
    sound = all(abs(value) <= 1 for value in template) and any(template)
    if not (sound and len(template) <= _MOST_ANCHORS and template[0] == template[-1] == 0):
        raise ValueError("a template must start and end at 0, and stay from -1 to 1")
    full, peaks = entry["matrices"], entry.get("peaks", [])
    alignment = Alignment(
        template,
        {_kind(row): _values(row, (len(template),)) for row in full},
        {_kind(row): _values(row, ()) for row in peaks},
        {_kind(row): int(row["feet"]) for row in (*full, *peaks) if "feet" in row},
    )
    for kind in KINDS:
        alignment.parameters(kind)  # raises if no matrix covers it
    return alignment


def _kind(row: Mapping[str, Any]) -> Kind:
    kind = Kind(row["foot"], row.get("onset"), row.get("coda"))
    if kind.form not in FORMS or not (
        kind in KINDS or kind[1:] in [(c, None) for c in (None, *CLASSES)]
    ):
        raise ValueError(f"there is no foot of the kind {str(kind)!r:.60}")
    return kind


def _values(row: Mapping[str, Any], shape: tuple[int, ...]) -> Floats:
    """Alpha, beta and gamma along the last axis. A monosyllable's gamma is 0."""
    values = np.zeros((*shape, len(PARAMETERS)))
    for place, name in enumerate(_parameters_of(_kind(row))):
        own = np.array(row[name], dtype=np.float64)
        if own.shape != shape or not (abs(own) < _LARGEST_PARAMETER).all():
            count = f"{shape[0]} small numbers" if shape else "one small number"
            raise ValueError(f"{_kind(row)} needs {count} as its {name}")
        values[..., place] = own
    return values
