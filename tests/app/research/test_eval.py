# ruff: noqa: F811
"""`topline eval`: its figures on corpora small enough to score by hand."""

import csv
import json
from pathlib import Path

import numpy as np
import pytest
import soundfile
from command_line import topline  # noqa: F401

from topline import Pipeline
from topline.core.built_in import BUILT_IN, DEFAULTS
from topline.corpora import Utterance, read_corpus
from topline.corpora.matching import match_words
from topline.corpora.parts import select_part
from topline.pipeline.settings import Settings
from topline.research.evaluation import statistics
from topline.research.evaluation.label_tasks import STRONG
from topline.research.evaluation.trial import Measure, trials
from training import accents

RULES = """
def long_words(sentence):
    return [0.9 if len(word.text) > 4 else 0.3 * (len(word.text) == 4) for word in sentence.words]

def every_word(sentence, *, height=0.3):
    return [height] * len(sentence.words)

def after_geese(sentence):
    return [3 if word.key == "geese" or word.punctuation else 1 for word in sentence.words]
"""
# Each word with its prominence and boundary.
SENTENCE = "The/0/0 geese/2/2 flew/1/0 south/1/2 , then/0/2 rested/0/2 ."


def write_helsinki(sentences, name="{}_1_1_1"):
    lines = []
    for speaker, sentence in enumerate(sentences):
        lines.append(f"<file>\t{name.format(speaker)}.txt")
        lines += ["\t".join([*item.split("/"), "NA", "NA"][:3]) for item in sentence.split()]
    Path("corpus.txt").write_text("\n".join(lines))
    Path("r.py").write_text(RULES)


def scores(topline, *arguments):
    record = json.loads(topline("eval", *arguments, "-f", "json").out)
    return {
        (task["task"], system["system"]): system["measures"] | {"errors": system["errors"]}
        for task in record["tasks"]
        for system in task["systems"]
    }


def test_accents_are_scored_two_and_three_ways_against_the_chosen_baseline(topline):
    write_helsinki([SENTENCE] * 6)
    found = scores(
        topline,
        *("corpus.txt", "--task", "accent", "--accents", "r.py:long_words,r.py:every_word"),
        *("--baseline", "r.py:every_word", "--errors", 1, "--set", "every_word.height=0.7"),
    )
    long, every = found["accent", "r.py:long_words"], found["accent", "r.py:every_word"]
    assert long["two-way %"]["value"] == pytest.approx(100 * 4 / 6)
    assert long["three-way %"]["value"] == pytest.approx(100 * 3 / 6)
    assert every["three-way %"]["value"] == pytest.approx(100 / 6)
    assert long["two-way %"]["difference"] == pytest.approx(100 / 6)
    assert long["two-way %"]["p"] == 2 / 2**6
    assert every["two-way %"]["p"] is None
    [error] = long["errors"]
    assert (error["rule"], error["fault"], error["errors"]) == ("long_words", "extra accent", 12)
    assert error["examples"][0]["excerpt"].endswith("[rested]")


def test_no_published_rule_has_a_step_on_the_line_between_weak_and_strong():
    text = "Perhaps all the old geese might not see this, but which hen saw herself in the pond?"
    for rule in set(BUILT_IN["accents"]) - {DEFAULTS["accents"]}:
        words = Pipeline(accents=rule, contour="flat").analyze(text)[0].words
        assert min(abs(word.prominence - STRONG) for word in words) > 0.01, rule


def test_oshaughnessys_lowest_level_is_a_weak_accent(topline):
    write_helsinki(["The/0/0 geese/2/0 ate/1/0 corn/2/0 ."])
    found = scores(topline, "corpus.txt", "--accents", "oshaughnessy")
    assert found["accent", "oshaughnessy"]["three-way %"]["value"] == 100


@pytest.mark.parametrize("values", [["0.3,0.7"], ["0.3", "0.7"]])
def test_each_listed_value_of_a_constant_is_a_row(topline, values):
    write_helsinki([SENTENCE])
    flags = [part for value in values for part in ("--set", f"every_word.height={value}")]
    found = scores(topline, "corpus.txt", "--accents", "r.py:every_word,liberman", *flags)
    assert found["accent", "r.py:every_word height=0.3"]["three-way %"]["value"] == 33.33333
    assert found["accent", "r.py:every_word height=0.7"]["three-way %"]["value"] == 16.66667
    assert ("accent", "liberman") in found


