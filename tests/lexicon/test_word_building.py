"""Unknown words from their relatives, parts and endings, and the tables behind them."""

import pytest

from topline.core.phones import SYMBOLS
from topline.lexicon.citation import citation_form
from topline.lexicon.dictionary import additions, look_up, table_rows, variants
from topline.lexicon.letter_to_sound import Ending, known_ending, predict
from topline.lexicon.morphology import derived


def built(word):
    """The word by morphology alone, with its own entry hidden."""
    phones = derived(word, lambda other: None if other == word else look_up(other))
    return phones and " ".join(phones)


@pytest.mark.parametrize(
    ("word", "phones"),
    [
        ("positivity", "P AA2 Z AH0 T IH1 V AH0 T IY0"),
        ("subjugation", "S AH2 B JH AH0 G EY1 SH AH0 N"),
        ("customisation", "K AH2 S T AH0 M AH0 Z EY1 SH AH0 N"),
        ("agnosticism", "AE0 G N AA1 S T AH0 S IH2 Z AH0 M"),
        ("teacup", "T IY1 K AH2 P"),
        ("windscreen", "W IH1 N D S K R IY2 N"),
        ("sunblock", "S AH1 N B L AA2 K"),
        ("supercar", "S UW1 P ER0 K AA2 R"),
        ("supercritical", "S UW2 P ER0 K R IH1 T IH0 K AH0 L"),
        ("unassigned", "AH2 N AH0 S AY1 N D"),
        ("tellin", "T EH1 L IH0 N"),
    ],
)
def test_relatives_compounds_and_prefixes(word, phones):
    assert built(word) == phones


@pytest.mark.parametrize(
    ("british", "american"),
    [
        ("skilful", "skillful"),
        ("sceptical", "skeptical"),
        ("haemoglobin", "hemoglobin"),
        ("centrepiece", "centerpiece"),
        ("focussing", "focusing"),
        ("despatched", "dispatched"),
        ("loveable", "lovable"),
    ],
)
def test_british_spellings(british, american):
    assert built(british) == " ".join(look_up(american))


@pytest.mark.parametrize(
    ("word", "ending"),
    [
        ("zorbitis", "AY1 T IH0 S"),
        ("flumectomy", "EH1 K T AH0 M IY0"),
        ("zorbologies", "AA1 L AH0 JH IY0 Z"),
        ("tevamycins", "M AY1 S IH0 N Z"),
        ("dexoprazole", "P R AH0 Z OW2 L"),
    ],
)
def test_a_learned_ending_is_kept_and_the_rest_is_read_to_suit(word, ending):
    phones = " ".join(citation_form(word))
    assert phones.endswith(" " + ending) and phones.count("1") == 1


def test_an_ending_needs_a_stem_and_gives_way_if_no_reading_has_it():
    assert not known_ending("itis").spelling
    assert predict("cat", Ending("t", ("S", "S", "S"))) == predict("cat")


@pytest.mark.parametrize(
    ("word", "phones"),
    [
        ("COVID", "K OW1 V IH0 D"),
        ("faux", "F OW1"),
        ("nginx", "EH1 N JH IH0 N EH2 K S"),
        ("lisinopril", "L AY0 S IH1 N AH0 P R IH0 L"),
        ("Siobhan's", "SH IH0 V AO1 N Z"),
        ("meringues", "M ER0 AE1 NG Z"),
        ("inexplicable", "IH2 N IH0 K S P L IH1 K AH0 B AH0 L"),
    ],
)
def test_listed_words_and_their_forms(word, phones):
    assert " ".join(citation_form(word)) == phones


def test_additions_are_new_words_with_one_main_stress():
    for word, phones in additions().items():
        assert not variants(word), word
        assert set(phones.split()) <= SYMBOLS and phones.count("1") == 1, word


@pytest.mark.parametrize("name", ["prefixes.tsv", "endings.tsv", "families.tsv", "phrases.tsv"])
def test_tables_hold_valid_phones(name):
    for row in table_rows(name):
        assert set(row[1].split()) <= SYMBOLS | {"|", "-"}, row
