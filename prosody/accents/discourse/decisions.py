"""Decide which words are accented, and why. An earlier step's decision stands.

1. Tails have no accent.
2. A contrast has one, and what it shares has none.
3. Each phrase has a nucleus, and no accent after it.
4. A few constructions settle words before the nucleus.
5. Every other word is accented if it is strong enough.
"""

from collections.abc import Mapping
from dataclasses import dataclass

from topline.core.sentence import Sentence
from topline.frontend.syntax.tails import REPORT, tails
from topline.prosody.accents.discourse import before_nucleus, contrast, strength
from topline.prosody.accents.discourse.clause import Finding, nucleus_on, pass_over
from topline.prosody.accents.discourse.givenness import Givenness
from topline.prosody.accents.discourse.history import History
from topline.prosody.accents.discourse.nucleus import IN_THE_TAIL, find_nuclei, ordered_rules
from topline.prosody.accents.discourse.strength import Cases, Strengths

OPENING_MARGIN = 0.35
"""A small word that opens a sentence is loud and high for that alone, so corpora overrate it."""

_BEFORE_NUCLEUS = (
    ("focus_particles", before_nucleus.focus_particles),
    ("negation", before_nucleus.emphatic_do),
    ("compounds", before_nucleus.compounds),
    ("givenness", before_nucleus.known_referents),
)


@dataclass(slots=True)
class Decision:
    accented: bool
    reason: str
    is_nucleus: bool = False
    log_odds: float | None = None
    """The word's strength in its setting, if that is what decided."""

    @property
    def explained(self) -> str:
        return f"{self.reason}: the nucleus" if self.is_nucleus else self.reason


def by_rule(sentence: Sentence, switches: Mapping[str, float]) -> dict[int, Decision]:
    """Steps 1 to 4. A rule whose switch is 0 is left out."""
    history = History(sentence)
    decided: dict[int, Decision] = {}
    for index, kind in enumerate(tails(sentence.words)):
        if kind and switches["reporting" if kind == REPORT else "tails"]:
            decided[index] = Decision(False, kind + IN_THE_TAIL)
    for index, part in contrast.contrasts(history).items() if switches["contrast"] else ():
        decided.setdefault(index, Decision(part != contrast.SHARED, part))
    settled: dict[int, Finding] = {
        index: (nucleus_on if decision.accented else pass_over)(index, decision.reason)
        for index, decision in decided.items()
    }
    givenness = Givenness(history)
    mended = sentence.replace(words=tuple(history.words[history.start :]))
    rules = [rule for rule in ordered_rules(givenness) if switches[rule.switch]]
    given = givenness.mentions if switches["givenness"] else {}
    for index, reason, is_nucleus in find_nuclei(mended, rules, given, settled):
        after = "" if is_nucleus or index in settled else IN_THE_TAIL
        decided[index] = Decision(is_nucleus, reason + after, is_nucleus)
    for switch, construction in _BEFORE_NUCLEUS:
        for index, reason, accented in construction(history) if switches[switch] else ():
            known = decided.setdefault(index, Decision(accented, reason))
            if known.is_nucleus and reason == before_nucleus.ASSOCIATE:
                known.reason = reason
    return decided


def decide(
    sentence: Sentence, strengths: Strengths, switches: Mapping[str, float], threshold: float
) -> list[Decision]:
    words, decided = sentence.words, by_rule(sentence, switches)
    own_cases = strength.own_cases(words)
    own_terms = _terms(own_cases, strengths, switches)
    own = [sum(terms) for terms in zip(*own_terms.values(), strict=True)]
    cases = strength.setting_cases(words, own)
    terms = _terms(cases, strengths, switches)
    cases, terms = own_cases | cases, own_terms | terms

    def by_strength(index: int) -> Decision:
        parts = {rule: each[index] for rule, each in terms.items()}
        log_odds = sum(parts.values())
        if index == 0 and not words[0].content:
            log_odds -= OPENING_MARGIN
        accented, reason = log_odds > threshold, cases["word_class"][index]
        if (parts.pop("word_class") > 0) != accented:  # name what outweighed the class
            rule = (max if accented else min)(parts, key=parts.__getitem__)
            if (log_odds > 0) != accented:
                reason += f", but {'over' if accented else 'under'} the threshold"
            elif rule == "word":
                reason += f", but a word that is {'often' if accented else 'seldom'} accented"
            else:
                reason += f", but {cases[rule][index].partition(', ')[2]}"
        return Decision(accented, reason, log_odds=log_odds)

    return [decided.get(index) or by_strength(index) for index in range(len(words))]


def _terms(
    cases: Cases, strengths: Strengths, switches: Mapping[str, float]
) -> dict[str, list[float]]:
    terms = {}
    for rule, own in cases.items():
        table, scale = strengths.get(rule, {}), switches[rule.partition(" ")[0]]
        terms[rule] = [scale * table.get(case, 0.0) for case in own]
    return terms
