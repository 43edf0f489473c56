"""What style sheets hide. Text is taken for hidden only if no rule may show it again."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from topline.frontend.documents.tree import Node

MOST_SHEETS = 32
"""Of one page. Any more are not followed, which can only keep text."""
_MOST_SHOWINGS = 32
"""Rules that are told apart for one class or id. With more, it always shows."""

_HIDING = {"display": ("none",), "visibility": ("hidden", "collapse")}
_STRING = r""""(?:[^"\\\n]|\\.)*+"?|'(?:[^'\\\n]|\\.)*+'?"""
_INERT = re.compile(rf"/\*.*?(?:\*/|$)|{_STRING}", re.DOTALL)
_BRACE = re.compile(r"([^{}]*+)([{}]|$)")
_DECLARATION = re.compile(
    r"(?<![^;\s])(display|visibility)\s*+:\s*+([\w-]++)[^;!]*+(!\s*+important)?", re.IGNORECASE
)
_SIMPLE = re.compile(r"[\w-]*+[.#][\w-]++")
_NAME = re.compile(r"[.#][\w-]++")
_CONDITION = re.compile(r"\([^()]*+\)|\[[^][]*+\]")
_PASSING = re.compile(r":(?:hover|focus|active|:?before|:?after)")
_FOR_PAPER = re.compile(r"(?:@media\s++)?(?:only\s++)?print\b[^,]*+", re.IGNORECASE)


class _Showing(NamedTuple):
    """A rule that undoes `display: none` or `visibility: hidden`."""

    selector: str
    needs: frozenset[str]
    """The classes and id of the element that it is for."""


def declared(style: str) -> dict[str, bool]:
    """For `display` and `visibility`, where the declarations set them, whether they hide."""
    found = sorted(_DECLARATION.findall(_INERT.sub(" ", style)), key=lambda each: bool(each[2]))
    return {name.lower(): value.lower() in _HIDING[name.lower()] for name, value, _ in found}


def is_for_screen(sheet: Node) -> bool:
    """Whether a <style> or <link> applies whatever the window's size."""
    media = sheet.get("media").lower()
    return not media.strip() or any(m.strip() in ("all", "screen") for m in media.split(","))


class Sheet:
    """A parsed style sheet. It hides by a simple class or id selector, outside any @media."""

    def __init__(self, text: str) -> None:
        self.hidden: set[tuple[str, str]] = set()
        """Pairs of a property and a selector."""
        self.showings: dict[tuple[str, str], set[_Showing]] = {}
        """By the property, and one class or id that they need."""
        around: list[str] = []
        for piece in _BRACE.finditer(_INERT.sub(" ", text)):
            if piece[2] == "{":
                around.append(piece[1].rpartition(";")[2].strip())
            elif around:
                selectors = around.pop()
                if not (around and _FOR_PAPER.fullmatch(around[0][:100])):
                    for name, hides in declared(piece[1]).items():
                        self._add(name, selectors, hides=hides, is_nested=bool(around))

    def _add(self, name: str, selectors: str, *, hides: bool, is_nested: bool) -> None:
        for selector in map(str.strip, _CONDITION.sub("", selectors).split(",")):
            last = re.split(r"[\s>+~]", selector)[-1]
            if not (needs := frozenset(_NAME.findall(last))) or _PASSING.search(selector):
                continue
            showings = self.showings.setdefault((name, min(needs)), set())
            if not hides:
                showings.add(_Showing(selector, needs))
            elif not is_nested and _SIMPLE.fullmatch(selector) and "[" not in selectors:
                self.hidden.add((name, selector))
                showings.discard(_Showing(selector, needs))


def is_hidden(node: Node, sheets: Sequence[Sheet], name: str) -> bool | None:
    """Whether the property `name` hides an element; None if nothing sets it."""
    if (style := node.get("style")) and (own := declared(style).get(name)) is not None:
        return own
    names = {f".{each}" for each in node.get("class").split()} | {f"#{node.get('id')}"}
    hides = None
    for sheet in sheets:
        for each in names:
            showings = sheet.showings.get((name, each), ())
            if len(showings) > _MOST_SHOWINGS or any(rule.needs <= names for rule in showings):
                return False
            if (name, each) in sheet.hidden or (name, node.name + each) in sheet.hidden:
                hides = True
    return hides
