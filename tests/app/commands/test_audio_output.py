"""Playing, the audio formats, volume and completion, with the programs that users have."""

import io
import os
import subprocess
import sys

import numpy as np
import pytest
import soundfile
from command_line import topline  # noqa: F401

from support import missing, need_program
from topline import say

# ruff: noqa: F811

TEXT = "Mind the gap. Stand clear."


def program(*arguments, **env):
    command = [sys.executable, "-m", "topline", *arguments]
    return subprocess.run(command, capture_output=True, env=os.environ | env)


@pytest.fixture
def alsa(tmp_path):
    """Describes the machine's only sound device to PortAudio."""
    try:
        subprocess.run([sys.executable, "-c", "import sounddevice"], check=sys.platform == "linux")
    except subprocess.CalledProcessError:
        missing("needs PortAudio")
    if sys.platform != "linux":
        missing("needs ALSA")

    def described(device):
        (tmp_path / "alsa.conf").write_text(device)
        return {"ALSA_CONFIG_PATH": str(tmp_path / "alsa.conf")}

    return described


def test_speech_is_played_when_there_is_no_output(alsa, tmp_path):
    heard = tmp_path / "heard"
    device = f'pcm.default {{ type file; slave.pcm {{ type null }}; file "{heard}"; format raw }}'
    assert program("say", TEXT, **alsa(device)).returncode == 0
    assert say(TEXT).pcm16().strip(b"\0") in heard.read_bytes()


def test_with_no_sound_device_the_remedy_is_named(alsa):
    result = program("say", TEXT, **alsa("pcm.default { type hw; card 31 }"))
    assert result.returncode == 2
    assert b"no sound device" in result.stderr and b"-o FILE" in result.stderr


def test_a_player_program_stands_in_for_portaudio(tmp_path):
    need_program("sh")
    (tmp_path / "sounddevice.py").write_text("raise OSError('PortAudio library not found')")
    (tmp_path / "paplay").write_text(f"#!/bin/sh\ncat > {tmp_path}/heard\n")
    (tmp_path / "paplay").chmod(0o755)
    path = f"{tmp_path}{os.pathsep}{os.environ['PATH']}"
    assert program("say", TEXT, PYTHONPATH=str(tmp_path), PATH=path).returncode == 0
    assert (tmp_path / "heard").read_bytes() == say(TEXT).pcm16()


@pytest.mark.parametrize("rate", [16_000, 22_050, 96_000])
@pytest.mark.parametrize("name", ["a.mp3", "a.OPUS"])
def test_lossy_files_hold_the_whole_speech(topline, name, rate):
    topline("say", TEXT, "-o", name, "--sample-rate", rate)
    samples, stored_rate = soundfile.read(name)
    usual = say(TEXT)
    assert len(samples) / stored_rate == pytest.approx(usual.duration_s, abs=0.1)
    assert samples.std() == pytest.approx(usual.samples.std(), rel=0.15)


def test_bare_samples_go_to_a_file_or_a_pipe(topline, tmp_path):
    topline("say", TEXT, "-o", "a.pcm")
    piped = program("say", TEXT, "-o", "-", "-f", "raw").stdout
    assert (tmp_path / "a.pcm").read_bytes() == piped == say(TEXT).pcm16()


def test_mp3_streams_to_a_pipe():
    samples, rate = soundfile.read(io.BytesIO(program("say", TEXT, "-f", "mp3").stdout))
    assert len(samples) / rate == pytest.approx(say(TEXT).duration_s, abs=0.2)


@pytest.mark.parametrize("volume", ["0.5", "-6.02dB"])
def test_volume_scales_the_samples(topline, volume):
    topline("say", TEXT, f"--volume={volume}", "-o", "a.wav")
    assert soundfile.read("a.wav")[0] == pytest.approx(say(TEXT).samples / 2, abs=1e-4)


def test_a_great_volume_does_not_clip_and_a_wrong_one_is_refused(topline):
    loud = say(TEXT, volume=10).samples
    assert np.abs(loud).max() < 0.9 and loud.std() > 1.5 * say(TEXT).samples.std()
    assert "from 0 to 10" in topline("say", TEXT, "--volume", "50", "-o", "a.wav", code=2).err
    assert "no volume" in topline("say", TEXT, "--volume", "loud", "-o", "a.wav", code=2).err


@pytest.mark.parametrize(
    ("typed", "offered"),
    [("ana", "analyze"), ("say --vol", "--volume"), ("say --accents osh", "oshaughnessy")],
)
def test_shells_complete_commands_flags_and_names(topline, tmp_path, typed, offered):
    asks = {
        "bash": f"COMP_WORDS=(topline {typed}); COMP_CWORD={len(typed.split())}; "
        '_shtab_topline; echo "${COMPREPLY[@]}"',
        "fish": f"complete -C 'topline {typed}'",
    }
    for shell, ask in asks.items():
        (tmp_path / shell).write_text(topline("completion", shell).out)
        command = [need_program(shell), "-c", f"source ./{shell}; {ask}"]
        env = os.environ | {"HOME": str(tmp_path)}
        assert subprocess.check_output(command, text=True, env=env).split()[0] == offered
    (tmp_path / "zsh").write_text(topline("completion", "zsh").out)
    subprocess.run([need_program("zsh"), "-n", "zsh"], check=True)
