"""`retune` on LJ Speech's clips and on Piper's speech: F0, word errors and focus.

    python -m benchmarks.retune $DATA

Needs pocketsphinx, praat-parselmouth, piper-tts (GPL, so never a dependency) and what
`whisper_scoring` needs. The first run fetches the Piper voice from Hugging Face.
"""

import argparse
import gzip
import json
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np
import parselmouth
import soundfile

import topline
from benchmarks import whisper_scoring
from benchmarks.pitch_accuracy import CEILING_HZ, FLOOR_HZ, GROSS_ERROR_ST, STEP_S, pitch_errors
from topline.core.sentence import Samples
from topline.inputs.own_times import words_of
from topline.retuning import DURATIONS

PIPER_VOICE = "en/en_US/ljspeech/medium/en_US-ljspeech-medium.onnx"
FITTED_SENTENCES = 20
"""The first Harvard sentences served to set constants, and are left out."""
# The peak is that of a running median, so that one slip of the tracker cannot decide it.
MEDIAN_FRAMES = 5


class Clip(NamedTuple):
    text: str
    samples: Samples
    sample_rate: int


def ljspeech_clips(data: Path) -> list[Clip]:
    paths = {path.stem: path for path in (data / "ljspeech" / "clips").glob("*.wav")}
    with gzip.open(data / "ljspeech" / "alignments.jsonl.gz", "rt", encoding="utf-8") as file:
        rows = [json.loads(line) for line in file if any(name in line[:30] for name in paths)]
    return [Clip(row["text"], *soundfile.read(paths[row["id"]], dtype="float32")) for row in rows]


def harvard_sentences(data: Path) -> list[str]:
    lines = (data / "harvard" / "sentences.txt").read_text(encoding="utf-8").splitlines()
    return [line.strip() for line in lines if line.strip()][FITTED_SENTENCES:]


def piper_clips(texts: Sequence[str]) -> list[Clip]:
    import onnxruntime
    from huggingface_hub import hf_hub_download
    from piper import PiperConfig, PiperVoice

    model, config = (
        hf_hub_download("rhasspy/piper-voices", PIPER_VOICE + suffix) for suffix in ("", ".json")
    )
    settings = onnxruntime.SessionOptions()
    settings.intra_op_num_threads = 1
    onnxruntime.set_seed(0)
    voice = PiperVoice(
        session=onnxruntime.InferenceSession(model, settings),
        config=PiperConfig.from_dict(json.loads(Path(config).read_text(encoding="utf-8"))),
    )
    return [
        Clip(
            text,
            np.concatenate([chunk.audio_float_array for chunk in voice.synthesize(text)]),
            voice.config.sample_rate,
        )
        for text in texts
    ]


def report_quality(name: str, clips: Sequence[Clip], pipeline: topline.Pipeline) -> None:
    texts = [clip.text for clip in clips]
    before = whisper_scoring.score(texts, [clip[1:] for clip in clips])
    print(f"{name}: {before.words} words, {before.percent:.1f}% word errors as recorded")
    for durations in DURATIONS:
        audios = [pipeline.retune(clip[1:], clip.text, durations=durations) for clip in clips]
        errors_st = np.concatenate([pitch_errors(audio)[0] for audio in audios])
        after = whisper_scoring.score(texts, [(a.samples, a.sample_rate) for a in audios])
        print(
            f"  --durations {durations}: F0 error {np.median(errors_st):.2f} st (median), "
            f"{np.mean(errors_st > GROSS_ERROR_ST):.1%} over {GROSS_ERROR_ST} st; "
            f"{after.percent:.1f}% word errors",
            flush=True,
        )


def focus_trials(clip: Clip, pipeline: topline.Pipeline) -> Iterator[tuple[str, bool]]:
    """Each content word in focus in turn, and whether the clip's highest F0 then lies in it."""
    for index, word in enumerate(words_of(pipeline.analyze(clip.text))):
        if word.content:
            start, end = word.span
            text = f"{clip.text[:start]}*{clip.text[start:end]}*{clip.text[end:]}"
            audio = pipeline.retune(clip[1:], text)
            focus = audio.words[index]
            yield text, focus.start_s - STEP_S <= peak_s(audio) <= focus.end_s + STEP_S


def peak_s(audio: topline.Audio) -> float:
    sound = parselmouth.Sound(audio.samples.astype(np.float64), audio.sample_rate)
    pitch = sound.to_pitch_ac(time_step=STEP_S, pitch_floor=FLOOR_HZ, pitch_ceiling=CEILING_HZ)
    windows = np.lib.stride_tricks.sliding_window_view(
        pitch.selected_array["frequency"], MEDIAN_FRAMES
    )
    return float(pitch.xs()[np.median(windows, axis=1).argmax() + MEDIAN_FRAMES // 2])


def report_focus(name: str, clips: Sequence[Clip], pipeline: topline.Pipeline) -> None:
    trials = [trial for clip in clips for trial in focus_trials(clip, pipeline)]
    missed = [text for text, hit in trials if not hit]
    print(f"{name}: the peak is in the focus in {len(trials) - len(missed)} of {len(trials)}")
    print(*(f"  missed: {text}" for text in missed), sep="\n", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description="Measure retuned speech.")
    parser.add_argument("data", type=Path, help="the folder that holds ljspeech/ and harvard/")
    parser.add_argument("--sentences", type=int, default=100, help="how many Piper speaks")
    parser.add_argument("--focus-sentences", type=int, default=8, help="how many test focus")
    parser.add_argument("--only", choices=("quality", "focus"))
    arguments = parser.parse_args()
    count = arguments.focus_sentences if arguments.only == "focus" else arguments.sentences
    recorded = ljspeech_clips(arguments.data)
    synthetic = piper_clips(harvard_sentences(arguments.data)[:count])
    pipeline = topline.Pipeline()
    if arguments.only != "focus":
        report_quality("LJ Speech", recorded, pipeline)
        report_quality("Piper", synthetic, pipeline)
    if arguments.only != "quality":
        report_focus("LJ Speech", recorded, pipeline)
        report_focus("Piper", synthetic[: arguments.focus_sentences], pipeline)


if __name__ == "__main__":
    main()
