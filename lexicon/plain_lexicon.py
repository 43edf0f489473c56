"""The plain-text lexicon format: a spelling and its reading on each line."""

import re
from typing import NamedTuple

from topline.core.errors import InputError, NotationError
from topline.core.tables import cells_of, header_delimiter
from topline.lexicon.dictionary import fold, is_known
from topline.lexicon.homographs import sense_of
from topline.lexicon.ipa import guess_alphabet, parse_phones
from topline.lexicon.syllables import Symbols
from topline.lexicon.user_entries import WORD_CLASSES, Entry

FORMAT_VERSION = 1

_LONGEST_LINE = 2000
_VERSION = re.compile(r"\s*#\s*topline[- ]lexicon\s+v?([\w.]+)", re.IGNORECASE)
_COMMENT = re.compile(r"^\s*(#|;;|//|sep=.$).*|\s#.*")
_SEPARATORS = [
    re.compile(pattern)
    for pattern in (
        r"\t",
        r"\s(=>?|->|→)\s",
        r"=>?|->|→|\|",
        r"(?<!alias)(?<!sense):\s|[,;]\s",
        r"[;,](?!\d)",
        r"\s(?=(alias|sense)\s*:)",
        r"\s(?=[/\[])",
        r"\s\s",
        r"\s(?=([A-Z]{1,2}[012]?(\s|$))+$)",
        r"(?<!alias)(?<!sense):(?=[^/])",
        r"\s",
    )
]
"""What may stand between a spelling and its reading, the least doubtful first."""
_READING_BEGUN = re.compile(
    r"\s[A-Z]{1,3}\d?\s+[A-Z]|\s[A-Z]{2}\d|\s[/\[]|\s.*[ɐ-˿]|\b(alias|sense)\s*:"
)
_NAMED_READING = re.compile(r"(alias|sense)\s*:\s*(.*)", re.IGNORECASE)
_WORD_CLASS = re.compile(rf"(.+)/({'|'.join(WORD_CLASSES)})", re.IGNORECASE | re.ASCII)
_VARIANT_NUMBER = re.compile(r"(?<=\w)\(\d\)$")
_SPELLING_HEADING = re.compile("(word|grapheme|spelling|term|text|token|entry|name)s?", re.I)
_READING_HEADING = re.compile("(pronunciation|phone|phoneme|transcription|ipa|arpabet)s?", re.I)


class _Columns(NamedTuple):
    """Where a table's heading puts the spelling and the reading."""

    delimiter: str
    spelling: int
    reading: int


def _heading(line: str) -> _Columns | None:
    delimiter = header_delimiter(line, _places, "\t,;| ")
    return _Columns(delimiter, *_places(cells_of(line, delimiter))) if delimiter else None


def _places(cells: list[str]) -> list[int]:
    """If the cells are a heading: the columns of the spelling and of the reading."""
    spelling = [i for i, cell in enumerate(cells) if _SPELLING_HEADING.fullmatch(cell)]
    reading = [i for i, cell in enumerate(cells) if _READING_HEADING.fullmatch(cell)]
    return [spelling[0], reading[0]] if spelling and reading else []


def _after_tab(rest: str) -> str:
    """The reading among columns. Aligners put probabilities before it, and people notes after."""
    columns = [cell for cell in cells_of(rest, "\t") if not re.fullmatch(r"[\d.]*", cell)]
    if all(re.fullmatch("[A-Z]{1,2}[012]?", cell) for cell in columns):
        return " ".join(columns)
    return columns[0]


def _split(line: str, columns: _Columns | None) -> tuple[str, str]:
    """A line as its spelling and its reading, which is "" if it has none."""
    if columns and columns.delimiter != " " and columns.delimiter in line:
        cells = cells_of(line, columns.delimiter) + [""] * max(columns.spelling, columns.reading)
        return cells[columns.spelling], cells[columns.reading]
    line = line.strip().rstrip(",;").strip()
    if quoted := re.fullmatch(r'"((?:[^"]|"")+)"[\s,;=:|]+(.*)', line):
        return quoted[1].replace('""', '"'), _after_tab(quoted[2])
    for separator in _SEPARATORS:
        match = separator.search(line, 1)
        if match and (match[0] == "\t" or not _READING_BEGUN.search(line[: match.start()])):
            return line[: match.start()].strip(), _after_tab(line[match.end() :])
    return line, ""


def _phones(reading: str) -> Symbols:
    """The first transcription of a reading such as "/ˈiðɚ/, /ˈaɪðɚ/"."""
    first = re.split(r"(?<=\S[/\]])\s*[,;]?\s*(?=[/\[])|[,;]\s", reading)[0]
    is_words = re.fullmatch("[a-z ]+", first) and all(map(is_known, first.split()))
    if is_words and guess_alphabet(first) == "ipa":
        raise InputError(
            f"{first[:40]!r} could be words or phones; write 'alias:' before words, "
            "or IPA between slashes"
        )
    return parse_phones(first)


def _entry(spelling: str, reading: str) -> Entry:
    spelling = _VARIANT_NUMBER.sub("", spelling)
    tags: tuple[str, ...] = ()
    if match := _WORD_CLASS.fullmatch(spelling):
        spelling, tags = match[1], WORD_CLASSES[match[2].lower()]
    named = _NAMED_READING.fullmatch(reading)
    if not (named[2] if named else reading):
        raise InputError(
            f"{spelling[:40]!r} has no pronunciation; write a word, a tab and its phones, "
            "such as T AH0 M AA1 T OW2"
        )
    if named is None:
        return Entry(spelling, phones=_phones(reading), tags=tags)
    if named[1].lower() == "sense":
        return Entry(spelling, sense=sense_of(fold(spelling), named[2]).id, tags=tags)
    return Entry(spelling, alias=named[2], tags=tags)


def _content(line: str) -> str:
    """A line without its comment, once its length and any version that it states are checked."""
    if len(line) > _LONGEST_LINE:
        raise InputError(f"the line has over {_LONGEST_LINE} characters; give one entry a line")
    version = _VERSION.match(line)
    if version and version[1] != str(FORMAT_VERSION):
        raise InputError(
            f"lexicon format {version[1]} is not known; this Topline reads format {FORMAT_VERSION}"
        )
    return _COMMENT.sub("", re.sub(r"[^\S\t]", " ", re.sub("[\u200b\ufeff\x1a]", "", line)))


def parse_plain(text: str) -> list[Entry]:
    """The entries of a plain-text lexicon, in order."""
    entries: list[Entry] = []
    columns = None
    for number, whole in enumerate(re.split("\r\n|[\r\n\x85\u2028]", text), 1):
        try:
            line = _content(whole)
            if not line.strip(' \t,;"'):
                continue
            if not entries and (heading := _heading(line)):
                columns = heading
            else:
                entries.append(_entry(*_split(line, columns)))
        except InputError as error:
            raise NotationError(str(error), number, 1) from None
    return entries
