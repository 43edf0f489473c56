"""Words before the nucleus whose accent does not depend on their strength."""

from collections.abc import Iterator

from topline.frontend.syntax.compounds import ends_compound, is_sure_compound
from topline.prosody.accents.discourse.clause import AUXILIARIES, NOUNS
from topline.prosody.accents.discourse.history import History

Verdicts = Iterator[tuple[int, str, bool]]
"""A word's index in the sentence, the reason, and whether it is accented."""

ASSOCIATE = 'focus of "only" or "even"'
EMPHATIC_DO = 'emphatic "do"'

_NEAR_WORDS = 14


def focus_particles(history: History) -> Verdicts:
    """ "Only JOHN came", "Even the TEACHER laughed"."""
    words = history.words[history.start :]
    for index, word in enumerate(words):
        if word.key in ("only", "even") and word.pos == "ADV" and not word.punctuation:
            head = word.head or 0
            if index < head <= index + 3 and words[head].pos in NOUNS | {"PRON", "NUM"}:
                numbers = (i for i in range(index + 1, head) if words[i].pos == "NUM")
                yield max(numbers, default=head), ASSOCIATE, True


def emphatic_do(history: History) -> Verdicts:
    """ "I DO like it": a "do" that neither asks nor denies."""
    words = history.words[history.start :]
    for index, word in enumerate(words[1:], 1):
        if word.key in ("do", "does", "did") and word.dep == "aux" and word.head == index + 1:
            subject = words[index - 1]
            if subject.dep == "nsubj" and subject.tag[:1] != "W" and subject.key not in AUXILIARIES:
                yield index, EMPHATIC_DO, True


def compounds(history: History) -> Verdicts:
    """ "The POST office is closed". The second part of an unlisted pair may keep an accent."""
    words = history.words[history.start :]
    for index, word in enumerate(words):
        if word.pos in NOUNS and ends_compound(words, index):
            if not ends_compound(words, index - 1):
                yield index - 1, "first part of a compound", True
            if is_sure_compound(words[index - 1], word):
                yield index, "second part of a compound", False


def known_referents(history: History) -> Verdicts:
    """ "A dog" that comes back at once as "the dog"."""
    for index, (earlier, *_) in history.mentions.items():
        if history.words[index].pos != "NOUN" or index - earlier > _NEAR_WORDS:
            continue
        before = range(max(earlier - 4, history.clause_of[earlier].start), earlier)
        articles = [history.keys[i] for i in before if history.words[i].pos == "DET"]
        definite = history.keys[index - 1] in ("the", "this", "that", "these", "those")
        if definite and articles and articles[-1] in ("a", "an", "some"):
            yield index - history.start, "just introduced", False
