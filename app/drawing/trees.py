"""A sentence's metrical trees side by side, with each leaf's stress level beneath it."""

from html import escape
from typing import TYPE_CHECKING

from topline.core.sentence import Sentence
from topline.frontend.syntax.metrical import metrical_trees

if TYPE_CHECKING:
    from nltk import Tree

# In pixels
_PER_LETTER = 7.6
_LEAF_GAP, _PHRASE_GAP = 14, 26
_LEVEL = 28
_LINE = 18


def tree_svg(sentence: Sentence) -> str:
    """Draw a labelled sentence's trees. Strong branches are bold."""
    roots = metrical_trees(sentence)
    leaves_y = _LINE + _LEVEL * (max(root.height() for root in roots) - 2)
    levels = iter([word.stress for word in sentence.words if word.stress])
    parts: list[str] = []
    right = 0.0

    def draw(node: "Tree") -> tuple[float, float]:
        nonlocal right
        if isinstance(node[0], str):
            room = _PER_LETTER * len(node[0]) + _LEAF_GAP
            x, y, right = right + room / 2, float(leaves_y), right + room
            parts.append(_text("word", x, y + _LINE, node[0]))
            parts.append(_text("level", x, y + 2 * _LINE, str(next(levels, ""))))
        else:
            places = [draw(child) for child in node]
            x, y = (places[0][0] + places[-1][0]) / 2, min(y for _, y in places) - _LEVEL
            for child, (child_x, child_y) in zip(node, places, strict=True):
                parts.append(
                    f'<path class="{child.label()}" '
                    f'd="M{x:.0f} {y + 4:.0f}L{child_x:.0f} {child_y - 11:.0f}"/>'
                )
        parts.append(_text(node.label(), x, y, node.label()))
        return x, y

    for root in roots:
        draw(root)
        right += _PHRASE_GAP
    width, height = round(right - _PHRASE_GAP), leaves_y + 2 * _LINE + 6
    label = escape("Metrical tree: " + " ".join(root.pformat(margin=10**6) for root in roots))
    return (
        f'<svg class="tree" role="img" aria-label="{label}" width="{width}" height="{height}" '
        f'viewBox="0 0 {width} {height}">{"".join(parts)}</svg>'
    )


def _text(kind: str, x: float, y: float, text: str) -> str:
    return f'<text class="{kind}" x="{x:.0f}" y="{y:.0f}">{escape(text)}</text>'
