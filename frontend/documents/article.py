"""Which parts of a page are to be read: what shows, and of that, the article."""

import re
from collections.abc import Iterable

from topline.frontend.documents.prose import Run
from topline.frontend.documents.tree import BLOCKS, HEADINGS, Node

MAIN_SHARE = 0.25
"""A <main> or lone <article> with less of the page's text than this is not believed."""
LEADING_SHARE = 0.6
"""One of several articles is the article if it has this much of the text."""
MENU_LINKS = 3
MENU_SHARE = 0.8
"""A block with so many links, which are so much of its text, is a menu."""

_UNREAD = frozenset(
    """head title script style template noscript svg iframe canvas video audio select datalist
    button textarea nav rt rp del map noembed noframes""".split()
)
_UNREAD_ROLES = frozenset(
    """navigation search menu menubar toolbar dialog alertdialog tooltip button doc-pagebreak
    doc-noteref doc-backlink doc-toc doc-pagelist pagebreak noteref backlink toc landmarks
    page-list""".split()
)
_UNREAD_CLASSES = frozenset(
    """hidden is-hidden d-none sr-only visually-hidden visuallyhidden screen-reader-text skip-link
    pagenum pageno page-number noteref fnanchor footnote-ref footnote-back footnote-backref
    headerlink mw-editsection mw-cite-backlink mw-jump-link""".split()
)
_SHOWN_WHEN_WIDE = re.compile(r"\b(?:\w\w:|d-\w\w-)(?:block|flex|inline|grid)")
_HIDING = re.compile(r"display\s*+:\s*+none|visibility\s*+:\s*+hidden", re.IGNORECASE)
_CSS_PIECE = re.compile(r"/\*.*?(?:\*/|$)|[{}]|[^{}/]++|/", re.DOTALL)
_SELECTOR = re.compile(r"[\w-]*+[.#][\w-]++")

_AROUND_ROLES = frozenset("banner contentinfo complementary".split())
_AROUND = frozenset(
    """nav navbar navigation navbox menu sidebar breadcrumb breadcrumbs cookie cookies consent
    share sharing social comments related ad ads advert advertisement sponsored footer masthead
    newsletter subscribe promo popup modal toc pagination catlinks""".split()
)
_AROUND_PARTS = frozenset(
    """site page main top bottom left right primary global bar banner notice box wrapper container
    links buttons area posts articles stories""".split()
)
"""What an id may have besides, and still name no section of the text, as "related-work" does."""
_DESCRIBING = frozenset("has with no without is tag category".split())
_CAMEL = re.compile(r"[A-Z]?[a-z]+|[A-Z]+")


class Visibility:
    """What a page's own markup and style sheets hide. Only simple selectors are followed."""

    def __init__(self, sheets: Iterable[str]) -> None:
        self._hidden: set[str] = set()
        for sheet in sheets:
            self._read(sheet)

    def hides(self, node: Node) -> bool:
        if node.name in _UNREAD or (node.name == "dialog" and "open" not in node.attributes):
            return True
        if not node.attributes or node.name in ("html", "body", "main") or node.child("math").name:
            return False
        if "hidden" in node.attributes or node.get("aria-hidden") == "true":
            return node.name != "figcaption" and node.get("hidden") != "until-found"
        roles = f"{node.get('role')} {node.get('epub:type')}".lower().split()
        if _HIDING.search(node.get("style")) or _UNREAD_ROLES.intersection(roles):
            return True
        classes = node.get("class").split()
        names = [f".{name}" for name in classes] + [f"#{node.get('id')}"]
        if self._hidden.intersection(names + [node.name + name for name in names]):
            return True
        is_marked = bool(_UNREAD_CLASSES.intersection(classes))
        return is_marked and not _SHOWN_WHEN_WIDE.search(node.get("class"))

    def _read(self, sheet: str) -> None:
        """Rules within @media and its like are passed over, since they may not apply."""
        depth, selectors, text = 0, "", []
        for piece in _CSS_PIECE.findall(sheet):
            if piece not in ("{", "}"):
                text += [] if piece.startswith("/*") else [piece]
                continue
            written, text = "".join(text), []
            if piece == "{" and not depth:
                selectors = written.rpartition(";")[2]
            elif piece == "}" and depth == 1 and "display" in written.lower():
                names = set(filter(_SELECTOR.fullmatch, map(str.strip, selectors.split(","))))
                (
                    self._hidden.update
                    if _HIDING.search(written)
                    else self._hidden.difference_update
                )(names)
            elif piece == "}" and depth == 1 and _HIDING.search(written):
                self._hidden.update(map(str.strip, selectors.split(",")))
            depth = depth + 1 if piece == "{" else max(depth - 1, 0)


def remove_hidden(root: Node, sheets: Iterable[str] = ()) -> None:
    visibility = Visibility([*sheets, *(style.text for style in root.find("style"))])
    for node in root.walk():
        if isinstance(node, Node):
            node.children = [
                _anchor(child) if isinstance(child, Node) and visibility.hides(child) else child
                for child in node.children
            ]


