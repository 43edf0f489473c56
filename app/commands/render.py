"""`topline render`: a paper's notation or a saved analysis in; a contour, plot or audio out."""

import argparse
import re
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from topline.commands import options
from topline.commands.analyze import add_frame_option
from topline.commands.say import write_speech
from topline.core.errors import InputError, NotationError
from topline.core.sentence import Sentence
from topline.core.speaker import PitchRange
from topline.drawing import plotting
from topline.exports import FORMATS, export
from topline.exports.columns import columns
from topline.exports.json_reader import read_analysis
from topline.exports.phone_rows import phone_rows
from topline.notation import bip, comments, pierrehumbert, tobi
from topline.notation.edited_words import with_own_phones
from topline.pipeline import Pipeline
from topline.pipeline.own_sound import as_it_stands
from topline.prosody.rulebook.book import NAME as RULES
from topline.prosody.rulebook.record import NARRATION
from topline.prosody.styling import FULL_RANGE
from topline.vocoder import audio_files

NOTATIONS = ("pierrehumbert", "pierrehumbert-1979", "tobi", "bip", "json")

_TEXT_FORMATS = {f".{name}": name for name in FORMATS} | {".jsonl": "json", ".lab": "hts"}
_AS_PUBLISHED = {NARRATION: "off", f"{RULES}.{FULL_RANGE}": "off"}
"""A paper's notation under its own model is drawn as under the papers' presets."""
_BIP_FLAGS = ("trace", "blocks", "variants", "variant")
_TEXT_FLAGS = ("phrasing", "accents", "markup", "parser", "lexicon")
_PITCH_FLAGS = (
    "contour",
    "preset",
    "settings",
    "constants",
    "rules",
    "rate",
    "pitch",
    "range",
    "microprosody",
    "jitter",
)
# The flags that would do nothing for each notation, and are refused for that reason.
_IDLE_FLAGS = {
    "pierrehumbert": ("redraw", "tune", *_BIP_FLAGS, *_TEXT_FLAGS),
    "pierrehumbert-1979": ("redraw", "tune", *_BIP_FLAGS, *_TEXT_FLAGS),
    "tobi": ("redraw", *_BIP_FLAGS),
    "bip": ("redraw", "tune"),
    "json": ("tune", "voice_range", *_BIP_FLAGS, *_TEXT_FLAGS),
}


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("input", nargs="?", metavar="FILE", help="default: standard input")
    parser.add_argument("--encoding", metavar="NAME", help="the input's, where it is in doubt")
    parser.add_argument("--notation", choices=NOTATIONS, help="default: told by the content")
    parser.add_argument(
        "-o",
        "--output",
        action="append",
        default=[],
        metavar="FILE",
        help="audio, a plot or a format, by the extension; - streams WAV; may be repeated",
    )
    parser.add_argument("-f", "--format", choices=FORMATS, help="print this, as `analyze` does")
    add_frame_option(parser)
    parser.add_argument(
        "--voice-range", action="store_true", help="carry a formula's hertz into the voice's range"
    )
    parser.add_argument(
        "--redraw", action="store_true", help="make times and F0 anew from the labels in JSON"
    )
    bip.configure(parser)
    options.add_pipeline_options(parser)
    parser.set_defaults(text=None)


def run(arguments: argparse.Namespace) -> None:
    outputs = _outputs(arguments.output, arguments.format)
    if arguments.frame and all(kind != "phones" for _, kind in outputs):
        raise InputError("no output has frames; use --frame with -f phones")
    text = "".join(options.input_text(arguments))
    if not text.strip():
        raise InputError("the input is empty; give a paper's notation, ToBI labels or an analysis")
    notation = arguments.notation or _notation_of(text, has_tune="tune" in arguments)
    if notation == "bip":
        text = comments.blanked_in_bip(text)
    elif notation.startswith("pierrehumbert"):
        text = comments.blanked(text)
    _refuse_idle_flags(notation, vars(arguments))
    chosen = options.pipeline_options(arguments)
    arguments.constants = list(chosen["constants"].items())  # with those of --settings
    if notation not in ("tobi", "json") and "preset" not in chosen:
        own = "ipo" if notation == "bip" else notation
        if chosen.setdefault("contour", own) == own:
            chosen["constants"] = _AS_PUBLISHED | chosen["constants"]
    if notation == "json":
        pipeline, saved = _saved(text, chosen, redraw=arguments.redraw)
    else:
        pipeline, saved = Pipeline(**chosen), []
    if notation == "bip" and not outputs:
        options.write_output(None, [bip.report(text, arguments)])
        return
    if notation == "bip" and (arguments.trace or arguments.blocks):
        raise InputError("--trace and --blocks only print; leave out -o and --format")
    sentences, pitch_range = (
        (saved, pipeline.pitch_range) if saved else _sentences(text, notation, pipeline, arguments)
    )
    for path, kind in outputs:
        if kind == "audio":
            write_speech(path, map(pipeline.synthesize, sentences), pipeline.sample_rate)
        elif kind == "plot":
            plotting.save_plot(path, sentences, pitch_range)
        elif kind == "phones" and arguments.frame:
            options.write_output(path, phone_rows(sentences, arguments.frame))
        else:
            options.write_output(path, export(sentences, kind, pipeline))
    if not outputs:
        by_phone = notation.startswith("pierrehumbert")
        options.write_output(None, _by_phone(sentences) if by_phone else export(sentences, "table"))


