"""HTML and XHTML: a page's article, or a book's chapter, as blocks."""

import html
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import count, islice

from topline.core.errors import InputError
from topline.core.markup import Emphasis
from topline.frontend.documents import footnotes
from topline.frontend.documents.article import keep_article
from topline.frontend.documents.css import Sheet
from topline.frontend.documents.formulas import formula
from topline.frontend.documents.left_out import LeftOut
from topline.frontend.documents.numbering import label, whole_number
from topline.frontend.documents.ornaments import is_ornament
from topline.frontend.documents.prose import LINE_BREAK, Block, Ending, Run, has_words, with_scenes
from topline.frontend.documents.tree import BLOCKS, HEADINGS, Node, parse
from topline.frontend.documents.visibility import remove_hidden

MAX_PAGE_TAGS = 2_000_000
"""A whole reference manual on one page has some hundreds of thousands."""

_EMPHATIC: dict[str, Emphasis] = {"em": "moderate", "i": "moderate", "b": "strong"}
_EMPHATIC |= {"strong": "strong"}
_SENTENCES = frozenset("li dt dd tr caption summary legend".split())
_DROP_CAP = re.compile(r"drop-?_?cap|first-?_?letter|\binitial\b|lettrine", re.IGNORECASE)
_LONGEST_MARK_CHARS = 24
_MARK = re.compile(r"\s*+(?:[\[(]?+(?:\d{1,3}|[*†‡]{1,3})[\])]?+|↩\ufe0e?\ufe0f?)\s*+")
_WORDS = re.compile(r"\s*+[^\W\d_]{2}(?![^\W\d_]*+ ?\d)[^][]++")
"""What is raised and linked, and yet no mark as "a", "note 3" and "[edit]" are."""
_NOTE_TARGET = re.compile(r"#.*(?:fn|note|ftn|edn|cite|foot)", re.IGNORECASE)
_CELLS_TRIED = 20
_PARTS = {
    **dict.fromkeys(
        """footnote footnotes endnote endnotes rearnote rearnotes doc-footnote doc-endnote
        doc-endnotes footnote-list reflist""".split(),
        "footnotes",
    ),
    **dict.fromkeys("caption wp-caption-text thumbcaption image-caption".split(), "captions"),
    **dict.fromkeys(("pg-boilerplate", "pg-header", "pg-footer"), "gutenberg"),
}
"""By role, class or id."""
_SCENE_BREAK = Block((), opens_scene=True)
_LINE = re.compile(r"[^\n]*+\n++|[^\n]++")
_PROSE_LINE = re.compile(r"[^{}<>=\\|#$/]*+")


def page_blocks(text: str) -> list[Block]:
    """The article of a web page, with offsets into `text`."""
    root, left_out = page_tree(text), LeftOut()
    remove_hidden(root, left_out, is_page=True)
    keep_article(root, left_out)
    left_out.report("the page")
    return _Writer().blocks_of(root)


def page_tree(text: str) -> Node:
    if text.count("<") > MAX_PAGE_TAGS:
        raise InputError(f"the page has over {MAX_PAGE_TAGS:,} tags, which is the limit; divide it")
    return parse(text)


def chapter_blocks(root: Node, left_out: LeftOut, sheets: Sequence[Sheet] = ()) -> list[Block]:
    """All that shows of a file in a book, which has no menus to leave out."""
    remove_hidden(root, left_out, sheets)
    return _Writer().blocks_of(root)


def title_and_author(root: Node) -> tuple[str, str]:
    title = html.unescape(next(root.find("title"), Node("")).text)
    authors = (meta.get("content") for meta in root.find("meta") if meta.get("name") == "author")
    return " ".join(title.split()), next(authors, "")


@dataclass(frozen=True)
class _Setting:
    """What the elements round a piece of text make of it."""

    emphasis: Emphasis | None = None
    level: int = 0
    is_code: bool = False
    in_item: bool = False
    """Within a list item or table cell, where a paragraph is no new paragraph of speech."""
    in_cell: bool = False
    labels: Iterator[str] | None = None
    parts: tuple[str, ...] = ()


