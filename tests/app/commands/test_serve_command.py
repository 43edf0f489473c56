"""`topline serve` itself: starting, stopping, and the faults that keep it from starting."""

import os
import signal
import socket
import subprocess
import sys
from contextlib import closing

import pytest
from command_line import topline  # noqa: F401
from serving import Running

from support import need_module
from topline import ToplineWarning
from topline.commands.serve import warn_if_open
from topline.server.access import Access

# ruff: noqa: F811


@pytest.fixture(autouse=True)
def extra():
    need_module("starlette")
    need_module("uvicorn")


def test_it_serves_on_loopback_with_the_environments_key_and_stops_quietly():
    command = "-m topline serve --port 0 --wyoming 0 --max-chars 5".split()
    with subprocess.Popen(
        [sys.executable, *command],
        env=os.environ | {"TOPLINE_API_KEY": "sesame"},
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
    ) as process:
        try:
            web, wyoming = (process.stdout.readline().rpartition(":") for _ in range(2))
            assert (web[0], wyoming[0]) == ("http://127.0.0.1", "tcp://127.0.0.1")
            server, key = Running(int(web[2]), int(wyoming[2])), {"Authorization": "Bearer sesame"}
            assert server.speak().status == 401
            assert server.ask("/v1/audio/speech", {"input": "Hi 鳥"}, key).status == 200
            assert server.ask("/v1/audio/speech", {"input": "Hello."}, key).status == 413
            with (
                socket.create_connection(("127.0.0.1", server.wyoming_port)) as waiting,
                closing(server.connect()) as unfinished,
            ):
                unfinished.request("POST", "/v1/analyze", "{", key | {"Content-Length": "9"})
                waiting.sendall(b'{"type": "synthesize-start"}\n')
                server.wait_until_active(1)
                process.terminate()
                assert process.communicate(timeout=60) == ("", "")
            assert process.returncode == 128 + signal.SIGTERM
        finally:
            process.kill()


def test_a_busy_port_names_its_flag(topline):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        assert (
            "in use; choose another port with --port"
            in topline("serve", "--port", port, code=2).err
        )
        assert "with --wyoming" in topline("serve", "--port", 0, "--wyoming", port, code=2).err


@pytest.mark.parametrize(
    ("arguments", "told"),
    [
        (["--host", "a..b"], "no such host"),
        (["--port", "70000"], "from 0 to 65535"),
        (["--max-requests", "0"], "from 1 to"),
        (["--api-key", ""], "key is empty"),
        (["--accents", "nothing"], "unknown accent rule"),
    ],
)
def test_a_bad_option_gets_one_line(topline, arguments, told):
    assert told in topline("serve", "--port", 0, *arguments, code=2).err


def test_a_missing_extra_says_how_to_install_it(topline, monkeypatch):
    monkeypatch.setitem(sys.modules, "uvicorn", None)
    assert '"starlette>=' in topline("serve", "--port", 0, code=1).err


@pytest.mark.filterwarnings("error")
def test_it_warns_only_when_others_can_use_it_without_a_key():
    warn_if_open(Access(), wyoming=True)
    warn_if_open(Access(loopback=False, key="sesame"), wyoming=False)
    with pytest.warns(ToplineWarning, match="no API key"):
        warn_if_open(Access(loopback=False), wyoming=False)
    with pytest.warns(ToplineWarning, match="Wyoming has no keys"):
        warn_if_open(Access(loopback=False, key="sesame"), wyoming=True)
