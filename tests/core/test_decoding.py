import codecs
import io
import os
import random

import pytest

from topline.core.decoding import decode, read_text
from topline.core.errors import InputError, ToplineWarning

TEXT = "A naïve café — “£5”.\r\nNext line.\n"


class Trickle(io.BytesIO):
    def read1(self, size):
        return super().read1(1)


def decoded(data, **options):
    whole = "".join(decode(io.BytesIO(data), **options))
    assert "".join(decode(Trickle(data), **options)) == whole
    return whole


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    "encoding", "utf-8 utf-8-sig utf-16 utf-16-le utf-16-be utf-32 utf-32-be cp1252".split()
)
def test_usual_encodings_are_told_apart(encoding):
    assert decoded(TEXT.encode(encoding)) == TEXT


def test_latin_1_may_show_late_or_in_the_last_byte():
    text = "plain " * 5000 + "café"
    assert "".join(decode(io.BytesIO(text.encode("latin-1")))) == text


def test_a_named_or_declared_encoding_settles_doubt():
    assert decoded("café".encode("mac-roman"), encoding="mac-roman") == "café"
    assert decoded(codecs.BOM_UTF16_BE + TEXT.encode("utf-16-be"), encoding="UTF16") == TEXT
    assert decoded(TEXT.encode("utf-8-sig"), encoding="utf-8") == TEXT
    xml = '<?xml version="1.0" encoding="ISO-8859-2"?><speak>Łódź</speak>'
    assert decoded(xml.encode("iso-8859-2")) == xml


def test_a_declaration_that_an_editor_left_behind_is_overruled():
    xml = '<?xml version="1.0" encoding="ISO-8859-1"?><speak>café</speak>'
    assert decoded(xml.encode("utf-8")) == xml


@pytest.mark.parametrize(
    "data", ["it’s".encode("mac-roman"), "привет".encode("cp1251"), "say 你好".encode("gbk")]
)
def test_an_unlikely_guess_is_reported(data):
    with pytest.warns(ToplineWarning, match="--encoding"):
        list(decode(io.BytesIO(data)))


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        *((name, "cp1250") for name in "Łukasz Wałęsa Dvořák Čapek Gdańsk Erdős Petrović".split()),
        *((name, "cp1250") for name in "Łódź Żabka Dąbrowski Świat Němec".split()),
        ("Michał", "iso-8859-2"),
        ("Erdoğan", "cp1254"),
        ("Aydın", "cp1254"),
        ("Ян", "cp1251"),
        ("Αθήνα", "cp1253"),
        *((name, "gbk") for name in "北京 李 王 中 。 上海".split()),
        ("東京", "shift-jis"),
        ("こんにちは", "shift-jis"),
        ("서울", "euc-kr"),
        ("台北", "big5"),
        ("café", "cp437"),
    ],
)
def test_a_word_in_another_code_page_is_reported(text, encoding):
    with pytest.warns(ToplineWarning, match="--encoding"):
        list(decode(io.BytesIO(f"Please ask for {text} today.".encode(encoding))))


@pytest.mark.filterwarnings("error")
def test_western_text_gets_no_warning():
    text = (
        "£5m, £bn, 20 m³, 5 km², 20°C, ±3, 1½ cups, €9 © Zoë’s “café”… «Ève», ¿Qué? ¡Olé! São "
        "João, Camões, ação, Größe, créée, Søren, Ångström, niño, œuvre, Œuvre, CAFÉ’S, 5 µm, où"
    )
    assert decoded(text.encode("cp1252")) == text


@pytest.mark.parametrize("order", [("cp1252", "utf-8"), ("utf-8", "cp1252")])
def test_joined_files_of_two_encodings_are_read_and_reported(order):
    with pytest.warns(ToplineWarning, match="UTF-8.*--encoding"):
        assert decoded(b"".join(TEXT.encode(encoding) for encoding in order)) == 2 * TEXT


def test_text_that_was_once_misread_is_reported():
    with pytest.warns(ToplineWarning, match="once misread"):
        decoded("It’s a café.".encode().decode("cp1252").encode())


def test_stray_bytes_in_utf_8_are_read_and_reported():
    with pytest.warns(ToplineWarning, match="stray bytes"):
        assert decoded("é ".encode() + b"caf\xe9") == "é café"


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"%PDF-1.7 hello", "PDF"),
        (b"PK\x03\x04 hello", "ZIP"),
        (b"RIFF\x24\x08\0\0WAVE", "sound"),
        (bytes(100), "binary"),
        (b"text at first " * 5000 + b"\0", "binary"),
        (random.Random(0).randbytes(500).replace(b"\0", b""), "binary"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_binary_data_is_refused_with_the_cause(data, cause):
    with pytest.raises(InputError, match=cause):
        list(decode(io.BytesIO(data)))


@pytest.mark.parametrize(
    ("encoding", "message"),
    [("utf-8", "line 2 is not valid utf-8"), ("nonsense", "not a known"), ("hex", "not a known")],
)
def test_a_wrong_encoding_is_refused(encoding, message):
    with pytest.raises(InputError, match=message):
        decoded(b"one\ncaf\xe9 two", encoding=encoding)


def test_a_pipe_gives_its_text_before_it_closes():
    reader, writer = os.pipe()
    with open(reader, "rb") as stream, open(writer, "wb", buffering=0) as pipe:
        pipe.write(b"Hi.\n")
        assert next(decode(stream)) == "Hi.\n"


def test_files_that_cannot_be_read_are_named(tmp_path):
    with pytest.raises(InputError, match=r"gone\.txt: there is no such file"):
        read_text(tmp_path / "gone.txt")
    with pytest.raises(InputError, match="it is a folder"):
        read_text(tmp_path)
