"""Word (.docx): the body as it would print with every change accepted, and its notes.

Headers, footers, comments and charts are parts of their own, whose words are only counted.
"""

import io
import re
import unicodedata
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from topline.frontend.documents import line_ends
from topline.frontend.documents.archive import Archive, resolve
from topline.frontend.documents.left_out import LeftOut
from topline.frontend.documents.ornaments import is_ornament
from topline.frontend.documents.outline import with_chapters
from topline.frontend.documents.prose import (
    Block,
    Contents,
    Run,
    has_words,
    in_pieces,
    with_scenes,
    without_overall_emphasis,
)
from topline.frontend.documents.recognition import is_archive
from topline.frontend.documents.tree import Node, children_of, parse
from topline.frontend.documents.word_changes import IN_CONTENTS, settle, text_of
from topline.frontend.documents.word_lists import Lists
from topline.frontend.documents.word_runs import Runs
from topline.frontend.documents.word_styles import Styles, heading_level, properties, value

USUAL_BODY = "word/document.xml"
WRAPPED_CHARS = range(40, 100)
"""The lengths of a full line, in text that was pasted with a paragraph to each line."""
MAX_EMBEDDING = 4
"""Word files within one another."""

_UNREAD_PARTS = dict.fromkeys(("header", "footer"), "in headers and footers")
_UNREAD_PARTS |= dict.fromkeys(("chart", "diagramData"), "in charts and diagrams")
_UNREAD_PARTS |= {"comments": "in comments"}
_CONTENTS_STYLE = re.compile(r"toc ?(?:\d|heading)")


class _Relation(NamedTuple):
    id: str
    kind: str
    path: str


def body_of(archive: Archive) -> str | None:
    """The main part, if the archive is a Word document."""
    for _, kind, path in _related(archive, ""):
        if kind == "officeDocument" and path.startswith("word/") and path in archive:
            return path
    return USUAL_BODY if USUAL_BODY in archive else None


def read_word(archive: Archive, body: str) -> Contents:
    facts = _part(archive, "docProps/core.xml")
    title, author = (next(facts.find(name), Node("")).text.strip() for name in ("title", "creator"))
    left_out = LeftOut()
    blocks = _unwrapped(list(_Reader(archive, body, left_out).blocks()))
    left_out.report(archive.name)
    return Contents(in_pieces(with_chapters(blocks)), title, author)


def _part(archive: Archive, path: str) -> Node:
    return parse(archive.text(path), xml=True) if path in archive else Node("")


def _related(archive: Archive, part: str) -> list[_Relation]:
    folder, _, name = part.rpartition("/")
    relations = _part(archive, f"{folder}/_rels/{name}.rels".lstrip("/")).find("relationship")
    return [
        _Relation(r.get("id"), r.get("type").rpartition("/")[2], resolve(part, r.get("target"))[0])
        for r in relations
    ]


