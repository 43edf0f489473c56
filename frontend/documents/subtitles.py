"""SubRip (.srt) and WebVTT: each cue's words, without its number, times and tags."""

import re
from collections.abc import Iterator
from itertools import chain, pairwise
from typing import NamedTuple

from topline.core.markup import Emphasis
from topline.frontend.documents import line_ends
from topline.frontend.documents.left_out import LeftOut
from topline.frontend.documents.prose import Block, Ending, Run, has_words, without_overall_emphasis
from topline.frontend.documents.rolling import Shown, repeated_chars
from topline.frontend.documents.tree import runs_of

SENTENCE_GAP_S = 1.5
"""After so long a silence, a cue starts a sentence even if the last had no stop."""
PARAGRAPH_GAP_S = 4.0

_TIME = r"((?:\d{1,3}:)?\d{1,2}:\d{1,2}(?:[,.:]\d{1,3})?)"
TIMING = re.compile(rf"[\s\ufeff]*+{_TIME}[ \t]*+--?>[ \t]*+{_TIME}")
_LINE = re.compile(r"([^\r\n]*+)(?:\r++\n|[\r\n]|$)")
_NO_CUE = re.compile(r"\ufeff?(?:WEBVTT|NOTE|STYLE|REGION)(?:\s|$)")
_UNSPOKEN = re.compile(
    r"<(?P<closing>/?)(?P<name>(?i:[bciusvp]|br|em|strong|font|span|div|lang|ruby|r[btp]|su[bp])"
    r"|[\d:.]{5,13})(?:[\s.][^<>]*+)?/?>"
    r"|\{\\[^{}]*+\}|\{/?[ibu]\}|(?P<space>\\[Nnh]|[♪♫♬]++)"
)
_NEW_SPEAKER = re.compile(r"((?:<[^<>]*+>|\{[^{}]*+\}|\s)*+)(?:[-–—](?!\d)|>>|&gt;&gt;)\s*+")
_WORD_TIME = re.compile(r"<[\d:.]{9,13}><c[.>]")
_EMPHATIC: dict[str, Emphasis] = {"i": "moderate", "b": "strong"}


class Cue(NamedTuple):
    start_s: float
    end_s: float
    blocks: list[Block]
    """One for each speaker."""


class _Line(NamedTuple):
    runs: tuple[Run, ...]
    is_new_speaker: bool
    """Whether a dash or a voice tag gives it to another."""

    @property
    def text(self) -> str:
        return Block(self.runs).text


def read_cues(text: str) -> list[Cue]:
    """The cues that have words, with offsets into `text`. A sentence may run on through several."""
    cues, left_out = list[Cue](), LeftOut()
    written = [
        (start_s, end_s, [x for x in _spoken_lines(text, spans, left_out) if has_words(x.text)])
        for start_s, end_s, spans in _cues(text)
    ]
    written = [cue for cue in written if cue[2]]
    shown = [Shown(start, end, [line.text for line in lines]) for start, end, lines in written]
    repeats = repeated_chars(shown, is_automatic=bool(_WORD_TIME.search(text)))
    for (start_s, end_s, lines), lengths in zip(written, repeats, strict=True):
        blocks: list[Block] = []
        for line, length in zip(lines, lengths, strict=True):
            left_out.add("repeated as the captions roll", line.text[:length])
            runs = _after(line.runs, length)
            if has_words(line.text[length:]):
                if blocks and not line.is_new_speaker:
                    runs = (*blocks.pop().runs, Run(" ", runs[0].start, runs[0].start), *runs)
                blocks.append(Block(runs, "sentence"))
        if cues and not blocks:
            cues[-1] = cues[-1]._replace(end_s=max(cues[-1].end_s, end_s))
        if blocks:
            plain = [block._replace(runs=without_overall_emphasis(block.runs)) for block in blocks]
            cues.append(Cue(start_s, end_s, plain))
    for cue, following in pairwise(cues):
        cue.blocks[-1] = cue.blocks[-1]._replace(ends=_ending(cue, following))
    left_out.report("the subtitles")
    return cues


def _after(runs: tuple[Run, ...], length: int) -> tuple[Run, ...]:
    """The runs without their first `length` characters."""
    kept = []
    for run in runs:
        if length < len(run.text):
            start = run.start + length * (run.end is None)
            kept.append(run._replace(text=run.text[length:], start=start))
        length = max(length - len(run.text), 0)
    return tuple(kept)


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


def _spoken_lines(text: str, lines: list[tuple[int, int]], left_out: LeftOut) -> Iterator[_Line]:
    """Ruby text, which repeats its base in another script, ends with its own tag or its ruby's."""
    emphasis: Emphasis | None = None
    in_ruby = False
    for at, end in lines:
        runs: list[Run] = []
        is_new = text.startswith("<v", at, end)
        if dash := _NEW_SPEAKER.match(text, at, end):
            at, is_new = dash.end(), True
        for tag in [*_UNSPOKEN.finditer(text, at, end), None]:
            found = runs_of(text, at, tag.start() if tag else end)
            if in_ruby:
                left_out.add("in ruby", "".join(run.text for run in found))
            else:
                runs += [run._replace(emphasis=emphasis) for run in found]
            if not tag:
                break
            at = tag.end()
            name = (tag["name"] or "").lower()
            if tag["space"] or name == "br":
                runs.append(Run(" ", *tag.span()))
            elif name in _EMPHATIC:
                emphasis = None if tag["closing"] else _EMPHATIC[name]
            elif name in ("rt", "rp", "rb", "ruby"):
                in_ruby = name in ("rt", "rp") and not tag["closing"]
        yield _Line(tuple(runs), is_new)
