"""Word classes, such as persons, materials and verbs of saying, each defined once.

data/classes.txt has the closed classes, and the everyday members of the open ones. The rest of
those are in data/open_classes.txt, which `training.word_classes` derives from WordNet. What a
user's rule file adds travels with the word, as `Word.extra_classes`.
"""

import functools
import re
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import NamedTuple

from topline.core.sentence import Word
from topline.frontend.syntax.stems import spellings, stem
from topline.lexicon.dictionary import CACHED_WORDS

LISTED = Path(__file__).with_name("data") / "classes.txt"
DERIVED = LISTED.with_name("open_classes.txt")

_PARTS = ("NOUN", "VERB")
_HEADING = re.compile(r"^([\w-]+)(?: \((noun|verb)s\))?:", re.MULTILINE)


class WordClass(NamedTuple):
    members: frozenset[str]
    """In lower case. Two words are joined by "_": a verb and its particle, or a noun's parts."""
    part: str = ""
    """NOUN or VERB, if a member stands for all its inflections as one."""

    def holds(self, key: str) -> bool:
        if key in self.members or not self.part:
            return key in self.members
        if self.part == "VERB":
            before, (head, joint, rest) = "", key.partition("_")
            after = joint + rest
        else:
            (rest, joint, head), after = key.rpartition("_"), ""
            before = rest + joint
        forms = spellings(stem(head, self.part), self.part)
        return any(before + form + after in self.members for form in forms)


def parse_classes(text: str) -> Iterator[tuple[str, WordClass]]:
    _, *parts = _HEADING.split(re.sub("#.*", "", text))
    for name, part, members in zip(parts[::3], parts[1::3], parts[2::3], strict=True):
        yield name, WordClass(frozenset(members.split()), (part or "").upper())


@functools.cache
def _read(path: Path) -> Mapping[str, WordClass]:
    return dict(parse_classes(path.read_text(encoding="utf-8")))


@functools.cache
def bundled_classes() -> Mapping[str, WordClass]:
    found = dict(_read(LISTED))
    for name, own in _read(DERIVED).items():
        found[name] = own._replace(members=found.get(name, own).members | own.members)
    return found


def members(name: str) -> frozenset[str]:
    """Those of a closed class."""
    return _read(LISTED)[name].members


@functools.lru_cache(maxsize=CACHED_WORDS)
def classes_of(key: str) -> frozenset[str]:
    """The bundled classes of a word in lower case."""
    forms = {"": (key,)} | {part: (key, *spellings(stem(key, part), part)) for part in _PARTS}
    return frozenset(
        name
        for name, own in bundled_classes().items()
        if not own.members.isdisjoint(forms[own.part])
    )


def is_a(word: Word, *names: str) -> bool:
    """Whether a word is in any of some classes."""
    return not (classes_of(word.key).isdisjoint(names) and word.extra_classes.isdisjoint(names))


def are_a(first: Word, second: Word, name: str) -> bool:
    """Whether two words are in a class together, as "go_out" is."""
    pair = f"{first.key}_{second.key}"
    return bundled_classes()[name].holds(pair) or name in second.extra_classes
