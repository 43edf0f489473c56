# ruff: noqa: F811
"""A BIP's high start (van Wijk & Kempen, example 27) and the other movements of their Table I."""

from pathlib import Path

import pytest
from command_line import topline  # noqa: F401


@pytest.mark.parametrize(
    ("text", "constant", "movements"),
    [
        ("? How is it *possible #", "ipo.high_start=on", "Ø Ø Ø A2"),
        ("the *mayor is *here now #", "ipo.ending=3C", "0 1B 0 3 C"),
    ],
)
def test_render_prints_lists_and_draws_them(topline, text, constant, movements):
    Path("bip.txt").write_text(text)
    usual = "render", "bip.txt", "--set", "ipo.preference=1"
    assert topline(*usual, "--set", constant).out.splitlines()[1].split() == movements.split()
    assert movements in " ".join(topline(*usual, "--set", constant, "--variants").out.split())
    assert topline(*usual, "--set", constant, "-f", "json").out != topline(*usual, "-f", "json").out
