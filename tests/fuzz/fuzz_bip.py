"""Fuzz targets for van Wijk & Kempen's notations and for alignment matrix files."""

import functools
import tempfile
from argparse import Namespace
from itertools import pairwise
from pathlib import Path

import numpy as np

import topline
from topline.notation.bip import recognises, report, sentences
from topline.notation.bip_reader import read_bip
from topline.prosody.contours.van_santen.matrix_file import SHIPPED, load_alignments
from topline.prosody.ipo.blocks import NO_BLOCK
from topline.prosody.ipo.patterns import BOUNDARIES

SEEDS = [
    "de oude *man / zag *gisteren / deze *vrouw // ? of *niet #",
    "(5) (our *manager (mister *James)) (will marry) (NP: my *sister (PP: in *law)) #",
    "? (because *he left (when *I came)) (S: 12 *hosts) (felt *shh) // *é # *a",
    "(s (subj: (np (nphead: (n *man)) (nmod: (np (nphead: (n *Jan))))))\n (vfin: (v zag))) #)",
]
MOST_SPOKEN_CHARS = 3000
"""Thousands of one-word messages take long enough to pass for a hang."""

pipeline = functools.cache(topline.Pipeline)


def check_report(text):
    assert recognises(text) in (True, False)
    bip, spans = read_bip(text)
    assert [text[start:end] for start, end in spans] == [s.text for s in bip if s.word is not None]
    assert bip[0] not in BOUNDARIES
    assert bip[-1] in BOUNDARIES
    assert all(one.word is not None for one, after in pairwise(bip) if after in BOUNDARIES)
    printed = report(text, Namespace(trace=True, blocks=True, seed=len(text)))
    assert not any(line.startswith("blocks:") and NO_BLOCK in line for line in printed.split("\n"))


def check_sentences(text):
    for sentence in sentences(text[:MOST_SPOKEN_CHARS], pipeline(), Namespace()):
        heard = sentence.f0.hz[sentence.f0.hz > 0]
        assert heard.min() >= pipeline().pitch_range.floor_hz - 0.1
        assert heard.max() <= pipeline().pitch_range.ceiling_hz + 0.1


def check_matrix(text):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "matrix.json")
        path.write_bytes(text.encode(errors="replace"))
        for alignment in load_alignments(path).values():
            assert all(np.isfinite(rows).all() for rows in alignment.matrices.values())


TARGETS = {
    "bip": (check_report, SEEDS),
    "bip_contour": (check_sentences, SEEDS),
    "alignment_matrix": (check_matrix, [SHIPPED.read_text(encoding="utf-8")]),
}
