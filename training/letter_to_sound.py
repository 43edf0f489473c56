"""Train the letter-to-sound network on CMUdict: `python -m training.letter_to_sound`.

One word in twenty is held out, and `python -m benchmarks.letter_to_sound` scores those.
"""

import argparse
import random
import time
from collections import Counter, defaultdict
from pathlib import Path

import numpy as np
import torch
from torch import Tensor, nn

from topline.lexicon.dictionary import headwords, is_spelt_out, look_up
from topline.lexicon.letter_to_sound import FORMAT_VERSION, MODEL_PATH, is_held_out
from training.letter_pairing import LETTERS, pair_letters

EMBEDDING, ENCODER, DECODER = 48, 128, 192
BATCH_LETTERS = 3000
RAREST_LABEL = 8
"""Chunks of phones seen less often are faults of the dictionary or of the pairing."""


class Network(nn.Module):  # type: ignore[misc, unused-ignore]
    """Two bidirectional LSTM layers read the letters; a third labels them, last letter first."""

    def __init__(self, labels: int) -> None:
        super().__init__()
        self.letters = nn.Embedding(len(LETTERS), EMBEDDING)
        self.encoder = nn.LSTM(EMBEDDING, ENCODER, 2, batch_first=True, bidirectional=True)
        self.previous = nn.Embedding(labels + 1, EMBEDDING)
        self.decoder = nn.LSTM(2 * ENCODER + EMBEDDING, DECODER, batch_first=True)
        self.output = nn.Linear(DECODER, labels)

    def forward(self, letters: Tensor, labels: Tensor) -> Tensor:
        context = self.encoder(self.letters(letters))[0]
        start = torch.full_like(labels[:, :1], self.output.out_features)
        previous = self.previous(torch.cat([start, labels[:, :-1]], 1)).to(context.dtype)
        scores: torch.Tensor = self.output(self.decoder(torch.cat([context, previous], 2))[0])
        return scores


def examples() -> tuple[list[str], list[Tensor]]:
    """The labels, and for each word length an array of (word, letters or labels, place)."""
    entries = {
        word: phones
        for word in headwords()
        if not is_held_out(word) and (phones := look_up(word)) and not is_spelt_out(word, phones)
    }
    paired = {word: list(map(" ".join, chunks)) for word, chunks in pair_letters(entries).items()}
    counts = Counter(label for labels in paired.values() for label in labels)
    labels = sorted(label for label, count in counts.items() if count >= RAREST_LABEL)
    ids = {label: index for index, label in enumerate(labels)}
    by_length = defaultdict(list)
    for word, chunks in paired.items():
        if all(chunk in ids for chunk in chunks):
            by_length[len(word)].append(
                [[LETTERS.index(letter) for letter in word[::-1]], [ids[c] for c in chunks[::-1]]]
            )
    return labels, [torch.tensor(rows) for rows in by_length.values() if len(rows) > 20]


def batches(groups: list[Tensor]) -> list[Tensor]:
    shuffled = [
        batch
        for group in groups
        for batch in group[torch.randperm(len(group))].chunk(
            1 + group[:, 0].numel() // BATCH_LETTERS
        )
    ]
    random.shuffle(shuffled)
    return shuffled


def train(network: Network, groups: list[Tensor], epochs: int, *, bfloat16: bool) -> None:
    named = dict(network.named_parameters())
    matrices = [named.pop(name) for name in list(named) if "coder.weight" in name]
    optimisers = [
        torch.optim.Muon(matrices, lr=0.015, weight_decay=0.05, momentum=0.9),
        torch.optim.AdamW(named.values(), lr=0.005, weight_decay=0.01),
    ]
    steps = epochs * len(batches(groups))
    schedules = [
        torch.optim.lr_scheduler.LambdaLR(each, lambda s: min((s + 1) / 30, 1 - s / steps))
        for each in optimisers
    ]
    for epoch in range(epochs):
        losses = []
        for batch in batches(groups):
            with torch.autocast("cpu", torch.bfloat16, enabled=bfloat16):
                scores = network(batch[:, 0], batch[:, 1])
            loss = nn.functional.cross_entropy(scores.float().flatten(0, 1), batch[:, 1].flatten())
            network.zero_grad()
            torch.autograd.backward(loss)
            nn.utils.clip_grad_norm_(network.parameters(), 1.0)
            for optimiser, schedule in zip(optimisers, schedules, strict=True):
                optimiser.step()
                schedule.step()
            losses.append(loss.item())
        print(f"epoch {epoch + 1}: loss {np.mean(losses):.3f}, {time.process_time():.0f} CPU s")


def save(network: Network, labels: list[str], path: Path) -> None:
    """Write each matrix as bytes with a scale to a row."""
    arrays = {
        "version": np.array(FORMAT_VERSION),
        "alphabet": np.array(LETTERS),
        "labels": np.array(labels),
    }
    for name, tensor in network.state_dict().items():
        arrays[name] = values = tensor.numpy()
        if values.ndim == 2:
            arrays[name + ".scale"] = scale = np.abs(values).max(axis=1, keepdims=True) / 127
            arrays[name] = np.round(values / scale).astype(np.int8)
    np.savez(path, allow_pickle=False, **arrays)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--epochs", type=int, default=7)
    parser.add_argument("--float32", action="store_true", help="for a CPU without bfloat16")
    parser.add_argument("--output", type=Path, default=MODEL_PATH)
    options = parser.parse_args()
    torch.set_num_threads(1)
    random.seed(0)
    torch.manual_seed(0)
    labels, groups = examples()
    print(f"{sum(map(len, groups))} words, {len(labels)} labels")
    network = Network(len(labels))
    train(network, groups, options.epochs, bfloat16=not options.float32)
    save(network, labels, options.output)


if __name__ == "__main__":
    main()
