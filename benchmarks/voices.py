"""Quality, clarity, pitch and speed of every voice, beside other synthesizers.

    python -m benchmarks.voices $DATA/harvard --cache judged.json

docs/voices.md gives the method. The table goes to standard output, as Markdown.
"""

import argparse
import json
import sys
import tempfile
import time
from collections.abc import Callable, Iterator, Sequence
from functools import cache, partial
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import soundfile

import topline
from benchmarks import distill_mos, dnsmos, harvard, speed_systems, whisper_scoring
from benchmarks.pitch_accuracy import pitch_errors
from benchmarks.whisper_scoring import Clip
from topline.core import registry
from topline.core.files import write_text

PEERS = ("flite", "piper", "kokoro", "festival", "espeak")
OWN_PROSODY = "kokoro:af_heart"
COLUMNS = (
    "Sentences",
    "Distill-MOS",
    "DNSMOS",
    "Word errors",
    "F0 error (st)",
    "Audio s per CPU s",
)
GAP_S = 0.4
"""Between sentences that Whisper hears together."""
TIMED_S = 4.0
"""A system speaks for about this much CPU time to show its speed."""

Verdict = dict[str, Any]
"""What the judges made of one group of sentences."""


class System(NamedTuple):
    name: str
    say: Callable[[str], Clip | topline.Audio]
    speed: Callable[[Sequence[str]], float]
    """Seconds of audio for each CPU second."""
    is_peer: bool = True


def topline_system(name: str, *, is_peer: bool = False, **options: Any) -> System:
    pipeline = cache(partial(topline.Pipeline, **options))

    def say(text: str) -> topline.Audio:
        return pipeline().say(text)

    return System(name, say, partial(_warm_speed, say), is_peer)


def piper_system() -> System:
    @cache
    def voice() -> Any:
        import onnxruntime
        from piper import PiperConfig, PiperVoice

        model = speed_systems.output_of(speed_systems.probe(sys.executable, "piper-model")).strip()
        options = onnxruntime.SessionOptions()
        options.intra_op_num_threads = 1  # idle threads spin, which would count against it
        config = PiperConfig.from_dict(json.loads(Path(f"{model}.json").read_bytes()))
        return PiperVoice(onnxruntime.InferenceSession(model, options), config)

    def say(text: str) -> Clip:
        chunks = [chunk.audio_float_array for chunk in voice().synthesize(text)]
        return np.concatenate(chunks), voice().config.sample_rate

    return System(speed_systems.PIPER, say, partial(_warm_speed, say))


def program_system(program: speed_systems.System) -> System:
    def run(text: str) -> tuple[Clip, float]:
        with tempfile.TemporaryDirectory() as folder:
            source, wav = Path(folder, "text.txt"), Path(folder, "speech.wav")
            source.write_text(text + "\n", encoding="utf-8")
            usage = speed_systems.measure(program.command(source, wav))
            return soundfile.read(wav, dtype="float32"), usage.cpu_s

    def speed(sentences: Sequence[str]) -> float:
        clip, cpu_s = run("\n\n".join(sentences))
        return _duration_s(clip) / cpu_s

    return System(program.name, lambda text: run(text)[0], speed)


def systems(arguments: argparse.Namespace) -> Iterator[System]:
    rate = arguments.sample_rate
    for voice in arguments.voices:
        for contour in arguments.contours or [None]:
            name = f"Topline {voice}" + f", {contour}" * bool(contour) + f", {rate} Hz" * bool(rate)
            yield topline_system(name, voice=voice, contour=contour, sample_rate=rate)
    for peer in arguments.peers:
        if peer == "kokoro":
            name = f"{OWN_PROSODY} with its own prosody"
            yield topline_system(name, is_peer=True, voice=OWN_PROSODY, contour="kokoro")
        elif peer == "piper":
            yield piper_system()
        else:
            yield program_system(speed_systems.systems([peer], sys.executable)[0])


