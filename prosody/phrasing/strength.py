"""How likely a reader is to pause at each gap: a sum of named weights, as log odds.

Three things are summed: the rules of `joints` that hold, counted tables for the words and tags on
either side, and lengths (as logarithms), which favour phrases that are long and even.
`training.phrasing` fits the weights to the pauses of LJ Speech's reader.
"""

import functools
import json
import math
from collections.abc import Mapping, Sequence
from itertools import accumulate
from pathlib import Path

from topline.core.decoding import read_text
from topline.core.errors import InputError
from topline.core.phones import count_syllables
from topline.core.sentence import Word
from topline.frontend.syntax.dependencies import relation
from topline.prosody.phrasing.joints import Joints

BUNDLED = Path(__file__).parent.parent / "data" / "phrasing.json"
VERSION = 1
BASE = "any gap"

Evidence = dict[str, float]
"""How much of each named rule, table entry or length a gap has."""

_FULL_PHRASE_SYLLABLES = 12


@functools.lru_cache(maxsize=8)
def load_weights(path: str = "") -> Mapping[str, float]:
    """The bundled weights, with those in a user's file of the same form laid over them."""
    try:
        stored = json.loads(read_text(path or BUNDLED))
        weights = {name: float(weight) for name, weight in stored["weights"].items()}
        readable = stored["version"] == VERSION and all(map(math.isfinite, weights.values()))
    except InputError:
        raise
    except (ValueError, TypeError, KeyError, AttributeError):
        readable = False
    if not readable:
        form = f'{{"version": {VERSION}, "weights": {{"heavy subject": 1.5}}}}'
        raise InputError(f"{path} holds no phrasing weights; give JSON such as {form}")
    return {**load_weights(), **weights} if path else weights


def chance(gap: Evidence, weights: Mapping[str, float]) -> float:
    """The chance of a pause at a gap."""
    log_odds = sum([weights.get(name, 0.0) * amount for name, amount in gap.items()])
    return 0.5 + 0.5 * math.tanh(log_odds / 2)


def evidence(joints: Joints) -> list[Evidence]:
    """For each gap but the last, what speaks for or against a pause. The rules come first."""
    words = joints.words
    before, after = _runs(words, joints.punctuated)
    classes = ["none", *(word.pos for word in words), "none"]
    found = []
    for gap, links in enumerate(_links_across(words)):
        word, following = words[gap], words[gap + 1]
        at = ", at a mark" if joints.punctuated[gap] else ""
        ends, starts = words[joints.ending[gap]], words[joints.starting[gap + 1]]
        governor = "none" if starts.head is None else words[starts.head].pos
        shorter = min(before[gap], after[gap], _FULL_PHRASE_SYLLABLES)
        found.append(
            dict.fromkeys(joints.rules(gap), 1.0)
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


def _runs(words: Sequence[Word], punctuated: Sequence[bool]) -> tuple[list[int], list[int]]:
    """For each gap, the syllables back to the last mark and on to the next."""
    syllables = [max(1, count_syllables(word.phones)) for word in words]
    gaps = len(words) - 1
    before, after = syllables[:-1], syllables[1:]
    for gap in range(1, gaps):
        if not punctuated[gap - 1]:
            before[gap] += before[gap - 1]
        if not punctuated[gaps - gap]:
            after[gaps - 1 - gap] += after[gaps - gap]
    return before, after


def _links_across(words: Sequence[Word]) -> list[int]:
    changes = [0] * len(words)
    for index, word in enumerate(words):
        if word.head is not None:
            changes[min(index, word.head)] += 1
            changes[max(index, word.head)] -= 1
    return list(accumulate(changes[:-1]))
