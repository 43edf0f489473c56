"""The analysis as a table to read, one row for each word."""

from collections.abc import Callable, Iterable, Iterator

from topline.core.sentence import Sentence, Word
from topline.exports.columns import columns, printable
from topline.prosody.phrasing.edge_tones import tone_reasons

_Columns = dict[str, Callable[[Word], str]]

_LABELS: _Columns = {
    "word": lambda word: word.text,
    "pos": lambda word: word.pos,
    "class": lambda word: "content" if word.content else "function",
    "stress": lambda word: str(word.stress or ""),
    "accent": lambda word: " ".join(filter(None, (word.initial_tone, word.accent))),
    "height": lambda word: f"{word.prominence:.2f}" if word.accent else "",
    "break": lambda word: str(word.break_index),
    "tone": lambda word: word.tone or "",
}
_SOUNDS: _Columns = {
    "start": lambda word: f"{word.start_s:.2f}",
    "end": lambda word: f"{word.end_s:.2f}",
    "phones": lambda word: " ".join(phone.symbol for phone in word.phones),
}


def table(sentences: Iterable[Sentence]) -> Iterator[str]:
    return (_table(sentence, _cells(sentence, _LABELS | _SOUNDS)) for sentence in sentences)


def explained(sentences: Iterable[Sentence]) -> Iterator[str]:
    """The labels, with the rules that chose them."""
    for sentence in sentences:
        rules = {
            "break rule": [word.break_rule for word in sentence.words],
            "tone rule": tone_reasons(sentence.words),
            "accent rule": [word.rule for word in sentence.words],
        }
        yield _table(sentence, _cells(sentence, _LABELS) | rules)


def _cells(sentence: Sentence, shown: _Columns) -> dict[str, list[str]]:
    return {name: list(map(cell, sentence.words)) for name, cell in shown.items()}


def _table(sentence: Sentence, cells: dict[str, list[str]]) -> str:
    rows = [list(cells), *map(list, zip(*cells.values(), strict=True))]
    return f"{printable(sentence.plain or sentence.text)}\n{columns(rows)}\n"
