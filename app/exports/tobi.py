"""The words with their ToBI labels in brackets, a line for each sentence, as `render` reads them.

    [ToBI 1] In November[H* 1 L-H%], the weather[H* 0.4] was dry[H* 1 L-L%].

The tag gives the format's version, and says that the line is complete: a word without a label has
no accent and no break. docs/papers/tobi.md describes the form.
"""

import re
from collections.abc import Iterable, Iterator

from topline.core.sentence import PHRASE_BREAK, Sentence, Word

VERSION = 1

_SPECIAL = re.compile(r"[\[\]\\\s]")


def tobi(sentences: Iterable[Sentence]) -> Iterator[str]:
    for sentence in sentences:
        end = "\n\n" if sentence.closes_paragraph and not sentence.closes_text else "\n"
        yield f"[ToBI {VERSION}] {' '.join(map(_labelled, sentence.words))}{end}"


def implied_break(tone: str | None) -> int:
    """The break index that goes without saying."""
    return 1 if tone is None else 4 if tone.endswith("%") else PHRASE_BREAK


def _labelled(word: Word) -> str:
    labels = [word.initial_tone, word.accent, word.accent and _exact(word.prominence), word.tone]
    if word.break_index != implied_break(word.tone):
        labels.append(f"/{word.break_index}")
    if word.request.phones:
        labels.append("=" + ".".join(word.request.phones))
    inside = " ".join(label for label in labels if label)
    text = _SPECIAL.sub(_escaped, word.opening + word.text)
    return f"{text}{f'[{inside}]' if inside else ''}{word.punctuation}"


def _exact(number: float) -> str:
    return repr(float(number)).removesuffix(".0")


def _escaped(match: re.Match[str]) -> str:
    return "\\ " if match[0].isspace() else "\\" + match[0]
