"""Hand-timed sentences for tests of contour models, and ways to read the F0 that they draw."""

import numpy as np

from topline.core.phones import is_vowel
from topline.core.sentence import Drawing, Phone, Sentence, Word
from topline.core.speaker import PitchRange
from topline.core.tones import ACCENTS, EDGE_TONES

RANGE = PitchRange(100, 250)
VOWEL_S, CONSONANT_S, PAUSE_S = 0.2, 0.08, 0.2


def timed(spec):
    """A sentence from `PHONES[:LABEL...]` items, such as "DH.AH0 K.AE1.T:H*:0.7:L-L%".

    Words with a main stress are nouns. A last "?" asks a question.
    """
    words, now_s = [], 0.0
    for item in spec.removesuffix("?").split():
        symbols, *labels = item.split(":")
        phones = []
        for symbol in symbols.split("."):
            end_s = round(now_s + (VOWEL_S if is_vowel(symbol) else CONSONANT_S), 3)
            phones.append(Phone(symbol, now_s, end_s))
            now_s = end_s
        content = "1" in symbols
        word = Word(
            symbols, pos="NOUN" if content else "DET", content=content, phones=tuple(phones)
        )
        for label in labels:
            if label in ACCENTS:
                word = word.replace(accent=label, prominence=0.1 if label == "L*" else 1.0)
            elif label in EDGE_TONES:
                word = word.replace(tone=label, break_index=4 if "%" in label else 3)
                now_s += PAUSE_S * ("%" in label)
            elif label == "%H":
                word = word.replace(initial_tone=label)
            else:
                word = word.replace(prominence=float(label))
        words.append(word)
    if spec.endswith("?"):
        words[-1] = words[-1].replace(punctuation="?")
    return Sentence(spec, (0, len(spec)), tuple(words), end_s=now_s)


class Track:
    """A model's F0 for a sentence, to be read at a time or over a word."""

    def __init__(self, model, sentence, **constants):
        self.sentence = timed(sentence) if isinstance(sentence, str) else sentence
        self.words, self.times_s = self.sentence.words, self.sentence.frame_times_s()
        drawn = model(self.sentence, RANGE, **constants)
        self.hz, self.guides = drawn if isinstance(drawn, Drawing) else (drawn, {})

    def at(self, time_s, line=None):
        return float(np.interp(time_s, self.times_s, self.guides[line] if line else self.hz))

    def between(self, start_s, end_s):
        return self.hz[(self.times_s >= start_s - 1e-6) & (self.times_s <= end_s + 1e-6)]

    def over(self, index):
        return self.between(self.words[index].start_s, self.words[index].end_s)

    def vowel(self, index):
        return next(phone for phone in self.words[index].phones if phone.symbol.endswith("1"))


def semitones(low_hz, high_hz):
    return 12 * np.log2(high_hz / low_hz)
