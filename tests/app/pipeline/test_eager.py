"""A sentence that is spoken in parts: eagerly, at a FLUSH after a comma, or during a stall."""

import asyncio
import re
import threading
import warnings

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from test_astream import run

import topline
from topline import FLUSH, InputError, Pipeline
from topline.inputs.idle import flushed_when_idle

USUAL, EAGER = Pipeline(), Pipeline(eager=True)
OPENER = "When you get to the end of the street, turn left and walk on until you see a church."
QUESTION = ["Do you want to book the table,", FLUSH, " or wait until later?"]


def tokens(text):
    return re.findall(r"\s*\w+(?:'\w+)?|\s*[^\w\s]|\s+", text)


def read_as(sentences):
    return [(w.text, w.span, w.style, w.request.phones) for s in sentences for w in s.words]


def spoken_hz(sentence):
    return sentence.f0.hz[sentence.f0.hz > 0]


@pytest.mark.parametrize(
    ("clause", "rest"),
    [
        ("When you get to the end of the street,", "turn left and walk on to the church."),
        ("I think that we should take the early train", "because the later one is crowded."),
        ("I have booked a table for you at seven", "and the restaurant will write to you."),
        ("If you want to get there before noon tomorrow", "you should leave the house at six."),
        ("The best train for you leaves Leeds at 7,", "but it is often late on Fridays."),
        ("The weather in Paris will be mostly sunny tomorrow", "with a breeze from the west."),
    ],
)
def test_a_clause_of_nine_words_is_spoken_within_twelve_tokens(clause, rest):
    pieces = tokens(f"{clause} {rest}")
    coming = iter(pieces)
    speech = EAGER.stream(coming)
    [first] = next(speech).sentences
    assert len(pieces) - coming.__length_hint__() <= 12
    assert (first.text, first.words[-1].tone) == (clause, "L-H%")
    [[second]] = (chunk.sentences for chunk in speech)
    assert (second.text, second.words[-1].tone, second.continues) == (rest, "L-L%", True)


@pytest.mark.parametrize(
    "text",
    [
        "Hello there.",
        "Yes, I can.",
        "Thank you very much, John.",
        "She came in a big, red lorry.",
        "They live in Austin, Texas these days.",
        '"We have all been waiting for you," she said.',
        "I will go to see if it is open.",
    ],
)
def test_what_has_no_early_clause_is_left_whole(text):
    assert EAGER.analyze(text) == USUAL.analyze(text)


def test_only_a_waiting_listener_is_spoken_to_early():
    def parts(*pieces):
        return [sentence.continues for sentence in EAGER.analyze(pieces)]

    assert parts(OPENER, " ", OPENER) == [False, True, False]
    assert parts("Sure. ", OPENER) == [False, False, True]
    assert parts(OPENER, FLUSH, " ", OPENER) == [False, True, False, True]


@pytest.mark.parametrize("contour", ["melody", "fujisaki", "ipo", "mitalk", "pierrehumbert"])
@pytest.mark.parametrize("text", [OPENER, QUESTION])
def test_the_rest_joins_with_no_jump_and_no_sentence_pause(text, contour):
    first, second = Pipeline(eager=True, contour=contour).analyze(text)
    assert spoken_hz(second)[0] == pytest.approx(spoken_hz(first)[-1], abs=0.2)
    assert np.abs(np.diff(12 * np.log2(spoken_hz(second)[:40]))).max() < 1.5
    assert second.words[0].start_s - first.words[-1].end_s == pytest.approx(0.15, abs=0.002)
    assert len(second.f0.hz) == len(second.frame_times_s())


def test_the_rest_keeps_the_register_that_the_start_was_given(tmp_path):
    rules = tmp_path / "rules.txt"
    rules.write_text("topline rules 1\n\nrule raised\n    match: mood=exclamation\n    pitch: 6\n")
    text = OPENER.replace(".", "!")
    plain, raised = (topline.analyze(text, eager=True, rules=r)[1] for r in ((), rules))
    assert [w.delivery.pitch_st for w in raised.words] == pytest.approx(
        [w.delivery.pitch_st for w in plain.words], abs=0.01
    )


