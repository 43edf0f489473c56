"""What the speed benchmark measures inside a process. Each probe prints its result.

They run under the Python that has the system in question, so each imports only its own.
"""

import json
import os
import sys
import time
from collections.abc import Callable, Iterable
from importlib.util import find_spec
from pathlib import Path
from statistics import median
from typing import Any, TypeVar

from benchmarks.speed_systems import PIPER_REPOSITORY, PIPER_VOICE

Result = TypeVar("Result")


def has_torch() -> str:
    return json.dumps(find_spec("torch") is not None)


def piper_model() -> str:
    from huggingface_hub import hf_hub_download

    if find_spec("piper") is None:
        raise SystemExit("Piper is missing; `pip install piper-tts`, or choose with --systems")
    hf_hub_download(PIPER_REPOSITORY, PIPER_VOICE + ".json")
    return str(hf_hub_download(PIPER_REPOSITORY, PIPER_VOICE))


def topline_first_audio(voice: str, path: str) -> str:
    _one_thread()
    import topline

    return _first_audio_s(topline.Pipeline(voice=voice).stream, path)


def piper_first_audio(model: str, path: str) -> str:
    from piper import PiperVoice

    return _first_audio_s(PiperVoice.load(model).synthesize, path)


def stages(path: str) -> str:
    """CPU seconds of each stage over a whole text."""
    _one_thread()
    seconds: dict[str, float] = {}

    def timed(name: str, work: Callable[[], Result]) -> Result:
        start = time.process_time()
        result = work()
        seconds[name] = time.process_time() - start
        return result

    import topline
    from topline.frontend.parser.parsing import Parser, load_parser
    from topline.frontend.reading import read
    from topline.vocoder.audio_files import to_pcm16

    pipeline, text = topline.Pipeline(), Path(path).read_text(encoding="utf-8")
    seconds["Start Python, import Topline"] = time.process_time()
    parser = timed("Load the parser", load_parser)
    timed("Load the other models", lambda: pipeline.say("They record a zorblat."))
    timed("Read and normalise", lambda: list(read([text])))
    timed("again", lambda: list(read([text])))  # faster, now that its patterns are compiled

    # `Pipeline.parse` reads, parses and pronounces, so the first two are taken off its time.
    parsing_s, parse = [], parser.parse

    def timed_parse(_: Parser, texts: list[str]) -> Any:
        result = timed("Parse", lambda: parse(texts))
        parsing_s.append(seconds["Parse"])
        return result

    type(parser).parse = timed_parse  # type: ignore[method-assign,assignment]
    parsed = timed("Pronounce", lambda: list(pipeline.parse(text)))
    seconds["Parse"] = sum(parsing_s)
    seconds["Pronounce"] -= seconds["Parse"] + seconds.pop("again")
    labelled = timed("Phrase and accent", lambda: list(map(pipeline.label, parsed)))
    drawn = timed("Time and draw F0", lambda: list(pipeline.realize(labelled)))
    timed("Render", lambda: sum(len(to_pcm16(pipeline.synthesize(each))) for each in drawn))
    return json.dumps(seconds)


def plain_sentences(path: str) -> str:
    """What the parser is given, a sentence to a line."""
    from topline.frontend.reading import read

    return "\n".join(sentence.plain for sentence in read([Path(path).read_text(encoding="utf-8")]))


def parse_alone(path: str) -> str:
    """Load the bundled model as a spaCy pipeline and run it, with nothing after it."""
    _one_thread()
    from topline.frontend.parser.parsing import load_parser

    nlp = load_parser().pipeline
    return str(sum(map(len, nlp.pipe(_lines(path)))))


def _first_audio_s(stream: Callable[[str], Iterable[Any]], path: str) -> str:
    """The median over the lines, each said once, after the first has warmed the process."""
    waits_s = []
    for line in _lines(path):
        start = time.perf_counter()
        next(iter(stream(line)))
        waits_s.append(time.perf_counter() - start)
    return str(median(waits_s[1:]))


def _lines(path: str) -> list[str]:
    return Path(path).read_text(encoding="utf-8").splitlines()


def _one_thread() -> None:
    """As the `topline` program does."""
    for variable in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"):
        os.environ.setdefault(variable, "1")


PROBES: dict[str, Callable[..., str]] = {
    "has-torch": has_torch,
    "piper-model": piper_model,
    "topline-first-audio": topline_first_audio,
    "piper-first-audio": piper_first_audio,
    "stages": stages,
    "plain-sentences": plain_sentences,
    "parse-alone": parse_alone,
}

if __name__ == "__main__":
    print(PROBES[sys.argv[1]](*sys.argv[2:]))
