"""The training loop.

The treebank teaches everything. WordNet's examples, short and full of imperatives and of words
that are both noun and verb, at first teach only the class of the one word that each illustrates.
Later the network, told that class, labels the rest of each example, and learns from the labels it
is sure of to do the same without being told.
"""

from __future__ import annotations

import copy
import sys
import time
from collections.abc import Iterator, Sequence

import numpy as np
import torch
from torch import Tensor
from torch.nn.functional import cross_entropy

from topline.frontend.parser.network import HINTS
from training.parser.lessons import CLASS, DEP, HEAD, TAG, UNKNOWN, Lesson, Lessons
from training.parser.network import Network

PEAK_RATE = 3e-3
SPELLING_RATE_FACTOR = 4  # each row is seen seldom
WARM_UP = 0.02  # shares of the whole run
DECAY_FROM = 0.4
SELF_LABEL_AT = (0.45, 0.75)
AVERAGE_EVERY, AVERAGE_SHARE = 8, 0.03  # steps, and the newest weights' share in the average
HINT_RATE = 0.03  # of words, whose class the network is told
SURE = 0.85  # the least probability at which the network's own label is kept
EXAMPLES_PER_EPOCH = {"VERB": 3500, "NOUN": 1500, "ADJ": 1200, "ADV": 300}
# WordNet files participles under verb or adjective by their sense, the treebank by their use.
ALSO_ALLOWED = {"ADJ": ("VBN", "VBG"), "NOUN": ("NNP", "NNPS")}


def fit(
    lessons: Lessons,
    treebank: Sequence[Lesson],
    examples: Sequence[Lesson],
    dev: Sequence[Lesson],
    *,
    epochs: int,
    seed: int,
) -> Iterator[Network]:
    """Train, and yield the running average of the weights after each epoch."""
    torch.manual_seed(seed)
    random = np.random.default_rng(seed)
    width = lessons.inputs(next(lessons.batches(dev))[1])[0].shape[-1]
    network = Network(width, len(lessons.tags), len(lessons.deps))
    average = copy.deepcopy(network).eval()
    spelling, *others = network.parameters()
    optimizer = torch.optim.AdamW(
        [{"params": [spelling]}, {"params": others}],
        betas=(0.9, 0.97),
        weight_decay=0.03,
        fused=True,
    )
    allowed = _allowed_tags(lessons)
    by_class = {
        pos: [i for i, lesson in enumerate(examples) if HINTS.index(pos) in lesson[:, CLASS]]
        for pos in EXAMPLES_PER_EPOCH
    }
    labelled = examples
    for epoch in range(epochs):
        if epoch and epoch in [round(share * epochs) for share in SELF_LABEL_AT]:
            labelled = _self_labelled(average, lessons, examples, allowed)
        chosen = list(treebank)
        for pos, count in EXAMPLES_PER_EPOCH.items():
            chosen += [labelled[index] for index in random.permutation(by_class[pos])[:count]]
        varied = [
            lessons.varied(chosen[index], random) for index in random.permutation(len(chosen))
        ]
        batches = [batch for _, batch in lessons.batches(varied)]
        for step, index in enumerate(random.permutation(len(batches))):
            done = (epoch + (step + 1) / len(batches)) / epochs
            rate = PEAK_RATE * min(done / WARM_UP, 1, (1.01 - done) / (1 - DECAY_FROM))
            optimizer.param_groups[0]["lr"] = rate * SPELLING_RATE_FACTOR
            optimizer.param_groups[1]["lr"] = rate
            optimizer.zero_grad()
            torch.autograd.backward(_loss(network, lessons, batches[index], allowed))
            torch.nn.utils.clip_grad_norm_(others, 1.0, foreach=True)
            optimizer.step()
            if step % AVERAGE_EVERY == 0:
                for mean, now in zip(average.parameters(), network.parameters(), strict=True):
                    mean.data.lerp_(now.data, AVERAGE_SHARE if epoch else 0.3)
        tags, las = _accuracy(average, lessons, dev)
        report = f"epoch {epoch + 1}: dev tags {tags:.1%}, LAS {las:.1%}"
        print(f"{report}, {time.process_time():.0f} CPU s", file=sys.stderr, flush=True)
        yield average


def _allowed_tags(lessons: Lessons) -> Tensor:
    """Return 0 where a tag fits a class of HINTS, and minus infinity where it does not."""
    fits = [
        [hint in ("", pos) or tag in ALSO_ALLOWED.get(hint, ()) for pos, tag in lessons.tags]
        for hint in HINTS
    ]
    return torch.tensor(fits).float().log()


def _scores(
    network: Network, lessons: Lessons, batch: Tensor, hints: Tensor, heads: Tensor | None = None
) -> tuple[Tensor, Tensor, Tensor]:
    """Score tags, arcs, and relations to `heads` (by default the likeliest)."""
    with torch.autocast("cpu", torch.bfloat16), torch.set_grad_enabled(network.training):
        tags, arcs, as_dependent, as_head = network(*lessons.inputs(batch), hints.T)
        arcs = arcs - 1e4 * torch.eye(arcs.shape[1])
        heads = arcs.argmax(-1) if heads is None else heads.clamp(min=0)
        return tags, arcs, network.relations(as_dependent, as_head, heads)


def _loss(network: Network, lessons: Lessons, batch: Tensor, allowed: Tensor) -> Tensor:
    classes = batch[..., CLASS]
    hints = classes * (torch.rand(classes.shape) < HINT_RATE)
    tags, arcs, deps = _scores(network, lessons, batch, hints, batch[..., HEAD])
    class_only = (batch[..., TAG] == UNKNOWN) & (classes > 0)
    total = -(tags[class_only].log_softmax(-1) + allowed[classes[class_only]]).logsumexp(-1).sum()
    for scores, column in ((tags, TAG), (arcs, HEAD), (deps, DEP)):
        labels = batch[..., column].flatten()
        total = total + cross_entropy(scores.flatten(0, 1), labels, reduction="sum")
    return total / classes.numel()


def _self_labelled(
    network: Network, lessons: Lessons, examples: Sequence[Lesson], allowed: Tensor
) -> list[Lesson]:
    labelled = list(examples)
    for indices, batch in lessons.batches(examples):
        classes = batch[..., CLASS]
        tags, arcs, deps = _scores(network, lessons, batch, classes)
        for scores, column in ((tags + allowed[classes], TAG), (arcs, HEAD), (deps, DEP)):
            probability, label = scores.softmax(-1).max(-1)
            batch[..., column] = label.where(probability >= SURE, UNKNOWN)
        for index, rows in zip(indices, batch.numpy(), strict=True):
            lesson = labelled[index] = rows[1 : len(examples[index]) + 1]
            unsure = (lesson[:, HEAD] == UNKNOWN) | (lesson[:, HEAD] > len(lesson))
            lesson[unsure, HEAD] = lesson[unsure, DEP] = UNKNOWN
    return labelled


def _accuracy(network: Network, lessons: Lessons, dev: Sequence[Lesson]) -> tuple[float, float]:
    """Return the shares of words with both tags right, and with head and relation right."""
    tagged = attached = 0
    for _, batch in lessons.batches(dev):
        tags, arcs, deps = _scores(network, lessons, batch, torch.zeros_like(batch[..., CLASS]))
        tagged += int((tags.argmax(-1) == batch[..., TAG]).sum())
        right = (arcs.argmax(-1) == batch[..., HEAD]) & (deps.argmax(-1) == batch[..., DEP])
        attached += int(right.sum())
    words = sum(map(len, dev))
    return tagged / words, attached / words
