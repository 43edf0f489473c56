"""Train a voice's network on one speaker's alignments and WORLD analysis.

    python -m training.train_voice slt.jsonl slt.npz vocoder/data/slt.voice

The new voice has Klatt's durations and no gain until `training.fit_speaker` has run.
"""

import argparse
import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np
import torch
from numpy.typing import NDArray
from torch import Tensor, nn
from torch.nn import functional

from topline.core.speaker import PitchRange, Speaker
from topline.vocoder import features, network, spectrum
from topline.vocoder.features import FRAME_S, Run
from topline.vocoder.network import CEPSTRUM, LOG_APERIODICITY, LOG_POWER, VOICING
from topline.vocoder.voice_file import FFT_SIZES, Header, write_voice
from training.arctic import Row, read_alignments

Array = NDArray[Any]

COEFFICIENTS = 48
PHONE_WIDTH, FRAME_WIDTH = 192, 128
PHONE_DROPOUT = 0.2
BATCH_FRAMES = 3072
# Batches are padded to few distinct shapes, as the CPU kernels are compiled for each.
PAD_TO = 128
MUON_RATE, ADAM_RATE, WEIGHT_DECAY = 0.004, 0.004, 0.1
# Phone edges are only known to a frame, and the aligner's lie 2 ms late. The rules' edges fall
# anywhere, so training moves them about.
EDGE_JITTER_S = (-0.008, 0.004)
# The rules' durations are not the speaker's, so the network must not read too much into them.
LOG_DURATION_NOISE = 0.15
# The floor is a statement's last low and the ceiling the highest peak: these percentiles, over
# sentences, of each one's lowest and highest F0 in vowels.
FLOOR_PERCENTILE, CEILING_PERCENTILE = 25, 95


@dataclass(frozen=True)
class Example:
    run: Run
    times_s: Array
    targets: Array


@dataclass(frozen=True)
class Batch:
    """Examples end to end. Masked rows between them stand for the zeros beyond each one's ends."""

    phones: Tensor
    phone_mask: Tensor
    owners: Tensor
    frames: Tensor
    frame_mask: Tensor
    targets: Tensor


class Network(nn.Module):  # type: ignore[misc, unused-ignore]
    """The twin of `topline.vocoder.network.predict`."""

    def __init__(self, mean: Array, scale: Array) -> None:
        super().__init__()
        self.mean, self.scale = torch.tensor(mean), torch.tensor(scale)
        shapes = network.layer_shapes(PHONE_WIDTH, FRAME_WIDTH, len(mean))
        self.layers = nn.ModuleDict({name: nn.Linear(*shape) for name, shape in shapes.items()})
        for name in ("phones_in", "frames_in"):
            nn.init.normal_(self.layers[name].get_parameter("weight"), std=0.4)

    def forward(self, batch: Batch) -> Tensor:
        state = self.layers["phones_in"](batch.phones)
        state = self.blocks(state, batch.phone_mask, "phones", network.PHONE_DILATIONS)
        state = self.layers["phones_out"](state).index_select(0, batch.owners)
        state = state + self.layers["frames_in"](batch.frames)
        state = self.blocks(state, batch.frame_mask, "frames", network.FRAME_DILATIONS)
        outputs: Tensor = self.layers["frames_out"](state).float() * self.scale + self.mean
        return outputs

    def blocks(self, state: Tensor, mask: Tensor, side: str, dilations: tuple[int, ...]) -> Tensor:
        def normalize(rows: Tensor) -> Tensor:
            mean_square = (rows * rows).mean(1, keepdim=True)
            return rows * (torch.rsqrt(mean_square + network.NORM_EPSILON) * mask.to(rows.dtype))

        for block, reach in enumerate(dilations):
            centre = normalize(state)
            # A batch ends in masked rows, so rolling brings zeros in at both ends.
            context = torch.cat([centre.roll(reach, 0), centre, centre.roll(-reach, 0)], 1)
            hidden = self.layers[f"{side}_{block}_convolve"](context).relu()
            if side == "phones":
                hidden = functional.dropout(hidden, PHONE_DROPOUT, self.training)
            state = state + self.layers[f"{side}_{block}_mix"](hidden)
        return normalize(state)

    def export(self) -> network.Weights:
        weights = {}
        for name, layer in self.layers.items():
            weight, bias = layer.get_parameter("weight").data.T, layer.get_parameter("bias").data
            if name == "frames_out":
                weight, bias = weight * self.scale, bias * self.scale + self.mean
            weights[name] = torch.vstack([weight, bias]).detach().numpy()
        return weights

    def restore(self, weights: network.Weights) -> None:
        """The inverse of `export`."""
        for name, layer in self.layers.items():
            weight, bias = torch.tensor(weights[name][:-1]), torch.tensor(weights[name][-1])
            if name == "frames_out":
                weight, bias = weight / self.scale, (bias - self.mean) / self.scale
            layer.load_state_dict({"weight": weight.T, "bias": bias})


