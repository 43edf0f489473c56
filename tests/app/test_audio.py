"""Audio in open files and in notebooks."""

import base64
import io
import re

import pytest
import soundfile

import topline
from support import need_module


@pytest.fixture(scope="module")
def audio():
    return topline.say("Is a < b? It <em>is</em>.", markup="text")


def test_an_open_file_takes_wav_or_the_format_that_is_named(audio, tmp_path):
    memory = io.BytesIO()
    audio.save(memory)
    audio.save(tmp_path / "a.wav")
    assert memory.getvalue() == (tmp_path / "a.wav").read_bytes()
    for name, format in (("a.flac", None), ("a.bin", "flac")):
        with (tmp_path / name).open("wb") as file:
            audio.save(file, format=format)
            assert not file.closed
        assert soundfile.info(tmp_path / name).format == "FLAC"


def test_a_text_file_or_an_unknown_format_is_refused(audio):
    with pytest.raises(topline.InputError, match="'wb'"):
        audio.save(io.StringIO())
    with pytest.raises(topline.InputError, match="choose from wav"):
        audio.save(io.BytesIO(), format="aac")


def shown(value):
    return need_module("IPython.core.formatters").DisplayFormatter().format(value)[0]


def test_a_notebook_shows_a_player(audio):
    [content] = re.findall(r'<audio controls .*;base64,(.*)"', shown(audio)["text/html"])
    assert len(soundfile.read(io.BytesIO(base64.b64decode(content)))[0]) == len(audio.samples)


def test_a_notebook_shows_a_contour_once_there_is_one(audio):
    page = shown(audio.sentences[-1])["text/html"]
    assert re.search(r'<path class="f0" d="M[^"]{50}', page)
    assert "<em>" not in page
    assert "text/html" not in shown(audio.sentences[0].replace(f0=None))
