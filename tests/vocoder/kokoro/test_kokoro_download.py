"""`topline download kokoro`, from a mock of the hub on a loopback port."""

import hashlib
import socket
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest
from command_line import topline  # noqa: F401

from support import need_module
from topline.cli import main
from topline.commands import download as command
from topline.vocoder.kokoro import download, folder

MODEL = "onnx/model.onnx"


def content(name):
    return name.encode() * (800_000 if name == MODEL else 3)


class Hub(BaseHTTPRequestHandler):
    """As the hub does, it states a file's commit, length and checksum, and sends any part."""

    def do_GET(self):
        name = self.path.removeprefix(f"/{download.REPOSITORY}/resolve/{download.REVISION}/")
        faults = self.server.faults
        fault = faults.get(name) or faults.get(name.split("/")[0])
        self.server.tokens.add(self.headers["Authorization"])
        if isinstance(fault, int) or name not in download.FILES:
            return self.send_error(fault or 404)
        if fault == "busy":
            del faults[name]
            return self.send_error(503)
        body, start = content(name), int(self.headers.get("Range", "bytes=0-")[6:-1])
        self.send_response(206 if start else 200)
        if fault != "page":
            self.send_header("X-Repo-Commit", download.REVISION)
        self.send_header("ETag", f'"{hashlib.sha256(body).hexdigest()}"')
        self.send_header("Content-Length", len(body) - start)
        self.send_header("Content-Range", f"bytes {start}-{len(body) - 1}/{len(body)}")
        self.end_headers()
        if self.command == "HEAD":
            return None
        self.server.asked.append(f"{name} from the middle" if start else name)
        if fault == "cut":
            del faults[name]
        sent = {"cut": body[:11_000_000], "damaged": body[::-1]}.get(fault, body)
        return self.wfile.write(sent[start:])

    do_HEAD = do_GET

    def log_message(self, *_):
        pass


@pytest.fixture
def hub(tmp_path, monkeypatch):
    with HTTPServer(("127.0.0.1", 0), Hub) as server:
        server.faults, server.asked, server.folder = {}, [], tmp_path / "new" / "kokoro"
        server.tokens, server.cache = set(), tmp_path / "cache"
        constants = need_module("huggingface_hub.constants")  # read from the environment once
        monkeypatch.setenv("HF_ENDPOINT", f"http://127.0.0.1:{server.server_port}")
        connect = socket.socket.connect

        def only_to_the_mock(client, address):
            if address != server.server_address:
                pytest.fail(f"the client tried to reach {address}")
            connect(client, address)

        monkeypatch.setattr(socket.socket, "connect", only_to_the_mock)
        monkeypatch.setattr(constants, "HF_HUB_CACHE", str(server.cache))
        monkeypatch.setattr(constants, "HF_HUB_OFFLINE", False)
        monkeypatch.setattr(constants, "HF_HUB_DISABLE_TELEMETRY", True)
        monkeypatch.setattr(download, "_RETRY_AFTER_S", (0, 0))
        monkeypatch.setenv("HF_TOKEN", "made-up")
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        monkeypatch.setenv("TOPLINE_KOKORO", str(server.folder))
        threading.Thread(target=server.serve_forever, args=[0.01]).start()
        yield server
        server.shutdown()


def held(place):
    files = (path for path in place.rglob("*") if path.is_file() and path.suffix != ".lock")
    return {path.relative_to(place).as_posix(): path.read_bytes() for path in files}


def test_it_fetches_each_file_once_and_shows_progress(hub, topline):  # noqa: F811
    out, err = topline("download", "kokoro")
    assert held(hub.folder) == {name: content(name) for name in download.FILES}
    assert "28 voices; try --voice kokoro:af_heart" in out
    assert f"{MODEL}: 100%" in err
    assert hub.tokens == {"Bearer made-up"}
    topline("download", "kokoro")
    assert hub.asked == download.FILES


def test_a_terminal_gets_a_bar(hub, topline, monkeypatch):  # noqa: F811
    monkeypatch.setattr("sys.stderr.isatty", lambda: True)
    monkeypatch.setenv("TERM", "xterm")
    assert "12.0/12.0 MB" in topline("download", "kokoro").err


