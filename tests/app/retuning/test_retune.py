"""Retuning. Most recordings here are Topline's own monotone, whose true times are known."""

import io
import json
import sys

import numpy as np
import pytest
import soundfile

import topline
from support import need_module
from topline import InputError, Pipeline
from topline.cli import main
from topline.retuning import phone_times, resynthesis
from topline.retuning.recording import open_recording
from topline.vocoder.pitch_tracking import track_f0
from topline.vocoder.resampling import resampled

TEXT = "When the rain came, Mary closed the window."
PIPELINE = Pipeline()


@pytest.fixture(scope="module")
def monotone():
    return topline.say(TEXT, voice="bdl", contour="flat", preset="even")


@pytest.fixture
def sphinx():
    need_module("pocketsphinx")


def write_grid(path, audio, phone_label=None, words=None):
    """A TextGrid in Praat's short form, with a tier of phones if there is a way to label them."""
    labels = words or [word.text for word in audio.words]
    tiers = {"words": [(w.start_s, w.end_s, t) for w, t in zip(audio.words, labels, strict=True)]}
    if phone_label:
        tiers["phones"] = [(*p[1:], phone_label(p.symbol)) for w in audio.words for p in w.phones]
    lines = ['File type = "ooTextFile"', 'Object class = "TextGrid"', "", 0, audio.duration_s]
    lines += ["<exists>", len(tiers)]
    for name, entries in tiers.items():
        lines += ['"IntervalTier"', f'"{name}"', 0, audio.duration_s, len(entries)]
        for start_s, end_s, label in entries:
            lines += [start_s, end_s, f'"{label}"']
    path.write_text("".join(f"{line}\n" for line in lines), encoding="utf-8")
    return path


@pytest.fixture
def grid(tmp_path, monotone):
    return write_grid(tmp_path / "a.TextGrid", monotone, str)


def tracked(audio):
    return track_f0(resampled(audio.samples.astype(float), audio.sample_rate, 8000), 8000)


def f0_error_st(audio):
    heard = tracked(audio)
    wanted = np.max([sentence.f0.at(heard.times_s()) for sentence in audio.sentences], axis=0)
    both = (heard.hz > 0) & (wanted > 0)
    assert both.sum() > 0.5 * np.count_nonzero(wanted)
    return np.percentile(np.abs(12 * np.log2(heard.hz[both] / wanted[both])), 80)


def start_errors_s(audio, truth):
    return np.abs([a.start_s - b.start_s for a, b in zip(audio.words, truth.words, strict=True)])


def test_a_monotone_gains_the_rules_f0_in_its_own_range_and_keeps_its_pauses(sphinx, monotone):
    noisy = monotone.samples + np.random.default_rng(0).normal(0, 1e-3, len(monotone.samples))
    audio = PIPELINE.retune((noisy, monotone.sample_rate), TEXT)
    assert (len(audio.samples), audio.sample_rate) == (len(noisy), monotone.sample_rate)
    assert np.median(start_errors_s(audio, monotone)) < 0.03
    assert f0_error_st(audio) < 0.3
    own, new = (each.hz[each.hz > 0] for each in (tracked(monotone), tracked(audio)))
    assert np.median(new) == pytest.approx(np.median(own), rel=0.15)
    assert np.ptp(np.percentile(new, (10, 90))) > 3 * np.ptp(np.percentile(own, (10, 90)))
    middle = round((audio.words[3].end_s + audio.words[4].start_s) / 2 * audio.sample_rate)
    pause = slice(middle - 200, middle + 200)
    assert audio.samples[pause] == pytest.approx(noisy[pause], abs=1e-6)


def test_narration_leaves_the_speakers_loudness_alone(monotone, grid):
    def volumes_db(text):
        retuned = PIPELINE.retune(monotone, text, textgrid=grid)
        return [word.delivery.volume_db for word in retuned.words]

    assert any(word.delivery.volume_db for word in PIPELINE.analyze(TEXT)[0].words)
    assert not any(volumes_db(TEXT))
    assert max(volumes_db("(When the rain came,) Mary closed the window.")[:4]) < 0


