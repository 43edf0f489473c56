"""`topline render` for English text with ToBI labels beside its words.

Labels become each word's `Request`, so the rules fill in around them. On a line that `--format
tobi` has tagged as complete, nothing is left to the rules.
"""

import dataclasses
import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Sequence
from itertools import pairwise

from topline.core.errors import NotationError
from topline.core.sentence import PHRASE_BREAK, Phone, Sentence, Span, Word
from topline.notation.tobi_reader import Label, LabelledText, read_labels
from topline.pipeline import Pipeline
from topline.prosody.named_tunes import HIGH_INITIAL_TONE

_LABEL = re.compile(r"\[\s*(ToBI|[!%]?[HL][-+*%\] ])|(?<=\w)\[\s*(/?\d[\d.]*\s*\]|=)")
_BLANK_LINE = re.compile(r"\n[^\S\n]*\n")
_REQUESTED = ("accent", "prominence", "break_index", "tone", "phones")


def recognises(text: str) -> bool:
    return bool(_LABEL.search(text))


def sentences(text: str, pipeline: Pipeline) -> list[Sentence]:
    """The sentences, timed and with F0. Their spans are offsets into `text`."""
    read = read_labels(text, has_comments=pipeline.markup != "markdown")
    if pipeline.markup == "auto":
        pipeline = dataclasses.replace(pipeline, markup="text")
    parsed = _one_to_a_line(pipeline.parse(_plain(read)), read.complete)
    parsed[-1] = parsed[-1].replace(closes_text=True)  # though a blank line follows a tagged one
    words = [word for sentence in parsed for word in sentence.words]
    _attach(text, read, words, {sentence.words[0].span for sentence in parsed})
    placed, done = [], 0
    for sentence in parsed:
        own = tuple(words[done : done + len(sentence.words)])
        done += len(own)
        placed.append(_in_input(text, read, sentence.replace(words=own)))
    placed = _with_paragraphs(text, placed) if read.complete else placed
    return list(pipeline.label_and_realize(placed))


def _plain(read: LabelledText) -> str:
    """The text to parse. A word with its own phones is spelt so that it stays one word."""
    characters = read.characters.copy()
    for label in read.labels:
        if label.request.phones:
            start = _after_opening(read, label)
            for index in range(start, label.place):
                letter = characters[index] if index == start else characters[index].lower()
                characters[index] = letter if letter.isascii() and letter.isalpha() else "x"
    return "".join(characters)


def _after_opening(read: LabelledText, label: Label) -> int:
    places = range(label.word_start, label.place)
    return next((i for i in places if read.characters[i] not in "\"'(["), label.place)


def _one_to_a_line(parsed: Iterable[Sentence], lines: Sequence[range]) -> list[Sentence]:
    """A tagged line is one sentence, even if it reads as several out of its context."""
    starts = [line.start for line in lines]
    kept: list[Sentence] = []
    for sentence in parsed:
        line = bisect_right(starts, sentence.span[0]) - 1
        if (
            kept
            and line >= 0
            and kept[-1].span[0] in lines[line]
            and sentence.span[0] in lines[line]
        ):
            kept[-1] = _joined(kept[-1], sentence)
        else:
            kept.append(sentence)
    return kept


def _joined(first: Sentence, second: Sentence) -> Sentence:
    root = next(index for index, word in enumerate(first.words) if word.head is None)
    shift = len(first.plain) + 1
    later = (
        word.replace(
            plain_span=(word.plain_span[0] + shift, word.plain_span[1] + shift),
            head=root if word.head is None else word.head + len(first.words),
            dep="parataxis" if word.head is None else word.dep,
        )
        for word in second.words
    )
    return second.replace(
        span=(first.span[0], second.span[1]),
        words=(*first.words, *later),
        plain=f"{first.plain} {second.plain}",
        previous=first.previous,
    )


def _attach(text: str, read: LabelledText, words: list[Word], openers: set[Span]) -> None:
    """Put each label's requests on its word: the last, if a written token is spoken as several."""
    starts = [word.span[0] for word in words]
    for line in read.complete:
        for index in range(bisect_left(starts, line.start), bisect_left(starts, line.stop)):
            last = index + 1 == len(words) or words[index + 1].span in openers
            unlabelled = words[index].request.replace(accent="", break_index=4 if last else 1)
            words[index] = words[index].replace(request=unlabelled)
    for label in read.labels:
        index = bisect_left(starts, label.place) - (not label.precedes)
        if not 0 <= index < len(words) or _is_apart(read, words[index], label):
            problem = "this label has no word to go with; write it straight after one, as word[H*]"
            raise NotationError.at(text, label.offset, problem)
        words[index] = _with_request(words[index], label, read)
        if label.initial:
            first = bisect_left(starts, starts[index])
            words[first] = words[first].replace(initial_tone=HIGH_INITIAL_TONE)
            if words[first].span not in openers:
                words[first - 1] = _closing_a_phrase(words[first - 1])
        request = words[index].request
        ends = bisect_right(starts, starts[index]) == len(words) or words[index + 1].span in openers
        if request.tone and (request.break_index or 0) < PHRASE_BREAK and not ends:
            problem = f"{request.tone} ends a phrase; give it break /3 or /4, or leave it out"
            raise NotationError.at(text, label.offset, problem)


def _is_apart(read: LabelledText, word: Word, label: Label) -> bool:
    return not label.precedes and "\n" in read.characters[word.span[1] : label.place]


def _with_request(word: Word, label: Label, read: LabelledText) -> Word:
    request = label.request
    asked = {name: value for name in _REQUESTED if (value := getattr(request, name)) is not None}
    if request.prominence is not None and word.request.accent == "":
        asked.setdefault("accent", None)
    word = word.replace(request=word.request.replace(**asked))
    if request.phones:
        written = "".join(read.characters[word.span[0] : min(word.span[1], label.place)])
        word = word.replace(text=written, phones=tuple(map(Phone, request.phones)))
    return word


def _closing_a_phrase(word: Word) -> Word:
    if (word.request.break_index or 0) >= PHRASE_BREAK:
        return word
    return word.replace(request=word.request.replace(break_index=4))


def _in_input(text: str, read: LabelledText, sentence: Sentence) -> Sentence:
    """The sentence with its spans moved from the plain text to the input."""

    def moved(span: Span) -> Span:
        start, end = span
        return read.offsets[start], read.offsets[max(start, end - 1)] + 1

    span = moved(sentence.span)
    if closing := re.compile(r"\[[^\[\]\n]*\]").match(text, span[1]):
        span = (span[0], closing.end())
    words = tuple(word.replace(span=moved(word.span)) for word in sentence.words)
    return sentence.replace(text=text[slice(*span)], span=span, words=words)


def _with_paragraphs(text: str, placed: Sequence[Sentence]) -> list[Sentence]:
    """Tagged lines were read as paragraphs; only the input's blank lines really part them."""
    gaps = [(a.span[1], b.span[0]) for a, b in pairwise(placed)]
    parted = [True, *(bool(_BLANK_LINE.search(text, *gap)) for gap in gaps), True]
    return [
        sentence.replace(opens_paragraph=opens, closes_paragraph=closes)
        for sentence, opens, closes in zip(placed, parted, parted[1:], strict=False)
    ]
