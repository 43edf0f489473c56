"""How often `retune` refuses the right text, and how often it takes a wrong one.

python -m benchmarks.retune_mismatch $DATA
"""

import argparse
import json
import random
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import soundfile

import topline
from benchmarks.retune import Clip, harvard_sentences, ljspeech_clips, piper_clips
from topline.retuning import retuned
from topline.vocoder.resampling import resampled

FITTED_ROWS = 16
"""ARCTIC's first sentences served to set the threshold, and are left out."""
NOISE_SHARE = 0.1  # 20 dB below the speech


def arctic_clips(data: Path, count: int) -> Iterator[Clip]:
    """By turns a woman and a man."""
    lines = (data / "arctic" / "slt.jsonl").read_text(encoding="utf-8").splitlines()
    for index, row in enumerate(map(json.loads, lines[FITTED_ROWS:][:count])):
        path = data / "arctic" / ("slt", "bdl")[index % 2] / f"{row['id']}.flac"
        yield Clip(row["text"], *soundfile.read(path, dtype="float32"))


def cases(clip: Clip, other: str, chance: random.Random) -> dict[str, Clip]:
    samples, words = clip.samples.astype(np.float64), clip.text.split()
    noise = np.random.default_rng(0).normal(0, NOISE_SHARE * samples.std(), len(samples))
    strangers = [word for word in other.split() if len(word) > 3]
    one = chance.choice([index for index, word in enumerate(words) if len(word) > 3])
    two = chance.randrange(len(words) - 1)
    wrong = {
        "another sentence": other.split(),
        "two words changed": [*words[:two], *strangers[:2], *words[two + 2 :]],
        "two words left out": [*words[:two], *words[two + 2 :]],
        "one word changed": [*words[:one], strangers[0], *words[one + 1 :]],
        "one word left out": [*words[:one], *words[one + 1 :]],
        "one word added": [*words[:one], strangers[0], *words[one:]],
    }
    narrow = resampled(samples, clip.sample_rate, 8000).astype(np.float32)
    return {
        "right text": clip,
        "right text, 8 kHz": Clip(clip.text, narrow, 8000),
        "right text, noise": clip._replace(samples=(samples + noise).astype(np.float32)),
    } | {kind: clip._replace(text=" ".join(text)) for kind, text in wrong.items()}


def is_refused(clip: Clip, pipeline: topline.Pipeline) -> bool:
    try:
        with retuned(pipeline, clip[1:], clip.text):
            return False
    except topline.InputError:
        return True


def main() -> None:
    parser = argparse.ArgumentParser(description="Count refusals of right and wrong texts.")
    parser.add_argument("data", type=Path, help="holds arctic/, ljspeech/ and harvard/")
    parser.add_argument("--clips", type=int, default=7, help="from ARCTIC, and as many of Piper's")
    arguments = parser.parse_args()
    texts = harvard_sentences(arguments.data)
    clips = [
        *ljspeech_clips(arguments.data),
        *arctic_clips(arguments.data, arguments.clips),
        *piper_clips(texts[: arguments.clips]),
    ]
    pipeline, chance = topline.Pipeline(markup="text"), random.Random(0)
    refused: Counter[str] = Counter()
    for clip in clips:
        for kind, case in cases(clip, chance.choice(texts[arguments.clips :]), chance).items():
            refused[kind] += is_refused(case, pipeline)
    for kind, count in refused.items():
        print(f"{kind:<22}refused {count} of {len(clips)}")


if __name__ == "__main__":
    main()
