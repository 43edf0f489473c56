"""The hidden files in which outputs are written, and the clearing of those that a kill has left.

A name says which process on which machine writes the file, so no other file is taken for one.
"""

import os
import re
import sys
import time
import zlib
from contextlib import suppress
from pathlib import Path

_NAME = re.compile(r"\..*\.topline-([0-9a-f]{8})-([0-9]{1,9})-[0-9a-f]{8}\.part", re.DOTALL)
_ABANDONED_S = 24 * 3600
"""Where there is no asking after a file's writer, it is taken for dead after so long a silence."""
_CROWD = 1000
_crowded: set[Path] = set()
"""Folders of so many files that they are cleared once, and not for each file that is written."""


def made_beside(target: Path) -> Path:
    """A new, empty file in the target's folder."""
    stem = target.stem[:40]
    if target.parent not in _crowded:
        _clear(target.parent, stem)
    scratch = target.with_name(
        f".{stem}.topline-{_machine()}-{os.getpid()}-{os.urandom(4).hex()}.part"
    )
    scratch.touch(exist_ok=False)
    return scratch


def _clear(folder: Path, stem: str) -> None:
    try:
        names = os.listdir(folder)
    except OSError:
        return
    if len(names) > _CROWD:
        _crowded.add(folder)
    for name in (name for name in names if name.endswith(".part")):
        own = _NAME.fullmatch(name)
        # Earlier releases named no writer.
        if own or re.fullmatch(rf"\.{re.escape(stem)}\.[0-9a-f]{{8}}\.part", name):
            with suppress(OSError):
                is_old = time.time() - (folder / name).lstat().st_mtime > _ABANDONED_S
                can_ask = own and own[1] == _machine() and sys.platform != "win32"
                if _has_ended(int(own[2])) if own and can_ask else is_old:
                    (folder / name).unlink()


def _machine() -> str:
    """Containers may share a host's name and a folder, but number their processes apart."""
    host = os.environ.get("COMPUTERNAME", "") if sys.platform == "win32" else os.uname().nodename
    namespace = ""
    with suppress(OSError):
        namespace = os.readlink("/proc/self/ns/pid")
    return f"{zlib.crc32(os.fsencode(host + namespace)):08x}"


def _has_ended(process: int) -> bool:
    try:
        os.kill(process, 0)  # sends nothing
    except ProcessLookupError:
        return True
    return False
