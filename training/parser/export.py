"""Write the trained network as a spaCy pipeline."""

from __future__ import annotations

import shutil
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np
import spacy
from numpy.typing import NDArray

from topline.frontend.parser.component import FACTORY, TOKENIZER
from topline.frontend.parser.model import FORMAT_VERSION
from topline.frontend.parser.network import UNIT

Arrays = dict[str, NDArray[Any]]


def write_pipeline(
    folder: Path,
    state: Mapping[str, Any],
    tables: Arrays,
    *,
    tags: Sequence[tuple[str, str]],
    deps: Sequence[str],
) -> None:
    """Replace `folder` by a pipeline with the weights of a PyTorch state dictionary."""
    arrays = tables | {"tags": np.array(tags), "deps": np.array(deps)}
    arrays["version"] = np.array(FORMAT_VERSION)
    arrays |= _weights({name: value.numpy() for name, value in state.items()})
    pipeline = spacy.blank("en", config={"nlp": {"tokenizer": {"@tokenizers": TOKENIZER}}})
    component: Any = pipeline.add_pipe(FACTORY, name="parser")
    component.set_arrays(arrays)
    pipeline.meta.update(
        name="topline_ewt",
        version="1.0.0",
        description="English tagger and Universal Dependencies parser",
        license="CC BY-SA 4.0",
        spacy_version=">=3.8.0,<4.0.0",
        sources=[
            {"name": "UD English Web Treebank", "license": "CC BY-SA 4.0"},
            {"name": "WordNet 3.0", "license": "WordNet 3.0 License"},
            {"name": "bert-base-uncased, input embeddings", "license": "Apache-2.0"},
        ],
    )
    fresh, stale = (folder.with_name(f".{folder.name}.{age}") for age in ("new", "old"))
    pipeline.to_disk(fresh)
    if folder.exists():
        folder.rename(stale)
    fresh.rename(folder)
    shutil.rmtree(stale, ignore_errors=True)


def _weights(state: Arrays) -> Arrays:
    """Rename and rearrange the weights as `topline.frontend.parser_network` expects them."""
    weights = _quantised("spelling", state["spelling.weight"])
    weights |= _quantised("hint", state["hint.weight"])
    for name in ("mix", "arc", "distance", "dep"):
        weights |= _quantised(name, state[f"{name}.weight"].T, state[f"{name}.bias"])

    def after_norm(name: str, layer: int, matrix: NDArray[Any], bias: NDArray[Any]) -> Arrays:
        gain, shift = state[f"norms.{layer}.weight"], state[f"norms.{layer}.bias"]
        return _quantised(name, gain[:, None] * matrix / UNIT, bias + shift[None] @ matrix)

    layers = sum(name.endswith("weight_hh_l0") for name in state)
    for name in ("tag", "roles"):
        weights |= after_norm(name, layers, state[f"{name}.weight"].T, state[f"{name}.bias"])
    for layer in range(layers):
        inputs, recurrent, bias, more_bias = (
            np.stack([_gates(state[f"lstms.{layer}.{part}_l0{way}"]).T for way in ("", "_reverse")])
            for part in ("weight_ih", "weight_hh", "bias_ih", "bias_hh")
        )
        weights |= after_norm(f"lstm{layer}", layer, inputs, (bias + more_bias)[:, None])
        weights |= _quantised(f"lstm{layer}.recurrent", recurrent / UNIT)
    return weights


def _gates(weights: NDArray[Any]) -> NDArray[Any]:
    admit, forget, candidate, emit = np.split(weights, 4)
    return np.concatenate([admit / 2, forget / 2, emit / 2, candidate])


def _quantised(name: str, matrix: NDArray[Any], bias: NDArray[Any] | None = None) -> Arrays:
    """Store a matrix, or one for each direction, as bytes with a step for each column."""
    step = (np.abs(matrix).max(axis=-2, keepdims=True) / 127).clip(min=1e-12)
    arrays = {name: np.round(matrix / step).astype(np.int8, order="C")}
    arrays[f"{name}.step"] = step[0] if matrix.ndim == 2 else step
    return arrays if bias is None else arrays | {f"{name}.bias": bias}
