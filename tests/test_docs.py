"""Run the examples in the README and the docs.

A page opts in with a line `<!-- tested -->`. Its `sh` and `python` blocks then run in order, in a
new folder that holds only a copy of docs/examples/ and an empty docs/images/. Each `sh` block is
one script that stops at its first failure. A page's `python` blocks share their variables.

`<!-- tested: needs starlette curl -->` skips the page where a module or program is missing.

A comment on the line before a block changes what is done with it:

    <!-- not run -->        skip it
    <!-- file: NAME -->     write it to NAME, whatever its language
    <!-- fails -->          it must exit with 2, as for bad input (`sh` only)
    <!-- output -->         the last block that ran must have printed these lines, in this order;
                            `...` stands for any text, and runs of spaces count as one
"""

import contextlib
import io
import os
import re
import shutil
import subprocess
import sys
import textwrap
from pathlib import Path

import pytest

from support import need_module, need_program

ROOT = Path(__file__).resolve().parents[1]
BLOCK = re.compile(
    r"(?:^ *<!-- (?P<mark>(?!tested)[^\n]*?) -->\n+)?"
    r"^(?P<fence> *```+)(?P<language>[\w-]*)[^\n]*\n(?P<code>.*?)^(?P=fence)$",
    re.MULTILINE | re.DOTALL,
)
TESTED = re.compile(r"^<!-- tested(?:: needs (?P<needs>.+))? -->$", re.MULTILINE)
PROGRAMS = ("curl",)
PAGES = [
    page
    for page in [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
    if TESTED.search(page.read_text(encoding="utf-8"))
]


def run_page(markdown):
    """Run a page's blocks in the current folder, and count those that ran."""
    variables, printed, ran = {"__name__": "__main__"}, "", 0
    for block in BLOCK.finditer(markdown):
        mark, code = block["mark"] or "", textwrap.dedent(block["code"])
        if mark.startswith("file: "):
            path = Path(mark.removeprefix("file: "))
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(code, encoding="utf-8")
        elif mark == "output":
            check_output(code, printed)
        elif mark not in ("", "fails", "not run"):
            raise AssertionError(f"unknown mark {mark!r}")
        elif mark != "not run" and block["language"] == "sh":
            printed, ran = run_shell(code, 2 if mark == "fails" else 0), ran + 1
        elif mark != "not run" and block["language"] == "python":
            with contextlib.redirect_stdout(io.StringIO()) as output:
                exec(compile(code, "<example>", "exec"), variables)
            printed, ran = output.getvalue(), ran + 1
    return ran


def run_shell(code, expected):
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    done = subprocess.run(
        [need_program("bash"), "-euo", "pipefail", "-c", code],
        env=os.environ | {"PATH": path},
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        errors="replace",
        timeout=600,
    )
    assert done.returncode == expected, f"{code}\n{done.stdout[-3000:]}"
    return done.stdout


def check_output(shown, printed):
    lines = (" ".join(line.split()) for line in printed.splitlines())
    for wanted in filter(None, (" ".join(line.split()) for line in shown.splitlines())):
        pattern = ".*".join(map(re.escape, wanted.split("...")))
        if wanted != "...":
            assert any(re.fullmatch(pattern, line) for line in lines), f"{wanted}\nin\n{printed}"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_examples_run(page, tmp_path, monkeypatch):
    markdown = page.read_text(encoding="utf-8")
    for name in (TESTED.search(markdown)["needs"] or "").split():
        (need_program if name in PROGRAMS else need_module)(name)
    shutil.copytree(ROOT / "docs" / "examples", tmp_path / "docs" / "examples")
    (tmp_path / "docs" / "images").mkdir()
    monkeypatch.chdir(tmp_path)
    assert run_page(markdown) > 0


def test_blocks_are_written_run_skipped_and_checked(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    page = """
        <!-- tested -->
        ```python
        answer = 42
        ```
        <!-- file: in/a.txt -->
        ```python
        one   two three
        ```
        <!-- not run -->
        ```sh
        false
        ```
        <!-- fails -->
        ```sh
        cat in/a.txt; exit 2
        ```
        <!-- output -->
        ```text
        one two ...
        ```
        ```python
        assert answer == 42
        ```
    """
    assert run_page(page) == 3


@pytest.mark.parametrize(
    "page",
    [
        "```sh\nfalse\ntrue\n```",
        "```python\nassert False\n```",
        "<!-- fails -->\n```sh\ntrue\n```",
        "<!-- not ran -->\n```sh\ntrue\n```",
        "```sh\necho a; echo b\n```\n<!-- output -->\n```text\nb\na\n```",
    ],
)
def test_a_broken_example_is_caught(page):
    with pytest.raises(AssertionError):
        run_page(page)
