"""The engine: the rules that are on, in their order, and the words that each acts on."""

import difflib
import functools
import hashlib
import math
import os
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

from topline.core.errors import InputError
from topline.core.method import TRUTH, Constant
from topline.core.sentence import Sentence
from topline.frontend.syntax.classes import WordClass
from topline.prosody.rulebook.analysis import Analysis
from topline.prosody.rulebook.files import bundled_rules, with_file
from topline.prosody.rulebook.measures import MEASURES
from topline.prosody.rulebook.patterns import bits
from topline.prosody.rulebook.record import NARRATION, STAGES, Rule

NAME = "rules"
"""What a rule's switch goes under: `rules.ID`."""
MOST_WEIGHT = 10


class Rulebook:
    """`id in book` says whether a rule is on."""

    def __init__(
        self,
        rules: Iterable[Rule],
        classes: Sequence[tuple[str, WordClass]] = (),
        *,
        seed: int = 0,
        given: frozenset[str] = frozenset(),
    ) -> None:
        self.rules = {rule.id: rule for rule in rules}
        """Every rule, in order. Those that are off have a weight of 0."""
        self.classes, self.seed = classes, seed
        self.given = given
        """The constants that the user has set."""
        self._on = {id_ for id_, rule in self.rules.items() if rule.weight}
        self._stages: dict[str, list[Rule]] = {stage: [] for stage in STAGES}
        self._switches: dict[str, set[str]] = {}
        self._switched: dict[frozenset[str], Rulebook] = {}
        for rule in filter(lambda rule: rule.weight, self.rules.values()):
            self._stages[rule.stage].append(rule)
            for method, _, name in (switch.partition(".") for switch in rule.switch.split()):
                self._switches.setdefault(method, set()).add(name)

    @property
    def narrates(self) -> bool:
        """Whether it has a narrator's pauses, which take the place of the phrasing's."""
        return any(rule.narrates for rule in self.of("pauses"))

    def __contains__(self, id_: object) -> bool:
        return id_ in self._on

    def __getitem__(self, id_: str) -> Rule:
        if id_ not in self.rules:
            near = difflib.get_close_matches(id_, self.rules, 1)
            hint = "".join(f" (did you mean {each!r}?)" for each in near)
            raise InputError(f"there is no rule {id_!r:.60}{hint}; `topline rules` lists them")
        return self.rules[id_]

    def of(self, stage: str) -> list[Rule]:
        """A stage's rules that are on."""
        return self._stages[stage]

    def under(
        self, constants: Mapping[str, Constant], *, seed: int = 0, given: Iterable[str] = ()
    ) -> "Rulebook":
        """With those of `constants` that are `rules.ID`, or `rules.narration`."""
        own = {key: value for key, value in constants.items() if key.startswith(f"{NAME}.")}
        families = {NARRATION} & own.keys()
        off = frozenset(key for key in families if not _weight(key, own[key], has_amount=False))
        rules = {rule.id: rule for rule in _without(self.rules.values(), off)}
        for key in (key for key in own if key not in families):
            rule = self[key.partition(".")[2]]
            rules[rule.id] = replace(
                rule, weight=_weight(key, own[key], has_amount=rule.has_amount)
            )
        return Rulebook(rules.values(), self.classes, seed=seed, given=frozenset(given))

    def switched(self, method: str, constants: Mapping[str, Any]) -> "Rulebook":
        """Without the rules whose switch is one of a method's constants that is off."""
        off = frozenset(f"{method}.{n}" for n in self._switches.get(method, ()) if not constants[n])
        if off and off not in self._switched:
            rules = _without(self.rules.values(), off)
            self._switched[off] = Rulebook(rules, self.classes, seed=self.seed, given=self.given)
        return self._switched.get(off, self)

    def classify(self, sentence: Sentence) -> Sentence:
        """Put each word in the classes that users' files give it."""
        if not self.classes:
            return sentence
        keys = [word.key for word in sentence.words]
        words = []
        for word, before, key in zip(sentence.words, ["", *keys], keys, strict=False):
            names = (n for n, own in self.classes if own.holds(key) or own.holds(f"{before}_{key}"))
            words.append(word.replace(extra_classes=frozenset(names)))
        return sentence.replace(words=tuple(words))

    def hits(self, rule: Rule, analysis: Analysis, among: int = -1) -> list[int]:
        """The words that a rule's patterns act on, and for which its chance comes up."""
        mask = 0
        for pattern in rule.patterns:
            mask |= pattern.hits(analysis, analysis.scope)
        found = bits(mask & among) if mask else []
        if not (rule.chance and found):
            return found
        if rule.chance.per == "word":
            places = found
        else:
            places = [analysis.phrase_of[i].start * (rule.chance.per == "phrase") for i in found]
        drawn = {place for place in set(places) if self._comes_up(rule, analysis, place)}
        return [index for index, place in zip(found, places, strict=True) if place in drawn]

    def first(
        self, rules: Iterable[Rule], analysis: Analysis, among: Iterable[int]
    ) -> dict[int, Rule]:
        """For each of some words, the first rule that acts on it."""
        found: dict[int, Rule] = {}
        left = sum(1 << index for index in among)
        for rule in rules:
            for index in self.hits(rule, analysis, left) if left else ():
                found[index], left = rule, left & ~(1 << index)
        return found

    def every(
        self, rules: Iterable[Rule], analysis: Analysis, among: int = -1
    ) -> Iterator[tuple[Rule, int, float]]:
        """Each rule with each word that it acts on, and how many times its amounts count there."""
        for rule in rules:
            found = self.hits(rule, analysis, among)
            measure = MEASURES[rule.by].read(analysis) if rule.by and found else None
            for index in found:
                times = 1.0 if measure is None else measure[index]
                if times:
                    yield rule, index, times * (1.0 if rule.chance else rule.weight)

    def _comes_up(self, rule: Rule, analysis: Analysis, place: int) -> bool:
        """The draw rests on the seed, the rule and the sentence's own words alone."""
        assert rule.chance
        share, per = rule.chance
        turn = analysis.sentence.turn if per == "speaker" else None
        drawn = turn.opening if turn else f"{place} {analysis.facts.spoken}"
        text = f"{self.seed} {rule.id} {drawn}".encode(errors="replace")
        return (
            int.from_bytes(hashlib.blake2b(text, digest_size=4).digest())
            < share * rule.weight * 2**32
        )


def open_book(files: Sequence[str | os.PathLike[str]] = ()) -> Rulebook:
    """The bundled rules, with those of users' files."""
    rules: Sequence[Rule] = bundled_rules()
    classes: list[tuple[str, WordClass]] = []
    for path in files:
        rules = with_file(rules, classes, path)
    return Rulebook(rules, classes)


bundled_book: Callable[[], Rulebook] = functools.cache(open_book)


def _without(rules: Iterable[Rule], switches: frozenset[str]) -> Iterator[Rule]:
    for rule in rules:
        yield rule if switches.isdisjoint(rule.switch.split()) else replace(rule, weight=0.0)


def _weight(key: str, value: Constant, *, has_amount: bool) -> float:
    try:
        weight = float(TRUTH.get(str(value).lower(), value))
    except (ValueError, OverflowError):
        weight = math.nan
    if weight in (0, 1) or (has_amount and 0 <= weight <= MOST_WEIGHT):
        return weight
    scaled = f", or up to {MOST_WEIGHT} to multiply its amount" * has_amount
    raise InputError(f"{key} cannot be {value!r:.40}; give on or off{scaled}")
