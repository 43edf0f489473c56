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


def with_forms(pypdf, page, *forms):
    """A PDF whose page may draw the forms /X0, /X1 and so on. They have the page's resources."""
    generic, saved = pypdf.generic, io.BytesIO()
    writer = pypdf.PdfWriter(clone_from=io.BytesIO(pdf(page)))
    objects = writer.pages[0]["/Resources"][generic.NameObject("/XObject")] = (
        generic.DictionaryObject()
    )
    for number, data in enumerate(forms):
        stream = generic.StreamObject()
        stream.set_data(data.encode())
        stream[generic.NameObject("/Subtype")] = generic.NameObject("/Form")
        objects[generic.NameObject(f"/X{number}")] = writer._add_object(stream.flate_encode())
    writer.write(saved)
    return saved.getvalue()


@pytest.mark.parametrize(
    ("page", "forms"),
    [
        ("/X0 Do", [("q Q ", 1_000_000)]),
        ("/X#30 Do " * 3000, [("BT ET ", 200)]),
        ("/X0 Do", [(f"/X{n + 1} Do ", 10) for n in range(7)] + [("BT ET ", 1)]),
    ],
    ids=["large", "drawn often", "nested"],
)
def test_forms_count_towards_the_limit_each_time_they_are_drawn(pypdf, page, forms):
    data = with_forms(pypdf, lines("Hi") + page, *(text * times for text, times in forms))
    with pytest.raises(InputError, match=r"their forms unpack to over .* past the limit"):
        list(Document(data))


def test_the_text_of_a_form_is_read_and_a_drawing_costs_only_once(pypdf):
    page = lines("Rain fell.") + "/X0 Do " + "/X1 Do " * 300
    data = with_forms(pypdf, page, lines("Snow lay.", top=600), "q Q " * 5000)
    assert reading(Document(data)) == "Rain fell. ¶ Snow lay."
