"""What Pierrehumbert's two notations share: phones with centiseconds, in words and phrases."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from topline.core.errors import NotationError
from topline.core.phones import CONSONANTS, VOWELS
from topline.core.sentence import Span
from topline.prosody.contours.envelope import Lines

SILENCE = "SIL"
LONGEST_PHONE_CS = 1000
SHORTEST_PHONE_CS = 0.5

# The spellings of 1981 and 1979 that are not CMUdict's, and the rest of the old Arpabet. A vowel
# with a digit is always reduced.
_SPELLINGS = {
    "ax": "AH0", "ix": "IH0", "axr": "ER0", "ux": "UW", "yu": "Y UW",
    "en": "AH0 N", "em": "AH0 M", "el": "AH0 L", "dx": "D", "nx": "NG", "h": "HH", "wh": "W",
    "j": "JH", "q": "T", "ai": "AY", "au": "AW", "oi": "OY", "ei": "EY", "ou": "OW",
    "i": "IH", "ii": "IY", "e": "EH", "a": "AE", "o": "OW", "oo": "OW", "u": "UH", "uu": "UW",
    "sil": SILENCE,
}  # fmt: skip
SPELLINGS_1981 = {symbol.lower(): symbol for symbol in VOWELS | CONSONANTS} | _SPELLINGS
SPELLINGS_1979 = SPELLINGS_1981 | {"uh": "AH"}

# The TeX and the formula numbers that come along when a formula is copied from a paper.
_TYPESETTING = re.compile(
    r"\A\s*\d+\)|\\q?quad\s*(\(\d+\))?|(?<=\*)\s*\(1\)|\\\\|\\[,;! ]|\{\}|\^|\\(?=[{}%$&])"
)
_TOKEN = re.compile(
    r"(?P<name>[A-Za-z]+)|(?P<number>\d+\.?\d*|\.\d+)"
    r"|\((?P<tone>[^()\n]*)\)|\{(?P<lines>[^{}]*)\}|(?P<sign>\S)"
)


class Lexeme(NamedTuple):
    kind: str
    value: str
    span: Span


@dataclass
class Segment:
    """One written phone, which may stand for two of ours ("yu"), with the targets on it."""

    spelling: str
    symbols: Sequence[str]
    duration_cs: float
    span: Span
    stressed: bool = False
    heights: list[float] = field(default_factory=list)
    star: int = 0
    """Which of two targets is aligned with the vowel."""

    @property
    def is_vowel(self) -> bool:
        return any(symbol[:2] in VOWELS for symbol in self.symbols)


@dataclass
class WrittenPhrase:
    """A minor phrase. Each silence is a word of its own."""

    words: list[list[Segment]] = field(default_factory=lambda: [[]])
    onset: float | None = None
    boundary: float | None = None

    @property
    def is_spoken(self) -> bool:
        return any(word and word[0].symbols != [SILENCE] for word in self.words)

    def add(self, segment: Segment) -> None:
        if segment.symbols == [SILENCE]:
            self.words += [[segment], []]
        else:
            self.words[-1].append(segment)


@dataclass
class WrittenMajor:
    """A major phrase, with its range where the notation gives one."""

    span: Span
    lines: Lines | None = None
    phrases: list[WrittenPhrase] = field(default_factory=lambda: [WrittenPhrase()])


class Tokens:
    """The tokens of a formula, in whatever spacing."""

    def __init__(self, text: str) -> None:
        self.text = text
        bare = _TYPESETTING.sub(lambda match: " " * len(match[0]), text)
        self._tokens = [
            Lexeme(kind, match[kind], match.span())
            for match in _TOKEN.finditer(bare)
            if (kind := match.lastgroup)
        ]
        self._next = 0

    def __iter__(self) -> Iterator[Lexeme]:
        while self._next < len(self._tokens):
            self._next += 1
            yield self._tokens[self._next - 1]

    @property
    def read_to(self) -> int:
        """Where the latest token ends in the text."""
        return self._tokens[self._next - 1].span[1]

    def peek(self, ahead: int = 0) -> Lexeme:
        end = len(self.text.rstrip())
        place = self._next + ahead
        return self._tokens[place] if place < len(self._tokens) else Lexeme("end", "", (end, end))

    def skip(self, sign: str) -> bool:
        """Pass over the next token, if it is this sign."""
        found = self.peek()[:2] == ("sign", sign)
        self._next += found
        return found

    def error(self, token: Lexeme, problem: str) -> NotationError:
        written = self.text[slice(*token.span)][:40]
        return NotationError.at(self.text, token.span[0], f"{written!r} {problem}")

    def segment(self, token: Lexeme, spellings: dict[str, str]) -> Segment:
        """The phone that starts with `token`. Scans of both papers have "1" for the phone l."""
        spelling = "l" if token.value == "1" else token.value.lower()
        if token.kind == "number" and spelling != "l":
            raise self.error(token, "is a duration without a phone; write a phone before it")
        if spelling not in spellings:
            raise self.error(token, f"is no phone; use one of {' '.join(sorted(spellings))}")
        symbols = spellings[spelling].split()
        stressed = self.skip("&")
        digit, following = self.peek(), self.peek(1)
        has_digit = digit.span[0] == token.span[1] and digit.value in ("0", "1", "2")
        if symbols[-1] in VOWELS and has_digit and following.kind == "number":
            is_l = following.value == "1" and self.peek(2).kind == "number"
            symbols[-1] += "" if is_l else digit.value  # CMUdict's stress, as in EH1 10
            self._next += not is_l
        duration = self.peek()
        if duration.kind != "number":
            raise self.error(token, f"has no duration; give centiseconds, as in '{spelling} 8'")
        self._next += 1
        shortest_cs = 0 if symbols == [SILENCE] else SHORTEST_PHONE_CS
        if not shortest_cs <= float(duration.value) <= LONGEST_PHONE_CS:
            limits = f"{shortest_cs} to {LONGEST_PHONE_CS}"
            raise self.error(duration, f"is no duration; give {limits} centiseconds")
        span = (token.span[0], duration.span[1])
        segment = Segment(
            spelling, symbols, float(duration.value), span, self.skip("&") or stressed
        )
        if segment.stressed and not segment.is_vowel:
            raise self.error(token, "cannot be stressed; put the & after a vowel")
        return segment

    def finished(self, majors: list[WrittenMajor]) -> list[WrittenMajor]:
        """The major phrases, once it is clear that each has something to say."""
        if not majors:
            raise NotationError("there are no phones; write them with durations, as 'n 4'", 1, 1)
        for major in majors:
            if not any(phrase.is_spoken for phrase in major.phrases):
                problem = "this major phrase has no phones; write some, with durations, as 'n 4'"
                raise NotationError.at(self.text, major.span[0], problem)
        return majors