def cepstrum_encoder(bins: int) -> Array:
    """The least-squares inverse of `cepstrum_basis`, with each mel weighted alike."""
    basis = np.vstack([np.ones(bins), spectrum.cepstrum_basis(COEFFICIENTS, bins)])
    root_weights = np.sqrt(np.gradient(spectrum.warped_frequencies(bins)))
    encoder: Array = root_weights[:, None] * np.linalg.pinv(basis * root_weights)
    return encoder[:, 1:].astype(np.float32)


def make_examples(rows: list[Row], analysis: Any) -> list[Example]:
    encoder = cepstrum_encoder(analysis[f"{rows[0]['id']}.log_envelope"].shape[1])
    examples = []
    for row in rows:
        log_envelope = analysis[f"{row['id']}.log_envelope"].astype(np.float32)
        voiced = analysis[f"{row['id']}.f0_hz"] > 0
        power = np.exp(log_envelope).mean(axis=1)
        targets = np.empty((len(power), CEPSTRUM.start + COEFFICIENTS), dtype=np.float32)
        # Recordings differ in level, which no phone explains.
        targets[:, LOG_POWER] = np.log(power / power[voiced].mean())
        targets[:, LOG_APERIODICITY] = analysis[f"{row['id']}.log_aperiodicity"]
        targets[:, VOICING] = voiced
        targets[:, CEPSTRUM] = log_envelope @ encoder
        for run in features.split_at_pauses(word["phones"] for word in row["words"]):
            frames = np.arange(*np.rint(run.edges_s[[0, -1]] / FRAME_S).astype(int))
            examples.append(Example(run, frames * FRAME_S, targets.take(frames, 0, mode="clip")))
    return examples


def make_batch(examples: list[Example], random: np.random.Generator | None) -> Batch:
    """`random` moves edges and durations, for training."""
    gap = max(network.FRAME_DILATIONS)
    phone_rows = PAD_TO * math.ceil(sum(len(e.run.symbols) + 1 for e in examples) / PAD_TO)
    frame_rows = PAD_TO * math.ceil(sum(len(e.times_s) + gap for e in examples) / PAD_TO)
    phones = np.zeros((phone_rows, features.PHONE_FEATURES), np.float32)
    frames = np.zeros((frame_rows, features.FRAME_FEATURES), np.float32)
    targets = np.zeros((frame_rows, examples[0].targets.shape[1]), np.float32)
    owners = np.zeros(frame_rows, np.int64)
    phone_at = frame_at = 0
    for example in examples:
        run = example.run
        if random:
            edges_s = run.edges_s.copy()
            edges_s[2:-2] += random.uniform(*EDGE_JITTER_S, len(edges_s) - 4)
            run = replace(run, edges_s=edges_s)
        own = slice(frame_at, frame_at + len(example.times_s))
        phones[phone_at : phone_at + len(run.symbols)] = features.phone_features(run)
        owners[own], frames[own] = features.frame_features(run, example.times_s)
        owners[own] += phone_at
        targets[own] = example.targets
        phone_at, frame_at = phone_at + len(run.symbols) + 1, own.stop + gap
    phone_mask, frame_mask = phones.any(1, keepdims=True), frames.any(1, keepdims=True)
    if random:
        phones[:, -1] += random.normal(0, LOG_DURATION_NOISE, phone_rows)
    return Batch(*map(torch.from_numpy, (phones, phone_mask, owners, frames, frame_mask, targets)))


def shuffled_batches(examples: list[Example], random: np.random.Generator) -> Iterator[Batch]:
    group: list[Example] = []
    for index in random.permutation(len(examples)):
        group.append(examples[index])
        if sum(len(example.times_s) for example in group) >= BATCH_FRAMES:
            yield make_batch(group, random)
            group = []


