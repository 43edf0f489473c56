"""Kokoro wherever a voice works, with a stand-in for the model that hums the F0 it is given."""

import io
import pickle
import shutil
from pathlib import Path

import numpy as np
import pytest
import soundfile
from command_line import topline  # noqa: F401
from kokoro_stand_in import write_folder
from serving import serving

from support import need_module
from topline import InputError, Pipeline, edit
from topline.core import registry
from topline.vocoder.kokoro import network

VOICE = "kokoro:af_heart"
TEXT = "When it rained, the goose flew home. Did it?"


@pytest.fixture(scope="module")
def stand_in(tmp_path_factory):
    return write_folder(tmp_path_factory.mktemp("kokoro"))


@pytest.fixture(autouse=True)
def in_use(stand_in, monkeypatch):
    monkeypatch.setenv("TOPLINE_KOKORO", str(stand_in))


@pytest.fixture
def copy(stand_in, tmp_path, monkeypatch):
    monkeypatch.setenv("TOPLINE_KOKORO", str(tmp_path / "copy"))
    return shutil.copytree(stand_in, tmp_path / "copy")


def between(audio, start_s, end_s):
    return audio.samples[round(start_s * audio.sample_rate) : round(end_s * audio.sample_rate)]


def check_vowels(audio):
    """Each long vowel hums at the F0 that the rules drew."""
    for sentence in audio.sentences:
        for symbol, start_s, end_s in (p for word in sentence.words for p in word.phones):
            if symbol[-1] == "1" and end_s - start_s > 0.07:
                above = between(audio, start_s + 0.015, end_s - 0.015) > 0.01
                rises = np.flatnonzero(above[1:] & ~above[:-1])
                heard_hz = audio.sample_rate / np.diff(rises).mean()
                drawn_hz = sentence.f0.at(np.linspace(start_s + 0.015, end_s - 0.015)).mean()
                assert heard_hz == pytest.approx(drawn_hz, rel=0.04)


def test_it_speaks_the_rules_f0_at_its_own_rate_and_writes_nothing(stand_in):
    before = sorted(stand_in.rglob("*"))
    pipeline = Pipeline(voice=VOICE)
    audio = pipeline.say(TEXT)
    assert (audio.sample_rate, audio.duration_s) == (24000, audio.sentences[-1].end_s)
    check_vowels(audio)
    assert b"".join(chunk.pcm16() for chunk in pipeline.stream(TEXT)) == audio.pcm16()
    assert pickle.loads(pickle.dumps(pipeline)).say(TEXT).pcm16() == audio.pcm16()
    assert sorted(stand_in.rglob("*")) == before


def test_an_edit_is_heard():
    pipeline = Pipeline(voice=VOICE)
    [usual] = pipeline.analyze("She flew home.")
    edited = pipeline.render(edit(usual, "She", accent="L+H*", prominence=1.0))
    assert edited.sentences[0].f0 != usual.f0
    check_vowels(edited)


@pytest.mark.parametrize("pause_s", [0.3, 5])
def test_a_break_is_silent_and_a_mark_keeps_its_time(pause_s):
    text = f'One <break time="{pause_s}s"/><mark name="m"/>more.'
    audio = Pipeline(voice=VOICE).say(text)
    one, more = audio.words
    assert audio.marks[0].time_s == more.start_s == pytest.approx(one.end_s + pause_s)
    assert not between(audio, one.end_s + 0.11, more.start_s - 0.05).any()
    check_vowels(audio)


def test_each_voice_file_has_its_own_range_and_pace():
    high, low = Pipeline(voice=VOICE), Pipeline(voice="kokoro:am_low")
    assert high.pitch_range.at(0.3) == pytest.approx(200, abs=2)
    assert low.pitch_range.at(0.3) == pytest.approx(100, abs=2)
    lengths_s = [each.analyze("The goose flew home.")[0].words[-1].end_s for each in (high, low)]
    assert 1.3 < lengths_s[1] / lengths_s[0] < 1.6


def test_markup_changes_between_voices_of_two_rates():
    audio = Pipeline().say('Go <voice name="kokoro:am_low">home</voice> now.')
    assert (audio.sample_rate, audio.duration_s) == (16000, audio.sentences[0].end_s)
    home = audio.words[1]
    check_vowels(
        audio.__class__(audio.samples, 16000, (audio.sentences[0].replace(words=(home,)),))
    )


@pytest.mark.parametrize("contour", [None, "kokoro"])
def test_every_word_of_a_sentence_past_the_models_limit_is_spoken(contour):
    text = " and ".join(["the extraordinary administration investigated it"] * 11) + "."
    audio = Pipeline(voice=VOICE, contour=contour).say(text)
    [sentence] = audio.sentences
    assert sum(len(word.phones) + 1 for word in sentence.words) > 510
    assert [word.text for word in audio.words] == text[:-1].split()
    assert min(between(audio, w.start_s, w.end_s).std() for w in audio.words) > 0.03


