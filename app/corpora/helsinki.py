"""The Helsinki Prosody Corpus (Talman et al. 2019).

A line `<file> NAME` opens each utterance. Every other line is a token, its prominence (0 to 2) and
its boundary (0 to 2), with tabs between them. Punctuation is labelled NA, and is never scored.
"""

from pathlib import Path

from topline.core.errors import InputError
from topline.corpora.files import numbered_lines
from topline.corpora.utterance import CorpusWord, Utterance

_LABELS = {"0": 0, "1": 1, "2": 2, "NA": None}
_STRONG_BOUNDARY = 2

_Token = tuple[str, int | None, int | None]


def read_helsinki(path: Path) -> list[Utterance]:
    files: list[tuple[str, list[_Token]]] = []
    for number, line in numbered_lines(path):
        text, *labels = [cell.strip() for cell in line.split("\t")]
        if text == "<file>":
            files.append((Path(labels[0] if labels else f"line {number}").stem, []))
            continue
        if len(labels) < 2 or not {labels[0], labels[1]} <= _LABELS.keys():
            raise InputError(
                f"{path}, line {number}: {line[:40]!r} is not in the Helsinki format; "
                "give a word, a prominence and a boundary (0, 1, 2 or NA), with tabs between them"
            )
        if not files:
            files.append((path.stem, []))
        files[-1][1].append((text, _LABELS[labels[0]], _LABELS[labels[1]]))
    return [_utterance(name, tokens) for name, tokens in files]


def _utterance(name: str, tokens: list[_Token]) -> Utterance:
    """Names are LibriTTS's: speaker, chapter, paragraph and sentence."""
    text, words = "", []
    for token, prominence, boundary in tokens:
        if not any(map(str.isalnum, token)):
            text += token
            continue
        text += f" {token}"
        ends_phrase = None if boundary is None else boundary == _STRONG_BOUNDARY
        words.append(CorpusWord(token, prominence=prominence, ends_phrase=ends_phrase))
    if words:
        words[-1] = words[-1].replace(ends_phrase=None)
    parts = name.split("_")
    speaker, chapter = (parts[0], "_".join(parts[:2])) if len(parts) > 2 else ("", "")
    return Utterance(name, text.strip(), tuple(words), speaker, chapter)
