# ruff: noqa: F811
"""What users stored with a release opens whole."""

import json
import pickle
import shutil
from pathlib import Path

import numpy as np
import pytest
import soundfile
from command_line import topline  # noqa: F401

import topline as library

STORED = Path(__file__).with_name("0.1.0")


def test_an_analysis_keeps_its_words_labels_and_f0():
    text = (STORED / "analysis.jsonl").read_text()
    first, second = library.read_json(text)
    assert [word.text for word in first.words] == ["The", "grey", "goose", "flew", "home"]
    assert [word.accent for word in first.words] == [None, "L+H*", None, None, None]
    assert second.words[-1].tone == "H-H%"
    stored_hz = json.loads(text.splitlines()[0])["f0"]["hz"]
    np.testing.assert_allclose(first.f0.hz, stored_hz)


@pytest.mark.parametrize(
    ("options", "sound"), [((), "analysis"), (("--voice", STORED / "small.voice"), "small")]
)
def test_an_analysis_and_a_voice_file_render_as_they_did(topline, options, sound):
    topline("render", STORED / "analysis.jsonl", *options, "-o", "now.wav")
    now, rate = soundfile.read("now.wav")
    then, old_rate = soundfile.read(STORED / f"{sound}.flac")
    assert (rate, len(now)) == (old_rate, len(then))
    assert np.std(now - then) < 0.02 * np.std(then)


def test_tobi_lines_keep_their_labels(topline):
    topline("render", STORED / "labels.txt", "-o", "labels.jsonl")
    sentences = library.read_json(Path("labels.jsonl").read_text())
    assert library.export(sentences, "tobi") == (STORED / "labels.txt").read_text()


@pytest.mark.parametrize("name", ["lexicon.txt", "lexicon.pls"])
def test_a_lexicon_gives_its_phones(name):
    [sentence] = library.analyze("Zyx tomato.", lexicon=STORED / name)
    spoken = [" ".join(phone.symbol for phone in word.phones) for word in sentence.words]
    assert spoken == ["Z IH1 K S", "T AH0 M AA1 T OW0"]


def test_an_alignment_matrix_decides_the_contour(tmp_path):
    def f0(path):
        constants = {"van-santen.matrix": str(path)}
        options = {"contour": "van-santen", "preset": "even", "constants": constants}
        [sentence] = library.analyze("A moon.", **options)
        return sentence.f0.hz

    def halved(value):
        if isinstance(value, dict):
            return {k: each if k == "template" else halved(each) for k, each in value.items()}
        if isinstance(value, list):
            return list(map(halved, value))
        return value / 2 if isinstance(value, float) else value

    stored = json.loads((STORED / "alignment-matrix.json").read_text())
    (tmp_path / "early.json").write_text(json.dumps(halved(stored)))
    early, released = f0(tmp_path / "early.json"), f0(STORED / "alignment-matrix.json")
    assert np.diff(early[early > 0]).argmin() < np.diff(released[released > 0]).argmin()


def test_phrasing_weights_decide_the_breaks():
    constants = {"syntax.weights": str(STORED / "phrasing-weights.json")}
    text = "The old man with the long grey beard sold his boat."
    [sentence] = library.analyze(text, constants=constants)
    assert [word.text for word in sentence.words if word.tone] == ["beard", "boat"]


def test_a_batch_folder_is_taken_up_again(topline):
    shutil.copytree(STORED / "batch", "out")
    arguments = "batch", STORED / "manifest.csv", "-o", "out", "-f", "tobi"
    assert "0 failed" in topline(*arguments).err
    assert "0 written, 2 already done" in topline(*arguments).err
    assert "rain" in Path("out/part/rain.tobi").read_text()


def test_a_listening_key_decodes_its_answers(topline):
    files = STORED / "listening.key.json", STORED / "answers.json"
    results = json.loads(topline("listen", "analyze", *files, "-f", "json").out)
    assert results["methods"] == ["liberman", "liberman-low"]
    assert (results["total"]["votes"], results["total"]["votes_against"]) == (3, 1)


def test_a_pickled_pipeline_keeps_its_options_and_speaks():
    old = pickle.loads((STORED / "pipeline.pickle").read_bytes())
    options = {"accents": "liberman", "contour": "pierrehumbert", "voice": "bdl", "rate": 1.25}
    new = library.Pipeline(**options, constants={"liberman.weak": 0.5})
    text = "The old goose flew."
    np.testing.assert_array_equal(old.say(text).samples, new.say(text).samples)


def test_pickled_audio_keeps_its_words_and_can_be_spoken_again():
    audio = pickle.loads((STORED / "audio.pickle").read_bytes())
    assert [word.text for word in audio.words] == ["Hi"]
    assert library.say(audio.sentences).duration_s == pytest.approx(audio.duration_s, rel=0.3)
