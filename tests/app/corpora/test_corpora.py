"""The corpus readers and the F0 tracker."""

import gzip
import json

import numpy as np
import pytest
import soundfile

import topline
from topline.core.errors import InputError
from topline.corpora import read_corpus
from topline.vocoder.pitch_tracking import read_recording, track_f0

ROW = {
    "id": "ch1-7",
    "text": "Go, go on.",
    "words": [
        {"text": "go", "phones": [["G", 0.1, 0.2], ["OW1", 0.2, 0.3]]},
        {"text": "go", "phones": [["G", 0.35, 0.4], ["OW1", 0.4, 0.5]]},
        {"text": "on", "phones": [["AA1", 0.54, 0.7], ["N", 0.7, 0.8]]},
    ],
}
WORDS = [(0, 0.2, "sil"), (0.2, 0.5, "Anna"), (0.5, 0.9, "came"), (0.9, 1, "to"), (1, 1.5, "tea")]
TONES = [(0.3, "H*"), (0.7, "L+!H*"), (0.89, "L-"), (1.2, "H*"), (1.5, "L-L%")]


def write_grid(path, encoding="utf-8", **tiers):
    lines = ['File type = "ooTextFile"', 'Object class = "TextGrid"', "", 0, 2, "<exists>"]
    lines.append(len(tiers))
    for name, entries in tiers.items():
        kind = "IntervalTier" if len(entries[0]) == 3 else "TextTier"
        lines += [f'"{kind}"', f'"{name}"', 0, 2, len(entries)]
        lines += [cell for *times, label in entries for cell in (*times, f'"{label}"')]
    path.parent.mkdir(exist_ok=True)
    path.write_text("".join(f"{line}\n" for line in lines), encoding=encoding)
    return path


def test_helsinki_gives_punctuated_text_and_scores_no_punctuation(tmp_path):
    path = tmp_path / "dev.txt"
    path.write_text(
        "<file>\t12_34_000001_000000.txt\nWell\t2\t2\n,\t1\t0\nmr\tNA\tNA\nHill\t1\t2\n"
    )
    [utterance] = read_corpus(path)
    assert (utterance.text, utterance.speaker, utterance.chapter) == (
        "Well, mr Hill",
        "12",
        "12_34",
    )
    labels = [(word.prominence, word.ends_phrase) for word in utterance.words]
    assert labels == [(2, True), (None, None), (1, None)]


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
def test_json_lines_take_pauses_of_50_ms_for_breaks_and_find_recordings(tmp_path, pack):
    (tmp_path / "anna.jsonl").write_bytes(pack(json.dumps(ROW).encode()))
    (tmp_path / "anna").mkdir()
    (tmp_path / "anna" / "ch1-7.flac").touch()
    [utterance] = read_corpus(tmp_path / "anna.jsonl")
    assert [word.ends_phrase for word in utterance.words] == [True, False, None]
    assert (utterance.chapter, utterance.recording.name) == ("ch1", "ch1-7.flac")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_tobi_tones_give_accents_nuclei_and_breaks(tmp_path, encoding):
    write_grid(tmp_path / "anna" / "one.TextGrid", encoding, Words=WORDS, tones=TONES)
    [utterance] = read_corpus(tmp_path)
    assert (utterance.id, utterance.speaker) == ("anna/one", "anna")
    assert utterance.text == "Anna came to tea"
    assert [word.prominence for word in utterance.words] == [1, 2, 0, 2]
    assert [word.ends_phrase for word in utterance.words] == [False, True, False, None]


def test_break_indices_and_a_transcript_come_before_tones_and_words(tmp_path):
    breaks = [(0.51, "3-"), (0.9, "1"), (1, "1p"), (1.5, "4")]
    phones = [(0.9, 0.95, "T"), (0.95, 1, "AH0")]
    path = write_grid(
        tmp_path / "a.TextGrid", words=WORDS, tones=TONES, breaks=breaks, phones=phones
    )
    (tmp_path / "a.txt").write_text("Anna came\nto tea.\n")
    [utterance] = read_corpus(path)
    assert utterance.text == "Anna came to tea."
    assert [word.ends_phrase for word in utterance.words] == [True, False, False, None]
    assert [len(word.phones) for word in utterance.words] == [0, 0, 2, 0]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "no known corpus"),
        (b"Just some prose.", "no known corpus"),
        (b"<file>\ta\n", "no labelled words"),
        (b"<file>\ta\nword\t7\t0\n", "line 2"),
        (b'{"id": 1}', "line 1: 'text' is missing"),
        (b'{"id": 1, "text": "a", "words": [{"text": "a", "phones": [["A", 2, 1]]}]}', "times"),
        (b'{"id": 1, "text": "a", "words": 3}', "line 1"),
        (gzip.compress(json.dumps(ROW).encode())[:-12], "cannot unzip"),
        (b'File type = "ooTextFile"\nnonsense', "no TextGrid"),
    ],
)
def test_a_bad_corpus_is_refused_with_its_cause(tmp_path, content, message):
    (tmp_path / "corpus").write_bytes(content)
    with pytest.raises(InputError, match=message):
        read_corpus(tmp_path / "corpus")


def test_a_grid_without_words_lists_its_tiers(tmp_path):
    with pytest.raises(InputError, match="its tiers: 'Mary'"):
        read_corpus(write_grid(tmp_path / "a.TextGrid", Mary=WORDS))


@pytest.mark.parametrize(("start_hz", "sample_rate"), [(90, 8000), (220, 16000), (330, 44100)])
def test_the_tracker_follows_a_glide_and_finds_no_voice_in_silence(start_hz, sample_rate):
    hz = np.geomspace(start_hz, 1.4 * start_hz, sample_rate)
    phase = 2 * np.pi * np.cumsum(hz) / sample_rate
    voice = sum(np.sin(harmonic * phase) / harmonic for harmonic in range(1, 7))
    contour = track_f0(np.concatenate([voice, np.zeros(sample_rate // 2)]), sample_rate)
    assert contour.hz[5:95] == pytest.approx(hz[:: sample_rate // 100][5:95], rel=0.01)
    assert not contour.hz[106:].any()


@pytest.mark.parametrize("samples", [[], [0.0] * 100, [0.5], [0.5] * 4000])
def test_the_tracker_survives_recordings_without_speech(samples):
    assert not track_f0(np.array(samples), 16000).hz.any()


def test_recordings_are_mixed_down_or_refused(tmp_path):
    soundfile.write(tmp_path / "a.wav", np.full((10, 2), (0.5, 0.0)), 8000)
    assert read_recording(tmp_path / "a.wav")[0] == pytest.approx([0.25] * 10)
    (tmp_path / "b.wav").write_text("no audio")
    with pytest.raises(InputError, match=r"b\.wav"):
        read_recording(tmp_path / "b.wav")


def test_a_label_may_look_like_the_textgrids_own_syntax(tmp_path):
    text = 'See item [2]: "xmin = 0" and intervals [1]: text = none.'
    path = tmp_path / "a.TextGrid"
    unbracketed = text.replace("[1]", "one")  # which would be left out as a citation
    grid = topline.export(topline.analyze(unbracketed, markup="text"), "textgrid")
    path.write_text(grid.replace("intervals one", "intervals [1]"))
    [utterance] = read_corpus(path)
    assert utterance.text == text
