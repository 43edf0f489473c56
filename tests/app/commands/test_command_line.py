"""The program as users run it."""

import io
import json
import os
import pty
import signal
import subprocess
import sys
import time
from itertools import pairwise

import numpy as np
import pytest
import soundfile
from nltk import Tree

import topline
from topline.cli import main

PROGRAM = [sys.executable, "-m", "topline"]
WEATHER = "In November, the region's weather was unusually dry."
LONG_TEXT = "The goose was brought straight from the old market. " * 3000


@pytest.fixture
def run(capsys, monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)

    def run(*argv, stdin=b""):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(stdin)))
        return main(argv), *capsys.readouterr()

    return run


def test_a_new_process_speaks_and_prints_nothing(tmp_path):
    done = subprocess.run(
        [*PROGRAM, "say", WEATHER, "-o", "x.wav"], cwd=tmp_path, capture_output=True
    )
    assert (done.returncode, done.stdout, done.stderr) == (0, b"", b"")
    samples, rate = soundfile.read(tmp_path / "x.wav")
    assert 2.5 < len(samples) / rate < 5
    assert np.abs(samples - topline.say(WEATHER).samples).max() < 1e-4


@pytest.mark.parametrize("name", ["x.wav", "x.flac", "x.ogg"])
def test_the_json_times_are_those_of_the_audio(run, name):
    text = "The goose flew. Did it land?\n\nNobody knows."
    assert run("say", text, "-o", name, "--voice", "bdl", "--rate", "1.2") == (0, "", "")
    _, out, _ = run("analyze", "--format", "json", "--voice", "bdl", "--rate", "1.2", text)
    records = [json.loads(line) for line in out.splitlines()]
    samples, rate = soundfile.read(name)
    assert len(samples) == round(records[-1]["end"] * rate)
    assert [record["text"] for record in records] == [text[slice(*r["span"])] for r in records]
    words = [word for record in records for word in record["words"]]
    assert [text[slice(*word["span"])] for word in words] == [word["text"] for word in words]
    for word, following in pairwise(words):
        assert samples[round(word["start"] * rate) : round(word["end"] * rate)].std() > 0.005
        pause = samples[
            round((word["end"] + 0.1) * rate) : round((following["start"] - 0.1) * rate)
        ]
        assert np.abs(pause).max(initial=0) < 0.001


def test_f0_is_zero_in_pauses_and_runs_through_words(run):
    record = json.loads(run("analyze", "-f", "json", "Stop it, she says.")[1])
    f0 = record["f0"]
    times = f0["start"] + f0["step"] * np.arange(len(f0["hz"]))
    spoken = sum((times > w["start"] - 1e-6) & (times < w["end"] + 1e-6) for w in record["words"])
    assert np.array_equal(np.array(f0["hz"]) > 0, spoken > 0)
    assert record["version"] == 1


@pytest.mark.parametrize(
    ("text", "levels"),
    [
        ("the region's weather was unusually dry", [3, 2, 2, 1]),
        (WEATHER, [1, 3, 2, 2, 1]),
        ("organized on the model of eleven gallons of worms", [2, 3, 2, 3, 1]),
    ],
)
def test_the_stress_levels_of_pierrehumberts_examples(run, text, levels):
    record = json.loads(run("analyze", "--accents", "metrical", "-f", "json", text)[1])
    assert [word["stress"] for word in record["words"] if word["stress"]] == levels


def test_the_tree_format_opens_in_nltk(run):
    out = run("analyze", "-f", "tree", "The goose flew.")[1]
    assert Tree.fromstring(out.splitlines()[0]) == Tree.fromstring("(R (w The=goose) (s flew))")


def test_text_comes_from_the_argument_a_file_or_a_pipe(run, tmp_path):
    (tmp_path / "in.txt").write_text(WEATHER, encoding="utf-16")
    expected = run("analyze", WEATHER)
    assert "November" in expected[1]
    assert run("analyze", "-i", "in.txt") == run("analyze", stdin=WEATHER.encode()) == expected


def test_explain_names_the_rules(run):
    out = run("analyze", "--explain", "--accents", "liberman", WEATHER)[1]
    assert "last content word" in out
    assert "comma after a preposed phrase" in out


