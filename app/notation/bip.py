"""`topline render` for van Wijk & Kempen's trees, bracketed constituents and BIPs."""

import argparse
import dataclasses
import functools
import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Mapping, Sequence
from itertools import accumulate, islice, pairwise
from typing import Any

from topline.core.errors import InputError, NotationError
from topline.core.method import bind, constants_of
from topline.core.sentence import PHRASE_BREAK, Drawing, Sentence, Span, Word
from topline.core.speaker import PitchRange
from topline.exports.bip import movement_line, pattern_line
from topline.notation.bip_reader import read_bip
from topline.pipeline import Pipeline
from topline.prosody.contours.ipo import Heights, draw_movements, ipo
from topline.prosody.ipo import algorithm
from topline.prosody.ipo.algorithm import CONTINUATION_RISE, FINAL_FALL, HIGH, Choose
from topline.prosody.ipo.blocks import parse_blocks
from topline.prosody.ipo.endings import with_ending
from topline.prosody.ipo.patterns import (
    END,
    INTERROGATIVE,
    OBLIGATORY,
    OPTIONAL,
    Symbol,
    messages,
    overlook,
)

MOST_VARIANTS = 20_000
"""Each choice doubles their number, so a very long sentence has more than can be listed."""

_OWN_SIGNS = re.compile(r"(?<![^\s(/#?])\*\w|(?<!\S)(#|//?)(?!\S)|\(\s*s\s*\(|\w\)\s*\(\w", re.I)
# Braces, a ToBI label in brackets, or phones with their durations.
_OTHER_SIGNS = re.compile(r"[{}]|\[[!%]?[HL][-+*%\]]|(?<![a-z])(?:[a-z]{1,3}[ &]*\d+[ *]+){3}")
_BREAK_INDICES = {OPTIONAL: PHRASE_BREAK, OBLIGATORY: 4, END: 4}


def recognises(text: str) -> bool:
    return bool(_OWN_SIGNS.search(text)) and not _OTHER_SIGNS.search(text)


