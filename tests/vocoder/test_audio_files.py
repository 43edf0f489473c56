import io
import os
import subprocess
import sys
import wave

import numpy as np
import pytest
import soundfile

from topline.core.errors import InputError
from topline.vocoder import audio_files
from topline.vocoder.audio_files import stream_wav, write_audio

FS = 16000
TONE = (0.5 * np.sin(np.arange(FS) * 2 * np.pi * 220 / FS)).astype(np.float32)
CHUNKS = [TONE[:5000], TONE[:0], TONE[5000:]]
each_format = pytest.mark.parametrize("extension", audio_files.EXTENSIONS)
posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX files")


def undrawn():
    pytest.fail("a chunk was drawn")
    yield


@pytest.mark.parametrize(
    ("name", "container", "tolerance"),
    [("é.wav", "WAV", 2e-5), ("a.FLAC", "FLAC", 2e-5), ("a.ogg", "OGG", 0.06)],
)
def test_the_extension_chooses_the_format(tmp_path, name, container, tolerance):
    write_audio(tmp_path / name, iter(CHUNKS), FS)
    info = soundfile.info(tmp_path / name)
    assert (info.format, info.samplerate, info.channels) == (container, FS, 1)
    np.testing.assert_allclose(soundfile.read(tmp_path / name)[0], TONE, atol=tolerance)
    assert os.listdir(tmp_path) == [name]


@pytest.mark.parametrize("name", ["a.aac", "a", "missing/a.wav", "missing/a.ogg"])
def test_a_bad_name_is_refused_before_any_audio_is_made(tmp_path, name):
    with pytest.raises(InputError, match=name):
        write_audio(tmp_path / name, undrawn(), FS)
    assert not os.listdir(tmp_path)


@each_format
def test_an_interruption_leaves_the_old_file(tmp_path, extension):
    def interrupted():
        yield TONE
        raise KeyboardInterrupt

    path = tmp_path / f"a{extension}"
    path.write_bytes(b"old")
    with pytest.raises(KeyboardInterrupt):
        write_audio(path, interrupted(), FS)
    assert (os.listdir(tmp_path), path.read_bytes()) == ([path.name], b"old")


@each_format
def test_no_audio_makes_no_file(tmp_path, extension):
    with pytest.raises(InputError, match="no audio"):
        write_audio(tmp_path / f"a{extension}", [TONE[:0]], FS)
    assert not os.listdir(tmp_path)


WRITE_WITH_TOO_LITTLE_ROOM = """
import os, resource, sys
import numpy as np
from topline.core.errors import InputError
from topline.vocoder.audio_files import write_audio

path = sys.argv[1]
chunks = list(np.random.default_rng(0).uniform(-0.5, 0.5, (4, 16000)))
write_audio(path, chunks, 16000)
size = os.path.getsize(path)
os.remove(path)
for room in (10, size // 2, size - 100, size - 1):
    resource.setrlimit(resource.RLIMIT_FSIZE, (room, resource.getrlimit(resource.RLIMIT_FSIZE)[1]))
    try:
        write_audio(path, chunks, 16000)
    except InputError as error:
        print(error)
"""


@posix_only
@each_format
def test_running_out_of_room_leaves_nothing(tmp_path, extension):
    command = [sys.executable, "-c", WRITE_WITH_TOO_LITTLE_ROOM, tmp_path / f"a{extension}"]
    result = subprocess.run(command, capture_output=True, text=True, check=True)
    assert (result.stdout.count("has room"), result.stderr) == (4, "")
    assert not os.listdir(tmp_path)


def test_minutes_of_vorbis_in_one_chunk(tmp_path):
    write_audio(tmp_path / "a.ogg", [np.zeros(3_000_000, np.float32)], FS)
    assert soundfile.info(tmp_path / "a.ogg").frames == 3_000_000


def test_too_much_for_wav_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(audio_files, "_LARGEST_WAV_BYTES", 2 * len(TONE) - 1)
    with pytest.raises(InputError, match=r"at most .* \.flac"):
        write_audio(tmp_path / "a.wav", CHUNKS, FS)
    assert not os.listdir(tmp_path)


def test_samples_beyond_full_scale_do_not_wrap_round():
    assert audio_files.to_pcm16(np.array([1.0, 2.0, -2.0])).tolist() == [32767, 32767, -32768]


def test_a_pipe_gets_each_chunk_before_the_next_is_made():
    reading, writing = os.pipe()
    received = []

    def chunks():
        for chunk in (TONE[:100], TONE[100:300]):
            yield chunk
            received.append(os.read(reading, 4096))

    with open(writing, "wb") as pipe:
        stream_wav(pipe, chunks(), FS)
    os.close(reading)
    assert list(map(len, received)) == [44 + 200, 400]
    heard, _ = soundfile.read(io.BytesIO(b"".join(received)))
    np.testing.assert_allclose(heard, TONE[:300], atol=2e-5)


def test_a_stream_that_is_a_file_gets_its_true_length():
    stream = io.BytesIO()
    stream_wav(stream, CHUNKS, FS)
    with wave.open(io.BytesIO(stream.getvalue())) as file:
        assert file.getnframes() == len(TONE)


@posix_only
def test_a_stream_that_appends_gets_one_header(tmp_path):
    with open(tmp_path / "a.wav", "ab") as stream:
        stream_wav(stream, CHUNKS, FS)
    assert (tmp_path / "a.wav").stat().st_size == 44 + 2 * len(TONE)
