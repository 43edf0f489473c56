"""The rules of `syntax` phrasing, in order. The first that holds at a gap decides it.

Some rules always break and some never do. The others break where the joint is large enough, and
data/phrasing.tsv has the size that each needs. docs/phrasing.md has an example of every rule.
"""

import functools
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path
from typing import NamedTuple

from topline.core.sentence import Word
from topline.frontend.syntax.dependencies import relation
from topline.prosody.phrasing.joints import Joints

SIZES = Path(__file__).parent.parent / "data" / "phrasing.tsv"

BY_SIZE, NEVER, TAIL, MINOR, MAJOR = 0, 1, 2, 3, 4
"""But for the first, each is the lowest break index that a rule gives."""

_OPENS_A_PHRASE = frozenset({"DET", "ADP", "PRON", "SCONJ", "ADV", "PART", "AUX"})


class Gap(NamedTuple):
    """What a rule may ask of the gap between two words."""

    cues: list[str]
    word: Word
    following: Word
    second: Word | None
    """The word after `following`."""
    opens_subject: bool

    def has(self, *cues: str) -> bool:
        return any(cue in self.cues for cue in cues)


class Rule(NamedTuple):
    """Without a test of its own, a rule holds where `Joints` finds the cue of the same name."""

    name: str
    level: int = BY_SIZE
    test: Callable[[Gap], bool] | None = None


def _or(*cues: str) -> Callable[[Gap], bool]:
    return lambda gap: gap.has(*cues)


def _in_date_or_name(gap: Gap) -> bool:
    year = gap.has("comma") and gap.following.pos == "NUM" and gap.word.pos in ("NUM", "ADJ")
    return gap.has("comma in a date or name") or year


def _opens_distant_phrase(gap: Gap) -> bool:
    return gap.has("phrase away from its head") and gap.has("after a noun")


def _modifies_next(gap: Gap) -> bool:
    return gap.has("after a modifier") and gap.following.content


def _ends_preposed_phrase(gap: Gap) -> bool:
    subject = gap.opens_subject or gap.following.pos in ("DET", "PRON", "PROPN")
    return gap.has("preposed phrase") and subject


def _joins_phrases(gap: Gap) -> bool:
    second = gap.second.pos if gap.second else ""
    return gap.following.pos == "CCONJ" and second in _OPENS_A_PHRASE


def _opens_relative(gap: Gap) -> bool:
    """One without a relative pronoun ("the man I saw") is left to the later rules."""
    return gap.has("restrictive relative") and gap.following.tag != "PRP"


def _starts_subject(gap: Gap) -> bool:
    after_content = gap.word.content and gap.word.pos != "VERB"
    return gap.has("noun before noun phrase") or (gap.opens_subject and after_content)


RULES = (
    # Questions, tails and lists: the tune depends on these, whether or not anyone pauses.
    Rule("tag question", MAJOR),
    Rule("alternative", MINOR),
    Rule("before a tail", TAIL),
    Rule("inside a tail", NEVER),
    Rule("strong punctuation", MAJOR),
    Rule("dash or bracket", MAJOR),
    Rule("after a tail", MAJOR),
    Rule("list", MINOR, _or("list item")),
    # Commas
    Rule("edge of a quotation", MAJOR),
    Rule("after yes or no", MAJOR),
    Rule("after a vocative", MAJOR),
    Rule("comma in a date or name", test=_in_date_or_name),
    Rule("non-restrictive relative", MAJOR),
    Rule("after a non-restrictive relative", MAJOR),
    Rule("apposition", MINOR),
    Rule("after an apposition", MINOR),
    Rule("comma after a preposed phrase", MAJOR),
    Rule("comma between adjectives", NEVER),
    Rule("comma after a function word"),
    Rule("comma before an adverb"),
    Rule("comma before a clause"),
    Rule("comma"),
    # Words that belong together
    Rule("inside a token", NEVER),
    Rule("between one and another", NEVER),
    Rule("quotation mark"),
    Rule("after a function word", test=_or("after a function word", "after that")),
    Rule("after a modifier", test=_modifies_next),
    # What ends at the gap
    Rule("preposed clause", MINOR),
    Rule("preposed phrase", test=_ends_preposed_phrase),
    Rule("heavy subject"),
    Rule("opening adverb", test=lambda gap: gap.word.pos == "ADV" and gap.opens_subject),
    # What starts there
    Rule("coordinate clause", test=_or("coordinate clause", "before but")),
    Rule("conjunction between phrases", test=_joins_phrases),
    Rule("conjunction between words", test=_or("before a conjunction")),
    Rule("before that"),
    Rule("restrictive relative", test=_opens_relative),
    Rule("subordinate clause", test=_or("before a subordinator", "adverbial clause")),
    Rule("new subject", test=_starts_subject),
    Rule("of-phrase", test=lambda gap: gap.following.key == "of"),
    Rule("light subject", test=_or("light subject", "noun before finite verb")),
    Rule("purpose clause"),
    Rule("participial clause", test=_or("participial clause", "noun before participle")),
    Rule("phrase away from its head", test=_opens_distant_phrase),
    Rule("after a noun", test=lambda gap: gap.has("after a noun") and gap.following.pos != "NOUN"),
    Rule("complement", test=_or("before a preposition", "infinitive", "complement clause")),
    Rule("no joint", test=lambda _: True),
)


def first_rules(joints: Joints) -> Iterator[Rule]:
    """The rule that decides each gap but the last."""
    words = joints.words
    for index, cues in enumerate(joints.cues):
        opens_subject = relation(words[joints.starting[index + 1]]) in ("nsubj", "expl")
        second = words[index + 2] if index + 2 < len(words) else None
        gap = Gap(cues, words[index], words[index + 1], second, opens_subject)
        yield next(rule for rule in RULES if (rule.test(gap) if rule.test else rule.name in cues))


@functools.cache
def needed_sizes() -> Mapping[str, float]:
    """By rule, the size of joint from which a pause is likely enough for a break."""
    rows = (line.split("\t") for line in SIZES.read_text(encoding="utf-8").splitlines()[1:])
    return {name: float(size) for name, size in rows}
