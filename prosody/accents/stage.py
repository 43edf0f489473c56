"""Apply an accent rule: check what it returns, then let the writer's markup have its say."""

from collections.abc import Sequence
from numbers import Real
from typing import Any

from topline.core.method import Method
from topline.core.sentence import Accent, Sentence, Word
from topline.core.tones import ACCENTS
from topline.frontend.syntax.focus import foci, is_emphasised
from topline.prosody.accents.targets import UNACCENTED, target
from topline.prosody.rule_results import per_word

BEFORE_FOCUS = 0.45
"""The highest that an accent before a focus may be: declination must not lift it above that."""

_USUAL_PROMINENCE = 0.7
_LOW_PROMINENCE = 0.1
_REMEDY = (
    "return for each word None, a prominence from 0 to 1, "
    f"a ToBI label ({' '.join(ACCENTS)}) or an Accent"
)


def assign_accents(sentence: Sentence, rule: Method) -> Sentence:
    """Give each word of a phrased and stressed sentence its accent."""
    words = sentence.words
    accents = per_word(rule, sentence, _as_accent, _REMEDY)
    for phrase in sentence.phrases():
        _focus(words, accents, phrase)
    accented = []
    for word, proposed in zip(words, accents, strict=True):
        prominence, label, name = _requested(word, proposed)
        accented.append(word.replace(accent=label, prominence=prominence, rule=name or rule.name))
    return sentence.replace(words=tuple(accented))


def labelled(label: str, rule: str = "") -> Accent:
    """An accent at the height that its label suggests."""
    return Accent(_LOW_PROMINENCE if label == "L*" else _USUAL_PROMINENCE, label, rule)


def _as_accent(value: Any) -> Accent | None:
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


def _focus(words: Sequence[Word], accents: list[Accent], phrase: range) -> None:
    """A focus takes the nucleus: what follows loses its accents, and what precedes gives way."""
    focused = foci(words, phrase)
    if not focused:
        return
    for index in phrase:
        if index in focused:
            accents[index] = Accent(1.0, "L+H*", "focus")
        elif index > focused[-1]:
            accents[index] = target(0, "after focus")
        elif accents[index].prominence > BEFORE_FOCUS and not is_emphasised(words[index]):
            accents[index] = accents[index]._replace(prominence=BEFORE_FOCUS, rule="before focus")


def _requested(word: Word, accent: Accent) -> Accent:
    request = word.request
    if word.style.emphasis in ("none", "reduced"):
        accent = target(0, "markup")
    if request.accent is not None:
        accent = labelled(request.accent, "markup") if request.accent else target(0, "markup")
    if request.prominence is not None and request.accent != "":
        accent = target(request.prominence, "markup")
        if request.accent:
            accent = accent._replace(label=request.accent)
    return accent
