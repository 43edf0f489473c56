"""Decide which words are accented: by a verdict where a rule is certain, and else by the score."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache

from topline.core.sentence import Sentence, Word
from topline.prosody.accents.discourse import constructions, contrast, givenness
from topline.prosody.accents.discourse.evidence import Evidence
from topline.prosody.accents.discourse.weights import Weights

VERDICTS = {
    contrast.FOCUS: True,
    contrast.PARALLEL: True,
    contrast.ANTICIPATED: True,
    contrast.SHARED: False,
    givenness.AT_THE_END: False,
    givenness.REFERENT: False,
    givenness.NEW_BEFORE_GIVEN: True,
    constructions.ASSOCIATE: True,
    constructions.ADDITIVE: True,
    constructions.EMPHATIC_DO: True,
    constructions.COMPOUND_FIRST: True,
    constructions.COMPOUND_HEAD: False,
    constructions.FINAL_PARTICLE: True,
    constructions.PARTICLE_AFTER_NOUN: False,
    constructions.PRO_FORM: False,
    constructions.FINAL_PRONOUN: False,
    constructions.STRANDED_BE: True,
}
"""The cases that settle the matter, whatever the score."""

NUCLEUS_NEEDED = "a phrase needs a nucleus"
LAST_NOUN = "last noun of the phrase"

_FULL_NOUNS = {constructions.PHRASAL_HEAD, constructions.END_OF_NAME}
_WORTH_NAMING = 0.2


@dataclass(slots=True)
class Decision:
    accented: bool
    score: float
    """The log odds of an accent."""
    reasons: str
    verdict: str = ""
    cases: tuple[str, ...] = ()


def decide(
    sentence: Sentence,
    phrases: list[range],
    weights: Weights,
    scales: Mapping[str, float],
    threshold: float,
) -> list[Decision]:
    """`scales` multiplies each rule's weights. A rule at 0 gives no verdicts either."""
    evidence = Evidence(sentence, phrases)
    general = {
        name.replace("_", " "): sums if scales[name] == 1 else [scales[name] * s for s in sums]
        for name, sums in evidence.weigh(weights).items()
    }
    special: dict[int, dict[str, float]] = {}
    for rule, cases in evidence.special.items():
        table = weights[rule].get("[]", {})
        for index, case in cases.items() if scales[rule] else ():
            special.setdefault(index, {})[case] = scales[rule] * table.get((case,), 0.0)

    names = list(general)
    decisions = [
        _decision(names, terms, special.get(index), threshold)
        for index, terms in enumerate(zip(*general.values(), strict=True))
    ]
    for phrase in phrases:
        _ensure_nucleus(decisions[phrase.start : phrase.stop], sentence.words[phrase[-1]])
    return decisions


def _decision(
    names: list[str], terms: tuple[float, ...], special: dict[str, float] | None, threshold: float
) -> Decision:
    score, cases = sum(terms), tuple(special or ())
    if special:
        score += sum(special.values())
        for case in reversed(cases):
            if case in VERDICTS:
                return Decision(VERDICTS[case], score, case, case, cases)
    accented = score > threshold
    first, second = sorted(terms, reverse=accented)[:2]
    reasons = _reason(names[terms.index(first)], first)
    if second != first and abs(second) >= _WORTH_NAMING:
        reasons += "; " + _reason(names[terms.index(second)], second)
    for case, term in special.items() if special else ():
        reasons += "; " + _reason(case, term)
    return Decision(accented, score, reasons, "", cases)


@lru_cache(maxsize=2048)
def _reason(name: str, term: float) -> str:
    return f"{name} {term:+.1f}"


def _ensure_nucleus(phrase: list[Decision], last_word: Word) -> None:
    """The Nuclear Stress Rule holds for a last noun unless some construction speaks against it."""
    last = phrase[-1]
    is_noun = last_word.pos in ("NOUN", "PROPN") and last_word.key != "one"
    if not last.accented and is_noun and {*last.cases} <= _FULL_NOUNS:
        last.accented, last.reasons = True, f"{LAST_NOUN}; {last.reasons}"
    if not any(decision.accented for decision in phrase):
        # With nothing else to say, a pronoun is the point of its phrase: "To HIM, it was clear."
        free = [d for d in phrase if d.verdict in ("", constructions.FINAL_PRONOUN)]
        best = max(reversed(free or phrase), key=lambda decision: decision.score)
        best.accented, best.reasons = True, f"{NUCLEUS_NEEDED}; {best.reasons}"