@pytest.mark.parametrize("index", range(8))
def test_the_peak_moves_to_the_focus_wherever_it_stands(monotone, grid, index):
    start, end = monotone.words[index].span
    text = f"{TEXT[:start]}*{TEXT[start:end]}*{TEXT[end:]}"
    audio = PIPELINE.retune(monotone, text, textgrid=grid)
    f0, focus = tracked(audio), audio.words[index]
    assert focus.start_s <= f0.times_s()[f0.hz.argmax()] <= focus.end_s + 0.02
    far = (f0.times_s() < focus.start_s - 0.06) | (f0.times_s() > focus.end_s + 0.06)
    assert 12 * np.log2(f0.hz.max() / f0.hz[far].max()) > 1


@pytest.mark.parametrize(
    ("name", "sample_rate", "channels"),
    [("a.wav", 8000, [1]), ("a.mp3", 44100, [1, 0.5]), ("a.flac", 96000, [1, -1])],
)
def test_any_rate_format_and_channels(sphinx, monotone, tmp_path, name, sample_rate, channels):
    samples = resampled(monotone.samples.astype(float), monotone.sample_rate, sample_rate)
    soundfile.write(tmp_path / name, np.outer(samples, channels), sample_rate)
    audio = topline.retune(tmp_path / name, TEXT)
    assert (audio.sample_rate, len(audio.samples)) == (sample_rate, len(samples))
    assert f0_error_st(audio) < 0.3
    assert 0.5 < audio.samples.std() / samples.std() < 1.5


def test_samples_come_as_floats_or_integers_and_either_way_round():
    ramp = np.linspace(-0.5, 0.5, 100)
    for samples in (list(ramp), (ramp * 32768).astype(np.int16), [ramp] * 2, np.c_[ramp, ramp]):
        with open_recording((samples, 8000)) as recording:
            assert recording.samples(-1, 101) == pytest.approx([0, *ramp, 0], abs=1e-4)


@pytest.mark.parametrize("rates", [(44100, 16000), (11025, 16000), (16000, 8000), (47999, 8000)])
def test_resampling_keeps_a_tone_in_step(rates):
    old, new = (np.sin(2 * np.pi * 440 * np.arange(rate) / rate) for rate in rates)
    assert resampled(old, *rates)[500:-500] == pytest.approx(new[500:-500], abs=1e-3)


def test_a_long_recording_is_worked_in_pieces(sphinx, monkeypatch):
    monkeypatch.setattr(phone_times, "WINDOW_S", 6.0)
    monkeypatch.setattr(resynthesis, "LONGEST_STRETCH_S", 0.8)
    text = f'{TEXT} She sat by the fire. <break time="9s"/> Nobody called that night.'
    truth = topline.say(text, contour="flat")
    heard = []
    monkeypatch.setattr(
        phone_times,
        "to_pcm16",
        lambda x, real=phone_times.to_pcm16: heard.append(len(x)) or real(x),
    )
    audio = PIPELINE.retune(truth, text)
    assert max(heard) < 6.5 * 16000 < len(truth.samples) / 2
    assert len(audio.samples) == len(truth.samples)
    assert start_errors_s(audio, truth).max() < 0.12
    assert f0_error_st(audio) < 0.3
    with pytest.raises(InputError, match="the speech goes on"):
        PIPELINE.retune(truth, f"{TEXT} She sat by the fire.")


@pytest.mark.parametrize(
    "phone_label", [None, str, lambda s: s.rstrip("012").lower(), "?{}9".format]
)
def test_a_textgrid_needs_no_aligner_and_no_phones(monotone, tmp_path, monkeypatch, phone_label):
    monkeypatch.setitem(sys.modules, "pocketsphinx", None)
    grid = write_grid(tmp_path / "a.TextGrid", monotone, phone_label)
    audio = PIPELINE.retune(monotone, textgrid=grid)
    assert start_errors_s(audio, monotone).max() < 1e-6
    assert f0_error_st(audio) < 0.3
    with pytest.raises(topline.ToplineError, match=r'pip install .*"pocketsphinx>='):
        PIPELINE.retune(monotone, TEXT)


def test_a_grid_may_keep_written_forms(tmp_path):
    spoken = topline.say("Mister Gray paid nine.")
    grid = write_grid(tmp_path / "a.TextGrid", spoken, words=["Mr.", "grey", "paid", "9"])
    assert len(PIPELINE.retune(spoken, "Mr. Gray paid 9.", textgrid=grid).words) == 4


