"""SubRip and WebVTT subtitles: the written text, in cues that end where phrases do."""

import html
import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate
from typing import NamedTuple

from topline.core.sentence import PHRASE_BREAK, Sentence
from topline.exports.written import WrittenToken, tokens

LINE_CHARS = 42
LONGEST_CUE_S = 7.0
LONGEST_PAUSE_S = 1.5
"""Words after a longer pause are not shown ahead of it."""
LINGER_S = 0.5
"""How far into a pause a cue stays."""

_SRT_SYNTAX = re.compile(r"<(?= *[/a-zA-Z])|\{|--(?=>)|\\(?=[Nnh])|&(?=#?\w+;)")
_WORD_JOINER = "\u2060"


class _Cue(NamedTuple):
    start_s: float
    end_s: float
    text: str


def srt(sentences: Iterable[Sentence]) -> Iterator[str]:
    """SubRip has no escapes, so an invisible character parts what a player would take as syntax."""
    for number, cue in enumerate(_cues(sentences), 1):
        text = _SRT_SYNTAX.sub(rf"\g<0>{_WORD_JOINER}", cue.text)
        yield f"{number}\n{_times(cue, ',')}\n{text}\n\n"


def vtt(sentences: Iterable[Sentence]) -> Iterator[str]:
    for number, cue in enumerate(_cues(sentences)):
        header = "" if number else "WEBVTT\n\n"
        yield f"{header}{_times(cue, '.')}\n{html.escape(cue.text, quote=False)}\n\n"


def _cues(sentences: Iterable[Sentence]) -> Iterator[_Cue]:
    for sentence in sentences:
        parts = list(_parts(tokens(sentence)))
        edges_s = [*(part[0].words[0].start_s for part in parts), sentence.end_s]
        for part, start_s, next_s in zip(parts, edges_s, edges_s[1:], strict=False):
            end_s = min(part[-1].words[-1].end_s + LINGER_S, next_s)
            yield _Cue(start_s, end_s, "\n".join(_lines(part)))


def _parts(whole: Sequence[WrittenToken]) -> Iterator[Sequence[WrittenToken]]:
    """Halve the tokens at their best joint until each part can be read at a glance."""
    waiting = [whole]
    while waiting:
        part = waiting.pop()
        pauses = [cut for cut in range(1, len(part)) if _pause_s(part, cut) > LONGEST_PAUSE_S]
        is_brief = part[-1].words[-1].end_s - part[0].words[0].start_s <= LONGEST_CUE_S
        fits = not pauses and is_brief and max(map(len, _lines(part))) <= LINE_CHARS
        if fits or len(part) == 1:
            yield part
        else:
            cut = _best_cut(part, pauses or range(1, len(part)), phrases_first=True)
            waiting += [part[cut:], part[:cut]]


def _lines(part: Sequence[WrittenToken]) -> list[str]:
    whole = _text(part)
    if not LINE_CHARS < len(whole) <= 2 * LINE_CHARS + 1:
        return [whole]
    cuts = [
        cut
        for cut in range(1, len(part))
        if max(len(_text(part[:cut])), len(_text(part[cut:]))) <= LINE_CHARS
    ]
    if not cuts:
        return [whole]
    cut = _best_cut(part, cuts, phrases_first=False)
    return [_text(part[:cut]), _text(part[cut:])]


def _best_cut(part: Sequence[WrittenToken], cuts: Sequence[int], *, phrases_first: bool) -> int:
    """Strong breaks and even halves are good, and so is keeping "the" or "of" with its noun."""
    ends = list(accumulate(len(str(token)) for token in part))

    def merit(cut: int) -> tuple[bool, bool, float]:
        last, following = part[cut - 1].words[-1], part[cut].words[0]
        evenness = min(ends[cut - 1], ends[-1] - ends[cut - 1]) / ends[-1]
        bond = last.break_index / 10 + (last.content + (not following.content)) / 8
        ends_phrase = phrases_first and last.break_index >= PHRASE_BREAK
        return part[cut - 1].closing.endswith((" ", "—")), ends_phrase, evenness + bond

    return max(cuts, key=merit)


def _pause_s(part: Sequence[WrittenToken], cut: int) -> float:
    return part[cut].words[0].start_s - part[cut - 1].words[-1].end_s


def _text(part: Sequence[WrittenToken]) -> str:
    return "".join(map(str, part)).strip()


def _times(cue: _Cue, point: str) -> str:
    def clock(time_s: float) -> str:
        seconds, ms = divmod(round(time_s * 1000), 1000)
        return f"{seconds // 3600:02}:{seconds // 60 % 60:02}:{seconds % 60:02}{point}{ms:03}"

    return f"{clock(cue.start_s)} --> {clock(cue.end_s)}"
