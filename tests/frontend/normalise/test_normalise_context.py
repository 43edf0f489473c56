"""Readings that the words around a token decide, each beside look-alikes that must not change.

A row of `readings_*.txt` is a text and a stretch of its reading, both model-written. The
letter "a" is shown as <a>. A comma is a break, and counts only in rows that have one.
"""

from pathlib import Path

import pytest

from topline.frontend.normalise import tokenize

LINES = [
    line
    for path in sorted(Path(__file__).parent.glob("readings_*.txt"))
    for line in path.read_text(encoding="utf-8").splitlines()
]


def words(text):
    return [word for token in tokenize(text) for word in token.words]


@pytest.mark.parametrize(("text", "part"), [line.split(" ~ ") for line in LINES if " ~ " in line])
def test_reading(text, part):
    read = " ".join(
        ("<a>" if w.text == "a" and w.phones else w.text) + "," * (w.pause and "," in part)
        for w in words(text)
    )
    assert any(f" {part.lower()}{end} " in f" {read.lower()} " for end in ("", ","))


@pytest.mark.parametrize(
    ("text", "written", "phones"),
    [
        ("W-what now?", "what", "W AH0 W AH1 T"),
        ("th-that's mine", "that's", "DH AH0 DH AE1 T S"),
        ("b-b-but", "but", "B AH0 B AH0 B AH1 T"),
        ("S-stop it", "stop", "S S T AA1 P"),
        ("I k-know", "know", "N N OW1"),
        ("a t-test", "t", "T IY1"),
        ("on D-Day", "D", "D IY1"),
        ("I'm goin' home", "goin", "G OW1 IH0 N"),
        ("'Doin' fine,' he said", "Doin", "D UW1 IH0 N"),
        ("he said 'a robin' twice", "robin", None),
        ("a faux pas", "pas", "P AA1"),
        ("two hors d'oeuvres", "d'oeuvres", "D ER1 V Z"),
        ("a coup d'état", "d'état", "D EY0 T AA1"),
        ("Louis XIV's court", "Louis", "L UW1 IY0"),
        ("St. Louis is hot", "Louis", None),
        ("from LAX", "LAX", "EH2 L EY2 EH1 K S"),
        ("a flight to DEN", "DEN", "D IY2 IY2 EH1 N"),
        ("SO VERY LAX", "LAX", None),
        ("Light winds 5 to 10 mph.", "winds", "W IH1 N D Z"),
        ("The road winds 5 miles north.", "winds", None),
    ],
)
def test_phones_that_the_context_sets(text, written, phones):
    said = next(word.phones for word in words(text) if word.text == written)
    assert said == (phones and tuple(phones.split()))


@pytest.mark.parametrize("text", ["your 401(k) plan", "the --verbose flag", "a 501(c)(3) charity"])
def test_marks_inside_a_name_are_no_punctuation(text):
    assert all(token.kind == "word" for token in tokenize(text))


def test_people_named_for_a_number():
    assert [word.text for word in words("49ers, 76ers")] == ["forty", "niners", "seventy", "sixers"]