def test_parts_are_the_same_speech_however_they_are_made():
    text = f"Sure. {OPENER} It is old."
    said, parts = EAGER.say(text).pcm16(), EAGER.analyze(text)
    assert b"".join(chunk.pcm16() for chunk in EAGER.stream(iter(text))) == said
    assert list(EAGER.realize(map(EAGER.label, EAGER.parse(text)))) == parts
    saved = topline.read_json(topline.export(parts, "json"))
    assert USUAL.analyze(saved) == USUAL.analyze(parts) == parts
    assert [text[slice(*part.span)] for part in parts] == [part.text for part in parts]


BITS = [
    *"we went to the shop|it was late|and then|because|which is near|on Elm St.|Dr. Lee".split("|"),
    *"$5|million|May 5|2020|3|kg|to|10|*very*|**so much so**|`a b c`|a * b|$x + y$|St|IV".split(
        "|"
    ),
    *'[a link here](http://x.org)|<b>a bold one</b>|the <think> tag|"|(|)|[2]|NOT|e.g.'.split("|"),
    "<think>so it is, I see</think>",
    '<say-as interpret-as="characters">abc</say-as>',
]
GAPS = [" "] * 8 + [", ", ", ", ". ", "; ", " — ", "\n", "\n- "]
TEXTS = st.lists(st.tuples(st.sampled_from(BITS), st.sampled_from(GAPS)), min_size=3, max_size=12)


@settings(max_examples=150)
@given(TEXTS)
def test_no_word_is_lost_or_read_differently(pairs):
    text = "So " + "".join(bit + gap for bit, gap in pairs)
    with warnings.catch_warnings(action="ignore"):
        whole, parts = list(USUAL.parse(text)), list(EAGER.parse(text))
        assert read_as(parts) == read_as(whole)
        assert list(EAGER.parse(list(text))) == parts


def test_ssml_is_spoken_early_with_its_styles_and_breaks():
    text = f'<speak><prosody rate="80%">{OPENER}</prosody></speak>'
    text = text.replace(", ", ', <mark name="here"/><break time="1s"/>')
    first, second = EAGER.analyze(text)
    assert read_as([first, second]) == read_as(USUAL.analyze(text))
    assert second.words[0].start_s - first.words[-1].end_s == pytest.approx(1, abs=0.002)
    assert [mark.name for mark in first.marks + second.marks] == ["here"]


def test_a_flush_after_a_comma_rises_and_then_falls():
    def stalling():
        yield from QUESTION[:2]
        pytest.fail("waited for more input")

    first, second = USUAL.analyze(QUESTION)
    assert next(USUAL.stream(stalling())).sentences == (first,)
    assert (first.words[-1].tone, second.words[-1].tone) == ("H-H%", "L-L%")
    assert spoken_hz(first)[-1] > np.median(spoken_hz(first))
    assert spoken_hz(second)[-1] < np.median(spoken_hz(second))
    assert second.mood == "alternative-question"


@pytest.mark.parametrize(
    ("start", "rest"),
    [
        ("When it stops raining,", " where shall we go?"),
        ("You have booked the table,", " haven't you?"),
        ("She wanted a large table,", " but we had a small table."),
        ("Hi. If it is late, ", "\nwe will stay."),
    ],
)
def test_the_rest_is_labelled_as_in_the_whole_sentence(start, rest):
    part = USUAL.analyze([start, FLUSH, FLUSH, rest])[-1]
    whole = USUAL.analyze(start + rest)[-1].words[-len(part.words) :]
    assert part.continues
    assert [(w.text, w.accent, w.tone) for w in part.words] == [
        (w.text, w.accent, w.tone) for w in whole
    ]


