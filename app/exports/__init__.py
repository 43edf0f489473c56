"""The formats in which an analysis can be written. Each turns sentences into pieces of text."""

from collections.abc import Iterable, Iterator

from topline.core.errors import InputError
from topline.core.registry import load_object
from topline.core.sentence import Sentence

FORMATS = {
    "table": "table:table",
    "json": "json_lines:json_lines",
    "tree": "tree:tree",
    "tobi": "tobi:tobi",
    "bip": "bip:bip",
    "textgrid": "praat:textgrid",
    "pitchtier": "praat:pitchtier",
    "pho": "mbrola:pho",
    "hts": "hts:hts",
    "ssml": "ssml:ssml",
    "csv": "csv_rows:csv_rows",
    "srt": "subtitles:srt",
    "vtt": "subtitles:vtt",
}


def export(sentences: Iterable[Sentence], format: str) -> Iterator[str]:
    """An analysis in one of the formats of `topline analyze`, piece by piece."""
    if format not in FORMATS:
        raise InputError(f"unknown format {format!r}; choose from {', '.join(FORMATS)}")
    pieces: Iterator[str] = load_object(f"topline.exports.{FORMATS[format]}")(sentences)
    return pieces
