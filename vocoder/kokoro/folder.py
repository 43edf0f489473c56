"""Where Kokoro's files are, laid out as in the hub's repository."""

import os
import re
import sys
from pathlib import Path

from topline.core.errors import InputError

NAME = "kokoro"
VARIABLE = "TOPLINE_KOKORO"
MODEL, TOKENIZER = "onnx/model.onnx", "tokenizer.json"

_BEST_VOICE = "af_heart"
_VOICE_NAME = re.compile(r"[A-Za-z0-9_-]+")


def location() -> Path:
    """The folder that `TOPLINE_KOKORO` names, or else one in the user's cache."""
    if named := os.environ.get(VARIABLE):
        return Path(os.path.abspath(os.path.expanduser(named)))
    cache = os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA")
    usual = "~/Library/Caches" if sys.platform == "darwin" else "~/.cache"
    return Path(cache or os.path.expanduser(usual), "topline", "kokoro")


def voice_names(folder: Path) -> list[str]:
    """The voices that can speak: none without the model."""
    if not os.path.isfile(folder / MODEL):
        return []
    stems = (path.stem for path in folder.glob("voices/*.bin"))
    return sorted(filter(_VOICE_NAME.fullmatch, stems))


def usual_voice(folder: Path) -> str:
    """The one that speaks for `kokoro` alone."""
    known = voice_names(folder)
    return known[0] if known and _BEST_VOICE not in known else _BEST_VOICE


def voice_file(folder: Path, name: str) -> Path:
    """A voice's file, once it is clear that all it needs is there."""
    remedy = "run `topline download kokoro`"
    for needed in (MODEL, TOKENIZER):
        if not os.path.isfile(folder / needed):
            raise InputError(
                f"Kokoro's {needed} is not in {folder}; "
                f"{remedy}, or set {VARIABLE} to the folder that has it"
            )
    known = voice_names(folder)
    if name not in known:
        if known:
            remedy = f"choose from {', '.join('kokoro:' + each for each in known)}, or {remedy}"
        raise InputError(f"Kokoro has no voice {name!r} in {folder / 'voices'}; {remedy}")
    return folder / "voices" / f"{name}.bin"
