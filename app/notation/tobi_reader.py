"""Part English text from the ToBI labels that stand beside its words."""

import re
from dataclasses import dataclass, field

from topline.core.errors import NotationError
from topline.core.markup import Request
from topline.core.phones import SYMBOLS
from topline.core.tones import ACCENTS, EDGE_TONES
from topline.exports.tobi import VERSION, implied_break
from topline.notation.comments import COMMENT
from topline.prosody.named_tunes import HIGH_INITIAL_TONE

_PIECE = re.compile(r"\\(?P<escaped>[\[\]\\ ])|\[(?P<label>[^\[\]\n]*)\]|.", re.S)
_PIECE_OR_COMMENT = re.compile(f"(?P<comment>{COMMENT})|{_PIECE.pattern}", re.S)
# A tone outside brackets, or in the wrong kind: "home L-H%", "home(H*)", "homeL-L%".
_ASTRAY = re.compile(
    r"(?<![A-Z*\d])!?(?:[HL][-–] ?[HL]%|[HL][HL]?%|(?:[HL]\+!?)?[HL]\*(?:\+!?[HL])?(?![\w*]))"
    r"|(?<!\w)(?:%H|[HL]-[HL](?![\w-])|[HL]-(?=[)}>]|[.,]?\s*$)|[hl]-[hl]%|[hl]\*(?![\w*]))",
    re.M,
)
_TAG = re.compile(r"\s*ToBI\s*(\d{1,9})\s*", re.I)
# A phrase accent and its boundary tone may be written apart: "L- H%".
_ITEM = re.compile(r"!?[HL]-\s+[HL]%|\S+")
_NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)(e-?\d+)?")
_FIELD_NAMES = {"break_index": "break index", "tone": "edge tone", "phones": "pronunciation"}
_REMEDY = (
    f"write an accent ({' '.join(ACCENTS)}), a prominence from 0 to 1, an edge tone "
    f"({' '.join(EDGE_TONES)}), %H, or a break from /0 to /4; for a plain bracket write \\["
)


@dataclass
class Label:
    """What one pair of brackets asks."""

    offset: int
    """Where it stands in the input."""
    place: int
    """Where it would stand in the plain text."""
    request: Request
    initial: bool
    precedes: bool
    """Whether it belongs to the next word, as a lone [%H] before one does."""
    word_start: int
    """Where the run of characters that it follows starts in the plain text."""


@dataclass
class LabelledText:
    """A text without its labels, in which each tagged line is a paragraph of its own."""

    characters: list[str] = field(default_factory=list)
    offsets: list[int] = field(default_factory=list)
    """Where each character stands in the input."""
    labels: list[Label] = field(default_factory=list)
    complete: list[range] = field(default_factory=list)
    """The tagged lines, in the plain text."""

    def add(self, characters: str, offset: int) -> None:
        self.characters += characters
        self.offsets += [offset] * len(characters)


def read_labels(text: str, *, has_comments: bool = True) -> LabelledText:
    """The plain text and its labels. A malformed label is an error with its line and column."""
    read = LabelledText()
    tagged_from: int | None = None
    word_start = 0
    for piece in (_PIECE_OR_COMMENT if has_comments else _PIECE).finditer(text + "\n"):
        offset, place = piece.start(), len(read.characters)
        if piece.lastgroup == "comment":
            continue
        if piece["label"] is None:
            if piece[0] in "[]":
                problem = "is never closed" if piece[0] == "[" else "closes no label"
                remedy = f"write labels as word[H*], and a plain bracket as \\{piece[0]}"
                raise NotationError.at(text, offset, f"this bracket {problem}; {remedy}")
            if piece[0] == "\n" and tagged_from is not None:
                read.complete.append(range(tagged_from, place))
                read.add("\n", offset)
                tagged_from = None
            read.add(piece["escaped"] or piece[0], offset)
            word_start = len(read.characters) if piece[0].isspace() else word_start
        elif tag := _TAG.fullmatch(piece["label"]):
            _check_tag(text, offset, int(tag[1]))
            read.add("\n\n", offset)
            tagged_from = word_start = len(read.characters)
        else:
            request, initial = _request(text, piece.start("label"), piece["label"])
            precedes = initial and request == Request() and word_start == place
            read.labels.append(Label(offset, place, request, initial, precedes, word_start))
    if astray := _ASTRAY.search("".join(read.characters)):
        problem = f"{astray[0]} would be spoken; put a tone in square brackets, as word[H* L-L%]"
        raise NotationError.at(text, read.offsets[astray.start()], problem)
    return read


def _check_tag(text: str, offset: int, version: int) -> None:
    if text[text.rfind("\n", 0, offset) + 1 : offset].strip():
        raise NotationError.at(text, offset, "this tag is inside a line; move it to the start")
    if version != VERSION:
        problem = f"version {version} is unknown; this Topline reads version {VERSION}"
        raise NotationError.at(text, offset, problem)


def _request(text: str, start: int, label: str) -> tuple[Request, bool]:
    fields: dict[str, object] = {}
    for item in _ITEM.finditer(label):
        offset = start + item.start()
        name, value = _field(text, offset, "".join(item[0].split()))
        if name in fields:
            problem = f"{item[0][:40]!r} is a second {_FIELD_NAMES.get(name, name)}; keep one"
            raise NotationError.at(text, offset, problem)
        fields[name] = value
    if not fields:
        raise NotationError.at(text, start - 1, f"this label is empty; {_REMEDY}")
    initial = fields.pop(HIGH_INITIAL_TONE, None) is not None
    request = Request().replace(**fields)
    if request.accent is None and request.prominence == 0:
        request = request.replace(accent="", prominence=None)
    if request.tone and request.break_index is None:
        request = request.replace(break_index=implied_break(request.tone))
    return request, initial


def _field(text: str, offset: int, item: str) -> tuple[str, object]:
    """The field of `Request` that an item of a label sets, and its value."""
    if item in ACCENTS:
        return "accent", item
    if item in EDGE_TONES:
        return "tone", item
    if item == HIGH_INITIAL_TONE:
        return item, item
    if re.fullmatch("/[0-4]", item):
        return "break_index", int(item[1])
    if _NUMBER.fullmatch(item):
        if 0 <= float(item) <= 1:
            return "prominence", float(item)
        problem = "is no prominence; give one from 0 to 1, or write a break as /0 to /4"
    elif item.startswith("="):
        phones = tuple(item[1:].split("."))
        if SYMBOLS.issuperset(phones):
            return "phones", phones
        problem = "is no pronunciation; join ARPAbet phones with dots, as in =R.IY1.D"
    else:
        problem = f"is no ToBI label; {_REMEDY}"
    raise NotationError.at(text, offset, f"{item[:40]!r} {problem}")
