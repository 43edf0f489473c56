"""Find each phrase's nucleus: the last content word, unless a named rule says otherwise."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from topline.core.sentence import Sentence, Word
from topline.frontend.syntax.questions import tag_start
from topline.prosody.accents.discourse import adverbials, last_noun, small_words
from topline.prosody.accents.discourse.clause import (
    ARTICLES,
    AUXILIARIES,
    Clause,
    Finding,
    nucleus_on,
    pass_over,
)
from topline.prosody.accents.discourse.givenness import Givenness
from topline.prosody.accents.discourse.stock_phrases import stock_phrases

# Where a phrase must end for a rule to hold. A phrase that leads on rises to its last full word,
# so most exceptions are kept for the close of a sentence, or the last words before its tails.
ANYWHERE, BEFORE_A_MARK, AT_THE_CLOSE = range(3)

LAST_CONTENT_WORD = "last content word"
FUNCTION_WORD = "function word"
IN_THE_TAIL = ": part of the tail"
NOTHING_STRONGER = "no stronger word in the phrase"

_CLOSING = frozenset(".;:?!")
_LONGEST_TAIL = 6
"""Words. A phrase that is longer has a nucleus of its own, whatever comes before it."""


class NamedRule(NamedTuple):
    switch: str
    """The constant that turns it off."""
    find: Callable[[Clause, int], Finding | None]
    place: int


def ordered_rules(givenness: Givenness) -> list[NamedRule]:
    """The rules in the order in which they are tried."""
    return [
        NamedRule("last_noun", last_noun.short_infinitives, BEFORE_A_MARK),
        NamedRule("stock_phrases", stock_phrases, BEFORE_A_MARK),
        NamedRule("focus_particles", small_words.additive_words, BEFORE_A_MARK),
        NamedRule("small_words", small_words.reflexives, ANYWHERE),
        NamedRule("adverbials", adverbials.asides, BEFORE_A_MARK),
        NamedRule("last_noun", last_noun.events, AT_THE_CLOSE),
        NamedRule("adverbials", adverbials.time_and_place, AT_THE_CLOSE),
        NamedRule("last_noun", last_noun.clefts, AT_THE_CLOSE),
        NamedRule("small_words", small_words.pronouns, BEFORE_A_MARK),
        NamedRule("givenness", givenness, AT_THE_CLOSE),
        NamedRule("last_noun", last_noun.verbs_after_their_noun, AT_THE_CLOSE),
        NamedRule("small_words", small_words.be_and_auxiliaries, BEFORE_A_MARK),
        NamedRule("light_words", small_words.empty_words, AT_THE_CLOSE),
        NamedRule("phrasal_verbs", small_words.particles, ANYWHERE),
        NamedRule("compounds", last_noun.compounds, ANYWHERE),
    ]


def find_nuclei(
    sentence: Sentence,
    rules: Sequence[NamedRule],
    given: Mapping[int, int],
    settled: Mapping[int, Finding],
) -> Iterator[tuple[int, str, bool]]:
    """Each nucleus and each word after one: its index, the reason, and whether it is the nucleus.

    `settled` has what tails and contrasts have already decided about some words.
    """
    words = sentence.words
    phrase_start = {index: phrase.start for phrase in sentence.phrases() for index in phrase}
    clause_of = _clauses(words, given, settled)
    end = len(words) - 1
    while end >= 0:
        first = own_first = phrase_start[end]
        clause = clause_of[end]
        if end == clause.end and clause.start < first and end - first < _LONGEST_TAIL:
            first = phrase_start[first - 1]  # the phrase may be no more than a tail
        reasons, nucleus = _search(clause_of, range(first, end + 1), rules, settled)
        if nucleus is None or nucleus.at < first:
            first = own_first
            nucleus = _last_resort(words, range(first, end + 1), settled)
        after = first - 1 if nucleus is None else nucleus.at
        yield from ((index, reasons[index], False) for index in range(after + 1, end + 1))
        if nucleus is not None:
            yield nucleus.at, nucleus.reason, True
        end = phrase_start[max(after, first)] - 1


def _clauses(
    words: Sequence[Word], given: Mapping[int, int], settled: Mapping[int, Finding]
) -> dict[int, Clause]:
    stops = [i + 1 for i, word in enumerate(words[:-1]) if word.punctuation.strip('")')]
    clause_of: dict[int, Clause] = {}
    closes = True
    for start, stop in reversed(list(pairwise([0, *stops, len(words)]))):
        closes = closes or not _CLOSING.isdisjoint(words[stop - 1].punctuation)
        clause = Clause(words, range(start, stop), given, closes=closes)
        clause_of |= dict.fromkeys(range(start, stop), clause)
        closes = (closes and _is_tail(start, settled)) or tag_start(words, stop - 1) == start
    return clause_of


def _search(
    clause_of: Mapping[int, Clause],
    span: range,
    rules: Sequence[NamedRule],
    settled: Mapping[int, Finding],
) -> tuple[dict[int, str], Finding | None]:
    """Why each word was passed over, and where the search stopped."""
    reasons: dict[int, str] = {}
    last = span[-1]
    while last >= span.start:
        clause = clause_of[last]
        place = ANYWHERE if span[-1] < clause.end else BEFORE_A_MARK + clause.closes
        finding = settled.get(last) or _first_finding(clause, last, rules, place)
        for index in range(last, finding.at, -1):
            if index in settled and settled[index].stops:
                return reasons, settled[index]
            reasons[index] = finding.reason
        if finding.stops:
            return reasons, finding
        last = finding.at
    return reasons, None


def _first_finding(clause: Clause, last: int, rules: Sequence[NamedRule], place: int) -> Finding:
    for rule in rules:
        if rule.place <= place and (finding := rule.find(clause, last)):
            return finding
    if clause.words[last].content:
        return nucleus_on(last, LAST_CONTENT_WORD)
    return pass_over(last, FUNCTION_WORD)


def _last_resort(
    words: Sequence[Word], span: range, settled: Mapping[int, Finding]
) -> Finding | None:
    """The best of the words that were passed over. A phrase that is all tail has no nucleus."""

    def rank(index: int) -> tuple[bool, bool, bool, int]:
        word = words[index]
        return word.content, word.key in AUXILIARIES, word.key not in ARTICLES | {"it"}, index

    free = [index for index in span if not _is_tail(index, settled)]
    return nucleus_on(max(free, key=rank), NOTHING_STRONGER) if free else None


def _is_tail(index: int, settled: Mapping[int, Finding]) -> bool:
    return index in settled and settled[index].reason.endswith(IN_THE_TAIL)
