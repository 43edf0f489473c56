"""PDF."""

import io
import sys

import pytest
from made_documents import lines, pdf, reading

from support import need_module
from topline import Document, InputError, ToplineError

FIRST = ("The geese left the harbor on Monday, and all of us", "walked out after them toward the")
SECOND = ("house at the end of the lane, where we saw an exam-", "ple of their nests.")
READ = (
    "The geese left the harbor on Monday, and all of us walked out after them toward the house at "
    "the end of the lane, where we saw an example of their nests."
)


@pytest.fixture(autouse=True)
def pypdf():
    return need_module("pypdf")


@pytest.mark.parametrize(
    ("heads", "feet"),
    [
        (("", ""), ("47", "48")),
        (("THE QUIET HARBOR", "THE QUIET HARBOR"), ("Page 1 of 2", "Page 2 of 2")),
        (("", "The Quiet Harbor"), ("- 1 -", "- 2 -")),
        (("Notes on geese 11", "Notes on geese 12"), ("Not for sale", "Not for sale")),
    ],
)
def test_a_sentence_runs_on_past_page_numbers_and_running_heads(heads, feet):
    pages = [
        lines(foot, top=40) + lines(*text) + lines(head, top=760)
        for head, foot, text in zip(heads, feet, (FIRST, SECOND), strict=True)
    ]
    assert reading(Document(pdf(*pages))) == READ


def test_headings_and_paragraphs_show_in_the_layout():
    pages = [
        lines(title, top=740, size=18) + lines(*FIRST, *SECOND) + lines("It rained.", top=630)
        for title in ("Chapter 1", "Chapter 2")
    ]
    assert [(c.title, reading(c)) for c in Document(pdf(*pages)).chapters] == [
        (f"Chapter {digit}", f"Chapter {name} ¶ {READ} ¶ It rained.")
        for digit, name in ((1, "one"), (2, "two"))
    ]


def test_a_footnote_waits_for_the_end_of_its_paragraph_and_its_mark_is_silent():
    mark = lines("3", top=690, x=170, size=7)
    first = lines(*FIRST) + lines("See the map.", top=90, size=8)
    assert reading(Document(pdf(first, lines(*SECOND) + mark))) == READ + " ¶ See the map."


def test_a_scan_says_that_it_has_no_text():
    with pytest.raises(InputError, match=r"has no text.*OCR"):
        list(Document(pdf("0 0 100 100 re f")))


def test_damage_and_passwords_are_named(pypdf):
    with pytest.raises(InputError, match="damaged PDF"):
        list(Document(pdf(lines("Hi"))[:150]))
    writer, saved = pypdf.PdfWriter(clone_from=io.BytesIO(pdf(lines("Hi")))), io.BytesIO()
    writer.encrypt("word")
    writer.write(saved)
    with pytest.raises(InputError, match="password"):
        list(Document(saved.getvalue()))


def test_a_page_that_unpacks_to_too_much_is_refused(pypdf):
    writer, saved = pypdf.PdfWriter(clone_from=io.BytesIO(pdf("q"))), io.BytesIO()
    stream = pypdf.generic.StreamObject()
    stream.set_data(b"q Q " * 3_000_000)
    writer.pages[0].replace_contents(stream.flate_encode())
    writer.write(saved)
    with pytest.raises(InputError, match="past the limit"):
        list(Document(saved.getvalue()))


def test_without_the_extra_the_install_command_is_given(monkeypatch):
    monkeypatch.setitem(sys.modules, "pypdf", None)
    with pytest.raises(ToplineError, match=r'pip install .*"pypdf\[crypto\]>='):
        list(Document(pdf(lines("Hi"))))
