# ruff: noqa: F811
"""eval's melody task, on contours whose figures are known."""

import json
from pathlib import Path

import pytest
from command_line import topline  # noqa: F401

CONTOURS = """
import numpy as np

def raised(sentence, pitch_range, *, st=3.0):
    times_s = sentence.frame_times_s()
    hz = np.full(len(times_s), 200.0)
    for word in sentence.words:
        if word.accent:
            hz[(times_s > word.start_s - 1e-4) & (times_s < word.end_s)] *= 2 ** (st / 12)
    return hz

def long_words(sentence):
    return ["H*" if len(word.text) > 3 else None for word in sentence.words]
"""


def melody(topline, *arguments):
    Path("r.py").write_text(CONTOURS)
    Path("list.txt").write_text("The geese ate the GRAIN.\nA horse is in the FIELD.\n")
    flags = "--task", "melody", "--accents", "r.py:long_words", "-f", "json", "--errors", "1"
    flags += "--set", "enhance.utterance_length=off", "--voice", "slt"
    [task] = json.loads(topline("eval", "list.txt", *flags, *arguments).out)["tasks"]
    [system] = task["systems"]
    return [measure["value"] for measure in system["measures"].values()], system["errors"]


@pytest.mark.parametrize(("st", "share"), [(3, 100), (-2, 0)])
def test_the_step_is_from_the_vowel_before_to_the_accented_one(topline, st, share):
    figures, errors = melody(topline, "--contour", "r.py:raised", "--set", f"raised.st={st}")
    assert figures == pytest.approx([share, st, share, abs(st) / 2], abs=0.15)
    assert [error["errors"] for error in errors] == ([] if share else [4])


def test_a_monotone_has_no_step_and_no_spread(topline):
    (rises, step_st, _, spread_st), _ = melody(topline, "--contour", "flat")
    assert (rises, step_st, spread_st) == (0, 0, 0)
