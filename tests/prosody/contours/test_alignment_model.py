"""van Santen's feet, regression, matrix files and speech states."""

import json
import random

import numpy as np
import pytest

from topline.core.errors import InputError, ToplineWarning
from topline.core.sentence import Contour, Phone, Sentence, Word
from topline.core.speaker import PitchRange
from topline.prosody.contours.van_santen.feet import KINDS, Kind, feet
from topline.prosody.contours.van_santen.matrix import RISE_FALL, Alignment, peak_of, speech_state
from topline.prosody.contours.van_santen.matrix_file import SHIPPED, as_json, load_alignments
from topline.prosody.contours.van_santen.model import van_santen
from topline.prosody.contours.van_santen.regression import Observation, fit_alignments, observe

PEAK = peak_of(RISE_FALL)
RANGE = PitchRange(100, 200)
NO_SEGMENTS = {"perturbation": 0, "intrinsic": 0, "sonorant_dip_st": 0}


def timed(spec, duration_s=lambda: 0.1):
    """Words as phones joined by hyphens; * marks an accent, and a comma a phrase's end."""
    words, now_s = [], 0.0
    for item in spec.split():
        phones = []
        for symbol in item.strip("*,").split("-"):
            phones.append(Phone(symbol, now_s, now_s := now_s + duration_s()))
        accent, index = "H*" if "*" in item else None, 4 if "," in item else 1
        words.append(Word(item, phones=tuple(phones), accent=accent, break_index=index))
    return Sentence(spec, (0, 0), tuple(words), end_s=now_s)


def known_matrix():
    """Anchors that spread over the foot, with alpha > beta > gamma, and unlike in each kind."""
    places = np.linspace(0.1, 0.95, len(RISE_FALL))[:, None]
    parameters = {
        kind: places ** (np.array([0.3, 1.0, 2.0]) * (1 + number / 25)) * [1, 1, number > 8]
        for number, kind in enumerate(KINDS)
    }
    return Alignment(RISE_FALL, parameters)


def test_feet_run_from_an_accented_syllable_to_the_next_or_the_phrase_end():
    found = feet(timed("DH-AH0 *B-AH0-N-AE1-N-AH0 W-AH0-Z *S-P-L-IH1-T, *B-AA1-R-D AH0 *SH"))
    assert [(str(f.kind), f.nuclear) for f in found] == [
        ("polysyllabic sonorant", False),
        ("monosyllabic voiceless voiceless", True),
        ("polysyllabic voiced-obstruent", False),
        ("monosyllabic sonorant sonorant", True),
    ]
    spans_s = np.array([(f.start_s, f.end_s) for f in found])
    assert spans_s == pytest.approx(np.array([(0.4, 1.1), (1.1, 1.6), (1.6, 2.1), (2.1, 2.2)]))
    # The s-rhyme of "split" is "li".
    durations_s = [(0.1, 0.1, 0.4), (0.2, 0.2, 0), (0.1, 0.3, 0.1), (0, 0.1, 0)]
    assert np.array([f.durations_s for f in found]) == pytest.approx(np.array(durations_s))


