"""Commands whose standard streams are closed, or have lost their reader."""

import os
import subprocess
import sys
from pathlib import Path

import pytest
import soundfile

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX pipes")
ANALYSIS = Path(__file__).parents[2] / "releases" / "0.1.0" / "analysis.jsonl"


def run(folder, *arguments, unread=(), closed=()):
    reader, writer = os.pipe()
    os.close(reader)

    def prepare():
        for descriptor in unread:
            os.dup2(writer, descriptor)
        for descriptor in closed:
            os.close(descriptor)

    command = [sys.executable, "-m", "topline", *arguments]
    done = subprocess.run(command, cwd=folder, preexec_fn=prepare, capture_output=True, text=True)
    os.close(writer)
    return done.returncode, done.stderr


BOTH_WAYS = pytest.mark.parametrize("lost", [{"unread": (1, 2)}, {"closed": (0, 1, 2)}], ids=str)


@BOTH_WAYS
def test_a_book_is_finished_though_nobody_reads_its_progress(tmp_path, lost):
    (tmp_path / "b.md").write_text("# One\n\nRain.\n\n# Two\n\nSnow.\n")
    assert run(tmp_path, "say", "-i", "b.md", "-o", "out/", "-j", "1", **lost)[0] == 0
    assert [soundfile.info(path).frames > 0 for path in tmp_path.glob("out/*.wav")] == [True] * 2


def test_a_batch_goes_on_past_an_error_that_nobody_reads_and_still_fails(tmp_path):
    (tmp_path / "m.csv").write_text("../a|It rained.\nb|It snowed.\n")
    assert run(tmp_path, "batch", "m.csv", "-o", "out", "-f", "tobi", unread=[2])[0] == 2
    assert "snowed" in (tmp_path / "out" / "b.tobi").read_text()


@BOTH_WAYS
def test_a_file_is_written_after_a_stream_that_nobody_reads(tmp_path, lost):
    assert run(tmp_path, "render", ANALYSIS, "-o", "-", "-o", "a.wav", **lost)[0] == 0
    assert soundfile.info(tmp_path / "a.wav").duration > 1


@pytest.mark.parametrize(
    "arguments", [["list"], ["render", ANALYSIS], ["render", ANALYSIS, "-o", "-"]], ids=len
)
def test_a_closed_output_is_an_error_where_it_was_to_get_the_result(tmp_path, arguments):
    code, said = run(tmp_path, *arguments, closed=[1])
    assert (code, said.count("\n")) == (1, 1)
    assert "standard output is closed" in said


def test_help_ends_quietly_without_a_reader(tmp_path):
    assert run(tmp_path, "--help", unread=[1]) == (0, "")


@pytest.mark.parametrize("arguments", [["chapters", "-"], ["render"], ["speechd"]], ids=str)
def test_a_closed_input_is_refused_in_one_line(tmp_path, arguments):
    code, said = run(tmp_path, *arguments, closed=[0])
    assert (code, said.count("\n")) == (2, 1)
