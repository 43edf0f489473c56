"""Full-context labels in the format of the HTS English demo, each sentence as one utterance.

    p1^p2-p3+p4=p5@p6_p7 /A:a1_a2_a3
    /B:b1-b2-b3@b4-b5&b6-b7#b8-b9$b10-b11!b12-b13;b14-b15|b16 /C:c1+c2+c3
    /D:d1_d2 /E:e1+e2@e3+e4&e5+e6#e7+e8 /F:f1_f2 /G:g1_g2 /H:h1=h2@h3=h4|h5 /I:i1=i2 /J:j1+j2-j3

Counts follow Festival, whose labels such voices are trained on: b8 to b11 are one more than the
number of syllables, and b8 and b10 leave out the first syllable of the phrase.
"""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from topline.core.phones import is_vowel, stressed_vowel
from topline.core.sentence import Phone, Sentence, Word
from topline.lexicon.syllables import syllables

PAUSE = "pau"

_UNITS_PER_S = 10_000_000
_CLASS_BY_TAG = {"TO": "to", "MD": "md", "PRP$": "pps", "WP": "wp", "WP$": "wp", "WRB": "wp"}
_CLASS_BY_POS = {"ADP": "in", "SCONJ": "in", "DET": "det", "CCONJ": "cc", "AUX": "aux"}
_NO_SYLLABLE = "x-x-x@x-x&x-x#x-x$x-x!x-x;x-x|x"
_NO_WORD = "x+x@x+x&x+x#x+x"


class _Syllable(NamedTuple):
    phones: tuple[Phone, ...]
    stressed: bool
    accented: bool
    word: int
    place: int
    """Its index in its word."""

    def summary(self, joint: str) -> str:
        return _joined(joint, int(self.stressed), int(self.accented), len(self.phones))


class _Segment(NamedTuple):
    name: str
    start_s: float
    end_s: float
    context: str


def hts(sentences: Iterable[Sentence]) -> Iterator[str]:
    now_s = 0.0
    for sentence in sentences:
        segments = list(_Utterance(sentence).segments(now_s))
        # An utterance lies between pauses, though the one before it belongs to the last sentence.
        lead = ["x", "x" if segments[0].name == PAUSE else PAUSE]
        tail = ["x" if segments[-1].name == PAUSE else PAUSE, "x"]
        names = [*lead, *(segment.name for segment in segments), *tail]
        yield "".join(
            f"{_units(start_s)} {_units(end_s)} "
            + "{}^{}-{}+{}={}".format(*names[index : index + 5])
            + f"@{context}\n"
            for index, (_, start_s, end_s, context) in enumerate(segments)
        )
        now_s = segments[-1].end_s


