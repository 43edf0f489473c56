"""Rank the commonest words of English, in books, on the web and in lectures.

python -m training.common_words $DATA
"""

import argparse
import gzip
import re
import statistics
import textwrap
from collections import Counter
from pathlib import Path

from topline.core.files import write_text
from topline.corpora import read_corpus
from topline.frontend.discourse.rarity import COMMON_WORDS, LISTED

HEADER = (
    "# The commonest words, in order. Counted by training.common_words; NOTICE has the corpora."
)


def shares(text: str) -> dict[str, float]:
    counts = Counter(re.findall(r"[a-z]+(?:'[a-z]+)?", text.lower().replace("’", "'")))
    total = counts.total()
    return {word: count / total for word, count in counts.items()}


def ranked(texts: list[str]) -> list[str]:
    """By the geometric mean of the shares, so that one corpus's subject makes no word common."""
    each, floor = list(map(shares, texts)), 2e-6
    means = {
        word: statistics.geometric_mean(own.get(word, 0) + floor for own in each)
        for word in sorted(set[str]().union(*each))
    }
    return sorted(means, key=means.__getitem__, reverse=True)[:LISTED]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("data", type=Path, help="the folder of public corpora")
    data = parser.parse_args().data
    treebank = gzip.decompress(next(data.glob("ewt/*train*")).read_bytes()).decode()
    texts = [" ".join(re.findall("^# text = (.*)", treebank, re.MULTILINE))]
    for path in ("helsinki/dev.txt", "ljspeech/alignments.jsonl.gz"):
        texts.append(" ".join(utterance.text for utterance in read_corpus(data / path)))
    write_text(COMMON_WORDS, f"{HEADER}\n{textwrap.fill(' '.join(ranked(texts)), 100)}\n")


if __name__ == "__main__":
    main()
