"""Text that arrives as a language model writes it."""

import pickle

import pytest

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
