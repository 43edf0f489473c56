"""Wyoming, the protocol of Home Assistant's voice services.

An event is a line of JSON, then the data and payload whose lengths that line gives. They are read
here, as the `wyoming` package's reader accepts any length.
"""

import asyncio
import json
import logging
import os
import queue
import socket
from collections.abc import Iterator
from concurrent.futures import Executor, ThreadPoolExecutor
from contextlib import suppress
from functools import partial
from typing import Any, NamedTuple

from topline.core import registry
from topline.core.flush import FLUSH
from topline.core.sentence import Samples, Sentence
from topline.core.version import VERSION
from topline.inputs.options import shown
from topline.inputs.sources import NoWordsError
from topline.pipeline import Pipeline
from topline.server.exchange import until
from topline.server.fields import Order, check_field, checked, json_object, text_fields
from topline.server.limits import Refusal, refusal_for
from topline.server.service import RequestWork, Service
from topline.vocoder.audio_files import to_pcm16

_CHUNK_BYTES = 4096
_GONE = (ConnectionError, asyncio.IncompleteReadError, TimeoutError)
_LINGER_S = 1.0
_LOOK_EVERY_S = 0.05


class Event(NamedTuple):
    type: str
    data: dict[str, Any]


class _Reader(asyncio.StreamReader):
    """Tells that the client has stopped sending, even while earlier events wait unread."""

    def __init__(self, limit: int) -> None:
        super().__init__(limit)
        self.ended = asyncio.Event()

    def feed_eof(self) -> None:
        super().feed_eof()
        self.ended.set()

    def set_exception(self, exc: Any) -> None:
        super().set_exception(exc)
        self.ended.set()


def protocol(service: Service) -> asyncio.StreamReaderProtocol:
    """For one new client."""
    reader = _Reader(service.limits.body_bytes)
    return asyncio.StreamReaderProtocol(
        reader, lambda _, writer: Connection(service, reader, writer).serve()
    )


