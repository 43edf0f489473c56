"""How near the F0 that Praat tracks in the audio is to the contour that the rules asked for.

python -m benchmarks.pitch_accuracy $DATA/harvard
"""

import numpy as np
import parselmouth

from benchmarks import harvard
from topline.audio import Audio
from topline.core.phones import is_vowel
from topline.core.semitones import to_semitones
from topline.core.sentence import Floats

# One search range for every voice, so that the tracker is told nothing of the answer.
FLOOR_HZ, CEILING_HZ = 60, 500
STEP_S = 0.01
GROSS_ERROR_ST = 3


def pitch_errors(audio: Audio) -> tuple[Floats, Floats]:
    """The error in semitones of each frame that Praat finds voiced, and 1 or 0 for whether it
    finds each frame of a vowel voiced."""
    sound = parselmouth.Sound(audio.samples.astype(np.float64), audio.sample_rate)
    pitch = sound.to_pitch_ac(time_step=STEP_S, pitch_floor=FLOOR_HZ, pitch_ceiling=CEILING_HZ)
    times_s, tracked_hz = pitch.xs(), pitch.selected_array["frequency"]
    requested_hz = np.zeros_like(times_s)
    for sentence in audio.sentences:
        assert sentence.f0 is not None
        steps = np.rint((times_s - sentence.f0.start_s) / sentence.f0.step_s).astype(int)
        inside = (steps >= 0) & (steps < len(sentence.f0.hz))
        requested_hz[inside] = sentence.f0.hz[steps[inside]]
    in_vowel = np.zeros(len(times_s), dtype=bool)
    for symbol, start_s, end_s in (phone for word in audio.words for phone in word.phones):
        in_vowel |= is_vowel(symbol) & (times_s >= start_s) & (times_s < end_s)
    both = (tracked_hz > 0) & (requested_hz > 0)
    errors_st = np.abs(to_semitones(tracked_hz[both] / requested_hz[both]))
    return errors_st, (tracked_hz[in_vowel] > 0).astype(np.float64)


def main() -> None:
    arguments = harvard.make_parser("Compare tracked F0 with the requested contour.").parse_args()
    sentences = harvard.read_sentences(arguments)
    print(f"F0 error in semitones, in {len(sentences)} sentences")
    print(f"{'':<28}median  95th percentile  over {GROSS_ERROR_ST}  vowel frames voiced")
    for name, pipeline in harvard.pipelines(arguments):
        measured = [pitch_errors(pipeline.say(text)) for text in sentences]
        errors_st, voiced = map(np.concatenate, zip(*measured, strict=True))
        print(
            f"{name:<28}{np.median(errors_st):6.2f}{np.percentile(errors_st, 95):17.2f}"
            f"{np.mean(errors_st > GROSS_ERROR_ST):8.1%}{voiced.mean():21.1%}"
        )


if __name__ == "__main__":
    main()
