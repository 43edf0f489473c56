"""Share an SSML `duration` or `contour` out among the sentences that it covers.

Later stages see one sentence at a time, so each gets its part: exact in sum, and in proportion to
its letters and pauses.
"""

from collections.abc import Iterable, Iterator
from itertools import groupby

from topline.core.errors import InputError
from topline.core.limits import MAX_SPANNED_WORDS
from topline.core.markup import Stretch
from topline.core.sentence import Sentence, Word

LETTER_S = 0.075
PHRASE_PAUSE_S = 0.2
SENTENCE_PAUSE_S = 0.5


def share_out(sentences: Iterable[Sentence]) -> Iterator[Sentence]:
    held: list[Sentence] = []
    words = 0
    for sentence in sentences:
        if held and _outermost(held[-1].words[-1]) != _outermost(sentence.words[0]):
            yield from _shared(held)
            held, words = [], 0
        held.append(sentence)
        if not sentence.words[-1].style.stretches:
            yield from _shared(held)
            held, words = [], 0
        elif (words := words + len(sentence.words)) > MAX_SPANNED_WORDS:
            raise InputError(
                f"a <prosody> duration or contour covers over {MAX_SPANNED_WORDS:,} words, "
                "which is the limit; give one to each paragraph"
            )
    yield from _shared(held)


def _outermost(word: Word) -> int | None:
    return word.style.stretches[0].number if word.style.stretches else None


def _shared(sentences: list[Sentence]) -> list[Sentence]:
    if len(sentences) < 2:
        return sentences
    covered: dict[int, list[tuple[int, Word]]] = {}
    stretches: dict[int, Stretch] = {}
    for place, sentence in enumerate(sentences):
        for word in sentence.words:
            for stretch in word.style.stretches:
                stretches[stretch.number] = stretch
                covered.setdefault(stretch.number, []).append((place, word))
    parts = {
        (number, place): part
        for number, words in covered.items()
        for place, part in _parts(stretches[number], words)
    }

    def restyled(word: Word, place: int) -> Word:
        own = tuple(parts[stretch.number, place] for stretch in word.style.stretches)
        return word.replace(style=word.style.replace(stretches=own))

    return [
        sentence.replace(words=tuple(restyled(word, place) for word in sentence.words))
        for place, sentence in enumerate(sentences)
    ]


def _parts(stretch: Stretch, covered: list[tuple[int, Word]]) -> Iterator[tuple[int, Stretch]]:
    """The stretch as each sentence has it."""
    last_place = covered[-1][0]
    times = {}
    for place, pairs in groupby(covered, lambda pair: pair[0]):
        words = [word for _, word in pairs]
        free_s = sum(LETTER_S * len(word.text) / word.style.rate for word in words)
        fixed_s = sum(word.request.pause_s or 0.0 for word in words[:-1])
        free_s += PHRASE_PAUSE_S * sum(bool(word.punctuation) for word in words[:-1])
        closing_s = 0.0 if place == last_place else words[-1].request.pause_s
        if closing_s is None:
            times[place] = free_s + SENTENCE_PAUSE_S, fixed_s, SENTENCE_PAUSE_S, 0.0
        else:
            times[place] = free_s, fixed_s + closing_s, 0.0, closing_s
    all_free_s, all_fixed_s = (sum(time[kind] for time in times.values()) for kind in (0, 1))
    scale = 1.0
    if stretch.duration_s is not None:
        scale = max((stretch.duration_s - all_fixed_s) / all_free_s, 1e-6)
    total_s, start_s = scale * all_free_s + all_fixed_s, 0.0
    for place, (free_s, fixed_s, free_pause_s, fixed_pause_s) in times.items():
        share_s = scale * free_s + fixed_s
        speech_s = share_s - scale * free_pause_s - fixed_pause_s
        contour = tuple(((at * total_s - start_s) / speech_s, to) for at, to in stretch.contour)
        duration_s = None if stretch.duration_s is None else share_s
        yield place, Stretch(stretch.number, duration_s, contour, runs_on=place != last_place)
        start_s += share_s
