"""What SSML does to times and F0, from text to analysis."""

import numpy as np
import pytest

import topline
from topline.core.errors import ToplineWarning

GOOSE = "The goose flew over the old barn."


def analyze(body, **options):
    return topline.analyze(f"<speak>{body}</speak>", **options)


def words_of(sentences):
    return [word for sentence in sentences for word in sentence.words]


def f0_of(sentence, start_s=0.0, end_s=np.inf):
    times_s, hz = sentence.f0.times_s(), sentence.f0.hz
    return hz[(hz > 0) & (start_s <= times_s) & (times_s <= end_s)]


@pytest.mark.parametrize("rate", [0.5, 1, 3])
def test_breaks_are_exact_at_any_rate_and_place(rate):
    sentences = analyze(
        '<break time="1.5s"/><prosody rate="slow">One <break time="250ms"/> two.</prosody>'
        '<break time="1s"/><break time="1s"/><p>Three</p><break time="3s"/>',
        rate=rate,
    )
    one, two, three = words_of(sentences)
    gaps_s = [one.start_s, two.start_s - one.end_s, three.start_s - two.end_s]
    assert [*gaps_s, sentences[-1].end_s - three.end_s] == pytest.approx([1.5, 0.25, 2, 3])


def test_a_break_without_a_time_lengthens_a_sentence_pause():
    assert analyze("One. <break/> Two.")[0].end_s > analyze("One. Two.")[0].end_s


def test_marks_get_the_time_of_their_place():
    sentences = analyze(
        '<mark name="a"/><break time="1s"/><mark name="b"/>One<mark name="c"/>. <mark name="d"/>Two'
        '<break time="1s"/><mark name="e"/><break time="2s"/><mark name="f"/>'
    )
    one, two = words_of(sentences)
    marks = [mark for sentence in sentences for mark in sentence.marks]
    assert [mark.name for mark in marks] == list("abcdef")
    expected_s = [0, 1, one.end_s, two.start_s, two.end_s + 1, two.end_s + 3]
    assert [mark.time_s for mark in marks] == pytest.approx(expected_s)


def test_marks_never_change_the_speech():
    text = "Dr. Lee paid $5 million on May 5, 2020. Really?"
    marked = analyze("".join(f'<mark name="m"/>{character}' for character in text))
    assert sum(len(sentence.marks) for sentence in marked) == len(text)
    for one, other in zip(marked, analyze(text), strict=True):
        assert [word.phones for word in one.words] == [word.phones for word in other.words]
        assert one.f0 == other.f0


@pytest.mark.parametrize("rate", [1, 2])
@pytest.mark.parametrize("body", [GOOSE, f'{GOOSE} No, <break time="1s"/> never. {GOOSE}'])
def test_a_duration_is_met(body, rate):
    words = words_of(analyze(f'<prosody duration="6s">{body}</prosody>', rate=rate))
    assert words[-1].end_s - words[0].start_s == pytest.approx(6, abs=0.003)


def test_an_inner_duration_keeps_its_own_time():
    one, two, three = words_of(
        analyze('<prosody duration="3s">one <prosody duration="2s">two</prosody> three</prosody>')
    )
    assert (two.end_s - two.start_s, three.end_s - one.start_s) == pytest.approx((2, 3))


def test_an_impossible_duration_is_reported():
    with pytest.warns(ToplineWarning, match="duration needs a rate"):
        (sentence,) = analyze(f'<prosody duration="1ms">{GOOSE}</prosody>')
    assert sentence.words[-1].end_s - sentence.words[0].start_s > 0.1


@pytest.mark.parametrize("voice", ["slt", "bdl"])
def test_a_pitch_in_hz_sets_the_median(voice):
    (sentence,) = analyze(f'<prosody pitch="160Hz">{GOOSE}</prosody>', voice=voice)
    assert np.median(f0_of(sentence)) == pytest.approx(160, rel=0.02)


def test_a_range_in_hz_bounds_the_contour():
    (sentence,) = analyze(f'<prosody range="20Hz">{GOOSE}</prosody>')
    assert 5 < np.ptp(f0_of(sentence)) < 25


def test_a_pitch_change_is_local():
    (usual,) = analyze(GOOSE)
    (raised,) = analyze(GOOSE.replace("flew", '<prosody pitch="+12st">flew</prosody>'))
    flew = usual.words[2]
    inside = flew.start_s + 0.04, flew.end_s - 0.04
    assert f0_of(raised, *inside) == pytest.approx(2 * f0_of(usual, *inside), abs=0.2)
    for outside in ((0, flew.start_s - 0.04), (flew.end_s + 0.04, np.inf)):
        assert f0_of(raised, *outside) == pytest.approx(f0_of(usual, *outside), abs=0.11)


def test_a_contour_passes_through_its_targets():
    targets = "(20%,150Hz) (50%,300Hz) (100%,200Hz)"
    (sentence,) = analyze(f'<prosody contour="{targets}">{GOOSE}</prosody>')
    start_s, end_s = sentence.words[0].start_s, sentence.words[-1].end_s
    times_s = start_s + np.array([0.01, 0.2, 0.5, 0.99]) * (end_s - start_s)
    hz = np.interp(times_s, sentence.f0.times_s(), sentence.f0.hz)
    assert hz == pytest.approx([150, 150, 300, 200], rel=0.02)


def test_a_contour_runs_on_across_sentences():
    sentences = analyze(f'<prosody contour="(0%,150Hz) (100%,300Hz)">{GOOSE} {GOOSE}</prosody>')
    hz = np.concatenate([f0_of(sentence) for sentence in sentences])
    assert (np.diff(hz) >= 0).all()
    assert (hz[0], hz[-1]) == pytest.approx((150, 300), rel=0.01)


def test_unpunctuated_text_is_spoken_in_breaths():
    sentences = topline.analyze("the old dog ran to the barn and nobody saw him " * 30)
    assert len(words_of(sentences)) == 330
    assert max(len(phrase) for sentence in sentences for phrase in sentence.phrases(4)) <= 25
    assert max(s.end_s - s.words[-1].end_s for s in sentences[:-1]) < 0.3


@pytest.mark.filterwarnings("ignore::topline.core.errors.ToplineWarning")
def test_every_sample_of_other_engines_ssml_speaks(shared_data):
    paths = sorted((shared_data / "ssml").glob("*.ssml"))
    assert paths
    for path in paths:
        assert np.abs(topline.say(path.read_text("utf-8")).samples).max() > 0.01, path.name


def test_reduced_emphasis_is_quicker_than_none():
    none, reduced = (
        words_of(analyze(f'The <emphasis level="{level}">goose</emphasis> flew.'))[1]
        for level in ("none", "reduced")
    )
    assert none.accent is reduced.accent is None
    assert reduced.end_s - reduced.start_s < 0.9 * (none.end_s - none.start_s)
