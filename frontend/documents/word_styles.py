"""Word's styles: the properties of a paragraph or run, with all that it inherits."""

import re
from functools import cache
from typing import NamedTuple

from topline.core.markup import Emphasis
from topline.frontend.documents.numbering import whole_number
from topline.frontend.documents.tree import Node

Properties = dict[str, Node]
"""The children of a `pPr` or `rPr`, by name."""

_OFF = ("0", "false", "off", "none")
_HEADING = re.compile(r"heading ?([1-9])")
_LONGEST_CHAIN = 20
_READ = frozenset(
    """pstyle rstyle outlinelvl framepr numid ilvl rpr b i vanish vertalign rfonts del
    movefrom""".split()
)


class Style(NamedTuple):
    names: tuple[str, ...]
    """Its own, and those of the styles that it is based on."""
    paragraph: Properties
    run: Properties


class Look(NamedTuple):
    """What a run's properties do to its text."""

    emphasis: Emphasis | None = None
    is_hidden: bool = False
    is_raised: bool = False
    font: str = ""


def properties(holder: Node) -> Properties:
    """A list and the depth in it are inherited apart, so they count as two."""
    nodes = [*holder.elements(), *holder.child("numpr").elements()]
    return {node.name: node for node in nodes if node.name in _READ}


def value(settings: Properties, name: str) -> str:
    return settings[name].get("val") if name in settings else ""


def is_on(settings: Properties, name: str) -> bool:
    return name in settings and value(settings, name) not in _OFF


def heading_level(style: Style, settings: Properties) -> int:
    if heading := _HEADING.fullmatch(style.names[0]):
        return int(heading[1])
    return (whole_number(value(settings, "outlinelvl"), 9) + 1) % 10


class Styles:
    def __init__(self, root: Node) -> None:
        self._own: dict[str, tuple[str, Style]] = {}
        self.usual = ""
        """The style of a paragraph that names none."""
        for style in root.find("style"):
            name = style.child("name").get("val").lower()
            own = Style((name,), properties(style.child("ppr")), properties(style.child("rpr")))
            self._own[style.get("styleid")] = style.child("basedon").get("val"), own
            if style.get("type") == "paragraph" and style.get("default") not in ("", *_OFF):
                self.usual = style.get("styleid")
        self._defaults = properties(next(root.find("rprdefault"), Node("")).child("rpr"))
        self.named = cache(self._resolved)

    def look(self, run: Node, paragraph: Style) -> Look:
        """A paragraph's style gives no emphasis, since it singles out no word."""
        direct = properties(run)
        character = self.named(value(direct, "rstyle")).run
        own = character | direct
        whole = self._defaults | paragraph.run | own
        is_hidden = is_on(whole, "vanish")
        if "vanish" not in direct and "vanish" in character:
            # Between styles it is a toggle: hidden within hidden shows.
            is_hidden = is_on(character, "vanish") != is_on(paragraph.run, "vanish")
        return Look(
            "strong" if is_on(own, "b") else "moderate" if is_on(own, "i") else None,
            is_hidden,
            value(own, "vertalign") == "superscript",
            whole["rfonts"].get("ascii") if "rfonts" in whole else "",
        )

    def _resolved(self, name: str) -> Style:
        chain: list[Style] = []
        parent = name
        while parent in self._own and len(chain) < _LONGEST_CHAIN:
            parent, own = self._own[parent]
            chain.append(own)
        return Style(
            tuple(style.names[0] for style in chain) or (name.lower(),),
            {key: node for style in reversed(chain) for key, node in style.paragraph.items()},
            {key: node for style in reversed(chain) for key, node in style.run.items()},
        )
