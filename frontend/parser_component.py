"""The bundled tagger and parser as a spaCy component. Importing this module registers it."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray
from spacy.language import Language
from spacy.tokens import Doc

from topline.core.errors import InputError
from topline.frontend.parser_network import Network
from topline.frontend.second_look import Labels, label_sentence

FACTORY = "topline_parser"
NETWORK_FILE = "network.npz"
FORMAT_VERSION = 1
LONGEST_STRETCH = 200  # tokens parsed at once, as the search for a tree takes cubic time
_CUTS = ((".", "!", "?", ";", ":"), (",", "--", "—"))  # where to cut a longer sentence, best first


class TaggerParser:
    """Sets `pos`, `tag`, `dep` and `head`. Sentence starts are kept, and none are added."""

    network: Network

    def set_arrays(self, arrays: Mapping[str, NDArray[Any]]) -> None:
        """Take the tables and weights that `training.parser` makes."""
        if arrays["version"] != FORMAT_VERSION:
            raise InputError(f"its format is version {arrays['version']}, not {FORMAT_VERSION}")
        self._arrays, self.network = arrays, Network(arrays)

    def __call__(self, doc: Doc) -> Doc:
        if not len(doc):
            return doc
        number = doc.vocab.strings.add
        rows = np.zeros((len(doc), 4), np.uint64)
        starts = [token.i for token in doc if token.is_sent_start or not token.i]
        for start, end in zip(starts, [*starts[1:], len(doc)], strict=True):
            labels = self._label([token.text for token in doc[start:end]])
            for index, (pos, tag, dep, head) in enumerate(labels):
                offset = (head - index) % 2**64  # as spaCy stores it
                rows[start + index] = number(pos), number(tag), number(dep), offset
        return doc.from_array(["POS", "TAG", "DEP", "HEAD"], rows)

    def from_disk(self, path: Path, *, exclude: Iterable[str] = ()) -> Self:
        """Load the network."""
        with np.load(path / NETWORK_FILE) as file:
            self.set_arrays(dict(file))
        return self

    def to_disk(self, path: Path, *, exclude: Iterable[str] = ()) -> None:
        """Save the network."""
        path.mkdir(exist_ok=True)
        np.savez_compressed(path / NETWORK_FILE, allow_pickle=False, **self._arrays)

    def _label(self, texts: Sequence[str]) -> list[Labels]:
        """Label one sentence. Later stretches, and white space, hang from the first one's root."""
        places = [place for place, text in enumerate(texts) if not text.isspace()] or [0]
        words = [texts[place] for place in places]
        found: dict[int, Labels] = {}
        root = None
        for start, end in _stretches(words):
            for index, labels in enumerate(label_sentence(self.network, words[start:end]), start):
                head, dep = places[start + labels.head], labels.dep
                if dep == "root" and root is None:
                    root = head
                elif dep == "root":
                    head, dep = root, "parataxis"
                found[places[index]] = Labels(labels.pos, labels.tag, dep, head)
        space = Labels("SPACE", "_SP", "dep", root or 0)
        return [found.get(place, space) for place in range(len(texts))]


def _stretches(words: Sequence[str]) -> Iterator[tuple[int, int]]:
    start = 0
    while len(words) - start > LONGEST_STRETCH:
        ends = range(start + LONGEST_STRETCH, start + LONGEST_STRETCH // 4, -1)
        end = next((end for marks in _CUTS for end in ends if words[end - 1] in marks), ends[0])
        yield start, end
        start = end
    yield start, len(words)


@Language.factory(FACTORY, assigns=["token.pos", "token.tag", "token.dep", "token.head"])
def make_tagger_parser(nlp: Language, name: str) -> TaggerParser:
    """Make the component, without weights until `from_disk` is called."""
    return TaggerParser()
