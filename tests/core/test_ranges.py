from typing import Annotated

import pytest

from topline import Pipeline
from topline.core import registry
from topline.core.built_in import BUILT_IN
from topline.core.errors import InputError
from topline.core.method import bind, constants_of, ranges_of
from topline.core.ranges import Range
from topline.pipeline.methods import FIXED_STAGES

KINDS = {name: kind for kind in ("phrasing", "accents", "contour") for name in BUILT_IN[kind]}


def function_of(name):
    return FIXED_STAGES.get(name) or registry.lookup(KINDS[name], name)


@pytest.mark.parametrize("name", [*KINDS, *FIXED_STAGES])
def test_every_built_in_number_has_a_range_that_holds_its_default(name):
    """Declare one as `height: Annotated[float, Range(0, 1)] = 0.3`."""
    function = function_of(name)
    numbers = {k: v for k, v in constants_of(function).items() if type(v) in (int, float)}
    ranges = ranges_of(function)
    assert sorted(numbers.keys() - ranges.keys()) == []
    assert [k for k, v in numbers.items() if not ranges[k].low <= v <= ranges[k].high] == []


@pytest.mark.parametrize("preset", BUILT_IN["preset"])
def test_every_preset_keeps_to_the_ranges(preset):
    assert Pipeline(preset=preset).analyze("It rained.")


@pytest.mark.parametrize(
    ("contour", "key", "value", "message"),
    [
        ("flat", "flat.height", 120, "-1 to 3 .a height in the pitch range"),
        ("flat", "timing.sentence_pause_s", -1, "0 to 600 .seconds"),
        ("flat", "timing.sentence_pause_s", "1e9", "0 to 600"),
        ("flat", "enhance.paragraph_pause_s", 900, "0 to 600"),
        ("tobi", "tobi.rise_s", 160, "0 to 5 .seconds"),
        ("pierrehumbert", "pierrehumbert.topline_start_hz", 0.9, "20 to 1000 .hertz"),
    ],
)
def test_a_mistaken_unit_or_sign_is_refused(contour, key, value, message):
    with pytest.raises(InputError, match=f"{key} of .*{message}.*the default is"):
        Pipeline(contour=contour, constants={key: value})


def test_a_users_constant_has_only_the_range_that_it_declares():
    def flat(sentence, *, height=1.0, lead_s=0.0, step: "Annotated[int, Range(1, 3)]" = 1):
        return height, lead_s, step

    given = {"flat.height": 120, "flat.lead_s": -30, "flat.step": 3}
    assert bind("flat", flat, given, {})(None) == (120, -30, 3)
    with pytest.raises(InputError, match="from 1 to 3"):
        bind("flat", flat, {"flat.step": 4}, {})
