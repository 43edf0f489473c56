"""Play audio as it is made, on the system's default sound device."""

import shutil
import subprocess
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from topline.core.errors import InputError
from topline.vocoder.audio_files import Chunks, to_pcm16

_BLOCK_SAMPLES = 2048  # a write cannot be interrupted, so this is how late Ctrl-C can be
_LATENCY_S = 0.4  # the next sentence is made while this much is still to be heard
# Many Linux desktops have no PortAudio, but one of these.
_PLAYERS = {
    "paplay": "--raw --format=s16le --channels=1 --rate={}",
    "aplay": "--quiet --file-type=raw --format=S16_LE --channels=1 --rate={}",
}


def play(chunks: Chunks, sample_rate: int) -> None:
    """Return when all has been heard. With no device, refuse before any chunk is drawn."""
    try:
        import sounddevice
    except OSError:
        _play_by_program(chunks, sample_rate)
    else:
        _play_by_portaudio(sounddevice, chunks, sample_rate)


def _play_by_portaudio(sounddevice: Any, chunks: Chunks, sample_rate: int) -> None:
    try:
        sounddevice.query_devices(kind="output")
    except (sounddevice.PortAudioError, ValueError):
        raise _no_sound("there is no sound device") from None
    form = {"samplerate": sample_rate, "channels": 1, "dtype": "int16", "latency": _LATENCY_S}
    try:
        stream = sounddevice.RawOutputStream(**form)
        try:
            for block in _blocks(chunks):
                if not stream.active:
                    stream.start()
                stream.write(block)
            stream.stop()
        finally:
            stream.close()
    except sounddevice.PortAudioError as error:
        raise _no_sound(f"the sound device failed ({error})") from None


def _play_by_program(chunks: Chunks, sample_rate: int) -> None:
    for name, flags in _PLAYERS.items():
        command = [shutil.which(name) or "", *flags.format(sample_rate).split()]
        if not command[0] or subprocess.run(command, input=b"", capture_output=True).returncode:
            continue
        with subprocess.Popen(command, stdin=subprocess.PIPE, bufsize=0) as player:
            assert player.stdin
            try:
                with suppress(BrokenPipeError):
                    player.stdin.writelines(_blocks(chunks))
            except BaseException:
                player.kill()
                raise
        if player.returncode:
            raise _no_sound(f"{name} stopped with an error")
        return
    raise _no_sound("there is no sound device that PortAudio, paplay or aplay can reach")


def _blocks(chunks: Chunks) -> Iterator[bytes]:
    for chunk in chunks:
        for start in range(0, len(chunk), _BLOCK_SAMPLES):
            yield to_pcm16(chunk[start : start + _BLOCK_SAMPLES]).tobytes()


def _no_sound(cause: str) -> InputError:
    return InputError(f"cannot play the speech: {cause}; write it to a file with -o FILE.wav")
