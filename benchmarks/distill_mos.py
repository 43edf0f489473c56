"""The quality of a sound from 1 to 5, as Distill-MOS predicts it. It does not hear intonation.

Needs torch and distillmos, which holds the model.
"""

import contextlib
import sys
from functools import cache
from types import ModuleType
from typing import Any

import numpy as np

from benchmarks.whisper_scoring import Clip
from topline.vocoder.resampling import resampled

MODEL_RATE = 16000


def quality(clip: Clip) -> float:
    import torch

    samples = resampled(clip[0].astype(np.float64), clip[1], MODEL_RATE)
    with torch.inference_mode():
        return float(_load_model()(torch.tensor(samples, dtype=torch.float32)[None]))


@cache
def _load_model() -> Any:
    # Only its command line uses torchaudio, which has no build for every PyTorch.
    sys.modules["torchaudio"] = ModuleType("torchaudio")
    try:
        import distillmos
    finally:
        del sys.modules["torchaudio"]
    with contextlib.redirect_stdout(sys.stderr):
        return distillmos.ConvTransformerSQAModel().eval()