@pytest.mark.parametrize(
    ("method", "constants", "accented"),
    [("moved/r.py:every_word", {"every_word.height": 0}, 0), ("liberman", {}, 500 / 6)],
)
def test_a_settings_file_beside_ones_own_rule_is_a_row_of_its_own(
    topline, method, constants, accented
):
    write_helsinki([SENTENCE])
    Path("two.json").write_text(Settings({"accents": method}, constants).as_json({}))
    both = ("--accents", "r.py:every_word", "--preset", "two.json")
    found = scores(topline, "corpus.txt", *both)
    assert found["accent", "r.py:every_word"]["accented %"]["value"] == 100
    assert found["accent", "two.json"]["accented %"]["value"] == pytest.approx(accented)
    compared = json.loads(topline("compare", "The geese flew.", *both, "-f", "json").out)
    assert compared["methods"] == ["r.py:every_word", "two.json"]
    assert compared["totals"]["differing"]


@pytest.mark.parametrize(
    ("name", "flags", "warning"),
    [
        ("{}_1_000001_000001", ["--part", "held-out"], "dev.txt, its held-out part too"),
        ("{}_1_000001_000001", ["--part", "held-out", "--accents", "liberman"], ""),
        ("LJ00{}-0001", [], "give --part held-out"),
        ("LJ00{}-0001", ["--part", "held-out"], ""),
        ("mine-{}", ["--part", "held-out"], ""),
    ],
)
def test_a_corpus_that_the_bundled_rules_have_seen_gets_a_warning(topline, name, flags, warning):
    write_helsinki([SENTENCE] * 5, name)
    said = topline("eval", "corpus.txt", *flags).err
    assert ("flatters" in said) == bool(warning)
    assert warning in said


def test_breaks_are_scored_inside_the_utterance_and_apart_from_punctuation(topline):
    write_helsinki([SENTENCE])
    found = scores(topline, "corpus.txt", "--phrasing", "r.py:after_geese")
    own, marks = found["breaks", "r.py:after_geese"], found["breaks", "punctuation-marks"]
    assert own["F1"]["value"] == pytest.approx(4 / 5)
    assert own["unpunctuated F1"]["value"] == pytest.approx(2 / 3, abs=1e-4)
    assert (marks["F1"]["value"], marks["unpunctuated F1"]["value"]) == (0.5, 0)


def test_the_word_table_never_counts_the_speaker_that_it_scores(topline):
    write_helsinki([f"{word}/0/0" for word in "one two three four five".split()])
    assert scores(topline, "corpus.txt")["accent", "word-table"]["two-way %"]["value"] == 0


def test_context_lets_a_rule_see_the_utterance_before(topline):
    first = "I/0/0 didn't/1/0 buy/1/0 a/0/0 red/1/0 car/1/0 ."
    write_helsinki([first, "I/0/0 bought/0/0 a/0/0 blue/2/0 car/0/0 ."], name="1_1_1_{}")
    alone, running = (
        scores(topline, "corpus.txt", *flags)["accent", "default"]["two-way %"]["value"]
        for flags in ([], ["--context"])
    )
    assert running > alone


def test_a_method_matches_its_own_speech_at_another_pitch(topline):
    text = "Marianna made the lemon marmalade, and we all ran away."
    audio = Pipeline(contour="tobi", pitch=3).say(text)
    soundfile.write("own.wav", audio.samples, audio.sample_rate)
    words = [{"text": w.text, "phones": w.phones} for w in audio.sentences[0].words]
    Path("own.jsonl").write_text(json.dumps({"id": "own", "text": text, "words": words}))
    found = scores(topline, "own.jsonl", "--contour", "tobi,flat")
    assert found["f0", "tobi"]["correlation"]["value"] > 0.95
    assert found["f0", "tobi"]["RMS error st"]["value"] < 0.6
    assert found["f0", "flat"]["spread st"]["value"] < found["f0", "tobi"]["spread st"]["value"]
    assert found["durations", "tobi"]["RMS error ms"]["value"] == pytest.approx(0, abs=0.01)
    slower = scores(topline, "own.jsonl", "--contour", "tobi", "--rate", 0.7)
    assert slower["f0", "tobi"]["correlation"]["value"] > 0.85
    assert slower["durations", "tobi"]["mean error ms"]["value"] > 20


