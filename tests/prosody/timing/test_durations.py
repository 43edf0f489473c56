import pytest
from hypothesis import given
from hypothesis import strategies as st

from topline.core.markup import Style
from topline.core.phones import SYMBOLS
from topline.core.sentence import Phone, Word
from topline.core.speaker import PitchRange, Speaker
from topline.prosody.timing.durations import SHORTEST_MS, phone_durations_s, rule_terms

KLATT = Speaker("klatt", PitchRange(80, 180))


def word(phones, **fields):
    return Word(phones, phones=tuple(map(Phone, phones.split())), **{"content": True, **fields})


def terms(phones, following="AA1", **fields):
    """Of a word that opens a sentence and does not end it."""
    return next(rule_terms([word(phones, **fields), word(following)]))


def factor(phones, index, **options):
    return terms(phones, **options)[index].factor


def test_the_books_worked_example():
    # MITalk, chapter 9: the last vowel of "rocker" comes to 175 ms.
    assert phone_durations_s([word("R AA1 K ER0")], KLATT)[0][-1] == 0.175


@pytest.mark.parametrize("ending", [{"break_index": 4}, {"break_index": 3, "pause_s": 0.2}])
def test_rule_2_lengthens_the_last_rhyme_of_a_clause(ending):
    clause, phrase = terms("B IH0 S AA1 S", **ending), terms("B IH0 S AA1 S", break_index=3)
    ratios = [a.factor / b.factor for a, b in zip(clause, phrase, strict=True)]
    assert ratios == pytest.approx([1, 1, 1, 1.4, 1.4])


def test_rule_3_shortens_vowels_inside_a_phrase_and_lengthens_sonorants_at_its_end():
    assert factor("S AA1 S", 1) == pytest.approx(0.6)
    assert factor("S AA1 S", 1, break_index=3) == pytest.approx(1)
    assert factor("S AA1 L", 2, break_index=3) == pytest.approx(1.4 * factor("S AA1 L", 2))


def test_rules_4_and_5_shorten_the_vowels_of_longer_words():
    assert factor("S AA1 S AH0 S", 1) == pytest.approx(0.6 * 0.85 * 0.8)
    assert factor("S AH0 S AA1 S", 3) == pytest.approx(0.6 * 0.8)


def test_rule_6_shortens_consonants_that_do_not_open_a_word():
    assert [factor("S AA1 S", index) for index in (0, 2)] == pytest.approx([1, 0.85])


def test_rule_7_shortens_what_is_unstressed():
    spec = "S AH0 L AH0 S AA1 S"
    assert [each.minimum_factor for each in terms(spec)] == [0.5] * 4 + [1] * 3
    inside = 0.6 * 0.85 * 0.8
    expected = [0.7, inside * 0.7, 0.85 * 0.1, inside * 0.5]
    assert [each.factor for each in terms(spec)[:4]] == pytest.approx(expected)


def test_a_function_word_is_stressed_only_by_an_accent():
    assert terms("DH IH1 S", content=False) == terms("DH IH2 S", content=False)
    assert factor("DH IH1 S", 1, content=False) == pytest.approx(0.7 * factor("DH IH1 S", 1))
    assert terms("DH IH1 S", content=False, accent="H*") == terms("DH IH1 S")


def test_rule_8_lengthens_only_the_stressed_vowel_of_an_emphasised_word():
    stressed = terms("AH0 B AW1 T", style=Style(emphasis="strong"))
    ratios = [a.factor / b.factor for a, b in zip(stressed, terms("AH0 B AW1 T"), strict=True)]
    assert ratios == pytest.approx([1, 1, 1.4, 1])


@pytest.mark.parametrize(
    ("coda", "expected"),
    [("", 1.2), ("Z", 1.6), ("D", 1.2), ("N", 0.85), ("T", 0.7), ("S", 1), ("N D", 1.2)],
)
def test_rule_9_follows_the_coda_in_full_only_at_a_phrases_end(coda, expected):
    assert factor(f"B EH1 {coda}", 1, break_index=3) == pytest.approx(expected)
    assert factor(f"B EH1 {coda}", 1, following="S") == pytest.approx(0.6 * (0.7 + 0.3 * expected))


def test_rule_9_also_moves_a_sonorant_before_the_obstruent():
    bent, bend = (factor(f"B EH1 N {stop}", 2, break_index=3) for stop in "TD")
    assert bent / bend == pytest.approx(0.7 / 1.2)


def test_rule_10_crosses_words_but_not_phrases():
    assert factor("AA1 S", 1, following="S AA1") == pytest.approx(0.85 * 0.7)
    assert factor("AA1 K S", 2, following="S AA1") == pytest.approx(0.85 * 0.5)
    assert factor("AA1 S", 1, following="S AA1", break_index=3) == pytest.approx(0.85)
    assert factor("S IY1", 1) == pytest.approx(1.2 * factor("S IY1", 1, following="S"))
    joined, parted = (
        list(rule_terms([word("S IY1", break_index=level), word("AA1")]))[1][0] for level in (1, 3)
    )
    assert joined.factor == pytest.approx(0.7 * parted.factor)


@pytest.mark.parametrize(
    ("phones", "added_ms"),
    [("P IH1 T", [25, 0, 0]), ("P L EY1", [25, 0, 0]), ("S P AA1", [0] * 3), ("T AH0", [0] * 2)],
)
def test_rule_11_aspirates_a_voiceless_stop_that_opens_a_stressed_syllable(phones, added_ms):
    assert [each.added_ms for each in terms(phones)] == added_ms


def test_allophones_have_their_own_rows():
    assert [each.segment for each in terms("L IH1 T AH0 L")] == ["L", "IH", "DX", "AX", "LX"]


def test_a_speakers_row_replaces_klatts():
    speaker = Speaker("slow", KLATT.pitch_range, {"AA": (400, 201)})
    words = [word("S AA1 S"), word("AA1")]
    assert phone_durations_s(words, KLATT)[0] == [0.105, 0.185, 0.1]
    assert phone_durations_s(words, speaker)[0] == [0.105, 0.325, 0.1]


@given(
    st.lists(
        st.builds(
            word,
            st.lists(st.sampled_from(sorted(SYMBOLS)), max_size=8).map(" ".join),
            content=st.booleans(),
            break_index=st.integers(0, 4),
        ),
        max_size=5,
    )
)
def test_every_phone_gets_a_plausible_duration(words):
    durations_s = phone_durations_s(words, KLATT)
    assert [len(each) for each in durations_s] == [len(each.phones) for each in words]
    assert all(SHORTEST_MS / 1000 <= d < 0.6 for each in durations_s for d in each)
