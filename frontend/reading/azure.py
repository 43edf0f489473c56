"""Azure's SSML in SSML 1.1's terms: its percentages, `bookmark` and `mstts:silence`.

A document is Azure's once it declares that namespace, uses one of its elements or names one of
its voices.
"""

import re
from collections import deque
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from topline.core.sentence import Sentence, Word
from topline.frontend.reading import values
from topline.frontend.reading.events import Gap, Scanned, Tag, Text
from topline.frontend.reading.pauses import SENTENCE_PAUSE_S
from topline.frontend.reading.source import Source, shown

LONGEST_SILENCE_S = 20.0
"""Azure takes this for any longer one."""
SLOWEST_PLAUSIBLE = 20
"""Elsewhere, a bare percentage of the rate below this was more likely meant as Azure means it."""
SILENCES = (
    *("leading", "tailing", "sentenceboundary"),
    *(f"{kind}-exact" for kind in "leading tailing sentenceboundary".split()),
    *(f"{kind}-exact" for kind in "comma semicolon enumerationcomma".split()),
)

_VOICE = re.compile(r"[a-z]{2,3}-[A-Za-z]{2,4}-.*(?:Neural|RUS)|Microsoft Server Speech")
_PERCENT = re.compile(r"\s*+([-+]?(?:\d++\.?\d*+|\.\d++))\s*+%\s*+")
_BARE_TARGET = re.compile(r"(?<=,)\s*+(?=[\d.]++\s*+%)")
_CHANGES = {"rate": (-50, 100), "pitch": (-50, 50), "range": (-100, 900), "volume": (-100, 100)}
"""In percent. Azure substitutes the nearest value for one outside these."""


@dataclass
class _Voice:
    """The stretch of the input that one set of silences holds for."""

    start: int
    end: float = float("inf")
    silences: dict[str, float] = field(default_factory=dict)
    has_text: bool = False

    def gap(self, kind: str) -> Gap | None:
        """An exact silence overrules one that is added."""
        if f"{kind}-exact" in self.silences:
            return Gap(None, self.silences[f"{kind}-exact"])
        return Gap(None, self.silences[kind], exact=False) if self.silences.get(kind) else None


class Azure:
    def __init__(self, source: Source) -> None:
        self._source = source
        self._is_azure = False
        self._prefix = "mstts:"
        self._voices: deque[_Voice] = deque()
        """Those with silences that sentences may yet need."""

    def translate(self, scanned: Iterable[Scanned]) -> Iterator[Scanned]:
        self._is_azure, voice = False, _Voice(self._source.offset)
        for item in scanned:
            if isinstance(item, Tag) and item.name == f"{self._prefix}silence":
                self._is_azure = True
                if item.opens:
                    self._silence(item, voice)
                continue
            if isinstance(item, Tag):
                if item.name.rpartition(":")[2] in ("voice", "speak"):
                    yield from self._ended(voice, item.start)
                    voice = _Voice(item.start)
                item = self._tag(item)
            elif isinstance(item, Text) and not voice.has_text and item.text.strip():
                voice.has_text = True
                yield from filter(None, [voice.gap("leading")])
            yield item
        yield from self._ended(voice, self._source.offset)

    def paused(self, sentences: Iterable[Sentence]) -> Iterator[Sentence]:
        """Put in the silences between sentences and at punctuation, wherever no break stands."""
        for sentence in sentences:
            if self._voices:
                words = tuple(self._paused(word, sentence) for word in sentence.words)
                sentence = sentence.replace(words=words)
            yield sentence

    def _paused(self, word: Word, sentence: Sentence) -> Word:
        voices = self._voices
        while voices and voices[0].end <= word.span[0]:
            voices.popleft()
        if not voices or word.span[0] < voices[0].start or word.request.pause_s is not None:
            return word
        if word is sentence.words[-1] and not word.request.runs_on:
            gap = None if sentence.closes_text else voices[0].gap("sentenceboundary")
        elif sentence.text.startswith("、", word.span[1] - sentence.span[0]):
            gap = voices[0].gap("enumerationcomma")
        else:
            kind = "semicolon" if ";" in word.punctuation else "comma" * ("," in word.punctuation)
            gap = voices[0].gap(kind)
        if gap is None or gap.pause_s is None:
            return word
        pause_s = gap.pause_s + SENTENCE_PAUSE_S * (not gap.exact)
        return word.replace(request=word.request.replace(pause_s=pause_s))

    def _ended(self, voice: _Voice, offset: int) -> Iterator[Gap]:
        voice.end = offset
        if voice.has_text:
            yield from filter(None, [voice.gap("tailing")])

    def _silence(self, tag: Tag, voice: _Voice) -> None:
        kind, time = (tag.attributes.get(name, "").strip().lower() for name in ("type", "value"))
        seconds = values.seconds(time + "ms" * time.isdecimal())
        if kind not in SILENCES:
            problem = f"has the type {shown(kind)}; choose from {', '.join(SILENCES)}"
        elif seconds is None or seconds < 0:
            problem = f"has the value {shown(time)}; write one such as 500ms or 2s"
        elif kind.startswith("leading") and voice.has_text:
            problem = "is a leading one after its text; put it first in its <voice>"
        else:
            self._voices += [voice] * (not voice.silences)
            voice.silences[kind] = min(seconds, LONGEST_SILENCE_S)
            return
        self._source.warn(f"<{tag.name}> is ignored, since it {problem}")

    def _tag(self, tag: Tag) -> Tag:
        attributes, name = tag.attributes, tag.name.rpartition(":")[2]
        for attribute, address in attributes.items():
            if attribute.startswith("xmlns:") and address.strip().rstrip("/").endswith("/mstts"):
                self._is_azure, self._prefix = True, attribute.removeprefix("xmlns:") + ":"
        self._is_azure |= tag.name.startswith(self._prefix)
        self._is_azure |= name == "voice" and bool(_VOICE.match(attributes.get("name", "")))
        if name == "bookmark":
            self._is_azure = True
            named = {"name" if key == "mark" else key: text for key, text in attributes.items()}
            return tag._replace(name="mark", attributes=named)
        if name == "prosody":
            return tag._replace(attributes={k: self._change(k, v) for k, v in attributes.items()})
        return tag

    def _change(self, attribute: str, value: str) -> str:
        """A percentage with the sign that Azure lets be left out. "0%" can mean nothing else."""
        if attribute == "contour" and self._is_azure:
            return _BARE_TARGET.sub("+", value)
        if attribute not in _CHANGES or not (match := _PERCENT.fullmatch(value)):
            return value
        percent, (low, high) = float(match[1]), _CHANGES[attribute]
        if self._is_azure or not percent:
            return f"{min(max(percent, low), high):+f}%"
        if attribute == "rate" and match[1][0] not in "-+" and percent < SLOWEST_PLAUSIBLE:
            self._source.warn(
                f"rate={shown(value)} is that share of the usual rate; for a change, as Azure "
                f'means it, write "+{match[1][:20]}%"',
                cause="a slow rate",
            )
        return value
