"""Word errors of speech as Whisper hears it, for every benchmark that needs them.

Needs torch, transformers and jiwer. The first run fetches the model from Hugging Face.
"""

import copy
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

MODEL = "openai/whisper-base"
WHISPER_RATE = 16000
WINDOW_S = 30
BATCH = 16
# Fast speech has about 5 tokens a second. More than this is Whisper repeating itself.
TOKENS_PER_S = 10

Clip = tuple[NDArray[np.floating], int]
"""One channel of samples from -1 to 1, and their sample rate."""


@dataclass(frozen=True)
class WordErrors:
    errors: int
    words: int
    misheard: tuple[tuple[str, str], ...]
    """The text and the transcript, both normalised, of each clip with an error."""

    @property
    def percent(self) -> float:
        return 100 * self.errors / self.words


def score(texts: Sequence[str], clips: Sequence[Clip]) -> WordErrors:
    """Transcribe each clip and count its errors against its text."""
    return count_errors(texts, transcribe(clips))


def transcribe(clips: Sequence[Clip]) -> list[str]:
    """What Whisper hears in each clip of at most 30 s: each clip alone, decoded greedily."""
    import torch

    processor, model = load_whisper()
    transcripts = []
    for start in range(0, len(clips), BATCH):
        audio = [_at_whisper_rate(*clip) for clip in clips[start : start + BATCH]]
        longest_s = max(map(len, audio)) / WHISPER_RATE
        if longest_s > WINDOW_S:
            raise ValueError(f"a clip of {longest_s:.0f} s is over Whisper's {WINDOW_S}; split it")
        inputs = processor(audio, sampling_rate=WHISPER_RATE, return_tensors="pt")
        with torch.inference_mode():
            tokens = model.generate(
                inputs.input_features.to(model.dtype),
                language="en",
                task="transcribe",
                max_new_tokens=round(TOKENS_PER_S * (longest_s + 1)),
            )
        transcripts += processor.batch_decode(tokens, skip_special_tokens=True)
    return transcripts


def count_errors(texts: Sequence[str], transcripts: Sequence[str]) -> WordErrors:
    """Substitutions, deletions and insertions, after Whisper's own English normalisation."""
    import jiwer

    normalize = _load_processor().tokenizer.normalize
    said, heard = [normalize(text) for text in texts], [normalize(text) for text in transcripts]
    counts = jiwer.process_words(said, heard)
    return WordErrors(
        errors=counts.substitutions + counts.deletions + counts.insertions,
        words=sum(len(text.split()) for text in said),
        misheard=tuple((a, b) for a, b in zip(said, heard, strict=True) if a.split() != b.split()),
    )


@cache
def load_whisper() -> tuple[Any, Any]:
    """The processor and the model, in bfloat16 where the CPU has it."""
    import torch
    from transformers import WhisperForConditionalGeneration

    processor = _load_processor()
    fast = getattr(torch.cpu, "_is_avx512_bf16_supported", lambda: False)()
    dtype = torch.bfloat16 if fast else torch.float32
    # Fused attention is six times slower than plain for the decoder's one query in bfloat16,
    # and plain attention is slow for the encoder's 1,500.
    model = WhisperForConditionalGeneration.from_pretrained(MODEL, dtype=dtype)
    plain = copy.copy(model.config)
    plain._attn_implementation = "eager"
    for layer in model.model.decoder.layers:
        layer.encoder_attn.config = plain
    return processor, model


@cache
def _load_processor() -> Any:
    from transformers import WhisperProcessor
    from transformers.utils import logging

    quiet: Any = logging
    quiet.set_verbosity_error()
    quiet.disable_progress_bar()
    return WhisperProcessor.from_pretrained(MODEL)


def _at_whisper_rate(samples: NDArray[np.floating], sample_rate: int) -> NDArray[np.float32]:
    if sample_rate != WHISPER_RATE:
        from scipy.signal import resample_poly

        samples = resample_poly(samples, WHISPER_RATE, sample_rate)
    return np.asarray(samples, dtype=np.float32)
