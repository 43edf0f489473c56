"""Train a voice a little further, so that its phones are easier to tell apart.

    python -m training.clarify_voice slt.jsonl slt.npz vocoder/data/slt.voice

A network that only copies the recordings blurs whatever the speaker said in several ways. Here a
small classifier learns to name the phones of the recordings, and the voice is then also charged
for each frame of its own that the classifier is unsure of. No speech recogniser takes part.
"""

import argparse
from collections.abc import Callable
from pathlib import Path

import numpy as np
import torch
from torch import Tensor, nn
from torch.nn import functional

from topline.vocoder.features import UNITS
from topline.vocoder.network import CEPSTRUM, LOG_POWER
from topline.vocoder.voice_file import read_header, read_weights, write_voice
from training.arctic import read_alignments
from training.train_voice import (
    BATCH_FRAMES,
    Array,
    Batch,
    Example,
    Network,
    errors,
    loss,
    make_batch,
    make_examples,
    shuffled_batches,
)

# The classifier hears power and the coarse envelope, over 80 ms and through noise, so that only
# broad differences between phones can satisfy it.
HEARD_COLUMNS = [LOG_POWER, *range(CEPSTRUM.start, CEPSTRUM.start + 24)]
HEARD_FRAMES = (-4, -2, 0, 2, 4)
NOISE = 0.3
CONFUSION_WEIGHT = 0.25
CLASSIFIER_EPOCHS, CLASSIFIER_RATE = 4, 0.006
VOICE_EPOCHS, VOICE_RATE = 3, 0.001
WARM_UP_STEPS = 20


class Classifier(nn.Module):  # type: ignore[misc, unused-ignore]
    def __init__(self, mean: Array, scale: Array) -> None:
        super().__init__()
        self.mean, self.scale = torch.tensor(mean), torch.tensor(scale)
        self.layers = nn.Sequential(
            nn.Linear(len(HEARD_COLUMNS) * len(HEARD_FRAMES), 192),
            nn.ReLU(),
            nn.Linear(192, 128),
            nn.ReLU(),
            nn.Linear(128, len(UNITS)),
        )

    def confusion(self, frames: Tensor, batch: Batch) -> Tensor:
        """The mean cross-entropy of the batch's phones, given these frames."""
        heard = ((frames - self.mean) / self.scale)[:, HEARD_COLUMNS] * batch.frame_mask
        heard = heard + NOISE * torch.randn_like(heard)
        scores = self.layers(torch.cat([heard.roll(shift, 0) for shift in HEARD_FRAMES], 1))
        units = batch.phones[:, : len(UNITS)].argmax(1)[batch.owners]
        by_frame = functional.cross_entropy(scores.float(), units, reduction="none")
        return by_frame[batch.frame_mask[:, 0]].mean()


def descend(
    model: nn.Module,
    cost: Callable[[Batch], Tensor],
    examples: list[Example],
    *,
    epochs: int,
    rate: float,
) -> None:
    random = np.random.default_rng(0)
    optimizer = torch.optim.Adam(model.parameters())
    steps = epochs * sum(len(example.times_s) for example in examples) / BATCH_FRAMES
    batches = (batch for _ in range(epochs) for batch in shuffled_batches(examples, random))
    model.train()
    for step, batch in enumerate(batches, 1):
        optimizer.param_groups[0]["lr"] = rate * min(step / WARM_UP_STEPS, max(1 - step / steps, 0))
        optimizer.zero_grad()
        with torch.autocast("cpu", torch.bfloat16):
            value = cost(batch)
        torch.autograd.backward(value)
        optimizer.step()
    model.eval().requires_grad_(False)


def main() -> None:
    parser = argparse.ArgumentParser(description="Make a trained voice's phones more distinct.")
    parser.add_argument("alignments", type=Path, help="from training.align_voice")
    parser.add_argument("analysis", type=Path, help="from training.analyze_voice")
    parser.add_argument("voice", type=Path, help="from training.train_voice; changed in place")
    arguments = parser.parse_args()

    torch.set_num_threads(1)
    torch.manual_seed(0)
    analysis = np.load(arguments.analysis)
    examples, held_out = (make_examples(r, analysis) for r in read_alignments(arguments.alignments))
    targets = np.concatenate([example.targets for example in examples])
    voice = Network(targets.mean(axis=0), targets.std(axis=0))
    voice.restore(read_weights(arguments.voice))
    classifier = Classifier(targets.mean(axis=0), targets.std(axis=0))

    def classifier_cost(batch: Batch) -> Tensor:
        return classifier.confusion(batch.targets, batch)

    def voice_cost(batch: Batch) -> Tensor:
        frames = voice(batch)
        return loss(errors(frames, batch)) + CONFUSION_WEIGHT * classifier.confusion(frames, batch)

    def report(when: str) -> None:
        batch = make_batch(held_out, None)
        frames = voice.eval()(batch).detach()
        envelope, confusion = errors(frames, batch)["envelope"], classifier.confusion(frames, batch)
        print(f"{when}, held out: envelope {envelope:.4f} confusion {confusion:.4f}")

    descend(classifier, classifier_cost, examples, epochs=CLASSIFIER_EPOCHS, rate=CLASSIFIER_RATE)
    report("before")
    descend(voice, voice_cost, examples, epochs=VOICE_EPOCHS, rate=VOICE_RATE)
    report("after")
    write_voice(arguments.voice, read_header(arguments.voice), voice.export())


if __name__ == "__main__":
    main()
