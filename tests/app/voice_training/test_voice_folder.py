import pytest

from topline.core.errors import InputError
from topline.voice_training.folder import read_folder


def folder_with(tmp_path, metadata, files):
    (tmp_path / "wavs").mkdir()
    (tmp_path / "metadata.csv").write_bytes(metadata.encode("utf-8-sig"))
    for name in files:
        (tmp_path / "wavs" / name).touch()
    return tmp_path


def test_rows_meet_their_files_however_the_id_is_written(tmp_path):
    metadata = 'a|It is 5.|It is five.\r\nwavs/b.wav|"Go, he said.\r\nTake.2|Third.\r\n'
    files = ["a.mp3", "a.flac", "b.WAV", "take.2.wav", "._a.wav", "notes.txt"]
    utterances, left_out = read_folder(folder_with(tmp_path, metadata, files))
    assert [(each.text, each.recording.name) for each in utterances] == [
        ("It is five.", "a.flac"),
        ('"Go, he said.', "b.WAV"),
        ("Third.", "take.2.wav"),
    ]
    assert not left_out


def test_whatever_lacks_its_other_half_is_named_with_the_reason(tmp_path):
    metadata = "a|One.\na|Again.\nb|Two.\nc|\n../x|Outside.\n"
    utterances, left_out = read_folder(folder_with(tmp_path, metadata, ["a.wav", "c.wav", "d.wav"]))
    assert [each.id for each in utterances] == ["a"]
    causes = {
        "a": "same id",
        "b": "no sound file",
        "c": "no text",
        "../x": "no sound",
        "d": "no row",
    }
    assert [each.name for each in left_out] == list(causes)
    assert all(causes[name] in reason for name, reason in left_out)


def test_another_layout_is_refused(tmp_path):
    with pytest.raises(InputError, match="there is no folder"):
        read_folder(tmp_path / "absent")
    with pytest.raises(InputError, match=r"has no metadata\.csv"):
        read_folder(tmp_path)
    (tmp_path / "metadata.csv").touch()
    with pytest.raises(InputError, match="has no wavs/"):
        read_folder(tmp_path)
