"""Texts without labels, one to a line: enough for the measures that look only at a reading."""

from pathlib import Path

from topline.corpora.files import numbered_lines
from topline.corpora.utterance import CorpusWord, Utterance


def read_plain_text(path: Path) -> list[Utterance]:
    return [
        Utterance(f"line {number}", line.strip(), tuple(map(CorpusWord, words)))
        for number, line in numbered_lines(path)
        if (words := [word for word in line.split() if any(map(str.isalnum, word))])
    ]
