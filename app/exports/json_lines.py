"""The analysis as JSON, one line for each sentence."""

import json
from collections.abc import Iterable, Iterator
from typing import Any

from topline.core.sentence import Sentence, Word

VERSION = 1


def json_lines(sentences: Iterable[Sentence]) -> Iterator[str]:
    for sentence in sentences:
        yield json.dumps(sentence_record(sentence), check_circular=False) + "\n"


def sentence_record(sentence: Sentence) -> dict[str, Any]:
    f0 = sentence.f0
    return {
        "version": VERSION,
        "text": sentence.text,
        "span": list(sentence.span),
        "start": sentence.start_s,
        "end": sentence.end_s,
        "words": [_word_record(word) for word in sentence.words],
        "marks": [{"name": mark.name, "time": mark.time_s} for mark in sentence.marks],
        "f0": f0 and {"start": f0.start_s, "step": f0.step_s, "hz": f0.hz.tolist()},
    }


def _word_record(word: Word) -> dict[str, Any]:
    return {
        "text": word.text,
        "span": list(word.span),
        "pos": word.pos,
        "content": word.content,
        "sense": word.sense,
        "stress": word.stress,
        "accent": word.accent,
        "prominence": word.prominence,
        "rule": word.rule,
        "break": word.break_index,
        "break_rule": word.break_rule,
        "tone": word.tone,
        "start": word.start_s,
        "end": word.end_s,
        "phones": [
            {"symbol": symbol, "start": start_s, "end": end_s}
            for symbol, start_s, end_s in word.phones
        ],
    }
