import subprocess
import sys

import numpy as np
import pytest

from topline.vocoder import world

FS = 16000


def run_python(code):
    return subprocess.run(
        [sys.executable, "-W", "error", "-c", code], capture_output=True, text=True
    )


def test_pyworld_loads_without_pkg_resources_and_without_a_warning():
    result = run_python(
        "import sys; sys.modules['pkg_resources'] = None\n"
        "from topline.vocoder.world import load_pyworld\n"
        "print(load_pyworld().synthesize.__name__)"
    )
    assert (result.stdout, result.stderr) == ("synthesize\n", "")


def test_without_pyworld_speakers_are_known_and_audio_gets_one_clear_line():
    result = run_python(
        "import sys; sys.modules['pyworld'] = None\n"
        "from topline.core.errors import ToplineError\n"
        "from topline.vocoder import world, world_voice as voice\n"
        "print(voice.slt().speaker.name)\n"
        "try: world.load_pyworld()\n"
        "except ToplineError as error: print(error)"
    )
    name, message = result.stdout.splitlines()
    assert name == "slt"
    assert "audio needs pyworld" in message and "pip install" in message


def test_analysis_and_synthesis_carry_a_changed_f0():
    times_s = np.arange(FS // 2) / FS
    buzz = sum(0.1 / k * np.sin(2 * np.pi * 150 * k * times_s) for k in range(1, 20))
    frames = world.analyze(buzz, FS)
    assert np.median(frames.f0_hz) == pytest.approx(150, rel=0.01)
    raised = world.Frames(1.5 * frames.f0_hz, frames.envelope, frames.aperiodicity, 0.005, FS)
    assert np.median(world.analyze(world.synthesize(raised), FS).f0_hz) == pytest.approx(
        225, rel=0.01
    )
