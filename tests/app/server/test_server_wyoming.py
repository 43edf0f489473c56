"""Wyoming, through its official client."""

import asyncio
import json
import os
import socket
import struct
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from functools import partial

import pytest
from processes import wait_until
from serving import serving

import topline
from support import need_module
from topline.server.turns import Turns

TEXT = "The door is open. The lights are on. It is late. Shall I lock the door?"


@pytest.fixture(scope="module")
def server():
    with serving(limits={"chars": 500, "requests": 1}) as running:
        yield running


@pytest.fixture
def tts():
    return need_module("wyoming.tts")


def talk(server, conversation):
    async def connected():
        client = need_module("wyoming.client").AsyncTcpClient("127.0.0.1", server.wyoming_port)
        async with asyncio.timeout(120), client:
            return await conversation(client)

    with ThreadPoolExecutor(1) as thread:
        return thread.submit(asyncio.run, connected()).result()


async def send(client, *messages):
    for message in messages:
        await client.write_event(message.event())


async def read_to(client, last):
    events = [await client.read_event()]
    while events[-1].type not in (last, "error"):
        events.append(await client.read_event())
    return events


def answer(server, *messages, last="audio-stop"):
    async def conversation(client):
        await send(client, *messages)
        return await read_to(client, last)

    return talk(server, conversation)


def audio_of(events):
    chunk = need_module("wyoming.audio").AudioChunk
    chunks = [chunk.from_event(event) for event in events if chunk.is_type(event.type)]
    assert {(each.rate, each.width, each.channels) for each in chunks} == {(16_000, 2, 1)}
    return b"".join(each.audio for each in chunks)


def test_it_describes_itself_and_answers_pings(server):
    info, ping = need_module("wyoming.info"), need_module("wyoming.ping")
    described, pong = answer(server, info.Describe(), ping.Ping("x"), last="pong")
    (program,) = info.Info.from_event(described).tts
    assert program.installed and program.supports_synthesize_streaming
    assert [voice.name for voice in program.voices] == ["alto", "baritone", "slt", "bdl"]
    assert ping.Pong.from_event(pong).text == "x"


def test_a_whole_text_gives_the_librarys_audio(server, tts):
    events = answer(server, tts.Synthesize(TEXT, tts.SynthesizeVoice("bdl")))
    assert events[0].type == "audio-start"
    assert audio_of(events) == topline.say(TEXT, voice="bdl").pcm16()


def test_streamed_text_is_spoken_as_it_comes_and_sounds_the_same(server, tts):
    whole = list(topline.stream(TEXT))
    early = sum(len(chunk.pcm16()) for chunk in whole[:2])
    cut = TEXT.index("late")

    async def conversation(client):
        await send(client, tts.SynthesizeStart(), *map(tts.SynthesizeChunk, TEXT[:cut]))
        events = []
        while sum(len(event.payload or b"") for event in events) < early:
            events.append(await client.read_event())
        rest = tts.SynthesizeChunk(TEXT[cut:]), tts.Synthesize(TEXT), tts.SynthesizeStop()
        await send(client, *rest)
        events += await read_to(client, "synthesize-stopped")
        await send(client, tts.SynthesizeStart(), tts.SynthesizeStop())
        return events, await read_to(client, "synthesize-stopped")

    events, wordless = talk(server, conversation)
    assert audio_of(events) == b"".join(chunk.pcm16() for chunk in whole)
    kinds = ["audio-start", "audio-chunk", "audio-stop", "synthesize-stopped"]
    assert list(dict.fromkeys(each.type for each in wordless)) == kinds


@pytest.mark.parametrize("data", [{"text": "Hi.\n\n"}, {"text": "Hi", "flush": True}])
def test_a_blank_line_or_a_flush_releases_the_sentence(server, tts, data):
    async def conversation(client):
        await send(client, tts.SynthesizeStart())
        await client.write_event(tts.Event("synthesize-chunk", data))
        events = await read_to(client, "audio-chunk")
        await send(client, tts.SynthesizeStop())
        await read_to(client, "synthesize-stopped")
        return events

    assert audio_of(talk(server, conversation))


@pytest.mark.parametrize(
    "context", ["Is it a large one?", {"text": "Is it a large one?"}, {"a": 1}]
)
def test_a_context_is_what_the_other_person_said(server, tts, context):
    reply, said = "It is a large one.", None if context == {"a": 1} else "Is it a large one?"

    async def conversation(client):
        await client.write_event(tts.Event("synthesize", {"text": reply, "context": context}))
        return await read_to(client, "audio-stop")

    assert audio_of(talk(server, conversation)) == topline.say(reply, context=said).pcm16()


def test_warnings_come_with_the_end_of_the_audio(tts):
    with serving() as server:
        events = answer(server, tts.Synthesize("<blink>Hi</blink>", text_format="ssml"))
    assert "<blink>" in events[-1].data["warnings"][0]


