"""From recordings to a matrix that `van-santen` reads."""

import json
import random

import numpy as np
import pytest
import soundfile

import topline
from topline.cli import main
from topline.core.errors import ToplineWarning
from topline.prosody.contours.van_santen.feet import KINDS, Kind
from topline.prosody.contours.van_santen.matrix_file import load_alignments
from topline.research.van_santen_fit import fit_alignment

SAMPLE_RATE = 8000
WORDS = {"moon": "M UW1 N", "money": "M AH1 N IY0"}


@pytest.fixture
def corpus(tmp_path):
    """Hums whose F0 peaks half way through a monosyllable, or at the end of a first syllable."""
    generator, rows = random.Random(0), []
    for number, text in enumerate([*WORDS] * 10):
        symbols = WORDS[text].split()
        edges_s = np.cumsum([0.2] + [generator.uniform(0.08, 0.18) for _ in symbols])
        peak_s = edges_s[2] if text == "money" else (edges_s[0] + edges_s[-1]) / 2
        times_s = np.arange(0, edges_s[-1] + 0.2, 1 / SAMPLE_RATE)
        hz = np.interp(times_s, [edges_s[0], peak_s, edges_s[-1]], [120, 170, 120])
        hum = sum(np.sin(2 * np.pi * k * np.cumsum(hz) / SAMPLE_RATE) / k for k in (1, 2, 3))
        soundfile.write(tmp_path / f"u{number}.wav", hum / 3, SAMPLE_RATE)
        phones = list(zip(symbols, edges_s, edges_s[1:], strict=False))
        rows.append({"id": f"u{number}", "text": text, "words": [{"text": text, "phones": phones}]})
    (tmp_path / "hums.jsonl").write_text("\n".join(map(json.dumps, rows)))
    return tmp_path / "hums.jsonl"


def test_the_command_finds_the_peaks_and_its_file_changes_the_contour(corpus, tmp_path, capsys):
    output = tmp_path / "matrix.json"
    assert main(["fit-alignment", str(corpus), "--accents", "liberman", "-o", str(output)]) == 0
    assert "as shipped: L* L+H* L*+H H+!H*" in capsys.readouterr().out
    high = load_alignments(output)["H*"]
    peaks = {kind: high.parameters(kind)[high.peak] for kind in KINDS}
    assert peaks[Kind("monosyllabic", "sonorant", "sonorant")] == pytest.approx(
        [0, 0.5, 0], abs=0.05
    )
    assert peaks[Kind("polysyllabic", "sonorant")] == pytest.approx([1, 1, 0], abs=0.15)
    shipped, own = (
        topline.analyze("Money.", contour="van-santen", constants=constants)[0].f0
        for constants in ({}, {"van-santen.matrix": str(output)})
    )
    assert abs(own.hz - shipped.hz).max() > 3


def test_missing_recordings_give_one_line_and_no_file(corpus, tmp_path, capsys):
    for recording in tmp_path.glob("*.wav"):
        recording.unlink()
    assert main(["fit-alignment", str(corpus), "-o", str(tmp_path / "matrix.json")]) == 2
    assert "--recordings" in capsys.readouterr().err
    assert list(tmp_path.iterdir()) == [corpus]


def test_a_small_folder_of_textgrids_borrows_what_it_lacks(shared_data):
    with pytest.warns(ToplineWarning, match="stay near the shipped"):
        fitted = fit_alignment(shared_data / "ljspeech" / "clips")["H*"]
    shipped = load_alignments()["H*"]
    changes = [abs(fitted.parameters(kind) - shipped.parameters(kind)).max() for kind in KINDS]
    assert max(changes) > 0.01
    assert min(changes) < 0.3
