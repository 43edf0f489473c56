"""The text of a Word paragraph: its runs, symbols and formulas, and the results of its fields."""

import re
from collections.abc import Callable

from topline.frontend.documents import footnotes, symbol_fonts
from topline.frontend.documents.formulas import formula
from topline.frontend.documents.left_out import LeftOut
from topline.frontend.documents.prose import LINE_BREAK, Run
from topline.frontend.documents.tree import Node
from topline.frontend.documents.word_changes import text_of
from topline.frontend.documents.word_styles import Look, Style, Styles

_CHARACTERS = {"tab": " ", "ptab": " ", "cr": LINE_BREAK, "nobreakhyphen": "-"}
_FIELD_MARK = re.compile(r"""fldCharType\s*+=\s*+["'](begin|end)""")
_NOTE_MARKS = ("footnotereference", "endnotereference")


class _Fields:
    """The fields that are open. Text shows only in the result of each, after its instruction."""

    def __init__(self) -> None:
        self._in_instruction: list[bool] = []
        self.instructions = 0

    def mark(self, kind: str) -> None:
        if kind in ("separate", "end") and self._in_instruction:
            self.instructions -= self._in_instruction.pop()
            self._in_instruction += [False] * (kind == "separate")
        elif kind == "begin":
            self._in_instruction.append(True)
            self.instructions += 1


class Runs:
    """Reads the paragraphs of `body` in order. `refer` is told of each reference to a note."""

    def __init__(
        self, body: str, styles: Styles, left_out: LeftOut, refer: Callable[[Node], None]
    ) -> None:
        self._styles, self._left_out, self._refer = styles, left_out, refer
        self._fields = _Fields()
        marks = _FIELD_MARK.findall(body)
        self._fields_end = 2 * marks.count("end") >= len(marks)
        """If some field never ends, none may run past its paragraph."""

    def of(self, paragraph: Node, style: Style, boxes: list[Node]) -> list[Run]:
        """Any text boxes in the paragraph are added to `boxes`."""
        runs: list[Run] = []
        hidden: list[str] = []
        stack = [(child, Look()) for child in reversed(paragraph.elements())]
        while stack:
            node, look = stack.pop()
            name = node.name
            if name == "r":
                look = self._styles.look(node.child("rpr"), style)
            if name == "fldchar":
                self._fields.mark(node.get("fldchartype"))
            elif name == "rt":
                self._left_out.add("in ruby", text_of(node))
            elif name == "txbxcontent" and not look.is_hidden:
                boxes.append(node)
            elif name in _NOTE_MARKS and not look.is_hidden:
                self._refer(node)
            elif (text := _text(node, look)) is None:
                inner = node.elements() if name not in ("ppr", "rpr") else []
                stack += [(child, look) for child in reversed(inner)]
            elif look.is_hidden or (self._fields.instructions and not self._fields_end):
                hidden.append(text)
            elif not self._fields.instructions:
                if look.is_raised and name == "t":
                    text = footnotes.superscript("".join(run.text for run in runs[-4:]), text)
                runs += [Run(text, emphasis=look.emphasis)] * bool(text)
                hidden += " " * bool(hidden)
        if hidden:
            self._left_out.add("hidden", "".join(hidden))
        if not self._fields_end:
            self._fields = _Fields()
        return runs


def _text(node: Node, look: Look) -> str | None:
    """What an element prints; None if that is up to its children."""
    match node.name:
        case "t":
            return symbol_fonts.drawn(node.text, look.font)
        case "sym":
            return symbol_fonts.symbol(node.get("char"), node.get("font") or look.font)
        case "br":
            return " " if node.get("type") in ("page", "column") else LINE_BREAK
        case "omath":
            return formula(node).text
        case "textpath":  # WordArt
            return f" {node.get('string')} " if node.get("string") else ""
        case "txbxcontent":
            return text_of(node)
    return _CHARACTERS.get(node.name)
