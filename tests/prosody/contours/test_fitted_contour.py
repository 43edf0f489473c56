import numpy as np
import pytest

from topline import Pipeline
from topline.core.phones import voicing_end_s

pytestmark = pytest.mark.parametrize("voice", ["slt", "bdl"])


def drawn(text, voice):
    (sentence,) = Pipeline(contour="fitted", voice=voice).analyze(text)
    return sentence


def voiced_st(sentence, word):
    times_s = sentence.f0.times_s()
    vowel_s = next(phone.start_s for phone in word.phones if phone.symbol[-1].isdigit())
    return 12 * np.log2(
        sentence.f0.hz[(times_s > vowel_s) & (times_s < voicing_end_s(word.phones))]
    )


@pytest.mark.parametrize("text", ["We fed the lamb.", "Who fed the cats?", "No."])
def test_statements_and_wh_questions_fall(text, voice):
    sentence = drawn(text, voice)
    last = voiced_st(sentence, sentence.words[-1])
    assert last[-1] < last.max() - 1.5


@pytest.mark.parametrize("text", ["Did you feed the lamb?", "Did you feed the cats?", "Me?"])
def test_yes_no_questions_rise(text, voice):
    sentence = drawn(text, voice)
    last = voiced_st(sentence, sentence.words[-1])
    assert last[-1] > last.min() + 3


@pytest.mark.parametrize("word", ["morning", "night", "spring"])
def test_a_phrase_that_goes_on_rises(word, voice):
    sentence = drawn(f"In the {word}, we fed the lambs.", voice)
    last = voiced_st(sentence, sentence.words[2])
    assert last[-1] > last.min() + 1.5


@pytest.mark.parametrize("place", range(7))
def test_the_peak_moves_to_a_focus(place, voice):
    words = "Peter sold his old piano to Susan".split()
    words[place] = f"*{words[place]}*"
    sentence = drawn(" ".join(words) + ".", voice)
    peaks = [voiced_st(sentence, word).max() for word in sentence.words]
    assert np.argmax(peaks) == place


def test_each_part_is_switched_off_by_its_constant(voice):
    parts = ["declination", "accents", "edge_tones", "words", "segmental"]

    def spread_hz(on):
        constants = {f"fitted.{part}": float(part == on) for part in parts} | {"fitted.strong": 0}
        pipeline = Pipeline(contour="fitted", voice=voice, constants=constants)
        hz = pipeline.analyze("The keeper fed the lambs.")[0].f0.hz
        return np.ptp(hz[hz > 0])

    assert spread_hz(None) < 1
    assert all(spread_hz(part) > 2 for part in parts)


def test_a_vowel_starts_higher_after_a_voiceless_stop(voice):
    pill, bill = (drawn(f"We saw the {word} again.", voice) for word in ("pill", "bill"))
    assert voiced_st(pill, pill.words[3])[0] > voiced_st(bill, bill.words[3])[0] + 0.5
