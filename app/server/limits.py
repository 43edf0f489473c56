"""What one request may ask for, and how it is refused."""

import logging
import traceback
from dataclasses import dataclass

from topline.core.errors import InputError, RuleError

MAX_SENTENCE_S = 180.0
"""A sentence is rendered whole, so this bounds memory. 100 words at speed 0.25 fit."""

_BYTES_PER_CHAR = 12  # an emoji, as JSON escapes it
_OTHER_FIELDS_BYTES = 8192


class Refusal(InputError):
    """A request that is not served, with its HTTP status and OpenAI's `code` and `param`."""

    def __init__(self, status: int, code: str, message: str, param: str | None = None) -> None:
        super().__init__(message)
        self.status, self.code, self.param = status, code, param


@dataclass(frozen=True, kw_only=True)
class Limits:
    chars: int = 10_000
    audio_s: float = 1200.0
    requests: int = 16
    stall_s: float = 120.0
    """How long to wait for a client that has stopped sending or reading."""

    @property
    def body_bytes(self) -> int:
        return _BYTES_PER_CHAR * self.chars + _OTHER_FIELDS_BYTES

    def check_body(self, size: int) -> None:
        if size > self.body_bytes:
            message = f"the request is past the limit of {self.body_bytes:,} bytes; send less text"
            raise Refusal(413, "request_too_large", message)

    def check_text(self, length: int) -> None:
        if length > self.chars:
            message = f"the text is past the limit of {self.chars:,} characters; send it in parts"
            raise Refusal(413, "text_too_long", message, "input")

    def check_audio(self, start_s: float, end_s: float) -> None:
        """Check a sentence's times."""
        if end_s > self.audio_s:
            problem = f"the audio would pass the limit of {self.audio_s:g} s"
        elif end_s - start_s > MAX_SENTENCE_S:
            problem = (
                f"a sentence would last {end_s - start_s:.0f} s with its pauses, "
                f"and the limit is {MAX_SENTENCE_S:g} s"
            )
        else:
            return
        remedy = "ask for less text, shorter breaks or a faster rate"
        raise Refusal(413, "audio_too_long", f"{problem}; {remedy}", "input")


def refusal_for(error: Exception) -> Refusal:
    """What to tell the client. Our own faults may name files, so only the log gets those."""
    if isinstance(error, Refusal):
        return error
    if isinstance(error, InputError) and not isinstance(error, RuleError):
        return Refusal(400, "invalid_input", str(error))
    place = traceback.extract_tb(error.__traceback__)[-1]
    logging.getLogger("topline").error("%r at %s, line %s", error, place.filename, place.lineno)
    return Refusal(500, "server_error", "the server failed on this request; its log has the cause")
