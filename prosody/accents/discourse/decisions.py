"""Decide which words are accented, and why. The first rule that decides a word stands.

The rulebook has them in this order:

1. Tails have no accent. A contrast has one, and what it shares has none.
2. Each phrase has a nucleus, and no accent after it.
3. A few constructions settle words before the nucleus.
4. Every other word is accented if it is strong enough.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping
from itertools import pairwise, takewhile
from typing import NamedTuple

from topline.frontend.discourse.history import History
from topline.frontend.syntax.classes import are_a
from topline.frontend.syntax.word_classes import NOUNS
from topline.prosody.accents.discourse import contrast, strength
from topline.prosody.accents.discourse.givenness import just_introduced
from topline.prosody.accents.discourse.nucleus import Search, gives_accent
from topline.prosody.accents.discourse.strength import Strengths
from topline.prosody.rulebook.analysis import Analysis
from topline.prosody.rulebook.book import Rulebook
from topline.prosody.rulebook.record import Rule

OPENING_MARGIN = 0.35
"""A small word that opens a sentence is loud and high for that alone, so corpora overrate it."""

_IN_THE_TAIL, _THE_NUCLEUS = ": part of the tail", ": the nucleus"


class Decision(NamedTuple):
    accented: bool
    reason: str
    rules: tuple[str, ...]
    log_odds: float | None = None
    """The word's strength in its setting, if that is what decided."""


def by_rule(analysis: Analysis, book: Rulebook) -> dict[int, Decision]:
    """Steps 1 to 3."""
    rules, history = book.of("accents"), analysis.facts.history
    parts = contrast.contrasts(history, book)

    def acts(own: Iterable[Rule]) -> Iterator[tuple[int, Rule]]:
        for rule in (rule for rule in own if "accent" in rule.action):
            if rule.patterns:
                found: Iterable[int] = book.hits(rule, analysis)
            elif rule.id in contrast.PARTS:
                found = (index for index, part in parts.items() if part == rule.id)
            else:
                found = _ALGORITHMS[rule.id](history)
            yield from ((index, rule) for index in found)

    early = list(takewhile(lambda rule: "nucleus" not in rule.action, rules))
    settled = dict(reversed(list(acts(early))))
    decided = {index: _decision(rule) for index, rule in settled.items()}
    nuclei = set()
    for index, found, is_nucleus in Search(analysis, book, settled):
        if is_nucleus:
            nuclei.add(index)
        if is_nucleus or index not in settled:
            reason = (found.why if found else "no rule") + (_IN_THE_TAIL, _THE_NUCLEUS)[is_nucleus]
            decided[index] = Decision(is_nucleus, reason, (found.id,) if found else ())
    for index, rule in acts(rules[len(early) :]):
        known = decided.setdefault(index, _decision(rule))
        if index in nuclei and rule.action["accent"] == "focus":
            decided[index] = Decision(True, rule.why + _THE_NUCLEUS, (rule.id, *known.rules))
    return decided


def _decision(rule: Rule) -> Decision:
    reason = rule.why + _IN_THE_TAIL * (rule.action["accent"] == "tail")
    return Decision(gives_accent(rule), reason, (rule.id,))


def _focus_of_only(history: History) -> Iterator[int]:
    words = history.words[history.start :]
    for index, word in enumerate(words):
        if word.key in ("only", "even") and word.pos == "ADV" and not word.punctuation:
            head = word.head or 0
            if index < head <= index + 3 and words[head].pos in NOUNS | {"PRON", "NUM"}:
                numbers = (i for i in range(index + 1, head) if words[i].pos == "NUM")
                yield max(numbers, default=head)


def _particles_with_objects(history: History) -> Iterator[int]:
    words = history.words[history.start :]
    for index, (verb, word) in enumerate(pairwise(words[:-1]), 1):
        if word.pos in ("ADP", "ADV") and are_a(verb, word, "verb-with-object-particle"):
            opens = history.clause_of[history.start + index].start >= history.start + index - 2
            yield from [index] * (word.dep == "compound:prt" or (opens and verb.tag == "VB"))


_ALGORITHMS: dict[str, Callable[[History], Iterable[int]]] = {
    "focus-of-only": _focus_of_only,
    "particle-before-its-object": _particles_with_objects,
    "just-introduced": just_introduced,
}


def decide(
    analysis: Analysis, book: Rulebook, strengths: Strengths, constants: Mapping[str, float]
) -> list[Decision]:
    words, decided, threshold = analysis.words, by_rule(analysis, book), constants["threshold"]

    def terms_of(cases: strength.Cases) -> dict[str, list[float]]:
        terms = {}
        for part, own in cases.items():
            name = part.partition(" ")[0]
            scale = constants[name] * book[strength.RULES[name]].weight
            terms[part] = [scale * strengths.get(part, {}).get(case, 0.0) for case in own]
        return terms

    own_cases = strength.own_cases(words)
    own_terms = terms_of(own_cases)
    cases = strength.setting_cases(words, list(map(sum, zip(*own_terms.values(), strict=True))))
    cases, terms = own_cases | cases, own_terms | terms_of(cases)

    def by_strength(index: int) -> Decision:
        parts = {part: each[index] for part, each in terms.items()}
        log_odds = sum(parts.values())
        ids = [strength.RULES[part.partition(" ")[0]] for part, term in parts.items() if term]
        if index == 0 and not words[0].content and "small-opening-word" in book:
            log_odds, ids = log_odds - OPENING_MARGIN, [*ids, "small-opening-word"]
        accented, reason = log_odds > threshold, cases["word_class"][index]
        if (parts.pop("word_class") > 0) != accented:  # name what outweighed the class
            part = (max if accented else min)(parts, key=parts.__getitem__)
            ids[:0] = [strength.RULES[part.partition(" ")[0]]] * bool(parts[part])
            if (log_odds > 0) != accented:
                reason += f", but {'over' if accented else 'under'} the threshold"
            elif part == "word":
                reason += f", but a word that is {'often' if accented else 'seldom'} accented"
            else:
                reason += f", but {cases[part][index].partition(', ')[2]}"
        return Decision(accented, reason, tuple(dict.fromkeys(ids)), log_odds)

    return [decided.get(index) or by_strength(index) for index in range(len(words))]
