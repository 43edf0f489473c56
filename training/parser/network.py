"""The network in PyTorch. `frontend/parser_network.py` runs the same one in NumPy."""

from __future__ import annotations

import torch
from torch import Tensor, nn
from torch.nn.functional import relu

from topline.frontend.parser.features import SPELLING_ROWS
from topline.frontend.parser.network import ARC_GAIN, FARTHEST, HINTS, INPUT_GAIN

SPELLING_WIDTH = 64
WIDTH = 320  # both directions of an LSTM together
LAYERS = 3
PAIR_WIDTH = 128  # of a word as head or dependent
DROPOUT = 0.3
SPELLING_DROPOUT = 0.25  # of words, which then show only their last letters and shape
FIRST_KEPT_ROW = 3  # see `spelling_rows`


class Network(nn.Module):  # type: ignore[misc, unused-ignore]
    """Residual BiLSTMs under a tagger and a biaffine parser (Dozat & Manning 2017)."""

    def __init__(self, described_width: int, tags: int, deps: int) -> None:
        super().__init__()
        self.spelling = nn.EmbeddingBag(SPELLING_ROWS, SPELLING_WIDTH, mode="sum")
        self.hint = nn.Embedding(len(HINTS), WIDTH)
        self.mix = nn.Linear(described_width + SPELLING_WIDTH, WIDTH)
        self.norms = nn.ModuleList(nn.LayerNorm(WIDTH) for _ in range(LAYERS + 1))
        self.lstms = nn.ModuleList(
            nn.LSTM(WIDTH, WIDTH // 2, bidirectional=True) for _ in range(LAYERS)
        )
        self.tag = nn.Linear(WIDTH, tags)
        self.roles = nn.Linear(WIDTH, 4 * PAIR_WIDTH)
        self.arc = nn.Linear(PAIR_WIDTH, PAIR_WIDTH)
        self.distance = nn.Linear(PAIR_WIDTH, 2 * FARTHEST + 1)
        self.dep = nn.Linear(PAIR_WIDTH, deps)
        nn.init.normal_(self.spelling.weight, std=0.05)
        nn.init.zeros_(self.hint.weight)
        nn.init.zeros_(self.arc.weight)

    def forward(
        self, described: Tensor, spellings: Tensor, hints: Tensor
    ) -> tuple[Tensor, Tensor, Tensor, Tensor]:
        """Score tags and arcs, and give each word's two halves of a relation's score.

        Inputs are (position, sentence, ...); outputs are (sentence, position, ...).
        """
        rows = spellings.flatten(0, 1)
        weights = torch.ones(rows.shape)
        if self.training:
            weights[:, :FIRST_KEPT_ROW] = torch.rand(len(rows), 1) > SPELLING_DROPOUT
        spelled = self.spelling(rows, per_sample_weights=weights).view(*hints.shape, -1)
        state = self.mix(self._drop(torch.cat([described, spelled], -1))) + self.hint(hints)
        state = INPUT_GAIN * state.bfloat16()
        for norm, lstm in zip(self.norms, self.lstms, strict=False):
            state = state + lstm(self._drop(norm(state)))[0]
        state = self._drop(self.norms[-1](state)).transpose(0, 1).contiguous()
        seeker, target, as_dependent, as_head = self.roles(state).chunk(4, -1)
        seeker, target = relu(seeker), relu(target)
        positions = torch.arange(state.shape[1])
        offsets = (positions - positions[:, None]).clamp(-FARTHEST, FARTHEST) + FARTHEST
        near = self.distance(seeker).gather(2, offsets.expand(len(state), -1, -1))
        arcs = ARC_GAIN * (self.arc(seeker) @ target.transpose(1, 2)).float() + near
        return self.tag(state).float(), arcs, as_dependent, as_head

    def relations(self, as_dependent: Tensor, as_head: Tensor, heads: Tensor) -> Tensor:
        """Score each word's relation to the given head."""
        chosen = as_head.gather(1, heads[..., None].expand_as(as_head))
        scores: Tensor = self.dep(relu(as_dependent + chosen))
        return scores.float()

    def _drop(self, values: Tensor) -> Tensor:
        """Drop the same features at every position of a sentence."""
        if not self.training:
            return values
        kept = (torch.rand(values.shape[1:]) > DROPOUT) / (1 - DROPOUT)
        return values * kept.to(values.dtype)
