"""What a dictionary knows where the parse is in doubt: a word's parts of speech, and set pairs.

`training.word_classes` derives data/vocabulary.txt from WordNet. Few words are ever looked up, so
it is searched as text, which spares the time to make sets of it.
"""

import functools
from collections.abc import Mapping

from topline.frontend.syntax.classes import LISTED
from topline.frontend.syntax.stems import spellings, stem
from topline.lexicon.dictionary import CACHED_WORDS

VOCABULARY = LISTED.with_name("vocabulary.txt")

_INFLECTED = {"noun": "NOUN", "artifact": "NOUN", "pair": "NOUN", "verb": "VERB"}


@functools.cache
def _entries() -> Mapping[str, str]:
    _, *lines = VOCABULARY.read_text(encoding="utf-8").replace("\n   ", "").splitlines()
    return {kind: f"{words} " for kind, _, words in (line.partition(":") for line in lines)}


def can_be(key: str, *kinds: str) -> bool:
    """Whether a word in lower case is of any of some kinds. A name is of none.

    The kinds are noun, verb, adjective, adverb, artifact, activity and acronym.
    """
    return any(_has(kind, "", key) for kind in kinds)


def is_entry(first: str, second: str) -> bool:
    """Whether two words are a noun of the dictionary, as "bus lane" is."""
    return _has("pair", f"{first}_", second)


@functools.lru_cache(maxsize=CACHED_WORDS)
def _has(kind: str, before: str, key: str) -> bool:
    part = _INFLECTED.get(kind)
    forms = {key, *spellings(stem(key, part), part)} if part else {key}
    return any(f" {before}{form} " in _entries()[kind] for form in forms)