def _anchor(hidden: Node) -> Node:
    """What is left of a hidden element: contents may point at it, and a block still divides."""
    name = "div" if hidden.name in BLOCKS else "span"
    return Node(name, {"id": hidden.get("id")}, hidden.start, hidden.end)


def article_of(root: Node) -> Node:
    """The part of a page that its reader came for, without the menus and notices within it."""
    sizes = _Sizes(root)
    title = next(root.find("h1"), None)
    if not sizes.text[root]:
        return root
    _remove_surroundings(root, sizes)
    sizes = _Sizes(root)
    nodes = [node for node in root.walk() if isinstance(node, Node)]
    mains = [node for node in nodes if node.name == "main" or node.get("role") == "main"]
    chosen = max(mains, key=sizes.text.__getitem__, default=root)
    if sizes.text[chosen] < MAIN_SHARE * sizes.text[root] and not any(chosen.find("h1")):
        chosen = root
    if articles := list(chosen.find("article")):
        best = max(articles, key=sizes.text.__getitem__)
        share = MAIN_SHARE if len(articles) == 1 else LEADING_SHARE
        is_titled = len(articles) == 1 and any(best.find("h1")) and any(best.find("p"))
        if is_titled or sizes.text[best] >= share * sizes.text[chosen]:
            chosen = best
    if title and title.start < chosen.start and sizes.text.get(title) and not _is_headed(chosen):
        return Node("", children=[title, chosen])
    return chosen


def _is_headed(node: Node) -> bool:
    first = next(node.find(*HEADINGS, "p"), None)
    return any(node.find("h1")) or (first is not None and first.name != "p")


class _Sizes:
    """For each element: its characters outside links and within them, and its links."""

    def __init__(self, root: Node) -> None:
        self.text: dict[Node, int] = {}
        self.linked: dict[Node, int] = {}
        self.links: dict[Node, int] = {}
        self.content: set[Node] = set()
        """The elements that are or hold a <main> or an <article> with a first heading."""
        titled: set[Node] = set()
        for node in reversed([item for item in root.walk() if isinstance(item, Node)]):
            inner = node.elements()
            own = sum(sum(map(str.isalnum, c.text)) for c in node.children if isinstance(c, Run))
            text = own + sum(self.text[child] for child in inner)
            is_link = node.name == "a" and "href" in node.attributes
            self.text[node] = 0 if is_link else text
            self.linked[node] = sum(self.linked[child] for child in inner) + is_link * text
            self.links[node] = sum(self.links[child] for child in inner) + is_link
            if node.name == "h1" or titled.intersection(inner):
                titled.add(node)
            is_content = node.name == "main" or (node.name == "article" and node in titled)
            if is_content or self.content.intersection(inner):
                self.content.add(node)


def _remove_surroundings(root: Node, sizes: _Sizes) -> None:
    has_article = any(root.find("article", "main"))
    titles = list(root.find("h1"))

    def surrounds(node: Node, parent: Node, in_text: bool) -> bool:
        if node.name not in BLOCKS or node.name in (*HEADINGS, "body") or node in sizes.content:
            return False
        if node.name == "header" or "header" in (node.get("id"), node.get("class")):
            holds_the_title = len(titles) == 1 and titles[0].start > node.start
            if not in_text and (has_article or not holds_the_title or not any(node.find("h1"))):
                return sizes.text[node] < sizes.text[root]
        if node.name in ("aside", "footer", "menu") or node.get("role") in _AROUND_ROLES:
            return (
                parent.name not in ("blockquote", "figure") and sizes.text[node] < sizes.text[root]
            )
        if node.name == "form" or _is_named_so(node):
            return (has_article and not in_text) or sizes.text[node] < sizes.text[root] / 2
        is_linked = sizes.linked[node] > MENU_SHARE * (sizes.linked[node] + sizes.text[node])
        is_menu = is_linked and sizes.links[node] >= MENU_LINKS and not in_text
        return is_menu and sizes.text[node] < sizes.text[root] / 2

    stack = [(root, False)]
    while stack:
        parent, in_text = stack.pop()
        in_text = in_text or parent.name in ("article", "main", "section")
        parent.children = [
            _anchor(child)
            if isinstance(child, Node) and surrounds(child, parent, in_text)
            else child
            for child in parent.children
        ]
        stack += [(child, in_text) for child in parent.elements() if child.name != "pre"]


def _is_named_so(node: Node) -> bool:
    """Whether its class or id says that it is a menu, a notice or an advertisement."""
    for name in node.get("class").split():
        words = [word.lower() for word in _CAMEL.findall(name)]
        if words and words[0] not in _DESCRIBING and _AROUND.intersection((words[0], words[-1])):
            return True
    rest = {word.lower() for word in _CAMEL.findall(node.get("id"))} - _AROUND_PARTS
    return bool(rest) and rest <= _AROUND and (node.name != "section" or rest == {"comments"})
