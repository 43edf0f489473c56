"""`topline render` for the notations of Pierrehumbert (1979, 1981). A major phrase is a sentence.

The durations are the formula's. So are the hertz of 1981, unless the voice's range is asked for;
1979 has none, so it takes the voice's.
"""

import dataclasses
import functools
import re
from collections.abc import Iterator, Sequence
from typing import Any, Literal

from topline.core.method import constants_of
from topline.core.phones import VOWELS, voicing_end_s
from topline.core.sentence import Drawing, Phone, Sentence, Word
from topline.core.speaker import PitchRange
from topline.notation.formula_1979 import read_1979
from topline.notation.formula_1981 import read_1981
from topline.notation.phone_string import SILENCE, Segment, WrittenMajor, WrittenPhrase
from topline.pipeline import Pipeline
from topline.prosody.accents.targets import LOW_BELOW
from topline.prosody.contours import pierrehumbert as model_1981
from topline.prosody.contours import pierrehumbert_1979 as model_1979
from topline.prosody.contours.envelope import Lines, MajorPhrase, in_range
from topline.prosody.contours.tonal_phrases import MinorPhrase, PitchAccent, Tone
from topline.prosody.named_tunes import HIGH_INITIAL_TONE

Year = Literal["1979", "1981"]
CONTOURS: dict[str, str] = {"1979": "pierrehumbert-1979", "1981": "pierrehumbert"}

HIGH_BOUNDARY = 0.6
"""From this height an initial target is labelled %H, and a final one after L is labelled H-H%."""

_NAME = re.compile(r"(?<![\\A-Za-z(])[A-Za-z]+(?P<timed>[\s&]*\d)?")
_RANGE = re.compile(r"\{\s*\d")
_SIGNS_1979 = re.compile(r"\(\s*(L|LM|HM|H)\s*\)|&|\$\s*\Z", re.I)


def year_of(text: str) -> Year | None:
    """Which paper's notation this is, if either's: most of its names have a number after them."""
    timed = [bool(name["timed"]) for name in _NAME.finditer(text)]
    if _RANGE.search(text):
        return "1981"
    if len(timed) < 2 or sum(timed) <= len(timed) / 2:
        return None
    return "1979" if _SIGNS_1979.search(text) else "1981"


def sentences(
    text: str, year: Year, pipeline: Pipeline, *, voice_range: bool = False
) -> tuple[list[Sentence], PitchRange]:
    """The formula, timed and with F0, and the range that it was drawn in.

    A pipeline with a preset, or with another contour model than the paper's, draws from the labels.
    """
    written = read_1981(text) if year == "1981" else read_1979(text)
    source = _written_range(written)
    own = pipeline.contour == CONTOURS[year] and pipeline.preset is None
    tones: dict[tuple[int, int], tuple[Lines | None, list[MinorPhrase]]] = {}
    model = model_1981.pierrehumbert if year == "1981" else model_1979.pierrehumbert_1979

    @functools.wraps(model)
    def as_written(sentence: Sentence, pitch_range: PitchRange, **constants: Any) -> Drawing:
        values: dict[str, Any] = constants_of(model) | constants
        lines, phrases = tones[sentence.span]
        lines = lines or Lines(*(values[name] for name in Lines._fields))
        major = MajorPhrase(lines, phrases, values.get("topline_bend", 0.0))
        times_s = sentence.frame_times_s()
        if year == "1981":
            # Where the formula has no boundary target, the program supplies a L.
            settings = model_1981.Settings.out_of(values | {"onset": constants.get("onset", 0.0)})
            drawn = model_1981.draw([major], times_s, settings)
        else:
            drawn = model_1979.draw([major], times_s, model_1979.ToneSettings.out_of(values))
        drawn_in = source or PitchRange(values["floor_hz"], values["ceiling_hz"])
        return in_range(drawn, drawn_in, pitch_range if values["carry"] else None)

    as_written.__name__ = CONTOURS[year]  # so that --set finds its constants
    drawer = dataclasses.replace(pipeline, contour=as_written) if own else pipeline
    pitch_range = None if voice_range else source
    drawn_sentences, start_s = [], 0.0
    for major in written:
        sentence, phrases = _timed(text, major, start_s, pipeline.rate)
        tones[sentence.span], start_s = (major.lines, phrases), sentence.end_s
        drawn_sentences.append(drawer.draw(sentence, pitch_range))
    return drawn_sentences, pitch_range or pipeline.pitch_range


def _written_range(written: Sequence[WrittenMajor]) -> PitchRange | None:
    """From the bottom of the usual trapdoor to the highest topline."""
    values = [hz for major in written for hz in major.lines or ()]
    depth_hz = float(constants_of(model_1981.pierrehumbert)["trapdoor_hz"])
    return PitchRange(min(values) - depth_hz, max(values)) if values else None


