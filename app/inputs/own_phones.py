"""Share a caller's timed phones out among the words of a text.

Their pronunciations need not be ours, so the two strings of phones are aligned by edit distance.
"""

import math
import re
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import accumulate
from typing import Any, TypeAlias

from topline.core.errors import InputError
from topline.core.limits import MAX_BREAK_S
from topline.core.phones import SYMBOLS, VOWELS, is_vowel
from topline.core.sentence import Phone, Word
from topline.inputs.options import is_number, shown
from topline.lexicon.ipa import parse_phones
from topline.lexicon.syllables import Symbols, unstressed, with_main_stress

OwnPhones: TypeAlias = Iterable[tuple[str, float] | Iterable[tuple[str, float]]]
"""Pairs of a phone and its seconds, silences included: in one list, or in a list for each word."""

GAP = ""
"""The symbol of a silence, or with no length, of the edge of a word."""

_SILENCE = re.compile(r"sil[be]?|sp\d?|spn|pau|epi|brth|h#|<.*>|\[.*\]|[\W_]*", re.IGNORECASE)
_POSITION = re.compile(r"_[BIES]$")  # Kaldi's mark of a phone's place in its word
_STRESS_DIGITS = {"ˈ": "1", "ˌ": "2"}
_MODIFIER = re.compile("[ːˑʰʲ\u0300-\u036f]+")
_TWO_LETTERS = frozenset("aɪ aʊ eɪ oʊ ɔɪ əʊ tʃ dʒ".split())

_LONGEST_PHONE_S = 4.0
"""Longer than any that is spoken, so such a number counts frames or milliseconds."""

_OTHER_VOWEL, _OTHER_CONSONANT, _OTHER_CLASS, _ADDED_OR_LEFT_OUT = 0.5, 0.8, 1.5, 1.0
_GAP_IN_A_WORD = 0.6
_BEAM = 14.0
_MOST_COST_PER_PHONE = 0.4
"""Another lexicon's reading of the same text costs about 0.1, and an unrelated text 0.6 or more."""

# The cost so far, and the path as a chain of (earlier steps, our phone, their phone).
_Path: TypeAlias = tuple[float, Any]


def timed(phones: OwnPhones) -> list[Phone]:
    """The phones end to end from 0, in ARPAbet with or without stress digits, and with `GAP`s."""
    result, now_s = [], 0.0
    stress = ""
    for label, length_s in _whole_phones(_pairs(phones)):
        if label[:1] in _STRESS_DIGITS:
            stress = _STRESS_DIGITS[label[0]]
        symbols = symbols_of(label.lstrip("".join(_STRESS_DIGITS)))
        vowel = next((at for at, each in enumerate(symbols) if each.rstrip("012") in VOWELS), None)
        if stress and vowel is not None:
            stressed = symbols[vowel].rstrip("012") + stress
            symbols, stress = (*symbols[:vowel], stressed, *symbols[vowel + 1 :]), ""
        if not symbols:
            raise InputError(
                f"{label!r} is no English phone; write ARPAbet or IPA, and a silence as 'sil'"
            )
        result += spread(symbols, [1] * len(symbols), now_s, now_s + length_s)
        now_s += length_s
    if all(phone.symbol == GAP for phone in result):
        raise InputError("there are no phones, or only silences; give (phone, seconds) pairs")
    return result


def _whole_phones(pairs: Iterable[tuple[str, float]]) -> list[tuple[str, float]]:
    """IPA that comes a character at a time, put together. A mark's time goes to its phone."""
    whole: list[tuple[str, float]] = []
    mark, mark_s = "", 0.0
    for label, length_s in pairs:
        bare = label.strip()
        before = whole[-1][0] if whole and symbols_of(whole[-1][0]) != (GAP,) else ""
        if bare in _STRESS_DIGITS:
            mark, mark_s = bare, mark_s + length_s
        elif symbols_of(label) == (GAP,) and not _MODIFIER.fullmatch(bare):
            whole.append((label, length_s))
        elif before and not mark and _goes_on(before, bare):
            whole[-1] = before + bare, whole[-1][1] + length_s
        elif _MODIFIER.fullmatch(bare):
            mark_s += length_s  # A pause parts it from its phone.
        else:
            whole.append((mark + label, mark_s + length_s))
            mark, mark_s = "", 0.0
    if mark:
        raise InputError(f"no phone follows the stress mark {mark!r}; put it before its vowel")
    return [*whole, (GAP, mark_s)] if mark_s else whole


