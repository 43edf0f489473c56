import contextlib
import unicodedata

import pytest
from fuzz.fuzz_lexicon import TARGETS
from hypothesis import given
from hypothesis import strategies as st

from support import parsed
from topline.core.errors import InputError
from topline.lexicon.pronounce import Lexicon, parse_lexicon
from topline.lexicon.user_entries import Entry, UserEntries
from topline.lexicon.weak_forms import reduce_weak_forms

TOMATO = ("T", "AH0", "M", "AA1", "T", "OW0")


@pytest.fixture
def load(tmp_path):
    def load(*texts, encoding="utf-8"):
        paths = [tmp_path / f"words{number}.txt" for number in range(len(texts))]
        for path, text in zip(paths, texts, strict=True):
            path.write_bytes(text.encode(encoding))
        return Lexicon(paths)

    return load


def said(lexicon, text, tag="NN"):
    word = lexicon.pronounce(parsed(f"{text}/NOUN/root/0/{tag}")).words[0]
    return tuple(phone.symbol for phone in word.phones)


def pls(lexemes, prologue=""):
    return (
        f'<?xml version="1.0" encoding="UTF-8"?>{prologue}\n<lexicon version="1.0" alphabet="ipa" '
        f'xmlns="http://www.w3.org/2005/01/pronunciation-lexicon">\n{lexemes}\n</lexicon>'
    )


@pytest.mark.parametrize(
    "text",
    [
        "tomato\tT AH0 M AA1 T OW0",
        "tomato T AH0 M AA1 T OW0",
        "tomato T AH0  M AA1 T OW0 # British",
        "tomato t ah0 m aa1 t ow0",
        ";;; CMUdict\nTOMATO  T AH0 M AA1 T OW0\nTOMATO(1)  T AH0 M EY1 T OW0",
        "# topline-lexicon 1\r\n\r\n  tomato = təˈmɑːtəʊ  \r\n",
        "tomato: təˈmɑːtəʊ",
        "tomato tə'mɑ:təʊ",
        "tomato /təˈmɑːtəʊ/, /təˈmeɪtoʊ/",
        "tomato\t0.99\tt ə ˈm ɑ t oʊ\ta note",
        "tomato,T AH0 M AA1 T OW0,,",
        '"tomato";"T AH0 M AA1 T OW0"',
        '"tomato" T AH0 M AA1 T OW0',
        "IPA,Note,Word\ntəˈmɑːtəʊ,British,tomato\n,,",
        "tomato\u00a0T\u00a0AH0 M AA1 T OW0",
        pls("<lexeme><grapheme> tomato </grapheme><phoneme>təˈmɑːtəʊ</phoneme></lexeme>"),
        "\n"
        + pls(
            "<metadata><x><lexeme/></x></metadata><lexeme><grapheme>a</grapheme>"
            "<grapheme><![CDATA[tomato]]></grapheme><phoneme>təˈmeɪtoʊ</phoneme>"
            '<phoneme prefer="true" alphabet="x-sampa">t@"mA:t@U</phoneme></lexeme>'
        ),
    ],
)
def test_entries_as_people_write_them(load, text):
    assert said(load(text), "Tomato") == TOMATO


@pytest.mark.parametrize(
    "line",
    [
        "New York\tN UW1 Y AO1 R K",
        "New York N UW1 Y AO1 R K",
        "New York,N UW1 Y AO1 R K",
        "New York /ˈnu ˈjɔɹk/",
        "New York  ˈnu ˈjɔɹk",
    ],
)
def test_a_name_of_several_words_matches_across_a_line_end(load, line):
    assert load(line).match("In New\n York.", 3) == (12, ("N", "UW1", "Y", "AO1", "R", "K"), None)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_any_usual_encoding_and_normal_form(load, encoding):
    lexicon = load("José’s\tT AH0 M AA1 T OW0\r\n", encoding=encoding)
    assert said(lexicon, "José's") == TOMATO
    assert lexicon.match(unicodedata.normalize("NFD", "José's"), 0) == (7, TOMATO, None)


def test_the_longest_whole_token_matches(load):
    lexicon = load("C\talias:see\nC++\talias:see plus plus\ndon\talias:Don\nSQL alias: sequel")
    assert lexicon.match("C++, C", 0) == (3, None, "see plus plus")
    assert lexicon.match("SQL’s", 0) == (5, None, "sequel's")
    assert lexicon.match("Cat", 0) is lexicon.match("ABC", 2) is lexicon.match("don't", 0) is None


