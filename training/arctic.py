"""Reading the alignments that `training.align_voice` writes."""

import json
from pathlib import Path
from typing import Any

Row = dict[str, Any]

HELD_OUT_EVERY = 20


def read_alignments(path: Path) -> tuple[list[Row], list[Row]]:
    """The sentences to fit on, and those held out: every twentieth by its number."""
    fitted: list[Row] = []
    held_out: list[Row] = []
    for row in map(json.loads, path.read_text(encoding="utf-8").splitlines()):
        (fitted if int(row["id"][-4:]) % HELD_OUT_EVERY else held_out).append(row)
    return fitted, held_out
