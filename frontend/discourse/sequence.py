"""What one sentence hands on to the next: its words, its place, and who is speaking."""

from collections.abc import Sequence

from topline.core.sentence import Sentence, Turn, Word
from topline.frontend.syntax.classes import is_a
from topline.frontend.syntax.tails import REPORT, tails

REMEMBERED_SENTENCES = 5


def after(before: Sentence | None, sentence: Sentence) -> Sentence:
    """A parsed sentence as it stands after another, or at the start of a text."""
    goes_on = before is not None and not sentence.opens_paragraph
    turn = before.turn if before and goes_on else None
    if any(word.quoted for word in sentence.words):
        speaker = _speaker(sentence.words)
        turn = turn or Turn(speaker, speaker or sentence.plain)
        turn = turn._replace(speaker=speaker or turn.speaker)
    place = before.place + (not sentence.continues) if before and goes_on else 0
    return remembering(before, sentence).replace(place=place, turn=turn)


def remembering(before: Sentence | None, sentence: Sentence) -> Sentence:
    """The sentence with the words of the one before as they now are, labels and pitch included."""
    if before is None:
        return sentence
    return sentence.replace(previous=(*before.previous, before.words)[-REMEMBERED_SENTENCES:])


def _speaker(words: Sequence[Word]) -> str:
    """The one who is named in a reporting clause, or just before a verb of saying."""
    clause = [word for word, kind in zip(words, tails(words), strict=True) if kind == REPORT]
    for index, word in enumerate(words) if not clause else ():
        if not word.quoted and word.pos == "VERB" and is_a(word, "verb-of-saying"):
            clause = [each for each in words[max(index - 2, 0) : index] if not each.quoted]
            break
    named = [word for word in clause if word.pos in ("PROPN", "PRON", "NOUN")]
    return next((word.key for word in named if not is_a(word, "title")), "")