def _goes_on(before: str, label: str) -> bool:
    return bool(_MODIFIER.fullmatch(label)) or before[-1] + label in _TWO_LETTERS


@lru_cache(maxsize=1024)
def symbols_of(label: str) -> Symbols:
    """What one label in ARPAbet or IPA stands for; () if it is neither."""
    label = _POSITION.sub("", label.strip())
    if _SILENCE.fullmatch(label):
        return (GAP,)
    if label.upper() in SYMBOLS | VOWELS:
        return (label.upper(),)
    for alphabet in ("arpabet", "ipa"):
        try:
            symbols = parse_phones(label, alphabet)
        except InputError:
            continue
        if len(symbols) <= 2:
            return symbols if "ˈ" in label else unstressed(symbols)
    return ()


def spread(
    symbols: Sequence[str], weights: Sequence[float], start_s: float, end_s: float
) -> list[Phone]:
    """Phones that fill a stretch of time, each in proportion to its weight."""
    scale = (end_s - start_s) / sum(weights)
    edges_s = [start_s, *(start_s + scale * done for done in accumulate(weights[:-1])), end_s]
    return [Phone(symbol, *edges_s[i : i + 2]) for i, symbol in enumerate(symbols)]


def by_word(words: Sequence[Word], theirs: Sequence[Phone]) -> list[tuple[Phone, ...]]:
    """Each word's phones. A vowel without a stress digit takes that of the vowel it stands for."""
    ours = [(index, phone.symbol) for index, word in enumerate(words) for phone in word.phones]
    pairs = _align(ours, theirs)
    cost = _ADDED_OR_LEFT_OUT * len(ours)
    shares: list[list[Phone]] = [[] for _ in words]
    owner, unowned = None, []
    for mine, their in pairs:
        phone = theirs[their]
        if phone.symbol == GAP:
            owner = None
            continue
        if mine is None:
            cost += _ADDED_OR_LEFT_OUT
        else:
            cost += _difference(*unstressed([ours[mine][1], phone.symbol])) - _ADDED_OR_LEFT_OUT
        unowned.append(_stressed(phone, ours, mine))
        owner = owner if mine is None else ours[mine][0]
        if owner is not None:
            shares[owner] += unowned
            unowned = []
    shares[-1] += unowned
    _check(words, shares, cost / len(ours))
    return [_one_word(word, share) for word, share in zip(words, shares, strict=True)]


def with_stress(word: Word, said: Sequence[Phone]) -> tuple[Phone, ...]:
    """One word's phones, however unlike ours, with stress digits."""
    ours = [(0, phone.symbol) for phone in word.phones]
    return _one_word(
        word, [_stressed(said[their], ours, mine) for mine, their in _align(ours, said)]
    )


def _stressed(phone: Phone, ours: Sequence[tuple[int, str]], mine: int | None) -> Phone:
    if phone.symbol not in VOWELS:
        return phone
    digit = ours[mine][1][-1] if mine is not None and is_vowel(ours[mine][1]) else "0"
    return phone._replace(symbol=phone.symbol + digit)


def _pairs(phones: Any, *, grouped: bool = False) -> Iterator[tuple[str, float]]:
    if isinstance(phones, str | bytes) or not isinstance(phones, Iterable):
        raise InputError(f"{shown(phones)} is no list of phones; give (phone, seconds) pairs")
    for item in phones:
        if not isinstance(item, tuple | list) or (grouped and not _is_pair(item)):
            raise InputError(f"{shown(item)} has no duration; give (phone, seconds) pairs")
        if not _is_pair(item):
            yield from _pairs(item, grouped=True)
            yield GAP, 0.0
        elif isinstance(item, Phone):
            raise InputError(f"{shown(item)} has times, not a duration; give (phone, seconds)")
        elif len(item) == 2 and is_number(item[1]) and 0 <= item[1] <= _longest_s(item[0]):
            yield item[0], float(item[1])
        else:
            raise InputError(f"{shown(item)} has no usable duration; give seconds, not frames")


