import re
import shlex
import sys
import tomllib
from pathlib import Path

import pytest

from topline.core import extras

ROOT = Path(__file__).resolve().parents[2]
DECLARED = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["optional-dependencies"]


@pytest.mark.parametrize("extra", extras.EXTRAS)
def test_the_command_installs_the_declared_packages_into_this_environment(extra, monkeypatch):
    for pip, program in [
        (True, [sys.executable, "-m", "pip", "install"]),
        (None, ["uv", "pip", "install", "--python", sys.executable]),
    ]:
        monkeypatch.setattr(extras, "find_spec", lambda _, pip=pip: pip)
        assert shlex.split(extras.install_command(extra)) == program + DECLARED[extra]


def test_nothing_asks_an_index_for_topline():
    folders = "app core docs frontend lexicon prosody vocoder".split()
    files = [p for f in folders for p in (ROOT / f).rglob("*") if p.suffix in (".py", ".md")]
    asking = re.compile(r"""pip install ['"]?topline\b""")
    assert [p for p in [*files, ROOT / "README.md"] if asking.search(p.read_text("utf-8"))] == []