def _timed(
    text: str, major: WrittenMajor, start_s: float, rate: float
) -> tuple[Sentence, list[MinorPhrase]]:
    words: list[Word] = []
    phrases, now_s = [], start_s
    for written in major.phrases:
        first, accents, vowels_after = len(words), [], 0
        for segments in (part for word in written.words for part in _with_one_accent(word)):
            phones: list[Phone] = []
            accent = None
            for segment, stress in zip(segments, _stresses(segments), strict=True):
                end_s = round(now_s + segment.duration_cs / 100 / rate, 4)
                phones += _phones(segment, stress, now_s, end_s)
                vowels_after = 0 if segment.heights else vowels_after + segment.is_vowel
                if segment.heights:
                    accents.append(accent := _accent(segment, now_s, end_s))
                now_s = end_s
            if phones:
                words.append(_word(segments, phones, accent))
        if len(words) == first:
            continue
        tone = _edge_tone(written, accents)
        words[-1] = words[-1].replace(break_index=4, break_rule="notation", tone=tone)
        if (written.onset or 0) >= HIGH_BOUNDARY:
            words[first] = words[first].replace(initial_tone=HIGH_INITIAL_TONE)
        times_s = words[first].start_s, voicing_end_s(words[-1].phones), words[-1].end_s
        ends = vowels_after == 0
        phrases.append(
            MinorPhrase(*times_s, tuple(accents), ends, tone, written.onset, written.boundary)
        )
    plain = " ".join(word.text for word in words)
    sentence = Sentence(text[slice(*major.span)], major.span, tuple(words), plain)
    return sentence.replace(start_s=start_s, end_s=now_s), phrases


def _with_one_accent(word: list[Segment]) -> Iterator[list[Segment]]:
    """A word has one accent, so one that is written with more is parted before each later one."""
    start = 0
    for index in [index for index, segment in enumerate(word) if segment.heights][1:]:
        cut = index - (not word[index - 1].is_vowel)
        yield word[start:cut]
        start = cut
    if word:
        yield word[start:]


def _stresses(segments: Sequence[Segment]) -> list[str]:
    """The stress digit of each: the main one on a target, or else on a vowel marked with &."""
    marked = [s for s in segments if s.heights] or [s for s in segments if s.stressed]
    return ["1" if s in marked[:1] else "2" if s.stressed else "0" for s in segments]


def _phones(segment: Segment, stress: str, start_s: float, end_s: float) -> list[Phone]:
    if segment.symbols == [SILENCE]:
        return []
    symbols = [
        s[:2] + stress if s in VOWELS or (segment.heights and s[:2] in VOWELS) else s
        for s in segment.symbols
    ]
    if len(symbols) == 1:
        return [Phone(symbols[0], start_s, end_s)]
    middle_s = round(start_s + (end_s - start_s) / 3, 4)  # both "yu" and "en" start briefly
    return [Phone(symbols[0], start_s, middle_s), Phone(symbols[1], middle_s, end_s)]


def _accent(segment: Segment, start_s: float, end_s: float) -> PitchAccent:
    tones = [Tone.at(height) for height in segment.heights]
    if segment.star:
        return PitchAccent(start_s, end_s, tones[1], leading=tones[0])
    return PitchAccent(start_s, end_s, tones[0], trailing=tones[1] if tones[1:] else None)


def _word(segments: Sequence[Segment], phones: list[Phone], accent: PitchAccent | None) -> Word:
    """A word that is named by its phones, with the nearest ToBI label."""
    span = (segments[0].span[0], segments[-1].span[1])
    content = accent is not None or any(segment.stressed for segment in segments)
    text = "".join(segment.spelling for segment in segments)
    word = Word(text, span, content=content, phones=tuple(phones), rule="notation")
    if accent is None:
        return word
    starred, leading, trailing = accent.starred, accent.leading, accent.trailing
    if starred.low and trailing and not trailing.low:
        return word.replace(accent="L*+H", prominence=trailing.height)
    label = "L*" if starred.low else "H*"
    if leading and not starred.low:
        label = "L+H*" if leading.height < starred.height else "H+!H*"
    return word.replace(accent=label, prominence=round(starred.height, 3))


def _edge_tone(phrase: WrittenPhrase, accents: Sequence[PitchAccent]) -> str:
    """The program puts a L after each nuclear H, and a L boundary tone where none is written."""
    if phrase.boundary is None or phrase.boundary < LOW_BELOW:
        return "L-L%"
    ends_low = not accents or (accents[-1].trailing or accents[-1].starred).low
    return "H-H%" if ends_low and phrase.boundary >= HIGH_BOUNDARY else "L-H%"
