"""Train the bundled tagger and parser. Needs PyTorch, huggingface_hub, safetensors and WordNet."""

from __future__ import annotations

import argparse
from pathlib import Path

import torch

from topline.frontend.parser.features import WordTables
from topline.frontend.parser.parsing import BUNDLED
from training.parser.export import write_pipeline
from training.parser.fit import fit
from training.parser.lessons import Lessons
from training.parser.tables import build_tables
from training.parser.treebank import read_treebank
from training.parser.wordnet import DEBIAN_FOLDER, WordNet


def main() -> None:
    """Train, and write the pipeline after each epoch."""
    command = argparse.ArgumentParser(prog="python -m training.parser", description=__doc__)
    command.add_argument("ewt", type=Path, help="the folder of the English Web Treebank")
    command.add_argument("--wordnet", type=Path, default=DEBIAN_FOLDER)
    command.add_argument("--output", type=Path, default=BUNDLED, help="the pipeline's folder")
    command.add_argument("--epochs", type=int, default=16)
    command.add_argument("--seed", type=int, default=0)
    options = command.parse_args()
    if options.epochs < 1:
        command.error("--epochs must be at least 1")
    if options.output.exists() and not (options.output / "config.cfg").exists():
        command.error(f"{options.output} would be replaced, but is no pipeline; name a new folder")

    torch.set_num_threads(1)
    train, dev = (read_treebank(options.ewt, part) for part in ("train", "dev"))
    wordnet = WordNet(options.wordnet)
    tables = build_tables(wordnet)
    lessons = Lessons(train, WordTables(tables))
    epochs = fit(
        lessons,
        [lessons.from_treebank(sentence) for sentence in train],
        [lessons.from_example(item) for item in wordnet.examples() if not item.held_out],
        [lessons.from_treebank(sentence) for sentence in dev],
        epochs=options.epochs,
        seed=options.seed,
    )
    for network in epochs:
        state = network.state_dict()
        write_pipeline(options.output, state, tables, tags=lessons.tags, deps=lessons.deps)


if __name__ == "__main__":
    main()
