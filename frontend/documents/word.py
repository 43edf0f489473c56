"""Word (.docx): the body as it would print with every change accepted, and its notes.

Headers and footers, which hold the running heads and page numbers, are parts of their own and are
never opened.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

from topline.core.markup import Emphasis
from topline.frontend.documents import footnotes, line_ends
from topline.frontend.documents.archive import Archive, resolve
from topline.frontend.documents.formulas import formula
from topline.frontend.documents.numbering import label, whole_number
from topline.frontend.documents.outline import with_chapters
from topline.frontend.documents.prose import (
    LINE_BREAK,
    Block,
    Contents,
    Run,
    has_words,
    in_pieces,
    without_overall_emphasis,
)
from topline.frontend.documents.tree import Node, children_of, parse

USUAL_BODY = "word/document.xml"
WRAPPED_CHARS = range(40, 100)
"""The lengths of a full line, in text that was pasted with a paragraph to each line."""

_UNREAD = frozenset("del movefrom fallback ppr rpr sdtpr rt instrtext deltext".split())
_CHARACTERS = {"tab": " ", "ptab": " ", "cr": LINE_BREAK, "nobreakhyphen": "-"}
_NUMBER_STYLES = {"lowerLetter": "a", "upperLetter": "A"}
_OFF = ("0", "false", "off", "none")
_HEADING = re.compile(r"heading ?([1-9])")
_LONGEST_STYLE_CHAIN = 20


class _Style(NamedTuple):
    name: str
    parent: str
    paragraph: Node
    run: Node


def body_of(archive: Archive) -> str | None:
    """The main part, if the archive is a Word document."""
    for kind, path in _related(archive, "").items():
        if kind == "officeDocument" and path.startswith("word/") and path in archive:
            return path
    return USUAL_BODY if USUAL_BODY in archive else None


def read_word(archive: Archive, body: str) -> Contents:
    facts = _part(archive, "docProps/core.xml")
    title, author = (next(facts.find(name), Node("")).text.strip() for name in ("title", "creator"))
    blocks = _unwrapped(list(_Reader(archive, body).blocks()))
    return Contents(in_pieces(with_chapters(blocks)), title, author)


def _part(archive: Archive, path: str) -> Node:
    return parse(archive.text(path), xml=True) if path in archive else Node("")


def _related(archive: Archive, part: str) -> dict[str, str]:
    folder, _, name = part.rpartition("/")
    relations = _part(archive, f"{folder}/_rels/{name}.rels".lstrip("/")).find("relationship")
    return {r.get("type").rpartition("/")[2]: resolve(part, r.get("target"))[0] for r in relations}


class _Reader:
    def __init__(self, archive: Archive, body: str) -> None:
        self._text = archive.text(body)
        related = _related(archive, body)

        def part(kind: str) -> Node:
            return _part(archive, related.get(kind, f"word/{kind}.xml"))

        self._styles = {
            style.get("styleid"): _Style(
                style.child("name").get("val").lower(),
                style.child("basedon").get("val"),
                style.child("ppr"),
                style.child("rpr"),
            )
            for style in part("styles").find("style")
        }
        self._lists = _Lists(part("numbering"))
        self._notes = {
            (f"{kind}reference", note.get("id")): note
            for kind in ("footnote", "endnote")
            for note in part(f"{kind}s").find(kind)
        }
        self._due: list[Node] = []
        """Notes that have been referred to. They are read where the section ends."""
        self._cap: list[Run] = []

    def blocks(self) -> Iterator[Block]:
        for child in children_of("body", self._text, xml=True):
            due = len(self._due)
            for block in self._blocks_in(child):
                if block.level and due:
                    notes, self._due, due = self._due[:due], self._due[due:], 0
                    yield from (each for note in notes for each in self._blocks_in(note))
                yield block
        for note in self._due:
            yield from self._blocks_in(note)

    def _blocks_in(self, root: Node) -> Iterator[Block]:
        stack = [root]
        while stack:
            node, boxes = stack.pop(), list[Node]()
            if node.name == "p":
                yield from self._paragraph(node, boxes)
            elif node.name == "tr" and (row := self._row(node, boxes)):
                yield row
            elif node.name not in _UNREAD and not _is_contents(node):
                boxes = node.elements()
            stack += reversed(boxes)

    def _row(self, row: Node, boxes: list[Node]) -> Block | None:
        """A row of short cells is one sentence. None for a table that only lays out the page."""
        cells = [cell.elements("p", "tbl", "sdt") for cell in row.elements("tc")]
        if not cells or any([part.name for part in cell] != ["p"] for cell in cells):
            return None
        runs: list[Run] = []
        for (paragraph,) in cells:
            for block in self._paragraph(paragraph, boxes):
                ends_in_mark = runs and runs[-1].text.rstrip().endswith(tuple(".,;:!?"))
                runs += [Run(" " if ends_in_mark else ", ")] * bool(runs) + list(block.runs)
        return Block(tuple(runs), "sentence")

    def _paragraph(self, paragraph: Node, boxes: list[Node]) -> Iterator[Block]:
        own = paragraph.child("ppr")
        style = own.child("pstyle").get("val")
        styles = self._chain(style)
        names = [each.name for each in styles] or [style.lower()]
        if re.fullmatch(r"toc ?(?:\d|heading)", names[0]):
            return
        runs, self._cap = self._cap + self._runs(paragraph, boxes), []
        if own.child("framepr").get("dropcap") in ("drop", "margin"):
            self._cap = [run._replace(emphasis=None) for run in runs]
            return
        settings = [own, *(each.paragraph for each in styles)]
        numbering = next((s.child("numpr") for s in settings if s.child("numpr").name), None)
        number = None if numbering is None else self._lists.next_label(numbering)
        if not has_words("".join(run.text for run in runs)):
            yield Block(())
            return
        outline = next(filter(None, (s.child("outlinelvl").get("val") for s in settings)), "")
        level = (whole_number(outline, 9) + 1) % 10
        if heading := _HEADING.fullmatch(names[0]):
            level = int(heading[1])
        yield Block(
            (*([Run(f"{number}, ")] if number else []), *without_overall_emphasis(runs)),
            "paragraph" if number is None or level else "sentence",
            min(level, 9),
            is_code="source code" in names,
        )

    def _chain(self, style: str) -> list[_Style]:
        chain: list[_Style] = []
        while style in self._styles and len(chain) < _LONGEST_STYLE_CHAIN:
            chain.append(self._styles[style])
            style = chain[-1].parent
        return chain

    def _runs(self, paragraph: Node, boxes: list[Node]) -> list[Run]:
        runs: list[Run] = []
        stack = [(child, list[Node]()) for child in reversed(paragraph.elements())]
        while stack:
            node, looks = stack.pop()
            name, text = node.name, ""
            if name == "r":
                own = node.child("rpr")
                looks = [own, *(style.run for style in self._chain(own.child("rstyle").get("val")))]
            if name in _UNREAD or (name == "r" and _is_on("vanish", looks)):
                continue
            if name == "t":
                text = node.text
                if _setting("vertalign", looks) == "superscript":
                    text = footnotes.superscript("".join(run.text for run in runs[-4:]), text)
            elif name == "br":
                text = " " if node.get("type") in ("page", "column") else LINE_BREAK
            elif name == "omath":
                text = formula(node).text
            elif name == "txbxcontent":
                boxes.append(node)
            elif (name, node.get("id")) in self._notes:
                self._due.append(self._notes.pop((name, node.get("id"))))
            else:
                text = _CHARACTERS.get(name, "")
                stack += [(child, looks) for child in reversed(node.elements())]
            if text:
                runs.append(Run(text, emphasis=_emphasis(looks)))
        return runs


class _Lists:
    """Counts the items of numbered lists, whose numbers are nowhere in the text."""

    def __init__(self, numbering: Node) -> None:
        kinds = {kind.get("abstractnumid"): kind for kind in numbering.find("abstractnum")}
        self._levels: dict[tuple[str, int], tuple[Node, int]] = {}
        self._counts: dict[str, dict[int, int]] = {}
        for each in numbering.find("num"):
            kind = kinds.get(each.child("abstractnumid").get("val"), Node(""))
            starts = {o.get("ilvl"): o.child("startoverride") for o in each.elements("lvloverride")}
            for level in kind.elements("lvl")[:9]:
                start = starts.get(level.get("ilvl"), Node("")).get("val")
                first = whole_number(start or level.child("start").get("val"), 1)
                self._levels[each.get("numid"), whole_number(level.get("ilvl"), 0)] = level, first

    def next_label(self, numbering: Node) -> str | None:
        """The next item's number; "" for a bullet, and None if the paragraph is in no list."""
        name = numbering.child("numid").get("val")
        depth = whole_number(numbering.child("ilvl").get("val"), 0)
        if (name, depth) not in self._levels:
            return None if name in ("", "0") else ""
        level, first = self._levels[name, depth]
        counts = {d: n for d, n in self._counts.get(name, {}).items() if d <= depth}
        self._counts[name] = counts | {depth: counts.get(depth, first - 1) + 1}

        def filled(place: re.Match[str]) -> str:
            outer, start = self._levels.get((name, int(place[1]) - 1), (level, 1))
            style = _NUMBER_STYLES.get(outer.child("numfmt").get("val"), "1")
            return label(self._counts[name].get(int(place[1]) - 1, start), style)

        if level.child("numfmt").get("val") in ("bullet", "none"):
            return ""
        form = level.child("lvltext").get("val")[:100] or f"%{depth + 1}"
        return re.sub(r"%([1-9])", filled, form).strip(" .()")


