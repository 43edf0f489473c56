"""Find voices, and render sentences in which the voice changes."""

from itertools import groupby

import numpy as np

from topline.core import registry
from topline.core.sentence import Samples, Sentence, Word
from topline.vocoder.voice import Voice
from topline.vocoder.world_voice import load_voice


def find_voice(name: str) -> Voice:
    """A registered voice, or the one in a `.voice` file."""
    if str(name).endswith(".voice"):
        return load_voice(name)
    voice: Voice = registry.lookup("voice", name)()
    return voice


def synthesize_sentence(sentence: Sentence, usual: Voice) -> Samples:
    """Each run of words is spoken by the voice that its style names, or else by `usual`."""
    delivered = map(_with_delivered_volume, sentence.words)
    runs = [(name, tuple(run)) for name, run in groupby(delivered, lambda w: w.style.voice)]
    edges_s = [sentence.start_s, *(words[0].start_s for _, words in runs[1:]), sentence.end_s]
    parts = [
        (registry.lookup("voice", name)() if name else usual).synthesize(
            sentence.replace(words=words, start_s=start_s, end_s=end_s)
        )
        for (name, words), start_s, end_s in zip(runs, edges_s, edges_s[1:], strict=False)
    ]
    samples: Samples = np.concatenate(parts)
    return samples


def _with_delivered_volume(word: Word) -> Word:
    if not word.delivery.volume_db:
        return word
    volume_db = word.style.volume_db + word.delivery.volume_db
    return word.replace(style=word.style.replace(volume_db=volume_db))
