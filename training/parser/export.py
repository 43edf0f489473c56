"""Write the trained network as a spaCy pipeline."""

from __future__ import annotations

import shutil
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np
import spacy
from numpy.typing import NDArray
from spacy.language import Language
from spacy.util import compile_infix_regex

from topline.frontend.parser_component import FACTORY, FORMAT_VERSION

Arrays = dict[str, NDArray[Any]]

# spaCy would split these as contractions that lack their apostrophe.
WHOLE_WORDS = ("id", "wed", "cant", "wont", "whys", "hes", "shes", "im", "wheres", "hows")
# The treebank splits words at hyphens, except after these.
BOUND_PREFIXES = "anti co counter de e ex inter mid mis multi neo non post pre pro re semi sub un"


def blank_pipeline() -> Language:
    """Return spaCy's English tokenizer, brought closer to the treebank's."""
    pipeline = spacy.blank("en")
    tokenizer: Any = pipeline.tokenizer
    tokenizer.rules = {
        text: rule for text, rule in tokenizer.rules.items() if text.lower() not in WHOLE_WORDS
    }
    unbound = "".join(rf"(?<!\b(?i:{prefix})(?=-\w))" for prefix in BOUND_PREFIXES.split())
    infixes = [
        unbound + pattern if "--|---" in pattern else pattern
        for pattern in pipeline.Defaults.infixes or ()
    ]
    # Books set dashes, and sometimes other marks, with no space on either side.
    infixes = [r"--+|—+", r'(?<=[^\W\d])[;!?()\[\]"]|[,.;:!?"\')]+(?=--|—)', *infixes]
    tokenizer.infix_finditer = compile_infix_regex(infixes).finditer
    return pipeline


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
    for name, weights in _weights({name: value.numpy() for name, value in state.items()}).items():
        arrays |= _quantised(name, weights)
    pipeline = blank_pipeline()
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
    weights = {name: state[f"{name}.weight"] for name in ("spelling", "hint")}
    for name in ("mix", "tag", "roles", "arc", "distance", "dep"):
        weights[name], weights[f"{name}.bias"] = state[f"{name}.weight"].T, state[f"{name}.bias"]
    layers = sum(name.endswith("weight_hh_l0") for name in state)
    for layer in range(layers + 1):
        weights[f"norm{layer}"] = state[f"norms.{layer}.weight"]
        weights[f"norm{layer}.bias"] = state[f"norms.{layer}.bias"]
    for layer in range(layers):
        inputs, recurrent, bias, more_bias = (
            [_gates(state[f"lstms.{layer}.{part}_l0{way}"]).T for way in ("", "_reverse")]
            for part in ("weight_ih", "weight_hh", "bias_ih", "bias_hh")
        )
        weights[f"lstm{layer}"] = np.concatenate(inputs, axis=1)
        weights[f"lstm{layer}.bias"] = np.concatenate(bias) + np.concatenate(more_bias)
        weights[f"lstm{layer}.recurrent"] = np.stack(recurrent)
    return weights


def _gates(weights: NDArray[Any]) -> NDArray[Any]:
    admit, forget, candidate, emit = np.split(weights, 4)
    return np.concatenate([admit / 2, forget / 2, emit / 2, candidate])


def _quantised(name: str, weights: NDArray[Any]) -> Arrays:
    """Store bytes, with a step for each column. Vectors are small, and so keep every digit."""
    if weights.ndim == 1:
        return {name: weights, f"{name}.step": np.array(1, np.float32)}
    step = (np.abs(weights).max(axis=-2, keepdims=True) / 127).clip(min=1e-12)
    return {name: np.round(weights / step).astype(np.int8, order="C"), f"{name}.step": step}
