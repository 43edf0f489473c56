"""How many `written~spoken` pairs are read as given, and how fast plain text is read.

python -m benchmarks.normalisation $DATA
"""

import argparse
import re
import time
from collections.abc import Callable
from pathlib import Path

from topline.frontend.normalise import tokenize

_HELD_OUT_EVERY = 3
"""Every third pair is also scored alone, so that rules can be written without reading it."""


def read_aloud(written: str) -> str:
    return " ".join(spoken.text for token in tokenize(written) for spoken in token.words)


def comparable(spoken: str) -> list[str]:
    """The words that count: case, punctuation, "and" and oh against zero may differ."""
    words = re.findall(r"[^\W_]+(?:'\w+)?", spoken.lower())
    return ["zero" if word == "oh" else word for word in words if word != "and"]


def misread(pairs_file: Path) -> tuple[int, dict[int, tuple[str, str, str]]]:
    """The number of pairs, and by line number the written, given and read forms of each miss."""
    lines = pairs_file.read_text(encoding="utf-8").splitlines()
    misses = {}
    for line_number, line in enumerate(lines, 1):
        written, _, given = line.partition("~")
        if comparable(read := read_aloud(written)) != comparable(given):
            misses[line_number] = (written, given, read)
    return len(lines), misses


def _seconds(function: Callable[[str], object], paragraphs: list[str]) -> float:
    started = time.process_time()
    for paragraph in paragraphs:
        function(paragraph)
    return time.process_time() - started


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="the folder of corpora")
    data = parser.parse_args().data
    total, misses = misread(data / "normalization" / "pairs.txt")
    for line_number, (written, given, read) in misses.items():
        print(f"{line_number}: {written}\n    given: {given}\n    read:  {read}")
    thirds = total // _HELD_OUT_EVERY
    thirds_right = thirds - sum(number % _HELD_OUT_EVERY == 0 for number in misses)
    print(f"all pairs: {total - len(misses)} of {total} ({1 - len(misses) / total:.1%})")
    print(f"every third pair: {thirds_right} of {thirds} ({thirds_right / thirds:.1%})")

    from nltk.tokenize import NLTKWordTokenizer

    book = (data / "books" / "holmes-latin1.txt").read_text(encoding="latin-1")
    paragraphs = [" ".join(paragraph.split()) for paragraph in book.split("\n\n")]
    tokenize("The FBI's $5 NASA fee loads the dictionary.")
    ours_s = _seconds(tokenize, paragraphs)
    peer_s = _seconds(NLTKWordTokenizer().tokenize, paragraphs)
    print(
        f"a novel: {1e6 * ours_s / len(book.split()):.1f} CPU microseconds a word, "
        f"{ours_s / peer_s:.2f} times NLTK's word tokenizer"
    )


if __name__ == "__main__":
    main()
