"""The numbers that are fitted, a pipeline with other values of them, and their files."""

import inspect
import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from topline.core.files import write_text
from topline.core.method import constants_of
from topline.pipeline import Pipeline
from topline.prosody.accents.discourse.method import discourse
from topline.prosody.contours.melody import melody
from topline.prosody.rulebook.book import Rulebook, bundled_book
from topline.prosody.rulebook.files import FOLDER

METHODS: dict[str, Callable[..., Any]] = {"discourse": discourse, "melody": melody}

# For each field: a change that is just worth making, its value of no effect, and its greatest.
FIELDS = {
    "height": (0.05, 0.0, 0.3),
    "line": (0.5, 0.0, 4.5),
    "edge": (0.7, 0.0, 3.0),
    "pitch": (0.6, 0.0, 2.0),
    "range": (0.06, 1.0, 0.25),
    "sag": (0.3, 1.0, 1.0),
    "rate": (0.04, 1.0, 0.35),
    "pause times": (0.08, 1.0, 0.8),
    "pause": (0.04, 0.0, 1.0),
    "pause before": (0.015, 0.0, 0.1),
}

SET = """after-a-heading before-a-heading scene-break after-an-item heading new-scene
    high-speaker low-speaker quick-aside flat-hat strong-nucleus climb phrase-onset
    change-of-speaker exclaimed-accent lingering breath-pause light-comma-pause pace""".split()
"""Not fitted: the passages have no headings or lists, few asides, and do not say who speaks.
The rest are patterns that a fit to the average would wear away, or would let drown the tree;
and `pace`, which no correlation sees, gives about the narrators' median of words a minute."""

# The limits keep each tone to its meaning: an accent rises, a fall ends low, a list stays high.
# The steps of the metrical tree, of O'Shaughnessy and of Liberman are not fitted: narrators do not
# agree on them, and they are there to be heard.
CONSTANTS = {
    "discourse.middle_height": (0.4, 0.5),
    "discourse.spread": (0.1, 0.6),
    "melody.baseline": (0.08, 0.2),
    "melody.declination": (0.02, 0.1),
    "melody.reset": (0.02, 0.14),
    "melody.onset": (0.0, 0.5),
    "melody.least_accent": (0.01, 0.08),
    "melody.downstep": (0.6, 0.76),
    "melody.final_lowering": (0.8, 0.95),
    "melody.sag": (0.5, 0.95),
    "melody.least_rise": (0.04, 0.15),
    "melody.late_peak": (0.65, 0.9),
    "melody.early_peak": (0.25, 0.4),
    "melody.low_accent": (0.04, 0.1),
    "melody.fall_s": (0.2, 0.6),
    "melody.nuclear_fall_s": (0.12, 0.2),
    "melody.low": (0.06, 0.16),
    "melody.final_low": (0.01, 0.08),
    "melody.continuation": (0.15, 0.22),
    "melody.step": (0.1, 0.5),
    "melody.segmental": (0.4, 0.8),
    "melody.intrinsic_st": (0.3, 0.7),
}


class Amount(NamedTuple):
    owner: str
    """A rule's id, or a method's name."""
    name: str
    stage: str
    value: float
    step: float
    low: float
    high: float


def amounts() -> Iterator[Amount]:
    """A rule keeps the direction that it was written with, and a choice enough to be heard."""
    for rule in bundled_book().rules.values():
        for name in (
            sorted(FIELDS.keys() & rule.action.keys())
            if rule.narrates and rule.id not in SET
            else ()
        ):
            (step, neutral, most), value = FIELDS[name], rule.action[name]
            sign = 1 if value > neutral else -1
            low, high = sorted(
                (neutral + sign * step * (1.5 if rule.chance else 0.5), neutral + sign * most)
            )
            yield Amount(rule.id, name, rule.stage, value, step, min(low, value), max(high, value))
    for key, (low, high) in CONSTANTS.items():
        method, _, name = key.partition(".")
        value, stage = (
            float(constants_of(METHODS[method])[name]),
            "heights" if method == "discourse" else method,
        )
        yield Amount(method, name, stage, value, (high - low) / 4, low, high)


def pipeline_with(values: Mapping[Amount, float], **more: bool) -> Pipeline:
    rules, constants = dict(bundled_book().rules), dict[str, float](more)
    for (owner, name, *_), value in values.items():
        if owner in METHODS:
            constants[f"{owner}.{name}"] = value
        else:
            rules[owner] = replace(rules[owner], action={**rules[owner].action, name: value})
    book: Any = Rulebook(rules.values())
    return Pipeline(rules=book, constants=constants)


def store(values: Mapping[Amount, float]) -> None:
    """Write each number over the old one, in its rule's record or its method's signature."""
    for (owner, name, stage, *_), value in values.items():
        if owner in METHODS:
            path, before = Path(inspect.getfile(METHODS[owner])), rf"^    {name}: .* = "
        else:
            path, before = FOLDER / f"{stage}.txt", rf"^rule {owner}\n(?: .*\n)*?    {name}: "
        number = repr(round(value, 2) + 0.0) if owner in METHODS else f"{round(value, 2):g}"
        text = path.read_text(encoding="utf-8")
        write_text(
            path, re.sub(rf"({before})[-\d.]+", rf"\g<1>{number}", text, count=1, flags=re.M)
        )
