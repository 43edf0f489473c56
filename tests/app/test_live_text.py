"""Text that arrives as a language model writes it."""

import pickle

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import topline
from topline import FLUSH
from topline.frontend.reading import read


def stalling(*pieces):
    yield from pieces
    pytest.fail("waited for more input")


@pytest.mark.parametrize(
    "pieces",
    [
        ("Let me ", "check.", FLUSH),
        ("Let me check", FLUSH),
        (FLUSH, "Let me *check", FLUSH),
        ("Let me check.\n", "\n"),
        ("Let me check:\r\n\r\n",),
        ("Let me check\n \n",),
        (" " * 3000 + "Let me check.\n\n",),
        ("<speak>Let me <emphasis le", FLUSH, 'vel="strong">check</emphasis>', FLUSH),
    ],
)
def test_a_flush_or_blank_line_releases_the_sentence_at_once(pieces):
    audio = next(topline.stream(stalling(*pieces)))
    assert [word.text for word in audio.words] == ["Let", "me", "check"]


def test_every_sentence_before_a_flush_is_released():
    speech = topline.stream(stalling("One. Two. Three. Four.", FLUSH))
    assert [next(speech).words[0].text for _ in range(4)] == ["One", "Two", "Three", "Four"]


def test_a_flush_takes_no_room_in_the_text():
    pieces = ["Let me check.", FLUSH, FLUSH, " It is *cold*.", FLUSH]
    text = "".join(pieces)
    first, second = read(filter(None, pieces))
    assert (first.text, text[slice(*second.span)]) == ("Let me check.", "It is *cold*.")
    assert not second.opens_paragraph
    assert pickle.loads(pickle.dumps(FLUSH)) is FLUSH


@pytest.mark.parametrize("rate", [1, 2])
def test_a_break_after_a_blank_line_is_the_whole_gap(rate):
    first, second = topline.analyze('Rest.\n\n<break time="2s"/>\n\nWake.', rate=rate)
    assert second.words[0].start_s - first.words[-1].end_s == pytest.approx(2, abs=0.002)
    assert first.end_s == second.start_s


@pytest.mark.parametrize("stray", ["*args", "**kwargs", "_x", "[it", "`it", "$x", "\\[it", "[a](b"])
@pytest.mark.parametrize("gap", [" ", "\n"])
def test_an_unpaired_delimiter_holds_back_only_its_own_sentence(stray, gap):
    sentences = read(stalling(*f"Use {stray} here.{gap}Then go. And so "))
    assert [next(sentences).words[-1].text for _ in range(2)] == ["here", "go"]


def test_a_sentence_is_released_before_the_thinking_that_follows_it():
    assert next(read(stalling(*"Let me see.<think>It may be.\n"))).text == "Let me see."


PARTS = [
    *"*|**|_|`|[|]|$|$$|\\(|\\)|<think>|</think>|\n|\n\n|\r\n|. |? |, | | | |1. |- |# |```\n".split(
        "|"
    ),
    *'Rain|It fell|the geese|Dr. Lee|$5|x^2|.²|[2]|[pause 1s]|](http://x.org)|<b>|&amp;|"'.split(
        "|"
    ),
]
TEXTS = st.lists(st.sampled_from(PARTS), max_size=25).map(lambda parts: "So " + "".join(parts))


def cut(text, places):
    edges = sorted(place % (len(text) + 1) for place in places)
    return (text[start:end] for start, end in zip([0, *edges], [*edges, None], strict=True))


@pytest.mark.filterwarnings("ignore::topline.ToplineWarning")
@settings(max_examples=300)
@given(TEXTS, st.lists(st.integers(0, 200), max_size=30))
def test_the_sentences_are_the_same_however_the_text_is_cut(text, places):
    assert list(read(cut(text, places))) == list(read(iter(text))) == list(read(text))


@settings(max_examples=3)
@given(st.lists(st.integers(0, 200), min_size=10, max_size=30))
def test_the_speech_is_the_same_however_the_text_is_cut(places):
    text = "<think>Hm.</think>So *it. Is $x$?\n\n[pause 1s]\n\n1. **Go**"
    chunks = topline.stream(cut(text, places))
    assert b"".join(chunk.pcm16() for chunk in chunks) == topline.say(text).pcm16()
