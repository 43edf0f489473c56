"""Fuzz targets for normalisation: any string gives well-formed tokens, and nothing is lost."""

import re
import unicodedata

from topline.core.phones import SYMBOLS
from topline.frontend.normalise import ends_sentence, say_as, tokenize
from topline.frontend.normalise.scripts import fold

KINDS = """characters cardinal ordinal digits fraction unit date time duration telephone address
    currency expletive""".split()
FORMATS = [None, "mdy", "dm", "y", "yyyymmdd", "hms12", "h:m", "glyphs", ",", "hms24", "ms"]
EMOTICON = re.compile(r"(</?3+)+|>?[:;=]'?-?[DPpOo3]+|[xX]D+|[oO0]_[oO0]|T[_.]T")
"""The only letters and digits that may be silent."""

SEEDS = [
    "Mr Doe Jr. paid $6.40 by 9:00 in the 1880s.",
    "On 3rd May 2020, 10/06/2005 or 2016-11-03T10:30:00Z, at 1:59 p.m. EST.",
    "Call +1 (415) 555-0123 ext. 204 or 1-800-GO-HOME; ISBN 978-0-306-40615-7.",
    "12 S 1st St. NW, Santa Clara, CA 95051-1234, near St. John's and Dr. Lee",
    "4 1/2 lbs, 1½ in., 5'11\", -3.5°C, 12kg/m³, 5-10%, 1e-9, 3x4, 24/7, 40°26'46\"N",
    "US$5-$10 million, €5,50, 50p, £10/wk, Rs. 1,00,000, 20 USD, 2s. 6d.",
    "Henry VIII's Chapter iv, World War I, MCMXCIV, Ⅷ, (ii), No. 5, C. S. Lewis, U.S.A.'s",
    "https://www.example.com/a_b?x=1 jo.b@mail.co.uk C:\\Temp\\a.txt /usr/bin v3.11.7 10.0.0.1",
    "THE CAT and the FBI's CDs, iPhone, mRNA, MP3s, B2B, e.g. w/o &c. C++ #1 x² ≤ 2^8 * π",
    "It lasts 3:00 at 09:15:00-05:00; press *67#, see 1 Cor. 13:4-7ff, Part 02, S01E02. No. 5%",
    "IBAN: GB82 WEST 1234 32, code KIL-4015, password: aB3$x_Q, XXXX-4417, c-a-t, th' 'ouse",
    '"Really?" she said... café Straße ﬁne Hawaiʻi ١٢٣ Ａ㎏ Москва 東京 👍🏽 — so. . . Then',
]


def check_words(words):
    assert words
    for spoken in words:
        assert spoken.text.replace("'", "").isalpha(), spoken
        assert spoken.phones is None or (spoken.phones and set(spoken.phones) <= SYMBOLS)


def check_tokens(text):
    tokens, at = tokenize(text), 0
    for index, token in enumerate(tokens):
        assert at <= token.start < token.end <= len(text)
        assert not text[at : token.start].strip(), "a character belongs to no token"
        at = token.end
        if token.kind == "word":
            check_words(token.words)
        else:
            assert not token.words
        if token.kind == "punctuation" and not EMOTICON.fullmatch(fold(text[token.start : at])):
            lost = [c for c in text[token.start : at] if c.isalnum()]
            assert all(unicodedata.category(c) == "Lm" for c in lost), "a letter or digit is lost"
        assert ends_sentence(text, tokens, index) in (True, False)
    assert not text[at:].strip()


def check_say_as(text):
    for place, kind in enumerate(KINDS):
        words = say_as(text, kind, FORMATS[(len(text) + place) % len(FORMATS)], text[:3])
        if words is not None:
            check_words(words)


TARGETS = {
    "normalise": (check_tokens, SEEDS),
    "say_as": (
        check_say_as,
        [
            "10-19-2016",
            "2:30pm",
            "1+1/2",
            "-1,234.5",
            "500 mi",
            "????0131",
            "14:10:30 UTC",
            "P1DT2.5S",
        ],
    ),
}
