import io
import os

import numpy as np
import pytest
import soundfile

import topline
from topline.retuning.recording import open_recording
from topline.vocoder import audio_reading
from topline.vocoder.audio_files import write_audio
from topline.vocoder.audio_streams import encode
from topline.vocoder.pitch_tracking import read_recording


@pytest.fixture(scope="module")
def speech():
    return topline.say("The goose flew home. It was late, and nobody saw it go over the hill.")


@pytest.mark.parametrize("rate", [8000, 16_000, 22_050, 24_000, 44_100])
@pytest.mark.parametrize("tail", [b"", b"Some tagger's notes. " * 200], ids=["bare", "tagged"])
def test_a_good_mp3_is_written_and_read_in_silence(speech, tmp_path, capfd, recwarn, rate, tail):
    path, samples = tmp_path / "a.mp3", np.tile(speech.samples, 5)
    write_audio(path, [samples], rate)
    path.write_bytes(path.read_bytes() + tail)
    with open_recording(path) as recording:
        np.testing.assert_allclose(recording.samples(0, len(samples)), read_recording(path)[0])
    assert audio_reading.length_s(path) == pytest.approx(len(samples) / rate)
    assert (capfd.readouterr().err, recwarn.list) == ("", [])


def test_a_damaged_mp3_gets_one_warning_of_ours(speech, tmp_path, capfd):
    speech.save(path := tmp_path / "a.mp3")
    content = bytearray(path.read_bytes())
    for frame in range(20 * 288, 40 * 288, 288):  # 36 ms at 64 kbit/s
        content[frame + 5 : frame + 13] = b"\xff" * 8
    path.write_bytes(content)
    with pytest.warns(topline.ToplineWarning, match="damaged frames") as caught:
        read_recording(path)
    assert (capfd.readouterr().err, len(caught)) == ("", 1)


def test_what_else_is_printed_meanwhile_is_not_lost(speech, capfd):
    class Talkative(io.BytesIO):
        def tell(self):
            os.write(2, b"mine\n")
            return super().tell()

    content = b"".join(encode([speech.samples], "mp3", sample_rate=16_000, count=0))
    audio_reading.opened(Talkative(content)).close()
    assert set(capfd.readouterr().err.split()) == {"mine"}


@pytest.mark.parametrize(
    ("rate", "stored"), [(65_535, 65_535), (65_536, 65_540), (96_001, 96_010), (191_999, 192_000)]
)
def test_flac_takes_the_next_rate_that_it_has(speech, tmp_path, rate, stored):
    write_audio(tmp_path / "a.flac", [speech.samples], rate)
    streamed = b"".join(
        encode([speech.samples], "flac", sample_rate=rate, count=len(speech.samples))
    )
    saved, sent = soundfile.read(tmp_path / "a.flac"), soundfile.read(io.BytesIO(streamed))
    assert saved[1] == sent[1] == stored
    assert len(saved[0]) == pytest.approx(len(speech.samples) * stored / rate, abs=1)
    np.testing.assert_array_equal(saved[0], sent[0])
