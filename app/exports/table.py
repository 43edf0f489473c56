"""The analysis as a table to read, one row for each word."""

from collections.abc import Callable, Iterable, Iterator

from topline.core.sentence import Sentence, Word
from topline.exports.columns import columns, printable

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
_RULES: _Columns = {
    "break rule": lambda word: word.break_rule,
    "accent rule": lambda word: word.rule,
}


def table(sentences: Iterable[Sentence]) -> Iterator[str]:
    return _tables(sentences, _LABELS | _SOUNDS)


def explained(sentences: Iterable[Sentence]) -> Iterator[str]:
    """The labels, with the rules that chose them."""
    return _tables(sentences, _LABELS | _RULES)


def _tables(sentences: Iterable[Sentence], shown: _Columns) -> Iterator[str]:
    for sentence in sentences:
        rows = [[cell(word) for cell in shown.values()] for word in sentence.words]
        yield f"{printable(sentence.plain or sentence.text)}\n{columns([list(shown), *rows])}\n"
