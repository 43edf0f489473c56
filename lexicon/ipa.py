"""Phones as people write them (ARPAbet, IPA, X-SAMPA, SAPI), to and from CMUdict's symbols."""

import re
import unicodedata
from collections.abc import Sequence

from topline.core.errors import InputError
from topline.core.phones import SYMBOLS, VOWELS, is_vowel
from topline.lexicon.syllables import Symbols, syllables, with_digits, with_main_stress


def _table(pairs: str) -> dict[str, str]:
    return dict(pair.split("=") for pair in pairs.split())


_TO_IPA = _table("""
    AA=ɑ AE=æ AH=ʌ AH0=ə AO=ɔ AW=aʊ AY=aɪ EH=ɛ ER=ɝ ER0=ɚ EY=eɪ IH=ɪ IY=i OW=oʊ OY=ɔɪ UH=ʊ UW=u
    B=b CH=tʃ D=d DH=ð F=f G=ɡ HH=h JH=dʒ K=k L=l M=m N=n NG=ŋ P=p R=ɹ S=s SH=ʃ T=t TH=θ V=v
    W=w Y=j Z=z ZH=ʒ
""")
_FROM_IPA = {ipa: symbol.rstrip("0") for symbol, ipa in _TO_IPA.items()} | _table("""
    ɒ=AA a=AA ɐ=AH ɜ=ER ɘ=AH ɵ=AH e=EH eː=EY o=OW ɨ=IH ᵻ=IH ᵿ=UH ʉ=UW ɩ=IH ɷ=UH
    əʊ=OW ɛɪ=EY ei=EY ai=AY ʌɪ=AY ɑɪ=AY au=AW ɑʊ=AW æʊ=AW ou=OW oɪ=OY oi=OY ɔi=OY ɔʏ=OY
    ɜɹ=ER ɝɹ=ER oɹ=AO+R ɪəɹ=IH+R eəɹ=EH+R ɛəɹ=EH+R ʊəɹ=UH+R
    g=G ʧ=CH ʤ=JH ʦ=T+S ʣ=D+Z ɫ=L ɾ=T ʍ=W ɱ=M ɦ=HH x=K χ=K c=K q=K ɣ=G β=V ɸ=F ʋ=V
    ʈ=T ɖ=D ɳ=N ɭ=L ɬ=L ʂ=SH ɕ=SH ʐ=ZH ʑ=ZH tɕ=CH dʑ=JH ɲ=N+Y ʎ=L+Y ʝ=Y ɥ=W
    y=UW ʏ=UH ø=ER œ=ER ɯ=UW ɤ=AH
""")
"""General American, then British and variant spellings, then the nearest to foreign sounds."""

_SPELLINGS = str.maketrans(
    _table("r=ɹ ɻ=ɹ ʁ=ɹ ʀ=ɹ ʳ=ɹ ˞=ɹ :=ː '=ˈ ’=ˈ ‘=ˈ ˊ=ˈ ,=ˌ ᵊ=ə ǝ=ə ә=ə ε=ɛ ӕ=æ ı=ɪ α=ɑ")
    | dict.fromkeys("/[]()ˑʰʲʷˠˤʼ‿⁀\u200b\u200d\ufeff", "")
)
_SYLLABIC = re.compile("([^\u0329\u030d])[\u0329\u030d]")
_NASALISED = re.compile("\u0303(?!ː?[mnŋ])")
_VOWEL = "[aeiouæɐɑɒɔəɚɛɜɝɪʊʌ]"
_GLOTTAL_T = re.compile(
    # At the end of a syllable ("cat", "football"), unless it only reinforces the stop after it;
    rf"(?<=[^ .ˈˌt])ʔ(?![.ˈˌ]?{_VOWEL}|t|[pk](?!{_VOWEL}|[ɹlwj]))"
    # before a weak syllable ("button", "water", "getting"); after a short vowel ("city").
    r"|(?<=[^ ˈˌt])ʔ(?=\.?(?:[əɚɐ]|ɪ[nŋdz]))|(?<=[^aeoɔɑ][ɪɛæɒʊ])ʔ(?=\.?[iɪ])"
    r"|(?<=[^aeoɔɑ][ɪɛæɒʊ]\.)ʔ(?=[iɪ])|^ʔ$"
)
"""Where a glottal stop stands for a t. Elsewhere ("uh-oh", "Hawaiʻi") it only parts two sounds."""
_IPA_UNIT = re.compile(
    # Schwa and r are one vowel, unless the r begins the next syllable.
    f"əɹ(?!{_VOWEL})|" + "|".join(sorted(_FROM_IPA, key=len, reverse=True)) + "|.",
    re.DOTALL,
)
_FROM_XSAMPA = _table(r"""
    A=ɑ {=æ V=ʌ @=ə @`=ɚ 3=ɜ 3`=ɝ O=ɔ Q=ɒ E=ɛ I=ɪ U=ʊ 6=ɐ 1=ɨ }=ʉ 2=ø 9=œ Y=ʏ M=ɯ 7=ɤ 8=ɵ I\=ᵻ
    D=ð T=θ S=ʃ Z=ʒ N=ŋ r\=ɹ r\`=ɹ R=ɹ 4=ɾ 5=ɫ ?=ʔ W=ʍ J=ɲ L=ʎ F=ɱ C=h X=x G=ɣ B=β H=ɥ h\=ɦ
    "=ˈ %=ˌ `=ɹ _= _?\=
""") | {"=": "\u0329", "_=": "\u0329", "~": "\u0303", "_~": "\u0303"}
# After an underscore these are diacritics. Before any other symbol it is a tie: "t_S".
_FROM_XSAMPA |= {"_" + mark: "" for mark in '"+-/0<>\\^}AaBcdeFGHhjkLlMmNnOoqRrTtvwXx'}
_XSAMPA_UNIT = re.compile("|".join(map(re.escape, sorted(_FROM_XSAMPA, key=len, reverse=True))))
_ARPABET_EXTRAS = _table("AX=AH0 AXR=ER0 IX=IH0 UX=UW DX=T EL=AH0+L EM=AH0+M EN=AH0+N H=HH WH=W")
"""Symbols of the full ARPAbet that CMUdict does without."""
_SHOWN_CHARACTERS = 60


