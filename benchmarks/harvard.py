"""The options that benchmarks on the Harvard sentences share."""

import argparse
from collections.abc import Iterator
from itertools import product
from pathlib import Path

import topline
from topline.core.built_in import BUILT_IN

TUNING_SENTENCES = 100


def make_parser(description: str) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("corpus", type=Path, help="the folder that holds sentences.txt")
    parser.add_argument("--voices", nargs="+", default=list(BUILT_IN["voice"]), metavar="NAME")
    parser.add_argument("--contours", nargs="+", metavar="NAME", help="default: Topline's own")
    parser.add_argument("--sentences", type=int, metavar="N", help="how many to use (default: all)")
    text = f"leave out the first N (default: the {TUNING_SENTENCES} that tuned the voices)"
    parser.add_argument("--skip", type=int, default=TUNING_SENTENCES, metavar="N", help=text)
    return parser


def read_sentences(arguments: argparse.Namespace) -> list[str]:
    lines = (arguments.corpus / "sentences.txt").read_text(encoding="utf-8").splitlines()
    sentences = [line for line in lines if line.strip()][arguments.skip :][: arguments.sentences]
    if not sentences:
        raise SystemExit("--skip and --sentences leave no sentence; choose other values")
    return sentences


def pipelines(arguments: argparse.Namespace) -> Iterator[tuple[str, topline.Pipeline]]:
    """Each voice with each contour model, and a name for the pair."""
    for voice, contour in product(arguments.voices, arguments.contours or [None]):
        if contour is None:
            yield voice, topline.Pipeline(voice=voice)
        else:
            yield f"{voice}, {contour}", topline.Pipeline(voice=voice, contour=contour)
