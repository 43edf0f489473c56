import dataclasses
import json

import numpy as np
import pytest

import topline
from topline import InputError, Phone, Pipeline, ToplineWarning, edit
from topline.cli import main

PIPELINE = Pipeline()
TEXT = "The goose flew home. Nobody saw it go. It was late."


@pytest.fixture(scope="module")
def sentences():
    return PIPELINE.analyze(TEXT)


def with_hz(sentence, hz):
    return sentence.replace(f0=dataclasses.replace(sentence.f0, hz=hz))


def raised(sentence):
    return with_hz(sentence, sentence.f0.hz * 1.5)


def with_word(sentence, index, **changes):
    words = list(sentence.words)
    words[index] = words[index].replace(**changes)
    return sentence.replace(words=tuple(words))


def slowed(sentence):
    words = tuple(
        word.replace(phones=tuple(Phone(s, 2 * a, 2 * b) for s, a, b in word.phones))
        for word in sentence.words
    )
    start_s, end_s = 2 * sentence.start_s, 2 * sentence.end_s
    f0 = dataclasses.replace(sentence.f0, start_s=start_s, step_s=2 * sentence.f0.step_s)
    return sentence.replace(words=words, start_s=start_s, end_s=end_s, f0=f0)


@pytest.mark.parametrize("change", [raised, slowed])
def test_changes_sound_as_they_do_from_the_command_line(sentences, change, tmp_path):
    changed = [change(sentence) for sentence in sentences]
    audio = PIPELINE.render(changed)
    assert list(audio.sentences) == changed
    saved = topline.export(changed, "json")
    (tmp_path / "a.json").write_text(saved)
    assert not main(["render", str(tmp_path / "a.json"), "-o", str(tmp_path / "a.wav")])
    assert (tmp_path / "a.wav").read_bytes()[44:] == audio.pcm16() != PIPELINE.say(TEXT).pcm16()
    assert PIPELINE.render(topline.read_json(saved)).pcm16() == audio.pcm16()


def test_each_sentence_is_treated_by_itself_and_they_tile_the_audio(sentences):
    first, second, third = sentences
    audio = PIPELINE.render([raised(third), edit(first, "goose", pause_s=1), raised(second)])
    a, b, c = audio.sentences
    assert (a.start_s, b.start_s, c.start_s) == (0, a.end_s, b.end_s)
    assert len(audio.samples) == round(c.end_s * audio.sample_rate)
    assert b.words[2].start_s - b.words[1].end_s == pytest.approx(1)
    assert c.f0.at(c.words[0].end_s) == pytest.approx(1.5 * second.f0.at(second.words[0].end_s))


def test_what_the_caller_left_alone_follows_the_pipeline(sentences):
    other = Pipeline(rate=1.5, voice="baritone")
    said = other.say(TEXT).pcm16()
    assert other.render(sentences).pcm16() == said
    assert other.render(topline.read_json(topline.export(sentences, "json"))).pcm16() == said


@pytest.mark.parametrize("changes", [{"accent": "L*"}, {"phones": (Phone("AA1"),)}], ids=str)
def test_a_replaced_label_or_pronunciation_is_realised(sentences, changes):
    changed = with_word(sentences[0], 1, **changes)
    assert list(PIPELINE.render(changed).sentences) == PIPELINE.analyze(changed) != sentences[:1]


def test_json_with_no_record_of_its_sound_stands_unless_its_labels_changed(sentences):
    record = json.loads(topline.export([raised(sentences[0])], "json"))
    del record["times_crc"], record["f0_crc"]
    (read,) = topline.read_json(json.dumps(record))
    assert PIPELINE.render(read).sentences[0].f0 == read.f0
    relabelled = with_word(read, 1, accent="L*")
    assert list(PIPELINE.render(relabelled).sentences) == PIPELINE.analyze(relabelled)


def test_f0_is_drawn_for_the_callers_times(sentences):
    slow = slowed(sentences[0]).replace(f0=None)
    (spoken,) = PIPELINE.render(slow).sentences
    assert [word.phones for word in spoken.words] == [word.phones for word in slow.words]
    assert spoken.f0.at(slow.words[-1].end_s - 0.01) > 0


def test_labels_that_cannot_be_heard_are_reported(sentences):
    both = with_word(raised(sentences[0]), 1, accent="L*")
    with pytest.warns(ToplineWarning, match="labels were edited"):
        assert PIPELINE.render(both).sentences[0].f0 == both.f0


@pytest.mark.parametrize(
    ("change", "problem"),
    [
        (lambda s: s.replace(end_s=0.2), "end cannot be 0.2"),
        (lambda s: s.replace(end_s="late"), "give seconds"),
        (lambda s: s.replace(f0=s.f0.hz), "give a Contour"),
        (lambda s: with_hz(s, s.f0.hz * np.nan), r"f0.hz\[0\]"),
        (lambda s: with_hz(s, "high"), "NumPy array"),
        (lambda s: with_word(s, 0, phones=(Phone("AA1", 0, 90),)), "keep a phone under"),
        (lambda s: [], "no words"),
    ],
)
def test_times_and_f0_that_cannot_be_spoken_are_refused(sentences, change, problem):
    with pytest.raises(InputError, match=problem):
        PIPELINE.render(change(sentences[0]))
