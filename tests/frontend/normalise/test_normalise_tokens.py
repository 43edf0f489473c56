"""Spans, kinds, sentence ends, say-as, and what holds for any text."""

import re

import pytest
from fuzz.fuzz_normalise import SEEDS, check_say_as, check_tokens
from hypothesis import given, settings
from hypothesis import strategies as st

from topline.frontend.normalise import Spoken, ends_sentence, say_as, tokenize
from topline.frontend.normalise.number_names import cardinal


def pieces(text, **options):
    return [text[token.start : token.end] for token in tokenize(text, **options)]


def said(text):
    return [word.text for token in tokenize(text) for word in token.words]


def test_tokens_are_small_unless_their_words_are_reordered():
    text = "Dr. Lee's well-known $5 million, 3 May 2020, 12kg."
    assert pieces(text) == "Dr.|Lee's|well|-|known|$5 million|,|3|May|2020|,|12|kg|.".split("|")


def test_other_scripts_and_emoji_are_unspeakable():
    text = "Москва 東京 👍🏽 ο λόγος, ok"
    unspeakable = [text[t.start : t.end] for t in tokenize(text) if t.kind == "unspeakable"]
    assert unspeakable == ["Москва", "東京", "👍🏽", "ο", "λόγος"]


@pytest.mark.parametrize(
    ("written", "phones"),
    [
        ("FBI", "EH2 F B IY2 AY1"),
        ("CDs", "S IY2 D IY1 Z"),
        ("PDFs", "P IY2 D IY2 EH1 F S"),
        ("CBS's", "S IY2 B IY2 EH1 S IH0 Z"),
    ],
)
def test_initialisms_are_stressed_last_and_take_their_endings(written, phones):
    assert tokenize(written)[0].words == (Spoken(written, tuple(phones.split())),)


def test_a_protected_token_wins_also_inside_a_longer_reading():
    def protected(text, start):
        return (start + 2, (Spoken("kilos"),)) if text.startswith("kg", start) else None

    tokens = tokenize("kg or 5 kg", protected=protected)
    assert [word.text for t in tokens for word in t.words] == ["kilos", "or", "five", "kilos"]


def test_a_huge_number_is_read_digit_by_digit():
    assert said("7" * 10_000) == ["seven"] * 10_000


@pytest.mark.parametrize(
    "marked",
    [
        "Mr. Doe Jr. paid.| He left.|",
        "We met J. K. Lee and John F. Kay.| So did I.| Holmes laughed.|",
        "It is in the U.S.| The U.S. Army left.|",
        "He lives on Elm St.| She lives in St. Louis.|",
        "Bring nuts, figs, etc.| Mary will cook.|",
        "We left at 5 p.m. Monday.| It was 6 p.m.| Mary slept.|",
        "At 5 p.m. Mr. Lee left.|",
        "See No. 5 and Fig. 2, e.g. The Times.| No.| I won't.|",
        '"Really?" she said.| "Stop!" Alice cried.| "Why?|" Nobody knew.|',
        "Well... maybe.| Wait...| Then go!| Oh! what a day?!|",
        "1. Boil it for 3.5 min. and stir.| it is done.| ok?|",
        '"Is it far?" Tom insisted.| "Why?" Ann wanted to know.|',
        "Ask the Dr.| He knows.|",
        "It works.[3][4]| Then it fails.|",
        "He served Henry V.| He died in the U.S.| Mr. Lee came.|",
    ],
)
def test_sentence_ends(marked):
    text = marked.replace("|", "")
    tokens = tokenize(text)
    ends = {token.end for index, token in enumerate(tokens) if ends_sentence(text, tokens, index)}
    assert "".join(c + "|" * (at in ends) for at, c in enumerate(text, 1)) == marked


@pytest.mark.parametrize(
    ("text", "kind", "format", "spoken"),
    [
        ("a1-é", "characters", None, "A one dash E"),
        ("aB", "characters", "glyphs", "A capital B"),
        ("1984", "cardinal", None, "one thousand nine hundred eighty four"),
        ("-1.234,5", "cardinal", ",", "minus one thousand two hundred thirty four point five"),
        ("XIV", "ordinal", None, "fourteenth"),
        ("120", "digits", None, "one two zero"),
        ("1+1/2", "fraction", None, "one and a half"),
        ("1 in", "unit", None, "one inch"),
        ("500 mi", "unit", None, "five hundred miles"),
        ("10-19-2016", "date", "mdy", "October nineteenth twenty sixteen"),
        ("1/2", "date", "dm", "the first of February"),
        ("19600910", "date", "yyyymmdd", "September tenth nineteen sixty"),
        ("????0922", "date", None, "September twenty second"),
        ("2:30pm", "time", "hms12", "two thirty PM"),
        ("1'21\"", "time", None, "one minute and twenty one seconds"),
        ("5:30", "duration", "h:m", "five hours and thirty minutes"),
        ("5550123x4", "telephone", None, "five five five zero one two three extension four"),
        (
            "150th CT NE, Redmond, WA",
            "address",
            None,
            "one hundred fiftieth Court Northeast Redmond Washington",
        ),
        ("USD4.50", "currency", None, "four US dollars fifty cents"),
        ("darn", "expletive", None, "bleep"),
    ],
)
def test_say_as(text, kind, format, spoken):
    assert " ".join(word.text for word in say_as(text, kind, format)) == spoken


@pytest.mark.parametrize(
    ("text", "kind", "format"),
    [
        ("5", "colour", None),
        ("many", "cardinal", None),
        ("13/13/2020", "date", "mdy"),
        ("東", "characters", None),
        ("", "digits", None),
    ],
)
def test_say_as_declines_what_does_not_fit(text, kind, format):
    assert say_as(text, kind, format) is None


def test_say_as_groups_characters_by_detail():
    assert [w.pause for w in say_as("abcd", "characters", None, "3 1")] == [0, 0, 1, 0]


FRAGMENTS = sorted({part for seed in SEEDS for part in re.findall(r"\d+|[^\W\d]+|.", seed)})
ANY_TEXT = st.text() | st.lists(st.sampled_from([*FRAGMENTS, *" " * 40])).map("".join)


@settings(max_examples=400)
@given(ANY_TEXT)
def test_any_text_gives_ordered_tokens_and_loses_nothing(text):
    check_tokens(text)
    check_say_as(text)


@pytest.mark.parametrize("seed", SEEDS)
def test_every_cut_of_a_hard_sentence_is_read(seed):
    for cut in range(len(seed)):
        check_tokens(seed[:cut])
        check_tokens(seed[cut:])


@given(st.integers(0, 10**21))
def test_a_number_can_be_recovered_from_its_words(value):
    small = {cardinal(n): n for n in [*range(20), *range(20, 100, 10)]}
    scales = "thousand million billion trillion quadrillion quintillion sextillion".split()
    total = group = 0
    for name in said(f"{value:,}"):
        if name in scales:
            total, group = total + group * 1000 ** (scales.index(name) + 1), 0
        else:
            group = group * 100 if name == "hundred" else group + small[name]
    assert total + group == value
