"""The bundled tokenizer, tagger and parser as spaCy components, registered on import."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sized
from pathlib import Path
from typing import Any, NamedTuple, Self, TypeVar

import numpy as np
from numpy.typing import NDArray
from spacy.language import Language
from spacy.tokens import Doc, Token
from spacy.util import registry

from topline.core.errors import InputError
from topline.frontend.parser_network import Network
from topline.frontend.parser_tokenizer import split_tokens
from topline.frontend.second_look import Labels, label_sentences

FACTORY = "topline_parser"
TOKENIZER = "topline.Tokenizer.v1"
NETWORK_FILE = "network.npz"
FORMAT_VERSION = 1
BATCH_TOKENS = 600  # enough for fast matrix products, few enough to stay in the cache
LONGEST_STRETCH = 200  # tokens parsed at once, as the search for a tree takes cubic time
_CUTS = ((".", "!", "?", ";", ":"), (",", "--", "—"))  # where to cut a longer sentence, best first

_Sized = TypeVar("_Sized", bound=Sized)


class _Stretch(NamedTuple):
    words: list[Token]
    opens_sentence: bool


class Tokenizer:
    """Makes a `Doc` of a text. It has no data, so saving and loading it do nothing."""

    def __init__(self, nlp: Language) -> None:
        self.vocab = nlp.vocab

    def __call__(self, text: str) -> Doc:
        words, spaces = split_tokens(text)
        return Doc(self.vocab, words=words, spaces=spaces)

    def from_disk(self, path: Path, *, exclude: Iterable[str] = ()) -> Self:
        return self

    def to_disk(self, path: Path, *, exclude: Iterable[str] = ()) -> None:
        return None


class TaggerParser:
    """Sets `pos`, `tag`, `dep` and `head`. Sentence starts are kept, and none are added."""

    network: Network

    def set_arrays(self, arrays: Mapping[str, NDArray[Any]]) -> None:
        """Take the tables and weights that `training.parser` makes."""
        if arrays["version"] != FORMAT_VERSION:
            raise InputError(f"its format is version {arrays['version']}, not {FORMAT_VERSION}")
        self._arrays, self.network = arrays, Network(arrays)

    def __call__(self, doc: Doc) -> Doc:
        return next(self.pipe([doc]))

    def pipe(self, docs: Iterable[Doc], *, batch_size: int = 0) -> Iterator[Doc]:
        """Label documents, in batches that go by tokens and not by `batch_size`."""
        for batch in _batches(docs):
            plans = [list(_stretches(doc)) for doc in batch]
            sentences = [[word.text for word in words] for plan in plans for words, _ in plan]
            labels = (
                one for some in _batches(sentences) for one in label_sentences(self.network, some)
            )
            for doc, plan in zip(batch, plans, strict=True):
                yield _annotated(doc, plan, labels)

    def from_disk(self, path: Path, *, exclude: Iterable[str] = ()) -> Self:
        """Load the network."""
        with np.load(path / NETWORK_FILE) as file:
            self.set_arrays(dict(file))
        return self

    def to_disk(self, path: Path, *, exclude: Iterable[str] = ()) -> None:
        """Save the network."""
        path.mkdir(exist_ok=True)
        np.savez(path / NETWORK_FILE, allow_pickle=False, **self._arrays)


def _batches(items: Iterable[_Sized]) -> Iterator[list[_Sized]]:
    batch, tokens = [], 0
    for item in items:
        batch.append(item)
        tokens += len(item)
        if tokens >= BATCH_TOKENS:
            yield batch
            batch, tokens = [], 0
    if batch:
        yield batch


def _stretches(doc: Doc) -> Iterator[_Stretch]:
    """Yield each sentence's words, a long one's in several stretches."""
    sentences: list[list[Token]] = [[]]
    for token in doc:
        if token.is_sent_start:
            sentences.append([])
        if not token.is_space:
            sentences[-1].append(token)
    for words in filter(None, sentences):
        start = 0
        while len(words) - start > LONGEST_STRETCH:
            ends = range(start + LONGEST_STRETCH, start + LONGEST_STRETCH // 4, -1)
            cuts = (end for marks in _CUTS for end in ends if words[end - 1].text in marks)
            end = next(cuts, ends[0])
            yield _Stretch(words[start:end], opens_sentence=start == 0)
            start = end
        yield _Stretch(words[start:], opens_sentence=start == 0)


def _annotated(doc: Doc, plan: list[_Stretch], labels: Iterator[list[Labels]]) -> Doc:
    """Later stretches hang from the root of the first, and white space from the token before."""
    number = doc.vocab.strings.add
    rows = [(number("SPACE"), number("_SP"), number("dep"), -1)] * len(doc)
    if rows:
        rows[0] = (*rows[0][:3], plan[0].words[0].i if plan else 0)
    root = 0
    for words, opens_sentence in plan:
        for word, (pos, tag, dep, head) in zip(words, next(labels), strict=True):
            place = words[head].i
            if dep == "root" and opens_sentence:
                root = place
            elif dep == "root":
                place, dep = root, "parataxis"
            rows[word.i] = number(pos), number(tag), number(dep), place - word.i
    # spaCy stores a head's offset without a sign.
    table: Any = np.array([(*row[:3], row[3] % 2**64) for row in rows], np.uint64)
    return doc.from_array(["POS", "TAG", "DEP", "HEAD"], table) if rows else doc


@Language.factory(FACTORY, assigns=["token.pos", "token.tag", "token.dep", "token.head"])
def make_tagger_parser(nlp: Language, name: str) -> TaggerParser:
    """Make the component, without weights until `from_disk` is called."""
    return TaggerParser()


registry.tokenizers.register(TOKENIZER, func=lambda: Tokenizer)
