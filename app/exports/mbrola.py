"""MBROLA's .pho: a phone to a line, with its milliseconds and pairs of percent and hertz.

The symbols are the SAMPA of the US English voices, without the optional allophones (p_h, 4).
"""

from collections.abc import Iterable, Iterator

import numpy as np

from topline.core.sentence import Sentence
from topline.exports.pitch import spoken_frames
from topline.exports.written import one_line

SAMPA = dict(
    pair.split(":")
    for pair in """
    AA:A AE:{ AH:V AH0:@ AO:O AW:aU AY:AI EH:E ER:r= EY:EI IH:I IY:i OW:@U OY:OI UH:U UW:u
    B:b CH:tS D:d DH:D F:f G:g HH:h JH:dZ K:k L:l M:m N:n NG:N P:p R:r S:s SH:S T:t TH:T V:v W:w
    Y:j Z:z ZH:Z
    """.split()
)
SILENCE = "_"

_POINT_EVERY_MS = 20
_MOST_POINTS = 20
_COMMENT_CHARS = 100
"""With `_MOST_POINTS`, this keeps lines short for a reader with a fixed buffer."""


def pho(sentences: Iterable[Sentence]) -> Iterator[str]:
    now_ms, ends_silent = 0, False
    for sentence in sentences:
        times_s, hz = spoken_frames(sentence)
        lines = []
        for word in sentence.words:
            comment = [f"; {one_line(word.text)[:_COMMENT_CHARS]}"]
            for symbol, start_s, end_s in word.phones:
                start_ms = max(round(start_s * 1000), now_ms)
                if start_ms > now_ms or not now_ms:  # the first diphone needs a silence
                    start_ms = max(start_ms, 1)
                    lines.append(f"{SILENCE} {start_ms - now_ms}")
                now_ms = max(round(end_s * 1000), start_ms + 1)
                line = f"{SAMPA.get(symbol) or SAMPA[symbol[:-1]]} {now_ms - start_ms}"
                if len(hz):
                    count = min(max((now_ms - start_ms) // _POINT_EVERY_MS, 2), _MOST_POINTS)
                    percents = [round(100 * (k + 0.5) / count) for k in range(count)]
                    places_s = [start_s + (end_s - start_s) * at / 100 for at in percents]
                    values = np.interp(places_s, times_s, hz)
                    line += "".join(f" {p} {v:.0f}" for p, v in zip(percents, values, strict=True))
                lines += [*comment, line]
                comment = []
        pause_ms = round(sentence.end_s * 1000) - now_ms
        if ends_silent := pause_ms > 0:
            lines.append(f"{SILENCE} {pause_ms}")
            now_ms += pause_ms
        yield "\n".join(lines) + "\n"
    if now_ms and not ends_silent:
        yield f"{SILENCE} 1\n"
