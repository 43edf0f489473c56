# ruff: noqa: F811
"""The narration measures, on rows whose figures are known, and through `topline eval`."""

import csv
import json
import math
from pathlib import Path

import numpy as np
import pytest
import soundfile
from command_line import topline  # noqa: F401

from topline import Pipeline
from topline.core.sentence import Contour, Phone
from topline.corpora import CorpusWord, Utterance
from topline.research.evaluation.narration_measures import (
    HABITS,
    agreement,
    habits,
    typical,
)
from topline.research.evaluation.narration_rows import Row, narrator_rows, reading_rows
from topline.research.evaluation.trial import trials

PASSAGE = (
    "Marianna made the lemon marmalade, and we all ran away to the meadow. "
    '"Who will mind the lambs, and the old grey mare?" said Mr. Moore in the morning.\n\n'
    "Nobody knew, although the men were near, and the moon was nearly over the mill."
)


def row(st=0.0, follows=" ", pause_s=0.0, length_s=0.25, phones=4, quoted=False):
    return Row((st,), length_s, pause_s, phones, follows, quoted)


def sentence(pitches_st, pause_s=0.5):
    return [*map(row, pitches_st[:-1]), row(pitches_st[-1], ". ", pause_s)]


def test_sentences_of_one_shape_are_the_same_at_any_register():
    fall = np.linspace(6, -5, 12)
    found = habits([each for lift in range(5) for each in sentence(fall + lift)])
    assert found["sameness"] == pytest.approx(1)
    assert (found["early top"], found["stop pauses vary s"]) == (1, 0)
    assert found["peaks vary st"] == found["register varies st"] == pytest.approx(2)
    assert found["words a minute"] == pytest.approx(60 * 12 / 3.5)
    mixed = habits([*sentence(fall), *sentence(fall), *sentence(-fall), *sentence(fall[:9])])
    assert (mixed["sameness"], mixed["early top"]) == pytest.approx((-1 / 3, 2 / 3))


def test_pauses_are_told_apart_by_what_is_written():
    pauses = {", ": (0, 0.05, 0.2, 0.4), '?" ': (0.4, 0.6), ". ": (0.8, 1, 1.2), '.\n\n"': (2,)}
    found = habits([row(0, mark, pause_s) for mark in pauses for pause_s in pauses[mark]])
    assert (found["commas paused"], found["comma pause s"]) == pytest.approx((0.5, 0.3))
    assert (found["stop pause s"], found["stop pauses vary s"]) == pytest.approx((0.8, 0.4))
    assert found["paragraph pause s"] == 2


def test_steps_lead_from_a_short_word_into_a_longer_one_without_a_mark():
    rows = [each for step in range(5) for each in (row(phones=2), row(step))]
    assert habits([*rows, row(follows=", ", phones=2), row(30)])["steps vary st"] == 2


def test_spread_and_the_lift_of_quotations():
    noise_st = np.random.default_rng(0).normal(0, 2, 4000)
    assert habits(list(map(row, noise_st)))["spread st"] == pytest.approx(2, abs=0.1)
    rows = [row(0)] * 200 + [row(1.5, quoted=True)] * 200
    assert habits(rows)["quotation lift st"] == 1.5
    assert math.isnan(habits(rows[:250])["quotation lift st"])


def test_a_words_length_counts_beyond_its_number_of_phones():
    def rows(sign):
        return [
            row(sign * i % 2, ", ", i % 2, phones * (2 + sign * (i % 2)) / 20, phones)
            for phones in (2, 8)
            for i in range(10)
        ]

    found = agreement(rows(1), rows(-1))
    assert (found["length correlation"], found["pause correlation"]) == pytest.approx((-1, 1))
    assert agreement([row(follows=", ")] * 20, rows(1))["F0 correlation"] == 0


def test_too_few_rows_give_no_figure_and_that_narrator_is_passed_over():
    assert all(math.isnan(habits([])[name]) for name in HABITS)
    figures = np.array([0, 0.1, 0.8, math.nan])
    assert typical("F0 correlation", figures) == pytest.approx(0.3)
    assert typical("sameness", figures) == pytest.approx(0.1)


