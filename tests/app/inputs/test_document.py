"""Documents at the command line and in the library."""

import io
import os
import pickle
import re
import subprocess
import sys

import pytest
from command_line import topline  # noqa: F401
from made_documents import docx, epub, paragraph, reading

from support import need_program
from topline import Document, analyze
from topline.frontend.documents import read_whole
from topline.frontend.reading import read

BOOK = epub(
    {f"{n}.xhtml": f"<h1>{n}</h1><p>It <em>fell</em>.</p>" for n in ("Rain", "Snow", "Hail")}
)


def headings(output):
    return re.findall("Rain|Snow|Hail|Fog", output)


def test_the_library_takes_a_path_bytes_or_an_open_file(tmp_path):
    path = tmp_path / "book.txt"
    path.write_bytes(BOOK)
    with path.open("rb") as binary, path.open() as text:
        for source in (path, BOOK, binary, text, Document(str(path))):
            sentences = analyze(source)
            assert [s.text for s in sentences[:3]] == ["Rain", "It fell.", "Snow"]
    whole = "".join(Document(path))
    assert [whole[slice(*s.span)] for s in sentences] == [s.text for s in sentences]
    assert analyze(Document(path).chapters[2])[0].text == "Hail"


def test_a_whole_document_can_be_sent_to_another_process(tmp_path):
    (tmp_path / "book").write_bytes(BOOK)
    text = pickle.loads(pickle.dumps(read_whole(tmp_path / "book")))
    assert (
        reading(text)
        == reading(Document(BOOK))
        == "Rain ¶ It *fell. ¶ Snow ¶ It *fell. ¶ Hail ¶ It *fell."
    )


def test_chapters_are_listed_and_chosen(topline, tmp_path):  # noqa: F811
    (tmp_path / "book.epub").write_bytes(BOOK)
    listed = topline("chapters", "book.epub").out.splitlines()
    assert (listed[0], listed[3].split()) == ("Geese, by Anon", ["2", "3", "Snow"])
    chosen = topline("analyze", "-i", "book.epub", "--chapters", "3,-1", "-f", "tobi")
    assert headings(chosen.out) == ["Hail", "Rain"]
    for wanted, cause in (("2-4", "1 to 3"), ("0", "1 to 3"), ("one", "1,3-5"), ("", "1,3-5")):
        assert cause in topline("analyze", "-i", "book.epub", "--chapters", wanted, code=2).err


def test_inputs_of_several_kinds_are_each_read_as_what_they_are(topline, tmp_path):  # noqa: F811
    files = {"a": b"<speak>Fog</speak>", "b": BOOK, "c": b"<html><nav>Hail</nav>Fog"}
    files |= {"d": docx(paragraph("Rain")), "e": b"# Snow"}
    for name, data in files.items():
        (tmp_path / name).write_bytes(data)
    output = topline("analyze", *(part for n in files for part in ("-i", n)), "-f", "tobi").out
    assert headings(output) == "Fog Rain Snow Hail Fog Rain Snow".split()
    assert output.count("\n\n") == 9


def test_a_book_may_come_through_a_pipe(topline, monkeypatch):  # noqa: F811
    reader, writer = os.pipe()
    os.write(writer, BOOK)
    os.close(writer)
    with open(reader) as pipe:
        monkeypatch.setattr(sys, "stdin", pipe)
        assert headings(topline("analyze", "-f", "tobi").out) == ["Rain", "Snow", "Hail"]


def test_blank_lines_at_the_end_of_a_file_change_nothing():
    assert list(read(Document(b"Go. Now.\r\n\r\n \r\n"))) == list(read("Go. Now."))


@pytest.mark.parametrize(
    ("text", "titles"),
    [
        (
            "# Book\n\nBy us.\n\n## *One*\n\n```\n## no\n```\n### Deep\n## Two\nGo.",
            ["Book", "One", "Two"],
        ),
        (
            "Chapter 1\nChapter 2\n\nChapter 1\nRain\n\nIt fell.\n\nCHAPTER II. Snow\n\n"
            "Part one of it lay.",
            ["Chapter 1", "Chapter 1 Rain", "CHAPTER II. Snow"],
        ),
        ("<html><h1>Book</h1><h2>One</h2><p>Go<h2>Two</h2>", ["Book", "One", "Two"]),
        ("<speak>Chapter 1\n\nChapter 2\n\n</speak>", ["Chapter 1 Chapter 2"]),
    ],
    ids=range(4),
)
def test_a_text_is_divided_at_its_headings_and_loses_nothing(text, titles):
    document = Document(io.BytesIO(text.encode()))
    whole = reading(document)
    assert [chapter.title for chapter in document.chapters] == titles
    assert " ¶ ".join(map(reading, document.chapters)) == whole == reading(document)


