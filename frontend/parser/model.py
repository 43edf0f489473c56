"""The bundled model on plain words: its file, its batches, and sentences too long for one pass."""

from collections.abc import Iterable, Iterator, Mapping, Sequence, Sized
from pathlib import Path
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from topline.core.errors import InputError
from topline.frontend.parser.network import Network
from topline.frontend.parser.second_look import Labels, label_sentences

NETWORK_FILE = "network.npz"
FORMAT_VERSION = 1
BATCH_TOKENS = 600  # enough for fast matrix products, few enough to stay in the cache
LONGEST_STRETCH = 200  # tokens parsed at once, as the search for a tree takes cubic time
_CUTS = ((".", "!", "?", ";", ":"), (",", "--", "—"))  # where to cut a longer sentence, best first

Arrays = Mapping[str, NDArray[Any]]
_Sized = TypeVar("_Sized", bound=Sized)


def read_arrays(folder: Path) -> Arrays:
    with np.load(folder / NETWORK_FILE) as file:
        return dict(file)


def network_of(arrays: Arrays) -> Network:
    """The network for the tables and weights that `training.parser` makes."""
    if arrays["version"] != FORMAT_VERSION:
        raise InputError(f"its format is version {arrays['version']}, not {FORMAT_VERSION}")
    return Network(arrays)


def label(network: Network, sentences: Sequence[Sequence[str]]) -> Iterator[list[Labels]]:
    """One tree for each sentence. A long one's later stretches hang from the root of its first."""
    plans = [list(_stretches(words)) for words in sentences]
    stretches = (
        words[stretch.start : stretch.stop]
        for words, plan in zip(sentences, plans, strict=True)
        for stretch in plan
    )
    results = (one for batch in batches(stretches) for one in label_sentences(network, batch))
    for plan in plans:
        joined = next(results) if plan else []
        for stretch in plan[1:]:
            root = next(word.head for word in joined if word.dep == "root")
            joined += [
                word._replace(dep="parataxis", head=root)
                if word.dep == "root"
                else word._replace(head=word.head + stretch.start)
                for word in next(results)
            ]
        yield joined


def batches(items: Iterable[_Sized]) -> Iterator[list[_Sized]]:
    batch, tokens = [], 0
    for item in items:
        batch.append(item)
        tokens += len(item)
        if tokens >= BATCH_TOKENS:
            yield batch
            batch, tokens = [], 0
    if batch:
        yield batch


def _stretches(words: Sequence[str]) -> Iterator[range]:
    start = 0
    while len(words) - start > LONGEST_STRETCH:
        ends = range(start + LONGEST_STRETCH, start + LONGEST_STRETCH // 4, -1)
        end = next((end for marks in _CUTS for end in ends if words[end - 1] in marks), ends[0])
        yield range(start, end)
        start = end
    if words:
        yield range(start, len(words))
