"""`topline download kokoro`, from a mock of the hub on a loopback port."""

import hashlib
import os
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest
from command_line import topline  # noqa: F401

from topline.cli import main
from topline.commands import download as command
from topline.vocoder.kokoro import download, folder

MODEL = "onnx/model.onnx"


def content(name):
    return name.encode() * (50_000 if name == MODEL else 3)


class Hub(BaseHTTPRequestHandler):
    """As the hub does, it states a file's checksum and sends the client on."""

    def do_GET(self):
        route, _, name = self.path.rpartition("/main/")
        fault = self.server.faults.get(name) or self.server.faults.get(name.split("/")[0])
        body = content(name)
        if isinstance(fault, int):
            return self.send_error(fault)
        if route == f"/{download.REPOSITORY}/resolve":
            self.server.asked.append(name)
            self.send_response(302)
            self.send_header("Location", f"/store/main/{name}")
            self.send_header("X-Linked-ETag", f'"{hashlib.sha256(body).hexdigest()}"')
            return self.end_headers()
        self.send_response(200)
        self.send_header("Content-Type", "text/html" if fault == "page" else "binary/octet-stream")
        self.send_header("Content-Length", len(body))
        self.end_headers()
        return self.wfile.write({"cut": body[:300_000], "damaged": body[::-1]}.get(fault, body))

    def log_message(self, *_):
        pass


@pytest.fixture
def hub(tmp_path, monkeypatch):
    with HTTPServer(("127.0.0.1", 0), Hub) as server:
        server.faults, server.asked, server.folder = {}, [], tmp_path / "new" / "kokoro"
        monkeypatch.setenv("HF_ENDPOINT", f"http://127.0.0.1:{server.server_port}")
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        monkeypatch.setenv("TOPLINE_KOKORO", str(server.folder))
        threading.Thread(target=server.serve_forever, args=[0.01]).start()
        yield server
        server.shutdown()


def held(place):
    files = (path for path in place.rglob("*") if path.is_file())
    return {path.relative_to(place).as_posix(): path.read_bytes() for path in files}


def test_it_fetches_each_file_once_and_shows_progress(hub, topline, monkeypatch):  # noqa: F811
    monkeypatch.setattr(command, "_LARGE_BYTES", 1000)
    out, err = topline("download", "kokoro")
    assert held(hub.folder) == {name: content(name) for name in download.FILES}
    assert "28 voices; try --voice kokoro:af_heart" in out
    assert f"{MODEL}: 30%" in err
    topline("download", "kokoro")
    assert hub.asked == download.FILES


def test_a_terminal_gets_a_bar(hub, topline, monkeypatch):  # noqa: F811
    monkeypatch.setattr("sys.stderr.isatty", lambda: True)
    monkeypatch.setenv("TERM", "xterm")
    assert "750.0/750.0 kB" in topline("download", "kokoro").err


@pytest.mark.parametrize(
    ("fault", "words"),
    [
        ("cut", "broke off"),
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


def test_an_interruption_leaves_no_half_file(hub):
    def interrupt(*_):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        download.fetch(MODEL, hub.folder, interrupt)
    assert held(hub.folder) == {}


def test_what_a_killed_download_left_is_cleared_away(hub):
    (hub.folder / "onnx").mkdir(parents=True)
    old, live = hub.folder / "onnx/.model.1.part", hub.folder / "onnx/.model.2.part"
    old.touch()
    live.touch()
    os.utime(old, (0, 0))
    download.fetch(MODEL, hub.folder, lambda *_: None)
    assert set(held(hub.folder)) == {MODEL, "onnx/.model.2.part"}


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