class _Utterance:
    """A sentence's units. The lists of summaries have an empty entry at each end."""

    def __init__(self, sentence: Sentence) -> None:
        self.sentence, self.phrases = sentence, sentence.phrases()
        self.by_word = [_syllables(word, index) for index, word in enumerate(sentence.words)]
        self.by_phrase = [[s for i in phrase for s in self.by_word[i]] for phrase in self.phrases]
        nothing = _Syllable((), False, False, 0, 0)
        self.syllables = [nothing, *(s for own in self.by_word for s in own), nothing]
        classes = map(_word_class, sentence.words)
        self.words = [("0", 0), *zip(classes, map(len, self.by_word), strict=True), ("0", 0)]
        sizes = zip(map(len, self.by_phrase), map(len, self.phrases), strict=True)
        self.sizes = [(0, 0), *sizes, (0, 0)]

    def segments(self, now_s: float) -> Iterator[_Segment]:
        at = 0
        for number, own in enumerate(self.by_phrase):
            for index, syllable in enumerate(own):
                context = self._spoken_context(at, number, index)
                for k, (symbol, start_s, end_s) in enumerate(syllable.phones):
                    if _units(start_s) > _units(now_s):
                        pause = self._pause_context(at, syllable.word, number)
                        yield _Segment(PAUSE, now_s, start_s, pause)
                    place = f"{k + 1}_{len(syllable.phones) - k}"
                    yield _Segment(_name(symbol), start_s, end_s, place + context)
                    now_s = end_s
                at += 1
        if _units(self.sentence.end_s) > _units(now_s):
            pause = self._pause_context(at, len(self.by_word), len(self.phrases))
            yield _Segment(PAUSE, now_s, self.sentence.end_s, pause)

    def _pause_context(self, syllable: int, word: int, phrase: int) -> str:
        """For the pause before the units with these indices."""
        middles = (_NO_SYLLABLE, _NO_WORD, f"x=x@1={len(self.phrases)}|0")
        return "x_x" + self._context(syllable, word, phrase, middles, skip=1)

    def _spoken_context(self, at: int, number: int, index: int) -> str:
        own, phrase = self.by_phrase[number], self.phrases[number]
        syllable, words = own[index], self.sentence.words
        stresses, accents = [s.stressed for s in own], [s.accented for s in own]
        vowel = next((_name(p.symbol) for p in syllable.phones if is_vowel(p.symbol)), "novowel")
        b = (
            f"{syllable.summary('-')}@{_place('-', syllable.place, self.by_word[syllable.word])}"
            f"&{_place('-', index, own)}"
            f"#{1 + sum(stresses[1:index])}-{1 + sum(stresses[index + 1 :])}"
            f"${1 + sum(accents[1:index])}-{1 + sum(accents[index + 1 :])}"
            f"!{_distances('-', stresses, index)};{_distances('-', accents, index)}|{vowel}"
        )
        content = [self.words[i + 1][0] == "content" for i in phrase]
        place = syllable.word - phrase.start
        e = (
            f"{_joined('+', *self.words[syllable.word + 1])}@{_place('+', place, phrase)}"
            f"&{sum(content[:place])}+{sum(content[place + 1 :])}#{_distances('+', content, place)}"
        )
        tone = (words[phrase[-1]].tone or "").lstrip("!")
        h = (
            f"{len(own)}={len(phrase)}@{_place('=', number, self.phrases)}"
            f"|{tone if tone.endswith('%') else 'NONE'}"
        )
        return self._context(at, syllable.word, number, (b, e, h), skip=2)

    def _context(
        self, syllable: int, word: int, phrase: int, middles: tuple[str, str, str], *, skip: int
    ) -> str:
        b, e, h = middles
        return (
            f"/A:{self.syllables[syllable].summary('_')}/B:{b}"
            f"/C:{self.syllables[syllable + skip].summary('+')}"
            f"/D:{_joined('_', *self.words[word])}/E:{e}/F:{_joined('_', *self.words[word + skip])}"
            f"/G:{_joined('_', *self.sizes[phrase])}/H:{h}"
            f"/I:{_joined('=', *self.sizes[phrase + skip])}"
            f"/J:{len(self.syllables) - 2}+{len(self.by_word)}-{len(self.phrases)}"
        )


def _syllables(word: Word, index: int) -> list[_Syllable]:
    peak = stressed_vowel(word.phones) if word.accent else -1
    found = []
    for place, own in enumerate(syllables([phone.symbol for phone in word.phones])):
        phones = word.phones[own.start : own.stop]
        stressed = any(phone.symbol[-1] in "12" for phone in phones)
        found.append(_Syllable(phones, stressed, peak in own, index, place))
    return found


def _word_class(word: Word) -> str:
    """The demo's classes have no place for pronouns and particles, so those count as content."""
    if word.content:
        return "content"
    return _CLASS_BY_TAG.get(word.tag) or _CLASS_BY_POS.get(word.pos, "content")


def _name(symbol: str) -> str:
    return "ax" if symbol == "AH0" else symbol.rstrip("012").lower()


def _units(time_s: float) -> int:
    return round(time_s * _UNITS_PER_S)


def _joined(joint: str, *values: object) -> str:
    return joint.join(map(str, values))


def _place(joint: str, index: int, whole: Sequence[object]) -> str:
    return _joined(joint, index + 1, len(whole) - index)


def _distances(joint: str, flags: list[bool], index: int) -> str:
    """How far it is back and on to the nearest flag, or 0 where there is none."""
    sides = (flags[:index][::-1], flags[index + 1 :])
    return _joined(joint, *(side.index(True) + 1 if True in side else 0 for side in sides))
