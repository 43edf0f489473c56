"""Run `topline` in this process, in an empty folder: `from command_line import topline`."""

from typing import NamedTuple

import pytest

from topline.cli import main


class Outcome(NamedTuple):
    out: str
    err: str


@pytest.fixture
def topline(capsys, tmp_path, monkeypatch):
    """Call with the arguments. With `code=2`, the error must be one line."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments, code=0):
        status = main([str(argument) for argument in arguments])
        outcome = Outcome(*capsys.readouterr())
        assert status == code, outcome.err
        if code:
            assert outcome.err.startswith("topline: error: ")
            assert outcome.err.count("\n") == 1
        return outcome

    return run
