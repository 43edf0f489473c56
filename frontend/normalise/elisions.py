"""Words that have lost their first or last sound to an apostrophe: "'ave", "th'", "jus'".

An apostrophe inside a word ("lov'd", "d'ye") is the lexicon's business.
"""

from topline.core.phones import is_vowel
from topline.frontend.normalise.context import Pattern, table, word_after
from topline.frontend.normalise.tokens import Spoken, Token, word
from topline.lexicon.citation import citation_form
from topline.lexicon.dictionary import is_known, look_up
from topline.lexicon.syllables import Symbols

_WITHOUT_H = frozenset(
    """have having haven't hasn't hadn't had he he's he'd he'll him himself her hers herself here
    here's home house houses head heads heard half happy happen happened hurry hurt horse horses
    husband hello hullo hope help heart heaven heavy hundred hang hot hole hard hardly high
    honey hungry horrible holy hide harry henry""".split()
)
"""The dictionary may have what is left of these as a name or a rare word."""
_WITHOUT_HEAD = table(
    """cause cos coz=K AH0 Z; oo=UW1; neath=N IY1 TH; gainst=G EH1 N S T; mongst=M AH1 NG S T
    twere=T W ER1; twill=T W IH1 L; twould=T W UH1 D; twas=T W AH1 Z; tisn't=T IH1 Z AH0 N T
    twasn't=T W AH1 Z AH0 N T; nother=N AH1 DH ER0; scuse=S K Y UW1 Z; nuff=N AH1 F
    cept=S EH1 P T; fraid=F R EY1 D; kay=K EY1; em=AH0 M
    ow=AW1; un=AH0 N; uns=AH0 N Z; ud=AH0 D; ull=AH0 L"""
)
_WITHOUT_TAIL = table(
    """th=DH AH0; t=T AH0; wi=W IH0; o=AH0; an=AH0 N; ha=HH AH0; y=Y AH0; d=D AH0; gi=G IH1
    mo=M OW1; fo=F OW2; yo=Y OW2; befo=B IH0 F OW1; tho=DH OW1; thro=TH R UW1; altho=AO2 L DH OW1
    fra=F R AH0; frae=F R EY1; hae=HH EY1; wa=W AO1; sma=S M AO1; awa=AH0 W AO1; fu=F UW1"""
)
_BEFORE_THE = table("i=IH0; a=AO1")
_WITHOUT_LAST_CONSONANT = frozenset(
    """just must old told cold hold find mind kind behind child last fast past best most almost
    next first kept left round around ground found hand stand friend don't won't ain't didn't
    himself myself yourself herself""".split()
)
_BEFORE_VOWEL = {"th": "DH IY0", "t": "T UW0"}
_WORD = Pattern(r"[A-Za-z]{1,20}+(?:'[a-z]{1,2}\b)?")
_MENTIONED = Pattern(r"'(?![A-Za-z])| Maria\b")
_OPEN_QUOTATION = Pattern(r"(?<!\w)'[^']*")
_NAMES_A_LETTER = Pattern(r"\b(?:letters?|an|the|a|with|and|or) ")


def _said(start: int, end: int, written: str, phones: Symbols | str) -> list[Token]:
    symbols = tuple(phones.split()) if isinstance(phones, str) else phones
    return [word(start, end, (Spoken(written, symbols),))]


def read_without_head(text: str, start: int) -> list[Token] | None:
    """An apostrophe and the word after it, unless it only opens a quotation."""
    if text[start - 1 : start].isalnum() or not (match := _WORD.match(text, start + 1)):
        return None
    written, end = match[0], match.end()
    key = written.lower()
    if written[1:] != key[1:] or not key.isascii():
        return None
    if _MENTIONED.match(text, end) or text[end : end + 1].isalnum():
        return None
    if key in _WITHOUT_HEAD and not (key == "cause" and word_after(text, end) in ("and", "of")):
        return _said(start, end, written, _WITHOUT_HEAD[key])
    if key[0] in "aeiou" and ("h" + key in _WITHOUT_H or not is_known(key)):
        phones = look_up("h" + key)
        if phones and phones[0] == "HH":
            return _said(start, end, written, phones[1:])
    return None


def read_without_tail(text: str, start: int, end: int) -> list[Token] | None:
    """The word before an apostrophe, unless that only closes a quotation."""
    written, following = text[start:end], word_after(text, end + 1)
    key = written.lower()
    if written[1:] != key[1:] or text[end + 1 : end + 2].isalnum():
        return None
    if text[start - 1 : start] == "'" and following in ("", "is", "was", "and", "or", "means"):
        return None
    may_close = _OPEN_QUOTATION.ending(text, start)
    is_named = text[start - 1 : start] == "'" or _NAMES_A_LETTER.ending(text, start)
    if len(key) == 1 and (not following or (may_close and (is_named or written.isupper()))):
        return None
    if key in _BEFORE_THE and following in ("the", "th", "that", "faith"):
        return _said(start, end + 1, written, _BEFORE_THE[key])
    if key in _WITHOUT_TAIL and (following or not may_close):
        before_vowel = key in _BEFORE_VOWEL and following and is_vowel(citation_form(following)[0])
        return _said(
            start, end + 1, written, (_BEFORE_VOWEL if before_vowel else _WITHOUT_TAIL)[key]
        )
    for whole in (key + ending for ending in ("t", "d", "'t", "f")):
        is_clear = not (is_known(key) and may_close) or (written.islower() and not is_named)
        if whole in _WITHOUT_LAST_CONSONANT and is_clear:
            return _said(start, end + 1, written, citation_form(whole)[:-1])
    return None