def configure(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("van Wijk & Kempen's trees and BIPs")
    group.add_argument("--trace", action="store_true", help="print every step of the algorithm")
    group.add_argument("--blocks", action="store_true", help="check against the block grammar")
    choice = group.add_mutually_exclusive_group()
    choice.add_argument("--variants", action="store_true", help="list every contour of CHOOSE")
    choice.add_argument("--variant", type=int, metavar="N", help="take that one from the list")


def report(text: str, arguments: argparse.Namespace) -> str:
    """Each message's BIP with the movements under its words."""
    options = vars(arguments)
    if options.get("variants") and options.get("trace"):
        raise InputError("--variants has no one trace; choose a contour with --variant N")
    describe = _all_variants if options.get("variants") else _one_variant
    return "\n".join(
        describe(message, options) for message in _noticed(read_bip(text).bip, options)
    )


def sentences(text: str, pipeline: Pipeline, arguments: argparse.Namespace) -> list[Sentence]:
    """Each message timed and with F0. Every word is pronounced as English, Dutch ones too.

    The contour is that of `report`, unless another model is asked for.
    """
    options = vars(arguments) | {"seed": pipeline.seed, "rate": pipeline.rate}
    if options.get("variants"):
        raise InputError("--variants only prints a list; choose one to hear with --variant N")
    bip, spans = read_bip(text)
    plain = dataclasses.replace(pipeline, markup="text")
    labelled, drawn = list[Sentence](), {}
    for message in _noticed(bip, options):
        movements = _movements(message, _choose(message, options), options)
        sentence, by_word = _spoken(text, spans, message, movements, plain)
        labelled.append(sentence.replace(opens_paragraph=not labelled, closes_paragraph=False))
        drawn[sentence.span] = by_word, message[-1] == END
    labelled[-1] = labelled[-1].replace(closes_paragraph=True, closes_text=True)

    @functools.wraps(ipo)
    def as_reported(sentence: Sentence, pitch_range: PitchRange, **constants: Any) -> Drawing:
        movements, closed = drawn[sentence.span]
        values = constants_of(ipo) | constants
        sizes = Heights(*(float(values[name]) for name in Heights._fields))
        ends = {len(movements) - 1} if closed else set()
        return draw_movements(sentence, ends, movements, pitch_range, sizes)

    if pipeline.contour == "ipo" or (pipeline.contour is None and pipeline.preset is None):
        pipeline = dataclasses.replace(pipeline, contour=as_reported)
    return list(pipeline.realize(labelled))


def _noticed(bip: Sequence[Symbol], options: Mapping[str, Any]) -> list[list[Symbol]]:
    rate, seed = options.get("rate", 1.0), options.get("seed", 0)
    return [overlook(message, rate=rate, seed=seed) for message in messages(bip)]


def _constants(options: Mapping[str, Any]) -> dict[str, Any]:
    given = bind("ipo", ipo, dict(options.get("constants") or ()), {}).keywords
    return {**constants_of(ipo), **given}


def _movements(
    message: Sequence[Symbol],
    choose: Choose,
    options: Mapping[str, Any],
    trace: list[str] | None = None,
) -> list[str]:
    constants = _constants(options)
    usual = algorithm.compute_contour(message, choose, trace, high_start=constants["high_start"])
    return with_ending(message, usual, constants["ending"])


def _variants(message: Sequence[Symbol], options: Mapping[str, Any]) -> Iterator[list[bool]]:
    return algorithm.variants(message, high_start=_constants(options)["high_start"])


def _choose(message: Sequence[Symbol], options: Mapping[str, Any]) -> Choose:
    number = options.get("variant")
    if number is None:
        preference = _constants(options)["preference"]
        return algorithm.seeded_choose(message, seed=options.get("seed", 0), preference=preference)
    if not 1 <= number <= MOST_VARIANTS:
        raise InputError(f"there is no variant {number}; give a number that --variants lists")
    listed = list(islice(_variants(message, options), number))
    if len(listed) < number:
        raise InputError(
            f"there is no variant {number} of {pattern_line(message)[:60]!r}; "
            f"give a number from 1 to {len(listed)}"
        )
    return algorithm.scripted_choose(listed[-1])


def _one_variant(message: Sequence[Symbol], options: Mapping[str, Any]) -> str:
    trace: list[str] | None = [] if options.get("trace") else None
    movements = _movements(message, _choose(message, options), options, trace)
    lines = ["".join(filter(str.isprintable, step)) for step in trace or ()]
    lines += [pattern_line(message), movement_line(message, movements)]
    if options.get("blocks"):
        lines.append(f"blocks: {parse_blocks(message, movements)}")
    return "\n".join(lines) + "\n"


def _all_variants(message: Sequence[Symbol], options: Mapping[str, Any]) -> str:
    heading = pattern_line(message)
    high_start = _constants(options)["high_start"]
    if algorithm.count_variants(message, high_start=high_start) > MOST_VARIANTS:
        raise InputError(
            f"{heading[:60]!r} has over {MOST_VARIANTS} variants; "
            "list them for one clause at a time"
        )
    listed = list(_variants(message, options))
    width = len(str(len(listed)))
    lines = [f"{'':{width}}  {heading}"]
    for number, answers in enumerate(listed, 1):
        movements = _movements(message, algorithm.scripted_choose(answers), options)
        line = movement_line(message, movements).ljust(len(heading))
        lines.append(f"{number:{width}}  {line}  {parse_blocks(message, movements)}")
    return "\n".join(lines) + "\n"


def _spoken(
    text: str,
    spans: Sequence[Span],
    message: Sequence[Symbol],
    movements: Sequence[str],
    pipeline: Pipeline,
) -> tuple[Sentence, list[str]]:
    """The message as a labelled sentence, and the movements of each of its spoken words."""
    written = [(one, after) for one, after in pairwise(message) if one.word is not None]
    places = [spans[symbol.word or 0] for symbol, _ in written]
    plain = " ".join(symbol.text for symbol, _ in written)
    words = list(_spoken_words(plain, pipeline))
    starts, ends = [word.span[0] for word in words], [word.span[1] for word in words]
    by_word, is_high = [""] * len(words), False
    stops = accumulate(len(symbol.text) + 1 for symbol, _ in written)
    for (symbol, after), moves, place, stop in zip(written, movements, places, stops, strict=True):
        own = range(bisect_right(ends, stop - 1 - len(symbol.text)), bisect_left(starts, stop - 1))
        if not own:
            problem = f"{symbol.text[:40]!r} cannot be pronounced; spell it in Latin letters"
            raise NotationError.at(text, place[0], problem)
        for index in own:
            words[index] = words[index].replace(span=place)
        last = own[-1]
        by_word[last] += moves
        if symbol.salient:
            prominence = 1.0 if FINAL_FALL in moves or after == END else 0.8
            words[last] = words[last].replace(accent="H*", prominence=prominence, rule="salient")
        if after in _BREAK_INDICES:
            is_high = moves.endswith((CONTINUATION_RISE, HIGH))
            tone = None if after != END else "H-H%" if is_high else "L-L%"
            tone = "L-H%" if after == OBLIGATORY else tone
            words[last] = words[last].replace(
                break_index=_BREAK_INDICES[after], break_rule=after.text, tone=tone
            )
    span = (places[0][0], places[-1][1])
    sentence = Sentence(text[slice(*span)], span, tuple(words), plain, closes_text=False)
    if INTERROGATIVE in message:
        sentence = sentence.replace(mood="yes-no-question" if is_high else "wh-question")
    return sentence, by_word


def _spoken_words(plain: str, pipeline: Pipeline) -> Iterator[Word]:
    """The words of a text as one run, even where it reads as several sentences."""
    count = 0
    for sentence in pipeline.parse(plain):
        for word in sentence.words:
            head = None if word.head is None else count + word.head
            yield word.replace(head=head, plain_span=word.span)
        count += len(sentence.words)
