# ruff: noqa: F811
"""The formats that 0.2.0 was the first to write."""

import json
import pickle
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest
import soundfile
from command_line import topline  # noqa: F401

import topline as library
from support import need_program
from topline.prosody.contours.van_santen.feet import Kind
from topline.prosody.contours.van_santen.matrix_file import load_alignments

STORED = Path(__file__).with_name("0.2.0")
BOOK = "say", "-i", STORED / "book.md", "--sample-rate", 8000, "--rate", 3, "-j", 1


def test_an_analysis_renders_as_it_did_in_a_voice_of_version_2(topline):
    topline("render", STORED / "analysis.jsonl", "--voice", STORED / "small.voice", "-o", "now.wav")
    (now, rate), (then, old_rate) = map(soundfile.read, ("now.wav", STORED / "small.flac"))
    assert (rate, len(now)) == (old_rate, len(then))
    assert np.std(now - then) < 0.02 * np.std(then)


def test_an_alignment_matrix_of_version_2_keeps_its_parameters():
    path = STORED / "alignment-matrix.json"
    high = load_alignments(path)["H*"]
    peak = high.parameters(Kind("monosyllabic", "sonorant", "sonorant"))[high.peak]
    assert peak == pytest.approx([0, 0.5, 0], abs=0.01)
    shipped, own = (
        library.analyze("Money.", contour="van-santen", constants=constants)[0].f0.hz
        for constants in ({}, {"van-santen.matrix": str(path)})
    )
    assert abs(own - shipped).max() > 3


def test_settings_choose_their_method_and_constants():
    text = "The old grey goose flew home."
    stored = library.analyze(text, settings=STORED / "settings.json")
    assert stored == library.analyze(text, accents="liberman", constants={"liberman.weak": 0.55})
    assert stored != library.analyze(text, accents="liberman")


def test_a_pickled_pipeline_keeps_its_options_and_speaks():
    old = pickle.loads((STORED / "pipeline.pickle").read_bytes())
    new = library.Pipeline(voice="baritone", sample_rate=8000, volume=0.5, skip_code=True)
    assert old.say("Go on.").pcm16() == new.say("Go on.").pcm16()


def test_an_unfinished_folder_of_chapters_is_finished(topline):
    shutil.copytree(STORED / "chapters", "out")
    topline(*BOOK, "-o", "out/")
    names = sorted(path.name for path in Path("out").iterdir())
    assert names == [".topline-batch.jsonl", "01 Rain.wav", "02 Snow.wav"]
    snow = library.say(library.Document(STORED / "book.md").chapters[1], sample_rate=8000, rate=3)
    assert soundfile.info("out/02 Snow.wav").frames == len(snow.samples)


def test_its_chapters_give_way_to_another_books(topline):
    shutil.copytree(STORED / "chapters", "out")
    Path("new.md").write_text("# Fog\n\nIt came.\n\n# Sun\n\nIt shone.\n")
    topline("say", "-i", "new.md", "-o", "out/", "-j", 1)
    assert sorted(path.name for path in Path("out").glob("*.wav")) == ["01 Fog.wav", "02 Sun.wav"]


def test_the_parts_of_an_unfinished_m4b_are_taken_up(topline):
    need_program("ffmpeg")
    shutil.copytree(STORED / "book.m4b.parts", "book.m4b.parts")
    topline(*BOOK, "-o", "book.m4b")
    assert [path.name for path in Path().iterdir()] == ["book.m4b"]
    command = [need_program("ffprobe"), "-v", "error", "-of", "json", "-show_chapters", "book.m4b"]
    chapters = json.loads(subprocess.check_output(command))["chapters"]
    assert [chapter["tags"]["title"] for chapter in chapters] == ["Rain", "Snow"]
