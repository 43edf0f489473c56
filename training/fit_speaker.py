"""Fit a trained voice's inherent and minimum durations, and set its loudness.

    python -m training.fit_speaker slt.jsonl vocoder/data/slt.voice

Klatt's factors stay as published. Given them, a phone's duration is linear in its row of the
table, so each row is a least-squares fit of two values.
"""

import argparse
import tempfile
from collections import defaultdict
from dataclasses import replace
from itertools import pairwise
from pathlib import Path

import numpy as np
from scipy.optimize import nnls

import topline
from topline.core.sentence import F0_STEP_S, Contour, Phone, Sentence, Word
from topline.core.speaker import Speaker
from topline.prosody.timing.durations import KLATT_MS, STEP_MS, phone_durations_s, rule_terms
from topline.vocoder.voice_file import read_header, read_weights, write_voice
from topline.vocoder.world_voice import WorldVoice, load_voice
from training.arctic import Row, read_alignments

Words = tuple[Word, ...]

# Klatt's own values count as this many recorded phones, which steadies the rare rows.
PRIOR_PHONES = 3
# MITalk's default rate, pauses aside. ARCTIC's readers are faster, and less clear for it.
WORDS_PER_MINUTE = 180
# RMS between pauses, in dB of full scale. Any louder, and ordinary peaks would need limiting.
SPEECH_LEVEL_DB = -23.0
SENTENCES_FOR_LEVEL = 100


def labelled_words(row: Row, pipeline: topline.Pipeline) -> Words | None:
    """The recorded phones and pauses, with the word classes, accents and breaks of the rules.

    None if the front end does not find the corpus's words.
    """
    words = [word for sentence in pipeline.analyze(row["text"]) for word in sentence.words]
    if [word.key for word in words] != [spoken["text"] for spoken in row["words"]]:
        return None
    words = [
        word.replace(phones=tuple(Phone(*phone) for phone in spoken["phones"]))
        for word, spoken in zip(words, row["words"], strict=True)
    ]
    pauses_s = [following.start_s - word.end_s for word, following in pairwise(words)]
    return tuple(
        word.replace(pause_s=pause_s) if pause_s else word
        for word, pause_s in zip(words, [*pauses_s, 0], strict=True)
    )


def recorded_ms(sentences: list[Words]) -> list[float]:
    return [1000 * (p.end_s - p.start_s) for words in sentences for w in words for p in w.phones]


def fit_durations(sentences: list[Words]) -> dict[str, tuple[float, float]]:
    """The unknowns are the minimum and the inherent duration's excess over it, both positive."""
    equations = defaultdict(list)
    terms = [each for words in sentences for word in rule_terms(words) for each in word]
    for each, duration_ms in zip(terms, recorded_ms(sentences), strict=True):
        bare = each._replace(added_ms=0)
        # Rounding up adds half a step on average.
        target_ms = duration_ms - each.added_ms - STEP_MS / 2
        equations[each.segment].append((bare.duration_ms(1, 1), bare.duration_ms(1, 0), target_ms))
    table = {}
    for segment, (inherent_ms, minimum_ms) in KLATT_MS.items():
        prior = [(1.0, 1.0, inherent_ms), (1.0, 0.0, minimum_ms)] * PRIOR_PHONES
        system = np.array(equations[segment] + prior)
        (least_ms, excess_ms), _ = nnls(system[:, :2], system[:, 2])
        table[segment] = (round(float(least_ms + excess_ms), 1), round(float(least_ms), 1))
    return table


def at_normal_rate(speaker: Speaker, sentences: list[Words]) -> Speaker:
    """The speaker with all durations scaled to read these sentences at `WORDS_PER_MINUTE`."""
    words_s = [sum(word) for words in sentences for word in phone_durations_s(words, speaker)]
    scale = 60 / WORDS_PER_MINUTE / float(np.mean(words_s))
    print(f"scaled by {scale:.2f} to {WORDS_PER_MINUTE} words a minute")
    table = {
        segment: (round(inherent_ms * scale, 1), round(minimum_ms * scale, 1))
        for segment, (inherent_ms, minimum_ms) in speaker.durations_ms.items()
    }
    return replace(speaker, durations_ms=table)


def describe_error(sentences: list[Words], speaker: Speaker) -> str:
    recorded = np.array(recorded_ms(sentences))
    ruled = 1000 * np.concatenate([w for s in sentences for w in phone_durations_s(s, speaker)])
    error = ruled - recorded
    return (
        f"RMS error {np.sqrt(np.mean(error**2)):.1f} ms, "
        f"mean absolute {np.abs(error).mean():.1f} ms, "
        f"r {np.corrcoef(ruled, recorded)[0, 1]:.2f}, length {ruled.sum() / recorded.sum():.2f}"
    )


def speech_level_db(voice: WorldVoice, sentences: list[Words]) -> float:
    energy = duration_s = 0.0
    for words in sentences:
        end_s = words[-1].end_s
        level_hz = np.full(round(end_s / F0_STEP_S) + 1, voice.speaker.pitch_range.at(0.4))
        sentence = Sentence("", (0, 0), words, end_s=end_s, f0=Contour(0, F0_STEP_S, level_hz))
        energy += float(np.square(voice.synthesize(sentence)).sum()) / voice.sample_rate
        duration_s += sum(word.end_s - word.start_s for word in words)
    return float(10 * np.log10(energy / duration_s))


def main() -> None:
    parser = argparse.ArgumentParser(description="Fit a voice's durations and loudness.")
    parser.add_argument("alignments", type=Path, help="from training.align_voice")
    parser.add_argument("voice", type=Path, help="from training.train_voice; changed in place")
    arguments = parser.parse_args()

    pipeline = topline.Pipeline(voice=str(arguments.voice))
    fitted, held_out = (
        [words for row in rows if (words := labelled_words(row, pipeline))]
        for rows in read_alignments(arguments.alignments)
    )
    header, weights = read_header(arguments.voice), read_weights(arguments.voice)
    speaker = replace(header.speaker, durations_ms=fit_durations(fitted))
    print(f"fitted on {len(fitted)} sentences; on {len(held_out)} held out:")
    print("Klatt's table:", describe_error(held_out, replace(speaker, durations_ms={})))
    print("fitted table: ", describe_error(held_out, speaker))
    speaker = at_normal_rate(speaker, fitted)

    # The level is measured far down, where the limiter is idle.
    quiet_db = -40.0
    with tempfile.TemporaryDirectory() as folder:
        probe = Path(folder, "probe.voice")
        write_voice(probe, header.replace(gain_db=quiet_db), weights)
        level_db = speech_level_db(load_voice(probe), fitted[:SENTENCES_FOR_LEVEL])
    gain_db = round(quiet_db + SPEECH_LEVEL_DB - level_db, 2)
    write_voice(arguments.voice, header.replace(speaker=speaker, gain_db=gain_db), weights)


if __name__ == "__main__":
    main()
