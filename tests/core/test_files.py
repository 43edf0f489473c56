import errno
import os
import subprocess
import sys

import pytest

from topline.core.errors import InputError
from topline.core.files import replacing, write_text


@pytest.mark.parametrize(
    ("failure", "seen"),
    [(KeyboardInterrupt(), KeyboardInterrupt), (OSError(errno.ENOSPC, "No space"), InputError)],
)
def test_a_failed_write_leaves_the_old_file_and_nothing_else(tmp_path, failure, seen):
    path = tmp_path / "out.txt"
    path.write_text("old")
    with pytest.raises(seen), replacing(path) as scratch:
        scratch.write_text("half")
        raise failure
    assert path.read_text() == "old"
    assert list(tmp_path.iterdir()) == [path]


def test_a_link_and_the_file_mode_survive(tmp_path):
    real, link = tmp_path / "real.txt", tmp_path / "link.txt"
    real.write_text("old")
    real.chmod(0o600)
    link.symlink_to(real)
    write_text(link, "new")
    assert link.is_symlink()
    assert (real.read_text(), real.stat().st_mode & 0o777) == ("new", 0o600)


@pytest.mark.parametrize(("name", "cause"), [("no/such.txt", "No such file"), (".", "a folder")])
def test_an_unwritable_place_is_refused_before_any_work(tmp_path, name, cause):
    with pytest.raises(InputError, match=cause), replacing(tmp_path / name):
        pytest.fail("the work began")


@pytest.mark.parametrize("name", ["subs/", "subs/.", "a.wav/"])
def test_the_name_of_a_folder_never_becomes_a_file(tmp_path, name):
    with pytest.raises(InputError, match="names a folder"):
        write_text(f"{tmp_path}/{name}", "text")
    assert not list(tmp_path.iterdir())


@pytest.mark.skipif(sys.platform == "win32", reason="Windows goes by a file's age alone")
def test_what_a_killed_run_left_is_cleared_and_no_other_file(tmp_path):
    code = "import os; from topline.core.files import replacing\nwith replacing('a'): os._exit(9)"
    others = [tmp_path / name for name in (".notes.part", ".c.0123abcd.part", "b.0123abcd.part")]
    elsewhere, earlier = ".d.topline-00000000-1-0123abcd.part", ".b.0123abcd.part"
    for path in (*others, tmp_path / elsewhere, tmp_path / earlier):
        path.touch()
    with replacing(tmp_path / "live") as live:
        kept = set(tmp_path.iterdir())
        subprocess.run([sys.executable, "-c", code], cwd=tmp_path, check=False)
        assert len(set(tmp_path.iterdir()) - kept) == 1
        write_text(tmp_path / "b", "")
        assert set(tmp_path.iterdir()) == {*kept, tmp_path / "b"}
        for path in kept:
            os.utime(path, (0, 0))
        write_text(tmp_path / "b", "")
        assert set(tmp_path.iterdir()) == {*others, live, tmp_path / "b"}
