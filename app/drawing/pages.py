"""The frame of a self-contained page, which may load nothing and run no script but its own."""

import base64
import hashlib
import json
from collections.abc import Iterable, Iterator
from html import escape
from importlib.resources import files


def asset(package: str, name: str) -> str:
    """A text file from the data folder of one of Topline's sub-packages."""
    return (files(f"topline.{package}") / "data" / name).read_text(encoding="utf-8")


def page(title: str, body: Iterable[str], *, style: str, script: str) -> Iterator[str]:
    """A whole page, piece by piece. `body` is HTML, in which users' text is already escaped."""
    digest = base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()
    policy = (
        "default-src 'none'; base-uri 'none'; form-action 'none'; img-src data:; media-src data:; "
        f"style-src 'unsafe-inline'; script-src 'sha256-{digest}'"
    )
    yield (
        '<!doctype html>\n<html lang="en">\n<head>\n<meta charset="utf-8">\n'
        f'<meta http-equiv="Content-Security-Policy" content="{policy}">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        f'<link rel="icon" href="data:,">\n<title>{escape(title)}</title>\n'
        f"<style>\n{asset('drawing', 'page.css')}{style}</style>\n</head>\n<body>\n"
    )
    for piece in body:
        # A file name that is no valid UTF-8 reaches us with surrogates in it.
        yield piece.encode(errors="replace").decode()
    yield f"<script>{script}</script>\n</body>\n</html>\n"


def json_element(name: str, value: object) -> str:
    """Data for the page's script. No text in it can close the element."""
    text = json.dumps(value, separators=(",", ":")).replace("<", "\\u003c")
    return f'<script type="application/json" id="{name}">{text}</script>\n'


def data_url(media_type: str, content: bytes) -> str:
    return f"data:{media_type};base64,{base64.b64encode(content).decode()}"
