"""The numbers of a Markdown list, which counts its items whatever each is marked with."""

from typing import NamedTuple


class _Level(NamedTuple):
    indent: int
    written: int
    spoken: int


class Numbering:
    """Where `wary`, only a repeated number is counted on: plain text may skip or count down."""

    def __init__(self, *, wary: bool) -> None:
        self._wary = wary
        self._levels: list[_Level] = []

    def next(self, written: int, indent: int) -> int:
        self.end(indent + 2)
        spoken = written
        if self._levels and self._levels[-1].indent > indent - 2:
            last = self._levels.pop()
            is_behind = last.written <= written <= last.spoken
            spoken = last.spoken + 1 if is_behind or not self._wary else written
        self._levels.append(_Level(indent, written, spoken))
        return spoken

    def end(self, indent: int) -> None:
        """End the lists that are indented this far or further."""
        while self._levels and self._levels[-1].indent >= indent:
            self._levels.pop()
