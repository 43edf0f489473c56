"""A count of the words that a reader passes over, so that none goes without notice."""

import re
import warnings
from collections import Counter
from itertools import islice

from topline.core.errors import ToplineWarning

_WORD = re.compile(r"(?<!\S)(?:[^\w\s]|_)*+\w\S*+")
_SAMPLE_WORDS = 5
_SAMPLE_CHARS = 40


def count_words(text: str) -> int:
    return sum(1 for _ in _WORD.finditer(text))


class LeftOut:
    """One document's count, by reasons such as "hidden" or "in headers and footers"."""

    def __init__(self) -> None:
        self._counts: Counter[str] = Counter()
        self._samples: dict[str, list[str]] = {}

    def add(self, reason: str, text: str) -> None:
        if words := count_words(text):
            self._counts[reason] += words
            sample = self._samples.setdefault(reason, [])
            sample += [
                word[0] for word in islice(_WORD.finditer(text), _SAMPLE_WORDS - len(sample))
            ]

    def report(self, name: str) -> None:
        """One warning for the whole document, if any word was left out."""
        if not (total := self._counts.total()):
            return
        parts = [f"{count:,} {why} ({self._shown(why)!r})" for why, count in self._counts.items()]
        warnings.warn(
            f"left out {total:,} word{'s' * (total > 1)} of {name}: {', '.join(parts)}; "
            "to hear any of them, give them as plain text",
            ToplineWarning,
            stacklevel=2,
        )

    def _shown(self, reason: str) -> str:
        sample = " ".join(self._samples[reason])
        is_cut = self._counts[reason] > _SAMPLE_WORDS or len(sample) > _SAMPLE_CHARS
        return sample[:_SAMPLE_CHARS] + "..." * is_cut
