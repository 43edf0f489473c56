"""The real model, on two short sentences. CI downloads it; elsewhere it must be there already."""

import os

import numpy as np
import pytest

from support import missing, need_module
from topline import Pipeline
from topline.core.semitones import to_semitones
from topline.vocoder.kokoro import download, folder


@pytest.fixture(scope="module")
def model(downloaded_kokoro, shared_data, tmp_path_factory):
    need_module("onnx")
    need_module("onnxruntime")
    place = tmp_path_factory.mktemp("kokoro")
    (place / "onnx").mkdir()
    (place / "voices").symlink_to(shared_data / "kokoro" / "voices")
    for name in (folder.TOKENIZER, folder.MODEL):
        if (downloaded_kokoro / name).is_file():
            (place / name).symlink_to(downloaded_kokoro / name)
        elif os.environ.get("CI"):
            with download.downloading(place) as fetch:
                fetch(name, lambda *_: None)
        else:
            missing("needs Kokoro; run `topline download kokoro`")
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv(folder.VARIABLE, str(place))
        yield
    (place / folder.MODEL).unlink()


@pytest.mark.parametrize(
    ("voice", "text", "usual_hz"),
    [("af_heart", "Is she *sewing*?", (170, 230)), ("am_michael", "She saw me.", (100, 140))],
)
def test_it_has_the_rules_f0_and_times_in_its_own_range(model, voice, text, usual_hz):
    need_module("parselmouth")
    from benchmarks.pitch_accuracy import pitch_errors

    pipeline = Pipeline(voice=f"kokoro:{voice}")
    assert usual_hz[0] < pipeline.pitch_range.at(0.3) < usual_hz[1]
    audio = pipeline.say(text)
    errors_st, voiced = pitch_errors(audio)
    assert np.median(errors_st) < 0.5
    assert voiced.mean() > 0.7
    for symbol, start_s, end_s in (phone for word in audio.words for phone in word.phones):
        sound = audio.samples[round(start_s * 24000) : round(end_s * 24000)]
        power = np.abs(np.fft.rfft(sound * np.hanning(len(sound)))) ** 2
        hiss = power[len(power) // 5 :].sum() / power.sum()  # above 2.4 kHz
        if symbol in ("S", "SH"):
            assert hiss > 0.6, symbol
        elif symbol[-1] == "1":
            assert hiss < 0.4, symbol


def test_its_own_prosody_is_a_tune_at_a_natural_pace(model):
    pipeline = Pipeline(voice="kokoro:af_heart", contour="kokoro")
    [sentence] = pipeline.analyze("When it rained, the goose flew home.")
    hz = sentence.f0.hz[sentence.f0.hz > 0]
    assert 4 < to_semitones(hz.max() / hz.min()) < 24
    assert 1.4 < sentence.words[-1].end_s < 2.8
