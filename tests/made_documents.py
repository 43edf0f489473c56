"""Small EPUB, Word and PDF files, built in memory, and a reading of any input as one string."""

import io
import zipfile

from topline.frontend.reading import read

STARS = {None: "", "moderate": "*", "strong": "**"}


def reading(source, **options):
    """The words, with * for emphasis, | between sentences and ¶ between paragraphs."""
    parts = []
    for sentence in read(source, **options):
        parts += [
            w.opening + STARS[w.style.emphasis] + w.text + w.punctuation for w in sentence.words
        ]
        parts.append("¶" if sentence.closes_paragraph else "|")
    return " ".join(parts[:-1])


def zipped(members):
    saved = io.BytesIO()
    with zipfile.ZipFile(saved, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in members.items():
            is_text = isinstance(data, str)
            archive.writestr(name, data.encode("utf-8", "replace") if is_text else data)
    return saved.getvalue()


def xhtml(body, head=""):
    return (
        f'<?xml version="1.0"?><html><head><title>T</title>{head}</head><body>{body}</body></html>'
    )


def epub_members(chapters, *, contents=None, version=3, cover=None, title="Geese"):
    """`chapters` has bodies by file name, in the spine's order; `contents` has titles by link."""
    links = [name.replace(" ", "%20") for name in chapters]
    items = [
        f'<item id="c{n}" href="{link}" media-type="application/xhtml+xml"/>'
        for n, link in enumerate(links)
    ][::-1]
    spine = "".join(f'<itemref idref="c{n}"/>' for n in range(len(links)))
    members = {f"OPS/{name}": xhtml(body) for name, body in sorted(chapters.items())}
    if contents and version == 3:
        items.append('<item id="n" href="nav.xhtml" properties="nav"/>')
        entries = "".join(f'<li><a href="{k}">{text}</a></li>' for k, text in contents.items())
        members["OPS/nav.xhtml"] = xhtml(f'<nav epub:type="toc"><ol>{entries}</ol></nav>')
    elif contents:
        items.append('<item id="n" href="toc.ncx" media-type="application/x-dtbncx+xml"/>')
        point = '<navPoint><navLabel><text>{1}</text></navLabel><content src="{0}"/></navPoint>'
        points = "".join(point.format(*entry) for entry in contents.items())
        members["OPS/toc.ncx"] = f"<ncx><navMap>{points}</navMap></ncx>"
    if cover:
        items.append('<item id="p" href="p.png" media-type="image/png" properties="cover-image"/>')
        members["OPS/p.png"] = cover
    return {
        "mimetype": "application/epub+zip",
        "META-INF/container.xml": '<container><rootfile full-path="OPS/book.opf"/></container>',
        "OPS/book.opf": f"<package><metadata><dc:title>{title}</dc:title>"
        f"<dc:creator>Anon</dc:creator></metadata><manifest>{''.join(items)}</manifest>"
        f"<spine>{spine}</spine></package>",
        **members,
    }


def epub(chapters, **options):
    return zipped(epub_members(chapters, **options))


def paragraph(*runs, settings=""):
    """A Word paragraph. A run is its text, or else XML."""
    inside = "".join(run if run[:1] == "<" else f"<w:r><w:t>{run}</w:t></w:r>" for run in runs)
    return f"<w:p><w:pPr>{settings}</w:pPr>{inside}</w:p>"


def docx(body, **parts):
    members = {f"word/{name}.xml": xml for name, xml in parts.items()}
    return zipped(
        {"word/document.xml": f"<w:document><w:body>{body}</w:body></w:document>"} | members
    )


def lines(*texts, top=700, x=72, size=11):
    """Drawing instructions for lines of text, one below another."""
    return "".join(
        f"BT /F {size} Tf {x} {top - 14 * number} Td ({text}) Tj ET\n"
        for number, text in enumerate(texts)
    )


def pdf(*pages):
    """A PDF with the drawing instructions of each page."""
    kids = " ".join(f"{4 + 2 * number} 0 R" for number in range(len(pages)))
    objects = [
        "<< /Type /Catalog /Pages 2 0 R >>",
        f"<< /Type /Pages /Kids [{kids}] /Count {len(pages)} >>",
        "<< /Type /Font /Subtype /Type1 /BaseFont /Helvetica /Encoding /WinAnsiEncoding >>",
    ]
    for page in pages:
        objects += [
            "<< /Type /Page /Parent 2 0 R /MediaBox [0 0 612 792] "
            f"/Resources << /Font << /F 3 0 R >> >> /Contents {len(objects) + 2} 0 R >>",
            f"<< /Length {len(page)} >>\nstream\n{page}\nendstream",
        ]
    text, places = "%PDF-1.4\n", ""
    for number, body in enumerate(objects, 1):
        places += f"{len(text):010} 00000 n \n"
        text += f"{number} 0 obj\n{body}\nendobj\n"
    size = len(objects) + 1
    text += (
        f"xref\n0 {size}\n0000000000 65535 f \n{places}"
        f"trailer\n<< /Size {size} /Root 1 0 R >>\nstartxref\n{len(text)}\n%%EOF\n"
    )
    return text.encode("latin-1", "replace")


def related(body, kind, name, data):
    """A Word file whose body has a relation, with the id "r", to one more part."""
    relation = f'<Relationship Id="r" Type="http://x/{kind}" Target="{name}"/>'
    return zipped(
        {
            "word/document.xml": f"<w:document><w:body>{body}</w:body></w:document>",
            "word/_rels/document.xml.rels": f"<Relationships>{relation}</Relationships>",
            f"word/{name}": data,
        }
    )


def field(instruction, result):
    """A Word field's runs, from the XML of its two halves."""
    begin, separate, end = (
        f'<w:r><w:fldChar w:fldCharType="{kind}"/></w:r>' for kind in ("begin", "separate", "end")
    )
    return f"{begin}<w:r><w:instrText>IF</w:instrText></w:r>{instruction}{separate}{result}{end}"
