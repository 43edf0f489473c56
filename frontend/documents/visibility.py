"""Which elements of a page or chapter show as text, by its markup and its style sheets."""

import re
from collections.abc import Sequence
from itertools import islice, pairwise

from topline.frontend.documents import css
from topline.frontend.documents.left_out import LeftOut
from topline.frontend.documents.prose import Run, has_words
from topline.frontend.documents.sizes import LABEL_CHARS, Sizes, prune
from topline.frontend.documents.tree import BLOCKS, HEADINGS, Node

HIDDEN, AROUND = "hidden", "in menus, notices and the like"

_NO_TEXT = frozenset(
    "head title script style template iframe datalist rp map noembed noframes desc".split()
)
_STAND_INS = frozenset("noscript canvas video audio".split())
_OTHERS = dict.fromkeys(("select", "textarea", "nav"), AROUND)
_OTHERS |= {"svg": "in drawings", "del": "struck out", "rt": "in ruby"}
_AROUND_ROLES = frozenset(
    """navigation search menu menubar toolbar dialog alertdialog tooltip doc-toc doc-pagelist toc
    landmarks page-list""".split()
)
_MARKS = frozenset(
    """doc-pagebreak doc-noteref doc-backlink pagebreak noteref backlink pagenum pageno page-number
    fnanchor footnote-ref footnote-back footnote-backref headerlink mw-editsection
    mw-cite-backlink""".split()
)
"""The roles and classes of page numbers and of the marks that lead to a note and back."""
_HIDING_CLASSES = frozenset(
    """hidden is-hidden d-none sr-only visually-hidden visuallyhidden screen-reader-text skip-link
    mw-jump-link""".split()
)
_SHOWN_WHEN_WIDE = re.compile(r"\b(?:\w\w:|d-\w\w-)(?:block|flex|inline|grid)")
_FOLDING = re.compile(r"accordion|collaps|faq|question", re.IGNORECASE)
_TITLES = (*HEADINGS, "dt", "summary", "legend", "th", "caption")
_MATHML = "http://www.w3.org/1998/Math/MathML"
_LEVELS_UP = 3
"""How far round a button its heading, or the panel that it opens, is looked for."""


def remove_hidden(
    root: Node, left_out: LeftOut, sheets: Sequence[css.Sheet] = (), *, is_page: bool = False
) -> None:
    """On a web page, a script may show what is hidden, so the page's own text is spared."""
    own = "\n".join(style.text for style in root.find("style") if css.is_for_screen(style))
    for node in root.walk():
        if isinstance(node, Node) and node.name.rpartition(":")[2] == "switch":
            node.children = _chosen_case(node)
    prune(root, lambda node: "" if node.name in _NO_TEXT else None, left_out)
    sheets = [*sheets[: css.MOST_SHEETS], *([css.Sheet(own)] if own else [])]
    prune(root, _Visibility(Sizes(root), sheets, is_page=is_page).reason, left_out)


def _chosen_case(switch: Node) -> list[Node | Run]:
    """EPUB's switch shows one child: the first case that the reader supports, or the default."""
    parts = [(child.name.rpartition(":")[2], child) for child in switch.elements()]
    cases = [c for name, c in parts if name == "case" and c.get("required-namespace") == _MATHML]
    cases += [child for name, child in parts if name == "default"]
    return [cases[0]] if cases else switch.children


