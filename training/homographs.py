"""Fit the homograph model: `python -m training.homographs $DATA`. Refit after any new parser.

It first fits on four fifths of the Wikipedia sentences and scores the other fifth, then fits on all
of them and saves that.
"""

import argparse
import csv
import gzip
import json
import warnings
import zlib
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from topline.core.sentence import Word
from topline.frontend.parser.annotate import annotate
from topline.frontend.parser.parsing import load_parser
from topline.frontend.reading import read
from topline.lexicon.dictionary import fold
from topline.lexicon.homograph_features import context_features
from topline.lexicon.homographs import (
    CONTEXT,
    FORMAT_VERSION,
    MODEL_PATH,
    Weights,
    choose,
    evidence,
    senses,
)
from topline.lexicon.pronounce import Lexicon

EVERYDAY = Path(__file__).with_name("data") / "homographs_everyday.tsv"
EVERYDAY_HELD_OUT = EVERYDAY.with_name("homographs_everyday_held_out.tsv")
EVERYDAY_WEIGHT = 2.0
FOLDS = 5
STEPS = 150
SMALLEST_WEIGHT = 0.02
PRIOR_SD = {"class": 0.3, "cues": 3.0, "bias": 1.0, "own": 0.6, "topic": 0.8, CONTEXT: 0.7}
"""How far each kind of weight is expected to lie from zero."""

Triples = list[tuple[str, str, float]]


class Labelled(NamedTuple):
    sense: str
    text: str
    offset: int


class Example(NamedTuple):
    sense: str
    key: str
    words: tuple[Word, ...]
    place: int
    text: str


class Choice(NamedTuple):
    """The evidence for each alternative, which one is right, and how much that counts."""

    alternatives: list[Triples]
    right: int
    weight: float = 1.0


def wikipedia(data: Path) -> Iterator[Labelled]:
    with (data / "homographs" / "train.tsv").open(encoding="utf-8", newline="") as file:
        for row in csv.DictReader(file, delimiter="\t"):
            before = row["sentence"].encode()[: int(row["start"])].decode(errors="ignore")
            yield Labelled(row["wordid"], row["sentence"], len(before))


def everyday(path: Path) -> Iterator[Labelled]:
    for line in path.read_text(encoding="utf-8").splitlines()[1:]:
        sense, text = line.split("\t")
        key = sense.partition("_")[0]
        yield Labelled(sense, text, f" {text.lower()}".index(f" {key}"))


def parsed(rows: Iterable[Labelled]) -> list[Example]:
    """Each row as the pipeline reads and parses it. A row whose word is not spoken is left out."""
    lexicon, found = Lexicon(), []
    for row in rows:
        key = row.sense.partition("_")[0]
        with warnings.catch_warnings(action="ignore"):
            places = [
                (row, key, sentence, place)
                for sentence in read([row.text], markup="text", lexicon=lexicon)
                for place, word in enumerate(sentence.words)
                if word.span[0] <= row.offset + 1 < word.span[1] and fold(word.text).startswith(key)
            ]
        found += places[:1]
    parses = load_parser().parse([sentence.plain for _, _, sentence, _ in found])
    return [
        Example(row.sense, key, annotate(sentence, tokens).words, place, row.text)
        for (row, key, sentence, place), tokens in zip(found, parses, strict=True)
    ]


def treebank_sentences(data: Path) -> Iterator[list[Word]]:
    """The treebank's words as Topline has them, with punctuation and clitics attached."""
    text = gzip.decompress((data / "ewt" / "en_ewt-ud-train.conllu.gz").read_bytes()).decode()
    for block in text.split("\n\n"):
        words: list[Word] = []
        for cells in (line.split("\t") for line in block.splitlines()):
            if not cells[0].isdigit():
                continue
            form, pos, tag = cells[1], cells[3], cells[4]
            if pos == "PUNCT":
                if words and form in ".,;:!?":
                    words[-1] = words[-1].replace(punctuation=form)
            elif words and (form == "n't" or form.startswith("'")):
                words[-1] = words[-1].replace(text=words[-1].text + form)
            else:
                words.append(Word(form, pos=pos, tag=tag))
        yield words


def _prior_sd(owner: str, feature: str) -> float:
    if owner in (CONTEXT, "<cues>"):
        return PRIOR_SD[owner.strip("<>")]
    if owner.startswith("<"):
        return PRIOR_SD["class"]
    return PRIOR_SD.get(feature.partition("=")[0], PRIOR_SD["own"])


