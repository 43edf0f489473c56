"""Accents as heights in the pitch range, and what the rulebook does to them."""

from topline.core.sentence import Accent, Rulings, Word
from topline.prosody.rulebook.record import Rule, Ruled

LOW_BELOW = 0.2
"""Pierrehumbert (1981, section II) takes any target under 0.2 to be L."""

USUAL_PROMINENCE = 0.7
UNACCENTED = Accent(0.0, None)
FOCUS = Accent(1.0, "L+H*")
"""How an accent rule, a ToBI line or an edit says that a word is in focus."""


class RuledAccent(Ruled, Accent):
    rules: Rulings = Rulings()


def target(height: float, rule: str) -> Accent:
    """H* or L* at a height from 0 to 1; no accent at 0."""
    if height == 0:
        return Accent(0.0, None, rule)
    return Accent(height, "L*" if height < LOW_BELOW else "H*", rule)


def reshaped(accent: Accent, rule: Rule, times: float) -> Accent:
    """An accent after a rule of heights. Its height may have left the range."""
    height, label = accent.prominence, rule.action.get("type", accent.label)
    if (label == "L*") != (accent.label == "L*"):
        height = LOW_BELOW / 2 if label == "L*" else USUAL_PROMINENCE
    height += times * (rule.action.get("set height", height) - height)
    return Accent(
        height + times * rule.action.get("height", 0) * (label != "L*"), label, accent.rule
    )


def with_accent(word: Word, accent: Accent, *ids: str) -> Word:
    """The word with another accent, which the rules with these ids, or no rules, have given it."""
    rules = accent.rules if isinstance(accent, RuledAccent) else Rulings(accents=ids)
    return word.replace(
        accent=accent.label,
        prominence=accent.prominence,
        rule=accent.rule,
        focus=accent[:2] == FOCUS[:2],
        rules=word.rules._replace(accents=rules.accents, heights=rules.heights),
    )
