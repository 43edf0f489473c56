"""What stands in a Markdown text without being part of it: front matter, thinking and scripts."""

import re

from topline.frontend.reading.source import SEGMENT_CHARS, Source

FRONT_MATTER_CHARS = 20_000

_THINKING = "think|thinking|thought|reasoning|scratchpad"
THINKING_TAG = re.compile(rf"</?(?:{_THINKING})>", re.IGNORECASE)
_THINKING_START = re.compile(
    rf"(?<!`)(?<!\bthe )(?<!\ba )<({_THINKING})>(?! (?:tag|block|token|element)s?\b)", re.IGNORECASE
)
_RAW_START = re.compile(
    r"(?:^|(?<=>))\s*+<(script|style|pre)(\s[^<>]*+)?(?:>|$)(\s*+$|[^<]*[;{(])?", re.IGNORECASE
)
_LINE_END = re.compile(r"\n|\r(?=\r?+[^\n])")
_YAML_KEY = re.compile(r"""(?:[\w$@-][\w .-]{0,40}|"[^"]*+"|'[^']*+'):(?:\s|$)|#""")
_YAML_REST = re.compile(r"\s|- |-\s*$|[\]}]")
_TOML = re.compile(r"""[\w."-]++\s*+=|[#\[\]\s]""")


def skip_front_matter(source: Source) -> None:
    """Pass over YAML between rows of ---, or TOML between rows of +++, at the start of a text."""
    at = int(source.peek(1) == "\ufeff")
    fence = next((f for f in ("---", "+++") if source.starts_with("\ufeff" * at + f)), None)
    lines, has_key = 0, False
    while fence and at < FRONT_MATTER_CHARS:
        end = source.find(_LINE_END, FRONT_MATTER_CHARS, skip=at)
        line = source.peek(FRONT_MATTER_CHARS if end < 0 else end)[at:]
        at += len(line)
        if has_key and line.rstrip() in (fence, "..."):
            source.take(at)
            return
        if not lines:
            fits = line.rstrip() == fence
        elif fence == "+++":
            fits = has_key = bool(_TOML.match(line))
        elif not has_key and line.startswith("#"):
            fits = True
        elif not has_key:
            # After what may be a heading, only a key in lower case shows that this is YAML.
            fits = has_key = bool(_YAML_KEY.match(line)) and (lines == 1 or line[0].islower())
        else:
            fits = bool(_YAML_KEY.match(line) or _YAML_REST.match(line))
        if end < 0 or not fits:
            return
        lines += 1


def thinking_in(text: str) -> re.Match[str] | None:
    """The tag that opens a language model's thinking, unless the text only mentions it."""
    match = _THINKING_START.search(text) if "<" in text else None
    return match if match and not text.count("`", 0, match.start()) % 2 else None


def raw_element_in(line: str, *, wary: bool, skip_code: bool) -> re.Match[str] | None:
    """A <script> or <style> that stands first or after a tag. Where `wary`, it must seem in use."""
    match = _RAW_START.search(line) if "<" in line else None
    if not match or "`" in line[: match.start()] or (match[1].lower() == "pre" and not skip_code):
        return None
    return match if not wary or match[2] or match[3] is not None or skip_code else None


def skip_element(source: Source, name: str) -> None:
    """Pass over everything up to an element's end tag, however long it is."""
    closer = re.compile(rf"</{name}\s{{0,8}}>", re.IGNORECASE)
    with source.unbroken():
        while (end := source.find(closer, SEGMENT_CHARS)) < 0:
            if len(source.peek(SEGMENT_CHARS)) < SEGMENT_CHARS:
                source.take(SEGMENT_CHARS)
                source.warn(f"<{name}> is never closed, so nothing after it is spoken; close it")
                return
            source.take(SEGMENT_CHARS - 40)
    source.take(end)
