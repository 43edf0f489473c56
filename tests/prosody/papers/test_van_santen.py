# ruff: noqa: F811
"""van Santen (2002), passage by passage, from text and from recordings."""

import json
import re
from itertools import combinations, pairwise
from pathlib import Path

import numpy as np
import pytest
import soundfile
from command_line import topline  # noqa: F401
from paper_support import APPENDICES, hz_between, line_at, read, vowel, word
from praatio import textgrid

from topline import Pipeline, edit
from topline.core.phones import VOICELESS, is_vowel
from topline.core.tones import ACCENTS
from topline.prosody.contours.van_santen.feet import KINDS, Kind, feet
from topline.prosody.contours.van_santen.matrix_file import SHIPPED, load_alignments

NO_SEGMENTS = {f"van-santen.{name}": 0 for name in ("perturbation", "intrinsic", "sonorant_dip_st")}
PLAIN = {"preset": "schematic-1", "contour": "van-santen", "phrasing": "punctuation"}


def accent_curve(label, text="It was a melon again.", accented="melon", **constants):
    """The one accented word of the text, its times, and semitones above the phrase curve."""

    def rule(sentence):
        return [label if each.text == accented else None for each in sentence.words]

    sentence = read(text, NO_SEGMENTS | constants, accents=rule, **PLAIN)
    times_s = sentence.f0.times_s()[sentence.f0.hz > 0]
    st = 12 * np.log2(sentence.f0.at(times_s) / line_at(sentence, "phrase curve", times_s))
    return word(sentence, accented), times_s, st


def test_2_3_3_and_3_1_each_accent_type_has_a_curve_of_its_own():
    curves = {label: accent_curve(label)[2] for label in ACCENTS}
    for first, second in combinations(ACCENTS, 2):
        assert abs(curves[first] - curves[second]).max() > 0.5, (first, second)


def test_3_1_the_types_differ_in_alignment_as_their_names_say():
    def peak_s(label):
        _, times_s, st = accent_curve(label)
        return times_s[st.argmax()]

    melon, times_s, st = accent_curve("L*+H")
    _, start_s, end_s = vowel(melon)
    assert peak_s("H+!H*") < melon.start_s < peak_s("H*") < peak_s("L*+H")
    assert start_s < peak_s("L+H*") < end_s < peak_s("L*+H")
    assert start_s < times_s[st.argmin()] < end_s
    assert st.min() < -0.5
    assert accent_curve("L*")[2].max() < 0.1


def test_2_2_peak_placement_depends_on_the_class_of_the_coda():
    """With durations alike, as a caller's own phones can make them."""
    pipeline = Pipeline(contour="van-santen", accents="liberman", constants=NO_SEGMENTS)

    def peak(text, coda):
        phones = [("AH0", 0.1), ("T", 0.1), ("AE1", 0.2), (coda, 0.1)]
        return pipeline.f0(text, phones, frame_s=0.005)[40:80].argmax()

    assert peak("A tat.", "T") != peak("A tad.", "D")
    kinds = [
        feet(read(f"A {text}.", **PLAIN))[0].kind.coda for text in ("tat", "tad", "tan", "tie")
    ]
    assert kinds == ["voiceless", "voiced-obstruent", "sonorant", "sonorant"]


def test_2_2_segmental_perturbation_owes_nothing_to_accent_or_position():
    sizes = []
    for text in (*APPENDICES[:20], "Tom took *two* tall pots (to town) to sell!", "Too soon?"):
        plain, perturbed = (
            read(text, {"van-santen.perturbation": size}, contour="van-santen")
            for size in (0, 0.15)
        )
        phones = [phone for each in plain.words for phone in each.phones]
        for before, phone in pairwise(phones):
            if (
                before.symbol in VOICELESS
                and is_vowel(phone.symbol)
                and before.end_s == phone.start_s
            ):
                first_s = phone.start_s, phone.start_s + 0.005
                sizes.append(hz_between(perturbed, *first_s)[0] / hz_between(plain, *first_s)[0])
    assert len(sizes) > 50
    assert sizes == pytest.approx([1.15] * len(sizes), abs=0.004)


