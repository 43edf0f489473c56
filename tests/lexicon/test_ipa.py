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


@pytest.mark.parametrize(
    ("text", "alphabet", "phones"),
    [
        ("SIp", "X-SAMPA", "SH IH1 P"),
        ('"k_h{t_}', "x-sampa", "K AE1 T"),
        ('"t_Sa_Il_Gd_0', "x-sampa", "CH AY1 L D"),
        ('"bV?n_=', "x-sampa", "B AH1 T AH0 N"),
        ("b er 1 r - g ax r", "x-microsoft-sapi", "B ER1 G ER0"),
        ("w er 1 r k - f ao 2 r s", "sapi", "W ER1 K F AO2 R S"),
        ("ax - r aw 1 n d", "sapi", "AH0 R AW1 N D"),
        ("d ih - s ih 2- m ax", "sapi", "D IH0 S IH1 M AH0"),
        ("H EH - L OW 1", "sapi", "HH EH0 L OW1"),
        ("h eh - l ow 1", None, "HH EH0 L OW1"),
    ],
)
def test_a_named_alphabet_is_obeyed(text, alphabet, phones):
    assert parse_phones(text, alphabet) == tuple(phones.split())


@pytest.mark.parametrize(
    ("text", "count"),
    [
        *((text, 0) for text in "həˈwaɪʔi ˈʔʌʔoʊ ˈʌʔʌ ˈʔʌ.ʔə oˈʔɑhu ˈʔæpəl koʊˈʔɑp ʃɒʔp".split()),
        *((text, 1) for text in "kæʔ kæʔt ˈfʊʔbɔl ˈwɔːʔə ˈsɪʔi ˈmaʊnʔn̩ ˈɡɛʔɪŋ ˈaʊʔpʊʃ ʔ".split()),
    ],
)
def test_a_glottal_stop_is_t_only_where_it_stands_for_one(text, count):
    assert from_ipa(text).count("T") == count


@pytest.mark.parametrize(
    ("text", "alphabet", "message"),
    [
        ("K AE1 TT", None, "'TT' in 'K AE1 TT' is no ARPAbet phone"),
        ("K AE3 T", None, "'AE3'"),
        ("kæǃ", None, "'ǃ' in 'kæǃ' is no phonetic symbol"),
        ("toe-MAH-toe", None, "'M'"),
        ("ˈ", None, "holds no phones"),
        ("ni 3 - hao 3", "sapi", "'ni' in .* is no SAPI phone"),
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
