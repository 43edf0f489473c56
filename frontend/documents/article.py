"""Which part of a page its reader came for.

All of this is guessing, so it is bounded: no guess takes most of the page, a wrapper of the main
content, or anything but labels and links within that content.
"""

import re

from topline.frontend.documents.left_out import LeftOut
from topline.frontend.documents.prose import Run
from topline.frontend.documents.sizes import Sizes, prune
from topline.frontend.documents.tree import BLOCKS, HEADINGS, Node
from topline.frontend.documents.visibility import AROUND

MAIN_SHARE = 0.25
"""A <main> or <article> with less of the text than this, and no first heading, is not believed."""
LEADING_SHARE = 0.6
"""What lies outside the main content is left out only if that has this much of the text."""
MENU_LINKS = 3
MENU_SHARE = 0.8
"""A block with so many links, which are so much of its text, is a menu."""
TEXT_CHARS = 200
"""With less in its paragraphs, a page that is mostly links is an index, and they are its text."""

_OUTSIDE = "outside the article"
_AROUND_ROLES = frozenset("banner contentinfo complementary".split())
_NOTICES = frozenset(
    """cookie cookies consent comments ad ads advert advertisement newsletter subscribe popup modal
    footer""".split()
)
"""Names that are not also given to the wrappers of a page's layout."""
_AROUND = _NOTICES | frozenset(
    """nav navbar navigation navbox menu sidebar breadcrumb breadcrumbs share sharing social related
    sponsored masthead promo toc pagination catlinks""".split()
)
_AROUND_PARTS = frozenset(
    """site page main top bottom left right primary global bar banner notice box wrapper container
    links buttons area posts articles stories""".split()
)
"""What an id may have besides, and still name no section of the text, as "related-work" does."""
_DESCRIBING = frozenset("has with no without is tag category".split())
_CAMEL = re.compile(r"[A-Z]?[a-z]+|[A-Z]+")


def keep_article(root: Node, left_out: LeftOut) -> None:
    """Take the menus and notices out of a page, and what lies outside its main content."""
    sizes = Sizes(root)
    if not sizes.text[root]:
        return
    main = _believed([n for n in sizes.nodes if "main" in (n.name, n.get("role"))], sizes, root)
    within = [item for item in (main or root).walk() if isinstance(item, Node)]
    article = _believed([node for node in within if _is_article(node)], sizes, main or root)
    leads = article and (not main or sizes.text[article] >= MAIN_SHARE * sizes.text[main])
    guesses = _Surroundings(sizes, article if leads else main, main).guesses()
    prune(root, lambda node: AROUND if node in guesses else None, left_out)
    if content := main or article:
        _remove_outside(content, Sizes(root), left_out)


def _is_article(node: Node) -> bool:
    return "article" in (node.name, node.get("role")) or node.get("itemprop") == "articleBody"


def _believed(nodes: list[Node], sizes: Sizes, whole: Node) -> Node | None:
    titled = [node for node in nodes if node in sizes.titled and node in sizes.prose]
    large = [node for node in nodes if sizes.text[node] >= MAIN_SHARE * sizes.text[whole]]
    return max(titled or large, key=sizes.text.__getitem__, default=None)


