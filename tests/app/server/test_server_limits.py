"""What the server refuses, and what it does when clients stall or leave."""

import json
import shutil
import threading
from contextlib import closing
from importlib.resources import files

import pytest
from serving import serving

from topline import Pipeline

SPEECH = "/v1/audio/speech"
LONG = json.dumps({"input": "The goose flew south for the winter. " * 50, "response_format": "wav"})


@pytest.fixture(scope="module")
def server():
    with serving(limits={"chars": 2000, "audio_s": 300, "requests": 1}) as running:
        yield running


@pytest.fixture
def rendered(monkeypatch):
    """The sentences that have been rendered. Those after the first wait for `gate`."""

    class Rendered(list):
        gate = threading.Event()

    sentences, synthesize = Rendered(), Pipeline.synthesize

    def counted(self, sentence):
        assert not sentences or sentences.gate.wait(60)
        sentences.append(sentence)
        return synthesize(self, sentence)

    monkeypatch.setattr(Pipeline, "synthesize", counted)
    yield sentences
    sentences.gate.set()


@pytest.mark.parametrize(
    "body",
    [
        b"",
        b"{",
        b"[1]",
        b"\xff\xfe\xfd",
        pytest.param(b"[" * 20_000, id="nested"),
        b'{"input": "Hi", "speed": NaN}',
        pytest.param(b'{"input": "Hi", "pitch": 1' + b"0" * 400 + b"}", id="huge"),
        {},
        {"input": 5},
        {"input": ""},
        {"input": "Hi", "speed": 0},
        {"input": "Hi", "speed": True},
        {"input": "Hi", "seed": 1.5},
        {"input": "Hi", "voice": ["slt"]},
        {"input": "Hi", "voice": "\ud800"},
        {"input": "<speak><s>Fine.</s><s>So is this.</s><s>Not this.</p></speak>"},
    ],
)
def test_bad_input_gets_400_and_no_audio(server, body):
    reply = server.ask(SPEECH, body)
    assert reply.status == 400
    assert "; " in reply.json["error"]["message"]


@pytest.mark.parametrize("route", [SPEECH, "/v1/analyze", "/playground"])
def test_a_request_names_no_file_or_function(server, tmp_path, route):
    ran, rule, voice = tmp_path / "ran", tmp_path / "rule.py", tmp_path / "copy.voice"
    rule.write_text(f"open({str(ran)!r}, 'w').close()\ndef rule(sentence): ...\n")
    shutil.copy(files("topline.vocoder") / "data" / "bdl.voice", voice)
    fields = dict.fromkeys(("accents", "phrasing", "contour", "preset", "tune"), f"{rule}:rule")
    fields |= {"voice": str(voice), "parser": str(tmp_path), "lexicon": str(rule)}
    fields |= {"constants": {"van-santen.matrix": str(rule)}}
    for name, value in fields.items():
        reply = server.ask(route, {"input": "Hi", name: value})
        assert (reply.status, reply.json["error"]["param"]) == (400, name)
    assert not ran.exists()


@pytest.mark.filterwarnings("ignore:there is no voice")
def test_ssml_names_no_voice_file(server):
    def spoken(name):
        return server.speak(f'<speak><voice name="{name}">Hi</voice></speak>').body

    assert spoken(files("topline.vocoder") / "data" / "bdl.voice") == spoken("alto")
    assert spoken("alto") != spoken("bdl")


def test_sizes_are_limited(server):
    assert server.speak("Hi." + " " * 1997).status == 200
    assert server.speak("Hi." + " " * 1998).code == (413, "text_too_long")
    assert server.ask(SPEECH, b" " * 3_000_000).code == (413, "request_too_large")
    assert server.ask(SPEECH, iter([b" " * 10_000] * 300)).code == (413, "request_too_large")
    assert server.ask(SPEECH, iter([b'{"input"', b': "Hi"}'])).status == 200


@pytest.mark.parametrize(
    "text",
    [
        'a<break time="600s"/>' * 90,
        '<s>Wait.<break time="100s"/></s>' * 4,
        '<prosody duration="250s">' + "go on and " * 30 + "on</prosody>",
        '<prosody rate="10%">' + "The goose flew south for the winter. " * 30 + "</prosody>",
    ],
    ids=["breaks", "sentences", "duration", "rate"],
)
def test_a_small_request_cannot_ask_for_endless_audio(server, rendered, text):
    assert server.speak(text, markup="ssml").code == (413, "audio_too_long")
    assert not rendered


@pytest.mark.parametrize("name", ["wav", "mp3"])
def test_audio_streams_and_a_dropped_client_frees_its_slot_and_stops_the_work(
    server, rendered, name
):
    with closing(server.connect()) as connection:
        connection.request("POST", SPEECH, LONG.replace("wav", name))
        with connection.getresponse() as response:
            assert len(response.read(4000)) == 4000
            assert len(rendered) == 1
            busy = server.speak()
            assert (*busy.code, busy.headers["Retry-After"]) == (429, "rate_limit_exceeded", "1")
    server.ask("/health")  # by whose reply the server has seen the client go
    rendered.gate.set()
    server.wait_until_active(0)
    assert len(rendered) <= 3
    assert server.speak().status == 200


def test_a_client_that_stalls_is_let_go():
    with serving(limits={"stall_s": 0.2}) as server:
        with closing(server.connect()) as connection:
            connection.request("POST", SPEECH, "{", {"Content-Length": "100"})
            assert connection.getresponse().status == 408
        with closing(server.connect()) as connection:
            pauses = {"input": 'Go<break time="150s"/>on.', "response_format": "wav"}
            connection.request("POST", SPEECH, json.dumps(pauses))
            with connection.getresponse() as response:
                server.wait_until_active(0)
                with pytest.raises(Exception, match="IncompleteRead"):
                    response.read()


def test_a_broken_rule_is_logged_and_the_client_learns_no_path(caplog):
    def broken(sentence):
        return [None] if sentence.text == "Ready." else 1 / 0

    with serving(accents=broken) as server:
        reply = server.speak()
        assert server.speak(accents="liberman").status == 200
    assert reply.code == (500, "server_error")
    assert b".py" not in reply.body and "ZeroDivisionError" in caplog.text


def test_the_key_guards_every_route_that_works():
    with serving(key="sesame") as server:
        for path in (SPEECH, "/v1/analyze", "/playground", "/v1/models"):
            body = None if path == "/v1/models" else {"input": "Hi"}
            assert server.ask(path, body).code == (401, "invalid_api_key")
            for wrong in ("Bearer sesam", "Bearer sésame", "Basic sesame", "Bearer "):
                assert server.ask(path, body, {"Authorization": wrong}).status == 401
            assert server.ask(path, body, {"Authorization": "bearer sesame"}).status == 200
        for path in ("/", "/health", "/openapi.json"):
            reply = server.ask(path)
            assert reply.status == 200 and b"sesame" not in reply.body


def test_foreign_hosts_and_origins_are_refused():
    with serving(hosts=["proxy.example"]) as server:

        def status(**headers):
            return server.ask("/v1/analyze", {"input": "Hi"}, headers).status

        for host in ("other.example", "127.0.0.1.other.example", "localhost.other.example", "["):
            assert status(Host=host) == 403
        for origin in ("http://other.example", "null", "http://127.0.0.1:1", ""):
            assert status(Origin=origin) == 403
        for host in ("LOCALHOST:1", "[::1]:1", "proxy.example"):
            assert status(Host=host) == 200
        assert status(Origin=server.url) == status(Origin="https://proxy.example") == 200
