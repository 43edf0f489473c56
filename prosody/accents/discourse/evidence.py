"""Gather what every rule finds in a sentence, and weigh it."""

from collections.abc import Iterable
from itertools import repeat
from operator import add

from topline.core.sentence import Sentence
from topline.prosody.accents.discourse import constructions, setting
from topline.prosody.accents.discourse.constructions import Cases
from topline.prosody.accents.discourse.contrast import contrasts
from topline.prosody.accents.discourse.givenness import given_words
from topline.prosody.accents.discourse.history import History
from topline.prosody.accents.discourse.setting import Questions, Setting
from topline.prosody.accents.discourse.weights import Table, Weights

GENERAL = {
    "word_class": setting.word_class,
    "length": setting.length,
    "word": setting.word,
    "position": setting.position,
    "metre": setting.metre,
    "neighbours": setting.neighbours,
    "usage": setting.usage,
    "edges": setting.edges,
}
LEXICAL = ("word_class", "length", "word")
"""The rules whose sum is a word's strength out of context, which `rhythm` reads."""

CONSTRUCTIONS = {
    "focus_particles": constructions.focus_particles,
    "negation": constructions.negation,
    "compounds": constructions.compounds,
    "phrasal_verbs": constructions.phrasal_verbs,
    "light_words": constructions.light_words,
    "reporting": constructions.reporting_clauses,
}


class Evidence:
    """The cases that the rules find. `special` rules find some for a few words only."""

    def __init__(self, sentence: Sentence, phrases: list[range]) -> None:
        history = History(sentence)
        words, keys = sentence.words, history.keys[history.start :]
        self.setting = Setting(words, keys)
        # In order of precedence, the highest last.
        self.special: dict[str, Cases] = {
            "givenness": given_words(sentence, history, phrases),
            **{name: rule(words, keys) for name, rule in CONSTRUCTIONS.items()},
            "contrast": contrasts(history),
        }

    def weigh(self, weights: Weights) -> dict[str, list[float]]:
        """What each general rule, and `rhythm`, adds to each word's score."""
        sums = {name: _summed(rule(self.setting), weights[name]) for name, rule in GENERAL.items()}
        strengths = list(map(sum, zip(*[sums[name] for name in LEXICAL], strict=True)))
        sums["rhythm"] = _summed(setting.rhythm(self.setting, strengths), weights["rhythm"])
        return sums


def _summed(questions: Questions, table: Table) -> list[float]:
    total: Iterable[float] | None = None
    for question, answers in questions.items():
        weighed = map(table.get(question, {}).get, answers, repeat(0.0))
        total = weighed if total is None else map(add, total, weighed)
    return list(total or ())
