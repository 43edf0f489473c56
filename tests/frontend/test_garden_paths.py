import pytest

from topline.core.sentence import Sentence, Word
from topline.frontend.garden_paths import restore_subject


def parsed(tag, punctuation="", noun="boys"):
    rows = [
        ("When", "WRB", "advmod", 2),
        ("it", "PRP", "nsubj", 2),
        ("stopped", "VBD", "advcl", 5),
        ("the", "DT", "det", 4),
        (noun, "NNS", "obj", 2),
        ("left", tag, "root", None),
    ]
    words = [Word(text, tag=tag, dep=dep, head=head) for text, tag, dep, head in rows]
    words[4] = words[4].replace(punctuation=punctuation)
    return Sentence("", (0, 0), tuple(words))


def test_a_finite_main_verb_takes_its_subject_back():
    boys = restore_subject(parsed("VBD")).words[4]
    assert (boys.dep, boys.head) == ("nsubj", 5)


@pytest.mark.parametrize("sentence", [parsed("VB"), parsed("VBD", ","), parsed("VBD", noun="me")])
def test_an_imperative_a_comma_or_its_case_leaves_the_object(sentence):
    assert restore_subject(sentence) is sentence
