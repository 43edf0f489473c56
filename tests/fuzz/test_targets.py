"""The fuzzers run outside CI, so a target could lose touch with its parser unnoticed."""

import subprocess
import sys
from pathlib import Path


def test_every_target_can_be_imported():
    command = [sys.executable, str(Path(__file__).with_name("run.py")), "--help"]
    done = subprocess.run(command, capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")
    assert "manifest" in done.stdout
