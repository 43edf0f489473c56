import dataclasses
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from topline import Pipeline
from topline.core.errors import NotationError
from topline.core.tones import ACCENTS, EDGE_TONES
from topline.exports import export
from topline.notation import tobi
from topline.prosody.named_tunes import TUNES

RULES = Pipeline(phrasing="punctuation", accents="liberman", contour="tobi")
APPENDIX_B = Path(__file__).parents[3] / "docs" / "examples" / "akers-lennig-appendix-b.txt"
AWKWARD = """Dr. A. B. Smith paid $6.40 (in the U.S.A.) on 3/4/1999, at 5 p.m. He *really* did.

# A heading without a stop

"Stop!" she cried... "Don't—ever—go [sic] there; it's Tom's." See www.example.com/a_b, or I will.
Is plan A no. 1? Henry VIII's mother-in-law said no. No, the café's 3rd C++ class is at 10:05"""


def labels(sentences):
    return [
        [(w.text, w.initial_tone, w.accent, w.prominence, w.break_index, w.tone) for w in s.words]
        for s in sentences
    ]


def printed(sentences):
    return "".join(export(sentences, "tobi"))


def read(text, tune=None):
    rules = dataclasses.replace(RULES, tune=tune) if tune else RULES
    return {word.key: word for s in tobi.sentences(text, rules) for word in s.words}


@pytest.mark.parametrize("text", [APPENDIX_B.read_text(), AWKWARD], ids=["appendix", "awkward"])
@pytest.mark.parametrize("options", [{}, {"phrasing": "chinks", "accents": "liberman-alternating"}])
def test_the_printed_form_reads_back_under_other_rules(text, options):
    analysis = Pipeline(**options).analyze(text)
    again = tobi.sentences(printed(analysis), RULES)
    assert labels(again) == labels(analysis)
    assert printed(again) == printed(analysis)


def test_the_printed_form_gives_the_same_contour_under_the_same_rules():
    analysis = RULES.analyze("In November, it rained. Did the old goose fly?\n\nIt did.")
    again = tobi.sentences(printed(analysis), RULES)
    assert [sentence.f0 for sentence in again] == [sentence.f0 for sentence in analysis]


accents = st.none() | st.tuples(st.sampled_from(ACCENTS), st.floats(0, 1))
breaks = st.tuples(st.integers(0, 2), st.none()) | st.tuples(
    st.integers(3, 4), st.sampled_from(EDGE_TONES)
)


@given(st.lists(st.tuples(accents, breaks), min_size=4, max_size=4), st.booleans())
def test_any_labels_read_back(drawn, high_onset):
    (sentence,) = RULES.analyze("Well, the goose flew.")
    words = list(sentence.words)
    for index, (accent, (level, tone)) in enumerate(drawn):
        label, prominence = accent or (None, 0.0)
        tone = tone or ("L-L%" if index == 3 else None)
        words[index] = words[index].replace(
            accent=label, prominence=prominence, break_index=level, tone=tone
        )
    words[0] = words[0].replace(initial_tone="%H" if high_onset else None)
    edited = [sentence.replace(words=tuple(words))]
    assert labels(tobi.sentences(printed(edited), RULES)) == labels(edited)


def test_the_rules_fill_in_around_a_few_labels():
    words = read("The goose[L*+H] was brought[0] straight [0.9 H-] from the old, old[/1], market.")
    assert (words["goose"].accent, words["goose"].rule) == ("L*+H", "markup")
    assert words["brought"].accent is None
    assert (words["straight"].prominence, words["straight"].break_index) == (0.9, 3)
    assert words["old"].break_index == 1
    assert (words["market"].prominence, words["market"].tone) == (1.0, "L-L%")


def test_a_tagged_line_leaves_nothing_to_the_rules_but_the_next_line_does():
    words = read("[ToBI 1] Yes, the goose[H*] flew.\nGeese swim.")
    assert [key for key, word in words.items() if word.accent] == ["goose", "geese", "swim"]
    assert words["yes"].break_index == 1


def test_a_tagged_line_is_one_sentence_and_keeps_its_spellings():
    line = "[ToBI 1] Stop[H* 1 L-L%]! Then came X[H* 1 L-L% =EH1.K.S].\n"
    assert printed(tobi.sentences(line, RULES)) == line


def test_a_high_onset_opens_a_phrase():
    words = read("[%H] Well then it's[%H] May.")
    assert [word.initial_tone for word in words.values()] == ["%H", None, "%H", None]
    assert words["then"].break_index == 4


def test_spans_are_offsets_into_the_labelled_input():
    text = "One[H*] goose[L* L-H%], \\[not\\] $5[H*].\n[ToBI 1] It flew[H*]"
    first, second = tobi.sentences(text, RULES)
    assert [text[slice(*word.span)] for word in first.words] == ["One", "goose", "not", "$5", "$5"]
    assert (first.words[-1].rule, second.text) == ("markup", "It flew[H*]")


@pytest.mark.parametrize(
    ("text", "column", "problem"),
    [
        ("a goose[X*]", 9, "is no ToBI label"),
        ("a goose[H* 1.5]", 12, "is no prominence"),
        ("a goose[H* L*]", 12, "a second accent"),
        ("a goose[H* flew", 8, "never closed"),
        ("a goose] flew", 8, "closes no label"),
        ("a goose[] flew", 8, "is empty"),
        ("[H*] a goose", 1, "no word to go with"),
        ("a goose[L- /1] flew", 8, "ends a phrase"),
        ("a goose[=G.OO.S]", 9, "is no pronunciation"),
        ("[ToBI 2] a goose", 1, "version 2 is unknown"),
    ],
)
def test_malformed_labels_are_refused_with_their_place(text, column, problem):
    with pytest.raises(NotationError, match=problem) as caught:
        read("Fine[H*].\n" + text)
    assert (caught.value.line, caught.value.column) == (2, column)


TUNED = {
    "surprise": "%H L* L* H* L-L%",
    "contradiction": "%H L* L* L* L-H%",
    "two-target": "H* H* L*+H L-H%",
    "high-onset": "%H H* H* H* L-L%",
    "continuation": "H* H* H* L-H%",
    "stepping": "H* !H* !H* L-L%",
    "question": "H* H* L* H-H%",
}


@pytest.mark.parametrize("tune", TUNES)
def test_each_named_tune_labels_plain_text(tune):
    words = read("The farmer sold a goose.", tune).values()
    found = [label for w in words for label in (w.initial_tone, w.accent, w.tone) if label]
    assert " ".join(found) == TUNED[tune]


def test_a_label_stands_against_a_tune():
    assert read("The farmer[H*] sold the goose.", "contradiction")["farmer"].accent == "H*"
