"""Which column of a manifest is the id, and which the text: by their names, or by their cells."""

import re
from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import NamedTuple

from topline.core.errors import InputError
from topline.core.tables import heading_key

AUDIO_SUFFIX = re.compile(r"(?<=.)\.(wav|flac|ogg|mp3|opus|m4a|aiff?|webm)$", re.IGNORECASE)
REMEDY = "name the columns in a header such as id|text, or give --text-column"

# Each in order of preference, as `heading_key` spells them.
_TEXT_NAMES = """
    normalizedtext normalizedtranscription normalisedtext normalisedtranscription textnormalized
    textnormalised normalizedtranscript normalized normalised spokentext text transcription sentence
    transcript rawtext originaltext textoriginal rawtranscription texts sentences transcripts
    texte texto testo tekst satz frase phrase script prompt prompts line utterance content dialogue
    caption
""".split()
_PLAIN_WORDS = frozenset(
    "line phrase script content dialogue caption normalized normalised".split()
)
_FILE_NAMES = """
    id filename file path audiofilepath audiofile audiofilename audiopath filepath wavfilename
    wavfile wavpath wav audio fileid audioid uttid utteranceid
""".split()
_ID_NAMES = [*_FILE_NAMES, *"utt clip clipid sentenceid lineid promptid key name no nr".split()]
_OTHER_NAME = re.compile(
    "speaker|voice|narrator|character|duration|length|seconds|lang|gender|age$|emotion|style|note"
)
_HEADING = re.compile(r"[^.!?]{0,40}|\w+\.\w+|(?i:no|nr)\.")

_NUMBERS = re.compile(r"[-+\d\s.,:%]+(m?s|secs?|seconds|k?hz)?", re.IGNORECASE)
_PHONES = re.compile(r".*[ˈˌəɪʊɛɑɹŋðʃ].*|(?=.*[A-Z]{2}[012])[A-Z012\s{}.,?!|]*")
_PATH = re.compile(r"\S*[/\\]\S*\.\w{2,8}|\w+\.(pt|npy|npz|lab|txt|json)")
_ENDS_SENTENCE = re.compile(r"""[.!?…>]["'”’»)\]]*$""")
_SAMPLED_ROWS = 2000


class Layout(NamedTuple):
    id: int | None
    """None if items are to be numbered."""
    texts: tuple[int, ...]
    """The first that a row has filled is read."""
    doubt: str = ""


def text_columns(cells: Sequence[str]) -> tuple[int, ...]:
    """The columns whose headings name a text, in order of preference."""
    keys = list(map(heading_key, cells))
    named = [name for name in _TEXT_NAMES if name in keys]
    # An empty text gives way to the same in another form, but never to a "prompt" or "line".
    kept = [name for name in named if name == named[0] or re.search("text|transcr|sentence", name)]
    return tuple(map(keys.index, kept))


def id_columns(cells: Sequence[str]) -> list[int]:
    keys = list(map(heading_key, cells))
    return [keys.index(name) for name in _ID_NAMES if name in keys]


def is_header(cells: Sequence[str]) -> bool:
    """Whether the cells name both an id and a text, as no item's do."""
    return bool(text_columns(cells) and id_columns(cells)) and _are_headings(cells)


def may_be_header(cells: Sequence[str]) -> bool:
    """Whether a first row is a header, although it names only one of the two."""
    filled = [cell.strip() for cell in cells if cell.strip()]
    is_named = text_columns(filled) or (filled[1:] and heading_key(filled[0]) in _FILE_NAMES)
    is_item = filled[1:] and (re.search(r"\d|^.$", filled[0]) or is_sentence(filled[-1]))
    return bool(is_named and not is_item) and _are_headings(filled)


def may_be_item(cell: str) -> bool:
    """Whether the name of a text column is also a word that a list might start with."""
    return heading_key(cell) in _PLAIN_WORDS


def is_sentence(cell: str) -> bool:
    return bool(_ENDS_SENTENCE.search(cell)) or len(cell.split()) > 3


def find_layout(
    rows: Sequence[Sequence[str]], header: Sequence[str] | None, width: int, chosen: str | None
) -> Layout:
    """`chosen` is the user's own choice of text column, by its heading or its number from 1."""
    columns = [
        [row[i].strip() if i < len(row) else "" for row in rows[:_SAMPLED_ROWS]]
        for i in range(width)
    ]
    texts = (_chosen(chosen, header or (), width),) if chosen else text_columns(header or ())
    named = [i for i in id_columns(header or ()) if i not in texts]
    if header and texts:
        free = [i for i in range(width) if not _OTHER_NAME.match(heading_key(header[i]))]
        named += [i for i in free[:1] if i not in texts and _are_names(columns[i])]
        return Layout(named[0] if named else None, texts)
    is_first = texts == (0,) or (
        not (texts or named)
        and _mostly(is_sentence, columns[0])
        and not _mostly(_is_technical, columns[0])
        and not any(_mostly(_is_prose, column) for column in columns[1:])
    )
    if is_first:
        files = [i for i in range(1, width) if _are_ids(columns[i])]
        return Layout(files[0] if files else None, (0,))
    if not named and _mostly(_ENDS_SENTENCE.search, columns[0]):
        named = [i for i in range(1, width) if _are_ids(columns[i])]
    id_ = named[0] if named else 0
    return Layout(id_, texts) if texts else _by_content(columns, id_)