def errors(outputs: Tensor, batch: Batch) -> dict[str, Tensor]:
    """Mean errors per frame. The envelope's is the RMS difference of log power over mels."""
    difference, voiced = outputs - batch.targets, batch.targets[:, VOICING]
    by_frame = {
        "envelope": (difference[:, CEPSTRUM].square().sum(1) / 2 + 1e-6).sqrt(),
        "power": difference[:, LOG_POWER].abs(),
        "aperiodicity": difference[:, LOG_APERIODICITY].abs() * voiced,
        "voicing": functional.binary_cross_entropy_with_logits(
            outputs[:, VOICING], voiced, reduction="none"
        ),
    }
    mask = batch.frame_mask[:, 0]
    return {name: (values * mask).sum() / mask.sum() for name, values in by_frame.items()}


def loss(parts: dict[str, Tensor]) -> Tensor:
    return parts["envelope"] + 0.25 * (parts["power"] + parts["voicing"] + parts["aperiodicity"])


def train(examples: list[Example], held_out: list[Example], epochs: int) -> Network:
    torch.manual_seed(0)
    random = np.random.default_rng(0)
    targets = np.concatenate([example.targets for example in examples])
    model = Network(targets.mean(axis=0), targets.std(axis=0))
    hidden = {
        name: parameter
        for name, parameter in model.named_parameters()
        if name.endswith(("convolve.weight", "mix.weight", "phones_out.weight"))
    }
    others = [parameter for name, parameter in model.named_parameters() if name not in hidden]
    optimizers = {
        torch.optim.Muon(
            list(hidden.values()), weight_decay=WEIGHT_DECAY, adjust_lr_fn="match_rms_adamw"
        ): MUON_RATE,
        torch.optim.AdamW(others, weight_decay=0.01): ADAM_RATE,
    }
    steps, step = epochs * len(targets) / BATCH_FRAMES, 0
    check = make_batch(held_out, None)
    for epoch in range(1, epochs + 1):
        model.train()
        for batch in shuffled_batches(examples, random):
            step += 1
            model.zero_grad()
            with torch.autocast("cpu", torch.bfloat16):
                outputs = model(batch)
            torch.autograd.backward(loss(errors(outputs, batch)))
            for optimizer, rate in optimizers.items():
                optimizer.param_groups[0]["lr"] = rate * min(step / 30, max(1 - step / steps, 0))
                optimizer.step()
        model.eval()
        with torch.no_grad():
            parts = errors(model(check), check)
        print(f"epoch {epoch}, held out:", *(f"{k} {v:.4f}" for k, v in parts.items()), flush=True)
    return model


def pitch_range(rows: list[Row], analysis: Any) -> PitchRange:
    lows_hz, highs_hz = [], []
    for row in rows:
        f0_hz = analysis[f"{row['id']}.f0_hz"]
        vowels = [
            f0_hz[round(start_s / FRAME_S) : round(end_s / FRAME_S)]
            for word in row["words"]
            for symbol, start_s, end_s in word["phones"]
            if symbol[-1].isdigit()
        ]
        tracked = np.concatenate(vowels)
        # Not the very extremes, which are creak and the tracker's slips.
        low_hz, high_hz = np.percentile(tracked[tracked > 0], (5, 99))
        lows_hz.append(low_hz)
        highs_hz.append(high_hz)
    return PitchRange(
        round(float(np.percentile(lows_hz, FLOOR_PERCENTILE)), 1),
        round(float(np.percentile(highs_hz, CEILING_PERCENTILE)), 1),
    )


def main() -> None:
    parser = argparse.ArgumentParser(description="Train a voice's network.")
    parser.add_argument("alignments", type=Path, help="from training.align_voice")
    parser.add_argument("analysis", type=Path, help="from training.analyze_voice")
    parser.add_argument("output", type=Path, help="the voice file, named for its speaker")
    parser.add_argument("--epochs", type=int, default=24)
    parser.add_argument("--fft-size", type=int, choices=FFT_SIZES, default=FFT_SIZES[0])
    arguments = parser.parse_args()

    torch.set_num_threads(1)
    fitted, held_out = read_alignments(arguments.alignments)
    analysis = np.load(arguments.analysis)
    speaker = Speaker(arguments.output.stem, pitch_range(fitted, analysis))
    print(speaker.pitch_range)
    examples = make_examples(fitted, analysis)
    model = train(examples, make_examples(held_out, analysis), arguments.epochs)
    write_voice(arguments.output, Header(speaker, arguments.fft_size, gain_db=0.0), model.export())


if __name__ == "__main__":
    main()