def test_rule_durations_follow_rate_and_breaks(monotone, grid):
    text = TEXT.replace("Mary", 'Mary <break time="0.5s"/>')
    audio = topline.retune(monotone, text, textgrid=grid, durations="rules", rate=0.7)
    expected = topline.analyze(text, rate=0.7)[0].end_s
    assert audio.duration_s == pytest.approx(expected, rel=0.03)
    assert f0_error_st(audio) < 0.3
    pause = round((audio.words[4].end_s + 0.25) * audio.sample_rate)
    assert not audio.samples[pause - 2000 : pause + 2000].any()


@pytest.mark.parametrize(
    "text",
    [
        "Large size in stockings is hard to sell.",
        "When the rain came, Philip shook the window.",
        "When the rain came.",
        f"{TEXT} Then she went to bed.",
    ],
)
def test_other_words_are_refused(sphinx, monotone, grid, text):
    for textgrid in (None, grid):
        with pytest.raises(InputError, match="the text does not match"):
            PIPELINE.retune(monotone, text, textgrid=textgrid)


@pytest.mark.parametrize(
    ("recording", "problem"),
    [
        ((np.zeros(48000), 16000), "no voiced speech"),
        ((np.random.default_rng(0).normal(0, 0.1, 48000), 16000), "no voiced speech"),
        ((np.sin(np.arange(48000) * 0.08), 16000), "does not match"),
        ((np.full(9, np.nan), 16000), "not numbers"),
        ((np.zeros(9), 100), "sample rate of 100"),
        (([], 16000), "no samples"),
        (np.zeros(9), "no recording"),
        ("missing.wav", "no such file"),
        (io.BytesIO(b"RIFF but not audio"), "give a WAV"),
    ],
)
def test_what_is_not_speech_is_refused(sphinx, recording, problem):
    with pytest.raises(InputError, match=problem):
        PIPELINE.retune(recording, TEXT)


def test_force_takes_a_poor_fit(sphinx, monotone):
    text = TEXT.replace("Mary closed", "Philip shook")
    with pytest.raises(InputError, match=r"near '.*(Philip|shook).*--force"):
        PIPELINE.retune(monotone, text)
    assert f0_error_st(PIPELINE.retune(monotone, text, force=True)) < 0.3


def test_another_recordings_grid_is_refused(monotone, grid):
    with pytest.raises(InputError, match="made for this recording"):
        PIPELINE.retune((monotone.samples[:16000], 16000), textgrid=grid)
    with pytest.raises(InputError, match="no voice where"):
        PIPELINE.retune((np.pad(monotone.samples, (64000, 0)), 16000), textgrid=grid)


def test_the_aligner_agrees_with_a_published_alignment(sphinx, shared_data):
    clip = shared_data / "ljspeech" / "clips" / "LJ001-0011.wav"
    by_grid = PIPELINE.retune(clip, textgrid=clip.with_suffix(".TextGrid"))
    by_ear = PIPELINE.retune(clip, by_grid.sentences[0].text)
    assert np.median(start_errors_s(by_ear, by_grid)) < 0.025
    assert max(f0_error_st(by_grid), f0_error_st(by_ear)) < 0.3


def test_the_command(monotone, grid, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    monotone.save("in.wav")
    usual = ["retune", "in.wav", "--textgrid", str(grid), "-o", "out.flac"]
    wrong = [[*usual, "--text", "Some other words."], [*usual, "--rate", "2"]]
    for arguments in (*wrong, [*usual[:-1], "out.aac"]):
        assert main(arguments) == 2
        assert capsys.readouterr().err.count("\n") == 1
    assert not list(tmp_path.glob("*out*"))
    assert main([*usual, "--text", TEXT.replace("Mary", "*Mary*"), "--json", "out.json"]) == 0
    assert soundfile.info("out.flac").frames == len(monotone.samples)
    assert json.loads((tmp_path / "out.json").read_text())["words"][4]["accent"] == "L+H*"


def test_the_rate_is_the_recordings_unless_another_is_asked_for(monotone, grid):
    usual = topline.retune(monotone, textgrid=grid)
    high = topline.retune(monotone, textgrid=grid, sample_rate=48000)
    assert (usual.sample_rate, high.sample_rate) == (16000, 48000)
    assert np.allclose(high.samples, resampled(usual.samples, 16000, 48000), atol=1e-4)
