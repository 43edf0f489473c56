"""Build the fixed word tables: reduced word-piece vectors, and the lexicon of possible tags."""

from __future__ import annotations

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from topline.frontend.parser.features import LEXICON_TAGS, word_hash
from training.parser.wordnet import WordNet

ENCODER = "google-bert/bert-base-uncased"  # Apache-2.0; only its input embeddings are read
VECTOR_WIDTH = 160
VECTOR_STEP = 0.125  # in standard deviations; coarse steps compress well


def build_tables(wordnet: WordNet) -> dict[str, NDArray[Any]]:
    """Return the arrays that `WordTables` reads."""
    return _piece_vectors() | _lexicon(wordnet)


def _piece_vectors() -> dict[str, NDArray[Any]]:
    """Keep the principal components of the encoder's embeddings of ASCII word pieces."""
    from huggingface_hub import hf_hub_download
    from safetensors import safe_open

    with open(hf_hub_download(ENCODER, "vocab.txt"), encoding="utf-8") as file:
        pieces = file.read().split("\n")[:-1]
    with safe_open(hf_hub_download(ENCODER, "model.safetensors"), "np") as weights:
        embeddings = weights.get_tensor("bert.embeddings.word_embeddings.weight")
    kept = [
        row
        for row, piece in enumerate(pieces)
        if (piece.isascii() or piece in "£€¥°") and not (piece[0] == "[" and len(piece) > 1)
    ]
    vectors = embeddings[kept] / np.linalg.norm(embeddings[kept], axis=1, keepdims=True)
    vectors -= vectors.mean(axis=0)
    _, axes = np.linalg.eigh(vectors.T @ vectors)
    vectors = vectors @ axes[:, -VECTOR_WIDTH:]
    steps = np.round(vectors / vectors.std() / VECTOR_STEP).clip(-127, 127)
    return {
        "pieces": np.frombuffer("\n".join(pieces[row] for row in kept).encode(), np.uint8),
        "vectors": steps.astype(np.int8),
        "vector_step": np.array(VECTOR_STEP),
    }


def _lexicon(wordnet: WordNet) -> dict[str, NDArray[Any]]:
    levels = {
        word_hash(form): [
            1 + round(math.log2(1 + counts[tag])) if tag in counts else 0 for tag in LEXICON_TAGS
        ]
        for form, counts in wordnet.tag_counts().items()
    }
    hashes = sorted(levels)
    return {
        "lexicon_hashes": np.array(hashes, np.uint32),
        "lexicon_levels": np.array([levels[key] for key in hashes], np.uint8),
    }
