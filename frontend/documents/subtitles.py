"""SubRip (.srt) and WebVTT: each cue's words, without its number, times and tags."""

import re
from collections.abc import Iterator
from itertools import chain, pairwise
from typing import NamedTuple

from topline.core.markup import Emphasis
from topline.frontend.documents import line_ends
from topline.frontend.documents.prose import Block, Ending, Run, has_words, without_overall_emphasis
from topline.frontend.documents.tree import runs_of

SENTENCE_GAP_S = 1.5
"""After so long a silence, a cue starts a sentence even if the last had no stop."""
PARAGRAPH_GAP_S = 4.0

_TIME = r"((?:\d{1,3}:)?\d{1,2}:\d{1,2}(?:[,.:]\d{1,3})?)"
TIMING = re.compile(rf"[\s\ufeff]*+{_TIME}[ \t]*+--?>[ \t]*+{_TIME}")
_LINE = re.compile(r"([^\r\n]*+)(?:\r++\n|[\r\n]|$)")
_NO_CUE = re.compile(r"\ufeff?(?:WEBVTT|NOTE|STYLE|REGION)(?:\s|$)")
_UNSPOKEN = re.compile(
    r"<rt>[^<]*+|<(?P<closing>/?)(?P<name>[A-Za-z]{1,10}|[\d:.]{5,13})(?:[\s.][^<>]*+)?/?>"
    r"|\{\\[^{}]*+\}|\{/?[ibu]\}|(?P<space>\\[Nnh]|[♪♫♬]++)"
)
_NEW_SPEAKER = re.compile(r"((?:<[^<>]*+>|\{[^{}]*+\}|\s)*+)(?:[-–—](?!\d)|>>|&gt;&gt;)\s*+")
_EMPHATIC: dict[str, Emphasis] = {"i": "moderate", "b": "strong"}


class Cue(NamedTuple):
    start_s: float
    end_s: float
    blocks: list[Block]
    """One for each speaker."""


def read_cues(text: str) -> list[Cue]:
    """The cues that have words, with offsets into `text`. A sentence may run on through several."""
    cues, shown = [], ""
    is_rolling = bool(re.search(r"<[\d:.]{9,13}><c>", text))
    for start_s, end_s, lines in _cues(text):
        blocks: list[Block] = []
        for runs, is_new_speaker in _spoken_lines(text, lines):
            line = Block(runs).title
            # Automatic captions roll up: each cue shows the last line again.
            if has_words(line) and not (is_rolling and line == shown):
                if blocks and not is_new_speaker:
                    runs = (*blocks.pop().runs, Run(" ", runs[0].start, runs[0].start), *runs)
                blocks.append(Block(runs, "sentence"))
                shown = line
        if blocks:
            plain = [block._replace(runs=without_overall_emphasis(block.runs)) for block in blocks]
            cues.append(Cue(start_s, end_s, plain))
    for cue, following in pairwise(cues):
        cue.blocks[-1] = cue.blocks[-1]._replace(ends=_ending(cue, following))
    return cues


def _ending(cue: Cue, following: Cue) -> Ending:
    line, gap_s = cue.blocks[-1].text, following.start_s - cue.end_s
    first = line_ends.first_word(following.blocks[0].text)
    if line_ends.leans_on(line) or (first[:1].islower() and gap_s < PARAGRAPH_GAP_S):
        return "nothing"
    if gap_s >= PARAGRAPH_GAP_S:
        return "paragraph"
    is_open = gap_s < SENTENCE_GAP_S and first not in line_ends.OPENERS
    return "nothing" if is_open else "sentence"


def _cues(text: str) -> Iterator[tuple[float, float, list[tuple[int, int]]]]:
    """Each cue's times, and the spans of its lines. Words outside any cue join the one before."""
    lines = [line.span(1) for line in _LINE.finditer(text)]
    is_vtt = text.lstrip("\ufeff \t\r\n").startswith("WEBVTT")
    times, spans = (0.0, 0.0), list[tuple[int, int]]()
    is_apart, is_aside = True, False
    for (start, end), after in zip(lines, chain(lines[1:], [(0, 0)]), strict=True):
        line = text[start:end]
        if not line.strip():
            is_apart, is_aside = True, False
            continue
        if timing := TIMING.match(line):
            yield *times, spans
            times, spans, is_aside = (_seconds(timing[1]), _seconds(timing[2])), [], False
        elif is_vtt and is_apart and _NO_CUE.match(line):
            is_aside = True
        elif not is_aside:
            is_label = line.strip("\ufeff \t").isdecimal() or (is_apart and is_vtt)
            if not (is_label and TIMING.match(text, *after)):
                spans.append((start, end))
        is_apart = False
    yield *times, spans


def _seconds(time: str) -> float:
    fields = re.split("[:,.]", time)
    fraction = fields.pop() if len(fields) == 4 or re.search("[,.]", time) else "0"
    whole = sum(int(field) * 60**place for place, field in enumerate(reversed(fields)))
    return float(f"{whole}.{fraction}")


def _spoken_lines(
    text: str, lines: list[tuple[int, int]]
) -> Iterator[tuple[tuple[Run, ...], bool]]:
    """Each line's runs, and whether a dash or a voice tag gives it to a new speaker."""
    emphasis: Emphasis | None = None
    for at, end in lines:
        runs: list[Run] = []
        is_new = text.startswith("<v", at, end)
        if dash := _NEW_SPEAKER.match(text, at, end):
            at, is_new = dash.end(), True
        for tag in [*_UNSPOKEN.finditer(text, at, end), None]:
            found = runs_of(text, at, tag.start() if tag else end)
            runs += [run._replace(emphasis=emphasis) for run in found]
            if not tag:
                break
            at = tag.end()
            if tag["space"] or (tag["name"] or "").lower() == "br":
                runs.append(Run(" ", *tag.span()))
            elif (tag["name"] or "").lower() in _EMPHATIC:
                emphasis = None if tag["closing"] else _EMPHATIC[tag["name"].lower()]
        yield tuple(runs), is_new
