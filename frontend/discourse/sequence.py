"""What one sentence hands on to the next: its words, its place, and who is speaking."""

from collections.abc import Sequence

from topline.core.sentence import Sentence, Turn, Word
from topline.frontend.syntax.classes import is_a
from topline.frontend.syntax.clauses import stretches
from topline.frontend.syntax.tails import REPORT, tails

REMEMBERED_SENTENCES = 5

_FIRST_PERSON = "I I'm I've I'll I'd my mine myself".split()
_SECOND_PERSON = "you you're you've you'll you'd your yours yourself".split()
_TURNED = {"me": "you"} | {
    said.lower(): heard
    for pair in zip(_FIRST_PERSON, _SECOND_PERSON, strict=True)
    for said, heard in (pair, pair[::-1])
}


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


def as_heard(words: Sequence[Word]) -> tuple[Word, ...]:
    """Another speaker's sentence with "I" and "you" as the one who replies would use them.

    A question stays as it is, since the rules know that its answer turns them round.
    """
    heard = list(words)
    for stretch in stretches(words):
        if "?" not in words[stretch[-1]].punctuation:
            for index in (i for i in stretch if words[i].key in _TURNED and not words[i].quoted):
                word = words[index]
                is_object = word.key == "you" and not word.dep.startswith("nsubj")
                heard[index] = word.replace(text="me" if is_object else _TURNED[word.key])
    return tuple(heard)


def _speaker(words: Sequence[Word]) -> str:
    """The one who is named in a reporting clause, or just before a verb of saying."""
    clause = [word for word, kind in zip(words, tails(words), strict=True) if kind == REPORT]
    for index, word in enumerate(words) if not clause else ():
        if not word.quoted and word.pos == "VERB" and is_a(word, "verb-of-saying"):
            clause = [each for each in words[max(index - 2, 0) : index] if not each.quoted]
            break
    named = [word for word in clause if word.pos in ("PROPN", "PRON", "NOUN")]
    return next((word.key for word in named if not is_a(word, "title")), "")
