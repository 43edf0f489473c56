"""The page at `/`, and the pictures that it asks for."""

import base64
import hashlib
import json
from html import escape
from itertools import groupby
from string import Template
from typing import Any

from topline.core import registry
from topline.core.sentence import Sentence
from topline.core.speaker import PitchRange
from topline.drawing.contours import contour_svg
from topline.drawing.pages import asset
from topline.drawing.trees import tree_svg
from topline.frontend.syntax.focus import is_emphasised
from topline.pipeline import Pipeline
from topline.prosody.named_tunes import TUNES
from topline.server.exchange import Answer
from topline.server.service import RequestWork
from topline.server.variants import KINDS, method_names


def page(base: Pipeline, *, needs_key: bool) -> tuple[str, str]:
    """The page, and a security policy that lets it reach this server and nothing else."""
    usual = method_names(vars(base))
    menus = [_menu(kind, usual[kind], registry.names(kind)) for kind in KINDS]
    menus.append(_menu("tune", base.tune or "neutral", list(TUNES)))
    voices = registry.names("voice")
    menus.append(_menu("voice", str(base.voice) if base.voice in voices else "default", voices))
    script = asset("server", "playground.js")
    sheets = [("drawing", "page.css"), ("drawing", "drawing.css"), ("server", "playground.css")]
    html = Template(asset("server", "playground.html")).substitute(
        style="".join(asset(*sheet) for sheet in sheets),
        menus="\n".join(menus),
        key="" if needs_key else " hidden",
        script=script,
    )
    digest = base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()
    policy = (
        "default-src 'none'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'; "
        "connect-src 'self'; img-src data:; media-src blob:; style-src 'unsafe-inline'; "
        f"script-src 'sha256-{digest}'"
    )
    return html, policy


async def view(job: RequestWork) -> Answer:
    pipeline, sentences = await job.analyze()

    def written() -> bytes:
        views = [_sentence_view(sentence, pipeline.pitch_range) for sentence in sentences]
        return json.dumps({"sentences": views, "warnings": job.warnings}).encode()

    return Answer("application/json", iter([await job.run(written)]))


def _sentence_view(sentence: Sentence, pitch_range: PitchRange) -> dict[str, Any]:
    """A token is a stretch of the input that markup can enclose, with the words spoken for it."""
    tokens = []
    for span, group in groupby(sentence.words, lambda word: word.span):
        words = list(group)
        tokens.append(
            {
                "span": span,
                "text": " ".join(word.text for word in words),
                "words": len(words),
                "focused": any(map(is_emphasised, words)),
                "accented": any(word.accent for word in words),
                "rule": "; ".join(dict.fromkeys(word.rule for word in words if word.rule)),
            }
        )
    focused = [index for index, word in enumerate(sentence.words) if is_emphasised(word)]
    return {
        "start": sentence.start_s,
        "end": sentence.end_s,
        "tokens": tokens,
        "contour": contour_svg([sentence], pitch_range=pitch_range, marked=focused),
        "tree": tree_svg(sentence),
    }


def _menu(kind: str, usual: str, names: list[str]) -> str:
    """The server's own choice comes first, and is sent as no choice."""
    others = "".join(f"<option>{escape(name)}</option>" for name in names if name != usual)
    return (
        f'<div><label for="{kind}">{kind.capitalize()}</label><select id="{kind}">'
        f'<option value="">{escape(usual)}</option>{others}</select></div>'
    )
