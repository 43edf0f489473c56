"""A word may be swapped for others of its class, and the reading stays the same."""

import pytest

from topline import Pipeline
from topline.frontend.syntax.classes import bundled_classes, classes_of

PIPELINE = Pipeline(markup="text")


def last_accent(text, pipeline=PIPELINE):
    *_, sentence = map(pipeline.label, pipeline.parse(text))
    return [word.text for word in sentence.words if word.accent][-1]


@pytest.mark.parametrize(
    ("frame", "nucleus", "words"),
    [
        ("I saw a fox _ days ago.", "fox", "two six seven eleven 19 forty-two several"),
        ("They built a wall two _ ago.", "wall", "hours weeks decades centuries"),
        ("The _ smokes.", "smokes", "doctor dentist plumber librarian pilot"),
        ("The _ failed.", "failed", "student students candidate apprentice"),
        ("My _ cried.", "cried", "sister niece nephew stepmother grandson"),
        ("The _ has arrived.", "_", "doctor electrician midwife"),
        ("The _ is running.", "_", "engine dishwasher generator tap printer"),
        ("The _ is running.", "running", "boy athlete horse rabbit"),
        ("The pipe is _.", "pipe", "leaking seeping oozing rusting vibrating"),
        ("It has a _ frame.", "frame", "steel titanium magnesium teak fiberglass"),
        ("Shut the gate, _.", "gate", "Dad Daddy Mummy Grandad auntie vicar admiral constable"),
        ("It's too late, she _.", "late", "said muttered blurted snorted hollered"),
    ],
)
def test_the_nucleus_is_the_same_for_each(frame, nucleus, words):
    found = {word: last_accent(frame.replace("_", word)) for word in words.split()}
    assert found == {word: nucleus.replace("_", word) for word in found}


def test_a_rule_file_extends_a_class(tmp_path):
    path = tmp_path / "own.txt"
    path.write_text("topline rules 1\nclass time-unit\n  nouns: sprint\n", encoding="utf-8")
    text = "We fixed that bug two sprints ago."
    assert last_accent(text) == "ago"
    assert last_accent(text, Pipeline(rules=[path])) == "bug"


def test_a_class_holds_its_members_in_all_their_forms():
    assert "kin" in classes_of("nieces") & classes_of("niece's")
    assert "verb-of-saying" in classes_of("said") & classes_of("snapping")
    assert "person" not in classes_of("printer")
    assert all(own.members for own in bundled_classes().values())
