"""The plain-text lexicon format: a spelling and its reading on each line."""

import csv
import re

from topline.core.errors import InputError, NotationError
from topline.lexicon.dictionary import fold
from topline.lexicon.homographs import sense_of
from topline.lexicon.ipa import parse_phones
from topline.lexicon.user_entries import WORD_CLASSES, Entry

FORMAT_VERSION = 1

_VERSION = re.compile(r"#\s*topline[- ]lexicon\s+v?(\S+)", re.IGNORECASE)
_COMMENT = re.compile(
    r"^\s*(#(\s|#|$)|#\S*(?!.*(\t|=|\d|[^ -~]))|;;|//|sep=.$).*|\s#(\s.*|[^\t=]*)$"
)
_SEPARATORS = [
    re.compile(pattern)
    for pattern in (
        r"\t",
        r"\s(?:=>?|->|→)\s",
        r"\s(?=(?:alias|sense)\s*:)",
        r"=>?|->|→|\|",
        r"[,;:]\s|(?<!alias)(?<!sense):(?=[A-Z]{1,2}[012]?\s)",
        r"\s(?=[/\[])",
        r"[;,](?!\d)",
        r"\s\s",
        r"\s",
    )
]
"""What may stand between a spelling and its reading, the least doubtful first."""
_NAMED_READING = re.compile(r"(alias|sense)\s*:\s*(.*)", re.IGNORECASE)
_WORD_CLASS = re.compile(rf"(.+)/({'|'.join(WORD_CLASSES)})", re.IGNORECASE)
_VARIANT_NUMBER = re.compile(r"(?<=\w)\(\d\)$")
_HEADINGS = frozenset("word words grapheme spelling term text token entry name".split())
_READING_HEADINGS = re.compile(r"(pronunciation|phone|transcription|ipa|arpabet|reading)\w*", re.I)
_LONGEST_LINE = 2000


def _cells(line: str) -> list[str]:
    """A line's cells, if a spreadsheet has put quotation marks round any; else none."""
    match = re.match(r'"(?:[^"]|"")*"\s*([,;\t ])|[^"]*?([,;\t])\s*"', line)
    if match is None:
        return []
    return next(csv.reader([line], delimiter=match[1] or match[2], skipinitialspace=True))


def _split(line: str) -> tuple[str, str]:
    """A line as its spelling and its reading."""
    if len(cells := [cell.strip() for cell in _cells(line) if cell.strip()]) > 1:
        return cells[0], cells[1]
    for separator in _SEPARATORS:
        if match := separator.search(line, 1):
            spelling, reading = line[: match.start()], line[match.end() :].strip()
            if match[0] == "\t":
                # Aligners put probabilities before the phones, and people put notes after them.
                columns = [cell.strip() for cell in reading.split("\t")]
                reading = next((c for c in columns if not re.fullmatch(r"[\d.]*", c)), "")
                if all(re.fullmatch("[A-Z]{1,2}[012]?", cell) for cell in columns):
                    reading = " ".join(columns)
            elif separator is _SEPARATORS[-1] and (
                phones := re.search(r"(\s[A-Z]{1,2}[012]?)+$", line)
            ):
                # "New York N UW1 Y AO1 R K", but not a mistyped phone taken as part of a name.
                name = line[: phones.start()]
                if not re.search(r"\s[A-Z\d]+(\s|$)", name):
                    spelling, reading = name, phones[0]
            return spelling.strip(), reading.strip()
    raise InputError(
        f"{line[:40]!r} has no pronunciation; write a word, a tab and its phones, "
        "as in 'tomato\\tT AH0 M AA1 T OW2'"
    )


def _entry(spelling: str, reading: str) -> Entry:
    spelling, tags = _VARIANT_NUMBER.sub("", spelling), ()
    if match := _WORD_CLASS.fullmatch(spelling):
        spelling, tags = match[1], WORD_CLASSES[match[2].lower()]
    named = _NAMED_READING.fullmatch(reading)
    if named is None:
        first = re.split(r"(?<=[/\]])\s*[,;]?\s*(?=[/\[])|[,;]\s", reading)[0]
        return Entry(spelling, phones=parse_phones(first), tags=tags)
    if named[1].lower() == "sense":
        return Entry(spelling, sense=sense_of(fold(spelling), named[2]).id, tags=tags)
    if not named[2]:
        raise InputError(
            f"the alias of {spelling!r} is empty; write the words to say after 'alias:'"
        )
    return Entry(spelling, alias=named[2], tags=tags)


def parse_plain(text: str) -> list[Entry]:
    """The entries of a plain-text lexicon, in order."""
    entries: list[Entry] = []
    for number, whole in enumerate(re.split("\r\n|[\r\n\x85\u2028]", text), 1):
        try:
            if len(whole) > _LONGEST_LINE:
                raise InputError(
                    f"the line has over {_LONGEST_LINE} characters; give one entry a line"
                )
            version = _VERSION.match(whole.strip())
            if version and version[1].rstrip(",;") != str(FORMAT_VERSION):
                raise InputError(
                    f"lexicon format {version[1]} is not known; this Topline reads {FORMAT_VERSION}"
                )
            line = re.sub("[\u200b\ufeff\x1a]", "", whole)
            line = "" if version else _COMMENT.sub("", line).strip().rstrip(",;").strip()
            if not line:
                continue
            spelling, reading = _split(line)
            if entries or not (spelling.lower() in _HEADINGS and _READING_HEADINGS.match(reading)):
                entries.append(_entry(spelling, reading))
        except InputError as error:
            raise NotationError(str(error), number, 1) from None
    return entries
