import pytest

import topline


@pytest.mark.parametrize(
    "text",
    ["In the morning we were leaving.", "After the storm they left.", "At the gate he fell."],
)
def test_the_clause_after_a_fronted_adverbial_is_no_relative_clause(text):
    assert topline.analyze(text)[0].words[-1].accent
