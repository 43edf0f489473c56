"""The synthesizers that the speed benchmark runs, and how one run of a program is measured."""

import os
import shutil
import subprocess
import sys
import tempfile
import time
import wave
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

Command = Sequence[str | Path]

ROOT = Path(__file__).resolve().parents[1]
PIPER_REPOSITORY = "rhasspy/piper-voices"
PIPER_VOICE = "en/en_US/ljspeech/medium/en_US-ljspeech-medium.onnx"
TOPLINE, FLITE, PIPER = "Topline alto", "Flite slt", "Piper ljspeech-medium"
FAMILIES = ("topline", "flite", "festival", "espeak", "piper")


class Usage(NamedTuple):
    wall_s: float
    cpu_s: float
    """User and system time, with that of the program's children."""
    peak_mb: float


class System(NamedTuple):
    name: str
    program: Command
    """With TEXT and WAV in place of the two files."""
    share: float = 1.0
    """How much of the long text it reads. The slow ones read its beginning."""
    library: tuple[str, str, str] | None = None
    """Where it can be kept running: its Python, the name of its probes, and its voice."""

    def probe(self, name: str, *arguments: str) -> Command:
        assert self.library is not None
        python, family, voice = self.library
        return probe(python, f"{family}-{name}", voice, *arguments)

    def command(self, text: Path, wav: Path) -> Command:
        return [{"TEXT": text, "WAV": wav}.get(str(part), part) for part in self.program]


def systems(families: Sequence[str], python: str) -> list[System]:
    """`python` runs Topline. Piper runs under the Python of this process."""
    found = []
    if "topline" in families:
        for voice in ("alto", "baritone", "slt", "bdl"):
            say = [*topline(python), "say", "--voice", voice, "-i", "TEXT", "-o", "WAV"]
            found.append(System(f"Topline {voice}", say, library=(python, "topline", voice)))
    if "flite" in families:
        for voice in ("slt", "kal16"):
            flite = [_program("flite", "flite"), "-voice", voice, "-f", "TEXT", "-o", "WAV"]
            found.append(System(f"Flite {voice}", flite))
    if "festival" in families:
        voice = "(voice_cmu_us_slt_arctic_hts)"
        text2wave = _program("text2wave", "festival and festvox-us-slt-hts")
        festival = [text2wave, "-eval", voice, "TEXT", "-o", "WAV"]
        found.append(System("Festival HTS slt", festival, share=0.2))
    if "espeak" in families:
        espeak = [_program("espeak-ng", "espeak-ng"), "-v", "en-us", "-f", "TEXT", "-w", "WAV"]
        found.append(System("eSpeak NG", espeak))
    if "piper" in families:
        model = output_of(probe(sys.executable, "piper-model")).strip()
        piper = [sys.executable, "-m", "piper", "-m", model, "-i", "TEXT", "-f", "WAV"]
        found.append(System(PIPER, piper, share=0.1, library=(sys.executable, "piper", model)))
    return found


def topline(python: str) -> list[str]:
    return [python, "-m", "topline"]


def probe(python: str, *arguments: str) -> list[str]:
    return [python, "-m", "benchmarks.speed_probes", *arguments]


def measure(command: Command) -> Usage:
    """Run a program to its end. Its peak is never below that of this process, so keep it small."""
    with tempfile.TemporaryFile() as errors:
        start = time.perf_counter()
        process = subprocess.Popen(
            command, stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL, stderr=errors, cwd=ROOT
        )
        _, status, usage = os.wait4(process.pid, 0)
        wall_s = time.perf_counter() - start
        process.returncode = os.waitstatus_to_exitcode(status)
        errors.seek(0)
        _check(command, process.returncode, errors.read().decode(errors="replace"))
    peak_bytes = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    return Usage(wall_s, usage.ru_utime + usage.ru_stime, peak_bytes / 1e6)


def output_of(command: Command) -> str:
    done = subprocess.run(command, capture_output=True, text=True, cwd=ROOT, check=False)
    _check(command, done.returncode, done.stderr)
    return done.stdout


def duration_s(wav: Path) -> float:
    with wave.open(str(wav)) as file:
        return float(file.getnframes() / file.getframerate())


def _program(name: str, packages: str) -> str:
    if path := shutil.which(name):
        return path
    raise SystemExit(f"{name} is missing; install Debian's {packages}, or choose with --systems")


def _check(command: Command, code: int, errors: str) -> None:
    if code:
        last = "".join(errors.strip().splitlines()[-1:])
        raise SystemExit(f"`{' '.join(map(str, command))}` failed with {code}: {last}")