def fit(choices: Sequence[Choice]) -> dict[str, dict[str, float]]:
    """The likeliest weights of a conditional logit under Gaussian priors, by full-batch Adam."""
    ids: dict[tuple[str, str], int] = {}
    alternatives = [triples for choice in choices for triples in choice.alternatives]
    columns = np.array([ids.setdefault(t[:2], len(ids)) for each in alternatives for t in each])
    values = np.array([triple[2] for triples in alternatives for triple in triples])
    rows = np.repeat(np.arange(len(alternatives)), [len(triples) for triples in alternatives])
    groups = np.repeat(np.arange(len(choices)), [len(choice.alternatives) for choice in choices])
    is_right = np.array([i == c.right for c in choices for i in range(len(c.alternatives))])
    importance = np.array([choice.weight for choice in choices])[groups]
    variance = np.array([_prior_sd(*name) for name in ids]) ** 2

    weights, momentum, power = np.zeros((3, len(ids)))
    for step in range(STEPS):
        odds = np.exp(np.bincount(rows, weights[columns] * values, len(groups)).clip(-60, 60))
        errors = importance * (odds / np.bincount(groups, odds)[groups] - is_right)
        gradient = np.bincount(columns, errors[rows] * values) + weights / variance
        momentum += 0.2 * (gradient - momentum)
        power += 0.1 * (gradient**2 - power)
        weights -= 0.1 * (1 - step / STEPS) * momentum / (np.sqrt(power) + 0.05)

    table = defaultdict[str, dict[str, float]](dict)
    for (owner, feature), weight in zip(ids, weights.tolist(), strict=True):
        if abs(weight) >= SMALLEST_WEIGHT:
            table[owner][feature] = round(weight, 2)
    return dict(table)


def fit_context(data: Path) -> dict[str, float]:
    """The log odds of a verb against a noun or adjective, from a word's neighbours alone."""
    cases = [
        (context_features(words, index), word.pos == "VERB")
        for words in treebank_sentences(data)
        for index, word in enumerate(words)
        if word.tag in ("NN", "NNS", "JJ", "VB", "VBP", "VBZ") and word.pos != "AUX"
    ]
    counts = Counter(feature for features, _ in cases for feature in features)
    choices = [
        Choice([[], [(CONTEXT, name, 1.0) for name in features if counts[name] > 3]], is_verb)
        for features, is_verb in cases
    ]
    return fit(choices)[CONTEXT]


def choices_of(
    examples: Iterable[Example], context: dict[str, float], weight: float = 1.0
) -> list[Choice]:
    return [
        Choice(
            evidence(example.words, example.place, example.key, context),
            [sense.id for sense in senses()[example.key]].index(example.sense),
            weight,
        )
        for example in examples
    ]


def fold_of(text: str) -> int:
    return zlib.crc32(text.encode()) % FOLDS


def count_right(examples: Iterable[Example], weights: Weights | None) -> int:
    return sum(choose(e.words, e.place, e.key, weights).id == e.sense for e in examples)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="the folder with homographs/ and ewt/")
    data = parser.parse_args().data
    context, rows = fit_context(data), list(wikipedia(data))
    examples = parsed(rows)
    held_out = [example for example in examples if fold_of(example.text) == 0]
    choices = choices_of((each for each in examples if fold_of(each.text)), context)
    choices += choices_of(parsed(everyday(EVERYDAY)), context, EVERYDAY_WEIGHT)
    right = count_right(held_out, fit(choices) | {CONTEXT: context})
    total = sum(fold_of(row.text) == 0 for row in rows)
    print(f"Wikipedia, held out: {right} of {total}, {right / total:.1%}")

    weights = fit(choices + choices_of(held_out, context)) | {CONTEXT: context}
    rows = list(everyday(EVERYDAY_HELD_OUT))
    right = count_right(parsed(rows), weights)
    print(f"Everyday, held out: {right} of {len(rows)}, {right / len(rows):.1%}")
    model = json.dumps({"version": FORMAT_VERSION, "weights": weights}, separators=(",", ":"))
    MODEL_PATH.write_bytes(gzip.compress(model.encode(), mtime=0))


if __name__ == "__main__":
    main()
