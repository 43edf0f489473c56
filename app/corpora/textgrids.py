"""Praat TextGrids with a tier of words and any of phones, ToBI tones and ToBI breaks.

The text comes from a `.txt` or `.lab` file of the same name, or a tier called "text" or
"sentence", or else from the words. A grid's folder is its speaker.
"""

import re
from bisect import bisect_left, bisect_right
from pathlib import Path
from typing import NamedTuple

from topline.core.errors import InputError
from topline.core.sentence import PHRASE_BREAK, Phone
from topline.core.tones import ACCENTS
from topline.corpora.files import AUDIO_SUFFIXES, corpus_text
from topline.corpora.utterance import CorpusWord, Utterance, with_pauses_as_breaks

# The last word of a tier's name tells its kind, so the Montreal aligner's "anna - words" is found.
_TIER_NAMES = {
    "words": ("words", "word", "orthographic", "orthography", "ortho", "ort"),
    "phones": ("phones", "phone", "phonemes", "phoneme", "segments"),
    "tones": ("tones", "tone", "tonal", "tobi", "accents", "accent"),
    "breaks": ("breaks", "break", "indices", "index", "bi"),
    "text": ("text", "sentences", "sentence", "utterances", "utterance", "transcript"),
}
_STRING = re.compile(r'"((?:[^"]|"")*+)"')
_CLASS_NAMES = ("ooTextFile", "ooTextFile short", "TextGrid", "IntervalTier", "TextTier")
_SILENCE = re.compile(r"(sil|sp|spn|pau|brth|<.*>|\[.*\]|\{.*\}|\W*|_+)", re.IGNORECASE)


class _Entry(NamedTuple):
    """An interval, or a point as an interval of no length."""

    start_s: float
    end_s: float
    label: str

    @property
    def middle_s(self) -> float:
        return (self.start_s + self.end_s) / 2


def textgrids_in(folder: Path) -> list[Path]:
    return sorted(
        path
        for path in folder.rglob("*")
        if path.suffix.lower() == ".textgrid" and not path.name.startswith(".")
    )


def read_textgrids(path: Path) -> list[Utterance]:
    """One TextGrid, or all that lie in a folder or below it."""
    if not path.is_dir():
        return [read_textgrid(path)]
    return [
        read_textgrid(grid).replace(
            id=grid.relative_to(path).with_suffix("").as_posix(),
            speaker="/".join(grid.relative_to(path).parts[:-1]),
        )
        for grid in textgrids_in(path)
    ]


def read_textgrid(path: Path) -> Utterance:
    tiers = _tiers(path)
    spoken = [entry for entry in tiers["words"] if not _SILENCE.fullmatch(entry.label)]
    phones = [entry for entry in tiers.get("phones", ()) if not _SILENCE.fullmatch(entry.label)]
    words = with_pauses_as_breaks(
        [
            CorpusWord(label, start_s, end_s, tuple(Phone(p.label, *p[:2]) for p in own))
            for (start_s, end_s, label), own in zip(spoken, _by_word(spoken, phones), strict=True)
        ]
    )
    if words:
        words = _with_tobi(words, spoken, tiers)
    beside = [path.with_suffix(s) for suffix in AUDIO_SUFFIXES for s in (suffix, suffix.upper())]
    return Utterance(
        path.stem,
        _text(path, tiers.get("text") or spoken),
        words,
        chapter=path.stem.rpartition("-")[0],
        recording=next((audio for audio in beside if audio.is_file()), None),
    )


