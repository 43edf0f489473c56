"""A user's rule, from a file or a package, in every command that takes one."""

# ruff: noqa: F811
import json
import sys
from pathlib import Path

import pytest
from command_line import topline  # noqa: F401

from topline.core import registry

TEXT = "The goose flew home."
RULES = """
from topline import Accent

def first(sentence, *, height=0.9):
    return [Accent(height, "L+H*", "first word")] + [None] * (len(sentence.words) - 1)

def raises(sentence):
    return 1 / 0

def too_few(sentence):
    return [1.0]

def too_high(sentence):
    return [7] * len(sentence.words)

def forgets(sentence):
    pass
"""
COMMANDS = {
    "say": lambda rule: ["say", TEXT, "--accents", rule, "-o", "out.wav"],
    "compare": lambda rule: ["compare", TEXT, "--accents", f"{rule},liberman", "-o", "out.json"],
    "eval": lambda rule: ["eval", "corpus.txt", "--accents", rule, "-f", "csv", "-o", "out.csv"],
    "listen": lambda rule: (
        ["listen", "build", TEXT, "--accents", f"{rule},liberman", "-o", "out.html"]
    ),
}


@pytest.fixture(autouse=True)
def installed(topline, tmp_path, monkeypatch):
    """The rules as a file, and as a package laid out as pip would install it."""
    Path("rules.py").write_text(RULES)
    Path("corpus.txt").write_text("<file>\ta\nThe\t1\t0\ngoose\t0\t0\nflew\t0\t0\nhome\t0\t2\n")
    record = tmp_path / "site" / "tiny_rules-1.0.dist-info"
    record.mkdir(parents=True)
    (record.parent / "tiny_rules.py").write_text(RULES)
    (record / "METADATA").write_text("Metadata-Version: 2.1\nName: tiny-rules\nVersion: 1.0\n")
    (record / "entry_points.txt").write_text(
        "[topline.accents]\nfirst = tiny_rules:first\nlost = tiny_rules:lost\n"
    )
    monkeypatch.syspath_prepend(record.parent)
    registry._entry_points.cache_clear()
    yield
    registry._entry_points.cache_clear()
    sys.modules.pop("tiny_rules", None)


@pytest.mark.parametrize("rule", ["rules.py:first", "first"])
@pytest.mark.parametrize("command", COMMANDS)
def test_the_rule_and_its_constant_decide_the_result(topline, command, rule):
    arguments = COMMANDS[command](rule)
    results = []
    for settings in ([], ["--set", "first.height=0.3"]):
        topline(*arguments, *settings, "--force")
        results.append(Path(arguments[-1]).read_bytes())
    if command == "eval":  # the corpus accents just the first word, as no built-in rule would
        assert f"{rule},two-way %,4,content-words,100.0" in results[0].decode()
    else:
        assert results[0] != results[1]


@pytest.mark.parametrize(
    ("rule", "problem"),
    [
        (
            "rules.py:raises",
            "raises raised ZeroDivisionError('division by zero') at rules.py, line 8",
        ),
        ("rules.py:too_few", "too_few returned 1 values for 4 words"),
        ("rules.py:too_high", "too_high returned 7 for the word 'The'"),
        ("rules.py:forgets", "forgets returned None"),
        ("rules.py:second", "rules.py has no function 'second'; it has first, raises"),
        ("absent.py:first", "cannot read absent.py"),
        ("lost", "'lost' could not be imported"),
    ],
)
@pytest.mark.parametrize("command", COMMANDS)
def test_a_faulty_rule_is_named_and_nothing_is_written(topline, command, rule, problem):
    assert problem in topline(*COMMANDS[command](rule), code=2).err
    assert not list(Path().glob("*out*"))


@pytest.mark.parametrize("source", ["\ndef f(:\n", "\nimport absent_module\n"])
def test_a_file_that_cannot_load_is_named_with_its_line(topline, source):
    Path("bad.py").write_text(source)
    error = topline("analyze", TEXT, "--accents", "bad.py:f", code=2).err
    assert "bad.py cannot be loaded" in error
    assert "line 2" in error


def heights(topline, *arguments):
    words = json.loads(topline("analyze", TEXT, "--format", "json", *arguments).out)["words"]
    return [word["prominence"] for word in words]


def test_an_edit_counts_at_once_and_neighbours_can_be_imported(topline):
    Path("own").mkdir()
    Path("own/rule_sizes.py").write_text("WORDS = 4")
    before = list(sys.path)
    for height in (0.3, 0.6):
        Path("own/r.py").write_text(
            f"from rule_sizes import WORDS\nf = lambda s: [{height}] * WORDS"
        )
        assert heights(topline, "--accents", "own/r.py:f") == [height] * 4
    assert sys.path == before


def test_built_in_constants_can_be_set(topline):
    settings = ["--set", "liberman.nucleus=0.9", "--set", "liberman.weak=0.3"]
    settings += ["--set", "liberman.strong=0.5", "--phrasing", "punctuation"]
    assert heights(topline, "--accents", "liberman", *settings) == [0, 0.5, 0.3, 0.9]


@pytest.mark.parametrize(
    "options",
    [
        "--accents oshaughnessy --contour pierrehumbert --set oshaughnessy.noun=7,10",
        "--preset schematic-1 --set pierrehumbert.topline_start_hz=185,160",
        "--preset schematic-1 --set pierrehumbert.baseline_start_hz=135,100",
    ],
)
def test_levels_topline_and_baseline_change_the_contour(topline, options):
    out = topline("compare", TEXT, *options.split(), "-f", "json").out
    assert json.loads(out)["agreement"][0]["f0_distance_st"] > 0.1
