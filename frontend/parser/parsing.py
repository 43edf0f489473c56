"""Tags and dependency trees in Universal Dependencies terms, from any spaCy pipeline."""

from __future__ import annotations

import os
import sys
import threading
import warnings
from collections.abc import Iterable, Sequence
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from topline.core.built_in import OWN_PROCESS
from topline.core.errors import InputError
from topline.frontend.parser.labels import Node, to_universal

if TYPE_CHECKING:
    from spacy.language import Language
    from spacy.tokens import Doc, Span
    from spacy.tokens import Token as SpacyToken

BUNDLED = Path(__file__).parent / "data"
_PROBE = "The dog saw a cat."  # shows what a pipeline labels, whatever its components are called


class ParsedToken(NamedTuple):
    """A word or punctuation mark, at `start:end` in its sentence's text."""

    text: str
    start: int
    end: int
    pos: str
    tag: str
    """The Penn Treebank tag."""
    dep: str
    head: int
    """The index of its head among the sentence's tokens. The root is its own head."""


class Parser:
    """A spaCy pipeline that gives each text one tree. Safe to share between threads."""

    def __init__(self, pipeline: Language) -> None:
        self.pipeline = pipeline
        self._lock = threading.Lock()  # a pipeline writes to its vocabulary as it reads

    def parse(self, texts: Sequence[str]) -> list[tuple[ParsedToken, ...]]:
        """Parse each text as one sentence."""
        # The zone frees the texts' words afterwards, or the vocabulary would grow with a book.
        with self._lock, self.pipeline.memory_zone():
            docs = self.pipeline.pipe([self._one_sentence(text) for text in texts])
            return [tokens_of(doc) for doc in docs]

    def _one_sentence(self, text: str) -> Doc:
        if len(text) > self.pipeline.max_length:
            raise InputError(
                f"cannot parse a sentence of {len(text):,} characters: the parser takes "
                f"{self.pipeline.max_length:,} at most; break it up with full stops"
            )
        try:
            doc = self.pipeline.make_doc(text)
        except UnicodeEncodeError as error:
            raise InputError(
                f"cannot parse {text[error.start : error.end]!a} in {text[:40]!a}: "
                "it is not a character; decode the text with its own encoding"
            ) from None
        for token in doc:
            token.is_sent_start = token.i == 0
        return doc


def load_parser(name_or_path: str | None = None) -> Parser:
    """Load an installed spaCy pipeline by name or folder, or by default the bundled one."""
    if name_or_path is None:
        return _bundled()
    pipeline = _load(name_or_path)
    try:
        doc = pipeline(_PROBE)
    except Exception as error:  # a pipeline can run any code
        raise InputError(
            f"cannot use the parser {name_or_path!r}: it fails on plain text ({_cause(error)}); "
            "choose a trained spaCy pipeline"
        ) from None
    if lacking := _lacking(doc):
        raise InputError(
            f"cannot use the parser {name_or_path!r}: it gives no {lacking}; "
            "choose a spaCy pipeline with a tagger and a parser"
        )
    return Parser(pipeline)


def tokens_of(sentence: Doc | Span) -> tuple[ParsedToken, ...]:
    """Convert a parsed sentence to one UD tree, with offsets into `sentence.text`.

    White space is left out. If the parse has several roots, the first heads the others.
    """
    words = [token for token in sentence if not token.is_space]
    if not words:
        return ()
    if lacking := _lacking(words):
        raise InputError(
            f"cannot use {sentence.text[:40]!r}: it has no {lacking}; "
            "run it through a spaCy pipeline with a tagger and a parser"
        )
    places = {token.i: place for place, token in enumerate(words)}
    nodes = []
    for place, token in enumerate(words):
        head = token.head
        while head.is_space and head.head.i != head.i:
            head = head.head
        labels = token.text, token.pos_, token.tag_, token.dep_
        nodes.append(Node(*labels, places.get(head.i, place), token.ent_type_ == "PERSON"))
    return _universal(nodes, [token.idx - sentence[0].idx for token in words])


def _universal(nodes: list[Node], starts: Sequence[int]) -> tuple[ParsedToken, ...]:
    if nodes:
        to_universal(nodes)
    return tuple(
        ParsedToken(
            node.text, start, start + len(node.text), node.pos, node.tag, node.dep, node.head
        )
        for node, start in zip(nodes, starts, strict=True)
    )


@cache
def _bundled() -> Parser:
    if os.environ.get(OWN_PROCESS) and "torch" not in sys.modules:
        # spaCy imports PyTorch wherever it is installed, which doubles its start and its memory.
        sys.modules["torch"] = None  # type: ignore[assignment]
        try:
            import thinc.compat  # noqa: F401
        finally:
            del sys.modules["torch"]
    return Parser(_load(BUNDLED))


def _load(name_or_path: str | Path) -> Language:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # spaCy warns of any pipeline saved by another version
        import spacy

        import topline.frontend.parser.component  # noqa: F401  (registers the component)

        try:
            return spacy.load(name_or_path)
        except Exception as error:  # loading runs the pipeline's own code
            raise InputError(
                f"cannot load the parser {str(name_or_path)!r}: {_cause(error)}; "
                "give an installed spaCy pipeline's name or its folder"
            ) from None


def _cause(error: Exception) -> str:
    message = " ".join(str(error).split())
    if message.startswith(("[E050]", "[E941]")):
        return "there is no such package or folder"
    return message.split(". ")[0].rstrip(".")[:160] or type(error).__name__


def _lacking(tokens: Iterable[SpacyToken]) -> str:
    labels = [(token.pos or token.tag, token.dep) for token in tokens]
    found = {
        "parts of speech": any(tag for tag, _ in labels),
        "dependencies": any(dep for _, dep in labels),
    }
    return " or ".join(name for name, present in found.items() if not present)