def _tiers(path: Path) -> dict[str, list[_Entry]]:
    from praatio.utilities.textgrid_io import parseTextgridStr

    text, strings = _numbered_strings(corpus_text(path))
    try:
        named = {
            strings.get(tier["name"], tier["name"]): [
                _Entry(float(entry[0]), float(entry[-2]), label)
                for entry in tier["entries"]
                if (label := strings.get(entry[-1], entry[-1]))
            ]
            for tier in parseTextgridStr(text.replace("\r\n", "\n"))["tiers"]
        }
    except Exception:  # praatio has no one error for a malformed file
        raise InputError(
            f"cannot read {path}: it is no TextGrid in text form; "
            "save it from Praat with 'Save as text file'"
        ) from None
    tiers: dict[str, list[_Entry]] = {}
    for name, entries in named.items():
        last_word = "".join(re.findall("[a-z]+", name.lower())[-1:])
        for kind, names in _TIER_NAMES.items():
            if last_word in names:
                tiers.setdefault(kind, sorted(entries))
    if "words" not in tiers:
        found = ", ".join(map(repr, named)) or "none"
        raise InputError(f"{path} has no tier of words (its tiers: {found}); name one 'words'")
    return tiers


def _numbered_strings(text: str) -> tuple[str, dict[str, str]]:
    """The file with a number in place of each label, and the label for each number.

    praatio looks for keywords such as "item [2]:" inside the quotation marks too.
    """
    strings: dict[str, str] = {}

    def numbered(match: re.Match[str]) -> str:
        if match[1] in _CLASS_NAMES:
            return match[0]
        strings[key := str(len(strings))] = match[1].replace('""', '"').strip()
        return f'"{key}"'

    return _STRING.sub(numbered, text), strings


def _by_word(words: list[_Entry], entries: list[_Entry]) -> list[list[_Entry]]:
    """The entries whose middle lies in each word."""
    middles_s = [entry.middle_s for entry in entries]
    return [
        entries[bisect_right(middles_s, word.start_s) : bisect_right(middles_s, word.end_s)]
        for word in words
    ]


def _with_tobi(
    words: tuple[CorpusWord, ...], spoken: list[_Entry], tiers: dict[str, list[_Entry]]
) -> tuple[CorpusWord, ...]:
    """Break indices, or else edge tones, take the place of pauses. A nuclear accent is strong."""
    tones = tiers.get("tones", [])
    edges = [tone for tone in tones if re.search("[LH][-%]", tone.label)]
    indices = [entry for entry in tiers.get("breaks", []) if entry.label[0].isdigit()]
    if indices:
        edges = [entry for entry in indices if int(entry.label[0]) >= PHRASE_BREAK]
    if indices or edges:
        ends_s = [word.end_s for word in spoken]
        last_words = {_nearest(ends_s, edge.end_s) for edge in edges}
        marked = [word.replace(ends_phrase=i in last_words) for i, word in enumerate(words[:-1])]
        words = (*marked, words[-1])
    if not tones:
        return words
    accents = _by_word(spoken, [tone for tone in tones if "*" in tone.label])
    labelled, nucleus_found = [], False
    for word, own in zip(reversed(words), reversed(accents), strict=True):
        nucleus_found = nucleus_found and not word.ends_phrase
        starred = [part for tone in own[-1:] for part in tone.label.split() if "*" in part]
        forms = (form for part in starred for form in (part, part.replace("!", "")))
        label = next((form for form in forms if form in ACCENTS), None)
        prominence = (1 if nucleus_found else 2) if own else 0
        labelled.append(word.replace(prominence=prominence, accent=label))
        nucleus_found = nucleus_found or bool(own)
    return tuple(reversed(labelled))


def _nearest(times_s: list[float], time_s: float) -> int:
    after = min(bisect_left(times_s, time_s), len(times_s) - 1)
    return min(max(after - 1, 0), after, key=lambda index: abs(times_s[index] - time_s))


def _text(path: Path, entries: list[_Entry]) -> str:
    for suffix in (".txt", ".lab"):
        if path.with_suffix(suffix).is_file():
            lines = corpus_text(path.with_suffix(suffix)).splitlines()
            # HTK's and Festival's .lab files hold times, not text.
            if lines and not re.match(r"#\s*$|\s*[\d.]+\s+[\d.]+\s+\S", lines[0]):
                return " ".join(" ".join(lines).split())
    return " ".join(entry.label for entry in entries)
