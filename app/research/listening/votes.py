"""How often each method was preferred, whether read from listeners' files or from counts."""

from collections.abc import Mapping
from typing import NamedTuple


class Listener(NamedTuple):
    """Two people may share initials, as in the paper's Table VI, so groups are part of a name."""

    name: str
    groups: tuple[tuple[str, str], ...]
    """Such as (("sex", "female"),)."""


class Count(NamedTuple):
    """Votes for the two methods. A count may be summed over all sentences, or all listeners."""

    sentence: str | None
    listener: Listener | None
    votes: tuple[int, int]


class Votes(NamedTuple):
    methods: tuple[str, str]
    counts: list[Count]
    texts: Mapping[str, str]
    """The sentences' texts, where known."""
    positions: tuple[int, int] | None = None
    """How often A and B were chosen, where known."""
