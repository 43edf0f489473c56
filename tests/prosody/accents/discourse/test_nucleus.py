"""The list of marked sentences that the rules were tuned on."""

from pathlib import Path

import pytest

from topline import Pipeline
from topline.core.sentence import Word
from topline.corpora import read_corpus
from topline.frontend.discourse.alternatives import are_alternatives
from topline.prosody.accents.discourse.stock_phrases import PHRASES
from topline.research.evaluation.nucleus_task import score_nuclei
from topline.research.evaluation.trial import trials

ROOT = Path(__file__).parents[4]
PIPELINE = Pipeline(markup="text")


def test_the_nucleus_is_right_in_the_sentences_that_the_rules_were_tuned_on():
    corpus = read_corpus(ROOT / "benchmarks" / "data" / "nuclei_tuning.txt")[::3]
    wrong = [
        trial.utterance.text
        for trial in trials(corpus, PIPELINE)
        if score_nuclei(trial, [PIPELINE.label(each) for each in trial.parsed]).cases[-1].fault
    ]
    assert len(wrong) <= 0.03 * len(corpus), wrong


@pytest.mark.parametrize(
    ("text", "key", "phones"),
    [
        ("Who are you?", "are", "AA1 R"),
        ("Where were you?", "were", "W ER1"),
        ("What was it?", "was", "W AA1 Z"),
        ("Yes, I can.", "can", "K AE1 N"),
        ("I think she has.", "has", "HH AE1 Z"),
        ("It's cold, is it?", "is", "IH1 Z"),
        ("What's it for?", "for", "F AO1 R"),
    ],
)
def test_a_small_word_with_the_nucleus_has_its_strong_form(text, key, phones):
    [word] = [word for word in PIPELINE.analyze(text)[0].words if word.key == key]
    assert word.accent
    assert " ".join(phone.symbol for phone in word.phones) == phones


@pytest.mark.parametrize(
    ("pairs", "expected"),
    [
        ("fast/slow huge/tiny red/blue Swiss/Japanese wooden/metal new/used tidy/untidy", True),
        ("bigger/smaller warm/cold round/square cheap/costly", True),
        ("red/slow big/large cheap/Swiss wooden/old green/clean new/blue fast/fast", False),
    ],
)
def test_only_opposites_and_words_of_one_kind_are_alternatives(pairs, expected):
    for pair in pairs.split():
        one, other = (Word(text, pos="ADJ") for text in pair.split("/"))
        assert are_alternatives(one, other) == are_alternatives(other, one) == expected, pair


def test_each_stock_phrase_marks_one_nucleus():
    lines = PHRASES.read_text(encoding="utf-8").splitlines()
    for line in (line for line in lines if line and not line.startswith("#")):
        assert sum(part.isupper() for part in line.split()) == 1, line
