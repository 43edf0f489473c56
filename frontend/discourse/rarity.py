"""How rare a word is, from its rank among the commonest."""

import functools
import math
from pathlib import Path

COMMON_WORDS = Path(__file__).with_name("data") / "common_words.txt"
LISTED = 4000
_UNLISTED_RANK = 10_000


def rarity(key: str) -> float:
    """The logarithm of its rank: 0 for "the", 2 for the hundredth word, and 4 for a rare one."""
    return math.log10(_ranks().get(key, _UNLISTED_RANK))


@functools.cache
def _ranks() -> dict[str, int]:
    _, _, words = COMMON_WORDS.read_text(encoding="utf-8").partition("\n")
    return {word: rank for rank, word in enumerate(words.split(), 1)}
