import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from topline import InputError
from topline.prosody.rulebook.patterns import Pattern, bits


class Letters:
    """A sentence whose words are single letters."""

    def __init__(self, text):
        self.text, self.scope = text, range(len(text))

    def mask(self, atom):
        return sum(1 << i for i, letter in enumerate(self.text) if ("word", letter) == atom)


def hits(pattern, text):
    words = Letters(text)
    found = set(bits(Pattern(pattern).hits(words, words.scope)))
    return "".join(letter.upper() if i in found else letter for i, letter in enumerate(text))


@pytest.mark.parametrize(
    ("pattern", "shown"),
    [
        ("a b", "ABcAB"),
        ("a [b]", "aBcb"),
        ("[a] b", "Abac"),
        ("a/c [b]", "aBcBbb"),
        ("!a/c [b]", "abcbB"),
        ("a/b&!a", "aB"),
        ("^ [_]", "Aa"),
        ("[_] $", "aA"),
        ("a c* [b]", "aBaccBcb"),
        ("a c+ [b]", "abaccB"),
        ("a c? [b]", "aBacBaccb"),
        ("(^ | c) [a]", "AacA"),
        ("[a b | c] d", "ABdCdac"),
        ("[(a b)+]", "ABABa"),
    ],
)
def test_a_pattern_acts_on_the_words_in_its_brackets(pattern, shown):
    assert hits(pattern, shown.lower()) == shown


def test_the_longest_stretch_is_found_within_its_scope():
    words, pattern = Letters("caaab"), Pattern("[a* b]")
    assert pattern.start(words, words.scope, 4) == 1
    assert pattern.start(words, range(2, 5), 4) == 2
    assert pattern.start(words, words.scope, 3) is None


PATTERNS = st.recursive(
    st.sampled_from("ab"),
    lambda inner: st.one_of(
        st.tuples(inner, inner).map(" ".join),
        st.tuples(inner, inner).map(lambda pair: "({} | {})".format(*pair)),
        st.tuples(inner, st.sampled_from("?*+")).map(lambda pair: "({}){}".format(*pair)),
    ),
    max_leaves=5,
)


@given(PATTERNS, PATTERNS, st.text("abc", min_size=1, max_size=7))
def test_it_agrees_with_regular_expressions(before, after, text):
    left, right = (re.compile(part.replace(" ", "")) for part in (before, after))
    expected = [
        letter.upper()
        if letter == "c"
        and any(left.fullmatch(text, start, i) for start in range(i + 1))
        and right.match(text, i + 1)
        else letter
        for i, letter in enumerate(text)
    ]
    assert hits(f"{before} [c] {after}", text) == "".join(expected)


@pytest.mark.parametrize(
    "pattern",
    ["", "[a", "a]", "(a", "a)", "[a] [b]", "* a", "a | [b]", "a//b", "<>", "(" * 99, "^"],
)
def test_a_malformed_pattern_is_refused(pattern):
    with pytest.raises(InputError):
        list(Pattern(pattern).atoms())
