import pytest

from support import parsed
from topline.frontend.parser.garden_paths import restore_subject


def misparsed(tag, punctuation="", noun="boys"):
    return parsed(
        "When/ADV/advmod/3 it/PRON/nsubj/3 stopped/VERB/advcl/6/VBD the/DET/det/5 "
        f"{noun}{punctuation}/NOUN/obj/3 left/VERB/root/0/{tag}"
    )


def test_a_finite_main_verb_takes_its_subject_back():
    boys = restore_subject(misparsed("VBD")).words[4]
    assert (boys.dep, boys.head) == ("nsubj", 5)


@pytest.mark.parametrize(
    "sentence", [misparsed("VB"), misparsed("VBD", ","), misparsed("VBD", noun="me")]
)
def test_an_imperative_a_comma_or_its_case_leaves_the_object(sentence):
    assert restore_subject(sentence) is sentence
