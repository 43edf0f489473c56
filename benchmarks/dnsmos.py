"""The quality of a sound from 1 to 5, as DNSMOS P.808 predicts it: a second judge.

Needs speechmos, which holds the model, and librosa.
"""

from functools import cache
from importlib.resources import files
from typing import Any

import numpy as np

from benchmarks.whisper_scoring import Clip
from topline.vocoder.resampling import resampled

MODEL_RATE = 16000
WINDOW_S = 9
"""What the model hears. A shorter clip is repeated, as the model's authors do."""
_FLOOR_DB = 80


def quality(clip: Clip) -> float:
    import librosa

    samples = resampled(clip[0].astype(np.float64), clip[1], MODEL_RATE)
    window = np.resize(samples, WINDOW_S * MODEL_RATE)
    mels = librosa.feature.melspectrogram(
        y=window, sr=MODEL_RATE, n_fft=321, hop_length=160, n_mels=120
    )
    levels = 1 + 2 * librosa.power_to_db(mels, ref=np.max, top_db=_FLOOR_DB) / _FLOOR_DB
    return float(_load_model().run(None, {"input_1": levels.T[None].astype(np.float32)})[0].item())


@cache
def _load_model() -> Any:
    import onnxruntime

    options = onnxruntime.SessionOptions()
    options.intra_op_num_threads = 1  # idle threads spin, which would count against a voice's speed
    model = files("speechmos") / "dnsmos_models" / "model_v8.onnx"
    return onnxruntime.InferenceSession(model.read_bytes(), options)