class _Surroundings:
    """`content` is what the page declares as its text: `main`, or an article.

    Beside an article that is in `main`, only notices and comments may go if they have prose.
    """

    def __init__(self, sizes: Sizes, content: Node | None, main: Node | None) -> None:
        self._sizes, self._content, self._main = sizes, content, main
        self._is_declared = content in sizes.prose
        self._titles = [node for node in sizes.nodes if node.name == "h1"]
        self._body = content or max(sizes.nodes, key=self._paragraphs)
        """Where the page declares nothing, the element with most text in its own paragraphs."""
        self._body_size = self._paragraphs(self._body)
        self._wrappers = sizes.lineage(self._body) if content or self._is_titled() else set()

    def guesses(self) -> set[Node]:
        """The elements to leave out."""
        sizes, found = self._sizes, list[Node]()
        stack = [(sizes.root, False, False, False)]
        while stack:
            parent, in_content, in_main, in_section = stack.pop()
            in_main = in_main or parent is self._main
            in_content = in_content or parent is self._content
            in_section = in_section or in_content or parent.name in ("article", "main", "section")
            for node in parent.elements():
                is_content = in_content or (in_main and not _is_notice(node))
                if self._may_go(node, is_content) and self._surrounds(node, parent, in_section):
                    found.append(node)
                elif node.name != "pre":
                    stack.append((node, in_content, in_main, in_section))
        if not self._has_text():
            # An index is its links, however many lists they are in.
            lists = {node for node in found if self._is_list(node)}
            if 2 * sum(map(self._size, lists)) > self._size(sizes.root):
                found = [node for node in found if node not in lists]
        if not self._is_declared and 2 * sum(map(sizes.text.__getitem__, found)) > self._whole():
            return {node for node in found if node not in sizes.prose or self._is_spare(node)}
        return set(found)

    def _whole(self) -> int:
        return self._sizes.text[self._sizes.root]

    def _paragraphs(self, node: Node) -> int:
        return sum(self._sizes.text[child] for child in node.elements("p"))

    def _is_titled(self) -> bool:
        return self._body in self._sizes.titled and self._body in self._sizes.prose

    def _is_spare(self, node: Node) -> bool:
        """Whether it is plainly a notice, and the page has a titled text elsewhere."""
        return self._is_titled() and _is_notice(node)

    def _may_go(self, node: Node, in_content: bool) -> bool:
        sizes = self._sizes
        if node.name not in BLOCKS or node.name in (*HEADINGS, "body") or node in self._wrappers:
            return False
        if in_content:
            is_small_text = node.name in ("p", "table", "dl", "pre", "figure", "blockquote")
            is_small_text |= node.name in ("ul", "ol") and not sizes.links[node]
            return not (node in sizes.prose or is_small_text or self._has_heading(node))
        return not sizes.holds_most(node) or (self._is_declared and _is_notice(node))

    def _has_heading(self, node: Node) -> bool:
        """One over a list of links, as "Related" is, does not count."""
        return node in self._sizes.headed and self._sizes.links[node] < MENU_LINKS

    def _surrounds(self, node: Node, parent: Node, in_section: bool) -> bool:
        sizes, titles = self._sizes, self._titles
        if node.name == "header" or "header" in (node.get("id"), node.get("class")):
            is_retitled = self._content in sizes.headed or len(titles) > 1
            if not in_section and (node not in sizes.titled or is_retitled):
                return True
        if node.name in ("aside", "footer", "menu") or node.get("role") in _AROUND_ROLES:
            return parent.name not in ("blockquote", "figure")
        if node.name == "form" or _names(node):
            # Among the paragraphs of the text, only a notice is known by its name alone.
            is_among = parent is self._body and parent.name not in ("", "html", "body")
            return not (is_among and node in sizes.prose) or _is_notice(node)
        return self._is_list(node) and not in_section

    def _size(self, node: Node) -> int:
        return self._sizes.linked[node] + self._sizes.text[node]

    def _is_list(self, node: Node) -> bool:
        """Whether it is nearly all links, and has no name but that of a table of contents."""
        is_linked = self._sizes.linked[node] > MENU_SHARE * self._size(node)
        is_named = node.name in ("header", "footer", "aside", "menu") or _names(node) - {"toc"}
        return is_linked and self._sizes.links[node] >= MENU_LINKS and not is_named

    def _has_text(self) -> bool:
        return self._is_declared or self._body_size > TEXT_CHARS


def _remove_outside(content: Node, sizes: Sizes, left_out: LeftOut) -> None:
    """The title is kept if the content has none, and so are other articles beside an article."""
    if content not in sizes.text or sizes.text[content] < LEADING_SHARE * sizes.text[sizes.root]:
        return
    kept = {content}
    if _is_article(content):
        kept |= {node for node in sizes.nodes if _is_article(node) and node in sizes.prose}
    title = next(sizes.root.find("h1"), None)
    first = next(content.find(*HEADINGS, "p"), None)
    if title and content not in sizes.titled and (first is None or first.name == "p"):
        kept.add(title)
    holders = set(kept)
    for node in reversed(sizes.nodes):
        if node in holders and node in sizes.parent:
            holders.add(sizes.parent[node])
    outside, stack = set[Node](), [sizes.root]
    while stack:
        if (node := stack.pop()) not in kept:
            node.children = [
                Node("span", children=[c]) if isinstance(c, Run) else c for c in node.children
            ]
            outside.update(child for child in node.elements() if child not in holders)
            stack += [child for child in node.elements() if child in holders]
    prune(sizes.root, lambda node: _OUTSIDE if node in outside else None, left_out)


def _is_notice(node: Node) -> bool:
    is_declared = node.name in ("header", "footer") or node.get("role") in ("banner", "contentinfo")
    return is_declared or bool(_names(node) & _NOTICES)


def _names(node: Node) -> set[str]:
    """The words of its class or id that say that it is a menu, a notice or an advertisement."""
    found: set[str] = set()
    for name in node.get("class").split():
        words = [word.lower() for word in _CAMEL.findall(name)]
        if words and words[0] not in _DESCRIBING:
            found |= _AROUND.intersection((words[0], words[-1]))
    rest = {word.lower() for word in _CAMEL.findall(node.get("id"))} - _AROUND_PARTS
    is_named = rest <= _AROUND and (node.name != "section" or rest == {"comments"})
    return found | rest if is_named else found
