"""The fields of a request. One JSON Schema for each both checks it and documents it.

`Pipeline` takes paths and Python functions in many options. Nothing reaches it from a request but
numbers, truth values and the names that these schemas list.
"""

import dataclasses
import json
from collections.abc import Mapping
from typing import Any, NamedTuple

from topline.core import limits, registry
from topline.core.built_in import VOICES_BY_GENDER
from topline.exports import FORMATS
from topline.frontend.reading import MARKUPS
from topline.inputs.options import shown
from topline.pipeline import Pipeline
from topline.prosody.named_tunes import TUNES
from topline.server.limits import Limits, Refusal
from topline.server.media import MEDIA_TYPES

Schema = dict[str, Any]

OPENAI_VOICES: dict[str, str | None] = {
    "alloy": None,  # what most clients send unasked, so it stands for the server's own voice
    **dict.fromkeys(("coral", "marin", "nova", "sage", "shimmer"), VOICES_BY_GENDER["female"]),
    **dict.fromkeys(
        ("ash", "ballad", "cedar", "echo", "fable", "onyx", "verse"), VOICES_BY_GENDER["male"]
    ),
}
_OPTIONS = frozenset(field.name for field in dataclasses.fields(Pipeline))
_TYPES: dict[str, tuple[tuple[type, ...], str]] = {
    "string": ((str,), "a string"),
    "number": ((int, float), "a number"),
    "integer": ((int,), "a whole number"),
    "boolean": ((bool,), "true or false"),
}


class Order(NamedTuple):
    """A checked request."""

    fields: dict[str, Any]
    warnings: list[str]

    @property
    def options(self) -> dict[str, Any]:
        """What it changes in the server's pipeline."""
        return {name: value for name, value in self.fields.items() if name in _OPTIONS}


def text_fields(bounds: Limits) -> dict[str, Schema]:
    """The fields that every route takes."""
    voices = list(dict.fromkeys([*registry.names("voice"), *OPENAI_VOICES]))
    return {
        "input": {"type": "string", "maxLength": bounds.chars, "description": "The text."},
        "context": {
            "type": "string",
            "maxLength": bounds.chars,
            "description": "What the other person has just said. It only moves the accents.",
        },
        "model": {"type": "string", "description": "Any name; it changes nothing."},
        "voice": _choice(voices, "One of Topline's voices, or of OpenAI's names for them."),
        "speed": _number((0.25, 4.0), "Times the server's own rate."),
        "phrasing": _choice(registry.names("phrasing"), "The phrasing rule."),
        "accents": _choice(registry.names("accents"), "The accent rule."),
        "contour": _choice(registry.names("contour"), "The contour model."),
        "preset": _choice(registry.names("preset"), "A published choice of all three."),
        "tune": _choice(list(TUNES), "A tune other than the neutral one."),
        "markup": _choice(list(MARKUPS), "How to read the text."),
        "pitch": _number(limits.PITCH_ST, "A shift in semitones."),
        "range": _number(limits.RANGE_SCALE, "Times the voice's usual pitch range."),
        "volume": _number(limits.VOLUME, "Times the usual amplitude."),
        "microprosody": {"type": "boolean", "description": "Add segments' effects on F0."},
        "jitter": {"type": "boolean", "description": "Add slight irregularity to F0."},
        "seed": _number((0, 2**32 - 1), "For every random choice.") | {"type": "integer"},
    }


def speech_fields(bounds: Limits) -> dict[str, Schema]:
    return text_fields(bounds) | {
        "response_format": _choice(list(MEDIA_TYPES), "pcm is 16 bits at 24 kHz.", default="mp3"),
        "sample_rate": _number(limits.SAMPLE_RATE_HZ, "In Hz, for pcm too.") | {"type": "integer"},
        "stream_format": _choice(["audio", "sse"], "Plain audio, or events.", default="audio"),
    }


def analysis_fields(bounds: Limits) -> dict[str, Schema]:
    text = "As for `topline analyze`."
    return text_fields(bounds) | {"format": _choice(list(FORMATS), text, default="json")}


def json_object(content: bytes) -> dict[str, Any]:
    try:
        value = json.loads(content)
    except (ValueError, RecursionError) as error:
        cause = "it is nested too deeply" if isinstance(error, RecursionError) else error
        message = f"the request is not JSON ({cause}); send one JSON object in UTF-8"
        raise Refusal(400, "invalid_json", message) from None
    if not isinstance(value, dict):
        raise Refusal(400, "invalid_json", f"the request is {shown(value)}; send a JSON object")
    return value


def checked(given: Mapping[str, Any], schemas: Mapping[str, Schema], bounds: Limits) -> Order:
    """The fields with their defaults. A null is as good as a field left out."""
    fields = {name: schema["default"] for name, schema in schemas.items() if "default" in schema}
    warnings = []
    for name, value in given.items():
        if value is None:
            continue
        if name == "voice" and isinstance(value, dict) and "id" in value:
            value = value["id"]
        if name in schemas:
            check_field(name, value, schemas[name])
            fields[name] = value
        elif name in _OPTIONS:
            remedy = "send 'speed'" if name == "rate" else "give it to `topline serve`"
            raise Refusal(400, "invalid_value", f"a request cannot set {name!r}; {remedy}", name)
        elif value != "":
            warnings.append(f"the field {shown(name)} is ignored; /openapi.json lists the fields")
    if "input" not in fields:
        raise Refusal(400, "missing_field", "there is no 'input'; give the text in it", "input")
    bounds.check_text(len(fields["input"]))
    if len(fields.get("context", "")) > bounds.chars:
        message = f"the context is past the limit of {bounds.chars} characters; send only its end"
        raise Refusal(413, "context_too_long", message, "context")
    if "voice" in fields and fields["voice"] not in registry.names("voice"):
        voice = OPENAI_VOICES[fields.pop("voice")]
        fields |= {"voice": voice} if voice else {}
    return Order(fields, warnings)


def check_field(name: str, value: Any, schema: Schema) -> None:
    types, wanted = _TYPES[schema["type"]]
    fits = type(value) in types
    if "enum" in schema:
        fits, wanted = fits and value in schema["enum"], f"one of {', '.join(schema['enum'])}"
    elif "minimum" in schema:
        low, high = schema["minimum"], schema["maximum"]
        fits, wanted = fits and low <= value <= high, f"{wanted} from {low:.10g} to {high:.10g}"
    if not fits:
        raise Refusal(400, "invalid_value", f"{name} cannot be {shown(value)}; give {wanted}", name)


def _choice(names: list[str], description: str, **more: str) -> Schema:
    return {"type": "string", "enum": names, "description": description, **more}


def _number(bounds: tuple[float, float], description: str) -> Schema:
    low, high = bounds
    return {"type": "number", "minimum": low, "maximum": high, "description": description}
