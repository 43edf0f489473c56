"""Speech Dispatcher's messages and settings, as SSML and the options of a pipeline."""

import re
import unicodedata
from collections.abc import Mapping
from html import escape, unescape
from typing import Any

from topline.core import registry
from topline.frontend.normalise.symbols import MARK_NAMES

Settings = Mapping[str, str]

_TAG = re.compile(r"(<[^<>]*>)")
_BLANKS = {" ": "space", "\t": "tab", "\n": "new line", "\r": "return"}
_KEYS = {"kp": "keypad", "prior": "page up", "next": "page down", "num": "number"}
_SOME = "@#$%^&*+=<>|\\/~_"
_NAMED_MARKS = {"some": _SOME, "most": _SOME + '()[]{}";:-', "all": "".join(MARK_NAMES)}
# What the two ends of a setting, -100 and 100, come to.
_FASTEST, _PITCH_SPAN_ST, _WIDEST = 3.5, 8.0, 2.0


def ssml_of(command: str, text: str, settings: Settings) -> str:
    """What to say for SPEAK, CHAR, KEY or SOUND_ICON."""
    if command == "SPEAK":
        return _spoken(text, settings)
    if command == "CHAR" and len(unicodedata.normalize("NFC", text)) == 1:
        return f"<speak>{_character(text, settings)}</speak>"
    parts = [text] if len(text) == 1 else re.findall(r"[^_-]+|(?<=[_-])[_-]", text)
    said = [_character(p, settings) if len(p) == 1 else escape(_KEYS.get(p, p)) for p in parts]
    return f"<speak>{' '.join(said)}</speak>"


def without_markup(ssml: str) -> str:
    """The words of a message whose markup cannot be read."""
    return f"<speak>{escape(unescape(_TAG.sub(' ', ssml)))}</speak>"


def options_of(settings: Settings, usual: Mapping[str, Any]) -> dict[str, Any]:
    """What the settings change in the options `usual`."""

    def share(name: str, default: int = 0) -> float:
        value = settings.get(name, "")
        return max(-1, min(1, (int(value) if re.fullmatch(r"-?\d+", value) else default) / 100))

    changes = {
        "rate": min(max(usual["rate"] * _FASTEST ** share("rate"), 0.1), 10),
        "pitch": min(max(usual["pitch"] + _PITCH_SPAN_ST * share("pitch"), -36), 36),
        "range": min(usual["range"] * _WIDEST ** share("pitch_range"), 10),
        "volume": usual["volume"] * (share("volume", 100) + 1) / 2,
        "markup": "ssml",
    }
    voice = settings.get("synthesis_voice", "").lower()
    return changes | ({"voice": voice} if voice in registry.names("voice") else {})


def _spoken(ssml: str, settings: Settings) -> str:
    pieces = _TAG.split(ssml)
    bare = unescape("".join(pieces[::2]))
    is_lone = len(unicodedata.normalize("NFC", bare.strip() or bare)) == 1
    is_spelt = settings.get("spelling_mode") == "on"
    named = _NAMED_MARKS.get(settings.get("punctuation_mode", ""), "")

    def reading(text: str) -> str:
        if is_lone or is_spelt:
            characters = unicodedata.normalize("NFC", text.strip() if bare.strip() else text)
            return "".join(f"{_character(each, settings)} " for each in characters)
        return "".join(f" {MARK_NAMES[c]} " if c in named else escape(c, False) for c in text)

    pieces[::2] = [reading(unescape(text)) for text in pieces[::2]]
    content = "".join(pieces)
    return content if content.lstrip().startswith("<speak") else f"<speak>{content}</speak>"


def _character(character: str, settings: Settings) -> str:
    character = unicodedata.normalize("NFC", character)
    if character.isascii() and character.isalnum():
        is_told = character.isupper() and settings.get("cap_let_recogn") in ("spell", "icon")
        return "capital " * is_told + f'<say-as interpret-as="characters">{character}</say-as>'
    name = _BLANKS.get(character) or MARK_NAMES.get(character)
    name = name or unicodedata.name(character, f"character {ord(character)}").lower()
    if found := re.fullmatch(r"latin (small|capital) letter (\w) with (.*)", name):
        letter = found[2].upper() if found[1] == "capital" else found[2]
        return f"{_character(letter, settings)} {found[3]}"
    return name.replace("small letter ", "").replace("letter ", "")
