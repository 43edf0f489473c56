"""Train the letter-to-sound network on CMUdict: `python -m training.letter_to_sound WORDS`.

Most of CMUdict is names, whose spelling follows other rules. So the network first learns from all
of it, and is then told which words are ordinary: those that the word list WORDS has in lower case.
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

from topline.lexicon.dictionary import additions, headwords, is_spelt_out, look_up
from topline.lexicon.letter_to_sound import FORMAT_VERSION, MODEL_PATH, is_held_out
from training.letter_pairing import LETTERS, pair_letters

EMBEDDING, ENCODER, DECODER = 48, 128, 192
BATCH_LETTERS = 3000
NAMES_REHEARSED = 0.25
"""The share of names in each epoch of the second stage."""
SECOND_STAGE_RATE = 0.2
RAREST_LABEL = 8
"""Chunks of phones seen less often are faults of the dictionary or of the pairing."""


class Network(nn.Module):  # type: ignore[misc, unused-ignore]
    """Two bidirectional LSTM layers read the letters; a third labels them, last letter first."""

    def __init__(self, labels: int) -> None:
        super().__init__()
        self.letters = nn.Embedding(len(LETTERS), EMBEDDING)
        self.ordinary = nn.Parameter(torch.zeros(EMBEDDING))
        self.encoder = nn.LSTM(EMBEDDING, ENCODER, 2, batch_first=True, bidirectional=True)
        self.previous = nn.Embedding(labels + 1, EMBEDDING)
        self.decoder = nn.LSTM(2 * ENCODER + EMBEDDING, DECODER, batch_first=True)
        self.output = nn.Linear(DECODER, labels)

    def forward(self, letters: Tensor, labels: Tensor, is_ordinary: Tensor) -> Tensor:
        context = self.encoder(self.letters(letters) + is_ordinary[..., None] * self.ordinary)[0]
        start = torch.full_like(labels[:, :1], self.output.out_features)
        previous = self.previous(torch.cat([start, labels[:, :-1]], 1)).to(context.dtype)
        scores: torch.Tensor = self.output(self.decoder(torch.cat([context, previous], 2))[0])
        return scores


def examples(ordinary: set[str], labels: list[str] | None) -> tuple[list[str], list[Tensor]]:
    """The labels, and by word length an array of (word, letters or labels or kind, place)."""
    entries = {
        word: phones
        for word in [*headwords(), *additions()]
        if set(word) <= set(LETTERS)
        if not is_held_out(word) and (phones := look_up(word)) and not is_spelt_out(word, phones)
    }
    paired = {word: list(map(" ".join, chunks)) for word, chunks in pair_letters(entries).items()}
    counts = Counter(label for labels in paired.values() for label in labels)
    labels = labels or sorted(label for label, count in counts.items() if count >= RAREST_LABEL)
    ids = {label: index for index, label in enumerate(labels)}
    by_length = defaultdict(list)
    for word, chunks in paired.items():
        if all(chunk in ids for chunk in chunks):
            letters = [LETTERS.index(letter) for letter in word[::-1]]
            kind = [int(word in ordinary)] * len(word)
            by_length[len(word)].append([letters, [ids[c] for c in chunks[::-1]], kind])
    return labels, [torch.tensor(rows) for rows in by_length.values() if len(rows) > 20]


def batches(groups: list[Tensor], *, by_kind: bool) -> list[Tensor]:
    if by_kind:
        groups = [g[(g[:, 2, 0] == 1) | (torch.rand(len(g)) < NAMES_REHEARSED)] for g in groups]
    shuffled = [
        batch
        for group in filter(len, groups)
        for batch in group[torch.randperm(len(group))].chunk(
            1 + group[:, 0].numel() // BATCH_LETTERS
        )
    ]
    random.shuffle(shuffled)
    return shuffled


def train(
    network: Network, groups: list[Tensor], epochs: int, *, by_kind: bool, bfloat16: bool
) -> None:
    rate = SECOND_STAGE_RATE if by_kind else 1.0
    named = dict(network.named_parameters())
    matrices = [named.pop(name) for name in list(named) if "coder.weight" in name]
    kind = {"params": [named.pop("ordinary")], "lr": 0.02}
    optimisers = [
        # Muon works in bfloat16, which is very slow on a CPU without it.
        torch.optim.Muon(matrices, lr=0.015 * rate, weight_decay=0.05, momentum=0.9)
        if bfloat16
        else torch.optim.AdamW(matrices, lr=0.005 * rate, weight_decay=0.01),
        torch.optim.AdamW([{"params": named.values()}, kind], lr=0.005 * rate, weight_decay=0.01),
    ]
    steps = max(1, epochs * len(batches(groups, by_kind=by_kind)))
    schedules = [
        torch.optim.lr_scheduler.LambdaLR(each, lambda s: min((s + 1) / 30, max(0, 1 - s / steps)))
        for each in optimisers
    ]
    for epoch in range(epochs):
        losses = []
        for batch in batches(groups, by_kind=by_kind):
            with torch.autocast("cpu", torch.bfloat16, enabled=bfloat16):
                scores = network(batch[:, 0], batch[:, 1], batch[:, 2] * by_kind)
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


def load(path: Path) -> tuple[Network, list[str]]:
    """A saved network and its labels."""
    with np.load(path, allow_pickle=False) as arrays:
        network = Network(len(arrays["labels"]))
        for name, tensor in network.state_dict().items():
            if name in arrays:
                scale = arrays[name + ".scale"] if tensor.ndim == 2 else 1
                tensor.copy_(torch.tensor(arrays[name] * scale))
        return network, list(map(str, arrays["labels"]))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("words", type=Path, help="such as /usr/share/dict/american-english-huge")
    parser.add_argument("--epochs", type=int, default=7, help="of the first stage")
    parser.add_argument("--second-epochs", type=int, default=3)
    parser.add_argument("--start-from", type=Path, help="a saved network, for the first stage")
    parser.add_argument("--float32", action="store_true", help="for a CPU without bfloat16")
    parser.add_argument("--output", type=Path, default=MODEL_PATH)
    options = parser.parse_args()
    torch.set_num_threads(1)
    random.seed(0)
    torch.manual_seed(0)
    network, known = load(options.start_from) if options.start_from else (None, None)
    labels, groups = examples(set(options.words.read_text(encoding="utf-8").split()), known)
    print(f"{sum(map(len, groups))} words, {len(labels)} labels")
    if network is None:
        network = Network(len(labels))
        train(network, groups, options.epochs, by_kind=False, bfloat16=not options.float32)
    train(network, groups, options.second_epochs, by_kind=True, bfloat16=not options.float32)
    save(network, labels, options.output)


if __name__ == "__main__":
    main()
