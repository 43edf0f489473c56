"""Apply a phrasing rule: check what it returns, then let markup and breath have their say."""

from collections.abc import Sequence
from itertools import pairwise
from numbers import Integral, Real
from typing import Any

from topline.core.method import Method
from topline.core.sentence import PHRASE_BREAK, Break, Sentence, Word
from topline.core.tones import EDGE_TONES
from topline.frontend.syntax.dependencies import extents
from topline.prosody.rule_results import per_word
from topline.prosody.rulebook.analysis import Analysis
from topline.prosody.rulebook.book import Rulebook
from topline.prosody.rulebook.record import Ruled

BREATH_WORDS = 25
"""No rule may leave more words than this without a pause: about eight seconds of speech."""

_LEVELS = {"never": 1, "tail": 2, "minor": 3, "minor only": 3, "major": 4}
_LONGEST_PAUSE_S = 60
_REMEDY = "return for each word a break index from 0 to 4, or a Break"


class RuledBreak(Ruled, Break):
    rules: Sequence[str] = ()


def assign_phrases(sentence: Sentence, rule: Method, book: Rulebook) -> Sentence:
    """Give each word the break that follows it."""
    words = sentence.words
    breaks = per_word(rule, sentence, _as_break, _REMEDY)
    if breaks[-1].level < 4:
        breaks[-1] = Break(4, "end of sentence")
    # A user's rules hold under any method, but only `syntax` knows how large a joint is.
    if own := [r for r in book.of("phrasing") if r.is_own and r.action["break"] in _LEVELS]:
        open_gaps = [i for i, gap in enumerate(breaks[:-1]) if not isinstance(gap, RuledBreak)]
        for index, found in book.first(own, Analysis(sentence), open_gaps).items():
            breaks[index] = RuledBreak.of(
                Break(_LEVELS[found.action["break"]], found.why), [found.id]
            )
    breaks = [_requested(word, gap) for word, gap in zip(words, breaks, strict=True)]
    ends = [i + 1 for i, gap in enumerate(breaks) if gap.level == 4 or i == len(breaks) - 1]
    for start, stop in pairwise([0, *ends]) if "breath" in book else ():
        _breathe(words, breaks, range(start, stop))
    return sentence.replace(words=tuple(map(with_break, words, breaks)))


def with_break(word: Word, gap: Break) -> Word:
    """The word with another break after it, and without what was said of its former one."""
    return word.replace(
        break_index=gap.level,
        break_rule=gap.rule,
        tone=gap.tone,
        tone_rule="",
        pause_s=gap.pause_s,
        rules=word.rules._replace(
            phrasing=tuple(gap.rules) if isinstance(gap, RuledBreak) else (), tunes=()
        ),
    )


def _as_break(value: Any) -> Break | None:
    gap = value if isinstance(value, Break) else Break(value)
    if type(gap.level) is not int:
        if isinstance(gap.level, bool) or not isinstance(gap.level, Integral):
            return None
        gap = gap._replace(level=int(gap.level))
    pause = gap.pause_s
    sound_pause = pause is None or (isinstance(pause, Real) and 0 <= pause <= _LONGEST_PAUSE_S)
    sound_tone = gap.tone is None or gap.tone in EDGE_TONES
    return gap if 0 <= gap.level <= 4 and sound_pause and sound_tone else None


def _requested(word: Word, gap: Break) -> Break:
    request = word.request
    if request.tone is not None:
        level = 4 if request.tone.endswith("%") else PHRASE_BREAK
        gap = Break(level, "markup", request.tone, gap.pause_s if level == gap.level else None)
    if request.break_index is not None and request.break_index != gap.level:
        gap = Break(request.break_index, "markup", request.tone)
    return gap


def _breathe(words: Sequence[Word], breaks: list[Break], stretch: range) -> None:
    """Split a stretch that is too long for one breath at its best joint, near the middle."""
    if len(stretch) <= BREATH_WORDS:
        return
    opened = dict.fromkeys(stretch, 0)
    for extent in extents(words):
        if extent.start - 1 in opened:
            opened[extent.start - 1] = max(opened[extent.start - 1], len(extent))
    middle = stretch[len(stretch) // 2]

    def merit(index: int) -> float:
        word = words[index]
        return (
            10 * (breaks[index].level >= PHRASE_BREAK)
            + 8 * word.content
            + 3 * (not words[index + 1].content)
            + min(opened[index], 6)
            - 20 * abs(index - middle) / len(stretch)
            - 100 * (word.request.break_index is not None)
        )

    joint = max(stretch[3:-4], key=merit)
    breaks[joint] = RuledBreak.of(Break(4, "breath"), ["breath"])
    _breathe(words, breaks, range(stretch.start, joint + 1))
    _breathe(words, breaks, range(joint + 1, stretch.stop))
