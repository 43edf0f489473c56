"""What `render` must not speak: tones astray, comments, and the phones of a word that is gone."""

# ruff: noqa: F811
import json
from pathlib import Path

import pytest
from command_line import topline  # noqa: F401

from topline.core.errors import NotationError
from topline.notation.tobi_reader import read_labels


@pytest.mark.parametrize(
    "tone", [" L-H%", "(H*)", "{L+H*}", "L-L%", "/H*", " H%", " l-h%", " L- H%", "(L-)", " L*+H"]
)
def test_a_tone_outside_square_brackets_is_refused(tone):
    with pytest.raises(NotationError, match=r"line 2, column .*would be spoken"):
        read_labels(f"Go[H*].\nWent home{tone}.")


def test_letters_and_signs_that_are_no_tones_stay_text():
    text = "An H-bomb, L-shaped, 5% of HL7; item # 5 is\n#1 in C# and N*H*S."
    assert "".join(read_labels(text).characters) == text + "\n"


@pytest.mark.parametrize(
    ("commented", "plain"),
    [
        ("# From p. 3: H* [sic\nGo[H*] # rising L-H%\n#TODO\nhome.", "Go[H*]\nhome."),
        ("# Formula\n{325 260 195 165} n 4 ow 9(1.0) # a peak", "{325 260 195 165} n 4 ow 9(1.0)"),
        ("# Example\nour *man // *left #\n# another one\n", "our *man // *left #"),
    ],
)
def test_comments_are_not_spoken(topline, commented, plain):
    Path("a").write_text(commented)
    Path("b").write_text(plain)
    assert topline("render", "a", "-f", "pho") == topline("render", "b", "-f", "pho")


def edited(topline, old, new, text="Dr. Lee's 2 cats read it to the FBI, and they went home."):
    record = json.loads(topline("analyze", text, "-f", "json").out)
    for word in record["words"]:
        word["text"] = new if word["text"] == old else word["text"]
    Path("a.json").write_text(json.dumps(record))


@pytest.mark.parametrize(
    ("old", "new", "phones"),
    [("home", "away", "AH0 W EY1"), ("cats", "hats", "HH AE1 T S"), ("two", "six", "S IH1 K S")],
)
def test_an_edited_word_is_pronounced_anew_or_reported(topline, old, new, phones):
    edited(topline, old, new)
    assert f"phones do not fit '{new}', and are used as they are; add --redraw" in (
        topline("render", "a.json").err
    )
    out, err = topline("render", "a.json", "--redraw", "-f", "json")
    [word] = [word for word in json.loads(out)["words"] if word["text"] == new]
    assert (" ".join(phone["symbol"] for phone in word["phones"]), err) == (phones, "")


def test_an_analysis_as_it_was_saved_gets_no_warning(topline):
    text = "We are at a loss. P-please record a record of $5, 3 km and the UN's 2nd A-list, etc."
    topline("analyze", text, "-o", "a.json")
    assert topline("render", "a.json").err == ""


def test_other_edits_of_words(topline):
    edited(topline, "home", "Home")
    assert topline("render", "a.json").err == ""
    Path("b.json").write_text(Path("a.json").read_text().replace("went", "flew"))
    assert "do not fit 'flew'" in topline("render", "b.json", "--redraw").err
    edited(topline, "home", "to bed")
    assert "is not one word" in topline("render", "a.json", "--redraw", code=2).err
