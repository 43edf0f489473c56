"""Word documents."""

import pytest
from made_documents import docx, paragraph, reading

from topline import Document

STYLES = (
    '<w:styles><w:style w:styleId="H"><w:name w:val="heading 1"/></w:style>'
    '<w:style w:styleId="Mine"><w:basedOn w:val="Own"/></w:style>'
    '<w:style w:styleId="Own"><w:pPr><w:outlineLvl w:val="0"/></w:pPr></w:style>'
    '<w:style w:styleId="T"><w:name w:val="toc 1"/></w:style>'
    '<w:style w:styleId="E"><w:rPr><w:i/></w:rPr></w:style></w:styles>'
)
NUMBERING = (
    '<w:numbering><w:abstractNum w:abstractNumId="0"><w:lvl w:ilvl="0"><w:start w:val="1"/>'
    '<w:numFmt w:val="decimal"/><w:lvlText w:val="%1."/></w:lvl></w:abstractNum>'
    '<w:num w:numId="5"><w:abstractNumId w:val="0"/></w:num></w:numbering>'
)
NOTES = f'<w:footnotes><w:footnote w:id="2">{paragraph("A note.")}</w:footnote></w:footnotes>'
ITEM = '<w:numPr><w:ilvl w:val="0"/><w:numId w:val="5"/></w:numPr>'
RAISED = '<w:vertAlign w:val="superscript"/>'


def run(text, look):
    return f"<w:r><w:rPr>{look}</w:rPr><w:t>{text}</w:t></w:r>"


def styled(text, style):
    return paragraph(text, settings=f'<w:pStyle w:val="{style}"/>')


def document(body):
    parts = {"styles": STYLES, "numbering": NUMBERING, "footnotes": NOTES}
    return Document(docx(body, header1=paragraph("RUNNING HEAD"), **parts))


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        (
            paragraph("Ra", "in") + paragraph() + paragraph("Snow &amp; hail"),
            "Rain ¶ Snow and hail",
        ),
        (
            paragraph("So ", run("dark", '<w:rStyle w:val="E"/>'), run(" cold", "<w:b/>")),
            "So *dark **cold",
        ),
        (paragraph(run("All of it", "<w:i/>")), "All of it"),
        (
            paragraph("So ", run("plain", '<w:b w:val="0"/>'), run(" secret", "<w:vanish/>")),
            "So plain",
        ),
        (
            paragraph(
                "<w:del><w:r><w:delText>No</w:delText></w:r></w:del>",
                f"<w:ins>{run('Yes', '')}</w:ins>",
            ),
            "Yes",
        ),
        (paragraph("<w:r><w:instrText>HYPERLINK x</w:instrText></w:r>", "Link"), "Link"),
        (
            paragraph("It ran to the", '<w:r><w:br w:type="page"/></w:r>', "end."),
            "It ran to the end.",
        ),
        (
            paragraph("Wash", settings=ITEM) + paragraph("Dry", settings=ITEM),
            "one, Wash | two, Dry",
        ),
        (
            paragraph("5 m", run("2", RAISED), " it was.", run("3", RAISED)),
            "five square meters it was.",
        ),
        (paragraph("S", settings='<w:framePr w:dropCap="drop"/>') + paragraph("now"), "Snow"),
        (styled("Rain 3", "T") + paragraph("Rain"), "Rain"),
        (
            f"<w:tbl><w:tr><w:tc>{paragraph('Ann')}</w:tc><w:tc>{paragraph('5')}</w:tc></w:tr></w:tbl>",
            "Ann, five",
        ),
        (
            paragraph(
                "A",
                *(
                    f"<mc:{n}><w:txbxContent>{paragraph('Box')}</w:txbxContent></mc:{n}>"
                    for n in ("Choice", "Fallback")
                ),
            ),
            "A ¶ Box",
        ),
        (
            paragraph("She opened the gate and walked slowly toward the") + paragraph("Inn."),
            "She opened the gate and walked slowly toward the Inn.",
        ),
        (
            paragraph(
                "<m:oMath><m:f><m:num><m:t>x</m:t></m:num><m:den><m:t>y</m:t></m:den></m:f></m:oMath>"
            ),
            "x over y",
        ),
    ],
    ids=lambda text: "" if text[0] == "<" else text[:20],
)
def test_the_body_is_read_as_it_prints(body, expected):
    assert reading(document(body)) == expected


def test_headings_start_chapters_and_notes_end_them():
    noted = paragraph("It fell.", '<w:r><w:footnoteReference w:id="2"/></w:r>', " Hard.")
    book = document(styled("Rain", "H") + noted + styled("Snow", "Mine") + paragraph("It lay."))
    assert [(chapter.title, reading(chapter)) for chapter in book.chapters] == [
        ("Rain", "Rain ¶ It fell. | Hard. ¶ A note."),
        ("Snow", "Snow ¶ It lay."),
    ]
