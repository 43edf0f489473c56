"""Chapter and verse: "Gen. 1:3", "1 Cor. 13:4-7", "John 3:16; 4:1"."""

from topline.frontend.normalise.context import Pattern, either, table
from topline.frontend.normalise.number_names import cardinal, ordinal
from topline.frontend.normalise.tokens import Spoken, Token, mark, say, word

SHORT_BOOKS = table(
    """Gen Gn=Genesis; Ex Exod=Exodus; Lev Lv=Leviticus; Num Nm=Numbers; Deut Dt=Deuteronomy
    Josh=Joshua; Judg Jdg=Judges; Sam Sm=Samuel; Kgs=Kings; Chr Chron=Chronicles; Neh=Nehemiah
    Esth Est=Esther; Ps Psa=Psalm; Pss=Psalms; Prov Prv=Proverbs; Eccl Eccles Ecc=Ecclesiastes
    Isa Is=Isaiah; Jer=Jeremiah; Lam=Lamentations; Ezek Ez=Ezekiel; Dan Dn=Daniel; Hos=Hosea
    Obad=Obadiah; Jon=Jonah; Mic=Micah; Nah=Nahum; Hab=Habakkuk; Zeph=Zephaniah; Hag=Haggai
    Zech=Zechariah; Mal=Malachi; Matt Mat Mt=Matthew; Mk=Mark; Lk=Luke; Jn=John; Rom=Romans
    Cor=Corinthians; Gal=Galatians; Eph=Ephesians; Phil=Philippians; Col=Colossians
    Thess Thes=Thessalonians; Tim=Timothy; Tit=Titus; Philem Phlm=Philemon; Heb=Hebrews; Jas=James
    Pet=Peter; Rev=Revelation; Tob=Tobit; Macc=Maccabees; Wis=Wisdom; Sir=Sirach"""
)
_BOOKS = {
    *SHORT_BOOKS.values(),
    *"Ruth Ezra Job Song Songs Solomon Joel Amos Acts Jude Judith Baruch Revelations".split(),
    *"Quran Qur'an Koran Surah Sura Gita Nephi Alma Mosiah".split(),
}
_NUMBERED = "Sam Sm Kgs Chr Chron Cor Thess Thes Tim Pet Jn Macc".split()
_ALSO_WORDS = frozenset("Ex Is Est Josh Sam Dan Jon Nah Matt Mat Phil Tim Pet Sir Mic Mal".split())
"""Before what may be a time of day, these need their stop: "Is 3:15 too late?"."""
_NO_OTHER_SENSE = frozenset(
    """Exod Deut Judg Neh Esth Ps Psa Pss Prov Eccl Eccles Isa Jer Ezek Zeph Zech Cor Eph Thess
    Heb Kgs Chron Macc Rom Lev""".split()
)
"""These name a book before a chapter alone."""
_OWN_SOUND = {"Job": ("JH", "OW1", "B")}

_NO_CLOCK = r"(?![0-9]|:[0-9]| ?[AaPp]\.?[Mm]\b)"
_VERSE = rf"([1-9][0-9]{{0,2}}):([1-9][0-9]{{0,2}}){_NO_CLOCK}"
_REFERENCE = Pattern(rf"{_VERSE}(?:([-–])(?:([1-9][0-9]{{0,2}}):)?([1-9][0-9]{{0,2}}))?(ff?\b)?")
_VERSE_FOLLOWS = Pattern(rf"(\.?) ?{_VERSE}")
_CHAPTER_FOLLOWS = Pattern(r"\.? (?:[1-9][0-9]{0,2}|[ivxlc]{1,7}\.)(?![0-9A-Za-z])")
_BOOK_PRECEDES = Pattern(
    rf"(?:\b{either(_BOOKS)},?|(?<![A-Za-z]){either(SHORT_BOOKS)}\.?|\b[Vv]erses?) ?"
    r"(?:[0-9][0-9:–-]{0,14}[a-f]{0,2}(?:[;,] ?|[;,]? (?:and|or|cf\.|also|with|through|to) ))*"
)
_NUMBERED_BOOKS = either([*_NUMBERED, *(SHORT_BOOKS[short] for short in _NUMBERED), "Nephi"])
_BOOK_NUMBER = Pattern(
    rf"([123]|I{{1,3}})(?= ?(?:{_NUMBERED_BOOKS}\.? ?{_VERSE}"
    r"|(?:Corinthians|Thessalonians|Maccabees)\b|(?:Cor\.?|Thess\.?|Kings|Chronicles|Samuel"
    r"|Timothy|Peter) [1-9]))"
)
_NUMBER_PRECEDES = Pattern(r"\b(?:[123]|I{1,3}) ?")


def is_book(written: str) -> bool:
    """Whether a word is said otherwise when it names a book."""
    return written in SHORT_BOOKS or written in _OWN_SOUND


def read_book(text: str, start: int, end: int) -> list[Token] | None:
    written = text[start:end]
    if not is_book(written):
        return None
    if verse := _VERSE_FOLLOWS.match(text, end):
        may_be_time = int(verse[2]) <= 12 and verse[3] in ("10", "15", "20", "30", "40", "45", "50")
        is_clear = verse[1] or _NUMBER_PRECEDES.ending(text, start)
        if written in _ALSO_WORDS and not is_clear and (may_be_time or written == "Is"):
            return None
    elif written not in _NO_OTHER_SENSE or not _CHAPTER_FOLLOWS.match(text, end):
        return None
    if written in _OWN_SOUND:
        return [word(start, end, (Spoken(written, _OWN_SOUND[written]),))]
    return [word(start, end + text.startswith(".", end), SHORT_BOOKS[written])]


def read_book_number(text: str, start: int) -> list[Token] | None:
    """The number of "2 Kings 5:1", which is an ordinal."""
    if not (match := _BOOK_NUMBER.match(text, start)):
        return None
    value = int(match[1]) if match[1].isdecimal() else len(match[1])
    return [word(start, match.end(), ordinal(cardinal(value)))]


def _chapter_and_verse(start: int, chapter: str, verse: str) -> list[Token]:
    colon = start + len(chapter)
    # "Twenty, one" would be heard as one number.
    runs_together = int(chapter) >= 20 and chapter.endswith("0")
    return [
        word(start, colon, cardinal(int(chapter))),
        word(colon, colon + 1, "verse") if runs_together else mark(colon, colon + 1),
        word(colon + 1, colon + 1 + len(verse), cardinal(int(verse))),
    ]


def read_verse(text: str, start: int) -> list[Token] | None:
    """A reference after a book's name, or after the references that follow one."""
    match = _REFERENCE.match(text, start) if ":" in text[start : start + 4] else None
    if not match or not _BOOK_PRECEDES.ending(text, start):
        return None
    tokens = _chapter_and_verse(start, match[1], match[2])
    if match[3]:
        tokens.append(word(*match.span(3), "through"))
        if match[4]:
            tokens += _chapter_and_verse(match.start(4), match[4], match[5])
        else:
            tokens.append(word(*match.span(5), cardinal(int(match[5]))))
    return [*tokens, word(*match.span(6), say("and following"))] if match[6] else tokens
