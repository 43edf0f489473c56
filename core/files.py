"""Output files that appear whole or not at all, and never in the place of an input."""

import os
import stat
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path

from topline.core.errors import InputError
from topline.core.scratch import made_beside

_STANDARD_OUTPUT = 1


@dataclass
class _Guard:
    force: bool
    inputs: dict[tuple[int, int], str] = field(default_factory=dict)


_guards: list[_Guard] = []
"""The command's, while one runs. A program that calls the library decides for itself."""


@contextmanager
def guarding(*, force: bool = False) -> Iterator[None]:
    """Within the block, `replacing` refuses each file that `note_input` has been told of."""
    _guards.append(_Guard(force))
    try:
        yield
    finally:
        _guards.pop()


def identity(file: str | os.PathLike[str] | int) -> tuple[int, int] | None:
    """What a regular file has in common with its links and other spellings; None for all else."""
    try:
        status = os.stat(file)
    except (OSError, ValueError):
        return None
    return (status.st_dev, status.st_ino) if stat.S_ISREG(status.st_mode) else None


def note_input(file: str | os.PathLike[str] | int) -> None:
    """Say that a file, by its name or descriptor, is being read. Anything else is ignored."""
    if _guards and (found := identity(file)):
        name = "standard input" if isinstance(file, int) else os.fspath(file)
        _guards[-1].inputs.setdefault(found, name)


def refuse_to_lose(path: str | os.PathLike[str], why: str) -> None:
    """Refuse to replace a file, unless the command has `--force`."""
    if not (_guards and _guards[-1].force):
        raise InputError(f"{path} {why}; choose another name, or add --force to replace it")


def check_replaceable(path: str | os.PathLike[str]) -> None:
    if _guards and (found := identity(path)) in _guards[-1].inputs:
        name = _guards[-1].inputs[found]
        alias = "" if name == os.fspath(path) else f" ({name})"
        refuse_to_lose(path, f"is also an input{alias}, which would be lost")


def check_not_output(file: str | os.PathLike[str] | int) -> None:
    """Refuse text that standard output is being added to, since reading it might never end."""
    if _guards and (found := identity(file)) and found == identity(_STANDARD_OUTPUT):
        name = "standard input" if isinstance(file, int) else os.fspath(file)
        raise InputError(f"{name} is also standard output; send the output to another file")


def check_not_folder(path: str | os.PathLike[str]) -> None:
    """Call this before making a `Path`, which forgets a closing slash."""
    if os.path.isdir(path) or os.path.basename(path) in ("", ".", ".."):
        raise InputError(f"cannot write {path}: it names a folder; give a file name")


@contextmanager
def replacing(path: str | os.PathLike[str]) -> Iterator[Path]:
    """Give a scratch file to write, which takes the place of `path` once the block has ended well.

    An unwritable place is refused before the block runs. A device or pipe, which cannot be
    replaced, is written directly. A link keeps pointing where it did.
    """
    check_replaceable(path)
    try:
        check_not_folder(path)
        if Path(path).exists() and not Path(path).is_file():
            yield Path(path)
            return
        target = Path(os.path.realpath(path))
        if target.exists() and not os.access(target, os.W_OK):
            raise InputError(f"cannot write {path}: it is read-only; choose another name")
        scratch = made_beside(target)
        try:
            yield scratch
            check_replaceable(path)  # the block may have read more files
            if target.exists():
                scratch.chmod(target.stat().st_mode)
            os.replace(scratch, target)
        finally:
            scratch.unlink(missing_ok=True)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise InputError(
            f"cannot write {path}: {error.strerror or error}; "
            "choose a folder that exists, is writable and has room"
        ) from None


def write_text(path: str | os.PathLike[str], text: str) -> None:
    """Write UTF-8 text, whole or not at all."""
    with replacing(path) as scratch:
        scratch.write_text(text, encoding="utf-8", newline="")
