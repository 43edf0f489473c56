"""Whisper's word errors on the Harvard sentences, for Topline and for Flite in the same run.

    python -m benchmarks.intelligibility $DATA/harvard

Each sentence is spoken and heard alone, at about a CPU second apiece.
"""

import shutil
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path

import soundfile

from benchmarks import harvard
from benchmarks.whisper_scoring import Clip, score


def flite_clips(sentences: list[str], voice: str) -> Iterator[Clip]:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "flite.wav")
        for text in sentences:
            subprocess.run(["flite", "-voice", voice, "-t", text, "-o", path], check=True)
            yield soundfile.read(path, dtype="float32")


def main() -> None:
    parser = harvard.make_parser("Count Whisper's word errors on the Harvard sentences.")
    parser.add_argument("--flite", nargs="*", default=["slt"], metavar="VOICE", help="or none")
    parser.add_argument("--misheard", action="store_true", help="print each misheard sentence")
    arguments = parser.parse_args()
    if arguments.flite and not shutil.which("flite"):
        parser.error("flite is not installed; install it, or give --flite with no voice")
    sentences = harvard.read_sentences(arguments)

    def report(name: str, clips: list[Clip]) -> None:
        result = score(sentences, clips)
        print(f"{name:<32}{result.percent:5.1f}%  {result.errors} of {result.words}", flush=True)
        if arguments.misheard:
            for said, heard in result.misheard:
                print(f"    {said}\n  > {heard}", flush=True)

    print(f"word errors in {len(sentences)} sentences")
    for name, pipeline in harvard.pipelines(arguments):
        spoken = map(pipeline.say, sentences)
        report(f"Topline {name}", [(audio.samples, audio.sample_rate) for audio in spoken])
    for voice in arguments.flite:
        report(f"Flite {voice}", list(flite_clips(sentences, voice)))


if __name__ == "__main__":
    main()