class _Writer:
    def __init__(self) -> None:
        self._blocks: list[Block] = []
        self._runs: list[Run] = []
        self._anchors: list[str] = []
        self._setting = _Setting()
        """That of the block's last text."""
        self._parts: tuple[str, ...] = ()
        """Those that all of the block's text is in."""
        self._is_bare = True
        """Whether the block has no more than a list's number or a drop cap so far."""

    def blocks_of(self, root: Node) -> list[Block]:
        # No recursion: tags that are never closed nest thousands deep.
        stack: list[tuple[Node | Run, _Setting, bool]] = [(root, _Setting(), False)]
        while stack:
            item, setting, is_end = stack.pop()
            if isinstance(item, Run):
                self._add(item, setting)
            elif is_end:
                self._edge(item, setting, is_end=True)
            elif not self._replaces(item, setting):
                self._edge(item, setting, is_end=False)
                inner = self._enter(item, setting)
                stack.append((item, setting, True))
                stack += [(child, inner, False) for child in reversed(item.children)]
        self._end("paragraph")
        return list(with_scenes(self._blocks))

    def _replaces(self, node: Node, setting: _Setting) -> bool:
        """Read an element that is not read as its content is."""
        name = node.name
        if name == "br":
            self._break(node, setting)
        elif name == "math":
            self._add(formula(node), setting)
        elif name == "img":
            alt = node.get("alt").strip()
            if len(alt) == 1 and alt.isupper() and self._is_bare:  # a drop cap
                self._runs.append(Run(alt, node.start, node.end))
            elif setting.level and self._is_bare:
                self._add(Run(alt + " ", node.start, node.end), setting)
        elif (read := self._small(node)) is not None:
            self._runs += read
        else:
            return False
        self._anchors += [inner.get("id") for inner in node.find(name, "a") if inner.get("id")]
        return True

    def _small(self, node: Node) -> list[Run] | None:
        """A footnote's mark, a power or a drop cap; None for anything else."""
        is_cap = self._is_bare and _DROP_CAP.search(node.get("class"))
        if node.name not in ("sup", "a") and not is_cap:
            return None
        runs = []
        for number, item in enumerate(node.walk()):
            if number > _LONGEST_MARK_CHARS:
                return None
            runs += [item] if isinstance(item, Run) else []
        text = "".join(run.text for run in runs)
        if is_cap:
            return runs if 0 < len(text.strip()) < 3 else None
        if node.name == "a":
            is_note = _NOTE_TARGET.search(node.get("href")[-100:]) or any(node.find("sup"))
            return [] if is_note and _MARK.fullmatch(text) else None
        if any(link.get("href") for link in node.find("a")) and len(text) < _LONGEST_MARK_CHARS:
            return None if _WORDS.fullmatch(text) and text.strip(" ivx") else []
        before = "".join(run.text[-footnotes.CONTEXT_CHARS :] for run in self._runs[-4:])
        if (read := footnotes.superscript(before, text)) == text:
            return None
        return [Run(read, runs[0].start, runs[-1].end or runs[-1].start + len(runs[-1].text))]

    def _enter(self, node: Node, setting: _Setting) -> _Setting:
        name = node.name
        if anchor := node.get("id") or (name == "a" and node.get("name")):
            self._anchors.append(anchor)
        if (part := _part(node)) and part not in setting.parts:
            setting = replace(setting, parts=(*setting.parts, part))
        if name in _EMPHATIC and setting.emphasis != "strong":
            return replace(setting, emphasis=_EMPHATIC[name])
        if name in HEADINGS:
            return replace(setting, level=int(name[1]))
        if name == "pre":
            start = "".join(run.text for run in islice(node.walk(), 50) if isinstance(run, Run))
            is_code = any(node.elements("code")) or not _PROSE_LINE.fullmatch(start)
            return replace(setting, is_code=is_code)
        if name in ("ol", "ul"):
            return replace(setting, labels=_labels(node) if name == "ol" else None)
        if name == "li" and setting.labels:
            self._runs.append(Run(next(setting.labels) + ": ", node.start, node.end))
        if name in ("td", "th"):
            is_layout = len(node.elements("p", "div", "table", *HEADINGS)) > 1
            return replace(setting, in_cell=not is_layout)
        return replace(setting, in_item=True) if name in _SENTENCES else setting

    def _edge(self, node: Node, setting: _Setting, *, is_end: bool) -> None:
        name = node.name
        if name in ("td", "th"):
            last = self._runs[-1].text.rstrip()[-1:] if self._runs else ""
            if not is_end and not self._is_bare:
                self._trim()
                comma = " " if last in tuple(".,;:!?") else ", "
                self._runs.append(Run(comma, node.start, node.end))
        elif name == "button":
            self._mark(" " * (not is_end))
        elif name == "q" and is_end:
            self._mark('"')
        elif name == "q":
            self._runs.append(Run('"', node.start, node.end))
        elif setting.in_cell and name in ("p", "div"):
            self._mark(" ")
        elif name in _SENTENCES or (name in BLOCKS and setting.in_item):
            self._end("sentence", keeps_label=not is_end and name not in _SENTENCES)
        elif name in BLOCKS:
            self._end("paragraph", keeps_label=not is_end)
            self._blocks += [_SCENE_BREAK] * (name == "hr" and is_end)

    def _mark(self, text: str) -> None:
        """A mark of our own, which takes no room, after the block's last text if it has any."""
        if text and self._runs:
            last = self._runs[-1]
            end = last.end or last.start + len(last.text)
            self._runs.append(Run(text, end, end))

    def _break(self, node: Node, setting: _Setting) -> None:
        self._trim()
        if setting.is_code:
            self._end("sentence")
        elif self._runs and self._runs[-1].text == LINE_BREAK:
            self._end("paragraph")
        elif self._runs:
            self._runs.append(Run(LINE_BREAK, node.start, node.end))

    def _add(self, run: Run, setting: _Setting) -> None:
        lines = [run]
        if setting.is_code and run.end is None:
            lines = [Run(line[0], run.start + line.start()) for line in _LINE.finditer(run.text)]
        for line in lines:
            is_blank = not line.text.strip()
            if not is_blank or not self._is_bare or self._runs:
                self._runs.append(line._replace(emphasis=setting.emphasis))
            if not is_blank:
                shared = (p for p in setting.parts if self._is_bare or p in self._parts)
                self._setting, self._parts, self._is_bare = setting, tuple(shared), False
            if setting.is_code and line.text.endswith("\n"):
                self._end("sentence")

    def _trim(self) -> None:
        while self._runs and not self._runs[-1].text.strip(" \t\r\n\xa0"):
            self._runs.pop()

    def _end(self, ends: Ending, *, keeps_label: bool = False) -> None:
        self._trim()
        if self._is_bare and keeps_label:
            return
        runs, setting = self._runs, self._setting
        text = "".join(run.text for run in runs)
        is_item = setting.in_item or setting.is_code
        if is_ornament(text) and not is_item and (self._blocks or not has_words(text)):
            self._blocks.append(_SCENE_BREAK)
        elif has_words(text):
            if len(runs[0].text.strip()) == 1 and runs[1:] and runs[1].text[:1].isalpha():
                runs[0] = runs[0]._replace(emphasis=runs[1].emphasis)  # a bold initial
            anchors, self._anchors = tuple(self._anchors), []
            block = Block(tuple(runs), ends, setting.level, setting.is_code, anchors, is_item)
            self._blocks.append(block._replace(parts=self._parts))
        elif ends == "paragraph" and self._blocks:
            self._blocks[-1] = self._blocks[-1]._replace(ends=ends)
        self._runs, self._is_bare = [], True


def _part(node: Node) -> str | None:
    """The kind of thing that a listener may skip, if the element is one."""
    if node.name == "table":
        cells = islice(node.find("td"), _CELLS_TRIED)
        is_layout = any(len(cell.elements("p", "div", "table", *HEADINGS)) > 1 for cell in cells)
        return None if is_layout or node.get("role") == "presentation" else "tables"
    if node.name in ("caption", "figcaption"):
        return "captions"
    if not node.attributes or node.name in ("html", "body", "main", "a"):
        return None
    names = " ".join(map(node.get, ("role", "epub:type", "class", "id"))).lower().split()
    return next((_PARTS[name] for name in names if name in _PARTS), None)


def _labels(ordered: Node) -> Iterator[str] | None:
    if re.search(r"list-style[-\w]*:\s*none", ordered.get("style")):
        return None
    items = len(ordered.elements("li"))
    step = -1 if "reversed" in ordered.attributes else 1
    first = whole_number(ordered.get("start"), items if step < 0 else 1)
    return (label(number, ordered.get("type")) for number in count(first, step))