def _by_content(columns: list[list[str]], id_: int) -> Layout:
    filled = [i for i, column in enumerate(columns) if i != id_ and any(column)]
    if len(filled) < 2:
        return Layout(id_, tuple(filled) or (1,))
    words = [i for i in filled if not _mostly(_is_technical, columns[i])]
    if len(words) == 1:
        is_spelt_out = words == [2] and _mostly(str.isdecimal, columns[1]) and not all(columns[2])
        return Layout(id_, (2, 1) if is_spelt_out else (words[0],))
    for first, second in pairwise(words):
        pairs = [pair for pair in zip(columns[first], columns[second], strict=True) if all(pair)]
        if 2 * sum(_is_spoken_form(*pair) for pair in pairs) >= len(pairs):
            return Layout(id_, (second, first))
    tests: tuple[Callable[[list[str]], bool], ...] = (
        lambda column: _mostly(_is_prose, column),
        lambda column: not _are_labels(column),
        lambda column: _mostly(_ENDS_SENTENCE.search, column),
        lambda column: _mostly(lambda cell: not _is_name(cell), column),
    )
    for is_likelier in tests:
        words = [i for i in words if is_likelier(columns[i])] or words
    if len(words) == 1:
        return Layout(id_, (words[0],))
    shown = [f"{i + 1} ({next(filter(None, columns[i]))[:30]!r})" for i in (words or filled)[:3]]
    doubt = f"the text may be in column {' or '.join(shown)}"
    if words != [1, 2] or not all(_mostly(_is_prose, columns[i]) for i in words):
        raise InputError(f"{doubt}; {REMEDY}")
    return Layout(id_, (2, 1), f"{doubt}, and the last is read, as in LJ Speech; {REMEDY}")


def _chosen(chosen: str, header: Sequence[str], width: int) -> int:
    headings = [cell.strip().casefold() for cell in header]
    if chosen.strip().casefold() in headings:
        return headings.index(chosen.strip().casefold())
    if re.fullmatch("[0-9]{1,4}", chosen) and 1 <= int(chosen) <= width:
        return int(chosen) - 1
    named = f", or one of {', '.join(filter(None, header))}" if header else ""
    raise InputError(f"there is no column {chosen!r}; give a number from 1 to {width}{named}")


def _are_headings(cells: Sequence[str]) -> bool:
    named = {*text_columns(cells), *id_columns(cells)}
    return all(_HEADING.fullmatch(cells[i].strip()) for i in named)


def _mostly(test: Callable[[str], object], column: Sequence[str]) -> bool:
    filled = [cell[:500] for cell in column if cell]
    return 2 * sum(bool(test(cell)) for cell in filled) > len(filled)


def _is_technical(cell: str) -> bool:
    """A number, a duration, phones or their ids, or another file."""
    if _NUMBERS.fullmatch(cell) or _PHONES.fullmatch(cell):
        return True
    return bool(_PATH.fullmatch(cell) or AUDIO_SUFFIX.search(cell))


def _is_name(cell: str) -> bool:
    """Such as "Anna", "Dr. Anna Lee", "Speaker 2", "p225" or "en-US"."""
    words = cell.split()
    is_capitalised = len(words) < 4 and not any(word[0].islower() for word in words)
    return (len(words) == 1 or is_capitalised) and not _ENDS_SENTENCE.search(cell)


def _is_prose(cell: str) -> bool:
    return not _is_name(cell) and not _is_technical(cell)


def _are_labels(column: Sequence[str]) -> bool:
    filled = list(filter(None, column))
    return 3 * len(set(filled)) <= 2 * len(filled)


def _are_names(column: Sequence[str]) -> bool:
    return all(column) and len(set(column)) == len(column) and not _mostly(is_sentence, column)


def _are_ids(column: Sequence[str]) -> bool:
    is_id = re.compile(r"\S*[^\W\d][-_]?\d+").fullmatch
    return _are_names(column) and _mostly(lambda c: is_id(c) or AUDIO_SUFFIX.search(c), column)


def _is_spoken_form(written: str, spoken: str) -> bool:
    """Whether the second is the first with its numbers, signs and abbreviations written out."""
    written, spoken = written[:500].lower(), spoken[:500].lower()
    said = set(re.findall(r"[^\W\d_]+", spoken))
    plain = re.findall(r"(?<![\w.])[^\W\d_]+\b", written)
    if heading_key(written) == heading_key(spoken):
        return True
    if len(said) > 3 * len(plain) + 4 * len(re.findall(r"[^a-z\s]", written)):
        return False  # a speaker whom the text happens to name
    shortened = {word for word in plain if len(word) < 5 and f"{word}." in written}
    kept = sum(
        word in said
        or (word in shortened and any(map(re.compile(".{0,6}".join(word)).match, said)))
        for word in plain
    )
    return 2 * kept > len(plain) or (not plain and bool(re.search(r"[\d$£€%&]", written)))
