import pytest

from topline.core.errors import InputError
from topline.prosody.phrasing.strength import load_weights


@pytest.mark.parametrize(
    "text",
    [f'{{"version": 1, "weights": {{"a": {10**400}}}}}', '{"a":' * 100_000],
    ids=["endless number", "endless nesting"],
)
def test_json_that_python_cannot_hold_is_refused(tmp_path, text):
    (tmp_path / "weights.json").write_text(text)
    with pytest.raises(InputError, match="holds no phrasing weights"):
        load_weights(str(tmp_path / "weights.json"))
