"""'t Hart & Collier's block grammar, as a checker (van Wijk & Kempen, section 1.1 and Table II).

    contour = [[P] C] [P] E

Our copy of Table II is damaged: C3, C4 and E3 are inferred from the paper's examples and remarks.
"""

import re
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from topline.prosody.ipo.patterns import BOUNDARIES, END, Symbol

# "b" is a fall B in the pause at a boundary. The first block that matches is the one.
BLOCKS = {
    "E1": re.compile("0*1Ø*A0*2?$"),
    "E3": re.compile("0*1Ø*2?$"),
    "E4": re.compile("0*2$"),
    "P1": re.compile("0*1Ø*B"),
    "C1": re.compile("0*1Ø*A0*2"),
    "C3": re.compile("0*1Ø*b"),
    "C4": re.compile("0*2"),
}
NO_BLOCK = "the movements form no block"
NO_END_BLOCK = "no E-block ends the message"
OUTSIDE_TABLE = "Table II has only blocks of 1, 2, A and B that start low"
C4_AFTER_P1 = "C4 follows P1"


class Parse(NamedTuple):
    """The blocks of one contour, and the rules of the grammar that it breaks."""

    blocks: list[str]
    faults: list[str]

    def __str__(self) -> str:
        if self.faults == [OUTSIDE_TABLE]:
            return f"none ({OUTSIDE_TABLE})"
        faults = f" (ungrammatical: {'; '.join(self.faults)})" if self.faults else ""
        return (" ".join(self.blocks) or "none") + faults


def parse_blocks(message: Sequence[Symbol], movements: Sequence[str]) -> Parse:
    """Check the movements of one message's words.

    A message that ends in // runs on into the next sentence, so it may end in a C-block.
    """
    at_boundary = [after in BOUNDARIES for one, after in pairwise(message) if one.word is not None]
    contour = "".join(
        re.sub("(?<!1)B$", "b", moves) if last else moves
        for moves, last in zip(movements, at_boundary, strict=True)
    )
    if re.match("[ØAb]|.*[345CDE]", contour):
        return Parse([], [OUTSIDE_TABLE])
    blocks, place = list[str](), 0
    while found := _block_at(contour, place):
        blocks.append(found[0])
        place = found[1]
    rest, endings = contour[place:], "E" if message[-1] == END else "CE"
    faults = [C4_AFTER_P1] if ("P1", "C4") in pairwise(blocks) else []
    if rest.strip("0"):
        faults.append(NO_BLOCK)
    elif rest or not blocks or blocks[-1][0] not in endings:
        faults.append(NO_END_BLOCK)
    return Parse(blocks, faults)


def _block_at(contour: str, place: int) -> tuple[str, int] | None:
    for name, form in BLOCKS.items():
        if match := form.match(contour, place):
            return name, match.end()
    return None
