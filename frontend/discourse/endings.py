"""What comes to an end with a phrase: a question, a statement, an item of a list."""

from collections.abc import Container, Iterator, Sequence
from typing import get_args

from topline.core.sentence import PHRASE_BREAK, Mood, Word
from topline.frontend.syntax.questions import guess_start, last_alternative, tag_start
from topline.frontend.syntax.tails import REPORT
from topline.frontend.syntax.word_classes import left_open, mood_at

ENDINGS = (
    *get_args(Mood),
    *"before-tag alternative speech list-item repeat-request cut-off trailing report".split(),
)


def endings(
    words: Sequence[Word], tails: Sequence[str | None], items: Container[int], last: int
) -> Iterator[str]:
    """All that a phrase ends which ends at a word. It shares the ending of its tails."""
    is_in_report = tails[last] == REPORT
    while last + 1 < len(words) and tails[last + 1]:
        last += 1
    host = last
    while tails[host] == REPORT and "?" not in words[last].punctuation:
        host -= 1
    if is_in_report and host < last and words[host].break_index >= PHRASE_BREAK:
        yield "report"
    if unfinished := left_open(words, host):
        yield unfinished
    if _ends_clause(words[host]) or last == len(words) - 1:
        yield mood_at(words, host)
        return
    if _ends_clause(words[last]):
        yield "statement"
        return
    end = next((i for i in range(last, len(words)) if _ends_clause(words[i])), len(words) - 1)
    if tag_start(words, end) == last + 1:
        yield "before-tag"
    if guess_start(words, end) == last + 1:
        yield "wh-question"
    if mood_at(words, end) == "alternative-question" and (
        last_alternative(words, end) == last + 1 or last in items
    ):
        yield "alternative"
    spoken = words[0].quoted and ',"' in words[host].punctuation
    if spoken and not any(word.quoted for word in words[last + 1 :]):
        yield "speech"
    if last in items:
        yield "list-item"


def _ends_clause(word: Word) -> bool:
    return not set(word.punctuation).isdisjoint(".;:?!")