def test_plots_show_words_and_tones(run, tmp_path):
    assert run("plot", WEATHER, "-o", "x.png") == (0, "", "")
    assert run("plot", WEATHER, "-o", "x.svg", "--contour", "pierrehumbert") == (0, "", "")
    assert (tmp_path / "x.png").read_bytes().startswith(b"\x89PNG")
    picture = (tmp_path / "x.svg").read_text()
    assert all(f">{label}<" in picture for label in ("November", "L-H%", "L-L%", "topline"))


def test_list_shows_methods_and_constants(run):
    out = run("list", "--constants")[1]
    assert all(name in out for name in ("chinks", "bdl", "schematic-1", "liberman.weak=0.4"))
    assert "`topline rules`" in out


@pytest.mark.parametrize(
    ("argv", "message"),
    [
        (["say", "", "-o", "x.wav"], "no words to speak"),
        (["say", " ... ", "-o", "x.wav"], "no words to speak"),
        (["analyze"], "no words to speak"),
        (["say", "-i", "none.txt", "-o", "x.wav"], "none.txt: there is no such file"),
        (["say", "Hi", "-i", "a.txt", "-o", "x.wav"], "give only one"),
        (["say", "Hi", "-o", "no/x.wav"], "cannot write no/x.wav"),
        (["say", "Hi", "-o", "x.mp5"], ".flac"),
        (["say", "Hi", "-o", "x.wav", "--voice", "hal"], "choose from alto, baritone, slt, bdl"),
        (["say", "Hi", "-o", "x.wav", "--rate", "nan"], "rate"),
        (["plot", "Hi", "-o", "x.gif"], ".png"),
        (["analyze", "Hi", "--accents", "nope"], "unknown accent rule 'nope'"),
        (["analyze", "Hi", "--parser", "nope"], "nope"),
        (["analyze", "Hi", "--format", "nope"], "table"),
        (["analyze", "Hi", "--set", "mitalk.x=1"], "no constant of a method in use"),
        (["shout"], "say"),
    ],
)
def test_bad_input_gets_one_line_and_leaves_no_file(run, tmp_path, argv, message):
    code, out, err = run(*argv)
    assert (code, out, err.count("\n")) == (2, "", 1)
    assert message in err
    assert not list(tmp_path.iterdir())


@pytest.fixture
def long_file(tmp_path_factory):
    path = tmp_path_factory.mktemp("input") / "long.txt"
    path.write_text(LONG_TEXT)
    return path


@pytest.mark.parametrize("command", [["say", "-o", "-"], ["analyze"]])
def test_a_closed_pipe_ends_quietly(long_file, command):
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen([*PROGRAM, *command, "-i", long_file], **pipes) as process:
        assert process.stdout.read(100)
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 0)


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM])
def test_an_interrupted_run_leaves_the_old_file(long_file, tmp_path, stop):
    (tmp_path / "x.wav").write_text("old")
    command = [*PROGRAM, "say", "-i", long_file, "-o", tmp_path / "x.wav"]
    with subprocess.Popen(
        command,
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        while process.poll() is None and not any(p.stat().st_size for p in tmp_path.glob(".*")):
            time.sleep(0.05)
        process.send_signal(stop)
        assert (process.stderr.read(), process.wait()) == (b"", 128 + stop)
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("x.wav", "old")]


def test_a_terminal_gets_a_progress_bar_on_long_input(long_file, tmp_path):
    screen, terminal = pty.openpty()
    command = [*PROGRAM, "say", "-i", long_file, "-o", tmp_path / "x.wav"]
    with subprocess.Popen(command, stderr=terminal, env={**os.environ, "TERM": "xterm"}) as process:
        os.close(terminal)
        shown = b""
        while b"%" not in shown:
            shown += os.read(screen, 1000)
        process.terminate()
    os.close(screen)
    assert b"Working" in shown


def test_the_rhythm_rule_is_applied(run):
    assert "TH ER1 T IY2 N" in run("analyze", "We saw thirteen men.")[1]
    assert "T IY1 N" in run("analyze", "We saw thirteen.")[1]


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")
def test_being_terminated_inside_a_rule_is_not_blamed_on_it(tmp_path):
    rule = tmp_path / "rule.py"
    rule.write_text("import signal\ndef ends(sentence):\n    signal.raise_signal(signal.SIGTERM)\n")
    with pytest.raises(SystemExit) as ended:
        main(["analyze", "Go.", "--accents", f"{rule}:ends"])
    assert ended.value.code == 143