@pytest.mark.parametrize(
    ("fault", "words"),
    [
        (401, "HF_TOKEN"),
        ("damaged", "checksum"),
        ("page", "web page"),
        (503, "503"),
        (404, "404"),
    ],
)
def test_a_failure_leaves_no_half_file_and_the_next_run_goes_on(hub, capsys, fault, words):
    hub.faults[MODEL] = fault
    assert main(["download", "kokoro"]) == 1
    assert words in capsys.readouterr().err.splitlines()[-1]
    assert set(held(hub.folder)) == set(download.FILES) - {MODEL}
    hub.faults.clear()
    hub.asked.clear()
    assert main(["download", "kokoro"]) == 0
    assert hub.asked == [MODEL]


def test_a_log_is_told_of_a_file_that_is_still_coming(tmp_path, capsys):
    (tmp_path / "a.incomplete").write_bytes(bytes(30))
    told = threading.Event()
    with (
        command._progress(MODEL) as log,
        download._watched(tmp_path, lambda done: (log(done * 10**6, 10**8), told.set())),
    ):
        assert told.wait(60)
    assert f"{MODEL}: 30% of 100 MB" in capsys.readouterr().err


def test_a_broken_transfer_is_resumed_and_a_busy_hub_asked_again(hub):
    hub.faults = {MODEL: "cut", "config.json": "busy"}
    assert main(["download", "kokoro"]) == 0
    assert hub.asked == [*download.FILES, f"{MODEL} from the middle"]
    assert held(hub.folder) == {name: content(name) for name in download.FILES}


def test_neither_an_interruption_nor_an_earlier_kill_leaves_half_a_file(hub):
    def interrupt(*_):
        if threading.current_thread() is threading.main_thread():
            raise KeyboardInterrupt

    (hub.folder / download._STAGING).mkdir(parents=True)
    (hub.folder / download._STAGING / "a.incomplete").touch()
    with pytest.raises(KeyboardInterrupt), download.downloading(hub.folder) as fetch:
        fetch(MODEL, interrupt)
    assert held(hub.folder) == {}


def test_offline_it_takes_what_the_hubs_cache_has_and_asks_nobody(hub, capsys, monkeypatch):
    monkeypatch.setattr("huggingface_hub.constants.HF_HUB_OFFLINE", True)
    assert main(["download", "kokoro"]) == 1
    assert "HF_HUB_OFFLINE is set" in capsys.readouterr().err
    cached = hub.cache / f"models--{download.REPOSITORY.replace('/', '--')}" / "snapshots"
    for name in download.FILES:
        (cached / download.REVISION / name).parent.mkdir(parents=True, exist_ok=True)
        (cached / download.REVISION / name).write_bytes(content(name))
    assert main(["download", "kokoro"]) == 0
    assert (held(hub.folder), hub.tokens) == (held(cached / download.REVISION), set())


def test_a_mirror_may_lack_some_voices_but_not_all(hub, capsys):
    hub.faults["voices"] = 404
    assert main(["download", "kokoro"]) == 1
    assert str(hub.folder / "voices") in capsys.readouterr().err.splitlines()[-1]
    hub.faults = {"voices/af_sky.bin": 403}
    assert main(["download", "kokoro"]) == 0
    assert "did not give these voices: af_sky" in capsys.readouterr().err


def test_a_folder_that_cannot_be_made_is_refused_before_any_request(hub, capsys):
    hub.folder.parent.write_text("a file")
    assert main(["download", "kokoro"]) == 2
    assert "set TOPLINE_KOKORO to another folder" in capsys.readouterr().err
    assert hub.asked == []


def test_nothing_downloads_unasked_and_the_usual_place_is_the_cache(hub, topline, monkeypatch):  # noqa: F811
    monkeypatch.delenv("TOPLINE_KOKORO")
    monkeypatch.setenv("XDG_CACHE_HOME", str(hub.folder))
    assert folder.location() == hub.folder / "topline" / "kokoro"
    refusal = topline("say", "Hi.", "--voice", "kokoro:af_heart", "-o", "a.wav", code=2)
    assert "topline download kokoro" in refusal.err
    assert hub.asked == []