def _outputs(paths: Sequence[str], format: str | None) -> list[tuple[str, str]]:
    """Each place to write to, with "audio", "plot" or the name of a format."""
    outputs = []
    for path in paths:
        extension = Path(path).suffix.lower()
        if extension in audio_files.EXTENSIONS or (path == "-" and format is None):
            outputs.append((path, "audio"))
        elif extension in plotting.EXTENSIONS:
            outputs.append((path, "plot"))
        elif kind := format or _TEXT_FORMATS.get(extension):
            outputs.append((path, kind))
        else:
            raise InputError(
                f"cannot tell what to write to {path}; add --format, or use one of "
                + " ".join((*audio_files.EXTENSIONS, *plotting.EXTENSIONS, *_TEXT_FORMATS))
            )
    if format and all(kind != format for _, kind in outputs):
        outputs.append(("-", format))
    return outputs


def _notation_of(text: str, *, has_tune: bool) -> str:
    if re.match(r'\s*(\[\s*)?\{\s*"', text):
        return "json"
    text = comments.blanked_in_bip(text)
    if tobi.recognises(text):
        return "tobi"
    if year := pierrehumbert.year_of(text):
        return (
            "tobi" if has_tune and not re.search(r"[{&%]", text) else pierrehumbert.CONTOURS[year]
        )
    if has_tune or re.search(r"\w\[", text):
        return "tobi"
    if bip.recognises(text):
        return "bip"
    raise NotationError.at(
        text,
        len(text) - len(text.lstrip()),
        f"this is in no notation that render knows; give --notation ({', '.join(NOTATIONS)}), "
        "or for plain text use --tune or `topline say`",
    )


def _refuse_idle_flags(notation: str, given: dict[str, Any]) -> None:
    as_saved = notation == "json" and not given["redraw"]
    for name in (*_IDLE_FLAGS[notation], *(_PITCH_FLAGS if as_saved else ())):
        if given.get(name) is not None and given[name] is not False:
            flag = "--set" if name == "constants" else "--" + name.replace("_", "-")
            remedy = "leave it out" + ", or add --redraw" * (as_saved and name in _PITCH_FLAGS)
            raise InputError(f"{flag} has no effect on the {notation} notation; {remedy}")


def _saved(text: str, chosen: dict[str, Any], *, redraw: bool) -> tuple[Pipeline, list[Sentence]]:
    """A saved analysis, with the options that made it except where flags give others."""
    sentences, stored = read_analysis(text)
    if "preset" in chosen:
        stored.pop("contour", None)
    pipeline = Pipeline(**stored | chosen)
    if not redraw:
        sentences = [as_it_stands(sentence, "add --redraw") for sentence in sentences]
    sentences = with_own_phones(sentences, redraw=redraw)
    return pipeline, pipeline.analyze(sentences) if redraw else sentences


def _sentences(
    text: str, notation: str, pipeline: Pipeline, arguments: argparse.Namespace
) -> tuple[list[Sentence], PitchRange]:
    if notation == "tobi":
        return tobi.sentences(text, pipeline), pipeline.pitch_range
    if notation == "bip":
        return bip.sentences(text, pipeline, arguments), pipeline.pitch_range
    year: pierrehumbert.Year = "1981" if notation == "pierrehumbert" else "1979"
    return pierrehumbert.sentences(text, year, pipeline, voice_range=arguments.voice_range)


def _by_phone(sentences: Sequence[Sentence]) -> Iterator[str]:
    """The contour to read: each phone with its lowest and highest F0."""
    for sentence in sentences:
        rows = [["word", "accent", "tone", "phone", "start", "end", "low Hz", "high Hz"]]
        for word in sentence.words:
            labels = [word.text, word.accent or "", word.tone or ""]
            for symbol, start_s, end_s in word.phones:
                hz = _f0_between(sentence, start_s, end_s)
                rows.append([*labels, symbol, f"{start_s:.2f}", f"{end_s:.2f}", *hz])
                labels = [""] * len(labels)
        yield columns(rows) + "\n"


def _f0_between(sentence: Sentence, start_s: float, end_s: float) -> list[str]:
    if sentence.f0 is None:
        return ["", ""]
    first, stop = np.searchsorted(sentence.f0.times_s(), (start_s - 1e-6, end_s + 1e-6))
    hz = [value for value in sentence.f0.hz[first:stop] if value > 0]
    return [f"{extreme(hz):.0f}" if hz else "" for extreme in (min, max)]
