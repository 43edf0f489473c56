"""Weak forms: how function words are said when they carry no accent.

Only the reductions of careful reading are made. No /h/ is dropped, and no consonant of "and".
"""

from functools import lru_cache

from topline.core.phones import is_vowel
from topline.core.sentence import PHRASE_BREAK, Phone, Sentence, Word
from topline.lexicon.dictionary import CACHED_WORDS, fold, look_up
from topline.lexicon.syllables import Symbols, demoted


def _forms(table: str) -> dict[str, Symbols]:
    pairs = (item.split("=") for item in table.split())
    return {word: tuple(phones.split("-")) for word, phones in pairs}


_PRONOUNS = _forms("""
    he=HH-IY0 she=SH-IY0 we=W-IY0 me=M-IY0 you=Y-UW0 it=IH0-T him=HH-IH0-M her=HH-ER0 us=AH0-S
    them=DH-AH0-M
""")
"""These stay weak at the end of a phrase: "I saw them"."""
_WEAK = _PRONOUNS | _forms("""
    a=AH0 an=AH0-N the=DH-AH0 some=S-AH0-M his=HH-IH0-Z its=IH0-T-S it's=IH0-T-S your=Y-ER0
    and=AH0-N-D but=B-AH0-T as=AH0-Z than=DH-AH0-N that=DH-AH0-T if=IH0-F
    at=AH0-T for=F-ER0 from=F-R-AH0-M of=AH0-V to=T-AH0 in=IH0-N with=W-IH0-DH
    am=AH0-M is=IH0-Z are=ER0 was=W-AH0-Z were=W-ER0 be=B-IY0 been=B-IH0-N
    has=HH-AH0-Z have=HH-AH0-V had=HH-AH0-D does=D-AH0-Z do=D-UW0
    can=K-AH0-N could=K-UH0-D would=W-UH0-D should=SH-UH0-D will=W-IH0-L shall=SH-AH0-L
    must=M-AH0-S-T
""")  # fmt: skip
_BEFORE_VOWELS = _forms("the=DH-IY0 to=T-UW0")
_FULL_AT_ONSET = frozenset("am are at as has have had does shall must some".split())
"""These keep their vowel when they begin a phrase: "At last", "Have you seen it?"."""
_TAKES_COMPLEMENT = frozenset({"case", "mark", "aux", "aux:pass", "cop"})
_OPENS_NOUN_PHRASE = frozenset({"DET", "NOUN", "PROPN", "PRON", "ADJ", "NUM"})


def _is_stranded(words: tuple[Word, ...], index: int) -> bool:
    """Whether what the word governs has moved or gone: "what he looked at today", "I can too"."""
    word = words[index]
    if word.dep == "compound:prt":
        return True
    if word.pos not in ("AUX", "ADP", "PART") or word.dep == "fixed":
        return False
    governs_what_follows = word.dep in _TAKES_COMPLEMENT and (word.head or 0) > index
    return not governs_what_follows and words[index + 1].pos not in _OPENS_NOUN_PHRASE


def _may_be_weak(words: tuple[Word, ...], index: int, key: str) -> bool:
    word = words[index]
    if key in _PRONOUNS:
        return True
    is_last = index == len(words) - 1 or word.break_index >= PHRASE_BREAK
    if key == "a":
        is_letter = word.text == "A" and (is_last or word.pos != "DET")
        return not is_letter
    if is_last:
        return key in ("an", "the")
    if key in _FULL_AT_ONSET and (index == 0 or words[index - 1].break_index >= PHRASE_BREAK):
        return False
    if key == "that":
        return word.pos == "SCONJ" or word.tag in ("IN", "WDT")
    if key == "some":
        return word.dep == "det"
    return not _is_stranded(words, index)


@lru_cache(maxsize=CACHED_WORDS)
def _all_forms(key: str) -> tuple[Symbols, ...]:
    """Every form that this module may give a word, the strong one first."""
    strong = look_up(key)
    if strong is None:
        return ()
    return (strong, demoted(strong), *(t[key] for t in (_WEAK, _BEFORE_VOWELS) if key in t))


def _form(words: tuple[Word, ...], index: int, key: str) -> Symbols:
    word, strong = words[index], _all_forms(key)[0]
    if word.accent or word.content:
        return strong
    if key not in _WEAK or not _may_be_weak(words, index, key):
        return demoted(strong)
    following = words[index + 1].phones if index + 1 < len(words) else ()
    if key in _BEFORE_VOWELS and following and is_vowel(following[0].symbol):
        return _BEFORE_VOWELS[key]
    return _WEAK[key]


def reduce_weak_forms(sentence: Sentence) -> Sentence:
    """Give each function word the form that its accent and its place in the phrase call for.

    An accented word has its strong form. An unaccented one has its weak form, or where there is
    none or it cannot stand, the strong form with a secondary stress. The result does not depend on
    which of these the word had before, so accents may be moved and this run again.
    """
    words = list(sentence.words)
    for index, word in enumerate(sentence.words):
        if word.request.phones or word.sense:
            continue
        key = fold(word.text)
        symbols = tuple([phone.symbol for phone in word.phones])
        if symbols in _all_forms(key) and (form := _form(sentence.words, index, key)) != symbols:
            words[index] = word.replace(phones=tuple(map(Phone, form)))
    return sentence.replace(words=tuple(words))