class Connection:
    """One client's events, answered in turn. An error ends the connection."""

    def __init__(self, service: Service, reader: _Reader, writer: asyncio.StreamWriter) -> None:
        self._service, self._limits = service, service.limits
        self._reader, self._writer = reader, writer
        # A write then ends only when all of it has left, so cutting the connection loses nothing.
        writer.transport.set_write_buffer_limits(0)

    async def serve(self) -> None:
        try:
            await until(self._hang_up(), self._answer_all())
        except (*_GONE, asyncio.CancelledError):
            pass
        except Exception as error:
            refusal = refusal_for(error)
            # Home Assistant shows its user only that speech failed.
            logging.getLogger("topline").warning("refused a Wyoming request: %s", refusal)
            with suppress(OSError, asyncio.CancelledError):
                await self._write("error", {"text": str(refusal), "code": refusal.code})
                # Closing with input unread would reset the connection, and lose the error.
                self._writer.write_eof()
                async with asyncio.timeout(_LINGER_S):
                    while await self._reader.read(_CHUNK_BYTES):
                        pass
        finally:
            self._writer.transport.abort()

    async def _answer_all(self) -> None:
        while True:
            await self._answer(await self._read())

    async def _hang_up(self) -> None:
        """Wait until the client has gone. One that has only closed its sending half still listens.

        Only a write tells them apart, and JSON allows a space before the next event.
        """
        await self._reader.ended.wait()
        await asyncio.sleep(_LOOK_EVERY_S)
        if not self._writer.is_closing():
            self._writer.write(b" ")
        link = self._writer.get_extra_info("socket")
        while not (
            self._writer.is_closing() or link.getsockopt(socket.SOL_SOCKET, socket.SO_ERROR)
        ):
            await asyncio.sleep(_LOOK_EVERY_S)

    async def _answer(self, event: Event) -> None:
        """The protocol has a service pass over the events that are not meant for it."""
        if event.type == "describe":
            await self._write("info", {"tts": [_program(self._service.base)]})
        elif event.type == "ping":
            await self._write("pong", {"text": event.data.get("text")})
        elif event.type == "synthesize":
            with self._service.job(self._order(event.data, event.data.get("text"))) as job:
                pipeline, sentences = await job.to_speak()
                await self._speak(job, pipeline, iter(sentences), [job.order.fields["input"]])
            await self._write("audio-stop", {"warnings": job.warnings})
        elif event.type == "synthesize-start":
            with self._service.job(self._order(event.data, "")) as job:
                await self._stream(job)
            await self._write("audio-stop", {"warnings": job.warnings})
            await self._write("synthesize-stopped", {})

    def _order(self, data: dict[str, Any], text: object) -> Order:
        check_field("text", text, {"type": "string"})
        voice = data.get("voice")
        name = voice.get("name") if isinstance(voice, dict) else voice
        if name == _own_voice(self._service.base):
            name = None
        given = {"input": text, "voice": name, "markup": data.get("text_format")}
        context = data.get("context")  # the protocol's own is an object, which may hold anything
        said = context.get("text") if isinstance(context, dict) else context
        given["context"] = said if isinstance(said, str) else None
        return checked(given, text_fields(self._limits), self._limits)

    async def _stream(self, job: RequestWork) -> None:
        """Speak each sentence as soon as its text has come, as if the text had come whole."""
        pipeline = await job.pipeline()
        pieces: queue.SimpleQueue[str | None] = queue.SimpleQueue()
        thread = ThreadPoolExecutor(1)
        received: list[str] = []

        def sentences() -> Iterator[Sentence]:
            with suppress(NoWordsError):  # an assistant may find that it has nothing to say
                yield from job.analysis(pipeline, iter(pieces.get, None))

        speaking = asyncio.ensure_future(self._speak(job, pipeline, sentences(), received, thread))
        try:
            await until(asyncio.shield(speaking), self._receive_text(pieces, received))
            pieces.put(None)
            await speaking
        finally:
            speaking.cancel()
            pieces.put(None)
            thread.shutdown(wait=False)

    async def _receive_text(
        self, pieces: queue.SimpleQueue[str | None], received: list[str]
    ) -> None:
        """The `synthesize` among these events repeats the text for older services."""
        length = 0
        while (event := await self._read()).type != "synthesize-stop":
            if event.type == "synthesize-chunk":
                check_field("text", event.data.get("text"), {"type": "string"})
                length += len(event.data["text"])
                self._limits.check_text(length)
                if event.data["text"]:
                    received.append(event.data["text"])
                    pieces.put(event.data["text"])
                if event.data.get("flush") is True:
                    pieces.put(FLUSH)
            elif event.type == "ping":
                await self._answer(event)

    async def _speak(
        self,
        job: RequestWork,
        pipeline: Pipeline,
        sentences: Iterator[Sentence],
        text: list[str],
        thread: Executor | None = None,
    ) -> None:
        form = {"rate": pipeline.sample_rate, "width": 2, "channels": 1}
        sentence = await job.run(lambda: next(sentences, None), thread)
        await self._write("audio-start", form)
        if not sentence:
            await self._write_audio(job.silence(pipeline, "".join(text)), form)
        while sentence:
            await self._write_audio(await job.run(partial(pipeline.synthesize, sentence)), form)
            sentence = await job.run(lambda: next(sentences, None), thread)

    async def _write_audio(self, samples: Samples, form: dict[str, int]) -> None:
        audio = to_pcm16(samples).tobytes()
        for start in range(0, len(audio), _CHUNK_BYTES):
            await self._write("audio-chunk", form, audio[start : start + _CHUNK_BYTES])

    async def _read(self) -> Event:
        async with asyncio.timeout(self._limits.stall_s):
            try:
                line = await self._reader.readuntil()
            except asyncio.LimitOverrunError:
                self._limits.check_body(self._limits.body_bytes + 1)
                raise
            header = json_object(line)
            kind, data = header.get("type"), header.get("data") or {}
            lengths = [header.get(name) or 0 for name in ("data_length", "payload_length")]
            are_counts = all(type(length) is int and length >= 0 for length in lengths)
            if not (isinstance(kind, str) and isinstance(data, dict) and are_counts):
                message = f"{shown(header)} is no Wyoming event; check its type, data and lengths"
                raise Refusal(400, "invalid_event", message)
            self._limits.check_body(sum(lengths))
            content = await self._reader.readexactly(sum(lengths))
        return Event(kind, data | (json_object(content[: lengths[0]]) if lengths[0] else {}))

    async def _write(self, kind: str, data: dict[str, Any], payload: bytes = b"") -> None:
        content = json.dumps(data).encode()
        header = {"type": kind, "data_length": len(content)}
        header |= {"payload_length": len(payload)} if payload else {}
        self._writer.write(json.dumps(header).encode() + b"\n" + content + payload)
        async with asyncio.timeout(self._limits.stall_s):
            await self._writer.drain()


def _own_voice(base: Pipeline) -> str:
    """The name of the server's own voice, without the folder if it came from a file."""
    return os.path.basename(str(base.voice)).removesuffix(".voice")


def _program(base: Pipeline) -> dict[str, Any]:
    common = {"attribution": {"name": "Topline", "url": ""}, "installed": True}
    common |= {"version": VERSION}
    voices = [
        {"name": name, "description": name, "languages": ["en_US"], **common}
        for name in dict.fromkeys([_own_voice(base), *registry.names("voice")])
    ]
    return {
        "name": "topline",
        "description": "Rule-based prosody for text-to-speech",
        "voices": voices,
        "supports_synthesize_streaming": True,
        **common,
    }
