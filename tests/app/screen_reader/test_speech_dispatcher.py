"""The output module: its readings, and Debian's real dispatcher, playing into a file."""

import os
import socket
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
import pytest
import soundfile
from processes import wait_until

import topline
from support import need_program
from topline.screen_reader.messages import options_of, ssml_of


@pytest.mark.parametrize(
    ("command", "text", "settings", "said"),
    [
        ("CHAR", "a", {}, "A"),
        ("CHAR", "B", {"cap_let_recogn": "spell"}, "capital B"),
        ("CHAR", "space", {}, "space"),
        ("CHAR", "<", {}, "less than"),
        ("CHAR", "é", {}, "E acute"),
        ("CHAR", "😀", {}, "grinning face"),
        ("KEY", "shift_kp-enter", {}, "shift keypad enter"),
        ("KEY", "control_-", {}, "control dash"),
        ("SOUND_ICON", "empty-text", {}, "empty text"),
        ("SPEAK", '<speak>?<mark name="__spd_0"/></speak>', {}, "question mark"),
        ("SPEAK", "<speak>&amp;</speak>", {}, "and"),
        ("SPEAK", "<speak>a,b</speak>", {"spelling_mode": "on"}, "A comma B"),
        ("SPEAK", "<speak>Go, now</speak>", {"punctuation_mode": "all"}, "Go comma now"),
        ("SPEAK", "<speak>Go, *now*</speak>", {"punctuation_mode": "some"}, "Go star now star"),
    ],
)
def test_characters_and_keys_are_spoken_by_name(command, text, settings, said):
    sentences = topline.analyze(ssml_of(command, text, settings))
    assert " ".join(word.text for s in sentences for word in s.words) == said


def test_settings_scale_the_modules_own_options():
    usual = {"rate": 2.0, "pitch": 1.0, "range": 1.0, "volume": 1.0}
    settings = {"rate": "-100", "pitch": "50", "volume": "0", "synthesis_voice": "bdl"}
    changes = options_of(settings | {"pitch_range": "NULL"}, usual)
    assert [changes[name] for name in usual] == pytest.approx([2 / 3.5, 5, 1, 0.5])
    assert changes["voice"] == "bdl"


@pytest.fixture
def dispatcher():
    need_program("speech-dispatcher")
    with tempfile.TemporaryDirectory() as folder:  # a socket's path must be short
        home = Path(folder)
        names = ("HOME", "XDG_RUNTIME_DIR", "XDG_CONFIG_HOME", "XDG_CACHE_HOME")
        env = os.environ | dict.fromkeys(names, folder) | {"XDG_DATA_HOME": f"{home}/share"}
        env["SPEECHD_ADDRESS"] = f"unix_socket:{home}/socket"
        (home / "elsewhere" / "data").mkdir(parents=True)
        (home / "share").symlink_to(home / "elsewhere" / "data")
        soundfile.write(home / "bell.wav", np.full(4000, 0.25), 16_000)
        install = [sys.executable, "-m", "topline", "speechd", "--install", "--voice", "bdl"]
        install += ["--sound-icons", home]
        subprocess.run(install, env=env, check=True, capture_output=True)
        (home / "speechd.conf").write_text(
            f'AudioOutputMethod "alsa"\nAudioALSADevice "file:{home}/heard,raw"\n'
            "DefaultVolume 100\nDisableAutoSpawn\n"
        )
        flags = ["-s", "-t", "0", "-C", home, "-S", home / "socket", "-P", home / "pid", "-L", home]
        with subprocess.Popen(["speech-dispatcher", *flags], env=env) as server:
            try:
                wait_until(lambda: (home / "socket").exists())
                yield home, env
            finally:
                server.terminate()


def test_the_real_dispatcher_speaks_through_the_module(dispatcher):
    home, env = dispatcher

    def say(*arguments):
        """What spd-say printed, and the seconds of sound that were played."""
        heard = home / "heard"
        before = heard.stat().st_size if heard.exists() else 0
        command = ["spd-say", "-o", "topline", "-w", *arguments]
        out = subprocess.run(command, env=env, check=True, capture_output=True, timeout=60).stdout
        samples = np.frombuffer(heard.read_bytes()[before:] if heard.exists() else b"", "<i2")
        return out.decode(), np.count_nonzero(samples) / 16_000

    text = "The door is open. The lights are on."
    usual_s = np.count_nonzero(np.frombuffer(topline.say(text, voice="bdl").pcm16(), "<i2")) / 16e3
    assert say(text)[1] == pytest.approx(usual_s, rel=0.1)
    assert say("-r", "60", text)[1] < 0.7 * usual_s
    assert say("... ...")[1] < 0.01
    assert say("-c", "?")[1] > 0.4
    assert say("-x", "<speak>An <b>unclosed tag</speak>")[1] > 0.5
    assert "bdl" in say("-L")[0]
    subprocess.run(["spd-say", "-o", "topline", text * 300], env=env, check=True, timeout=60)
    subprocess.run(["spd-say", "-C"], env=env, check=True, timeout=60)
    assert 0.2 < say("Again.")[1] < 100

    with socket.socket(socket.AF_UNIX) as client, client.makefile("rb") as replies:
        client.settimeout(60)
        client.connect(str(home / "socket"))
        settings = ("NOTIFICATION all on", "SSML_MODE on", "OUTPUT_MODULE topline")
        marked = '<speak>Go <mark name="here"/>on.</speak>\r\n.'
        for line in (*(f"SET self {each}" for each in settings), "SPEAK", marked):
            client.sendall(f"{line}\r\n".encode())
            assert replies.readline().startswith(b"2")
        assert b"700-here\r\n" in iter(replies.readline, b"702 END\r\n")


def test_an_icon_is_played_from_its_file_or_else_named(dispatcher):
    home, _ = dispatcher
    with socket.socket(socket.AF_UNIX) as client, client.makefile("rb") as replies:
        client.settimeout(60)
        client.connect(str(home / "socket"))

        def heard(icon):
            (home / "heard").touch()
            before = (home / "heard").stat().st_size
            client.sendall(f"SOUND_ICON {icon}\r\n".encode())
            assert b"701 BEGIN\r\n" in list(iter(replies.readline, b"702 END\r\n"))
            return np.frombuffer((home / "heard").read_bytes()[before:], "<i2")

        for setting in ("NOTIFICATION all on", "OUTPUT_MODULE topline"):
            client.sendall(f"SET self {setting}\r\n".encode())
            assert replies.readline().startswith(b"2")
        assert len(np.unique(heard("new-mail"))) > 1000
        bell = heard("bell")
        assert (np.count_nonzero(bell), len(np.unique(bell[bell != 0]))) == (4000, 1)
