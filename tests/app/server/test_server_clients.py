"""What voice agents, Open WebUI and Home Assistant need of the server."""

import io
from unittest import mock

import pytest
import soundfile
from serving import serving
from test_server_wyoming import answer

from support import need_module
from topline import InputError
from topline.server.discovery import announced

NOTHING = ["😀", "...", "Привет, мир.", " \n", "你好"]


@pytest.fixture
def server():
    with serving() as running:
        yield running


@pytest.mark.parametrize(
    ("text", "format"), list(zip(NOTHING, ["mp3", "opus", "flac", "wav", "pcm"], strict=True))
)
def test_nothing_to_speak_is_a_short_silence(server, text, format, caplog):
    client = need_module("openai").OpenAI(api_key="none", base_url=f"{server.url}/v1")
    reply = client.audio.speech.create(model="m", voice="alloy", input=text, response_format=format)
    raw = {"format": "RAW", "subtype": "PCM_16", "samplerate": 24_000, "channels": 1}
    samples, rate = soundfile.read(io.BytesIO(reply.content), **raw if format == "pcm" else {})
    assert 0.1 < len(samples) / rate < 0.5
    assert abs(samples).max() < 0.001
    assert "no words to speak" in reply.response.headers["X-Topline-Warnings"]
    assert "no words to speak" in caplog.text


def test_wyoming_answers_nothing_to_speak_with_silence_and_logs_why(server, caplog):
    tts = need_module("wyoming.tts")
    streamed = [tts.SynthesizeStart(), tts.SynthesizeChunk("Привет"), tts.SynthesizeStop()]
    for messages in ([tts.Synthesize("😀")], [tts.Synthesize("")], streamed):
        audio = b"".join(event.payload or b"" for event in answer(server, *messages))
        assert len(audio) > 3200
        assert not any(audio)
    assert "Cyrillic" in caplog.text


def test_wyoming_logs_its_refusals(server, caplog):
    tts = need_module("wyoming.tts")
    request = tts.Synthesize("Hi.", voice=tts.SynthesizeVoice("nobody"))
    assert answer(server, request)[-1].type == "error"
    assert "refused a Wyoming request: voice cannot be 'nobody'" in caplog.text


def test_open_webui_gets_its_lists_without_a_key():
    with serving(key="secret") as server:
        voices = {
            each["id"]: each["name"] for each in server.ask("/v1/audio/voices").json["voices"]
        }
        assert {"slt", "bdl"} <= set(voices)
        assert [each["id"] for each in server.ask("/v1/audio/models").json["models"]] == ["topline"]
        assert server.speak().status == 401


def test_zeroconf_announces_the_port_and_withdraws_it():
    with mock.patch.object(need_module("zeroconf"), "Zeroconf") as made:
        with announced("127.0.0.1", 10201, "kitchen"):
            [service] = made.return_value.register_service.call_args.args
            made.return_value.close.assert_not_called()
        made.return_value.close.assert_called_once()
        made.assert_called_once_with(interfaces=["127.0.0.1"])
        with pytest.raises(InputError, match="letters"), announced("127.0.0.1", 1, "a.b"):
            pass
    assert (service.name, service.port) == ("kitchen._wyoming._tcp.local.", 10201)
    assert service.parsed_addresses() == ["127.0.0.1"]


def test_openais_client_retrieves_the_model_that_is_listed():
    openai = need_module("openai")
    with serving(key="k") as server, openai.OpenAI(base_url=f"{server.url}/v1", api_key="k") as api:
        (listed,) = api.models.list()
        assert api.models.retrieve(listed.id) == listed
        with pytest.raises(openai.NotFoundError, match="no model 'whisper-1'"):
            api.models.retrieve("whisper-1")
        assert server.ask("/v1/models/topline").status == 401


def test_flac_is_served_at_a_rate_that_it_lacks():
    with serving() as server:
        reply = server.speak(response_format="flac", sample_rate=96_001)
    assert soundfile.read(io.BytesIO(reply.body))[1] == 96_010