@pytest.mark.parametrize("kind", ["epub2", "epub3", "docx", "html"])
def test_what_pandoc_makes_of_a_book_has_its_words(kind, shared_data, tmp_path):
    text = "".join(Document(shared_data / "books" / "alice-utf8-bom.txt"))
    text = text[text.index("Alice was beginning") :][:12_000].rpartition("\r\n\r\n")[0]
    text = "# CHAPTER I.\n\n" + text
    command = [need_program("pandoc"), "--quiet", "-t", kind, "-o", tmp_path / "book"]
    subprocess.run(command, input=text.encode(), check=True)
    wanted, found = (
        [word.text for sentence in read(source) for word in sentence.words]
        for source in (text, Document(tmp_path / "book"))
    )
    assert len(wanted) > 2000
    assert found == wanted


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    ("text", "titles"),
    [
        ("# One\n\nGo.\n\n<!--\n# Draft\n\nNo.\n-->\n\n# Two\n\nStop.", ["One", "Two"]),
        ("# One\n\n<!-- a --> <!--\n# Draft\n-->\n\n# Two <!-- No -->\n", ["One", "Two"]),
        ("# One\n\n<think>\n# Draft\n\nNo.\n</think>\n\n# Two\n", ["One", "Two"]),
        ("# One\n\n<style>\n# No {}\n</style>\n\n# [Two](http://x.org)\n", ["One", "Two"]),
        ("---\nkey: No\n# Draft\n# No\nsize: 1\n---\n\nGo on.\n", ["Go on."]),
        ("---\n# Draft\nkey: No\n---\n# One\n# Two", ["One", "Two"]),
        ("+++\nkey = 'No'\n# Draft\n+++\n# One\n# Two", ["One", "Two"]),
        ("<!--\n" + "No more.\n" * 2000 + "-->\n# One\n# Two", ["One", "Two"]),
        ("One\n===\n\nGo.\n\n**Two**\n=======\nStop.\n\nDeep\n----\n", ["One", "Two"]),
        ("Book\n====\n\nOne\n---\n\nGo on.\n---\n\n- a\n---\n\n## Two\n", ["Book", "One", "Two"]),
        ("# One\n\n````\n```\n# Code\n```\n````\n\n# Two", ["One", "Two"]),
        (
            "Book\n====\n\nCHAPTER I\n\nGo.\n\nCHAPTER II\n\nGo.",
            ["Book", "CHAPTER I", "CHAPTER II"],
        ),
    ],
    ids=range(12),
)
def test_chapters_start_only_at_headings_that_are_spoken(text, titles, line_end):
    document = Document(text.replace("\n", line_end).encode())
    whole = reading(document)
    assert [chapter.title for chapter in document.chapters] == titles
    assert " ¶ ".join(map(reading, document.chapters)) == whole
    assert not re.search("No|Draft", whole)


@pytest.mark.parametrize(
    "text",
    [
        "1\n00:00:01,000 --> 00:00:02,000\nGo home\n\n2\n00:00:02,000 --> 00:00:03,000\nnow.\n",
        '<speak>Go <break time="1s" /> home now.</speak>',
        "---\na: b\n---\n# Go\n\n<!-- a b c -->\n- home now",
    ],
    ids=["subtitles", "ssml", "markdown"],
)
def test_only_words_are_counted(text, topline, tmp_path):  # noqa: F811
    (tmp_path / "a").write_text(text)
    assert topline("chapters", "a").out.splitlines()[-1].split()[:2] == ["1", "3"]


def test_a_heading_that_cannot_be_printed_gives_way_to_the_first_words():
    assert Document("# \U000f0000\n\nGo on.".encode()).chapters[0].title == "Go on."
