"""Every phrasing rule, accent rule and contour model together, on Akers & Lennig's sentences."""

import functools
from pathlib import Path

import numpy as np
import pytest

from topline import Pipeline, analyze, export
from topline.core.built_in import BUILT_IN

EXAMPLES = Path(__file__).parents[3] / "docs" / "examples"
ROUNDING_HZ = 0.051


@functools.cache
def thirty():
    """Each stands alone, as in the experiments: the end of a longer text dips below the floor."""
    text = "\n".join((EXAMPLES / f"akers-lennig-appendix-{a}.txt").read_text() for a in "ab")
    return [sentence.replace(closes_text=False) for sentence in Pipeline().parse(text)]


@functools.cache
def every_labelling():
    """The timed sentences of every pair of rules; those that two pairs label alike, once."""
    found = {}
    for phrasing in BUILT_IN["phrasing"]:
        for accents in BUILT_IN["accents"]:
            pipeline = Pipeline(phrasing=phrasing, accents=accents, contour="flat", preset="even")
            for sentence in map(pipeline.label, thirty()):
                labels = [(w.accent, w.prominence, w.break_index, w.tone) for w in sentence.words]
                if (key := (sentence.span, *labels)) not in found:
                    found[key] = (phrasing, accents), next(pipeline.realize([sentence]))
    return list(found.values())


def assert_within_range(sentence, pitch_range, source):
    hz = sentence.f0.hz
    assert np.isfinite(hz).all()
    low_hz, high_hz = hz[hz > 0].min(), hz.max()
    assert low_hz >= pitch_range.floor_hz - ROUNDING_HZ, (source, sentence.text)
    assert high_hz <= pitch_range.ceiling_hz + ROUNDING_HZ, (source, sentence.text)


@pytest.mark.parametrize("contour", BUILT_IN["contour"])
def test_every_combination_stays_within_the_voices_range(contour):
    # Segmental curves keep their size at the edges of the range, and so pass them.
    no_segments = {"van-santen.perturbation": 0, "van-santen.sonorant_dip_st": 0}
    constants = no_segments if contour == "van-santen" else {}
    # Narration's register moves the range itself.
    pipeline = Pipeline(contour=contour, preset="even", constants=constants)
    for rules, sentence in every_labelling():
        assert_within_range(pipeline.draw(sentence), pipeline.pitch_range, rules)


@pytest.mark.parametrize("voice", BUILT_IN["voice"])
@pytest.mark.parametrize("preset", BUILT_IN["preset"])
def test_every_preset_stays_within_each_voices_range(preset, voice):
    pipeline = Pipeline(preset=preset, voice=voice)
    for sentence in pipeline.realize(map(pipeline.label, thirty())):
        assert_within_range(sentence, pipeline.pitch_range, preset)


@pytest.mark.parametrize(
    ("preset", "contour", "end_hz"),
    [("schematic-1", "pierrehumbert", 65), ("naturalistic", "mitalk", 75)],
)
def test_a_presets_hertz_can_be_kept_as_printed(preset, contour, end_hz):
    pipeline = Pipeline(preset=preset, constants={f"{contour}.carry": False})
    hz = pipeline.analyze("Post no bills on this office wall.")[0].f0.hz
    assert hz[hz > 0][-1] == pytest.approx(end_hz, abs=1)


@pytest.mark.parametrize("contour", sorted(set(BUILT_IN["contour"]) - {"flat"}))
def test_a_high_initial_boundary_raises_the_start(contour):
    plain, high = (
        analyze("We were leaving in a hurry.", contour=contour, tune=tune)[0]
        for tune in (None, "high-onset")
    )
    plain_hz, high_hz = (s.f0.hz[s.f0.hz > 0][:15].mean() for s in (plain, high))
    assert 12 * np.log2(high_hz / plain_hz) > 1
    assert "%H" in export(high, "table")
