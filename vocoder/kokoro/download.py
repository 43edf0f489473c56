"""Fetch Kokoro's files from the Hugging Face hub, each whole or not at all."""

import hashlib
import os
import re
import time
import urllib.error
import urllib.request
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from http.client import HTTPException
from pathlib import Path
from typing import Any

from topline.core.errors import InputError, ToplineError
from topline.core.files import replacing
from topline.core.version import VERSION
from topline.vocoder.kokoro.folder import MODEL, TOKENIZER, VARIABLE

REPOSITORY = "onnx-community/Kokoro-82M-v1.0-ONNX"
ENGLISH_VOICES = """
    af_alloy af_aoede af_bella af_heart af_jessica af_kore af_nicole af_nova af_river af_sarah
    af_sky am_adam am_echo am_eric am_fenrir am_liam am_michael am_onyx am_puck am_santa
    bf_alice bf_emma bf_isabella bf_lily bm_daniel bm_fable bm_george bm_lewis
""".split()
VOICES = [f"voices/{name}.bin" for name in ENGLISH_VOICES]
# The model is last, so that no voice is listed until all is there.
FILES = ["config.json", TOKENIZER, *VOICES, MODEL]

Progress = Callable[[int, int | None], None]
"""Is told the bytes so far, and their total if it is known."""

_BLOCK_BYTES = 1 << 18
_PATIENCE_S = 60
_AGAIN = "run `topline download kokoro` again, which keeps the files that are whole"


class NotOnHubError(ToplineError):
    """The hub answers, but does not give out this file."""


class _Checksum(urllib.request.BaseHandler):
    """The hub states a large file's SHA-256 as it sends the client on to its store."""

    sha256: str | None = None

    def http_response(self, _: object, answer: Any) -> Any:
        if found := re.search(r"\b[0-9a-f]{64}\b", answer.headers.get("X-Linked-ETag", "")):
            self.sha256 = found[0]
        return answer

    https_response = http_response


def source() -> str:
    """`HF_ENDPOINT` names a mirror, as it does for the hub's own client."""
    hub = (os.environ.get("HF_ENDPOINT") or "https://huggingface.co").rstrip("/")
    if not re.match(r"https?://[^/\s]", hub):
        raise InputError(f"HF_ENDPOINT is {hub!r}; give an address that begins with https://")
    return f"{hub}/{REPOSITORY}"


def lacking(folder: Path) -> list[str]:
    return [name for name in FILES if not os.path.isfile(folder / name)]


def fetch(name: str, folder: Path, progress: Progress) -> None:
    """Download one of `FILES` into its place in the folder."""
    url, target = f"{source()}/resolve/main/{name}", folder / name
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise _unwritable(target.parent, error.strerror) from None
    if not os.access(target.parent, os.W_OK):
        raise _unwritable(target.parent, "it is read-only")
    # A killed process leaves its scratch file. A live one writes to it, or gives up, sooner.
    for left in target.parent.glob(f".{target.stem}.*.part"):
        with suppress(OSError):
            if time.time() - left.stat().st_mtime > 2 * _PATIENCE_S:
                left.unlink()
    with replacing(target) as scratch, scratch.open("wb") as file:
        file.writelines(_blocks(url, progress))


def _blocks(url: str, progress: Progress) -> Iterator[bytes]:
    stated, digest, done = _Checksum(), hashlib.sha256(), 0
    request = urllib.request.Request(url, headers={"User-Agent": f"topline/{VERSION}"})
    with (
        _network_errors(url),
        urllib.request.build_opener(stated).open(request, timeout=_PATIENCE_S) as answer,
    ):
        total = answer.length
        if answer.headers.get_content_type() == "text/html":
            raise ToplineError(f"{url} gave a web page; sign in to the network, and {_AGAIN}")
        while block := answer.read(_BLOCK_BYTES):
            digest.update(block)
            done += len(block)
            progress(done, total)
            yield block
    if not done or total not in (None, done):
        raise ToplineError(f"{url} broke off after {done:,} bytes; {_AGAIN}")
    if stated.sha256 not in (None, digest.hexdigest()):
        raise ToplineError(f"{url} came damaged: its checksum is not the hub's; {_AGAIN}")


@contextmanager
def _network_errors(url: str) -> Iterator[None]:
    try:
        yield
    except urllib.error.HTTPError as error:
        error.close()
        if error.code in (403, 404):
            message = f"{url} is not given out ({error.code}); check HF_ENDPOINT, if it is set"
            raise NotOnHubError(message) from None
        raise ToplineError(f"{url} answered {error.code} {error.reason}; {_AGAIN}") from None
    except (OSError, HTTPException, ValueError) as error:
        cause = getattr(error, "reason", None) or error
        message = f"cannot fetch {url}: {cause}; check the network, and {_AGAIN}"
        raise ToplineError(message) from None


def _unwritable(place: Path, cause: str | None) -> InputError:
    return InputError(f"cannot download into {place}: {cause}; set {VARIABLE} to another folder")
