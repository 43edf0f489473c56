"""Praat TextGrids with a tier of words and any of phones, ToBI tones and ToBI breaks.

The text comes from a `.txt` or `.lab` file of the same name, or a tier called "text" or
"sentence", or else from the words. A grid's folder is its speaker, unless it has tiers for several.
"""

import re
from bisect import bisect_left, bisect_right
from collections import defaultdict
from pathlib import Path

from topline.core.sentence import PHRASE_BREAK, Phone
from topline.core.tones import ACCENTS
from topline.corpora.checks import is_text_of, warn_of
from topline.corpora.files import AUDIO_SUFFIXES, corpus_text
from topline.corpora.tiers import Entry, Tiers, read_tiers
from topline.corpora.utterance import CorpusWord, Utterance, with_pauses_as_breaks

_MOST_WARNINGS = 10
_SILENCE = re.compile(r"(sil|sp|spn|pau|brth|<.*>|\[.*\]|\{.*\}|\W*|_+)", re.IGNORECASE)


def textgrids_in(folder: Path) -> list[Path]:
    return sorted(
        path
        for path in folder.rglob("*")
        if path.suffix.lower() == ".textgrid" and not path.name.startswith(".")
    )


def read_textgrids(path: Path) -> list[Utterance]:
    """One TextGrid, or all that lie in a folder or below it. An utterance is one speaker's."""
    utterances = []
    ignored: dict[str, list[str]] = defaultdict(list)
    unrelated: list[str] = []
    for grid in textgrids_in(path) if path.is_dir() else [path]:
        name = (grid.relative_to(path) if path.is_dir() else Path(grid.name)).with_suffix("")
        speakers, unused = read_tiers(grid)
        for tier in unused:
            ignored[tier].append(str(grid))
        for speaker, tiers in speakers.items():
            alone = len(speakers) == 1
            utterances.append(
                _utterance(grid, tiers, unrelated if alone else None).replace(
                    id=name.as_posix() + ("" if alone else f"#{speaker}"),
                    speaker="/".join(name.parts[:-1]) if alone else speaker,
                )
            )
    for tier, grids in list(ignored.items())[:_MOST_WARNINGS]:
        remedy = "to have it scored, name it words, phones, tones or breaks, after any speaker"
        warn_of(grids, f"the tier {tier[:40]!r} is not used", remedy)
    _warn_of_unrelated(unrelated)
    return utterances


def read_textgrid(path: Path) -> Utterance:
    """What the grid's first speaker says."""
    first, *others = read_tiers(path)[0].values()
    if others:
        warn_of([str(path)], "only the first speaker's words are used", "remove the other tiers")
    unrelated: list[str] = []
    utterance = _utterance(path, first, None if others else unrelated)
    _warn_of_unrelated(unrelated)
    return utterance


def _warn_of_unrelated(texts: list[str]) -> None:
    problem = "its words are not the TextGrid's, so it is not taken for the text"
    warn_of(texts, problem, "mend or remove it")


def _utterance(path: Path, tiers: Tiers, unrelated: list[str] | None) -> Utterance:
    """A transcript that does not fit is added to `unrelated`. With None, none is looked for."""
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
    text = "" if unrelated is None or not spoken else _transcript(path, spoken, unrelated)
    beside = [path.with_suffix(s) for suffix in AUDIO_SUFFIXES for s in (suffix, suffix.upper())]
    return Utterance(
        path.stem,
        text or " ".join(entry.label for entry in tiers.get("text") or spoken),
        words,
        chapter=path.stem.rpartition("-")[0],
        recording=next((audio for audio in beside if audio.is_file()), None),
    )


def _by_word(words: list[Entry], entries: list[Entry]) -> list[list[Entry]]:
    """The entries whose middle lies in each word."""
    middles_s = [entry.middle_s for entry in entries]
    return [
        entries[bisect_right(middles_s, word.start_s) : bisect_right(middles_s, word.end_s)]
        for word in words
    ]


def _with_tobi(
    words: tuple[CorpusWord, ...], spoken: list[Entry], tiers: Tiers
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


def _transcript(path: Path, spoken: list[Entry], unrelated: list[str]) -> str:
    for beside in map(path.with_suffix, (".txt", ".TXT", ".lab", ".LAB")):
        lines = corpus_text(beside).strip().splitlines() if beside.is_file() else []
        # HTK's and Festival's .lab files hold times, not text.
        if lines and not re.match(r"#\s*$|\s*[\d.]+\s+[\d.]+\s+\S", lines[0]):
            text = " ".join(" ".join(lines).split())
            if is_text_of(text, [entry.label for entry in spoken]):
                return text
            unrelated.append(str(beside))
    return ""
