"""Apply an accent rule: check what it returns, then let the writer's markup have its say."""

from numbers import Real
from typing import Any

from topline.core.method import Method
from topline.core.sentence import Accent, Sentence, Word
from topline.core.tones import ACCENTS
from topline.frontend.syntax.focus import foci, is_emphasised
from topline.prosody.accents.discourse.nucleus import gives_accent
from topline.prosody.accents.emphasis import with_meant_emphasis
from topline.prosody.accents.stress_shift import RULE as RHYTHM_RULE
from topline.prosody.accents.stress_shift import shift_stress
from topline.prosody.accents.targets import (
    FOCUS,
    LOW_BELOW,
    UNACCENTED,
    USUAL_PROMINENCE,
    RuledAccent,
    reshaped,
    target,
    with_accent,
)
from topline.prosody.rule_results import per_word
from topline.prosody.rulebook.analysis import Analysis
from topline.prosody.rulebook.book import Rulebook

BEFORE_FOCUS = 0.45
"""The highest that an accent before a focus may be: declination must not lift it above that."""

_LOW_PROMINENCE = 0.1
_REMEDY = (
    "return for each word None, a prominence from 0 to 1, "
    f"a ToBI label ({' '.join(ACCENTS)}) or an Accent"
)


def assign_accents(sentence: Sentence, rule: Method, book: Rulebook) -> Sentence:
    """Give each word of a phrased and stressed sentence its accent."""
    sentence, reread = with_meant_emphasis(sentence, book)
    accents = per_word(rule, sentence, _as_accent, _REMEDY)
    by_the_book = any(isinstance(accent, RuledAccent) for accent in accents)
    words = [
        with_accent(word, accent if accent.rule else accent._replace(rule=rule.name))
        for word, accent in zip(sentence.words, accents, strict=True)
    ]
    _apply_own_rules(sentence, words, book, decided=by_the_book)
    for phrase in sentence.phrases():
        _focus(words, phrase, book)
    for index, id_ in reread.items():
        own = words[index].rules
        words[index] = words[index].replace(rules=own._replace(accents=(*own.accents, id_)))
    accented = sentence.replace(words=tuple(map(_requested, words)))
    return shift_stress(accented) if by_the_book and RHYTHM_RULE in book else accented


def labelled(label: str, rule: str = "") -> Accent:
    """An accent at the height that its label suggests."""
    return Accent(_LOW_PROMINENCE if label == "L*" else USUAL_PROMINENCE, label, rule)


def _as_accent(value: Any) -> Accent | None:
    if isinstance(value, RuledAccent) and value.rules.accents:
        return value
    if isinstance(value, Accent):
        if value.label is None:
            return Accent(0.0, None, str(value.rule))
        sound = value.label in ACCENTS and _is_height(value.prominence)
        return Accent(float(value.prominence), value.label, str(value.rule)) if sound else None
    if value is None:
        return UNACCENTED
    if isinstance(value, str):
        return labelled(value) if value in ACCENTS else None
    return target(float(value), "") if _is_height(value) else None


def _is_height(value: Any) -> bool:
    return (type(value) is float or isinstance(value, Real)) and 0 <= float(value) <= 1


def _apply_own_rules(
    sentence: Sentence, words: list[Word], book: Rulebook, *, decided: bool
) -> None:
    """A user's rules hold under any method. `discourse` has seen to those that place accents."""
    placing = [r for r in book.of("accents") if r.is_own and "accent" in r.action and not decided]
    if placing:
        analysis = Analysis(sentence.replace(words=tuple(words)))
        for index, rule in book.first(placing, analysis, analysis.scope).items():
            height = (words[index].prominence or USUAL_PROMINENCE) * gives_accent(rule)
            words[index] = with_accent(words[index], target(height, rule.why), rule.id)
    if shaping := [rule for rule in book.of("heights") if rule.is_own]:
        for rule, index, times in book.every(
            shaping, Analysis(sentence.replace(words=tuple(words)))
        ):
            if (word := words[index]).accent:
                accent = reshaped(Accent(word.prominence, word.accent, word.rule), rule, times)
                lowest = 0.05 if accent.label == "L*" else LOW_BELOW
                accent = accent._replace(
                    prominence=round(min(max(accent.prominence, lowest), 1), 2)
                )
                rules = word.rules._replace(heights=(*word.rules.heights, rule.id))
                words[index] = with_accent(word, RuledAccent.of(accent, rules))


def _focus(words: list[Word], phrase: range, book: Rulebook) -> None:
    """A focus takes the nucleus: what follows loses its accents, and what precedes gives way."""
    focused = foci(words, phrase) if "focus" in book else []
    asks = words[phrase[-1]].tone == "H-H%"
    for index in phrase if focused else ():
        word = words[index]
        is_high = word.prominence > BEFORE_FOCUS and not is_emphasised(word)
        if index in focused:
            words[index] = with_accent(word, FOCUS._replace(rule="focus"), "focus")
            if index == focused[-1] and asks and "question-focus" in book:
                low = with_accent(word, labelled("L*", "focus"), "question-focus", "focus")
                words[index] = low.replace(focus=True)
        elif index > focused[-1] and "after-focus" in book:
            words[index] = with_accent(word, target(0, "after focus"), "after-focus")
        elif index < focused[-1] and "before-focus" in book and is_high:
            lowered = Accent(BEFORE_FOCUS, word.accent, "before focus")
            words[index] = with_accent(word, lowered, "before-focus", *word.rules.accents)


def _requested(word: Word) -> Word:
    request, accent = word.request, None
    if word.style.emphasis in ("none", "reduced"):
        accent = target(0, "markup")
    if request.accent is not None:
        accent = labelled(request.accent, "markup") if request.accent else target(0, "markup")
    if request.prominence is not None and request.accent != "":
        accent = target(request.prominence, "markup")
        if request.accent:
            accent = accent._replace(label=request.accent)
    return word if accent is None else with_accent(word, accent)