def _quoted(text: str) -> str:
    return repr(text if len(text) <= _SHOWN_CHARACTERS else text[:_SHOWN_CHARACTERS] + "…")


def _finished(symbols: Sequence[str], text: str) -> Symbols:
    if not symbols:
        raise InputError(f"{_quoted(text)} holds no phones; write them as in 'K AE1 T' or 'kæt'")
    return with_main_stress(with_digits(symbols))


def _plain_ipa(text: str) -> str:
    """IPA in one spelling, without the marks that English phones do not need."""
    plain = unicodedata.normalize("NFD", text).replace("c\u0327", "h").translate(_SPELLINGS)
    plain = _NASALISED.sub("n", _SYLLABIC.sub(r"ə\1", plain))
    plain = "".join(character for character in plain if not unicodedata.combining(character))
    plain = re.sub("(?<!e)ː", "", plain.replace("ɪːə", "iə"))
    if re.fullmatch("ˈ?ʔ?[ʌə].?ʔ[ʌə]", plain):  # "uh-uh" has the shape of "utter".
        return plain.replace("ʔ", ".")
    return _GLOTTAL_T.sub("t", plain).replace("ʔ", ".")


def from_ipa(text: str) -> Symbols:
    """The phones of American or British IPA. Without stress marks, a main stress is supplied."""
    return _read_ipa(text, text)


def _read_ipa(text: str, written: str) -> Symbols:
    symbols: list[str] = []
    stress = "0"
    plain = _plain_ipa(text)
    for match in _IPA_UNIT.finditer(plain):
        unit = match[0]
        if unit in "ˈˌ":
            stress = "1" if unit == "ˈ" else "2"
        elif unit in _FROM_IPA or unit == "əɹ":
            # No English word ends in the vowel of "dress", so a last e is that of "café".
            is_last_e = unit == "e" and not plain[match.end() : match.end() + 1].strip()
            for symbol in ("EY" if is_last_e else _FROM_IPA.get(unit, "ER")).split("+"):
                if symbol in VOWELS:
                    symbol, stress = symbol + stress, "0"
                symbols.append(symbol)
        elif not (unit.isspace() or unit in ".-·|‖ː"):
            raise InputError(
                f"{unit!r} in {_quoted(written)} is no phonetic symbol of English; "
                "write IPA such as 'təˈmeɪtoʊ' or ARPAbet such as 'T AH0 M EY1 T OW2'"
            )
    if "ˈ" not in plain and "ˌ" not in plain and plain.count("ʌ") == 1 and "ʌɪ" not in plain:
        # The vowel of "strut" is stressed, but shares its ARPAbet symbol with schwa.
        return _read_ipa(plain.replace("ʌ", "ˈʌ"), written)
    return _finished(symbols, written)


def symbol_to_ipa(symbol: str) -> str:
    """One phone, without its stress."""
    return _TO_IPA.get(symbol) or _TO_IPA[symbol.rstrip("012")]


