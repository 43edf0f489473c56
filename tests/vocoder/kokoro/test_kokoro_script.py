"""Words as Kokoro's tokens, their cutting into pieces, and their spreading over frames."""

import numpy as np
import pytest
from kokoro_stand_in import TOKENS

from topline import InputError, Phone, Pipeline, Word
from topline.core.phones import SYMBOLS
from topline.vocoder.kokoro.reading import token_shares
from topline.vocoder.kokoro.script import LONGEST_PIECE_S, pieces, script_of


def word(spelt, **fields):
    return Word("w", phones=tuple(map(Phone, spelt.split())), **fields)


def spelling(*words):
    return "".join(script_of(words, [""] * len(words)).tokens)


@pytest.mark.parametrize(
    ("phones", "tokens"),
    [
        ("CH ER1 CH", "ʧˈɜɹʧ"),
        ("W AO1 T ER0", "wˈɔTəɹ"),
        ("B AH1 T AH0 N", "bˈʌtən"),
        ("L IH1 T AH0 L", "lˈɪTᵊl"),
        ("AW1 T S AY2 D", "ˈWtsˌId"),
    ],
)
def test_phones_are_spelt_as_kokoro_learnt_them(phones, tokens):
    assert spelling(word(phones, content=True)) == tokens


def test_a_function_word_is_stressed_only_by_an_accent():
    words = word("AH0"), word("HH IY1"), word("HH IY1", accent="H*"), word("AH0 B AW1 T")
    assert spelling(*words) == "ɐ hi hˈi əbˌWt"


def test_every_phone_has_tokens_and_a_place():
    tokens, places = script_of([word(" ".join(sorted(SYMBOLS)), content=True)], ["."])
    assert set(tokens) <= set(TOKENS)
    assert len(set(places)) == len(SYMBOLS)
    with pytest.raises(InputError, match="'XX' in 'w' is no phone"):
        spelling(word("XX"))


@pytest.mark.parametrize("rate", [0.5, 4])
def test_a_long_sentence_is_cut_at_its_breaks_with_no_word_lost(rate):
    text = ", ".join(["the extraordinary administration investigated it"] * 12) + "."
    [sentence] = Pipeline(rate=rate).analyze(text)
    cut = list(pieces(sentence.words))
    assert len(cut) > 1
    assert tuple(w for piece in cut for w in piece) == sentence.words
    for piece in cut:
        assert piece[-1].break_index >= 3
        assert len(script_of(piece, [","] * len(piece)).tokens) <= 510
        assert piece[-1].end_s - piece[0].start_s <= LONGEST_PIECE_S


def test_one_endless_word_or_phone_is_cut_too():
    endless = word("B AA1 " * 400, content=True)
    assert sum((piece[0].phones for piece in pieces([endless])), ()) == endless.phones
    held = Word("ah", phones=(Phone("AA1", 0, 60),))
    assert [piece[0].end_s for piece in pieces([held])] == [15, 30, 45, 60]


def test_a_token_shorter_than_a_frame_keeps_its_share():
    shares = token_shares(np.array([0, 1, 1.2, 3]), np.array([-2.0, -1, 0, 2, 3, 4]))
    expected = [[1, 1, 0.5, 0, 0], [0, 0, 0.1, 0, 0], [0, 0, 0.4, 1, 1]]
    assert np.allclose(shares, expected)
