"""A sentence that is within the limits on input, but would fill the memory."""

# ruff: noqa: F811
import tracemalloc
from pathlib import Path

import numpy as np
import pytest
from command_line import topline  # noqa: F401

from topline import Pipeline
from topline.pipeline import pieces


@pytest.mark.parametrize(
    ("command", "text", "options"),
    [
        ("say", "<speak>" + 'go <break time="600s"/> ' * 50 + "on</speak>", []),
        ("analyze", "<speak>" + 'go <break time="600s"/> ' * 50 + "on</speak>", []),
        ("render", "{325 260 195 165} " + "n 1000 ow 1000 " * 200, []),
        ("say", "banana" * 1660, ["--rate", 0.1]),
        ("say", "Go. Stay.", ["--set", "timing.sentence_pause_s=1e9"]),
    ],
    ids=["breaks", "breaks analyzed", "formula", "token", "constant"],
)
def test_hours_in_one_sentence_are_refused(topline, command, text, options):
    Path("in").write_text(text)
    source = ["in"] if command == "render" else ["-i", "in"]
    output = "out.txt" if command == "analyze" else "out.wav"
    assert "past the limit" in topline(command, *source, *options, "-o", output, code=2).err
    assert not Path(output).exists()


def test_long_breaks_cost_only_their_samples():
    pipeline = Pipeline()
    [sentence] = pipeline.analyze('<speak>go <break time="200s"/> on <break time="9s"/></speak>')
    pipeline.say("Go.")
    tracemalloc.start()
    samples = pipeline.synthesize(sentence)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 1.5 * samples.nbytes
    rate = pipeline.sample_rate
    assert len(samples) == round(sentence.end_s * rate)
    for word in sentence.words:
        assert samples[round(word.start_s * rate) : round(word.end_s * rate)].std() > 0.01


def test_pieces_hold_every_phone_once_and_in_its_place():
    long_word = f'<phoneme alphabet="ipa" ph="{"ba" * 70}">a</phoneme>'
    text = f"<speak>{'Go on and on, ' * 6}{long_word}{' and on' * 20}</speak>"
    [sentence] = Pipeline(rate=0.1).analyze(text)
    parts = []

    def speak(part):
        parts.append(part)
        return np.ones(round(part.end_s * 100) - round(part.start_s * 100), np.float32)

    samples = pieces.in_pieces(sentence, speak, 100)
    phones = [phone for word in sentence.words for phone in word.phones]
    assert [phone for part in parts for word in part.words for phone in word.phones] == phones
    assert max(part.end_s - part.start_s for part in parts) < pieces.WHOLE_S < sentence.end_s / 2
    assert all(samples[int(50 * (phone.start_s + phone.end_s))] for phone in phones)
