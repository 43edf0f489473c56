import pytest

from support import parsed
from topline.core.markup import Request
from topline.lexicon.pronounce import Lexicon
from topline.lexicon.weak_forms import reduce_weak_forms

ERRAND = "Go/VERB/root/0 to/ADP/case/4 the/DET/det/4 {}/NOUN/obl/1"


def pronounced(spec):
    return Lexicon().pronounce(parsed(spec))


def changed(sentence, index, **fields):
    words = list(sentence.words)
    words[index] = words[index].replace(**fields)
    return sentence.replace(words=tuple(words))


def said(sentence, index):
    return " ".join(phone.symbol for phone in reduce_weak_forms(sentence).words[index].phones)


@pytest.mark.parametrize(
    ("spec", "index", "phones"),
    [
        (ERRAND.format("shop"), 1, "T AH0"),
        (ERRAND.format("shop"), 2, "DH AH0"),
        (ERRAND.format("hour"), 2, "DH IY0"),
        (ERRAND.format("union"), 2, "DH AH0"),
        (ERRAND.format("shop"), 3, "SH AA1 P"),
        ("Try/VERB/root/0 to/PART/mark/3 eat/VERB/xcomp/1", 1, "T UW0"),
        ("What/PRON/root/0 for/ADP/case/1", 1, "F AO2 R"),
        ("Who/PRON/obl/2 looked/VERB/root/0 at/ADP/case/1 then/ADV/advmod/2", 2, "AE2 T"),
        ("Say/VERB/root/0 that/SCONJ/mark/3/IN go/VERB/ccomp/1", 1, "DH AH0 T"),
        ("Take/VERB/root/0 that/DET/det/3/DT cup/NOUN/obj/1", 1, "DH AE2 T"),
        ("See/VERB/root/0 them/PRON/obj/1", 1, "DH AH0 M"),
        ("Have/AUX/aux/3 you/PRON/nsubj/3 gone/VERB/root/0", 0, "HH AE2 V"),
        ("I/PRON/nsubj/2 can/AUX/root/0 too/ADV/advmod/2", 1, "K AE2 N"),
        ("I/PRON/nsubj/3 can/AUX/aux/3 go/VERB/root/0", 1, "K AH0 N"),
        ("A/DET/det/2 cup/NOUN/root/0", 0, "AH0"),
        ("Talk/VERB/root/0 about/ADP/case/3 it/PRON/obl/1", 1, "AH0 B AW2 T"),
    ],
)
def test_unaccented_function_words(spec, index, phones):
    assert said(pronounced(spec), index) == phones


def test_a_word_before_a_phrase_break_keeps_its_vowel():
    assert said(changed(pronounced(ERRAND.format("shop")), 1, break_index=3), 1) == "T UW2"


def test_reduction_is_idempotent_and_an_accent_undoes_it():
    reduced = reduce_weak_forms(pronounced(ERRAND.format("shop")))
    assert reduce_weak_forms(reduced) == reduced
    accented = reduce_weak_forms(changed(reduced, 2, accent="H*"))
    assert said(accented, 2) == "DH IY1"
    assert reduce_weak_forms(changed(accented, 2, accent=None)) == reduced


def test_requested_phones_are_left_alone():
    asked = changed(parsed(ERRAND.format("shop")), 2, request=Request(phones=("DH", "IY1")))
    assert said(Lexicon().pronounce(asked), 2) == "DH IY1"
