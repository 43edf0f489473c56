"""The Rhythm Rule (Liberman & Prince 1977): "thirTEEN", but "THIRteen MEN"."""

from topline.core.phones import count_syllables, stressed_vowel
from topline.core.sentence import PHRASE_BREAK, Sentence, Word

RULE = "rhythm-rule"

_SHIFTING = frozenset({"ADJ", "NUM", "PROPN", "NOUN"})


def shift_stress(sentence: Sentence) -> Sentence:
    """Move a stress back to an earlier full syllable where it would clash with the next accent."""
    words = list(sentence.words)
    for index, following in enumerate(sentence.words[1:]):
        word = words[index]
        if following.accent and _leads_into(word, following, index):
            words[index] = _shifted(word, following)
    return sentence.replace(words=tuple(words))


def _leads_into(word: Word, following: Word, index: int) -> bool:
    """A modifier before its noun, or one part of a name before the next; never a focus."""
    return (
        word.pos in _SHIFTING
        and word.accent in ("H*", "!H*", None)
        and word.break_index < PHRASE_BREAK
        and word.request.phones is None
        and (following.dep == "flat" or ((word.head or 0) > index and word.dep != "nsubj"))
    )


def _shifted(word: Word, following: Word) -> Word:
    phones, main = list(word.phones), stressed_vowel(word.phones)
    between = (*phones[main + 1 :], *following.phones[: stressed_vowel(following.phones)])
    earlier = [place for place in range(main) if phones[place].symbol[-1] in "12"]
    if count_syllables(between) or not earlier:
        return word
    for place in (*earlier, main):
        digit = "1" if place == earlier[0] else "2"
        phones[place] = phones[place]._replace(symbol=phones[place].symbol[:-1] + digit)
    rules = word.rules._replace(accents=(*word.rules.accents, RULE))
    return word.replace(phones=tuple(phones), rule=f"{word.rule}; rhythm rule", rules=rules)
