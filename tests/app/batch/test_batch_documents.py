"""A batch's folder may hold documents of any kind."""

from command_line import topline  # noqa: F401
from made_documents import docx, epub, paragraph


def test_each_document_in_a_folder_is_read_as_what_it_is(topline, tmp_path):  # noqa: F811
    (folder := tmp_path / "in").mkdir()
    files = {
        "a.epub": epub({"a.xhtml": "<p>The <em>rain</em> fell.</p>"}),
        "b.docx": docx(paragraph("The rain fell.")),
        "c.html": b"The rain fell.<nav>Home</nav>",
        "d.srt": b"1\n00:00:01,000 --> 00:00:02,000\nThe rain fell.\n",
    }
    for name, data in files.items():
        (folder / name).write_bytes(data)
    assert "4 written" in topline("batch", "in", "-o", "out", "-f", "tobi").err
    a, b, c, d = (path.read_text() for path in sorted((tmp_path / "out").glob("*.tobi")))
    assert a != b == c == d
    (folder / "a.epub").write_bytes(epub({"a.xhtml": "<p>The rain fell.</p>"}))
    assert "1 written, 3 already done" in topline("batch", "in", "-o", "out", "-f", "tobi").err
