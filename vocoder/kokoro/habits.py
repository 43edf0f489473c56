"""A voice's pitch range and pace, measured on how it reads a short passage.

So any voice file has them, a blend of others too, and no table of voices is kept.
"""

import numpy as np

from topline.core.phones import is_vowel
from topline.core.semitones import to_ratio, to_semitones
from topline.core.sentence import Phone, Word
from topline.core.speaker import PitchRange, Speaker
from topline.prosody.styling import PIVOT
from topline.prosody.timing.durations import phone_durations_s
from topline.vocoder.kokoro.network import Network, Tensor
from topline.vocoder.kokoro.reading import read
from topline.vocoder.world_voice import slt

# A word with no main stress is a function word.
_PASSAGE = (
    # The morning train was late again, so we walked to the office.
    "DH AH0|M AO1 R N IH0 NG|T R EY1 N|W AH0 Z|L EY1 T|AH0 G EH1 N,|S OW2|W IY2|W AO1 K T|T AH0|"
    "DH IY0|AO1 F AH0 S.",
    # She put the letter in a drawer and forgot about it.
    "SH IY2|P UH1 T|DH AH0|L EH1 T ER0|IH0 N|AH0|D R AO1 R|AH0 N D|F ER0 G AA1 T|AH0 B AW2 T|"
    "IH2 T.",
    # Nobody could remember a colder winter.
    "N OW1 B AA2 D IY0|K UH2 D|R IH0 M EH1 M B ER0|AH0|K OW1 L D ER0|W IH1 N T ER0.",
)
_PERCENTILES = (5, 50, 98)
"""Of F0 in vowels. The very extremes are creak."""
_WIDTH_ST = (8.0, 14.0)


def measure_speaker(network: Network, styles: Tensor, name: str) -> Speaker:
    """Phones keep the proportions that were fitted to slt's recordings, at this voice's pace."""
    model = slt().speaker
    vowels_hz, own_s, ruled_s = [], 0.0, 0.0
    for line in _PASSAGE:
        words = [_word(spelt) for spelt in line.split("|")]
        reading = read(network, styles, words, [word.punctuation for word in words])
        own_s += float(np.diff(reading.phones_s).sum())
        ruled_s += sum(map(sum, phone_durations_s(words, model)))
        vowels = [is_vowel(phone.symbol) for word in words for phone in word.phones]
        for start_s, end_s in reading.phones_s[vowels]:
            vowels_hz.append(reading.unbroken_hz(np.arange(start_s, end_s, 0.01, dtype=np.float64)))
    low_hz, median_hz, high_hz = map(float, np.percentile(np.concatenate(vowels_hz), _PERCENTILES))
    width_st = min(max(to_semitones(high_hz / low_hz), _WIDTH_ST[0]), _WIDTH_ST[1])
    floor_hz = median_hz * to_ratio(-PIVOT * width_st)
    # Rounded, so that another processor's last digits give the same analysis.
    pace = round(own_s / ruled_s, 2)
    return Speaker(
        name,
        PitchRange(float(round(floor_hz)), float(round(floor_hz * to_ratio(width_st)))),
        {segment: (a * pace, b * pace) for segment, (a, b) in model.durations_ms.items()},
    )


def _word(spelt: str) -> Word:
    bare = spelt.rstrip(",.")
    return Word(
        bare,
        punctuation=spelt[len(bare) :],
        content="1" in bare,
        phones=tuple(map(Phone, bare.split())),
        break_index=1 if bare == spelt else 4,
    )
