"""For every reader: each word that shows is spoken once, or is in the count of what was left out.

A document is a random tree of forms. In a form, {} takes what is inside, and each @ a new word.
"Unseen" stands wherever nothing shows, and must never be spoken.
"""

import re
import warnings
from itertools import count, product

import pytest
from hypothesis import given
from hypothesis import strategies as st
from made_documents import epub_members, field, lines, paragraph, pdf, related, zipped

from topline import Document
from topline.batch.manifests import parse_manifest
from topline.frontend.reading import read

WORDS = ["".join(parts) + "ing" for parts in product(*["bdgklmnprstv", "aeiou"] * 2, "lmn")]
_WORD = re.compile(r"\b(?:[bdgklmnprstv][aeiou]){2}[lmn]ing\b")


def trees(leaves, wrappers=("{}",), between=""):
    def wrapped(inner):
        parts = st.lists(inner, min_size=1, max_size=3).map(between.join)
        return st.builds(lambda w, x: w.replace("{}", x), st.sampled_from(wrappers), parts)

    tree = st.recursive(st.sampled_from(leaves), wrapped, max_leaves=8)
    return st.lists(tree, min_size=1, max_size=5).map(between.join)


def filled(form):
    numbers = count()
    return re.sub("@", lambda _: WORDS[next(numbers)], form)


def check(written, source):
    """`source` is read both whole and by chapters, with the same words."""
    shown = _WORD.findall(written)
    with warnings.catch_warnings(record=True, action="always") as given:
        spoken = [w.text.lower() for sentence in read(source) for w in sentence.words]
    counts = (re.match(r"left out ([\d,]+) words? ", str(each.message)) for each in given)
    left_out = sum(int(match[1].replace(",", "")) for match in counts if match)
    assert "unseen" not in spoken
    kept = [word for word in spoken if _WORD.fullmatch(word)]
    assert len(kept) == len(set(kept))
    assert len(kept) + left_out == len(shown)
    with warnings.catch_warnings(action="ignore"):
        assert spoken == [w.text.lower() for c in source.chapters for s in read(c) for w in s.words]
    return kept


HTML_LEAVES = [
    *("<p>@ @ @ @.</p>", "<h1>@</h1>", "<h2>@</h2>", "<div>@</div>", "<ul><li>@<li>@</ul>"),
    *("<table><tr><td>@<td>@</table>", "<button>@</button>", "<h3><button>@ @</button></h3>"),
    '<div><a href="/">@</a> <a href="/">@</a> <a href="/">@</a></div>',
    '<p>@ <sup><a href="/">@</a></sup> <del>@</del> <ruby>@<rt>@</rt></ruby> </p>',
    *("<select><option>@</select>", "<svg><text>@</text></svg>", "<pre>@\n@</pre>"),
    *("<script>unseen</script>", "<!-- unseen -->", "<template>unseen</template>"),
]
HTML_WRAPPERS = [
    *(f"<{n}>{{}}</{n}>" for n in "main article section form aside nav header footer".split()),
    *(
        f"<div {attribute}>{{}}</div>"
        for attribute in (
            *('class="sidebar"', 'id="comments"', 'class="a cookie-bar"', 'role="dialog"'),
            *("hidden", 'aria-hidden="true"', 'class="off"', 'style="overflow:hidden"'),
        )
    ),
]
PAGES = trees(HTML_LEAVES, HTML_WRAPPERS, " ").map(filled)
SHEET = "<style>.off{display:none}</style>"


@given(PAGES)
def test_html(body):
    check(body, Document(f"<!DOCTYPE html><title>unseen</title>{SHEET}{body}".encode()))


@given(trees(HTML_LEAVES, HTML_WRAPPERS, " "), st.booleans())
def test_epub(form, is_linear):
    first, second = filled(f"{form}§<p>@ @.</p>").split("§")
    members = epub_members({"a.xhtml": SHEET + first, "b.xhtml": second})
    if not is_linear:
        members["OPS/book.opf"] = members["OPS/book.opf"].replace('"c1"/>', '"c1" linear="no"/>')
    check(first + second, Document(zipped(members)))


RUN, UNSEEN = "<w:r><w:t> @ </w:t></w:r>", "<w:r><w:t> unseen </w:t></w:r>"
WORD_LEAVES = [
    *(paragraph(RUN), paragraph(RUN, settings="<w:rPr><w:del/></w:rPr>")),
    paragraph(RUN, settings='<w:pStyle w:val="TOC1"/>'),
    paragraph(RUN, settings='<w:outlineLvl w:val="0"/>'),
    paragraph(RUN, settings='<w:framePr w:dropCap="drop"/>'),
    paragraph(RUN, "<w:r><w:rPr><w:vanish/></w:rPr><w:t> @ </w:t></w:r>"),
    paragraph(f"<w:ins>{RUN}</w:ins><w:del>{UNSEEN}</w:del><w:hyperlink>{RUN}</w:hyperlink>"),
    paragraph(field(field("", UNSEEN), RUN + field("", RUN))),
    paragraph(f"<w:ruby><w:rt>{RUN}</w:rt><w:rubyBase>{RUN}</w:rubyBase></w:ruby>"),
    f"<w:tbl><w:tr><w:trPr><w:del/></w:trPr><w:tc>{paragraph(UNSEEN)}</w:tc></w:tr></w:tbl>",
]
WORD_WRAPPERS = [
    "<w:sdt><w:sdtContent>{}</w:sdtContent></w:sdt>",
    f"<w:tbl><w:tr><w:tc>{paragraph(RUN)}</w:tc><w:tc>{{}}</w:tc></w:tr></w:tbl>",
    "<w:tbl><w:tr><w:sdt><w:sdtContent><w:tc>{}</w:tc></w:sdtContent></w:sdt></w:tr></w:tbl>",
    paragraph(RUN, "<w:r><w:txbxContent>{}</w:txbxContent></w:r>"),
    "<mc:AlternateContent><mc:Choice/><mc:Fallback>{}</mc:Fallback></mc:AlternateContent>",
]