def to_ipa(symbols: Sequence[str]) -> str:
    """General American IPA, with a stress mark before each stressed syllable."""
    text = last = ""
    for syllable in syllables(symbols):
        digits = [symbols[index][-1] for index in syllable if is_vowel(symbols[index])]
        mark = {"1": "ˈ", "2": "ˌ"}.get("".join(digits), "")
        text, last = text + mark, "" if mark else last
        for index in syllable:
            ipa = symbol_to_ipa(symbols[index])
            # A dot keeps two phones from reading as one: the t and ʃ of "nutshell".
            fuses = last and (last + ipa[0] in _FROM_IPA or last + ipa == "əɹ")
            text, last = text + ("." if fuses else "") + ipa, ipa
    return text


def _arpabet_items(text: str) -> list[str]:
    return re.sub(r"[-.,|/{}\[\]]", " ", text).upper().split()


def _is_arpabet(item: str) -> bool:
    return item in SYMBOLS or item in VOWELS or item.removesuffix("0") in _ARPABET_EXTRAS


def _from_arpabet(text: str) -> Symbols:
    symbols: list[str] = []
    for item in _arpabet_items(text):
        if not _is_arpabet(item):
            raise InputError(
                f"{_quoted(item)} in {_quoted(text)} is no ARPAbet phone; use CMUdict's symbols "
                "with spaces between them and 0, 1 or 2 after vowels, as in 'T AH0 M EY1 T OW2'"
            )
        symbols += _ARPABET_EXTRAS.get(item.removesuffix("0"), item).split("+")
    return _finished(symbols, text)


def _from_xsampa(text: str) -> Symbols:
    return _read_ipa(_XSAMPA_UNIT.sub(lambda match: _FROM_XSAMPA[match[0]], text), text)


def _from_sapi(text: str) -> Symbols:
    """Microsoft's American phones: "b er 1 r - g ax r". A stress digit follows its vowel."""
    symbols: list[str] = []
    vowel = None
    last = ""
    for item in re.findall(r"[a-z]+|[^\s&!,.?_]", text.lower()):
        if item in ("0", "1", "2") and vowel is not None:
            symbols[vowel] = symbols[vowel].rstrip("012") + item
            continue
        if item == "r" and last in ("ax", "er"):  # One vowel, unless a hyphen parts them.
            symbols[-1] = "ER" + symbols[-1][2:]
        elif item.isalpha() and _is_arpabet(item.upper()):
            symbols += _ARPABET_EXTRAS.get(item.upper(), item.upper()).split("+")
            vowel = len(symbols) - 1 if symbols[-1].rstrip("0") in VOWELS else vowel
        elif item != "-":
            raise InputError(
                f"{_quoted(item)} in {_quoted(text)} is no SAPI phone of American English; put "
                "spaces between phones and 1 or 2 after a stressed vowel: 't ax - m ey 1 - t ow'"
            )
        last = item
    return _finished(symbols, text)


def guess_alphabet(text: str) -> str:
    """The alphabet that a transcription looks to be in."""
    text = " ".join(text.split())
    if not text.isascii():
        return "ipa"
    if re.fullmatch(r"(?i)(?:[a-z]{1,2} |- )+[12](?: ?-| [a-z]{1,2}| [12])*", text):
        return "sapi"
    items = _arpabet_items(text)
    known = sum(map(_is_arpabet, items))
    has_vowel = any(item.rstrip("012") in VOWELS for item in items)
    if known == len(items) or has_vowel or re.search("[A-Z]{2}[0-9]|^[A-Z ]+$", text):
        return "arpabet"
    return "x-sampa" if re.search(r'[@{"%\\]', text) else "ipa"


_READERS = {"arpabet": _from_arpabet, "ipa": from_ipa, "x-sampa": _from_xsampa, "sapi": _from_sapi}
_ALPHABET_NAMES = _table("""
    xsampa=x-sampa sampa=x-sampa x-arpabet=arpabet cmu=arpabet x-cmu=arpabet cmudict=arpabet
    cmu-arpabet=arpabet x-microsoft-sapi=sapi
""")


def parse_phones(text: str, alphabet: str | None = None) -> Symbols:
    """The phones of a transcription in one of the alphabets above; None tells by its look."""
    name = guess_alphabet(text) if alphabet is None else alphabet.strip().lower()
    reader = _READERS.get(_ALPHABET_NAMES.get(name, name))
    if reader is None:
        raise InputError(f"{_quoted(name)} is no known alphabet; use {', '.join(_READERS)}")
    return reader(text)
