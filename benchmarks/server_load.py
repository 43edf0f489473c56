"""Load a server of its own on loopback with good, malformed and dropped requests.

    python -m benchmarks.server_load [--requests 1000] [--clients 16]

It exits with 1 unless every good request got the audio that it got alone or a 429, most were
served, every malformed one got its 4xx, all slots came free, and the server's memory levelled off.
"""

import argparse
import hashlib
import http.client
import itertools
import json
import os
import random
import subprocess
import sys
import time
from collections import Counter
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager
from typing import Any, NamedTuple

import psutil

from topline.commands.serve import KEY_VARIABLE

SPEECH = "/v1/audio/speech"
TEXTS = (
    "The kettle is on.",
    "Did you lock the *back* door?",
    "It is 7:45. Your train leaves soon.",
    '<speak>Wait.<break time="300ms"/> Now turn left.</speak>',
    "That comes to $6.40, please.",
)
# Opus is left out, as each Ogg stream has a random serial number.
SETTINGS: tuple[dict[str, Any], ...] = (
    {"voice": "alloy"},
    {"voice": "onyx", "response_format": "wav", "speed": 1.25},
    {"response_format": "pcm", "accents": "liberman", "contour": "pierrehumbert"},
    {"response_format": "flac", "voice": "bdl", "contour": "ipo", "jitter": True, "seed": 3},
)
MALFORMED = (
    (b'{"input": "Hel', 400),
    (b"\xff\xfe\x00", 400),
    (b'{"input": 7}', 400),
    (b'{"input": "Hello", "accents": "nothing"}', 400),
    (b'{"input": "<speak><s>Hello</p></speak>"}', 400),
    (b'{"input": "Go<break time=\'500s\'/>on."}', 413),
    (json.dumps({"input": "word " * 4000}).encode(), 413),
    (b" " * 200_000, 413),
)
SHARES = {"good": 0.7, "malformed": 0.15, "dropped": 0.15}
LEVEL = 0.05
"""Memory is level if its peak in the last quarter is within this share of that in the second."""
_PATIENCE_S = 60


class Request(NamedTuple):
    kind: str
    body: bytes
    status: int = 200
    sent_share: float = 1.0


def good_bodies() -> list[bytes]:
    pairs = itertools.product(TEXTS, SETTINGS)
    return [json.dumps({"input": text, **fields}).encode() for text, fields in pairs]


def plan(count: int) -> list[Request]:
    """Clients drop out while sending, or after the first audio of a text that is new each time."""
    chance, good, requests = random.Random(0), good_bodies(), []
    for kind in chance.choices(list(SHARES), list(SHARES.values()), k=count):
        if kind == "good":
            requests.append(Request(kind, chance.choice(good)))
        elif kind == "malformed":
            requests.append(Request(kind, *chance.choice(MALFORMED)))
        else:
            name = "".join(chance.choices("abdeiklmnorstu", k=7))
            text = f"<speak><{name}/>" + f"Call {name} today. " * 12 + "</speak>"
            body = json.dumps({"input": text, **chance.choice(SETTINGS)}).encode()
            requests.append(Request(kind, body, sent_share=chance.choice((0.5, 1, 1))))
    return requests


@contextmanager
def own_server(slots: int) -> Iterator[tuple[int, psutil.Process]]:
    command = f"-m topline serve --host 127.0.0.1 --port 0 --max-requests {slots}".split()
    variables = {name: value for name, value in os.environ.items() if name != KEY_VARIABLE}
    with subprocess.Popen([sys.executable, *command], stdout=subprocess.PIPE, env=variables) as run:
        try:
            assert run.stdout
            if not (address := run.stdout.readline()):
                sys.exit("the server did not start")
            yield int(address.rpartition(b":")[2]), psutil.Process(run.pid)
        finally:
            run.kill()


def send(port: int, request: Request) -> tuple[int | None, bytes]:
    """The status and a digest of the body, as far as this kind of client waits for them."""
    with closing(_connection(port)) as connection:
        part = request.body[: round(request.sent_share * len(request.body))]
        connection.request("POST", SPEECH, part, {"Content-Length": str(len(request.body))})
        if request.sent_share < 1:
            return None, b""
        with connection.getresponse() as response:
            content = response.read(1000 if request.kind == "dropped" else None)
            return response.status, hashlib.sha256(content).digest()


def outcome(request: Request, status: int | None, digest: bytes, alone: dict[bytes, bytes]) -> str:
    if status == 429:
        return "429"
    if status not in (None, request.status):
        return f"WRONG status {status}"
    if request.kind == "good":
        return "same audio as alone" if digest == alone[request.body] else "WRONG audio"
    if request.kind == "malformed":
        return f"refused with {status}"
    return "left while sending" if status is None else "left during the audio"


def slots_come_free(port: int) -> bool:
    for _ in range(10 * _PATIENCE_S):
        with closing(_connection(port)) as connection:
            connection.request("GET", "/health")
            if not json.load(connection.getresponse())["active"]:
                return True
        time.sleep(0.1)
    return False


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--requests", type=int, default=1000)
    parser.add_argument("--clients", type=int, default=16)
    parser.add_argument("--slots", type=int, default=14, help="fewer than clients, to cause 429s")
    parser.add_argument("--seconds", type=float, default=600, help="send nothing after this time")
    arguments = parser.parse_args()
    memory_mb: list[float] = []
    with own_server(arguments.slots) as (port, server):
        first = {body: send(port, Request("good", body)) for body in good_bodies()}
        alone = {body: digest for body, (_, digest) in first.items()}
        start_s, start_cpu_s = time.monotonic(), sum(server.cpu_times()[:2])

        def client(request: Request) -> tuple[str, str]:
            if time.monotonic() - start_s > arguments.seconds:
                return request.kind, "WRONG: not sent in time"
            try:
                status, digest = send(port, request)
            except (OSError, http.client.HTTPException) as error:
                return request.kind, f"WRONG: {type(error).__name__}"
            memory_mb.append(server.memory_info().rss / 1e6)
            if status == 429:
                time.sleep(1)  # as Retry-After asks
            return request.kind, outcome(request, status, digest, alone)

        with ThreadPoolExecutor(arguments.clients) as clients:
            counts = Counter(clients.map(client, plan(arguments.requests)))
        are_free = slots_come_free(port)
        cpu_s = sum(server.cpu_times()[:2]) - start_cpu_s

    for (kind, result), count in sorted(counts.items()):
        print(f"{kind:10} {result:24} {count:5}")
    size = len(memory_mb)
    peaks_mb = [max(memory_mb[i * size // 4 : (i + 1) * size // 4], default=0) for i in range(4)]
    print("peak memory in each quarter:", ", ".join(f"{peak:.0f}" for peak in peaks_mb), "MB")
    print(f"the server's CPU time: {cpu_s:.0f} s")
    checks = {
        "every answer is right": not any("WRONG" in result for _, result in counts),
        "most good requests are served": counts["good", "same audio as alone"]
        > counts["good", "429"],
        "all slots come free": are_free,
        "memory levels off": peaks_mb[3] <= (1 + LEVEL) * peaks_mb[1],
    }
    for claim, holds in checks.items():
        print(f"{claim}: {'yes' if holds else 'NO'}")
    return 0 if all(checks.values()) else 1


def _connection(port: int) -> http.client.HTTPConnection:
    return http.client.HTTPConnection("127.0.0.1", port, timeout=_PATIENCE_S)


if __name__ == "__main__":
    sys.exit(main())