@pytest.mark.parametrize("kind", KINDS)
def test_2_2_the_shipped_peaks_are_in_the_order_of_equation_4(kind):
    high = load_alignments()["H*"]
    alpha, beta, gamma = high.parameters(kind)[high.peak]
    assert 1 > alpha > beta > gamma
    assert gamma > 0 if kind.form == "polysyllabic" else gamma == 0


def test_the_shipped_file_has_few_numbers():
    assert len(re.findall(r"[\s\[]-?\d[\d.]*", SHIPPED.read_text())) < 250


def test_a_file_of_version_1_gives_its_matrices_to_h_star():
    path = Path(__file__).parents[2] / "releases" / "0.1.0" / "alignment-matrix.json"
    loaded = load_alignments(path)
    for row in json.loads(path.read_text())["matrices"]:
        coda = "voiceless" if row["foot"] == "monosyllabic" else None
        rows = loaded["H*"].parameters(Kind(row["foot"], row["onset"], coda))
        assert rows.T.tolist() == [row["alpha"], row["beta"], row["gamma"]]
    assert loaded["L*+H"] is load_alignments()["L*+H"]


def write_recording(name, sentence, label):
    """A hum with the sentence's accent curves, and a TextGrid with its words, phones and tones."""
    times_s = np.arange(0, sentence.end_s, 1 / 8000)
    hz = 150 * sentence.f0.at(times_s) / line_at(sentence, "phrase curve", times_s)
    hum = sum(np.sin(2 * np.pi * k * np.cumsum(hz) / 8000) / k for k in (1, 2, 3))
    soundfile.write(f"{name}.wav", hum * (hz > 0) / 3, 8000)
    grid, words = textgrid.Textgrid(0, sentence.end_s), sentence.words
    tiers = {
        "words": [(each.start_s, each.end_s, each.text) for each in words],
        "phones": [(*phone[1:], phone.symbol) for each in words for phone in each.phones],
    }
    for tier, entries in tiers.items():
        grid.addTier(textgrid.IntervalTier(tier, entries, 0, sentence.end_s))
    tones = [(sum(vowel(each)[1:]) / 2, label) for each in words if each.accent]
    grid.addTier(textgrid.PointTier("tones", tones, 0, sentence.end_s))
    grid.save(f"{name}.TextGrid", "long_textgrid", True)


@pytest.mark.filterwarnings("ignore:only 0")
@pytest.mark.parametrize("label", ["L*", "L+H*", "L*+H", "H+!H*"])
def test_4_fit_alignment_estimates_an_accent_type_from_labelled_recordings(topline, label):
    planted = {"van-santen.peak_shift": -0.08, "van-santen.accent": 0.3 if "+" in label else 1.0}
    planted |= {"van-santen.focus": 1, "van-santen.nuclear_onset": 0.5}
    speaker = Pipeline(constants=NO_SEGMENTS | planted, **PLAIN)
    Path("corpus").mkdir()
    nouns = "melon money lemon mayor llama woman lawyer winner railway yellow mirror owner".split()
    for noun in nouns:
        sentence = edit(read(f"In a {noun}.", **PLAIN), noun, accent=label, prominence=1.0)
        write_recording(f"corpus/{noun}", speaker.analyze([sentence])[0], label)
    assert label in topline("fit-alignment", "corpus", "-o", "mine.json").out.splitlines()[1]

    def peak_s(**constants):
        _, times_s, st = accent_curve(label, "In a moaner.", "moaner", **constants)
        return times_s[abs(st) > 0.97 * abs(st).max()].mean()

    wanted_s = peak_s(**{"van-santen.peak_shift": -0.08})
    assert (
        abs(peak_s(**{"van-santen.matrix": "mine.json"}) - wanted_s) < abs(peak_s() - wanted_s) / 2
    )
    assert load_alignments("mine.json")["H*"].template == load_alignments()["H*"].template