def test_rows_have_the_marks_and_lack_on_both_sides_what_the_recording_lacks():
    text = '"Go," said Mr. Lee.'
    spoken = {"go": (1, 3), "said": (6, 10), "mister": (11, 13), "lee": (15, 18)}
    words = [
        CorpusWord(name, phones=(Phone("M", i, i + 0.2), Phone("iy", i + 0.2, i + 0.6)), span=span)
        for i, (name, span) in enumerate(spoken.items())
    ]
    utterance = Utterance("u", text, tuple(words))
    theirs = narrator_rows(utterance, Contour(0, 0.01, np.repeat([128.0, 0, 128, 256], 100)))
    assert [each.follows for each in theirs] == ['," ', " ", " ", ".\n\n"]
    assert [each.quoted for each in theirs] == [True, False, False, False]
    assert [r.vowels_st[0] for r in theirs] == pytest.approx([84, math.nan, 84, 96], nan_ok=True)
    assert theirs[0][1:3] == (0.6, 0.4)

    pipeline = Pipeline()
    [trial] = trials([utterance], pipeline)
    go, said, mister, lee = reading_rows(pipeline.analyze(text), trial.matches, theirs)
    assert go.vowels_st[0] > 0 < said.length_s
    assert np.isnan([*said.vowels_st, mister.length_s, lee.pause_s]).all()


@pytest.fixture(scope="module")
def narrators(tmp_path_factory):
    """Two speakers, who are the `tobi` contour at two pitches."""
    folder, lines = tmp_path_factory.mktemp("narrators"), []
    for name, pitch in (("ann", 0), ("bea", 3)):
        audio = Pipeline(contour="tobi", pitch=pitch, markup="text").say(PASSAGE)
        soundfile.write(folder / f"{name}.wav", audio.samples, audio.sample_rate)
        words = [
            {"text": word.text, "span": word.span, "phones": word.phones}
            for each in audio.sentences
            for word in each.words
        ]
        lines.append(json.dumps({"id": name, "speaker": name, "text": PASSAGE, "words": words}))
    (folder / "passages.jsonl").write_text("\n".join(lines))
    return folder / "passages.jsonl"


def test_a_method_has_the_habits_of_its_own_speech(topline, narrators):
    outcome = topline("eval", narrators, "--contour", "tobi,flat", "-f", "json")
    task = json.loads(outcome.out)["tasks"][-1]
    theirs, tobi, flat = (
        {name: figures["value"] for name, figures in system["measures"].items()}
        for system in task["systems"]
    )
    assert (task["task"], task["baseline"], task["speakers"]) == ("narration", "narrators", 2)
    assert tobi["F0 correlation"] > 0.9
    assert tobi["length correlation"] == pytest.approx(1, abs=0.001)
    assert tobi["words a minute"] == pytest.approx(theirs["words a minute"])
    assert tobi["spread st"] == pytest.approx(theirs["spread st"], abs=0.3)
    assert flat["spread st"] < theirs["spread st"] / 2
    assert theirs["F0 correlation"] is None
    assert task["usual"]["10th percentile"]["spread st"] <= theirs["spread st"]
    assert "narration: under 6 speakers" in outcome.err


def test_the_table_and_the_csv_have_the_narrators_beside_each_method(topline, narrators):
    arguments = ("eval", narrators, "--task", "narration", "--contour", "tobi,flat")
    lines = topline(*arguments, "--baseline", "tobi").out.splitlines()
    assert " ".join(lines[1].split()) == (
        "narrators 10th to 90th percentile tobi flat flat against tobi"
    )
    pace = next(line for line in lines if line.startswith("words a minute")).split()
    assert pace[3] == pace[7]
    assert pace[-3:] == ["+0", "[+0,", "+0]"]
    rows = csv.DictReader(topline(*arguments, "-f", "csv").out.splitlines())
    systems = [each["system"] for each in rows if each["measure"] == "sameness"]
    assert systems == ["narrators", "tobi", "flat", "10th percentile", "90th percentile"]


@pytest.mark.parametrize(
    ("span", "message"),
    [(None, 'their "span" in the text'), ([5, 900], "line 1: the span of"), ("0", "the span of")],
)
def test_a_corpus_without_sound_spans_is_refused(topline, narrators, span, message):
    passage = json.loads(narrators.read_text().splitlines()[0])
    passage["words"][0]["span"] = span
    Path("own.jsonl").write_text(json.dumps(passage))
    arguments = ("own.jsonl", "--recordings", narrators.parent, "--task", "narration")
    assert message in topline("eval", *arguments, code=2).err


def test_rules_are_weighed_by_the_narration_measures_too(topline, narrators):
    arguments = ("eval", narrators, "--task", "narration", "--limit", 1, "-f", "json")
    [task] = json.loads(topline(*arguments, "--by-rule", "--measure", "paragraph").out)["tasks"]
    [rule] = [each for each in task["systems"][0]["rules"] if each["rule"] == "paragraph-pause"]
    [task] = json.loads(topline(*arguments, "--set", "rules.paragraph-pause=off").out)["tasks"]
    found = rule["measures"]["paragraph pause s"]
    assert found["without"] == task["systems"][-1]["measures"]["paragraph pause s"]["value"]
    assert found["without"] < found["value"]
