"""What the parts of a PLS lexicon do to a text."""

import pytest

import topline
from topline.core.errors import ToplineWarning


def lexeme(grapheme, readings, attributes=""):
    return f"<lexeme {attributes}><grapheme>{grapheme}</grapheme>{readings}</lexeme>"


@pytest.fixture
def said(tmp_path):
    def said(text, *lexemes, attributes='alphabet="ipa" xml:lang="en-US"'):
        path = tmp_path / "words.pls"
        path.write_text(f"<lexicon {attributes}>{''.join(lexemes)}</lexicon>", encoding="utf-8")
        sentences = topline.analyze(text, lexicon=[path])
        return [" ".join(p.symbol for p in word.phones) for s in sentences for word in s.words]

    return said


def test_a_lexicon_for_another_language_is_left_out_with_a_warning(said):
    chat = lexeme("chat", "<phoneme>ʃa</phoneme>")
    with pytest.warns(ToplineWarning, match="words.pls: 1 of 1 lexemes .* 'fr-FR'"):
        assert said("chat", chat, attributes='xml:lang="fr-FR"') == ["CH AE1 T"]
    assert said("chat", chat, attributes='xml:lang="en-GB"') == ["SH AA1"]


def test_a_preferred_reading_wins_in_any_lexeme(said):
    first = lexeme("route", "<phoneme>rut</phoneme>")
    second = lexeme("route", '<alias>way</alias><phoneme prefer="true">raʊt</phoneme>')
    assert said("route", first, second) == ["R AW1 T"]


def test_the_words_of_an_alias_take_phonemes_and_no_alias(said):
    gnu = lexeme("GNU", "<alias>GNU hates Old Unix</alias><phoneme>ɡəˈnu</phoneme>")
    unix = lexeme("Old Unix", "<alias>a system</alias><phoneme>ˈunɪks</phoneme>")
    assert said("GNU", gnu, unix) == ["G AH0 N UW1", "HH EY1 T S", "UW1 N IH0 K S"]


def test_a_role_that_is_a_sense_keeps_the_lexeme_to_it(said):
    fish = lexeme("bass", "<phoneme>bɑs</phoneme>", 'role="my:bass_corp"')
    assert said("He caught a striped bass in the lake.", fish)[4] == "B AA1 S"
    assert said("He plays bass guitar.", fish)[2] == "B EY1 S"


def test_the_authors_own_roles_are_matched_to_senses_by_their_phones(said):
    fish = lexeme("bass", "<phoneme>bæs</phoneme>", 'role="my:fish"')
    music = lexeme("bass", "<phoneme>beɪs</phoneme>", 'role="my:music"')
    assert said("He plays bass guitar.", fish, music)[2] == "B EY1 S"
    assert said('<speak><w role="my:fish">bass</w> guitar</speak>', fish, music)[0] == "B AE1 S"


def test_ssml_asks_for_a_lexeme_by_its_role(said):
    town = lexeme("Cairo", "<phoneme>ˈkɛroʊ</phoneme>", 'role="my:illinois"')
    city = lexeme("Cairo", "<phoneme>ˈkaɪroʊ</phoneme>")
    text = '<speak>Cairo, <w role="my:illinois">Cairo</w></speak>'
    assert said(text, town, city) == ["K AY1 R OW0", "K EH1 R OW0"]
    assert said("Cairo", town) == ["K EH1 R OW0"]


def test_sapi_phones_in_a_lexicon_and_in_ssml(said):
    name = lexeme("Benigni", "<phoneme> b eh 1 - n iy - n y iy </phoneme>")
    text = '<speak>Benigni <phoneme alphabet="sapi" ph="h er 1 r">x</phoneme></speak>'
    assert said(text, name, attributes='alphabet="x-microsoft-sapi"') == [
        "B EH1 N IY0 N Y IY0",
        "HH ER1",
    ]
