# ruff: noqa: F811
"""A rule file and a rule's switch hold in every command that reads text."""

import io
import json
from pathlib import Path

import pytest
import soundfile
import spacy
from command_line import topline  # noqa: F401
from serving import serving

from support import need_module
from topline import Pipeline, read_json
from topline.screen_reader.module import Module
from topline.server.variants import base_pipeline

TEXT = "We shipped twelve units to the farms."
RULES = """topline rules 1

rule quiet-unit
    match: NUM [unit/units]
    accent: none

rule quiet-farm
    match: [farms]
    accent: none
"""
FLAGS = ("--rules", "house.rules", "--set", "rules.quiet-farm=off")
OPTIONS = {"rules": "house.rules", "constants": {"rules.quiet-farm": "off"}}


@pytest.fixture(autouse=True)
def house_rules(topline):
    Path("house.rules").write_text(RULES)


def obeys(accents):
    """Whether one rule has acted and the other has not, given each word's accent."""
    return (bool(accents[3]), bool(accents[6])) == (False, True)


def accents_in(saved):
    return [word.accent for word in read_json(saved)[0].words]


def heard(path):
    return soundfile.read(path, dtype="int16")[0].tobytes()


def test_analyze_needs_both_the_file_and_the_switch(topline):
    for count in (0, 2, 4):
        saved = topline("analyze", TEXT, "-f", "json", *FLAGS[:count]).out
        assert obeys(accents_in(saved)) == (count == 4)


@pytest.mark.parametrize("jobs", [1, 2])
def test_say(topline, jobs):
    topline("say", TEXT, "-o", "a.wav", "-j", jobs, *FLAGS)
    assert heard("a.wav") == Pipeline(**OPTIONS).say(TEXT).pcm16() != Pipeline().say(TEXT).pcm16()


def test_plot(topline):
    need_module("matplotlib")
    for count in (0, 2, 4):
        topline("plot", TEXT, "-o", f"{count}.png", *FLAGS[:count])
    assert len({path.read_bytes() for path in Path().glob("*.png")}) == 3


def test_compare(topline):
    both = (*FLAGS[:3], "rules.quiet-farm=on,off")
    [sentence] = json.loads(topline("compare", TEXT, "-f", "json", *both).out)["sentences"]
    on, off = (
        [word["methods"][f"rules.quiet-farm={state}"]["accent"] for word in sentence["words"]]
        for state in ("on", "off")
    )
    assert obeys(off)
    assert not obeys(on)


def test_listen(topline):
    both = (*FLAGS[:3], "rules.quiet-farm=on,off")
    topline("listen", "build", TEXT, "-o", "test.html", "--stimuli", "stimuli", *both)
    assert len({path.read_bytes() for path in Path("stimuli").iterdir()}) == 2


def test_fit_scores_under_the_rules_and_stores_the_switch(topline):
    levels = zip(TEXT[:-1].split(), (0, 1, 1, 0, 0, 0, 1), strict=True)
    rows = "".join(f"{word}\t{level}\t0\n" for word, level in levels)
    Path("c.txt").write_text("".join(f"<file>\t{n}_1_{n}_0.txt\n{rows}" for n in range(10)))
    fit = ("fit", "c.txt", "--accents", "liberman", "--vary", "liberman.weak", "--tries", 3)
    assert "100.0" not in topline(*fit, "--measure", "two-way").out
    assert "100.0" in topline(*fit, "--measure", "two-way", "-o", "fitted.json", *FLAGS).out
    saved = topline("analyze", TEXT, "-f", "json", "--settings", "fitted.json", *FLAGS[:2]).out
    assert obeys(accents_in(saved))


def test_a_batch_is_made_again_when_the_file_changes(topline):
    Path("m.csv").write_text(f"a|{TEXT}\n")
    batch = ("batch", "m.csv", "-o", "out", "-f", "json", "-j", 2, *FLAGS)
    topline(*batch)
    assert obeys(accents_in(Path("out/a.jsonl").read_text()))
    assert "0 written, 1 already done" in topline(*batch).err
    Path("house.rules").write_text(RULES.replace("unit/units", "crates"))
    topline(*batch)
    assert not obeys(accents_in(Path("out/a.jsonl").read_text()))


def test_a_book_is_spoken_again_when_the_file_changes(topline):
    Path("book.md").write_text(f"# One\n\n{TEXT}\n")
    spoken = []
    for rules in (RULES, RULES.replace("unit/units", "crates")):
        Path("house.rules").write_text(rules)
        topline("say", "-i", "book.md", "-o", "out/", "-j", 1, *FLAGS)
        spoken.append(heard("out/01 One.wav"))
    topline("say", "-i", "book.md", "-o", "whole.wav")
    assert spoken[0] != spoken[1] == heard("whole.wav")


def test_a_server_reads_the_file_once():
    with serving(**OPTIONS) as server:
        Path("house.rules").unlink()
        for fields in ({}, {"preset": "even"}, {"accents": "liberman"}):
            [sentence] = server.ask("/v1/analyze", {"input": TEXT, **fields}).json["sentences"]
            assert obeys([word["accent"] for word in sentence["words"]])


def test_the_screen_readers_module():
    module = Module(base_pipeline(OPTIONS), io.BytesIO(), io.BytesIO(), Path())
    [audio] = module._speech(f"<speak>{TEXT}</speak>", {"rate": "20"})
    assert obeys([word.accent for word in audio.words])


def test_retune(topline):
    topline("say", TEXT, "-o", "a.wav", "--contour", "flat")
    topline("analyze", TEXT, "-o", "a.TextGrid")
    timed = ("a.wav", "--text", TEXT, "--textgrid", "a.TextGrid")
    topline("retune", *timed, "-o", "b.wav", "--json", "b.jsonl", *FLAGS)
    assert obeys(accents_in(Path("b.jsonl").read_text()))


def test_the_spacy_component():
    nlp = spacy.blank("en")
    nlp.add_pipe("topline", config=OPTIONS)
    assert obeys([token._.accent for token in nlp(TEXT)])


def test_a_function_sees_the_last_sentences_accents_and_pitch_in_commands_too(topline):
    Path("echo.py").write_text(
        "def echo(sentence):\n"
        "    last = [w for words in sentence.previous for w in words][-1:]\n"
        "    return [0.5 if any(w.accent and w.f0_hz for w in last) else 0.9] * 2\n"
    )
    text, own = "Rain fell. Wind blew.", ("--accents", "echo.py:echo")
    sentences = read_json(topline("analyze", text, "-f", "json", *own).out)
    assert [sentence.words[-1].prominence for sentence in sentences] == [0.9, 0.5]
    compared = json.loads(topline("compare", text, "-f", "json", *own, "--accents", "liberman").out)
    lasts = [sentence["words"][-1]["methods"][own[1]] for sentence in compared["sentences"]]
    assert [word["prominence"] for word in lasts] == [0.9, 0.5]