@given(trees(WORD_LEAVES, WORD_WRAPPERS), st.sampled_from(["aFChunk", "header", "comments"]))
def test_word(form, kind):
    chunk = '<w:altChunk r:id="r"/>' * (kind == "aFChunk")
    body, part = filled(f"{form}{chunk}§{'<p>@ @</p>' if chunk else paragraph(RUN)}").split("§")
    check(body + part, Document(related(body, kind, "part.xml", part)))


BODIES = st.lists(st.sampled_from(["@ @ @ @ @ @ @", "@ @ @.", "@"]), min_size=1, max_size=4)
HEAD = f"{WORDS[-1]} {WORDS[-2]}"


@given(st.lists(BODIES, min_size=1, max_size=4), st.booleans())
def test_pdf(pages, has_head):
    pytest.importorskip("pypdf")
    has_head &= len(pages) > 1
    drawn = filled("§".join(lines(HEAD, top=760) * has_head + lines(*page) for page in pages))
    check(drawn, Document(pdf(*drawn.split("§"))))


@given(st.lists(BODIES, min_size=1, max_size=4))
def test_plain_text_in_pages(pages):
    form = "".join("\n".join(page) + f"\n\n{n}\n\f" for n, page in enumerate(pages, 1))
    text = filled(form)
    with warnings.catch_warnings(record=True, action="always") as given:
        spoken = [w.text for sentence in read(text, markup="text") for w in sentence.words]
    left_out = sum(int(str(each.message).split()[2]) for each in given)
    assert _WORD.findall(" ".join(spoken)) == _WORD.findall(text)
    assert len(spoken) + left_out == len(text.split())


MARKDOWN_LEAVES = [
    *("@ **@** @.", "# @", "@\n===", "## [@](http://x.org/unseen)", "- @\n- @", "> @", "`@` *@*"),
    *("| @ | @ |\n|--|--|\n| @ | @ |", "```\n# @\n```", "[a]: http://x.org/unseen", "<b>@</b>"),
    *("<!--\n# unseen\n\nunseen\n-->", "<think>\n# unseen\n</think>", "@ <!-- unseen --> @"),
]


@given(
    st.sampled_from(["", "---\na: unseen\n# unseen\n---\n"]),
    trees(MARKDOWN_LEAVES, between="\n\n"),
    st.sampled_from(["\n", "\r\n", "\r"]),
)
def test_markdown(front, form, line_end):
    text = filled(f"{front}@.\n\n{form}").replace("\n", line_end)
    assert check(text, Document(text.encode())) == _WORD.findall(text)


SSML_LEAVES = ["@ @.", '<bookmark mark="unseen"/>@', "<math><mtext>@</mtext></math>", "@<break/>"]
SSML_LEAVES += ['<mstts:silence type="Tailing" value="1s"/>', '<w role="amazon:SENSE_1">@</w>']
SSML_WRAPPERS = ["<voice>{}</voice>", "<p>{}</p>", '<prosody rate="0%">{}</prosody>', "<a>{}</a>"]


@given(trees(SSML_LEAVES, SSML_WRAPPERS, " ").map(filled))
def test_ssml(body):
    assert check(body, Document(f"<speak>{body}</speak>".encode())) == _WORD.findall(body)


CUE_LINES = ["@ @", "- @.", "<i>@</i> <@>", "<ruby>@<rt.a>@</rt></ruby>", "<v unseen>@"]


@given(st.lists(st.sampled_from(CUE_LINES), min_size=1, max_size=6), st.booleans(), st.booleans())
def test_subtitles(forms, is_vtt, rolls):
    own = filled("§".join(forms)).split("§")
    cues = ["\n".join(own[max(n - rolls, 0) : n + 1]) for n in range(len(own))]
    text = "WEBVTT\n\nNOTE unseen\n\n" * is_vtt + "".join(
        f"{n}\n00:00:{n:02}.000 --> 00:00:{n + 1:02}.000\n{cue}\n\n" for n, cue in enumerate(cues)
    )
    check(text, Document(text.encode()))


@given(
    st.lists(
        st.sampled_from(["@ @.", "@, @ @", '"@, @."', '"@ @', '@ @"', '"@\n@."', "@; @ @."]),
        min_size=1,
        max_size=6,
    ),
    st.sampled_from(["id,text", "id,text,notes", "id;text;notes", "id|text", "id\ttext"]),
)
def test_manifests(forms, header):
    """Each row is an item with all of its words, or has a problem that names its line."""
    texts = filled("§".join(forms)).split("§")
    rows = "".join(f"r{n}{header[2]}{text}\n" for n, text in enumerate(texts))
    items = {i.id: i for i in parse_manifest(f"{header}\nr{header[2]}Go.\n{rows}", "m")}
    for number, text in enumerate(texts):
        item = items[f"r{number}"]
        assert item.problem or _WORD.findall(item.text) == _WORD.findall(text)
