"""Word's numbered lists, whose numbers are nowhere in the text and must be counted."""

import re
from typing import NamedTuple

from topline.frontend.documents.numbering import label, whole_number
from topline.frontend.documents.tree import Node
from topline.frontend.documents.word_styles import Properties, value

_DEPTHS = 9
_LETTERS = {"lowerLetter": "a", "upperLetter": "A"}


class _Level(NamedTuple):
    first: int
    kind: str
    form: str
    """Such as "%1.%2)"."""
    style: str
    """The style of paragraph that is at this level."""
    restarts_after: int
    """It starts again after an item of any level up to this one, counted from 1."""


class _List(NamedTuple):
    definition: str
    """Lists with the same definition count on from one another."""
    levels: dict[int, _Level]
    restarts: dict[int, int]
    """The numbers with which this list's first item at some depths starts again."""


class Lists:
    def __init__(self, numbering: Node) -> None:
        kinds = {kind.get("abstractnumid"): kind for kind in numbering.find("abstractnum")}
        by_style = {kind.child("stylelink").get("val"): name for name, kind in kinds.items()}
        linked = {
            name: by_style.get(kind.child("numstylelink").get("val") or "\0", name)
            for name, kind in kinds.items()
        }
        levels = {name: _levels(kind) for name, kind in kinds.items()}
        self._lists: dict[str, _List] = {}
        self._counts: dict[str, dict[int, int]] = {}
        for each in numbering.find("num"):
            name = linked.get(each.child("abstractnumid").get("val"), "")
            own = _List(name, dict(levels.get(name, {})), {})
            for change in each.elements("lvloverride")[:_DEPTHS]:
                own.levels.update(_levels(change))
                depth = whole_number(change.get("ilvl"), 0)
                if (start := change.child("startoverride")).name and depth in own.levels:
                    own.restarts[depth] = first = whole_number(start.get("val"), 1)
                    own.levels[depth] = own.levels[depth]._replace(first=first)
            self._lists[each.get("numid")] = own

    def next_label(self, settings: Properties) -> str | None:
        """The next item's number; "" for a bullet, and None if the paragraph is in no list."""
        if (name := value(settings, "numid")) in ("", "0"):
            return None
        definition, levels, restarts = self._lists.get(name, _List("", {}, {}))
        style = value(settings, "pstyle") or None
        usual = next((depth for depth, level in levels.items() if level.style == style), 0)
        if (depth := whole_number(value(settings, "ilvl"), usual)) not in levels:
            return ""
        level, counts = levels[depth], self._counts.setdefault(definition, {})
        counts[depth] = restarts.pop(depth, counts.get(depth, level.first - 1) + 1)
        for other, each in levels.items():
            if other > depth and depth < each.restarts_after:
                counts.pop(other, None)
            elif other < depth:
                counts.setdefault(other, each.first)

        def filled(place: re.Match[str]) -> str:
            outer = levels.get(int(place[1]) - 1, level)
            return label(counts.get(int(place[1]) - 1, outer.first), _LETTERS.get(outer.kind, "1"))

        if level.kind in ("bullet", "none"):
            return ""
        return re.sub(r"%([1-9])", filled, level.form or f"%{depth + 1}").strip(" .()")


def _levels(holder: Node) -> dict[int, _Level]:
    return {
        whole_number(level.get("ilvl"), 0): _Level(
            whole_number(level.child("start").get("val"), 1),
            level.child("numfmt").get("val"),
            level.child("lvltext").get("val")[:100],
            level.child("pstyle").get("val"),
            whole_number(level.child("lvlrestart").get("val"), _DEPTHS),
        )
        for level in holder.elements("lvl")[:_DEPTHS]
    }
