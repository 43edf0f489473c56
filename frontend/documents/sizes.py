"""How much text each element of a page holds, and how one is taken out of it."""

import re
from collections.abc import Callable

from topline.frontend.documents.left_out import LeftOut
from topline.frontend.documents.prose import Run
from topline.frontend.documents.tree import BLOCKS, HEADINGS, Node

LABEL_CHARS = 20
"""Text of no more letters than this, and with no stop, is a label such as "Share this"."""

_STOP = re.compile(r"[.!?…][\"'”’)]?(?:\s|$)")
_NO_LETTER = re.compile(r"[\W_]+")


class Sizes:
    """For each element: its letters outside links and within them, and its links."""

    def __init__(self, root: Node) -> None:
        self.root = root
        self.nodes = [item for item in root.walk() if isinstance(item, Node)]
        self.parent: dict[Node, Node] = {}
        self.text: dict[Node, int] = {}
        self.linked: dict[Node, int] = {}
        self.links: dict[Node, int] = {}
        self.prose: set[Node] = set()
        """Those that hold more than labels and links."""
        self.titled: set[Node] = set()
        """Those that are or hold a first heading."""
        self.headed: set[Node] = set()
        """Those that are or hold any heading."""
        for node in reversed(self.nodes):
            self._measure(node)

    def holds_most(self, node: Node) -> bool:
        return 2 * self.text[node] > self.text[self.root]

    def lineage(self, node: Node) -> set[Node]:
        """An element and all that it is in."""
        found = {node}
        while node in self.parent:
            found.add(node := self.parent[node])
        return found

    def _measure(self, node: Node) -> None:
        text = linked = links = 0
        is_prose = is_titled = is_headed = False
        for child in node.children:
            if isinstance(child, Run):
                text += len(_NO_LETTER.sub("", child.text))
                is_prose = is_prose or bool(_STOP.search(child.text))
                continue
            self.parent[child] = node
            text, linked = text + self.text[child], linked + self.linked[child]
            links += self.links[child]
            is_prose |= child in self.prose
            is_titled |= child in self.titled
            is_headed |= child in self.headed
        if node.name == "a" and "href" in node.attributes and not is_headed:
            text, linked, links = 0, linked + text, links + 1
        self.text[node], self.linked[node], self.links[node] = text, linked, links
        if text > LABEL_CHARS or (is_prose and text):
            self.prose.add(node)
        if is_titled or node.name == "h1":
            self.titled.add(node)
        if is_headed or node.name in HEADINGS:
            self.headed.add(node)


def prune(root: Node, reason: Callable[[Node], str | None], left_out: LeftOut) -> None:
    """Take out each element for which there is a reason. With the reason "", it is not counted."""
    for node in root.walk():
        for index, child in enumerate(node.children) if isinstance(node, Node) else ():
            if isinstance(child, Node) and (why := reason(child)) is not None:
                assert isinstance(node, Node)
                node.children[index] = _anchor(child)
                if why:
                    left_out.add(why, shown_text(child))


def shown_text(node: Node) -> str:
    """Its text, with a space wherever a tag stands."""
    parts, end = [], -1
    for run in (item for item in node.walk() if isinstance(item, Run)):
        parts.append(run.text if run.start == end else " " + run.text)
        end = run.end or run.start + len(run.text)
    return "".join(parts)


def _anchor(hidden: Node) -> Node:
    """What is left of an element: contents may point at it, and a block still divides."""
    name = "div" if hidden.name in BLOCKS else "span"
    return Node(name, {"id": hidden.get("id")}, hidden.start, hidden.end)