def test_the_table_and_the_csv_hold_the_figures_and_no_formula(topline):
    write_helsinki([SENTENCE], name="=cmd{}")
    Path("corpus.txt").write_text(2 * (Path("corpus.txt").read_text() + "\n"))
    arguments = ("eval", "corpus.txt", "--task", "accent", "--accents", "r.py:long_words")
    assert "66.67 [66.67, 66.67]" in topline(*arguments).out
    rows = list(csv.DictReader(topline(*arguments, "-f", "csv").out.splitlines()))
    assert float(rows[-3]["value"]) == pytest.approx(66.667, abs=0.001)
    [error] = csv.DictReader(topline(*arguments, "-f", "csv", "--errors", 5).out.splitlines())
    assert error["utterance"] == "'=cmd0"


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--task", "f0"], "needs word times and recordings"),
        (["--task", "tone"], "unknown task 'tone'"),
        (["--accents", "metrical,metricl"], "did you mean 'metrical'"),
        (["--accents", ","], "names nothing"),
        (["--baseline", "metrical"], "is not being scored"),
        (["--set", "liberman.weak=1"], "no constant of a method in use"),
        (["--part", "held-out", "--split", "speaker"], "only one speaker"),
        (["--split", "speaker"], "add --part"),
        (["--limit", "0"], "from 1 up"),
        (["--strong", "nan"], "no prominence"),
        (["--recordings", "nowhere"], "no such folder"),
    ],
)
def test_bad_options_are_refused_and_leave_no_file(topline, arguments, message):
    write_helsinki([SENTENCE])
    assert message in topline("eval", "corpus.txt", *arguments, "-o", "out.txt", code=2).err
    assert not Path("out.txt").exists()


@pytest.mark.parametrize(
    ("corpus", "spoken", "matches"),
    [
        ("Mr Hill's", "mister hills", [[0], [1]]),
        ("an ice-cream van", "an ice cream van", [[0], [1, 2], [3]]),
        ("to day it rains", "today it rains", [[0], [0], [1], [2]]),
        ("in 1984 we met", "in nineteen eighty four we met", [[0], [1, 2, 3], [4], [5]]),
        ("we um met", "we met", [[0], [], [1]]),
        ("we met", "", [[], []]),
    ],
)
def test_words_are_matched_across_differences_in_spelling(corpus, spoken, matches):
    assert [list(match) for match in match_words(corpus.split(), spoken.split())] == matches


def test_a_speaker_is_held_out_whole_whatever_the_order():
    corpus = [Utterance(f"u{i}", "", (), speaker=f"s{i % 10}") for i in range(30)]
    for ordered in (corpus, corpus[::-1]):
        assert {each.speaker for each in select_part(ordered, "held-out")} == {"s0", "s5"}
        assert len(select_part(ordered, "fitting")) == 24


def test_intervals_have_the_textbook_width_and_pairing_finds_a_small_gain():
    values = np.random.default_rng(1).normal(size=400)
    sums = [np.column_stack([np.ones(400), each]) for each in (values, values + 0.01, values[::-1])]
    base, better, shuffled = statistics.resampled_totals(sums, resamples=1000, seed=0)
    mean = Measure("mean", lambda s: s[1] / s[0], 2)
    _, low, high = statistics.estimate(mean, base)
    assert high - low == pytest.approx(2 * 1.96 * values.std() / 20, rel=0.1)
    assert statistics.difference(mean, better, base).p < 0.01
    assert statistics.difference(mean, shuffled, base).p > 0.5


def test_fitting_learns_from_the_chosen_utterances_only(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_helsinki(["Geese/1/0 fly/0/0 south/1/0 ."] * 20 + ["Geese/0/0 fly/1/0 south/1/0 ."] * 20)
    parsed = trials(read_corpus("corpus.txt"), Pipeline())
    observations = accents.Observations(accents.phrased_trials(parsed))
    for utterances, sign in ((range(20), 1), (range(20, 40), -1)):
        words = accents.as_strengths(accents.fit(observations, utterances))["word"]
        assert sign * words["geese"] > 0 > sign * words["fly"]