def judge(system: System, sentences: Sequence[str], rated: int) -> Verdict:
    """Whisper hears the sentences as one clip. The first `rated` are rated, each alone."""
    spoken = [system.say(text) for text in sentences]
    clips = [_clip(each) for each in spoken]
    rate = clips[0][1]
    gap = np.zeros(round(GAP_S * rate), np.float32)
    joined = np.concatenate([part for samples, _ in clips for part in (gap, samples)][1:])
    errors_st = [pitch_errors(each)[0] for each in spoken if isinstance(each, topline.Audio)]
    return {
        "heard": whisper_scoring.transcribe([(joined, rate)])[0],
        "quality": [distill_mos.quality(clip) for clip in clips[:rated]],
        "dnsmos": [dnsmos.quality(clip) for clip in clips[:rated]],
        "errors_st": [round(float(error), 3) for each in errors_st for error in each],
    }


def row(name: str, verdicts: dict[str, Verdict], count: int, speed: float) -> list[str]:
    """`verdicts` are by the text that was said."""
    words = whisper_scoring.count_errors(list(verdicts), [v["heard"] for v in verdicts.values()])
    quality, second_opinion, errors_st = (
        [value for verdict in verdicts.values() for value in verdict[key]]
        for key in ("quality", "dnsmos", "errors_st")
    )
    return [
        name,
        str(count),
        f"{np.mean(quality):.2f}",
        f"{np.mean(second_opinion):.2f}",
        f"{words.percent:.1f}% of {words.words}",
        f"{np.median(errors_st):.2f}" if errors_st else "",
        f"{speed:.2g}" if speed < 10 else f"{speed:.0f}",
    ]


def _clip(spoken: Clip | topline.Audio) -> Clip:
    return (spoken.samples, spoken.sample_rate) if isinstance(spoken, topline.Audio) else spoken


def _duration_s(clip: Clip) -> float:
    return len(clip[0]) / clip[1]


def _warm_speed(say: Callable[[str], Clip | topline.Audio], sentences: Sequence[str]) -> float:
    say("Ready.")
    audio_s, start_s = 0.0, time.process_time()
    for text in sentences:
        audio_s += _duration_s(_clip(say(text)))
        if time.process_time() - start_s > TIMED_S:
            break
    return audio_s / (time.process_time() - start_s)


def parse_arguments(argv: Sequence[str] | None = None) -> argparse.Namespace:
    parser = harvard.make_parser("Judge every voice's quality, clarity, pitch and speed.")
    parser.set_defaults(voices=registry.names("voice"))
    add = parser.add_argument
    add("--peers", nargs="*", choices=PEERS, default=PEERS[:3], help="default: the first three")
    add("--sample-rate", type=int, metavar="HZ", help="of Topline's voices")
    add("--together", type=int, default=1, choices=range(1, 9), help="sentences to a Whisper clip")
    add(
        "--rated",
        type=int,
        default=8,
        choices=range(1, 9),
        help="of those, to rate for quality",
    )
    add("--cache", type=Path, metavar="FILE", help="keep the verdicts here, for a later run")
    add("--resume", action="store_true", help="take Topline's from the cache, as the peers' are")
    add("--misheard", action="store_true", help="print each misheard clip")
    return parser.parse_args(argv)


def main(argv: Sequence[str] | None = None) -> None:
    arguments = parse_arguments(argv)
    sentences, size = harvard.read_sentences(arguments), arguments.together
    groups = [sentences[start : start + size] for start in range(0, len(sentences), size)]
    kept: dict[str, dict[str, Verdict]] = {}
    if arguments.cache and arguments.cache.exists():
        kept = json.loads(arguments.cache.read_bytes())
    print(f"| System | {' | '.join(COLUMNS)} |")
    print("|---|" + "---:|" * len(COLUMNS))
    for system in systems(arguments):
        if not (system.is_peer or arguments.resume):
            kept.pop(system.name, None)
        known = kept.setdefault(system.name, {})
        for group in groups:
            if " ".join(group) not in known:
                known[" ".join(group)] = judge(system, group, arguments.rated)
                if arguments.cache:
                    write_text(arguments.cache, json.dumps(kept))
        verdicts = {text: known[text] for text in map(" ".join, groups)}
        cells = row(system.name, verdicts, len(sentences), system.speed(sentences))
        print(f"| {' | '.join(cells)} |", flush=True)
        for text, verdict in verdicts.items() if arguments.misheard else ():
            for said, heard in whisper_scoring.count_errors([text], [verdict["heard"]]).misheard:
                print(f"    {said}\n  > {heard}", file=sys.stderr)


if __name__ == "__main__":
    main()
