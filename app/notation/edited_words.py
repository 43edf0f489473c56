"""Notice words of a saved analysis whose phones no longer belong to their text."""

import re
import warnings
from collections import Counter
from collections.abc import Iterator, Sequence
from difflib import SequenceMatcher

from topline.core.errors import InputError, ToplineWarning
from topline.core.sentence import Phone, Sentence, Word
from topline.lexicon.citation import citation_form
from topline.lexicon.pronounce import Lexicon
from topline.lexicon.syllables import unstressed
from topline.lexicon.weak_forms import reduce_weak_forms

_ONE_WORD = re.compile(r"[^\W\d_]+(['’-][^\W\d_]*)*")
_ALIKE = 0.7
"""A word's variants have at least this share of their phones in common; "cat" and "hat" do not."""
_NAMED = 3


def with_own_phones(sentences: Sequence[Sentence], *, redraw: bool) -> list[Sentence]:
    """With `redraw`, a word whose text was changed is pronounced anew. All else gets a warning."""
    lexicon = Lexicon()
    mended = []
    stale: list[str] = []
    odd: list[str] = []
    for sentence in sentences:
        words = list(sentence.words)
        for index, fresh, was_respelt in _mismatches(sentence, lexicon):
            if was_respelt and redraw:
                words[index] = _pronounced(fresh)
            else:
                (stale if was_respelt else odd).append(fresh.text)
        mended.append(sentence.replace(words=tuple(words)))
    _warn(stale, "add --redraw to have an edited word pronounced anew")
    _warn(odd, "to change a word, change the text and analyze it again")
    return mended


def _mismatches(sentence: Sentence, lexicon: Lexicon) -> Iterator[tuple[int, Word, bool]]:
    """Each word's index, the word as it would be pronounced now, and whether its text is new."""
    if any(word.rule == "notation" for word in sentence.words):
        return  # a formula's words are named for their phones
    cleared = [
        word.replace(request=word.request.replace(phones=None, sense=None))
        for word in sentence.words
    ]
    sayable = [w if _ONE_WORD.fullmatch(w.text[:100]) else w.replace(text="a") for w in cleared]
    fresh = lexicon.pronounce(sentence.replace(words=tuple(sayable))).words
    weak = reduce_weak_forms(sentence.replace(words=tuple(map(_unaccented, fresh)))).words
    sharing = Counter(word.plain_span for word in sentence.words)
    for index, (word, new) in enumerate(zip(sentence.words, fresh, strict=True)):
        written = sentence.plain[slice(*word.plain_span)]
        forms = ([phone.symbol for phone in form.phones] for form in (new, weak[index]))
        fit = max(_likeness(word.phones, symbols) for symbols in forms)
        if new.text != word.text:
            fit, new = 0.0, cleared[index].replace(phones=())
        is_other = _letters(written) != _letters(word.text)  # as is "doctor" for "Dr."
        old_fit = 0.0
        is_part = word.request.phones and _letters(word.text) in _letters(written)  # a stammer
        if (
            is_other
            and not is_part
            and sharing[word.plain_span] == 1
            and _ONE_WORD.fullmatch(written[:100])
        ):
            old_fit = _likeness(word.phones, citation_form(written[:100]))
        # A weak form or a homograph's other sense may keep little of the dictionary's phones.
        least_fit = _ALIKE if word.content and not word.sense else _ALIKE / 2
        if old_fit > max(fit, _ALIKE / 2) or (fit < least_fit and not word.request.phones):
            yield index, new, is_other


def _unaccented(word: Word) -> Word:
    return word.replace(accent=None, prominence=0.0, break_index=1)


def _letters(text: str) -> str:
    return "".join(filter(str.isalnum, text.casefold()))


def _likeness(phones: Sequence[Phone], symbols: Sequence[str]) -> float:
    own = unstressed([phone.symbol for phone in phones[:100]])
    return SequenceMatcher(None, own, unstressed(symbols[:100]), autojunk=False).ratio()


def _pronounced(word: Word) -> Word:
    if not word.phones:
        raise InputError(
            f"{word.text[:40]!r} is not one word of letters, so it cannot take the place of one; "
            "change the text and analyze it again"
        )
    return word


def _warn(texts: Sequence[str], remedy: str) -> None:
    if texts:
        named = ", ".join(repr(text[:40]) for text in texts[:_NAMED]) + "…" * (len(texts) > _NAMED)
        message = f"the saved phones do not fit {named}, and are used as they are; {remedy}"
        warnings.warn(message, ToplineWarning, stacklevel=3)
