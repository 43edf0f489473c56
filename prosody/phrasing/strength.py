"""The reader of users' files of weights, which make breaks more or less likely than the rules do.

In version 1 of the format, the log odds of a pause are a sum of named weights: for the cues of
`joints`, for lengths (as logarithms), and for the words and tags on either side. data/phrasing.json
has the usual weights of the cues and lengths, and a file counts by how far it departs from them.
Those numbers are part of the format: no script rebuilds them, and nothing else reads them.
"""

import functools
import json
import math
from collections.abc import Mapping, Sequence
from pathlib import Path

from topline.core.decoding import read_text
from topline.core.errors import InputError
from topline.frontend.syntax.dependencies import relation
from topline.frontend.syntax.joints import Joints

BUNDLED = Path(__file__).parent.parent / "data" / "phrasing.json"
VERSION = 1
BASE = "any gap"

Evidence = dict[str, float]
"""How much of each named rule, table entry or length a gap has."""

_FULL_PHRASE_SYLLABLES = 12
_NAMES = (
    ("subordinate clause", "loose connective", {"before a subordinator", "adverbial clause"}),
    ("new subject", "after a noun", {"noun before noun phrase"}),
    ("light subject", "after a noun", {"noun before finite verb"}),
    ("participial clause", "after a noun", {"noun before participle"}),
    ("complement", "no joint", {"before a preposition", "infinitive", "complement clause"}),
)
"""Names of the format that also stand for another rule, at some cues."""


def reweighed(
    log_odds: Sequence[float], joints: Joints, rules: Sequence[str], path: str
) -> list[float]:
    """The rules' log odds for each gap, after the weights in a file.

    A file that gives every cue and length a weight is a whole model, and takes the rules' place.
    """
    weights, usual = load_weights(path), load_weights()
    if weights.keys() >= usual.keys():
        return [_weighed(gap, weights) for gap in _evidence(joints)]
    changes = {name: weight - usual.get(name, 0.0) for name, weight in weights.items()}
    return [
        odds + _weighed({_name(rule, gap): 1.0, rule: 1.0} | gap, changes)
        for odds, rule, gap in zip(log_odds, rules, _evidence(joints), strict=True)
    ]


@functools.lru_cache(maxsize=8)
def load_weights(path: str = "") -> Mapping[str, float]:
    """The weights in a file, or else the usual ones."""
    try:
        stored = json.loads(read_text(path or BUNDLED))
        weights = {name: float(weight) for name, weight in stored["weights"].items()}
        readable = stored["version"] == VERSION and all(map(math.isfinite, weights.values()))
    except InputError:
        raise
    except (ValueError, TypeError, KeyError, AttributeError, OverflowError, RecursionError):
        readable = False
    if not readable:
        form = f'{{"version": {VERSION}, "weights": {{"heavy subject": 1.5}}}}'
        raise InputError(f"{path} holds no phrasing weights; give JSON such as {form}")
    return weights


def _name(rule: str, gap: Evidence) -> str:
    return next((name for name, own, cues in _NAMES if own == rule and cues & gap.keys()), rule)


def _weighed(gap: Evidence, weights: Mapping[str, float]) -> float:
    return sum(weights.get(name, 0.0) * amount for name, amount in gap.items())


def _evidence(joints: Joints) -> list[Evidence]:
    """For each gap but the last, how much it has of all that a weight can name."""
    words, (before, after) = joints.words, joints.runs
    classes = ["none", *(word.pos for word in words), "none"]
    found = []
    for gap, links in enumerate(joints.links):
        word, following = words[gap], words[gap + 1]
        at = ", at a mark" if joints.punctuated[gap] else ""
        ends, starts = words[joints.ending[gap]], words[joints.starting[gap + 1]]
        governor = "none" if starts.head is None else words[starts.head].pos
        shorter = min(before[gap], after[gap], _FULL_PHRASE_SYLLABLES)
        found.append(
            dict.fromkeys(joints.cues[gap], 1.0)
            | {
                BASE: 1.0,
                f"length: since a mark{at}": math.log2(before[gap]),
                f"length: until a mark{at}": math.log2(after[gap]),
                f"length: the shorter side{at}": math.log2(shorter),
                f"length: what ends{at}": math.log2(joints.size_before(gap)),
                f"length: what starts{at}": math.log2(joints.size_after(gap)),
                f"length: links across{at}": math.log2(max(links, 1)),
                f"word: {word.key} |{at}": 1.0,
                f"word: | {following.key}{at}": 1.0,
                f"tags: {word.tag} |{at}": 1.0,
                f"tags: | {following.tag}{at}": 1.0,
                f"tags: {word.tag} | {following.tag}{at}": 1.0,
                f"classes: {classes[gap]} {word.pos} | {following.pos}{at}": 1.0,
                f"classes: {word.pos} | {following.pos} {classes[gap + 3]}{at}": 1.0,
                f"relations: {relation(ends)} | {relation(starts)}{at}": 1.0,
                f"relations: | {starts.dep} of {governor}{at}": 1.0,
                f"syllables: {min(before[gap], _FULL_PHRASE_SYLLABLES)} |{at}": 1.0,
                f"syllables: | {min(after[gap], _FULL_PHRASE_SYLLABLES)}{at}": 1.0,
            }
        )
    return found
