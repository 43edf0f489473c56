"""Word documents."""

import pytest
from made_documents import docx, field, paragraph, reading, related

from topline import Document, InputError, ToplineWarning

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
            "one: Wash | two: Dry",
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


GONE = "<w:rPr><w:del/></w:rPr>"


def table(*rows):
    return "<w:tbl>" + "".join(f"<w:tr>{row}</w:tr>" for row in rows) + "</w:tbl>"


def cell(text):
    return f"<w:tc>{paragraph(text)}</w:tc>"


def control(inside):
    return f"<w:sdt><w:sdtPr/><w:sdtContent>{inside}</w:sdtContent></w:sdt>"


def sym(font, code):
    return f'<w:r><w:sym w:font="{font}" w:char="{code}"/></w:r>'


def either(choice, fallback):
    inside = f"<mc:Choice>{choice}</mc:Choice><mc:Fallback>{fallback}</mc:Fallback>"
    return f"<mc:AlternateContent>{inside}</mc:AlternateContent>"


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        (paragraph("5 ", sym("Symbol", "F06D"), "g"), "five micrograms"),
        (paragraph("5 ", sym("Arial", "00B5"), "g"), "five micrograms"),
        (paragraph("5 ", run("m", '<w:rFonts w:ascii="Symbol"/>'), "g"), "five micrograms"),
        (paragraph("9 ", sym("Symbol", "F0B1"), " 2"), "nine plus or minus two"),
        (table(cell("Pet") + control(cell("Cat"))), "Pet, Cat"),
        (table(cell("Pet") + f"<w:tc>{control(paragraph('Cat'))}</w:tc>"), "Pet, Cat"),
        (table(cell("Pet") + f"<w:customXml>{cell('Cat')}</w:customXml>" + cell("")), "Pet, Cat"),
        (paragraph("It ra", settings=GONE) + paragraph("ined."), "It rained."),
        (paragraph("Last", settings=GONE), "Last"),
        (
            paragraph(f"<w:del>{run('No', '')}</w:del>", settings=ITEM + GONE)
            + paragraph("Dry", settings=ITEM),
            "one: Dry",
        ),
        (table("<w:trPr><w:del/></w:trPr>" + cell("No"), cell("Yes")), "Yes"),
        (
            table(cell("Yes") + f"<w:tc><w:tcPr><w:cellDel/></w:tcPr>{paragraph('No')}</w:tc>"),
            "Yes",
        ),
        (paragraph("Dear ", field(field("", run("female", "")), run("Madam", ""))), "Dear Madam"),
        (paragraph(field("", run("See ", "") + field("", run("above", "")))), "See above"),
        (
            paragraph("A", '<w:r><w:fldChar w:fldCharType="begin"/></w:r>') + paragraph("Rest"),
            "A ¶ Rest",
        ),
        (paragraph("So ", either("<w:drawing/>", run("far", ""))), "So far"),
        (paragraph("So ", either(run("near", ""), run("far", ""))), "So near"),
        (either("<x:new/>", paragraph("Far")), "Far"),
    ],
    ids=range(18),
)
def test_symbols_controls_changes_fields_and_alternatives(body, expected):
    assert reading(document(body)) == expected


def test_a_picture_from_a_symbol_font_is_reported():
    with pytest.warns(ToplineWarning, match="check mark"):
        assert reading(document(table(cell("Paid") + cell(sym("Wingdings", "F0FC"))))) == "Paid,"


def test_a_style_may_hide_text_and_a_run_may_show_it_again():
    styles = (
        '<w:style w:styleId="V"><w:rPr><w:vanish/></w:rPr></w:style>'
        '<w:style w:styleId="Key"><w:basedOn w:val="V"/></w:style>'
    )
    shown = run("Shown", '<w:vanish w:val="0"/>')
    body = styled("The answer", "Key") + paragraph("not ", shown, settings='<w:pStyle w:val="V"/>')
    with pytest.warns(ToplineWarning, match="3 hidden"):
        assert reading(Document(docx(body, styles=styles))) == "Shown"


def test_lists_with_one_definition_count_on_unless_they_restart():
    restart = '<w:lvlOverride w:ilvl="0"><w:startOverride w:val="1"/></w:lvlOverride>'
    numbering = NUMBERING + "".join(
        f'<w:num w:numId="{n}"><w:abstractNumId w:val="0"/>{change}</w:num>'
        for n, change in ((6, ""), (7, restart))
    )
    body = "".join(paragraph("Go", settings=ITEM.replace("5", n)) for n in "56577")
    numbers = reading(Document(docx(body, numbering=numbering))).replace(": Go", "")
    assert numbers == "one | two | three | one | two"


CHUNKED = paragraph("Before") + '<w:altChunk r:id="r"/>' + paragraph("After")


@pytest.mark.parametrize(
    ("name", "data"),
    [
        ("a.html", "<html><title>No</title><p>Café au lait</p>"),
        ("a.txt", "Café au lait\r\n"),
        ("a.docx", docx(paragraph("Café au lait"))),
        (
            "a.mht",
            'MIME-Version: 1.0\nContent-Type: multipart/related; boundary="b"\n\n--b\nContent-Type:'
            " text/html; charset=utf-8\nContent-Transfer-Encoding: quoted-printable\n\n"
            "<p>Caf=C3=A9 au la=\nit</p>\n--b--\n",
        ),
    ],
    ids=["html", "text", "docx", "mht"],
)
def test_an_embedded_file_is_read_where_it_stands(name, data):
    book = Document(related(CHUNKED, "aFChunk", name, data))
    assert "".join(book).split() == "Before Café au lait After".split()


def test_an_embedded_file_that_cannot_be_read_is_named():
    with pytest.warns(ToplineWarning, match=r"left out 'word/a\.rtf'.*open the file in Word"):
        assert (
            reading(Document(related(CHUNKED, "aFChunk", "a.rtf", r"{\rtf1 x}")))
            == "Before ¶ After"
        )
    nested = docx(paragraph("Deep"))
    for _ in range(6):
        nested = related(CHUNKED, "aFChunk", "a.docx", nested)
    with pytest.raises(InputError, match="too deep"):
        list(Document(nested))


def test_the_words_of_a_header_are_counted():
    with pytest.warns(ToplineWarning, match=r"2 in headers and footers \('Annual report'\)"):
        list(Document(related(paragraph("Go"), "header", "h.xml", paragraph("Annual report"))))


def test_a_body_with_no_paragraph_has_no_chapters():
    assert Document(docx("<w:sectPr/>")).chapters == ()