def _is_contents(node: Node) -> bool:
    gallery = node.child("sdtpr").child("docpartobj").child("docpartgallery")
    return node.name == "sdt" and gallery.get("val") == "Table of Contents"


def _setting(name: str, looks: list[Node]) -> str | None:
    found = (look.child(name) for look in looks)
    return next((node.get("val") for node in found if node.name), None)


def _is_on(name: str, looks: list[Node]) -> bool:
    return _setting(name, looks) not in (None, *_OFF)


def _emphasis(looks: list[Node]) -> Emphasis | None:
    return "strong" if _is_on("b", looks) else "moderate" if _is_on("i", looks) else None


def _unwrapped(blocks: list[Block]) -> list[Block]:
    """Without the empty paragraphs, and with those joined that are only lines of one."""
    kept = []
    for block, following in zip(blocks, [*blocks[1:], Block(())], strict=True):
        line, next_line = block.title, following.title
        is_plain = block.ends == following.ends == "paragraph" and not (
            block.level or following.level
        )
        if (
            is_plain
            and next_line
            and len(line) in WRAPPED_CHARS
            and not line_ends.is_finished(line)
        ):
            is_wrap = line_ends.leans_on(line) or line_ends.first_word(next_line)[:1].islower()
            block = block._replace(ends="nothing") if is_wrap else block
        if block.runs:
            kept.append(block)
    return kept
