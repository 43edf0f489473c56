"""Time a text's phones by a TextGrid, with or without a tier of phones."""

from collections.abc import Iterator, Sequence
from difflib import SequenceMatcher
from typing import NoReturn

from topline.core.errors import InputError
from topline.core.sentence import Phone, Word
from topline.core.speaker import PitchRange, Speaker
from topline.corpora.matching import letters, match_words
from topline.corpora.utterance import CorpusWord, Utterance
from topline.inputs.own_phones import GAP, by_word, spread, symbols_of
from topline.prosody.timing.durations import phone_durations_s
from topline.retuning.recording import Recording

_OVERHANG_S = 0.1
"""How far a grid may outlast its recording, since aligners round up to whole frames."""
_LEAST_LIKENESS = 0.7
"""Of two spellings of one word, such as "colour" and "color"."""
_ANYONE = Speaker("", PitchRange(100, 200))


def grid_words(
    grid: Utterance, name: str, recording: Recording, words: Sequence[Word]
) -> list[tuple[Phone, ...]]:
    """Each word's phones: the grid's, or else the lexicon's, in the rules' proportions."""
    if not grid.words:
        raise InputError(f"{name} has no words on its tier of words; label them in Praat")
    end_s = grid.words[-1].end_s or 0.0
    if end_s > recording.duration_s + _OVERHANG_S:
        raise InputError(
            f"{name} has words until {end_s:.1f} s, but {recording.name} lasts "
            f"{recording.duration_s:.1f} s; give the TextGrid that was made for this recording"
        )
    durations_s = phone_durations_s(tuple(words), _ANYONE)
    timed = []
    for theirs, ours in _matched(grid.words, words, name):
        own = words[ours.start : ours.stop]
        phones = _from_tier(theirs, own)
        if not phones:
            symbols = [phone.symbol for word in own for phone in word.phones]
            weights = [length_s for index in ours for length_s in durations_s[index]]
            flat = iter(spread(symbols, weights, theirs[0].start_s or 0, theirs[-1].end_s or 0))
            phones = [tuple(next(flat) for _ in word.phones) for word in own]
        timed += phones
    return timed


def _matched(
    theirs: Sequence[CorpusWord], words: Sequence[Word], name: str
) -> Iterator[tuple[list[CorpusWord], range]]:
    """Runs of the grid's words and of ours that are the same speech."""
    runs: list[tuple[list[CorpusWord], range]] = []
    matches = match_words([word.text for word in theirs], [word.text for word in words])
    for word, match in zip(theirs, matches, strict=True):
        done = runs[-1][1].stop if runs else 0
        if not match:
            _refuse(name, f"the text lacks its {word.text!r} ({word.start_s:.1f} s)")
        if match.start > done:
            _refuse(name, f"it lacks the text's {words[done].text!r}")
        if match.start < done:
            earlier, before = runs.pop()
            runs.append(([*earlier, word], range(before.start, max(match.stop, done))))
        else:
            runs.append(([word], match))
    if runs[-1][1].stop < len(words):
        _refuse(name, f"it lacks the text's {words[runs[-1][1].stop].text!r}")
    for run, match in runs:
        written = " ".join(word.text for word in run)
        spoken = " ".join(words[index].text for index in match)
        if not _is_same(written, spoken):
            _refuse(name, f"it has {written!r} ({run[0].start_s:.1f} s) for {spoken!r}")
        yield run, match


def _is_same(written: str, spoken: str) -> bool:
    """A grid may keep a number or an abbreviation as it was written."""
    short, full = letters(written), letters(spoken)
    remaining = iter(full)
    abbreviates = short[:1] == full[:1] and all(letter in remaining for letter in short)
    likeness = SequenceMatcher(None, short, full).ratio()
    return abbreviates or not short.isalpha() or likeness >= _LEAST_LIKENESS


def _from_tier(theirs: Sequence[CorpusWord], own: Sequence[Word]) -> list[tuple[Phone, ...]]:
    """Nothing, if the tier is missing here or in a phone set that cannot be read."""
    phones: list[Phone] = []
    for word in theirs:
        if not word.phones or not all(symbols_of(phone.symbol) for phone in word.phones):
            return []
        for label, start_s, end_s in word.phones:
            symbols = symbols_of(label)
            phones += spread(symbols, [1] * len(symbols), start_s, end_s)
        phones.append(Phone(GAP))
    try:
        return by_word(own, phones)
    except InputError:
        return []


def _refuse(name: str, problem: str) -> NoReturn:
    raise InputError(f"the text does not match {name}: {problem}; make the two agree word for word")
