"""The rules stay few enough to read."""

import re
from pathlib import Path

import topline.prosody

MOST_NUMBERS = 2500
NUMBER = re.compile(r"(?<![\w.])-?\d+(?:\.\d+)?(?:e-?\d+)?(?![\w.])")


def test_the_fitted_numbers_are_few_and_all_in_text_files():
    folder = Path(topline.prosody.__file__).parent
    tables = [p for p in folder.rglob("*") if p.is_file() and p.suffix not in (".py", ".pyc")]
    assert {path.suffix for path in tables} <= {".json", ".tsv", ".txt"}
    counts = {path.name: len(NUMBER.findall(path.read_text(encoding="utf-8"))) for path in tables}
    assert counts["contour.json"] > 300
    assert sum(counts.values()) <= MOST_NUMBERS, counts