class _Visibility:
    def __init__(self, sizes: Sizes, sheets: Sequence[css.Sheet], *, is_page: bool) -> None:
        self._sizes, self._sheets, self._is_page = sizes, sheets, is_page
        self._next: dict[Node, Node] = {}
        self._in_sentence: set[Node] = set()
        self._shows_within: set[Node] = set()
        """Those that hold an element with `visibility: visible`."""
        self._content: set[Node] = set()
        for node in reversed(sizes.nodes):
            self._note(node)
        self._panels: set[Node] = set()
        """What the headings of an accordion, or tabs, open."""
        by_id = {node.get("id"): node for node in sizes.nodes if node.get("id")}
        self._read_buttons = {n for n in sizes.nodes if _is_button(n) and self._is_text(n, by_id)}

    def reason(self, node: Node) -> str | None:
        """Why an element is not read; None if it is."""
        why = self._reason(node)
        return None if why is None or self._is_the_page(node, why) else why

    def _note(self, node: Node) -> None:
        parent = self._sizes.parent.get(node, node)
        if inner := node.elements():
            self._next.update(pairwise(inner))
            if any(isinstance(child, Run) and has_words(child.text) for child in node.children):
                self._in_sentence.update(inner if node.name in ("p", "li", "td", "dd") else ())
        if node in self._shows_within or (
            node.attributes and css.is_hidden(node, self._sheets, "visibility") is False
        ):
            self._shows_within.add(parent)
        if node in self._content or node.name in ("main", "article"):
            self._content |= {node, parent}

    def _reason(self, node: Node) -> str | None:
        if node.name in _OTHERS:
            return _OTHERS[node.name]
        if node.name in _STAND_INS or (node.name == "dialog" and "open" not in node.attributes):
            return HIDDEN
        if _is_button(node) and node not in self._read_buttons:
            return AROUND
        if not node.attributes or node.name in ("html", "body", "main") or node.child("math").name:
            return None
        roles = f"{node.get('role')} {node.get('epub:type')}".lower().split()
        classes = node.get("class").split()
        if _AROUND_ROLES.intersection(roles):
            return AROUND
        if _MARKS.intersection(roles + classes) and self._sizes.text[node] <= LABEL_CHARS:
            return "in page numbers and notes' marks"
        if node in self._panels or "tabpanel" in roles:
            return None
        return HIDDEN if self._is_hidden(node, classes) else None

    def _is_hidden(self, node: Node, classes: list[str]) -> bool:
        if "hidden" in node.attributes or node.get("aria-hidden") == "true":
            return node.name != "figcaption" and node.get("hidden") != "until-found"
        if css.is_hidden(node, self._sheets, "visibility") and node not in self._shows_within:
            return True
        if (is_hidden := css.is_hidden(node, self._sheets, "display")) is not None:
            return is_hidden or (node.name == "span" and bool(_HIDING_CLASSES & set(classes)))
        is_marked = bool(_HIDING_CLASSES.intersection(classes))
        return is_marked and not _SHOWN_WHEN_WIDE.search(node.get("class"))

    def _is_the_page(self, node: Node, why: str) -> bool:
        """Whether it is a wrapper that a script would show, or one whose end tag is missing."""
        sizes = self._sizes
        if not self._is_page or not sizes.holds_most(node) or node not in sizes.prose:
            return False
        if node in self._content or node in sizes.titled:
            return True
        is_block = node.name in BLOCKS and node.name != "p"
        rest = sizes.text[sizes.root] - sizes.text[node]
        paragraphs = len(list(islice(node.find("p"), 2)))
        if why != HIDDEN:
            return is_block and paragraphs > 0 and (not rest or sizes.root not in self._content)
        return is_block and (not rest or (rest <= LABEL_CHARS and paragraphs > 1))

    def _is_text(self, button: Node, by_id: dict[str, Node]) -> bool:
        """Whether a button is a heading, or a word of a sentence. Notes the panel that it opens."""
        sizes, around = self._sizes, [button]
        while len(around) <= _LEVELS_UP and around[-1] in sizes.parent:
            around.append(sizes.parent[around[-1]])
        size = sizes.text[button] + sizes.linked[button]
        # Wrappers that hold nothing else, unlike a heading with a "Copy link" beside its words.
        around = [node for node in around if sizes.text[node] + sizes.linked[node] == size]
        is_title = button in sizes.headed or any(
            node.name in _TITLES or node.get("role") == "heading" for node in around
        )
        panels = [by_id[name] for name in button.get("aria-controls").split() if name in by_id]
        panels = panels or [self._next[node] for node in around if node in self._next][:1]
        panels = [panel for panel in panels if panel in sizes.prose]
        folds = "aria-expanded" in button.attributes and "aria-haspopup" not in button.attributes
        folds = folds and ("aria-controls" in button.attributes or button in sizes.prose)
        folds = folds or any(_FOLDING.search(node.get("class")) for node in around)
        asks = any(isinstance(c, Run) and c.text.rstrip().endswith("?") for c in button.children)
        if size and (is_title or asks or (folds and panels)):
            self._panels.update(panels)
            return True
        return button in self._in_sentence or (button.name != "button" and button in sizes.prose)


def _is_button(node: Node) -> bool:
    return node.name == "button" or node.get("role") == "button"
