"""Analyse one ARCTIC speaker's recordings with WORLD, for `training.train_voice`.

    python -m training.analyze_voice $DATA/arctic slt slt.npz

F0 comes from Praat, whose voicing decisions are steadier than DIO's and far cheaper than
Harvest's. It serves the analysis and the speaker's pitch range; the network never sees it.
"""

import argparse
from pathlib import Path
from typing import Any

import numpy as np
import soundfile
from numpy.typing import NDArray

from topline.vocoder import world
from topline.vocoder.features import FRAME_S
from topline.vocoder.spectrum import APERIODICITY_BAND_HZ

# Wide enough for either sex; the search is then narrowed about the speaker's median.
WIDEST_RANGE_HZ = (60.0, 500.0)
RANGE_ABOUT_MEDIAN = (0.58, 2.0)
SENTENCES_FOR_MEDIAN = 20


def track_f0(samples: NDArray[Any], fs: int, floor_hz: float, ceiling_hz: float) -> NDArray[Any]:
    """F0 at multiples of `FRAME_S`, 0 where unvoiced."""
    import parselmouth

    pitch = parselmouth.Sound(samples, fs).to_pitch_ac(
        time_step=FRAME_S, pitch_floor=floor_hz, pitch_ceiling=ceiling_hz, silence_threshold=0.015
    )
    times = np.arange(int(len(samples) / fs / FRAME_S) + 1) * FRAME_S
    nearest = np.rint((times - pitch.x1) / FRAME_S).astype(int)
    f0: NDArray[Any] = pitch.selected_array["frequency"][nearest.clip(0, pitch.n_frames - 1)]
    return f0


def main() -> None:
    parser = argparse.ArgumentParser(description="Analyse ARCTIC recordings with WORLD.")
    parser.add_argument("corpus", type=Path, help="folder with a folder of recordings per speaker")
    parser.add_argument("speaker")
    parser.add_argument("output", type=Path)
    arguments = parser.parse_args()

    recordings = sorted((arguments.corpus / arguments.speaker).glob("*.flac"))
    first = map(soundfile.read, recordings[:SENTENCES_FOR_MEDIAN])
    rough = np.concatenate([track_f0(samples, fs, *WIDEST_RANGE_HZ) for samples, fs in first])
    floor_hz, ceiling_hz = np.median(rough[rough > 0]) * np.array(RANGE_ABOUT_MEDIAN)
    arrays: dict[str, Any] = {}
    for path in recordings:
        samples, fs = soundfile.read(path)
        f0 = track_f0(samples, fs, floor_hz, ceiling_hz)
        frames = world.analyze(samples, fs, frame_s=FRAME_S, f0_hz=f0)
        band = round(APERIODICITY_BAND_HZ / (fs / 2) * (frames.envelope.shape[1] - 1))
        arrays[f"{path.stem}.f0_hz"] = f0.astype(np.float32)
        arrays[f"{path.stem}.log_envelope"] = np.log(frames.envelope[:, ::2]).astype(np.float16)
        arrays[f"{path.stem}.log_aperiodicity"] = np.log(frames.aperiodicity[:, band]).astype("f4")
    np.savez(arguments.output, **arrays)


if __name__ == "__main__":
    main()
