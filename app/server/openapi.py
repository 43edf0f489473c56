"""The OpenAPI description of the routes, made from the schemas that check the requests."""

from collections.abc import Mapping

from topline.core.version import VERSION
from topline.server.exchange import WARNINGS_HEADER
from topline.server.fields import Schema, analysis_fields, speech_fields
from topline.server.limits import MAX_SENTENCE_S, Limits
from topline.server.media import MEDIA_TYPES

_TEXT: Schema = {"type": "string"}
_TEXT_OR_NULL: Schema = {"type": ["string", "null"]}


def openapi(limits: Limits, *, needs_key: bool) -> Schema:
    security: Schema = {"security": [{"key": []}] if needs_key else []}
    refusals = {
        "400": "A field or the text cannot be used.",
        "401": "The API key is missing or wrong.",
        "403": "The Host or Origin is foreign.",
        "408": f"The body did not arrive within {limits.stall_s:g} s.",
        "413": f"Past {limits.chars} characters, {limits.body_bytes} bytes, {limits.audio_s:g} s "
        f"of audio, or {MAX_SENTENCE_S:g} s for one sentence.",
        "429": f"Past {limits.requests} requests at once.",
    }
    error = _json({"$ref": "#/components/schemas/Error"})
    errors = {status: {"description": text, "content": error} for status, text in refusals.items()}
    warnings = {WARNINGS_HEADER: {"description": "A JSON list of warnings.", "schema": _TEXT}}

    def post(name: str, summary: str, fields: Mapping[str, Schema], content: Schema) -> Schema:
        body = _json(_object(**fields) | {"required": ["input"]})
        good = {"description": summary, "headers": warnings, "content": content}
        operation = {
            "operationId": name,
            "summary": summary,
            "requestBody": {"required": True, "content": body},
            "responses": {"200": good, **errors},
        }
        return {"post": operation | security}

    audio: Schema = {kind: {} for kind in (*MEDIA_TYPES.values(), "text/event-stream")}
    sentence = {"type": "object", "description": "A line of `topline analyze --format json`."}
    analysis = _json(_object(sentences=_list(sentence), warnings=_list(_TEXT)))
    analysis["text/plain"] = {"schema": _TEXT}
    models = _object(object=_TEXT, data=_list(_object(id=_TEXT)))
    model = _get("retrieveModel", "The model of this id.", _object(id=_TEXT))
    model["parameters"] = [{"name": "model", "in": "path", "required": True, "schema": _TEXT}]
    model["responses"]["404"] = {"description": "There is no such model.", "content": error}
    named = _list(_object(id=_TEXT, name=_TEXT))
    health = _object(status=_TEXT, version=_TEXT, active={"type": "integer"})
    problem = _object(message=_TEXT, type=_TEXT, param=_TEXT_OR_NULL, code=_TEXT)
    return {
        "openapi": "3.1.0",
        "info": {"title": "Topline", "version": VERSION},
        "paths": {
            "/v1/audio/speech": post("speak", "Streamed speech.", speech_fields(limits), audio),
            "/v1/analyze": post(
                "analyze", "Phrases, accents, times and F0.", analysis_fields(limits), analysis
            ),
            "/v1/models": {"get": _get("listModels", "The one model.", models) | security},
            "/v1/models/{model}": {"get": model | security},
            "/v1/audio/models": {"get": _get("audioModels", "The model.", _object(models=named))},
            "/v1/audio/voices": {"get": _get("listVoices", "The voices.", _object(voices=named))},
            "/health": {"get": _get("health", "The version, and the requests in hand.", health)},
        },
        "components": {
            "schemas": {"Error": _object(error=problem)},
            "securitySchemes": {"key": {"type": "http", "scheme": "bearer"}},
        },
    }


def _get(name: str, summary: str, schema: Schema) -> Schema:
    good = {"description": summary, "content": _json(schema)}
    return {"operationId": name, "summary": summary, "responses": {"200": good}}


def _json(schema: Schema) -> Schema:
    return {"application/json": {"schema": schema}}


def _object(**properties: Schema) -> Schema:
    return {"type": "object", "properties": properties, "required": list(properties)}


def _list(item: Schema) -> Schema:
    return {"type": "array", "items": item}