def synthetic_feet(onsets, count, noise_s=0.0, tails=("N", "N-AH0")):
    generator = random.Random(1)
    for number in range(count):
        onset, tail = onsets[number % len(onsets)], tails[number // len(onsets) % len(tails)]
        sentence = timed(f"AH0 *{onset}-AA1-{tail}", lambda: generator.uniform(0.06, 0.19))
        (foot,) = feet(sentence)
        noise = [generator.gauss(0, noise_s) for _ in RISE_FALL]
        yield sentence, foot, known_matrix().anchors_s(foot) + noise


def test_the_regression_recovers_a_known_matrix_from_synthetic_curves():
    """Accent curves of any height on any sloping phrase curve, sampled as a tracker would."""
    generator, observations = random.Random(2), []
    for sentence, foot, anchors_s in synthetic_feet(["M", "M-Y"], 160):
        times_s = sentence.frame_times_s()
        accent_st = generator.uniform(2, 8) * np.interp(
            times_s - foot.start_s, anchors_s, RISE_FALL
        )
        hz = 150 * 2 ** ((accent_st - generator.uniform(0, 6) * times_s) / 12)
        observations += observe(sentence, Contour(0, 0.005, hz))
    assert len(observations) == 160
    fitted = fit_alignments(observations)["H*"]
    for kind in (Kind("monosyllabic", "sonorant", "sonorant"), Kind("polysyllabic", "sonorant")):
        assert fitted.parameters(kind) == pytest.approx(known_matrix().parameters(kind), abs=0.03)


def test_each_kind_of_foot_gets_its_own_parameters_despite_noise():
    drawn = synthetic_feet(["T", "D", "M", "M-Y"], 3200, 0.005, ("N", "D", "T", "N-AH0"))
    fitted = fit_alignments(Observation(foot, anchors_s) for _, foot, anchors_s in drawn)["H*"]
    for kind in KINDS:
        assert fitted.parameters(kind) == pytest.approx(known_matrix().parameters(kind), abs=0.04)


@pytest.mark.parametrize(
    "pitch_st",
    [[0, 0, 0, 0, 0], [0, 0.3, 0.5, 0.3, 0], [0, -3, -4, -3, 0], [0, 0, 0, 4, 0]],
    ids=["level", "slight", "low", "on a later syllable"],
)
def test_feet_without_a_rise_and_fall_of_their_own_are_left_out(pitch_st):
    sentence = timed("*M-AA1-N-AH0")

    def observed(values_st):
        hz = 150 * 2 ** (np.interp(sentence.frame_times_s(), np.arange(5) / 10, values_st) / 12)
        return list(observe(sentence, Contour(0, 0.005, hz)))

    assert observed([0, 3, 4, 3, 0])
    assert not observed(pitch_st)


def test_a_few_feet_nudge_the_shipped_matrix_and_none_are_refused():
    few = [Observation(foot, anchors_s) for _, foot, anchors_s in synthetic_feet(["T"], 6)]
    with pytest.warns(ToplineWarning, match="only 3"):
        fitted = fit_alignments(few)["H*"]

    def error_s(matrix):
        return sum(abs(matrix.anchors_s(foot) - anchors_s).sum() for foot, anchors_s, *_ in few)

    assert 0.2 < error_s(fitted) / error_s(load_alignments()["H*"]) < 0.8
    with pytest.raises(InputError, match="livelier recordings"):
        fit_alignments([])


def accent_curve(sentence, **constants):
    hz, guides = van_santen(sentence, RANGE, **NO_SEGMENTS | constants)
    return np.log2(hz / guides["phrase curve"])


def test_the_contour_warps_the_template_by_the_matrix_in_a_file(tmp_path):
    (tmp_path / "m.json").write_text(as_json({"H*": known_matrix()}))
    sentence = timed("AH0 *T-AA1-N-AH0 *M-AA1")
    anchors_s = 0.1 + known_matrix().parameters(Kind("polysyllabic", "voiceless")) @ [0.1, 0.1, 0.2]
    curve = accent_curve(sentence, matrix=str(tmp_path / "m.json"), accent=0.3, weakest=1)
    drawn = np.interp(anchors_s, sentence.frame_times_s(), curve)
    assert drawn == pytest.approx(0.3 * np.array(RISE_FALL), abs=0.01)


def test_the_phrase_curve_has_two_pieces_that_meet_at_the_nuclear_foot():
    sentence = timed("M-AH0 *M-AA1-N-AH0 *M-AA1-N-AH0-N-AH0")
    phrase = np.log2(van_santen(sentence, RANGE).guides["phrase curve"] / 100)
    bends_s = sentence.frame_times_s()[1:-1][abs(np.diff(phrase, 2)) > 1e-6]
    # The range's floor is approached softly.
    assert bends_s[bends_s < 1] == pytest.approx([0.6])


def test_intrinsic_pitch_shows_only_under_accent():
    def total(spec):
        return van_santen(timed(spec), RANGE).hz.sum()

    assert total("*M-IY1-N") > total("*M-AA1-N")
    assert total("M-IY1-N") == total("M-AA1-N")


def test_speech_states_move_the_peak_and_widen_the_curve():
    anchors_s = np.linspace(0, 1, len(RISE_FALL))
    late = speech_state(RISE_FALL, peak_shift=0.1, overlap=0) @ anchors_s
    wide = speech_state(RISE_FALL, peak_shift=0, overlap=0.2) @ anchors_s
    assert late[[0, PEAK, -1]] == pytest.approx([0, 0.6, 1])
    assert wide[[0, PEAK, -1]] == pytest.approx([-0.1, 0.5, 1.1])
    sentence = timed("AH0 *M-AA1-N-AH0 M-AH0-M-AH0-M-AH0")
    usual = accent_curve(sentence)
    assert accent_curve(sentence, peak_shift=0.15).argmax() > usual.argmax()
    assert accent_curve(sentence, overlap=0.3).sum() > 1.2 * usual.sum()


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda stored, high: stored.update(version=3), "version 3"),
        (lambda stored, high: stored.pop("format"), "no alignment matrix"),
        (lambda stored, high: stored["accents"].update(X=high), "none of H"),
        (lambda stored, high: high["matrices"].pop(), "is missing"),
        (lambda stored, high: high["matrices"][0]["beta"].pop(), "damaged"),
        (lambda stored, high: high["matrices"][0].update(beta=[np.nan] * 11), "small numbers"),
        (lambda stored, high: high["matrices"][0].update(coda="nasal"), "no foot of the kind"),
        (lambda stored, high: high.update(template=[0, 1]), "template"),
    ],
)
def test_a_bad_matrix_file_is_refused(tmp_path, damage, message):
    stored = json.loads(SHIPPED.read_text())
    damage(stored, stored["accents"]["H*"])
    (tmp_path / "m.json").write_text(json.dumps(stored))
    with pytest.raises(InputError, match=message):
        load_alignments(tmp_path / "m.json")


def test_a_missing_matrix_file_is_refused(tmp_path):
    with pytest.raises(InputError, match="no such file"):
        van_santen(timed("*AA1"), RANGE, matrix=str(tmp_path / "none.json"))