@pytest.mark.parametrize("contour", [None, "kokoro"])
@pytest.mark.parametrize("rate", [0.1, 10])
def test_any_rate_and_any_short_text(rate, contour):
    for text in ("A.", "Shh!", 'Oh, <break time="10ms"/>oh'):
        audio = Pipeline(voice=VOICE, rate=rate, contour=contour).say(text)
        assert len(audio.samples) == round(audio.sentences[-1].end_s * 24000)


def test_its_own_prosody_has_its_own_f0_and_durations_and_none_of_the_rules():
    def read(**options):
        [sentence] = Pipeline(contour="kokoro", **options).analyze("They (we) *sold* it.")
        return sentence, sentence.f0.hz[sentence.f0.hz > 0]

    own, hz = read(voice="kokoro:am_low")
    assert set(hz) == {100}
    sold = [round(end_s - start_s, 3) for _, start_s, end_s in own.words[2].phones]
    assert sold == [0.15, 0.15, 0.075, 0.075]  # a space and a stress mark count too
    assert (
        read(voice="kokoro:am_low", rate=2)[0].words[2].phones[2].end_s < own.words[2].end_s / 1.7
    )
    ruled, _ = read(voice="kokoro:am_low", constants={"kokoro.durations": "off"})
    assert ruled.words[2].phones != own.words[2].phones
    assert read(voice="bdl")[1] == pytest.approx(
        Pipeline(voice="bdl", contour="flat").pitch_range.at(0.3), abs=2
    )
    assert read(constants={"kokoro.style": "am_low"})[0].words[2].phones == own.words[2].phones


def test_the_commands_take_it(topline):  # noqa: F811
    assert "kokoro:am_low" in topline("list", "voice").out
    topline("say", TEXT, "--voice", VOICE, "-o", "one.wav")
    topline("say", TEXT, "--voice", VOICE, "--jobs", 2, "-o", "two.wav")
    topline("analyze", TEXT, "--voice", VOICE, "--format", "json", "-o", "saved.jsonl")
    topline("render", "saved.jsonl", "-o", "saved.wav")
    Path("texts").mkdir()
    Path("texts/a.txt").write_text(TEXT)
    topline("batch", "texts", "--voice", VOICE, "-o", "out")
    for name in ("two.wav", "saved.wav", "out/a.wav"):
        assert Path(name).read_bytes() == Path("one.wav").read_bytes(), name


@pytest.mark.parametrize("timing", ["own", "shared"])
def test_compare_and_listen_set_the_rules_against_it(topline, timing):  # noqa: F811
    chosen = ("--voice", VOICE, "--contour", "melody,kokoro", "--timing", timing)
    topline("compare", TEXT, *chosen, "-o", "report.html")
    assert Path("report.html").read_text().count("data:audio/mpeg") == 4
    topline("listen", "build", TEXT, *chosen, "-o", "test.html")
    assert "kokoro" in Path("test.key.json").read_text()
    assert "kokoro" not in Path("test.html").read_text().partition("base64")[0].lower()


def test_both_servers_take_it():
    need_module("wyoming")
    import socket

    from wyoming.event import read_event, write_event
    from wyoming.tts import Synthesize, SynthesizeVoice

    with serving(voice="kokoro:am_low") as server:
        for asked, rate in (({}, 24000), ({"voice": VOICE}, 24000), ({"voice": "slt"}, 16000)):
            assert soundfile.info(io.BytesIO(server.speak(**asked).body)).samplerate == rate
        own = server.ask("/v1/analyze", {"input": "Hello.", "contour": "kokoro"})
        assert set(own.json["sentences"][0]["f0"]["hz"]) == {0, 100}
        with socket.create_connection(("127.0.0.1", server.wyoming_port)) as link:
            stream = link.makefile("rwb")
            write_event(Synthesize("Hi.", SynthesizeVoice(VOICE)).event(), stream)
            assert read_event(stream).data["rate"] == 24000


def test_what_is_missing_is_named_with_its_remedy(copy, monkeypatch, topline):  # noqa: F811
    with pytest.raises(InputError, match="choose from kokoro:af_heart, kokoro:am_low"):
        Pipeline(voice="kokoro:../voices/am_low")
    monkeypatch.setattr(network, "find_spec", lambda name: None)
    with pytest.raises(InputError, match=r'pip install .*"onnxruntime>='):
        Pipeline(voice=VOICE)
    (copy / "onnx/model.onnx").unlink()
    assert not any("kokoro" in name for kind in registry.NOUNS for name in registry.names(kind))
    assert topline("list").out.count("topline download kokoro") == 2
    for flag, name in (("--voice", "kokoro:am_low"), ("--contour", "kokoro")):
        assert "topline download kokoro" in topline("analyze", "Hi.", flag, name, code=2).err


@pytest.mark.parametrize("name", ["onnx/model.onnx", "tokenizer.json", "voices/af_heart.bin"])
def test_a_file_that_is_cut_short_is_named(copy, name):
    (copy / name).write_bytes((copy / name).read_bytes()[:100])
    with pytest.raises(InputError, match=f"{name}.*topline download kokoro"):
        Pipeline(voice=VOICE)
