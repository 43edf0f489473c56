import pytest
from hypothesis import given
from hypothesis import strategies as st

from topline.core.errors import InputError
from topline.core.phones import SYMBOLS
from topline.lexicon.dictionary import headwords, look_up
from topline.lexicon.ipa import from_ipa, parse_phones, to_ipa
from topline.lexicon.syllables import with_main_stress


@pytest.mark.parametrize(
    ("text", "phones"),
    [
        ("təˈmeɪtoʊ", "T AH0 M EY1 T OW0"),
        ("/təˈmɑːtəʊ/", "T AH0 M AA1 T OW0"),
        ("təmei̥ɾou̥", "T AH0 M EY1 T OW0"),
        ("ˈpi.kæn", "P IY1 K AE0 N"),
        ("'wɔ:tə(r)", "W AO1 T ER0"),
        ("bɜːd", "B ER1 D"),
        ("bɜrd", "B ER1 D"),
        ("nɪər", "N IH1 R"),
        ("əˈraʊnd", "AH0 R AW1 N D"),
        ("ˈbʌʔn̩", "B AH1 T AH0 N"),
        ("t͡ʃɝt͡ʃ", "CH ER1 CH"),
        ("dres", "D R EH1 S"),
        ("kæˈfe", "K AE0 F EY1"),
        ("əbʌv", "AH0 B AH1 V"),
        ("sɪnəmə", "S IH1 N AH0 M AH0"),
        ("T AH0 M EY1 T OW2", "T AH0 M EY1 T OW2"),
        ("k ae t", "K AE1 T"),
        ("{AX B AW T}", "AH0 B AW1 T"),
        ("K\u00a0AE1\u00a0T", "K AE1 T"),
        ('t@"meItoU', "T AH0 M EY1 T OW0"),
        ('"tS3`tS', "CH ER1 CH"),
    ],
)
def test_transcriptions_are_read_as_people_write_them(text, phones):
    assert parse_phones(text) == tuple(phones.split())


def test_a_named_alphabet_is_obeyed():
    assert parse_phones("SIp", "X-SAMPA") == ("SH", "IH1", "P")


@pytest.mark.parametrize(
    ("text", "alphabet", "message"),
    [
        ("K AE1 TT", None, "'TT' in 'K AE1 TT' is no ARPAbet phone"),
        ("K AE3 T", None, "'AE3'"),
        ("kæǃ", None, "'ǃ' in 'kæǃ' is no phonetic symbol"),
        ("toe-MAH-toe", None, "'M'"),
        ("ˈ", None, "holds no phones"),
        ("", "ipa", "holds no phones"),
        ("kæt", "pinyin", "use arpabet, ipa, x-sampa"),
    ],
)
def test_bad_transcriptions_are_named(text, alphabet, message):
    with pytest.raises(InputError, match=message):
        parse_phones(text, alphabet)


def test_ipa_marks_stress_at_the_start_of_the_syllable():
    assert to_ipa(look_up("computer")) == "kəmˈpjutɚ"


def test_dictionary_words_survive_a_round_trip():
    for phones in filter(None, map(look_up, headwords()[::97])):
        assert from_ipa(to_ipa(phones)) == with_main_stress(phones)


@given(st.lists(st.sampled_from(sorted(SYMBOLS)), min_size=1, max_size=8))
def test_any_phones_survive_a_round_trip(symbols):
    phones = with_main_stress(symbols)
    assert from_ipa(to_ipa(phones)) == phones
