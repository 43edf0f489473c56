"""SSML for the cloud services, with only what a neural voice would not do unasked.

That is focus, a nucleus away from its usual place, breaks that punctuation does not show, readings,
and the input's own marks, pauses and manner. The services limit a request's length.
"""

import warnings
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import fields
from functools import partial
from html import escape
from itertools import groupby
from typing import NamedTuple

from topline.core.errors import ToplineWarning
from topline.core.markup import Style
from topline.core.phones import is_vowel
from topline.core.sentence import PHRASE_BREAK, Mark, Sentence, Word
from topline.exports.ssml_parts import CONTRASTIVE, attribute, reading_of
from topline.exports.ssml_services import AZURE, GOOGLE, POLLY, Service
from topline.exports.written import tokens
from topline.lexicon.ipa import to_ipa
from topline.lexicon.syllables import syllables

_USUAL = Style()
_SENTENCE_BREAK_MS = 500


class _Piece(NamedTuple):
    text: str
    emphasis: str | None = None
    prosody: str = ""


def document(service: Service, sentences: Iterable[Sentence]) -> Iterator[str]:
    start, end = ("<p>\n", "</p>\n") if service.nests_freely else ("", "")
    started, lost = False, set[str]()
    for sentence in sentences:
        lost |= _not_carried(sentence, service)
        opening = (end + start) * sentence.opens_paragraph if started else service.opening + start
        yield f"{opening}{_sentence(sentence, service)}\n"
        started = True
    yield (end if started else service.opening) + service.closing
    if lost:
        warnings.warn(
            f"{service.name}'s SSML has no place for the text's {', '.join(sorted(lost))}, "
            "which is left out; the format `ssml` keeps it",
            ToplineWarning,
            stacklevel=2,
        )


polly, azure, google = (partial(document, service) for service in (POLLY, AZURE, GOOGLE))


def _not_carried(sentence: Sentence, service: Service) -> set[str]:
    names = {field.name for field in fields(Style)} - service.carries - {"emphasis", "stretches"}
    return {
        name.partition("_")[0]
        for word in sentence.words
        for name in names
        if getattr(word.style, name) != getattr(_USUAL, name)
    }


def _sentence(sentence: Sentence, service: Service) -> str:
    pieces = list(_pieces(sentence, service))
    content = ""
    for (emphasis, prosody), run in groupby(pieces, lambda piece: piece[1:]):
        text = "".join(piece.text for piece in run)
        inner = f"<prosody{prosody}>{text.rstrip()}</prosody>" if prosody else text.rstrip()
        content += f'<emphasis level="{emphasis}">{inner}</emphasis>' if emphasis else inner
        content += " " * text.endswith(" ")
    if service.nests_freely or not (sentence.marks or any(piece.emphasis for piece in pieces)):
        return f"<s>{content.rstrip()}</s>"
    is_closed = set(sentence.words[-1].punctuation) & set(".?!")
    return content.rstrip() + ("" if is_closed else _pause(_SENTENCE_BREAK_MS / 1000, service))


def _pieces(sentence: Sentence, service: Service) -> Iterator[_Piece]:
    written, marks = tokens(sentence), sorted(sentence.marks, key=lambda mark: mark.time_s)
    moved, first = _moved_nuclei(sentence), sentence.words[0]
    is_asked = bool(first.request.pause_before_s)
    yield _Piece(_gap(marks, sentence.start_s, first.start_s, service, timed=is_asked))
    for token, following in zip(written, [*written[1:], None], strict=True):
        word = token.words[-1]
        style, emphasis = word.style, _emphasis(token.words, moved, service)
        if service.stressed:
            is_stressed = emphasis in ("strong", "moderate")
            style, emphasis = service.stressed(style) if is_stressed else style, None
        prosody = "".join(f' {name}="{value}"' for name, value in service.prosody(style).items())
        reading = reading_of(token, ipa=partial(_ipa, service), spells=service.spells)
        text = escape(token.opening, False) + reading + escape(token.closing, False)
        yield _Piece(text + " " * (not token.closing), emphasis, prosody)
        end_s = following.words[0].start_s if following else sentence.end_s
        is_unshown = word.break_index >= PHRASE_BREAK and not word.punctuation
        is_timed = word.request.pause_s is not None or (is_unshown and following is not None)
        gap = _gap(marks, word.end_s, end_s, service, timed=is_timed)
        if gap := gap or (_untimed_break(word, service) if following else ""):
            yield _Piece(gap, None, prosody if service.nests_freely else "")


def _moved_nuclei(sentence: Sentence) -> list[Word]:
    """Each phrase's last accented word, where that is not its last content word."""
    moved = []
    for phrase in sentence.phrases():
        words = [sentence.words[index] for index in phrase]
        accented = [word for word in words if word.accent]
        content = [word for word in words if word.content]
        if accented and content and accented[-1] is not content[-1]:
            moved.append(accented[-1])
    return moved


def _emphasis(words: tuple[Word, ...], moved: list[Word], service: Service) -> str | None:
    if asked := next((word.style.emphasis for word in words if word.style.emphasis), None):
        return asked
    if not service.emphasises_unasked:
        return None
    if any(word.accent in CONTRASTIVE for word in words):
        return "strong"
    return "moderate" if any(word is other for word in words for other in moved) else None


def _gap(marks: list[Mark], start_s: float, end_s: float, service: Service, *, timed: bool) -> str:
    """The pause from `start_s` to `end_s`, with the marks that are due, which leave the list."""
    text = ""
    while marks and marks[0].time_s <= end_s:
        name, time_s = marks.pop(0)
        text += _pause((time_s - start_s) * timed, service) + service.mark.format(attribute(name))
        start_s = max(start_s, time_s)
    return text + _pause((end_s - start_s) * timed, service)


def _pause(duration_s: float, service: Service) -> str:
    whole, rest_ms = divmod(max(round(duration_s * 1000), 0), service.longest_break_ms)
    parts_ms = [service.longest_break_ms] * whole + [rest_ms]
    return "".join(f'<break time="{ms}ms"/>' for ms in parts_ms if ms)


def _untimed_break(word: Word, service: Service) -> str:
    """A break that the writer asked for, or asked to be without, and that has no pause."""
    if word.request.break_index is None or not service.has_strengths:
        return ""
    return f'<break strength="{"weak" if word.break_index >= PHRASE_BREAK else "none"}"/>'


def _ipa(service: Service, symbols: Sequence[str]) -> str:
    """Every syllable is set off, as Azure takes a stress mark before a consonant only then."""
    spelt = []
    for syllable in syllables(symbols):
        own = [symbols[index] for index in syllable]
        digit = "".join(symbol[-1] for symbol in own if is_vowel(symbol))
        sounds = [to_ipa([symbol]).lstrip("ˈˌ") for symbol in own]
        mark = {"1": "ˈ", "2": "ˌ"}.get(digit, "")
        spelt.append(mark + "".join(service.ipa.get(sound, sound) for sound in sounds))
    return ".".join(spelt)
