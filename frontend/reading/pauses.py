"""The breaks and marks between two words, as requests on those words."""

from collections.abc import Sequence

from topline.core import limits
from topline.core.sentence import Word
from topline.frontend.reading.events import Bookmark, Gap

SENTENCE_PAUSE_S = 0.4
"""What a break without a time adds to its own pause after a sentence, so as to lengthen it."""

Note = Gap | Bookmark


def after(word: Word, notes: Sequence[Note], *, ends_sentence: bool = False) -> Word:
    """`word`, followed by the breaks and marks in `notes`. Breaks in a row add up."""
    request = word.request
    pause_s, marks = _timed(notes)
    gaps = [note for note in notes if isinstance(note, Gap)]
    if ends_sentence and pause_s and not any(gap.exact for gap in gaps):
        marks = [(name, at_s + SENTENCE_PAUSE_S * bool(at_s)) for name, at_s in marks]
        pause_s += SENTENCE_PAUSE_S
    indices = [gap.break_index for gap in gaps if gap.break_index is not None]
    if indices and not ends_sentence:
        request = request.replace(break_index=max(indices))
    request = request.replace(
        pause_s=pause_s,
        marks_after=tuple(name for name, at_s in marks if not at_s),
        marks_in_pause=tuple((name, at_s) for name, at_s in marks if at_s),
    )
    return word.replace(request=request)


def before(word: Word, notes: Sequence[Note]) -> Word:
    """`word`, led by `notes`. These hold breaks only where no sentence is held for them."""
    pause_s, marks = _timed(notes)
    request = word.request.replace(
        pause_before_s=pause_s,
        marks_before=tuple(name for name, at_s in marks if at_s >= (pause_s or 0)),
        marks_in_pause_before=tuple((name, at_s) for name, at_s in marks if at_s < (pause_s or 0)),
    )
    return word.replace(request=request)


def divide(notes: list[Note], *, at_least: int = 0) -> tuple[list[Note], list[Note]]:
    """What belongs to the word before, and the marks after the last break, which the next gets."""
    last = max((i + 1 for i, note in enumerate(notes) if isinstance(note, Gap)), default=0)
    return notes[: max(last, at_least)], notes[max(last, at_least) :]


def _timed(notes: Sequence[Note]) -> tuple[float | None, list[tuple[str, float]]]:
    pause_s, marks = None, []
    for note in notes:
        if isinstance(note, Bookmark):
            marks.append((note.name, pause_s or 0.0))
        elif note.pause_s is not None:
            pause_s = round((pause_s or 0.0) + note.pause_s, 6)
    limits.check("a run of breaks", pause_s or 0, (0, limits.MAX_BREAK_S), " s")
    return pause_s, marks
