"""Measure a tagger and parser on the English Web Treebank and on WordNet's held-out examples."""

from __future__ import annotations

import argparse
import time
from collections import Counter
from collections.abc import Sequence
from pathlib import Path

from topline.frontend.parser.parsing import ParsedToken, Parser, load_parser, tokens_of
from training.parser.treebank import Word, read_treebank
from training.parser.wordnet import DEBIAN_FOLDER, WordNet

Tree = tuple[ParsedToken, ...]
MEASURES = ("tokens", "Penn tags", "UD tags", "UAS", "LAS")
_NOUN_OR_ADJECTIVE = ("NOUN", "PROPN", "ADJ")


def gold_tree(sentence: Sequence[Word]) -> tuple[str, Tree]:
    """Return a treebank sentence's text and tokens."""
    text, tokens = "", []
    for index, word in enumerate(sentence):
        span = len(text), len(text) + len(word.text)
        head = word.head - 1 if word.head else index
        tokens.append(ParsedToken(word.text, *span, word.pos, word.tag, word.dep, head))
        text += word.text + " " * word.space_after
    return text.rstrip(), tuple(tokens)


def score(gold: Sequence[Tree], found: Sequence[Tree]) -> dict[str, float]:
    """Return F1 percentages over tokens matched by span, with punctuation and relation subtypes.

    The last figure is the share of the matched verbs that were tagged as nouns or adjectives.
    """
    counts: Counter[str] = Counter()
    for truth, guess in zip(gold, found, strict=True):
        by_span = {(token.start, token.end): token for token in guess}
        for right in truth:
            if token := by_span.get((right.start, right.end)):
                attached = guess[token.head][1:3] == truth[right.head][1:3]
                counts["tokens"] += 1
                counts["Penn tags"] += token.tag == right.tag
                counts["UD tags"] += token.pos == right.pos
                counts["UAS"] += attached
                counts["LAS"] += attached and token.dep == right.dep
                counts["verbs"] += right.pos == "VERB"
                counts["lost"] += right.pos == "VERB" and token.pos in _NOUN_OR_ADJECTIVE
    total = sum(map(len, gold)) + sum(map(len, found))
    figures = {name: 200 * counts[name] / total for name in MEASURES}
    return figures | {"verbs as nouns or adjectives": 100 * counts["lost"] / counts["verbs"]}


def parse_gold_tokens(parser: Parser, sentences: Sequence[Sequence[Word]]) -> list[Tree]:
    """Parse the treebank's own tokens."""
    from spacy.tokens import Doc

    docs = (
        Doc(
            parser.pipeline.vocab,
            words=[word.text for word in sentence],
            spaces=[word.space_after for word in sentence],
            sent_starts=[index == 0 for index in range(len(sentence))],
        )
        for sentence in sentences
    )
    return [tokens_of(doc) for doc in parser.pipeline.pipe(docs)]


def score_examples(parser: Parser, wordnet: WordNet) -> dict[str, float]:
    """Return how often the verb or noun that a held-out example illustrates is mistaken."""
    held_out = [example for example in wordnet.examples() if example.held_out]
    figures = {}
    for name, pos, mistakes in (
        ("verbs as nouns or adjectives", "VERB", _NOUN_OR_ADJECTIVE),
        ("nouns as verbs", "NOUN", ("VERB",)),
    ):
        examples = [example for example in held_out if example.pos == pos]
        trees = parser.parse([example.sentence for example in examples])
        wrong = sum(
            any(token.start == example.start and token.pos in mistakes for token in tree)
            for example, tree in zip(examples, trees, strict=True)
        )
        figures[f"{name} (of {len(examples)})"] = 100 * wrong / len(examples)
    return figures


def main() -> None:
    """Print the figures of each pipeline named."""
    command = argparse.ArgumentParser(prog="python -m benchmarks.parser", description=__doc__)
    command.add_argument("ewt", type=Path, help="the folder of the English Web Treebank")
    command.add_argument("--part", choices=("dev", "test"), default="test")
    command.add_argument("--peer", action="append", default=[], help="another spaCy pipeline")
    command.add_argument("--wordnet", type=Path, default=DEBIAN_FOLDER)
    options = command.parse_args()

    import spacy  # noqa: F401  (so that no pipeline's loading time includes it)

    sentences = read_treebank(options.ewt, options.part)
    texts, gold = zip(*map(gold_tree, sentences), strict=True)
    wordnet = WordNet(options.wordnet) if options.wordnet.is_dir() else None
    for name in (None, *options.peer):
        started = time.process_time()
        parser = load_parser(name)
        loaded = time.process_time()
        found = parser.parse(texts)
        speed = sum(map(len, found)) / (time.process_time() - loaded)
        print(f"{name or 'bundled'}: loads in {loaded - started:.2f} CPU s, {speed:,.0f} tokens/s")
        _show("raw sentences", score(gold, found))
        _show("gold tokens", score(gold, parse_gold_tokens(parser, sentences)))
        if wordnet:
            _show("WordNet examples", score_examples(parser, wordnet))


def _show(title: str, figures: dict[str, float]) -> None:
    print(f"  {title}: " + ", ".join(f"{name} {value:.1f}" for name, value in figures.items()))


if __name__ == "__main__":
    main()
