"""A word as a known one spelt otherwise: "colourise", "haemoglobin", "didnt", "sooo"."""

import re
from collections.abc import Callable
from functools import cache

from topline.lexicon.syllables import Symbols

_TO_AMERICAN = (
    (r"(?<=[a-z]{2})our(?=$|s$|ed|ing|abl|it|ful|less|er|is[etm]|iz|ly|hood|al|y$|ant|ies)", "or"),
    (r"(?<=[a-z]{3}[iy])s(?=e[sdr]?$|ers$|ing|ation|abl)", "z"),
    (r"(?<=[a-z]{2}[tbgh])re(?=s?$)|(?<=^cent)re|(?<=^fib)re|(?<=^theat)re", "er"),
    (r"(?<=[a-z]{2}[tb])r(?=ed$|ing$)", "er"),
    (r"(?<=[a-z]{2}[aeio])ll(?=ed$|ing|ers?$|ous|ors?$|ist|en$|i[sz]e)|(?<=^[fd][ui][ea])ll", "l"),
    (r"(?<=[a-z]{3})ence(?=s?$|less)", "ense"),
    (r"(?<=[a-z])ae(?=[cdlmnostv][a-z]{2})|^ae(?=[ost])|oe(?=[dst][aeiot][a-z]|a$|str|so|li)", "e"),
    (r"(?<=[a-z]{3})mme(?=s?$)", "m"),
    (r"(?<=m)ou(?=l[dt]|stach)", "o"),
    (r"(?<=[a-z]{2}[aio])l(?=ful|ments?$)", "ll"),
    (r"^scep(?=tic)", "skep"),
    (r"(?<=^[a-z]{3})ph(?=[aiu])(?<=sulph)", "f"),
    (r"(?<=[a-z]{2}[vkzt])e(?=abl[ey])", ""),
    (r"(?<=[a-z]{3}[ua])ss(?=ed$|es$|ing$)", "s"),
    (r"(?<=[a-z]{2}[ae])xion", "ction"),
    (r"^en(?=quir)", "in"),
    (r"^des(?=patch)", "dis"),
)
"""British and older spellings. The changes add up, and the word is looked for after each."""
_LOST_APOSTROPHE = r"(?<=n)(?=t$)|(?<=^you)|(?<=^they)|(?<=^i)(?=ve$)|(?<=ld)(?=ve$)"


@cache
def _changes() -> tuple[re.Pattern[str], list[tuple[re.Pattern[str], str]]]:
    """A pattern for any change at all, and each change."""
    any_change = "|".join([*(old for old, _ in _TO_AMERICAN), _LOST_APOSTROPHE, r"(.)\1\1"])
    return re.compile(any_change), [(re.compile(old), new) for old, new in _TO_AMERICAN]


def respelt(word: str, look_up: Callable[[str], Symbols | None]) -> Symbols | None:
    any_change, changes = _changes()
    if not any_change.search(word):
        return None
    american = word
    for british, replacement in changes:
        changed = british.sub(replacement, american)
        if changed != american and (phones := look_up(changed)):
            return phones
        american = changed
    spellings = [
        re.sub(_LOST_APOSTROPHE, "'", word, count=1),
        *(re.sub(r"(.)\1\1+", letters, word) for letters in (r"\1\1", r"\1")),
    ]
    if re.search(r"([aeiou])\1\1+$", word):
        spellings.reverse()
    others = (each for each in spellings if each != word and (len(each) > 1 or each in "aio"))
    return next(filter(None, map(look_up, others)), None)
