import os
import signal
import time

import pytest
from command_line import topline  # noqa: F401
from processes import PATIENCE_S, has_ended, started, wait_until, workers_of

from topline.batch.workers import ahead

# ruff: noqa: F811

SSML = """<speak>The goose flew home. <voice name="bdl">Did the goose fly?</voice> It did,
<prosody volume="soft" rate="fast">in 1981</prosody>. Tomato. They record it. No.</speak>"""
RULES = """
import itertools
import numpy as np
calls = itertools.count()

def rising(sentence, pitch_range):
    return np.full(len(sentence.frame_times_s()), 150.0 + 10 * next(calls))

def failing(sentence, pitch_range):
    return rising(sentence, pitch_range) * (1 / (sentence.text != "Tomato."))
"""


def test_jobs_give_the_samples_of_one(topline, tmp_path):
    """Even with a rule that keeps state."""
    (tmp_path / "rules.py").write_text(RULES)
    (tmp_path / "words.txt").write_text("tomato\tT AH0 M AA1 T OW2\n")
    say = ["say", SSML, "--contour", "rules.py:rising", "--lexicon", "words.txt", "--jitter"]
    topline(*say, "-o", "one.wav")
    with started(*say, "--jobs", 3, "-o", "-", cwd=tmp_path) as process:
        out, err = process.communicate(timeout=PATIENCE_S)
    assert (process.returncode, err) == (0, b"")
    assert out[44:] == (tmp_path / "one.wav").read_bytes()[44:]


def test_an_error_in_a_rule_is_one_line_and_leaves_no_file(topline, tmp_path):
    (tmp_path / "rules.py").write_text(RULES)
    told = topline("say", SSML, "--contour", "rules.py:failing", "-j", 2, "-o", "a.wav", code=2)
    assert "ZeroDivisionError" in told.err
    assert os.listdir(tmp_path) == ["rules.py"]


@pytest.mark.parametrize("jobs", ["-1", "two", "100000"])
def test_bad_numbers_of_jobs(topline, jobs):
    assert "whole number" in topline("say", "Hi.", "-o", "a.wav", "--jobs", jobs, code=2).err


@pytest.mark.parametrize(
    ("stop", "code"), [("ctrl-c", 130), ("term", 143), ("worker", 1), ("pipe", 0), ("kill", -9)]
)
def test_stopping_leaves_nothing(tmp_path, stop, code):
    """The input stays open throughout, so this also shows that audio does not wait for its end."""
    output = "-" if stop in ("pipe", "kill") else "a.wav"
    with started("say", "--jobs", 2, "-o", output, cwd=tmp_path) as process:

        def type_more():
            process.stdin.write(b"The goose flew home. It was late.\n\n" * 4)
            process.stdin.flush()

        type_more()
        if output == "-":
            assert process.stdout.read(4) == b"RIFF"
        else:
            wait_until(lambda: any(path.stat().st_size for path in tmp_path.iterdir()))
        workers = workers_of(process)
        assert len(workers) >= 2
        if stop == "ctrl-c":
            os.killpg(process.pid, signal.SIGINT)
        elif stop == "worker":
            workers[-2].kill()
            workers[-1].kill()
            type_more()
        elif stop == "pipe":
            process.stdout.close()
        else:
            process.send_signal(signal.SIGTERM if stop == "term" else signal.SIGKILL)
        assert process.wait(PATIENCE_S) == code
        wait_until(lambda: all(map(has_ended, workers)))
        assert process.stderr.read().count(b"\n") == (stop == "worker")
    assert os.listdir(tmp_path) == []


def test_drawing_ahead_is_bounded():
    numbers = iter(range(1000))
    coming = ahead(numbers, 5)
    assert next(coming) == 0
    wait_until(lambda: numbers.__length_hint__() <= 993)
    time.sleep(0.05)
    assert next(numbers) == 7  # one taken, five ready, and one waiting for room
    coming.close()
