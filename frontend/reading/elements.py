"""What SSML's elements mean (SSML 1.1, section 3): tags in, styled text and breaks out."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import count, groupby
from typing import get_args

from topline.core import limits, registry
from topline.core.built_in import VOICES_BY_GENDER
from topline.core.errors import InputError
from topline.core.markup import Emphasis, Stretch, Style
from topline.frontend.normalise import Spoken, say_as
from topline.frontend.reading import values
from topline.frontend.reading.cleaning import clean
from topline.frontend.reading.events import (
    USUAL,
    Bookmark,
    Boundary,
    Event,
    Gap,
    Part,
    Scanned,
    Tag,
    Text,
)
from topline.frontend.reading.source import Source, shown
from topline.lexicon.ipa import parse_phones

FULL_BREAK_S = 0.2
"""A timed break this long ends an intonation phrase; a shorter one an intermediate phrase."""

ATTRIBUTES = {
    "speak": ("version", "onlangfailure"),
    "p": ("onlangfailure",),
    "s": ("onlangfailure",),
    "break": ("time", "strength"),
    "emphasis": ("level",),
    "prosody": ("pitch", "contour", "range", "rate", "duration", "volume"),
    "say-as": ("interpret-as", "format", "detail"),
    "sub": ("alias",),
    "phoneme": ("ph", "alphabet", "type"),
    "voice": ("name", "gender"),
    "mark": ("name",),
    "w": ("role",),
}
_SYNONYMS = {"token": "w", "paragraph": "p", "sentence": "s"}
_REQUIRED = {"say-as": "interpret-as", "sub": "alias", "phoneme": "ph", "mark": "name"}
_EMPTY = ("break", "mark")
_ABOUT_THE_TEXT = ("metadata", "desc")
"""SSML forbids speaking what these hold."""
_PROSODY = {
    "pitch": (values.with_pitch, "+2st, -10%, 200Hz or high"),
    "range": (values.with_range, "+50%, 80Hz or low"),
    "rate": (values.with_rate, "80% or slow"),
    "volume": (values.with_volume, "+6dB or soft"),
}


@dataclass
class _Open:
    """An element that has begun. `held` gathers its content if that is read as a whole."""

    tag: Tag
    name: str
    style: Style
    sense: str | None = None
    held: list[Event] | None = None


class Elements:
    """Follows the open elements. Unless `strict`, tags need not pair up, as within plain text."""

    def __init__(self, source: Source, *, strict: bool) -> None:
        self._source, self._strict = source, strict
        self._stack = [_Open(Tag("", {}, 0, 0), "", USUAL)]
        self._holders: list[_Open] = []
        self._prefix = ""
        self._numbers = count()

    def interpret(self, scanned: Iterable[Scanned]) -> Iterator[Event | Part]:
        stack = self._stack
        for item in scanned:
            if isinstance(item, Tag):
                yield from self._tag(item)
            elif len(stack) == 1 or isinstance(item, Part):
                yield item
            elif isinstance(item, Text):
                top = stack[-1]
                emphasis = item.style.emphasis
                style = top.style.replace(emphasis=emphasis) if emphasis else top.style
                yield from self._emit(item._replace(style=style, sense=top.sense))
            else:
                if isinstance(item, Boundary) and item.paragraph:
                    while self._holders or stack[-1].name == "emphasis":
                        yield from self._close(item.offset)
                yield from self._emit(item)
        while len(stack) > 1:
            if self._strict:
                name = stack[-1].tag.name
                problem = f"the input ends inside <{name}>; close it with </{name}>"
                raise self._source.error(self._source.offset, problem)
            yield from self._close(self._source.offset)

    def _emit(self, *events: Event) -> Iterator[Event]:
        if not self._holders:
            yield from events
            return
        holder = self._holders[-1]
        if self._source.offset - holder.tag.end > limits.MAX_TAG_CHARS:
            problem = f"<{holder.name}> holds over {limits.MAX_TAG_CHARS:,} characters; close it"
            raise self._source.error(holder.tag.start, problem)
        assert holder.held is not None
        holder.held += events

    def _tag(self, tag: Tag) -> Iterator[Event]:
        if tag.name.endswith(":speak"):
            self._prefix = tag.name.removesuffix("speak")
        name = tag.name.removeprefix(self._prefix)
        name = _SYNONYMS.get(name, name)
        if tag.opens:
            try:
                events = self._open(tag, name)
            except InputError as error:
                raise self._source.error(tag.start, f"in <{name}>, {error}") from None
            yield from events
        if not tag.closes or name in _EMPTY:
            return
        if self._strict and self._stack[-1].name != name:
            inner = self._stack[-1].tag.name
            remedy = f"close <{inner}> first" if inner else "remove it"
            problem = f"{shown(f'</{tag.name}>')} does not match the open element; {remedy}"
            raise self._source.error(tag.start, problem)
        if any(element.name == name for element in self._stack):
            while self._stack[-1].name != name:
                yield from self._close(tag.end)
            yield from self._close(tag.end)

    def _open(self, tag: Tag, name: str) -> list[Event]:
        usable = self._check(tag, name)
        if len(tag.attributes.get("alias", "")) > limits.MAX_TOKEN_CHARS:
            raise InputError(f"the alias has over {limits.MAX_TOKEN_CHARS:,} characters; divide it")
        if name == "break":
            return [*self._emit(self._break(tag))]
        if name == "mark":
            return [*self._emit(Bookmark(tag.attributes["name"]))] if usable else []
        if len(self._stack) > limits.MAX_NESTING:
            raise InputError(f"elements are nested over {limits.MAX_NESTING} deep; use fewer")
        events = [*self._emit(_edge(name, tag.start))]
        around = self._stack[-1]
        element = _Open(tag, name, self._style(tag, name, around.style), around.sense)
        if name == "w":
            element.sense = tag.attributes.get("role", "").strip() or None
        if usable and name in (*_REQUIRED, *_ABOUT_THE_TEXT):
            element.held = []
            self._holders.append(element)
        self._stack.append(element)
        return events

    def _close(self, end: int) -> Iterator[Event]:
        element = self._stack.pop()
        if element.held is not None:
            self._holders.pop()
            if element.name == "say-as":
                for is_pause, group in groupby(element.held, _is_pause):
                    part = list(group)
                    yield from self._emit(*(part if is_pause else self._whole(element, part, end)))
            elif element.name not in _ABOUT_THE_TEXT:
                yield from self._emit(*self._whole(element, element.held, end))
        yield from self._emit(_edge(element.name, end))

    def _check(self, tag: Tag, name: str) -> bool:
        """Report what is not supported, and say whether the tag has what it needs."""
        warn = self._source.warn
        if name not in ATTRIBUTES:
            fate = "is not spoken" if name in _ABOUT_THE_TEXT else "is still spoken"
            warn(f"the SSML element <{name[:40]}> is not supported; any text in it {fate}")
            return True
        for attribute, value in tag.attributes.items():
            if attribute == "xml:lang" and value.lower().split("-")[0] not in ("en", ""):
                warn(f"the language {shown(value)} is not supported; its text is read as English")
            elif attribute not in ATTRIBUTES[name] and not attribute.startswith(("xml", "xsi:")):
                warn(
                    f"the attribute {shown(attribute)} of <{name}> is not supported; it is ignored"
                )
        if name in _REQUIRED and _REQUIRED[name] not in tag.attributes:
            warn(f"<{name}> has no effect without its {_REQUIRED[name]} attribute")
            return False
        return True

    def _unreadable(self, name: str, attribute: str, value: str, examples: str) -> None:
        self._source.warn(
            f"{attribute}={shown(value)} in <{name}> is not understood, and is ignored; "
            f"write a value such as {examples}"
        )

    def _break(self, tag: Tag) -> Gap:
        strength, time = _value(tag, "strength"), _value(tag, "time")
        if strength is not None and strength not in values.STRENGTHS:
            self._unreadable("break", "strength", strength, ", ".join(values.STRENGTHS))
            strength = None
        index, usual_s = values.STRENGTHS[strength or "medium"]
        pause_s = None if time is None else values.seconds(time)
        if pause_s is None:
            if time is not None:
                self._unreadable("break", "time", time, "500ms or 2s")
            return Gap(index, usual_s, exact=index < 4)
        limits.check("a break", pause_s, (0, limits.MAX_BREAK_S), " s")
        if strength:
            return Gap(index, pause_s)
        return Gap(4 if pause_s >= FULL_BREAK_S else 3 if pause_s else None, pause_s)

    def _style(self, tag: Tag, name: str, style: Style) -> Style:
        if name == "prosody":
            return self._prosody(tag, style)
        if name == "voice":
            return style.replace(voice=self._voice(tag) or style.voice)
        if name != "emphasis":
            return style
        level = _value(tag, "level") or "moderate"
        if level not in get_args(Emphasis):
            self._unreadable(name, "level", level, ", ".join(get_args(Emphasis)))
            level = "moderate"
        return style.replace(emphasis=level)

    def _prosody(self, tag: Tag, style: Style) -> Style:
        """A contour overrules pitch and range, and a duration overrules rate."""
        targets, duration_s = None, None
        if (value := _value(tag, "contour")) and not (
            targets := values.contour(style.pitch, value)
        ):
            self._unreadable("prosody", "contour", value, "(0%,+20Hz) (100%,-2st)")
        if value := _value(tag, "duration"):
            if (duration_s := values.seconds(value)) is None:
                self._unreadable("prosody", "duration", value, "500ms or 2s")
            else:
                limits.check("a duration", duration_s, (0, limits.MAX_DURATION_S), " s")
        for attribute, (apply, examples) in _PROSODY.items():
            value = _value(tag, attribute)
            if value is None or (targets and attribute in ("pitch", "range")):
                continue
            changed = apply(style, value)
            if not changed:
                self._unreadable("prosody", attribute, value, examples)
            elif attribute != "rate" or duration_s is None:
                style = changed
        if targets or duration_s is not None:
            stretch = Stretch(next(self._numbers), duration_s, targets or ())
            style = style.replace(stretches=(*style.stretches, stretch))
        return style

    def _voice(self, tag: Tag) -> str | None:
        wanted, gender = tag.attributes.get("name", ""), _value(tag, "gender")
        if wanted.strip():
            known = {name.lower(): name for name in registry.names("voice")}
            for name in wanted.lower().split():
                if name in known:
                    return known[name]
            self._source.warn(
                f"there is no voice {shown(wanted)}, so another speaks its text; "
                f"choose from {', '.join(known.values())}"
            )
        if gender and gender not in VOICES_BY_GENDER:
            self._unreadable("voice", "gender", gender, " or ".join(VOICES_BY_GENDER))
        return VOICES_BY_GENDER.get(gender or "")

    def _whole(self, element: _Open, events: list[Event], end: int) -> list[Event]:
        """The content of `sub`, `say-as` or `phoneme`, its text made into one piece."""
        texts = [event for event in events if isinstance(event, Text)]
        written = clean("".join(text.text for text in texts))
        texts = [text for text in texts if text.text.strip()]
        first = texts[0] if texts else Text("", element.tag.start, end, element.style)
        last = texts[-1] if texts else first
        start = first.start + (0 if first.end else len(first.text) - len(first.text.lstrip()))
        whole = first._replace(start=start, end=last.end or last.start + len(last.text.rstrip()))
        read: Callable[[Tag, str, Text], Text | None] = {
            "sub": self._sub,
            "say-as": self._say_as,
            "phoneme": self._phoneme,
        }[element.name]
        if not (spoken := read(element.tag, written, whole)):
            return events
        at = events.index(first) if texts else 0
        before = [event for event in events[:at] if not isinstance(event, Text)]
        after = [event for event in events[at:] if not isinstance(event, Text)]
        return [*before, spoken, *after]

    def _sub(self, tag: Tag, written: str, whole: Text) -> Text:
        return whole._replace(text=tag.attributes["alias"], words=())

    def _say_as(self, tag: Tag, written: str, whole: Text) -> Text | None:
        kind = _value(tag, "interpret-as") or ""
        if len(written) > limits.MAX_TOKEN_CHARS:
            problem = f"<say-as> holds over {limits.MAX_TOKEN_CHARS:,} characters; divide it"
            raise self._source.error(tag.start, problem)
        words = written and say_as(written, kind, _value(tag, "format"), _value(tag, "detail"))
        if words:
            return whole._replace(text=written, words=words)
        if written:
            self._source.warn(
                f"<say-as> cannot read {shown(written)} as {shown(kind)}, so it is read as usual",
                cause=f"say-as {kind[:40]}",
            )
        return None

    def _phoneme(self, tag: Tag, written: str, whole: Text) -> Text | None:
        transcription = tag.attributes["ph"]
        try:
            limits.check("a length", len(transcription), (1, limits.MAX_TOKEN_CHARS), " characters")
            phones = parse_phones(transcription, _value(tag, "alphabet"))
        except InputError as error:
            self._source.warn(f"<phoneme> is ignored, and its text is read as usual: {error}")
            return None
        written = written or clean(transcription)
        if not (phones and written):
            return None
        return whole._replace(text=written, words=(Spoken(written, tuple(phones)),))


def _value(tag: Tag, attribute: str) -> str | None:
    value = tag.attributes.get(attribute)
    return value and value.strip().lower()


def _edge(name: str, offset: int) -> Event:
    return Boundary(offset, name != "s") if name in ("speak", "p", "s") else Gap()


def _is_pause(event: Event) -> bool:
    return isinstance(event, Gap) and event.pause_s is not None
