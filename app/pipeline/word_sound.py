"""Give one word of an analysis other phones or another length, as SSML would."""

from collections.abc import Sequence

from topline.core.errors import InputError
from topline.core.markup import Stretch
from topline.core.phones import SYMBOLS
from topline.core.sentence import Phone, Sentence, Word
from topline.inputs.options import is_number, shown
from topline.lexicon.ipa import parse_phones
from topline.prosody.styling import stretches_of

_DURATION_S = (0.01, 20.0)
"""A larger number counts milliseconds or frames."""


def with_phones(word: Word, phones: str | Sequence[str | Phone]) -> Word:
    """The word with untimed phones that no rule reduces or shifts."""
    items = phones.split() if isinstance(phones, str) else phones
    if not isinstance(items, Sequence) or not all(isinstance(i, str | Phone) for i in items):
        raise InputError(
            f"the phones of {word.text!r} cannot be {shown(phones)}; "
            "give ARPAbet such as 'G UW1 S', or IPA such as 'ɡus'"
        )
    symbols = tuple(item if isinstance(item, str) else item.symbol for item in items)
    if not symbols or not SYMBOLS.issuperset(symbols):  # or a weak form would be given a stress
        symbols = parse_phones(" ".join(symbols))
    request = word.request.replace(phones=symbols, sense=None)
    return word.replace(phones=tuple(map(Phone, symbols)), sense=None, request=request)


def with_duration(word: Word, duration_s: float | None, sentence: Sentence) -> Word:
    """The word, untimed, under a stretch of its own. None gives its length back to the rules."""
    low_s, high_s = _DURATION_S
    if duration_s is not None and not (is_number(duration_s) and low_s <= duration_s <= high_s):
        raise InputError(
            f"the duration_s of {word.text!r} cannot be {shown(duration_s)}; "
            f"give None, or seconds from {low_s:g} to {high_s:g}"
        )
    sizes = {stretch.number: len(covered) for stretch, covered in stretches_of(sentence.words)}
    stretches = [
        stretch._replace(duration_s=None) if sizes[stretch.number] == 1 else stretch
        for stretch in word.style.stretches
    ]
    stretches = [each for each in stretches if each.contour or each.duration_s is not None]
    if duration_s is not None:
        stretches.append(Stretch(max(sizes, default=0) + 1, float(duration_s)))
    return word.replace(
        phones=tuple(Phone(phone.symbol) for phone in word.phones),
        style=word.style.replace(stretches=tuple(stretches)),
    )
