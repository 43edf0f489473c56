"""Footnote marks, and the turn of a page in plain text."""

import pytest
from made_documents import reading


@pytest.mark.parametrize("markup", ["auto", "text"])
@pytest.mark.parametrize(
    ("marked", "plain"),
    [
        ("She left in 1850.² He stayed.¹²", "She left in 1850. He stayed."),
        (
            'The war¹ of 1918² (as planned)³ ended,⁴˒⁵ "so."⁶ Yes†.',
            'The war of 1918 (as planned) ended, "so." Yes.',
        ),
        ("It rose.[2] Paris[3][4] fell[5, 6],[7–9] it says [10].", "It rose. Paris fell, it says."),
        ("It rose.[a] It fell.[citation needed] So.[note 2]", "It rose. It fell. So."),
    ],
)
def test_footnote_marks_are_silent(marked, plain, markup):
    assert reading(marked, markup=markup) == reading(plain, markup=markup)


def test_marks_in_markdown_are_silent():
    text = "*Rome*[1] fell.<sup>2</sup> So.[3](http://x.org) Go [[4]](http://x.org)【5†source】."
    assert reading(text) == "*Rome fell. | So. | Go."


@pytest.mark.parametrize(
    ("text", "word"),
    [
        ("A 20 m² room", "square"),
        ("It holds 3 cm³.", "cubic"),
        ("So x² grows", "squared"),
        ("E = mc².", "squared"),
        ("(a + b)² is", "squared"),
        ("sin² x", "two"),
        ("about 10⁶ cells", "power"),
        ("5 m<sup>2</sup>", "square"),
        ("as shown in [3].", "three"),
        ("Press [1] for sales", "one"),
        ("Read a[2] first", "two"),
        ("Sort numbers [1, 2, 3].", "three"),
    ],
)
def test_powers_and_indices_keep_their_meaning(text, word):
    spoken = reading(text)
    assert word in spoken or (word == "two" and "squared" in spoken)


@pytest.mark.parametrize("markup", ["auto", "text"])
@pytest.mark.parametrize(
    "turn",
    [
        "\f",
        "\n\f",
        "\n\n47\n\n\fTHE QUIET HARBOR\n\n",
        "\r\n\r\n- xii -\r\n\f\r\n",
        "\nPage 3 of 12\n\f",
        "\n\n\f48     A quiet harbor\n\n\n",
        "\n\nThe Harbor  |  47\n\fThe Quiet Harbor\n48\n\n",
    ],
)
@pytest.mark.parametrize("halves", [("She went to the", "Inn then."), ("It was a new", "house.")])
def test_a_sentence_runs_on_across_a_page(halves, turn, markup):
    assert reading(turn.join(halves), markup=markup) == " ".join(halves)


def test_heads_that_repeat_are_dropped_between_sentences_but_headings_are_not():
    pages = [
        "Rain fell.",
        "A tale\n\nIt lay. An exam-",
        "A tale\n\nple came.",
        "Chapter 2\n\nSnow.",
    ]
    text = "".join(f"{page}\n\nDraft copy\n{number}\n\f" for number, page in enumerate(pages, 7))
    assert reading(text) == "Rain fell. ¶ It lay. | An example came. ¶ Chapter two ¶ Snow."


def test_empty_pages_are_passed_over():
    assert reading("She went to the\n" + "\f\n" * 20 + "house.") == "She went to the house."


def test_a_number_alone_is_spoken_where_no_page_ends():
    assert reading("The answer is\n\n47\n\nin all.") == "The answer is ¶ forty seven ¶ in all."
