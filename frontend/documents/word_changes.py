"""A part of a Word file as it would print: changes accepted, wrappers off, alternatives chosen."""

from topline.frontend.documents.left_out import LeftOut
from topline.frontend.documents.prose import Run
from topline.frontend.documents.tree import Node

IN_CONTENTS = "in the table of contents"

_WRAPPERS = frozenset("sdt sdtcontent customxml smarttag ins moveto alternatecontent".split())
_UNPRINTED = frozenset("del movefrom sdtpr sdtendpr instrtext deltext".split())
_PROPERTIES = frozenset("ppr rpr trpr tcpr tblpr sectpr".split())
_ALTERNATIVES = ("choice", "fallback")
_TEXT = ("t", "sym", "altchunk")


def settle(root: Node, left_out: LeftOut) -> None:
    """Change `root` in place, so that rows are children of tables, cells of rows, and so on."""
    nodes = [item for item in root.walk() if isinstance(item, Node)]
    with_text: set[Node] = set()
    if any(node.name in _ALTERNATIVES for node in nodes):
        for node in reversed(nodes):
            if node.name in _TEXT or not with_text.isdisjoint(node.elements()):
                with_text.add(node)
    stack = [root]
    while stack:
        node = stack.pop()
        waiting, node.children = _chosen(node, with_text)[::-1], []
        while waiting:
            child = waiting.pop()
            if isinstance(child, Run):
                node.children.append(child)
            elif _is_contents(child):
                left_out.add(IN_CONTENTS, text_of(child))
            elif child.name in _WRAPPERS or child.name in _ALTERNATIVES:
                waiting += reversed(_chosen(child, with_text))
            elif child.name not in _UNPRINTED and not _is_deleted(child):
                node.children.append(child)
                stack += [child] * (child.name not in _PROPERTIES)


def text_of(root: Node) -> str:
    """All the text in an element, for counting its words."""
    found = root.find("t", "p", "tab", "br")
    return "".join(_own_text(node) if node.name == "t" else " " for node in found)


def _own_text(node: Node) -> str:
    return "".join(child.text for child in node.children if isinstance(child, Run))


def _chosen(node: Node, with_text: set[Node]) -> list[Node | Run]:
    """Its children, but of a choice and its fallback only the first that has text."""
    if not (alternatives := node.elements(*_ALTERNATIVES)):
        return node.children
    best = next((each for each in alternatives if each in with_text), alternatives[0])
    others = set(alternatives) - {best}
    return [child for child in node.children if isinstance(child, Run) or child not in others]


def _is_deleted(node: Node) -> bool:
    if node.name == "tr":
        return bool(node.child("trpr").child("del").name)
    return node.name == "tc" and bool(node.child("tcpr").child("celldel").name)


def _is_contents(node: Node) -> bool:
    if node.name != "sdt":
        return False
    gallery = node.child("sdtpr").child("docpartobj").child("docpartgallery")
    return gallery.get("val") == "Table of Contents"
