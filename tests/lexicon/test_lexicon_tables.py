"""Lexicons as people write them: respellings, a column of word classes, a title."""

import pytest

from topline.core.errors import InputError, ToplineWarning
from topline.lexicon.plain_lexicon import parse_plain

pytestmark = pytest.mark.filterwarnings("error")


def phones(text):
    [entry] = parse_plain(text)
    return " ".join(entry.phones)


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("Siobhan shiv-AWN", "SH IH0 V AO1 N"),
        ("Siobhan\tshə-VAWN", "SH AH0 V AO1 N"),
        ("Kubernetes,koo-ber-NET-eez", "K UW0 B ER0 N EH1 T IY0 Z"),
        ("Hermione = her-MY-oh-nee", "HH ER0 M AY1 OW0 N IY0"),
        ("Aoife: EE-fa", "IY1 F AH0"),
        ("Joaquin\twah-KEEN", "W AA0 K IY1 N"),
        ("Amy AY-mee", "EY1 M IY0"),
        ("Tycho TIE-koh", "T AY1 K OW0"),
        ("Einstein INE-stine", "AY1 N S T AY0 N"),
    ],
)
def test_a_respelling_is_read_as_english(line, expected):
    assert phones(line) == expected


@pytest.mark.parametrize(
    ("line", "expected"),
    [("Siobhan shiv-awn", "SH IH V AO N"), ("Niamh neev", "N IY V"), ("Geoff jeph", "JH EH F")],
)
def test_a_respelling_that_leaves_a_doubt_is_shown(line, expected):
    with pytest.warns(ToplineWarning, match="line 1 of the lexicon.*respelling of.*capitals"):
        assert phones(line).replace("0", "").replace("1", "") == expected


def test_plain_letters_that_may_be_ipa_are_shown_and_slashes_settle_it():
    with pytest.warns(ToplineWarning, match="is read as IPA, N UW1 K IY0"):
        phones("Nuki nuki")
    assert phones("Nuki /nuki/") == phones("word,ipa\nNuki,nuki") == "N UW1 K IY0"
    with pytest.raises(InputError, match=r"English spelling.*alias:"):
        phones("Siobhan shivawn")


def test_a_heading_says_what_the_readings_are():
    entries = parse_plain("Word;Sounds like\nSQL;sequel\nSiobhan;shiv-AWN")
    assert [entry.alias for entry in entries] == ["sequel", None]
    assert parse_plain("term,alias\nK8s,kubernetes")[0].alias == "kubernetes"


NOUN, VERB = "R EH1 K ER0 D", "R IH0 K AO1 R D"


@pytest.mark.parametrize(
    "table",
    [
        f"word,pos,pronunciation\nrecord,noun,{NOUN}\nrecord,verb,{VERB}",
        f"Word;Phones;Part of speech\r\nrecord;{NOUN};N.\r\n;;\r\nrecord;{VERB};VERB\r\n",
        f"word\tPOS\tarpabet\nrecord\tNN\t{NOUN}\nrecord\tVB\t{VERB}",
        f"word phones pos\nrecord {NOUN} noun\nrecord {VERB} verb",
        f"record,{NOUN},noun\nrecord,{VERB},verb",
        f"record\tnoun\t{NOUN}\nrecord\tverb\t{VERB}",
        f"Our lexicon, May 2024\nDraft shiv\n\nword,phones,pos\nrecord,{NOUN},n\nrecord,{VERB},v",
        f'word,phones,pos,note\nrecord,{NOUN},n,"one\ntwo"\nword,phones,pos\nrecord,{VERB},v',
    ],
)
def test_a_column_of_word_classes_is_honoured(table):
    assert parse_plain(table) == parse_plain(f"record/noun {NOUN}\nrecord/verb {VERB}")


def test_a_class_that_tells_nothing_apart_does_not_hide_its_entry():
    table = "word,pos,phones\nNew York,noun,N UW1 Y AO1 K\nC++,noun,S IY1\nZorp,name,Z AO1 P"
    assert [entry.tags for entry in parse_plain(table)] == [(), (), ()]
    with pytest.warns(ToplineWarning, match="'particle' is no word class"):
        assert parse_plain("word,pos,phones\nup,particle,AH1 P")[0].tags == ()