class _Reader:
    def __init__(self, archive: Archive, body: str, left_out: LeftOut, depth: int = 0) -> None:
        self._archive, self._left_out, self._depth = archive, left_out, depth
        self._text = archive.text(body)
        related = _related(archive, body)
        self._paths = {relation.id: relation.path for relation in related}
        self._unread = {path: _UNREAD_PARTS[k] for _, k, path in related if k in _UNREAD_PARTS}
        by_kind = {relation.kind: relation.path for relation in related}

        def part(kind: str) -> Node:
            return _part(archive, by_kind.get(kind, f"word/{kind}.xml"))

        self._styles = Styles(part("styles"))
        self._lists = Lists(part("numbering"))
        self._runs = Runs(self._text, self._styles, left_out, self._refer)
        self._notes = {
            (f"{kind}reference", note.get("id")): note
            for kind in ("footnote", "endnote")
            for note in part(f"{kind}s").find(kind)
        }
        self._due: list[Node] = []
        """Notes that have been referred to. They are read where the section ends."""
        self._held: list[Run] = []
        """A drop cap, or text whose paragraph mark was deleted: the start of the next paragraph."""
        self._chunks: dict[str, list[Block]] = {}

    def blocks(self) -> Iterator[Block]:
        for child in children_of("body", self._text, xml=True):
            if child.name == "p" and not (child.children or self._held):
                yield Block(())
                continue
            due = len(self._due)
            for block in self._blocks_in(child):
                if block.level and due:
                    notes, self._due, due = self._due[:due], self._due[due:], 0
                    yield from (each for note in notes for each in self._note(note))
                yield block
        yield from self._rest()
        for note in self._due:
            yield from self._note(note)
        for path, reason in self._unread.items():
            settle(root := _part(self._archive, path), self._left_out)
            self._left_out.add(reason, text_of(root))

    def _note(self, note: Node) -> Iterator[Block]:
        for block in self._blocks_in(note):
            yield block._replace(parts=(*block.parts, "footnotes"))

    def _refer(self, mark: Node) -> None:
        if note := self._notes.pop((mark.name, mark.get("id")), None):
            self._due.append(note)

    def _blocks_in(self, root: Node) -> Iterator[Block]:
        holder = Node("", children=[root])
        settle(holder, self._left_out)
        stack: list[Node | None] = [holder]
        while stack:
            node, boxes = stack.pop(), list[Node]()
            if node is None or node.name in ("tbl", "altchunk"):
                yield from self._rest()
            if node is None:
                continue
            if node.name == "p":
                yield from self._paragraph(node, boxes)
            elif node.name == "altchunk":
                yield from self._chunk(self._paths.get(node.get("id"), node.get("id")))
            elif node.name == "tr" and (row := self._row(node, boxes)):
                yield row
            else:
                boxes = node.elements()
                stack += [None] * (node.name in ("tc", "footnote", "endnote", "txbxcontent"))
            stack += reversed(boxes)

    def _rest(self) -> Iterator[Block]:
        """Text that waited to be joined to a paragraph, where none follows."""
        runs, self._held = self._held, []
        if has_words("".join(run.text for run in runs)):
            yield Block(without_overall_emphasis(runs))

    def _row(self, row: Node, boxes: list[Node]) -> Block | None:
        """A row of short cells is one sentence. None for a table that only lays out the page."""
        cells = [cell.elements("p", "tbl", "altchunk") for cell in row.elements("tc")]
        if not cells or any([part.name for part in cell] != ["p"] for cell in cells):
            return None
        if any(text_of(other) for other in row.elements() if other.name != "tc"):
            return None
        runs: list[Run] = []
        for (paragraph,) in cells:
            for block in [*self._paragraph(paragraph, boxes), *self._rest()]:
                ends_in_mark = runs and runs[-1].text.rstrip().endswith(tuple(".,;:!?"))
                runs += [Run(" " if ends_in_mark else ", ")] * bool(runs and block.runs)
                runs += block.runs
        return Block(tuple(runs), "sentence", is_item=True, parts=("tables",))

    def _paragraph(self, paragraph: Node, boxes: list[Node]) -> Iterator[Block]:
        own = properties(paragraph.child("ppr"))
        style = self._styles.named(value(own, "pstyle") or self._styles.usual)
        settings, runs = style.paragraph | own, self._runs.of(paragraph, style, boxes)
        if _CONTENTS_STYLE.fullmatch(style.names[0]):
            self._left_out.add(IN_CONTENTS, "".join(run.text for run in runs))
            return
        if "framepr" in own and own["framepr"].get("dropcap") in ("drop", "margin"):
            self._held += [run._replace(emphasis=None) for run in runs]
            return
        mark = own.get("rpr", Node(""))
        is_unprinted = not runs and self._styles.look(mark, style).is_hidden
        if mark.elements("del", "movefrom") or is_unprinted:
            self._held += runs
            return
        runs, self._held = self._held + runs, []
        number, level = self._lists.next_label(settings), heading_level(style, settings)
        if not any(_shows(run.text) for run in runs):
            yield Block((), opens_scene=is_ornament("".join(run.text for run in runs)))
            return
        yield Block(
            (*([Run(f"{number}: ")] if number else []), *without_overall_emphasis(runs)),
            "paragraph" if number is None or level else "sentence",
            level,
            is_code="source code" in style.names,
            is_item=number is not None or "source code" in style.names,
            parts=("captions",) * ("caption" in style.names),
        )

    def _chunk(self, path: str) -> list[Block]:
        """The blocks of an embedded file. Each use of it is paid for, as if it were written out."""
        archive = self._archive
        if path in self._chunks:
            for block in self._chunks[path]:
                archive.counted(block.text + " ", " ")
            return self._chunks[path]
        if not is_archive(data := archive.data(path)):
            from topline.frontend.documents.word_chunks import chunk_blocks

            blocks = chunk_blocks(archive, path, data, self._left_out)
        else:
            inner = Archive(io.BytesIO(data), archive.name, within=archive)
            if not (body := body_of(inner)) or self._depth >= MAX_EMBEDDING:
                raise archive.damaged(f"{path[:80]!r} in it is no Word file, or lies too deep")
            blocks = list(_Reader(inner, body, self._left_out, self._depth + 1).blocks())
        return self._chunks.setdefault(path, blocks)


def _shows(text: str) -> bool:
    """Whether there are words, or a symbol that is spoken or reported, as a tick in a cell is."""
    return has_words(text) or any(unicodedata.category(char) in ("So", "Co") for char in text)


def _unwrapped(blocks: list[Block]) -> list[Block]:
    """Without the empty paragraphs, and with those joined that are only lines of one."""
    kept = []
    for block, following in pairwise([*blocks, Block(())]):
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
        kept.append(block)
    return list(with_scenes(kept))
