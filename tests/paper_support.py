"""Real text through the whole pipeline, for tests that hold it against a paper's passage."""

import dataclasses
import functools
from pathlib import Path

import numpy as np

from topline import Pipeline
from topline.core.phones import stressed_vowel, voicing_end_s

EXAMPLES = Path(__file__).parents[1] / "docs" / "examples"
APPENDICES = [
    " ".join(text.split())
    for letter in "ab"
    for text in (EXAMPLES / f"akers-lennig-appendix-{letter}.txt").read_text().split("\n\n")
]
"""Akers & Lennig's thirty sentences; number n is at n - 1."""

_PARSER = Pipeline()


@functools.cache
def _parsed(text):
    return list(_PARSER.parse(text))


def read(text, constants=None, **options):
    """The last sentence of a text as `analyze` gives it, from a parse that is made only once."""
    pipeline = dataclasses.replace(_PARSER, constants=constants or {}, **options)
    return list(pipeline.realize(map(pipeline.label, _parsed(text))))[-1]


def word(sentence, text):
    """Its last word of this spelling."""
    return [each for each in sentence.words if each.text == text][-1]


def vowel(of):
    return of.phones[stressed_vowel(of.phones)]


def hz_between(sentence, start_s, end_s):
    times_s = sentence.f0.times_s()
    return sentence.f0.hz[(times_s >= start_s - 1e-6) & (times_s <= end_s + 1e-6)]


def hz_from_vowel(sentence, of):
    """From a word's stressed vowel to the end of its voicing."""
    return hz_between(sentence, vowel(of).start_s, voicing_end_s(of.phones))


def line_at(sentence, name, times_s):
    return np.interp(times_s, sentence.f0.times_s(), sentence.f0.guides[name])
