"""The bundled tokenizer, tagger and parser as spaCy components, found through an entry point.

Annotations are not postponed here: confection 0.1 reads a factory's, and cannot resolve a string.
"""

from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any, Self

import numpy as np
from spacy.language import Language
from spacy.tokens import Doc, Token
from spacy.util import registry

from topline.frontend.parser import model
from topline.frontend.parser.network import Network
from topline.frontend.parser.second_look import Labels
from topline.frontend.parser.tokenizer import split_tokens

FACTORY = "topline_parser"
TOKENIZER = "topline.Tokenizer.v1"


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

    def set_arrays(self, arrays: model.Arrays) -> None:
        """Take the tables and weights that `training.parser` makes."""
        self._arrays, self.network = arrays, model.network_of(arrays)

    def __call__(self, doc: Doc) -> Doc:
        return next(self.pipe([doc]))

    def pipe(self, docs: Iterable[Doc], *, batch_size: int = 0) -> Iterator[Doc]:
        """Label documents, in batches that go by tokens and not by `batch_size`."""
        for batch in model.batches(docs):
            plans = [_sentences(doc) for doc in batch]
            sentences = [[word.text for word in words] for plan in plans for words in plan]
            labels = model.label(self.network, sentences)
            for doc, plan in zip(batch, plans, strict=True):
                yield _annotated(doc, plan, labels)

    def from_disk(self, path: Path, *, exclude: Iterable[str] = ()) -> Self:
        """Load the network."""
        self.set_arrays(model.read_arrays(path))
        return self

    def to_disk(self, path: Path, *, exclude: Iterable[str] = ()) -> None:
        """Save the network."""
        path.mkdir(exist_ok=True)
        np.savez(path / model.NETWORK_FILE, allow_pickle=False, **self._arrays)


def _sentences(doc: Doc) -> list[list[Token]]:
    sentences: list[list[Token]] = [[]]
    for token in doc:
        if token.is_sent_start:
            sentences.append([])
        if not token.is_space:
            sentences[-1].append(token)
    return [words for words in sentences if words]


def _annotated(doc: Doc, plan: list[list[Token]], labels: Iterator[list[Labels]]) -> Doc:
    """White space hangs from the token before it."""
    number = doc.vocab.strings.add
    rows = [(number("SPACE"), number("_SP"), number("dep"), -1)] * len(doc)
    if rows:
        rows[0] = (*rows[0][:3], plan[0][0].i if plan else 0)
    for words in plan:
        for word, (pos, tag, dep, head) in zip(words, next(labels), strict=True):
            rows[word.i] = number(pos), number(tag), number(dep), words[head].i - word.i
    # spaCy stores a head's offset without a sign.
    table: Any = np.array([(*row[:3], row[3] % 2**64) for row in rows], np.uint64)
    return doc.from_array(["POS", "TAG", "DEP", "HEAD"], table) if rows else doc


@Language.factory(FACTORY, assigns=["token.pos", "token.tag", "token.dep", "token.head"])
def make_tagger_parser(nlp: Language, name: str) -> TaggerParser:
    """Make the component, without weights until `from_disk` is called."""
    return TaggerParser()


def make_tokenizer() -> type[Tokenizer]:
    return Tokenizer


registry.tokenizers.register(TOKENIZER, func=make_tokenizer)
