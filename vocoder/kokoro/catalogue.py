"""Kokoro's names in the registry: `kokoro:NAME` for each voice file, and the contour `kokoro`.

They are listed once its files are there. Asked for before that, they say how to get them.
"""

from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

from topline.vocoder.kokoro import folder

if TYPE_CHECKING:
    from topline.vocoder.kokoro.voice import KokoroVoice


def names(kind: str) -> list[str]:
    voices = folder.voice_names(folder.location()) if kind in ("voice", "contour") else []
    if kind == "contour" and voices:
        return [folder.NAME]
    return [f"{folder.NAME}:{voice}" for voice in voices]


def lookup(kind: str, name: str) -> Any:
    """None for a name that is not Kokoro's."""
    family, _, voice = name.partition(":")
    if kind == "voice" and family == folder.NAME:
        return _maker(folder.location(), voice or folder.usual_voice(folder.location()))
    if kind == "contour" and name == folder.NAME:
        from topline.vocoder.kokoro.own_prosody import kokoro

        folder.voice_file(folder.location(), folder.usual_voice(folder.location()))
        return kokoro
    return None


@cache
def _maker(place: Path, name: str) -> Callable[[], "KokoroVoice"]:
    folder.voice_file(place, name)

    def make() -> "KokoroVoice":
        from topline.vocoder.kokoro.voice import voice_in

        return voice_in(place, name)

    # Kokoro's names begin with a letter for the language and one for the sex.
    accent = {"a": " with a US accent", "b": " with a British accent"}.get(name[0], "")
    person = {"f_": "A woman", "m_": "A man"}.get(name[1:3])
    make.__doc__ = f"{person}{accent}, by Kokoro." if person else "A voice for Kokoro."
    return make
