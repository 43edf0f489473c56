"""SSML 1.1 that carries the accents, breaks and readings of an analysis to another engine."""

from collections.abc import Iterable, Iterator
from html import escape
from itertools import groupby

from topline.core.markup import SILENT_DB, Style
from topline.core.sentence import PHRASE_BREAK, Mark, Sentence, Word
from topline.exports.ssml_parts import CONTRASTIVE, attribute, reading_of, signed
from topline.exports.written import WrittenToken, tokens

_HEADER = (
    '<?xml version="1.0" encoding="UTF-8"?>\n'
    '<speak version="1.1" xmlns="http://www.w3.org/2001/10/synthesis" xml:lang="en-US">\n'
)
_STRENGTHS = {PHRASE_BREAK: "weak", 4: "medium"}


def ssml(sentences: Iterable[Sentence]) -> Iterator[str]:
    started = False
    for sentence in sentences:
        opening = "</p>\n<p>\n" * sentence.opens_paragraph if started else _HEADER + "<p>\n"
        yield f"{opening}<s>{_content(sentence)}</s>\n"
        started = True
    yield "</p>\n</speak>\n" if started else _HEADER + "</speak>\n"


def _content(sentence: Sentence) -> str:
    written, marks = tokens(sentence), sorted(sentence.marks, key=lambda mark: mark.time_s)
    first, last = sentence.words[0], sentence.words[-1]
    # Engines have their own pauses around a sentence, so only those that were asked for are given.
    lead = _gap(marks, sentence.start_s, first.start_s, timed=bool(first.request.pause_before_s))
    pieces = []
    for token, following in zip(written, [*written[1:], None], strict=True):
        word = token.words[-1]
        if following is None:
            gap = _gap(marks, last.end_s, sentence.end_s, timed=last.request.pause_s is not None)
        else:
            gap = _gap(marks, word.end_s, following.words[0].start_s, strength=_strength(word))
        space = " " if token.closing.endswith(" ") or not token.closing else ""
        pieces.append((_manner(word.style), _token(token) + gap + space))
    runs = [
        before + "".join(text for _, text in run) + after
        for (before, after), run in groupby(pieces, lambda piece: piece[0])
    ]
    return (lead + "".join(runs)).rstrip(" ")


def _strength(word: Word) -> str | None:
    """Punctuation that ends no phrase is kept from making a break."""
    if word.break_index >= PHRASE_BREAK:
        return _STRENGTHS[word.break_index]
    return "none" if word.punctuation.strip('")') or word.request.break_index is not None else None


def _gap(
    marks: list[Mark],
    start_s: float,
    end_s: float,
    *,
    strength: str | None = None,
    timed: bool = True,
) -> str:
    """The break from `start_s` to `end_s`, with the marks that are due, which leave the list."""

    def pause(until_s: float, *, even_if_empty: bool) -> str:
        ms = round((until_s - start_s) * 1000)
        if not timed or (ms <= 0 and not even_if_empty):
            return ""
        time = "" if ms <= 0 and strength == "none" else f' time="{max(ms, 0)}ms"'
        return f'<break strength="{strength}"{time}/>' if strength else f"<break{time}/>"

    text = ""
    while marks and marks[0].time_s <= end_s:
        name, time_s = marks.pop(0)
        text += pause(time_s, even_if_empty=False) + f'<mark name="{attribute(name)}"/>'
        start_s = max(start_s, time_s)
    return text + pause(end_s, even_if_empty=bool(strength) and "<break" not in text)


def _token(token: WrittenToken) -> str:
    opening, closing = escape(token.opening, False), escape(token.closing.rstrip(), False)
    reading = reading_of(token)
    # eSpeak NG says "dot" for a full stop after an end tag, unless a line ends there. So that one
    # seldom must, punctuation stays inside the emphasis.
    text = opening + reading + closing + "\n" * (reading.endswith(">") and "." in closing)
    level = _emphasis(token.words)
    return f'<emphasis level="{level}">{text}</emphasis>' if level else text


def _emphasis(words: tuple[Word, ...]) -> str | None:
    if any(word.accent in CONTRASTIVE for word in words):
        return "strong"
    if any(word.accent for word in words):
        return "moderate"
    return "none" if any(word.content or word.style.emphasis for word in words) else None


def _manner(style: Style) -> tuple[str, str]:
    """The tags that open and close a run of words in this style."""
    volume = "silent" if style.volume_db <= SILENT_DB else f"{signed(style.volume_db)}dB"
    # Outermost first, as a signed value counts from the element around it.
    elements = [
        (style.voice, "voice", f'name="{attribute(style.voice or "")}"'),
        (style.pitch_hz, "prosody", f'pitch="{style.pitch_hz or 0:.1f}Hz"'),
        (style.pitch_st, "prosody", f'pitch="{signed(style.pitch_st)}st"'),
        (style.pitch_shift_hz, "prosody", f'pitch="{signed(style.pitch_shift_hz)}Hz"'),
        (style.range_hz is not None, "prosody", f'range="{style.range_hz or 0:.1f}Hz"'),
        (style.range_scale != 1, "prosody", f'range="{signed(100 * style.range_scale - 100)}%"'),
        (style.range_shift_hz, "prosody", f'range="{signed(style.range_shift_hz)}Hz"'),
        (style.range_shift_st, "prosody", f'range="{signed(style.range_shift_st)}st"'),
        (style.rate != 1, "prosody", f'rate="{round(100 * style.rate)}%"'),
        (style.volume_db, "prosody", f'volume="{volume}"'),
    ]
    used = [(name, value) for is_set, name, value in elements if is_set]
    return (
        "".join(f"<{name} {value}>" for name, value in used),
        "".join(f"</{name}>" for name, _ in reversed(used)),
    )
