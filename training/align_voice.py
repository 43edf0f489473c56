"""Align one ARCTIC speaker's recordings to CMUdict's phones.

    python -m training.align_voice $DATA/arctic slt slt.jsonl

PocketSphinx chooses among a word's pronunciations, weak forms included, and then times the
phones. Rows are written in the corpus's own form; a gap between words is a pause.
"""

import argparse
import json
import sys
from importlib.metadata import distribution
from pathlib import Path
from typing import Any

import soundfile

from topline.lexicon.syllables import unstressed
from topline.retuning.sphinx import locate, make_decoder, without_short_gaps
from training.arctic import Row

Pronunciation = tuple[str, ...]

# The aligner is deaf to stress. Where only stress tells a weak form from a strong one, the word
# counts as strong if its vowel lasts this long or a pause follows.
SHORTEST_STRONG_VOWEL_S = 0.095

WEAK_FORMS = {
    "a": "AH0", "am": "AH0 M", "an": "AH0 N", "and": "AH0 N D", "are": "ER0", "as": "AH0 Z",
    "at": "AH0 T", "be": "B IY0", "been": "B IH0 N", "but": "B AH0 T", "can": "K AH0 N",
    "could": "K AH0 D", "does": "D AH0 Z", "for": "F ER0", "from": "F R AH0 M",
    "had": "HH AH0 D", "has": "HH AH0 Z", "have": "HH AH0 V", "he": "HH IY0", "her": "HH ER0",
    "him": "HH IH0 M", "his": "HH IH0 Z", "if": "IH0 F", "in": "IH0 N", "is": "IH0 Z",
    "it": "IH0 T", "its": "IH0 T S", "me": "M IY0", "must": "M AH0 S T", "of": "AH0 V",
    "or": "ER0", "shall": "SH AH0 L", "she": "SH IY0", "should": "SH AH0 D", "some": "S AH0 M",
    "than": "DH AH0 N", "that": "DH AH0 T", "the": "DH AH0", "them": "DH AH0 M", "to": "T AH0",
    "us": "AH0 S", "was": "W AH0 Z", "we": "W IY0", "were": "W ER0", "will": "W AH0 L",
    "with": "W IH0 DH", "would": "W AH0 D", "you": "Y UW0", "your": "Y ER0",
}  # fmt: skip


def read_pronunciations(rows: list[Row]) -> dict[str, list[Pronunciation]]:
    """Every way to say each word of the corpus: CMUdict's, or else the corpus's own."""
    listed: dict[str, list[Pronunciation]] = {}
    path = Path(str(distribution("cmudict").locate_file("cmudict/data/cmudict.dict")))
    for line in path.read_text(encoding="utf-8").splitlines():
        head, *symbols = line.partition("#")[0].split()
        listed.setdefault(head.partition("(")[0], []).append(tuple(symbols))
    for word, weak in WEAK_FORMS.items():
        listed[word].append(tuple(weak.split()))
    return {
        word["text"]: listed.get(word["text"]) or [tuple(phone[0] for phone in word["phones"])]
        for row in rows
        for word in row["words"]
    }


def time_phones(decoder: Any, audio: bytes, texts: list[str]) -> list[Row]:
    timed = without_short_gaps(locate(decoder, audio, texts).words)
    return [
        {"text": text, "phones": [list(phone) for phone in phones]}
        for text, phones in zip(texts, timed, strict=True)
    ]


def restore_stress(words: list[Row], pronunciations: dict[str, list[Pronunciation]]) -> None:
    for word, following in zip(words, [*words[1:], None], strict=True):
        phones = word["phones"]
        heard = tuple(phone[0] for phone in phones)
        fits = [each for each in pronunciations[word["text"]] if unstressed(each) == heard]
        chosen = fits[0]
        if word["text"] in WEAK_FORMS:
            final = following is None or following["phones"][0][1] > phones[-1][2]
            vowel_s = max(end - start for name, start, end in phones if name[0] in "AEIOU")
            strong = final or vowel_s >= SHORTEST_STRONG_VOWEL_S
            chosen = max(fits, key=lambda each: ("1" in "".join(each)) == strong)
        for phone, symbol in zip(phones, chosen, strict=True):
            phone[0] = symbol


def join_clitics(words: list[Row]) -> list[Row]:
    """The corpus lists a possessive 's as a word of its own."""
    joined: list[Row] = []
    for word in words:
        if word["text"] == "'s" and joined:
            host = joined.pop()
            word = {"text": host["text"] + "'s", "phones": host["phones"] + word["phones"]}
        joined.append(word)
    return joined


def main() -> None:
    parser = argparse.ArgumentParser(description="Align ARCTIC recordings to CMUdict's phones.")
    parser.add_argument("corpus", type=Path, help="folder with slt.jsonl and a folder per speaker")
    parser.add_argument("speaker")
    parser.add_argument("output", type=Path)
    arguments = parser.parse_args()

    lines = (arguments.corpus / "slt.jsonl").read_text(encoding="utf-8").splitlines()
    rows = [{**row, "words": join_clitics(row["words"])} for row in map(json.loads, lines)]
    pronunciations = read_pronunciations(rows)
    decoder = make_decoder(pronunciations)
    aligned = []
    for row in rows:
        recording = arguments.corpus / arguments.speaker / f"{row['id']}.flac"
        samples, _ = soundfile.read(recording, dtype="int16")
        try:
            words = time_phones(decoder, samples.tobytes(), [w["text"] for w in row["words"]])
        except RuntimeError as error:
            print(f"left out {row['id']}: {error}", file=sys.stderr)
            decoder = make_decoder(pronunciations)
            continue
        restore_stress(words, pronunciations)
        aligned.append(json.dumps({**row, "words": words}, separators=(",", ":")) + "\n")
    arguments.output.write_text("".join(aligned), encoding="utf-8")
    print(f"aligned {len(aligned)} of {len(rows)} sentences")


if __name__ == "__main__":
    main()
