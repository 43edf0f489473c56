import pytest
from command_line import topline  # noqa: F401

from topline import InputError, Pipeline

TEXT = "See www.example.org now.\n\n| a | b |\n\n```\nmake\n```"


def test_the_flag_takes_a_list_and_adds_to_skip_code(topline):  # noqa: F811
    options = "-f", "text", "--skip", "tables,addresses", "--skip-code"
    assert topline("analyze", *options, TEXT).out.strip() == "See now."


def test_python_takes_a_list_and_refuses_an_unknown_kind():
    assert len(Pipeline(skip=["tables", "code"]).analyze(TEXT)) == 1
    with pytest.raises(InputError, match="choose from code, tables"):
        Pipeline(skip="contents")
