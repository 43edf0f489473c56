"""What a tag means in the middle of Markdown: HTML's and SSML's, and a pause in square brackets."""

import re

from topline.core.sentence import Kind
from topline.frontend.reading.events import Boundary, Declared, Gap, Part, Scanned, Tag, Text
from topline.frontend.reading.tags import TAG, read_tag

_PAUSE = re.compile(
    r"\[(?:(?P<length>short|brief|long) )?(?:pause|silence|break(?=[ :=]++\d))(?:[ :=]++(?:for )?"
    r"(?P<amount>\d{1,6}(?:\.\d{1,6})?|\.\d{1,6}) ?"
    r"(?P<unit>ms|milliseconds?|s|secs?|seconds?|m|mins?|minutes?)?)? *+\](?!\()",
    re.IGNORECASE,
)
_HTML_NAME = re.compile(r"[A-Za-z][A-Za-z0-9-]*+")
_HTML_TAG = re.compile(
    rf"<({_HTML_NAME.pattern})"
    r"""(?:\s++[A-Za-z_:][\w.:-]*+(?:\s*+=\s*+(?:"[^"]*+"|'[^']*+'|[^\s"'=<>`]++))?)*+\s*+/?>"""
)
_SWITCH = re.compile(r'="|\s(?:open|checked|disabled|controls|nowrap|reversed|markdown)\b')
"""What shows that a tag with an attribute that has no value is one."""
_STRENGTHS = {"short": "medium", "brief": "medium", "": "strong", "long": "x-strong"}
_MOST_BARE_SECONDS = 60
"""A larger number with no unit is in milliseconds."""

_SSML = frozenset(
    "speak s break emphasis prosody say-as phoneme voice mark bookmark sub w lang audio".split()
)
_NEED_ATTRIBUTES = frozenset(
    "prosody say-as phoneme voice w lang audio source img font bookmark".split()
)
_EMPHATIC = {"em": "moderate", "i": "moderate", "b": "strong", "strong": "strong"}
_PARAGRAPHS = frozenset("p h1 h2 h3 h4 h5 h6 hr ul ol dl table blockquote pre details".split())
_LINES = frozenset(
    "div li tr dt dd summary caption center section article header footer figure figcaption".split()
)
_SILENT = frozenset(
    """a span u del ins strike sup small big code kbd samp tt abbr cite q font thead tbody tfoot
    img picture source wbr html body""".split()
)
_KINDS: dict[str, Kind] = {f"h{level}": "heading" for level in range(1, 7)}
_KINDS |= {"li": "item", "tr": "item", "dt": "item"}
_PARTS = {"table": "tables", "caption": "captions", "figcaption": "captions"}
_CELLS = frozenset({"td", "th", "br"})
_KNOWN = _SSML | _EMPHATIC.keys() | _PARAGRAPHS | _LINES | _SILENT | _CELLS


def pause_at(text: str, start: int, offset: int) -> Tag | None:
    """ "[pause]", "[pause 1.5s]" and the like, as SSML's break."""
    if not (match := _PAUSE.match(text, start)):
        return None
    attributes = {"strength": _STRENGTHS[(match["length"] or "").lower()]}
    if match["amount"]:
        amount, unit = float(match["amount"]), (match["unit"] or "").lower()
        is_small = unit.startswith(("ms", "mil")) or (not unit and amount > _MOST_BARE_SECONDS)
        attributes = {
            "time": f"{amount * (0.001 if is_small else 60 if unit[:1] == 'm' else 1):f}s"
        }
    return Tag("break", attributes, offset + start, offset + match.end(), closes=True)


def tag_at(text: str, start: int, offset: int, *, wary: bool) -> Tag | None:
    """Where `wary`, a placeholder or a sum is no tag: "--voice <voice>", "x<b and c>d"."""
    if match := TAG.match(text, start):
        tag = read_tag(match, offset + start)
    elif (match := _HTML_TAG.match(text, start)) and (not wary or _SWITCH.search(match[0])):
        tag = Tag(match[1].lower(), {"": ""}, offset + start, offset + match.end())
    else:
        return None
    if tag.name.startswith(("amazon:", "google:", "mstts:")):
        return tag
    if not wary:
        return tag if _HTML_NAME.fullmatch(tag.name) else None
    if tag.name in _NEED_ATTRIBUTES and tag.opens and not tag.attributes:
        return None
    return tag if tag.name in _KNOWN or '="' in match[0] else None


def meaning(tag: Tag) -> list[Scanned]:
    """What an HTML tag does. SSML's tags pass on, so that a lone <break/> works in any text."""
    name = tag.name
    if name in _EMPHATIC:
        return [tag._replace(name="emphasis", attributes={"level": _EMPHATIC[name]})]
    if name in _PARAGRAPHS or name in _LINES:
        edge = Boundary(tag.start, name in _PARAGRAPHS, scene=name == "hr")
        if name in _PARTS:
            return [edge, Part(_PARTS[name], not tag.closes)]
        return [edge, Declared(_KINDS[name] if tag.opens else "")] if name in _KINDS else [edge]
    if name in _CELLS:
        return [Gap(4 if tag.closes or name == "br" else None), Text(" ", tag.start, tag.end)]
    if name == "img":
        alt = Text(f" {tag.attributes.get('alt', '')} ", tag.start, tag.end)
        return [Gap(), Part("captions"), alt, Part("captions", opens=False)]
    is_html = name in ("sub", "mark") and tag.opens and not tag.attributes
    is_ssml = name in _SSML or ":" in name
    return [tag] if is_ssml and not is_html else []