def _longest_s(label: str) -> float:
    return MAX_BREAK_S if symbols_of(label) == (GAP,) else _LONGEST_PHONE_S


def _is_pair(item: Sequence[Any]) -> bool:
    return bool(item) and isinstance(item[0], str)


def _align(
    ours: Sequence[tuple[int, str]], theirs: Sequence[Phone]
) -> list[tuple[int | None, int]]:
    """For each of their phones, the one of ours that it stands for in the cheapest edit."""
    bare = unstressed([phone.symbol for phone in theirs])
    row: dict[int, _Path] = {0: (0.0, None)}
    for mine in range(len(ours) + 1):
        done = mine == len(ours)
        at_edge = done or mine == 0 or ours[mine][0] != ours[mine - 1][0]
        limit = math.inf if done else min(cost for cost, _ in row.values()) + _BEAM
        following: dict[int, _Path] = {}
        their, last = min(row), max(row)
        while their <= last:
            cost, path = row.get(their, (math.inf, None))
            if cost <= limit and their < len(theirs):
                gap_cost = 0.0 if at_edge else _GAP_IN_A_WORD
                added = gap_cost if bare[their] == GAP else _ADDED_OR_LEFT_OUT
                _offer(row, their + 1, cost + added, (path, None, their))
                last = max(last, their + 1)
                if not done and bare[their] != GAP:
                    changed = _difference(ours[mine][1].rstrip("012"), bare[their])
                    _offer(following, their + 1, cost + changed, (path, mine, their))
            if cost <= limit:
                _offer(following, their, cost + _ADDED_OR_LEFT_OUT, path)
            their += 1
        row = row if done else following
    _, path = row[len(theirs)]
    pairs = []
    while path:
        pairs.append(path[1:])
        path = path[0]
    return pairs[::-1]


def _offer(row: dict[int, _Path], place: int, cost: float, path: Any) -> None:
    if place not in row or cost < row[place][0]:
        row[place] = cost, path


def _difference(ours: str, theirs: str) -> float:
    if ours == theirs:
        return 0.0
    if (ours in VOWELS) != (theirs in VOWELS):
        return _OTHER_CLASS
    return _OTHER_VOWEL if ours in VOWELS else _OTHER_CONSONANT


def _check(words: Sequence[Word], shares: Sequence[Sequence[Phone]], cost: float) -> None:
    def strangeness(index: int) -> int:
        said, listed = (
            set(unstressed([phone.symbol for phone in phones]))
            for phones in (shares[index], words[index].phones)
        )
        return len(said ^ listed)

    remedy = "give the text that the phones spell, word for word"
    if cost > _MOST_COST_PER_PHONE:
        worst = max(range(len(words)), key=strangeness)
        said = " ".join(phone.symbol for phone in shares[worst])
        raise InputError(
            f"the phones do not match the text: {words[worst].text!r} would be "
            f"{shown(said) if said else 'left out'}; {remedy}"
        )
    for word, share in zip(words, shares, strict=True):
        if not share:
            raise InputError(f"the phones leave out the word {word.text!r}; {remedy}")


def _one_word(word: Word, share: Sequence[Phone]) -> tuple[Phone, ...]:
    """A silence inside a word is a stop's closure, and belongs to the phone after it."""
    symbols = tuple(phone.symbol for phone in share)
    if word.content:
        symbols = with_main_stress(symbols)
    starts_s = [share[0].start_s, *(phone.end_s for phone in share[:-1])]
    return tuple(map(Phone, symbols, starts_s, (phone.end_s for phone in share)))
