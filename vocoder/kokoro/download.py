"""Fetch Kokoro's files by `huggingface_hub`, each whole or not at all."""

import hashlib
import os
import re
import shutil
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import Any

from topline.core.errors import InputError, ToplineError
from topline.core.extras import install_command
from topline.core.files import replacing
from topline.core.version import VERSION
from topline.vocoder.kokoro.folder import MODEL, TOKENIZER, VARIABLE

REPOSITORY = "onnx-community/Kokoro-82M-v1.0-ONNX"
REVISION = "1939ad2a8e416c0acfeecc08a694d14ef25f2231"
"""`network` cuts the model at tensors that it knows by name, which another export need not have."""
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

_STAGING = ".topline-download"
_RETRY_AFTER_S = (1.0, 4.0)
"""The client resumes a transfer that breaks off. These are for a hub that does not answer well."""
_WATCH_EVERY_S = 0.2
_AGAIN = "run `topline download kokoro` again, which keeps the files that are whole"


class NotOnHubError(ToplineError):
    """The hub answers, but does not give out this file."""


def lacking(folder: Path) -> list[str]:
    return [name for name in FILES if not os.path.isfile(folder / name)]


@contextmanager
def downloading(folder: Path) -> Iterator[Callable[[str, Progress], None]]:
    """Give a function that fetches one of `FILES` into the folder. Another run waits its turn."""
    hub, staging = _client(), folder / _STAGING
    with ExitStack() as stack:
        try:
            folder.mkdir(parents=True, exist_ok=True)
            stack.enter_context(hub.utils.WeakFileLock(folder / f"{_STAGING}.lock"))
            shutil.rmtree(staging, ignore_errors=True)  # a killed run's
            staging.mkdir()
        except OSError as error:
            raise _unwritable(folder, error) from None
        stack.callback(shutil.rmtree, staging, ignore_errors=True)
        yield lambda name, progress: _fetch(hub, name, folder, progress)


def _endpoint() -> str:
    """The client itself reads `HF_ENDPOINT` only as it is imported, and checks nothing."""
    hub = (os.environ.get("HF_ENDPOINT") or "https://huggingface.co").rstrip("/")
    if not re.match(r"https?://[^/\s]", hub):
        raise InputError(f"HF_ENDPOINT is {hub!r}; give an address that begins with https://")
    return hub


def _client() -> Any:
    try:
        import huggingface_hub
        import huggingface_hub.errors
        import huggingface_hub.utils
    except ImportError:
        raise ToplineError(
            f"downloading needs huggingface_hub; run `{install_command('neural')}`"
        ) from None
    hub: Any = huggingface_hub
    if "HF_HUB_VERBOSITY" not in os.environ:
        hub.utils.logging.set_verbosity_error()
    if "HF_HUB_DISABLE_PROGRESS_BARS" not in os.environ:
        hub.utils.disable_progress_bars()
    return hub


def _fetch(hub: Any, name: str, folder: Path, progress: Progress) -> None:
    target = folder / name
    if target.is_file():
        return  # by the run that this one waited for
    try:
        target.parent.mkdir(exist_ok=True)
    except OSError as error:
        raise _unwritable(target.parent, error) from None
    if isinstance(cached := hub.try_to_load_from_cache(REPOSITORY, name, revision=REVISION), str):
        with replacing(target) as scratch:
            shutil.copyfile(cached, scratch)
        return
    if hub.constants.HF_HUB_OFFLINE:
        raise NotOnHubError(
            f"Kokoro's {name} is neither in {folder} nor in the hub's cache, and HF_HUB_OFFLINE is "
            "set; unset it, or copy the file there"
        )
    url = hub.hf_hub_url(REPOSITORY, name, revision=REVISION, endpoint=_endpoint())
    for wait_s in (*_RETRY_AFTER_S, None):
        try:
            shutil.move(_checked(hub, name, url, folder / _STAGING, progress), target)
            return
        except ToplineError:
            raise
        except Exception as error:  # those of the client and its transports have no common class
            if isinstance(error, OSError) and error.errno and error.filename:
                raise _unwritable(folder, error) from None
            status = getattr(getattr(error, "response", None), "status_code", None)
            if wait_s is None or status in (401, 403, 404):
                raise _failure(url, status, error) from None
            time.sleep(wait_s)


def _checked(hub: Any, name: str, url: str, staging: Path, progress: Progress) -> Path:
    """The hub states a large file's SHA-256, but its client checks only the length."""
    caller = {"library_name": "topline", "library_version": VERSION}
    stated = hub.get_hf_file_metadata(url, **caller)
    if not stated.commit_hash:
        raise ToplineError(
            f"{url} gave a web page or other answer that is not the hub's; "
            f"sign in to the network or check HF_ENDPOINT, and {_AGAIN}"
        )
    with _watched(staging, lambda done: progress(done, stated.size)):
        place = {"revision": REVISION, "local_dir": staging, "endpoint": _endpoint()}
        path = Path(hub.hf_hub_download(REPOSITORY, name, **place, **caller))
    progress(path.stat().st_size, stated.size)
    with path.open("rb") as file:
        digest = hashlib.file_digest(file, "sha256").hexdigest()
    if len(stated.etag or "") == len(digest) and stated.etag != digest:
        raise ToplineError(f"{url} came damaged: its checksum is not the hub's; {_AGAIN}")
    return path


@contextmanager
def _watched(staging: Path, tell: Callable[[int], None]) -> Iterator[None]:
    """Only the newest clients report their progress, but all write to an `.incomplete` file."""
    ended = threading.Event()

    def watch() -> None:
        while not ended.wait(_WATCH_EVERY_S):
            with suppress(OSError):
                for path in staging.rglob("*.incomplete"):
                    tell(path.stat().st_size)

    watcher = threading.Thread(target=watch, daemon=True)
    watcher.start()
    try:
        yield
    finally:
        ended.set()
        watcher.join()


def _failure(url: str, status: int | None, error: Exception) -> ToplineError:
    if status == 401:
        return ToplineError(f"{url} answered 401; set HF_TOKEN to a token that the hub accepts")
    if status in (403, 404):
        return NotOnHubError(f"{url} is not given out ({status}); check HF_ENDPOINT, if it is set")
    if status:
        return ToplineError(f"{url} answered {status}; {_AGAIN}")
    cause = " ".join(str(error).split())[:200] or type(error).__name__
    return ToplineError(f"cannot fetch {url}: {cause}; check the network and disk, and {_AGAIN}")


def _unwritable(place: Path, error: OSError) -> InputError:
    return InputError(
        f"cannot download into {place}: {error.strerror}; set {VARIABLE} to another folder"
    )