def test_capitals_tell_an_entry_from_an_ordinary_word(load):
    lexicon = load("US\tY UW2 EH1 S\nNice\tN IY1 S\nZorb\tZ UW1 B")
    assert said(lexicon, "us") == ("AH1", "S")
    assert said(lexicon, "nice") == ("N", "AY1", "S")
    assert said(lexicon, "Nice") == said(lexicon, "NICE") == ("N", "IY1", "S")
    assert said(lexicon, "zorb") == ("Z", "UW1", "B")


def test_regular_forms_follow_their_entry(load):
    lexicon = load("tomato\ttəˈmɑːtəʊ\nher\tHH UW1")
    assert said(lexicon, "tomatoes") == said(lexicon, "tomato's") == (*TOMATO, "Z")
    assert said(lexicon, "herring") == said(Lexicon(), "herring")


def test_a_later_file_wins(load):
    assert said(load("tomato\tT UW1", "tomato\ttəˈmɑːtəʊ"), "tomato") == TOMATO


def test_an_entry_pins_a_sense(load):
    lexicon = load("bass\tsense:bass_corp")
    assert lexicon.match("bass", 0) is None
    assert lexicon.pronounce(parsed("bass/NOUN/root/0/NN")).words[0].sense == "bass_corp"


@pytest.mark.parametrize(
    "text",
    [
        "goose/verb\ttəˈmɑːtəʊ",
        pls('<lexeme role="c:VVI"><grapheme>goose</grapheme><phoneme>təˈmɑtoʊ</phoneme></lexeme>'),
    ],
)
def test_an_entry_for_one_word_class(load, text):
    lexicon = load(text)
    assert lexicon.match("goose", 0) is None
    assert said(lexicon, "goose", "VB") == TOMATO
    assert said(lexicon, "goose", "NN") == ("G", "UW1", "S")


def test_an_entry_is_not_reduced(load):
    sentence = load("the\tDH IY1").pronounce(parsed("the/DET/det/2 cup/NOUN/root/0"))
    assert reduce_weak_forms(sentence) == sentence


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a\tEY1\ntomato", "line 2: 'tomato' has no pronunciation"),
        ("tomato T AH0 MM AA1 T OW0", "line 1: 'MM' in"),
        ("tomato T AH0 M AA5 T OW0", "line 1: 'AA5' in"),
        ("SQL\tsequel", "line 1: 'sequel' could be words or phones"),
        ("bass\tsense:fish", "line 1: 'fish' is no sense of 'bass'; use bass or bass_corp"),
        ("# topline-lexicon 2", "line 1: lexicon format 2 is not known"),
        ("x" * 300 + "\tEY1", "line 1: .* has 300 characters"),
        (pls("<lexeme><grapheme>a</grapheme></lexeme>"), "line 3: <lexeme> is incomplete"),
        (pls("<lexeme><grapheme>a</lexeme>"), "line 3: mismatched tag"),
        (pls("<lexem/>"), "line 3: <lexem> does not belong"),
        (pls("<lexeme><phoneme>a!</phoneme></lexeme>"), "line 3: '!' in"),
        (pls("&a;", '<!DOCTYPE x [<!ENTITY a "b">]>'), "line 1: the entity 'a' is not expanded"),
        (pls("&a;", '<!DOCTYPE x SYSTEM "words0.txt">'), "line 3: the entity 'a' is not expanded"),
    ],
)
def test_errors_name_the_file_and_the_line(load, text, message):
    with pytest.raises(InputError, match=f"words0.txt, {message}"):
        load(text)


def test_a_missing_file_is_named(tmp_path):
    with pytest.raises(InputError, match=r"absent\.txt"):
        Lexicon([tmp_path / "absent.txt"])


@pytest.mark.parametrize("name", TARGETS)
@given(data=st.data())
def test_damaged_input_gives_a_result_or_our_own_error(name, data):
    target, seeds = TARGETS[name]
    seed = data.draw(st.sampled_from(seeds))
    target(seed)
    cut = data.draw(st.integers(0, len(seed)))
    with contextlib.suppress(InputError):
        target(seed[:cut] + data.draw(st.text(max_size=4)) + seed[cut + 1 :])


def test_an_empty_lexicon_has_no_entries():
    assert parse_lexicon("") == parse_lexicon(pls("")) == []


def test_a_repeated_entry_is_kept_once():
    entry = Entry("SQL", alias="sequel")
    assert UserEntries([entry] * 1000)._by_key == {"sql": [entry]}
