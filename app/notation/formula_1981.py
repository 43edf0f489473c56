"""The notation of Pierrehumbert (1981, formula 1).

    {325 260 195 165}(0.4) SIL 8 ih 4 n 3* n 4 ow 7 v 9 eh 10(1.0) m 8 b 4 er 13%(0.3) ...

The paper prints no two-target accent. Ours is two targets in a row, of which the first is on the
vowel unless the second has a star: `aa 14(0.1)(1.0)` is L*+H, and `aa 14(0.1)(1.0*)` is L+H*.
"""

import math

from topline.core.limits import PITCH_HZ
from topline.notation.phone_string import (
    SPELLINGS_1981,
    Lexeme,
    Tokens,
    WrittenMajor,
    WrittenPhrase,
)
from topline.prosody.contours.envelope import Lines

_EXAMPLE = "{325 260 195 165}"


def read_1981(text: str) -> list[WrittenMajor]:
    """The major phrases of a formula. A fault is an error with its line and column."""
    tokens = Tokens(text)
    majors: list[WrittenMajor] = []
    after_boundary = False
    for token in tokens:
        if token[:2] == ("sign", "$"):  # TeX's, around the whole formula
            continue
        if token.kind == "lines":
            majors.append(WrittenMajor(token.span, _lines(tokens, token)))
        elif token.kind == "sign" and token.value in "{}()":
            raise tokens.error(token, "has no partner; close each range and each target")
        elif not majors:
            raise tokens.error(token, f"comes before any range; start with one, such as {_EXAMPLE}")
        elif token.kind in ("name", "number"):
            majors[-1].phrases[-1].add(tokens.segment(token, SPELLINGS_1981))
        elif token.kind == "tone" and after_boundary:
            majors[-1].phrases[-2].boundary = _height(tokens, token)
        elif token.kind == "tone":
            _add_target(tokens, token, majors[-1].phrases[-1])
        elif token.value == "*":
            majors[-1].phrases[-1].words.append([])
        elif token.value != "%":
            raise tokens.error(token, "has no meaning here; the signs are * and %")
        elif majors[-1].phrases[-1].is_spoken:
            majors[-1].phrases.append(WrittenPhrase())
        else:
            raise tokens.error(token, "closes a phrase without phones; leave it out")
        after_boundary = token.value == "%" or (after_boundary and token.value == "*")
        majors[-1].span = (majors[-1].span[0], tokens.read_to)
    return tokens.finished(majors)


def _number(written: str) -> float:
    try:
        return float(written)
    except ValueError:
        return math.nan


def _lines(tokens: Tokens, token: Lexeme) -> Lines:
    values = [_number(value) for value in token.value.replace(",", " ").split()]
    low_hz, high_hz = PITCH_HZ
    if len(values) != len(Lines._fields) or not all(low_hz <= hz <= high_hz for hz in values):
        raise tokens.error(
            token,
            "is no range; give the topline's start and end, then the baseline's, "
            f"each from {low_hz:g} to {high_hz:g} Hz, as in {_EXAMPLE}",
        )
    lines = Lines(*values)
    if lines[0] < lines[2] or lines[1] < lines[3]:
        raise tokens.error(
            token, f"has its topline under its baseline; give the topline first, as in {_EXAMPLE}"
        )
    return lines


def _height(tokens: Tokens, token: Lexeme) -> float:
    height = _number(token.value.strip().removesuffix("*"))
    if not 0 <= height <= 1:
        raise tokens.error(token, "is no target; give a number from 0 to 1")
    return height


def _add_target(tokens: Tokens, token: Lexeme, phrase: WrittenPhrase) -> None:
    """A target before any phone is the onset; any other is on the word's latest vowel."""
    height = _height(tokens, token)
    if not phrase.is_spoken and phrase.onset is None:
        phrase.onset = height
        return
    vowel = next((segment for segment in reversed(phrase.words[-1]) if segment.is_vowel), None)
    if vowel is None:
        raise tokens.error(token, "follows no vowel; put it after a vowel's duration, or after %")
    if len(vowel.heights) == 2:
        raise tokens.error(token, "is a third target on one vowel; an accent has one or two")
    if "*" in token.value:
        vowel.star = len(vowel.heights)
    vowel.heights.append(height)
