"""Aligned JSON Lines: `{"id", "text", "words": [{"text", "phones": [[symbol, start, end]]}]}`.

A row may also name its "speaker" and "chapter". Without one, the chapter is what stands before the
last hyphen of the id, as in LJ Speech's "LJ001-0002". A word may have its "span": where it starts
and ends in the text, in characters.
"""

import json
import math
from pathlib import Path
from typing import Any

from topline.core.errors import InputError
from topline.core.sentence import Phone
from topline.corpora.files import numbered_lines
from topline.corpora.utterance import CorpusWord, Utterance, with_pauses_as_breaks

_SHAPE = '{"id", "text", "words": [{"text", "phones": [[symbol, start_s, end_s], ...]}]}'


def read_aligned_json(path: Path) -> list[Utterance]:
    utterances = []
    for number, line in numbered_lines(path):
        try:
            utterances.append(_utterance(json.loads(line)))
        except (KeyError, TypeError, ValueError, OverflowError, RecursionError) as error:
            cause = f"{error} is missing" if isinstance(error, KeyError) else error
            raise InputError(f"{path}, line {number}: {cause}; give rows like {_SHAPE}") from None
    return utterances


def _utterance(row: Any) -> Utterance:
    if not isinstance(row, dict):
        raise ValueError("the row is no object")
    name, text = str(row["id"]), row["text"]
    if not isinstance(text, str):
        raise ValueError("the text is no string")
    return Utterance(
        name,
        text,
        with_pauses_as_breaks([_word(word, len(text)) for word in row["words"]]),
        speaker=str(row.get("speaker", "")),
        chapter=str(row.get("chapter", name.rpartition("-")[0])),
    )


def _word(word: Any, characters: int) -> CorpusWord:
    phones = tuple(Phone(str(symbol), float(a), float(b)) for symbol, a, b in word["phones"])
    if not phones:
        raise ValueError(f"the word {word['text']!r} has no phones")
    if not all(0 <= phone.start_s <= phone.end_s < math.inf for phone in phones):
        raise ValueError(f"the word {word['text']!r} has a phone with impossible times")
    timed = CorpusWord(str(word["text"]), phones[0].start_s, phones[-1].end_s, phones)
    match word.get("span"):
        case None:
            return timed
        case [int(start), int(end)] if 0 <= start < end <= characters:
            return timed.replace(span=(start, end))
    raise ValueError(f"the span of {word['text']!r} is not a start and an end within the text")
