import pytest

from topline.core import registry
from topline.core.built_in import BUILT_IN
from topline.core.errors import InputError
from topline.core.method import bind, constants_of
from topline.core.sentence import Word
from topline.core.speaker import PitchRange


def rule(sentence, *, height=0.5, count=2, loud=False, seed=0):
    return height, count, loud, seed


def test_constants_are_converted_and_options_supplied():
    constants = {"mine.height": "0.25", "mine.count": "3", "mine.loud": "on", "other.height": 9}
    method = bind("mine", rule, constants, {"seed": 7, "rate": 2.0})
    assert method(None) == (0.25, 3, True, 7)
    assert constants_of(rule) == {"height": 0.5, "count": 2, "loud": False}


@pytest.mark.parametrize(
    ("key", "value", "message"),
    [
        ("mine.hight", 1, "it has height, count, loud"),
        ("mine.height", "tall", "give a number"),
        ("mine.height", "nan", "give a number"),
        ("mine.loud", "very", "give on or off"),
    ],
)
def test_a_bad_constant_is_explained(key, value, message):
    with pytest.raises(InputError, match=message):
        bind("mine", rule, {key: value}, {})


def test_an_unknown_name_lists_the_valid_ones():
    with pytest.raises(InputError, match=r"did you mean 'liberman'.*metrical"):
        registry.lookup("accents", "lieberman")


@pytest.mark.parametrize("kind", ["phrasing", "accents", "contour"])
def test_every_built_in_method_loads_and_describes_itself(kind):
    for name in BUILT_IN[kind]:
        assert registry.lookup(kind, name).__doc__, name


def test_replace_copies_and_refuses_an_unknown_field():
    word = Word("goose")
    assert word.replace(accent="H*") == Word("goose", accent="H*")
    assert word.accent is None
    with pytest.raises(TypeError, match="acent"):
        word.replace(acent="H*")


def test_a_pitch_is_carried_to_the_same_place_in_another_range():
    assert PitchRange(200, 300).carry(100.0, PitchRange(50, 200)) == pytest.approx(60000**0.5)
