"""Each sentence's Basic Intonation Pattern, with the pitch movements under the words."""

import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from typing import TYPE_CHECKING, Any

from topline.core.method import bind
from topline.core.sentence import Sentence
from topline.exports.columns import printable
from topline.prosody.contours.ipo import ipo
from topline.prosody.ipo.from_labels import movements_of
from topline.prosody.ipo.patterns import Symbol

if TYPE_CHECKING:
    from topline.pipeline import Pipeline


def bip(sentences: Iterable[Sentence], pipeline: "Pipeline | None" = None) -> Iterator[str]:
    """With the random choices that the pipeline's `ipo` contour makes."""
    chosen: dict[str, Any] = {}
    if pipeline:
        chosen = {"seed": pipeline.seed, "rate": pipeline.rate}
        constants = bind("ipo", ipo, pipeline.constants, {}).keywords
        chosen |= {
            n: constants[n] for n in ("preference", "high_start", "ending") if n in constants
        }
    for number, sentence in enumerate(sentences):
        pattern, movements = movements_of(sentence, **chosen)
        yield (
            "\n" * bool(number) + f"{pattern_line(pattern)}\n{movement_line(pattern, movements)}\n"
        )


def pattern_line(pattern: Sequence[Symbol]) -> str:
    return " ".join(printable(str(symbol)) for symbol in pattern)


def movement_line(pattern: Sequence[Symbol], movements: Sequence[str]) -> str:
    """Each word's movements under its start in `pattern_line`, or as near as there is room."""
    remaining, line, column = iter(movements), "", 0
    for symbol in pattern:
        if symbol.word is not None:
            line = (line + " " * bool(line)).ljust(column) + next(remaining)
        column += 1 + sum(not unicodedata.combining(c) for c in printable(str(symbol)))
    return line
