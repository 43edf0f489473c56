"""The notation of Pierrehumbert (1979, formula 1).

    * i 4 n 3 * (H) n 9 o 12 v 6 e & 13 m 7 b 2 er 16 % dh 4 uh 4 * (LM) r 6 ii & 12 ... $

The paper prints no boundary tone. We let one stand before its boundary, as a tone stands before its
word: `er 16 (LM) %` is a continuation rise, and `(H) * i 4` a high onset.
"""

from topline.notation.phone_string import (
    SPELLINGS_1979,
    Lexeme,
    Segment,
    Tokens,
    WrittenMajor,
    WrittenPhrase,
)
from topline.prosody.contours.pierrehumbert_1979 import TONES


def read_1979(text: str) -> list[WrittenMajor]:
    """The major phrases of a formula. A fault is an error with its line and column."""
    tokens = Tokens(text)
    majors: list[WrittenMajor] = []
    waiting: list[Lexeme] = []
    closed, after_boundary = True, False
    for token in tokens:
        if token.kind == "tone" and after_boundary and _stands_alone(tokens, closed=closed):
            majors[-1].phrases[-2].boundary = _height(tokens, token)
            continue
        if closed:
            majors.append(WrittenMajor(token.span))
        phrase = majors[-1].phrases[-1]
        if token.kind in ("name", "number"):
            phrase.add(_with_tones(tokens, tokens.segment(token, SPELLINGS_1979), waiting))
        elif token.kind == "tone":
            _add_tone(tokens, token, phrase, waiting)
        elif token.kind != "sign" or token.value not in "*%$":
            raise tokens.error(token, "has no meaning here; the signs are * % $ and, on a vowel, &")
        elif waiting:
            break
        elif token.value == "*":
            phrase.words.append([])
        elif phrase.is_spoken:
            majors[-1].phrases.append(WrittenPhrase())
        elif token.value == "%":
            raise tokens.error(token, "closes a phrase without phones; leave it out")
        closed, after_boundary = token.value == "$", token.value in ("%", "$")
        after_boundary &= len(majors[-1].phrases) > 1
        majors[-1].span = (majors[-1].span[0], tokens.read_to)
    if waiting:
        raise tokens.error(waiting[0], "finds no stressed vowel in its word; mark one with &")
    return tokens.finished(majors)


def _stands_alone(tokens: Tokens, *, closed: bool) -> bool:
    """Whether a tone after a boundary has no word of its own, and so is that boundary's."""
    following = tokens.peek()
    return following.kind == "end" or (not closed and following.value in ("*", "$"))


def _height(tokens: Tokens, token: Lexeme) -> float:
    name = token.value.strip().upper()
    if name not in TONES:
        raise tokens.error(token, f"is no tone; choose from {', '.join(TONES)}")
    return TONES[name]


def _add_tone(tokens: Tokens, token: Lexeme, phrase: WrittenPhrase, waiting: list[Lexeme]) -> None:
    height, following = _height(tokens, token), tokens.peek()
    if following.value in ("%", "$"):
        phrase.boundary = height
    elif not phrase.is_spoken and not waiting and following.value == "*":
        phrase.onset = height
    else:
        waiting.append(token)


def _with_tones(tokens: Tokens, segment: Segment, waiting: list[Lexeme]) -> Segment:
    """A word's tones go to its stressed vowels in order."""
    if segment.stressed and waiting:
        segment.heights.append(_height(tokens, waiting.pop(0)))
    return segment