def test_the_limits_are_those_of_http(server, tts):
    start, endless = tts.SynthesizeStart(), 'Go<break time="500s"/>on.'
    for messages, code in [
        ([tts.Synthesize("Hi. " * 200)], "text_too_long"),
        ([start, *[tts.SynthesizeChunk(" " * 100)] * 6], "text_too_long"),
        ([tts.Synthesize("Hi. " * 50_000)], "request_too_large"),
        ([tts.Synthesize(endless)], "audio_too_long"),
        ([start, tts.SynthesizeChunk(endless + " And so on. And ")], "audio_too_long"),
        ([tts.Synthesize("Hi", tts.SynthesizeVoice("own.voice"))], "invalid_value"),
        ([start, tts.SynthesizeChunk(7)], "invalid_value"),
        ([tts.Synthesize("<speak>Oh</p>")], "invalid_input"),
    ]:
        assert [event.data.get("code") for event in answer(server, *messages)] == [code]
        server.wait_until_active(0)


def test_the_protocols_share_the_slots_and_a_dropped_stream_frees_its_own(server, tts):
    with socket.create_connection(("127.0.0.1", server.wyoming_port)) as holder:
        holder.sendall(b'{"type": "synthesize-start"}\n')
        server.wait_until_active(1)
        assert server.speak().status == 429
        assert answer(server, tts.Synthesize("Hi"))[0].data["code"] == "rate_limit_exceeded"
    server.wait_until_active(0)
    assert audio_of(answer(server, tts.Synthesize("Hi")))


@pytest.mark.parametrize(
    ("sent", "code"),
    [
        (b"POST / HTTP/1.1\r\n", "invalid_json"),
        (b'{"type": "synthesize", "data": [1]}\n', "invalid_event"),
        (b'{"type": "synthesize", "data_length": -1}\n', "invalid_event"),
        (b'{"type": "audio-chunk", "payload_length": 9999999999}\n', "request_too_large"),
        pytest.param(b" " * 100_000, "request_too_large", id="endless line"),
    ],
)
def test_a_malformed_event_gets_an_error_and_ends_the_connection(server, sent, code):
    with socket.create_connection(("127.0.0.1", server.wyoming_port), timeout=60) as connection:
        connection.sendall(sent)
        with connection.makefile("rb") as stream:
            header, data = map(json.loads, stream)
    assert (header["type"], data["code"]) == ("error", code)


def event(kind, **data):
    return json.dumps({"type": kind, "data": data}).encode() + b"\n"


@pytest.fixture
def gated():
    """A server whose analysis of "Wait." goes on only when it is let, and a way to let it."""
    gate, seen = threading.Semaphore(0), []

    def contour(sentence, pitch_range):
        seen.append(sentence.text)
        assert sentence.text != "Wait." or gate.acquire(timeout=60)
        return pitch_range.floor_hz + 0 * sentence.frame_times_s()

    with serving(contour=contour) as running:
        yield running, gate, seen
        gate.release(10_000)


@pytest.mark.parametrize("resets", [False, True])
@pytest.mark.parametrize("after", [b"", event("ping")], ids=["alone", "with more"])
def test_clients_that_hang_up_while_they_wait_their_turn_free_their_slots(gated, resets, after):
    server, _, seen = gated
    workers = min(max(os.cpu_count(), 2), 4)
    with ExitStack() as stack:
        address = "127.0.0.1", server.wyoming_port
        for _ in range(workers):
            stack.enter_context(socket.create_connection(address)).sendall(
                event("synthesize", text="Wait.")
            )
        wait_until(lambda: seen.count("Wait.") == workers)
        with socket.create_connection(address) as leaver:
            leaver.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, struct.pack("ii", resets, 0))
            leaver.sendall(event("synthesize", text=TEXT) + after)
            server.wait_until_active(workers + 1)
        server.wait_until_active(workers)


def test_a_client_that_closes_only_its_sending_half_gets_its_audio(gated):
    server, gate, _ = gated
    with socket.create_connection(("127.0.0.1", server.wyoming_port), timeout=60) as connection:
        connection.sendall(event("synthesize", text="Wait."))
        connection.shutdown(socket.SHUT_WR)
        assert connection.recv(1, socket.MSG_PEEK) == b" "
        gate.release()
        with connection.makefile("rb") as stream:
            read = partial(need_module("wyoming.event").read_event, stream)
            kinds = [each.type for each in iter(read, None)]
    assert list(dict.fromkeys(kinds)) == ["audio-start", "audio-chunk", "audio-stop"]


def test_a_short_request_is_answered_before_long_ones_are_analysed(gated, tts):
    server, _, seen = gated
    with ExitStack() as stack:
        for _ in range(8):
            connection = socket.create_connection(("127.0.0.1", server.wyoming_port))
            stack.enter_context(connection).sendall(event("synthesize", text="It is late. " * 800))
        wait_until(lambda: len(seen) > 100)
        before = len(seen)
        assert audio_of(answer(server, tts.Synthesize("Hi.")))
        assert seen.index("Hi.") - before < 800


def test_the_step_that_is_due_first_goes_first_and_a_dropped_one_never():
    order, gate = [], threading.Event()
    with Turns(1) as turns:
        turns.submit_due(0, gate.wait)
        steps = {due: turns.submit_due(due, partial(order.append, due)) for due in (3, 1, 4, 2)}
        steps[4].cancel()
        gate.set()
    assert order == [1, 2, 3]
