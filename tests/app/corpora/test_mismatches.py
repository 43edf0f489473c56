"""Corpora whose parts do not belong together, or that a spreadsheet has saved."""

# ruff: noqa: F811
import csv
import io
import json
from pathlib import Path

import numpy as np
import pytest
import soundfile
from command_line import topline  # noqa: F401
from test_corpora import ROW, TONES, WORDS, write_grid

from topline.core.errors import InputError, ToplineWarning
from topline.corpora import read_corpus

OTHER_WORDS = [(1.5, 1.7, "did"), (1.7, 2, "she")]


@pytest.mark.parametrize("suffix", [".txt", ".lab"])
@pytest.mark.parametrize("note", ["Recorded on 3 May 2024 in room 12.", "Anna", "to do: the rest"])
def test_an_unrelated_file_is_not_taken_for_the_text(tmp_path, suffix, note):
    write_grid(tmp_path / "u1.TextGrid", words=WORDS)
    (tmp_path / f"u1{suffix}").write_text(note)
    with pytest.warns(ToplineWarning, match=f"u1{suffix}: its words are not the TextGrid's"):
        assert read_corpus(tmp_path)[0].text == "Anna came to tea"


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("text", "said"),
    [("Dr. Lee paid $15.", "doctor lee paid fifteen dollars"), ("1984", "nineteen eighty four")],
)
def test_a_text_with_numbers_and_abbreviations_is_taken(tmp_path, text, said):
    write_grid(tmp_path / "a.TextGrid", words=[(n, n + 1, w) for n, w in enumerate(said.split())])
    (tmp_path / "a.txt").write_text(text)
    assert read_corpus(tmp_path)[0].text == text


@pytest.mark.parametrize(("seconds", "problem"), [(0.5, "shorter"), (6, "much longer")])
def test_a_recording_of_another_length_is_reported(tmp_path, seconds, problem):
    write_grid(tmp_path / "a.TextGrid", words=WORDS)
    soundfile.write(tmp_path / "a.wav", np.zeros(int(8000 * seconds)), 8000)
    with pytest.warns(ToplineWarning, match=f"a.wav .*the recording is {problem}"):
        assert (read_corpus(tmp_path)[0].recording is None) == (problem == "shorter")


@pytest.mark.parametrize("scale", [100, 1000, 16000, 1 / 60])
def test_times_in_another_unit_are_refused(tmp_path, scale):
    write_grid(tmp_path / "a.TextGrid", words=[(a * scale, b * scale, w) for a, b, w in WORDS])
    words = [
        word | {"phones": [[s, a * scale, b * scale] for s, a, b in word["phones"]]}
        for word in ROW["words"]
    ]
    (tmp_path / "a.jsonl").write_text(json.dumps(ROW | {"words": words}))
    for name in ("a.TextGrid", "a.jsonl"):
        with pytest.raises(InputError, match="give them in seconds"):
            read_corpus(tmp_path / name)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("form", ["{1} - {0}", "{0}-{1}", "{1}_{0}"])
def test_each_speaker_in_a_grid_is_an_utterance(tmp_path, form):
    tiers = {("words", "a"): WORDS, ("words", "b"): OTHER_WORDS, ("tones", "b"): [(1.6, "L*")]}
    write_grid(tmp_path / "u.TextGrid", **{form.format(*key): t for key, t in tiers.items()})
    first, second = read_corpus(tmp_path)
    assert (first.speaker, second.speaker, second.text) == ("a", "b", "did she")
    assert [word.prominence for word in first.words] == [None] * 4
    assert [word.accent for word in second.words] == ["L*", None]


def test_a_second_version_of_the_words_is_not_scored_twice(tmp_path):
    write_grid(tmp_path / "u.TextGrid", **{"words": WORDS, "automatic words": WORDS})
    with pytest.warns(ToplineWarning, match="'automatic words' is not used"):
        assert len(read_corpus(tmp_path)) == 1


def test_one_speakers_recording_is_not_taken_for_anothers(tmp_path):
    for speaker in ("anna", "bob"):
        write_grid(tmp_path / speaker / "u1.TextGrid", words=WORDS)
    (tmp_path / "wavs" / "bob").mkdir(parents=True)
    (tmp_path / "wavs" / "bob" / "u1.wav").touch()
    found = read_corpus(tmp_path, recordings=tmp_path / "wavs")
    assert [bool(utterance.recording) for utterance in found] == [False, True]


def test_eval_names_what_it_leaves_out_and_tests_nothing_on_one_utterance(topline):
    write_grid(Path("c/u1.TextGrid"), words=WORDS, tones=TONES)
    write_grid(Path("c/u2.TextGrid"), words=WORDS, Melodie=TONES)
    soundfile.write("c/u1.wav", np.sin(np.arange(16000) / 8), 8000)
    out, err = topline("eval", "c", "--task", "accent", "--task", "f0", "-f", "json")
    assert "u2.TextGrid: the tier 'Melodie' is not used" in err
    assert "u2: left out of accent (1 of 2 utterances)" in err
    assert "u2: left out of f0 (1 of 2 utterances); it needs word times and recordings" in err
    assert "too few for intervals and tests" in err
    figures = [
        m for t in json.loads(out)["tasks"] for s in t["systems"] for m in s["measures"].values()
    ]
    assert any(figure["difference"] for figure in figures)
    assert {(figure["p"], figure["low"]) for figure in figures} == {(None, None)}


TOKENS = [
    ["<file>", "1_2_3_4.txt", ""],
    ['"', "NA", "NA"],
    ["Well", "2", "2"],
    [",", "NA", "NA"],
    ["go", "1", "0"],
    [";", "NA", "NA"],
    ["", "", ""],
    ["on", "0", "2"],
]


@pytest.mark.parametrize("delimiter", "\t,;")
@pytest.mark.parametrize("quoting", [csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
@pytest.mark.parametrize("above", [[], [["My labels, May"], [], ["word", "accent", "boundary"]]])
def test_a_helsinki_file_from_a_spreadsheet_is_the_same_corpus(tmp_path, delimiter, quoting, above):
    (tmp_path / "clean").write_text("\n".join(map("\t".join, TOKENS)))
    saved = io.StringIO()
    rows = [[cell.replace("NA", "na") for cell in row] for row in TOKENS]
    csv.writer(saved, delimiter=delimiter, quoting=quoting).writerows(above + rows)
    (tmp_path / "saved").write_bytes(saved.getvalue().encode("utf-16"))
    assert read_corpus(tmp_path / "saved") == read_corpus(tmp_path / "clean")
    assert read_corpus(tmp_path / "clean")[0].text == '" Well, go; on'