@pytest.mark.parametrize(
    ("pieces", "texts"),
    [
        (["I went,", FLUSH], ["I went,"]),
        (["Dear Jo,", FLUSH, "\n\nThanks."], ["Dear Jo,", "Thanks."]),
        (["One,", FLUSH, "two,", FLUSH, " three."], ["One,", "two,", "three."]),
        (["<speak>Wait,", FLUSH, " then go.</speak>"], ["Wait,", "then go."]),
        (["On May 5,", FLUSH, " 2020 it rained."], ["On May 5,", "2020 it rained."]),
    ],
)
def test_every_word_round_a_flush_is_spoken_once(pieces, texts):
    parts = USUAL.analyze(pieces)
    assert [part.text for part in parts] == texts
    whole = USUAL.analyze(" ".join(pieces))
    assert [w.text for s in parts for w in s.words] == [w.text for s in whole for w in s.words]


@pytest.mark.parametrize("options", [{"eager": True}, {"idle_s": 0.01}])
@pytest.mark.parametrize("start", ["", " ", " I"])
def test_a_sentence_is_spoken_during_a_stall(options, start):
    heard = threading.Event()

    def reply():
        yield from tokens("Let me check that for you." + start)
        assert heard.wait(60)
        yield " It is sunny."[len(start) :]

    speech = topline.stream(reply(), **options)
    assert next(speech).sentences[0].text == "Let me check that for you."
    heard.set()
    assert [chunk.sentences[0].text for chunk in speech] == ["It is sunny."]


def test_an_asynchronous_source_may_stall_too():
    async def main():
        heard, texts = asyncio.Event(), []

        async def reply():
            yield "Let me check that for you."
            await heard.wait()
            yield " It is sunny."

        async for chunk in topline.astream(reply(), eager=True):
            texts.append(chunk.sentences[0].text)
            heard.set()
        return texts

    assert run(main()) == ["Let me check that for you.", "It is sunny."]


class Stalling:
    """In place of the thread: it stalls once, after its one piece, if the wait has a limit."""

    def __init__(self, pieces):
        self.pieces, self.has_stalled = pieces, False

    def next(self, timeout_s):
        from topline.inputs import idle

        stalls = timeout_s is not None and not self.has_stalled
        self.has_stalled |= stalls
        return idle._STALLED if stalls else next(self.pieces, idle._END)

    def close(self):
        pass


@pytest.mark.parametrize(
    ("text", "flushes"),
    [
        *((text, True) for text in ["Is it?", "It costs $3. ", "**Done.**", "Well,", "I found:"]),
        *((text, False) for text in ["It costs $3.", "Ask Dr.", "It is 1,", "At 3:", "Let me"]),
        *((text, False) for text in ["See https:", "See [this.", "Run `a.", "So *no.", "1."]),
        *((text, False) for text in ['<sub alias="a.', "Take $x,", "On May 5, 20", "See www."]),
    ],
)
def test_a_stall_ends_nothing_that_may_go_on(monkeypatch, text, flushes):
    monkeypatch.setattr("topline.inputs.idle._Drawer", Stalling)
    pieces = list(flushed_when_idle(iter([text]), 1))
    assert "".join(pieces) == text
    assert any(piece is FLUSH for piece in pieces) == flushes


def test_a_watched_source_keeps_its_errors_and_its_thread():
    threads = set()

    def broken():
        for piece in ["Go.", " On."]:
            threads.add(threading.current_thread())
            yield piece
        raise KeyError("the source's own")

    with pytest.raises(KeyError, match="own"):
        EAGER.analyze(broken())
    [thread] = threads
    thread.join(60)
    assert not thread.is_alive()
    with pytest.raises(InputError, match="no text"):
        EAGER.analyze(iter(["Go.", 5]))


@pytest.mark.parametrize("options", [{"eager": "yes"}, {"idle_s": 0}, {"idle_s": "1"}])
def test_bad_options_are_refused(options):
    with pytest.raises(InputError, match=r"eager|idle"):
        Pipeline(**options)
