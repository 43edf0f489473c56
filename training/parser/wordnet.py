"""From WordNet: each word form's possible tags, and examples in which one word's class is known."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from topline.frontend.parser.features import word_hash

CLASSES = {"noun": "NOUN", "verb": "VERB", "adj": "ADJ", "adv": "ADV"}
DEBIAN_FOLDER = Path("/usr/share/wordnet")
HELD_OUT_ONE_IN = 10  # of the examples, kept from training to measure on

# Verbs whose past is their base form, which WordNet's lists of exceptions leave out.
_UNCHANGED_PAST = re.compile(
    r"beat|bet|bid|burst|(broad|fore)?cast|cost|cut|fit|hit|hurt|let|put|quit|read|rid"
    r"|(up|re|off|be)?set|shed|shut|slit|split|spread|thrust|wed|wet"
)
_UNCHANGED_PARTICIPLE = re.compile(r"(be|over)?come|(over|out)?run")


class Example(NamedTuple):
    """A phrase or sentence in which the word at `start:end` has the UD class `pos`."""

    text: str
    start: int
    end: int
    pos: str

    @property
    def sentence(self) -> str:
        """The text with a capital and a final stop, which WordNet mostly leaves off."""
        return self.text[0].upper() + self.text[1:] + ("" if self.text[-1] in ".?!" else ".")

    @property
    def held_out(self) -> bool:
        """Whether training leaves this example alone."""
        return word_hash(self.text.lower()) % HELD_OUT_ONE_IN == 0


class WordNet:
    """WordNet 3.0's database files, as Debian's wordnet-base installs them."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._irregular: dict[tuple[str, str], list[str]] = defaultdict(list)
        for part in CLASSES:
            for line in self._lines(f"{part}.exc"):
                form, *lemmas = line.split()
                for lemma in lemmas:
                    self._irregular[part, lemma].append(form)

    def tag_counts(self) -> dict[str, dict[str, int]]:
        """Map each form to its Penn tags, each with its lemma's count in the tagged corpora."""
        counts: Counter[tuple[str, str]] = Counter()
        parts = {"1": "noun", "2": "verb", "3": "adj", "4": "adv", "5": "adj"}
        for line in self._lines("cntlist.rev"):
            key, _, count = line.split()
            lemma, sense = key.split("%")
            counts[parts[sense[0]], lemma] += int(count)
        forms: dict[str, dict[str, int]] = defaultdict(dict)
        for part, lemmas, _ in self._synsets():
            for lemma in lemmas:
                lower = lemma.lower()
                if part == "noun" and lemma != lower:
                    forms[lower]["NNP"] = 0
                    continue
                for form, tag in self._inflections(part, lower):
                    forms[form][tag] = max(forms[form].get(tag, 0), counts[part, lower])
        return forms

    def examples(self) -> list[Example]:
        """Return the glosses' examples that use one of the synset's own words exactly once."""
        found = []
        for part, lemmas, gloss in self._synsets():
            forms = {
                form
                for lemma in lemmas
                if lemma.islower() and lemma not in ("be", "have", "do")  # may be auxiliaries
                for form, _ in self._inflections(part, lemma)
            }
            for text in re.findall(r'"([A-Za-z][^"`]+)"', gloss):
                words = re.finditer(r"[\w'-]+", text)
                uses = [word for word in words if word[0].lower() in forms]
                if len(uses) == 1 and " " in text.strip():
                    found.append(Example(text.strip(), *uses[0].span(), CLASSES[part]))
        return found

    def _lines(self, name: str) -> list[str]:
        lines = (self._folder / name).read_text(encoding="latin-1").splitlines()
        return [line for line in lines if not line.startswith(" ")]  # the licence is indented

    def _synsets(self) -> Iterator[tuple[str, list[str], str]]:
        for part in CLASSES:
            for line in self._lines(f"data.{part}"):
                entry, _, gloss = line.partition("|")
                fields = entry.split()
                names = [name.split("(")[0] for name in fields[4 : 4 + 2 * int(fields[3], 16) : 2]]
                yield part, [name for name in names if name.isalpha()], gloss

    def _inflections(self, part: str, lemma: str) -> list[tuple[str, str]]:
        irregular = self._irregular.get((part, lemma), [])
        if part == "adv":
            return [(lemma, "RB")]
        if part == "noun":
            plurals = [*irregular, re.sub("mans$", "men", _with_s(lemma))]
            return [(lemma, "NN"), *((form, "NNS") for form in plurals)]
        if part == "adj":
            short = len(re.findall("[aeiouy]+", lemma.removesuffix("e"))) == 1
            regular = [_stem(lemma) + "er", _stem(lemma) + "est"] if short else []
            return [(lemma, "JJ"), *((form, "JJR") for form in irregular or regular)]
        gerunds = [form for form in irregular if form.endswith("ing")]
        pasts = [form for form in irregular if not form.endswith(("ing", "s"))]
        unchanged = [lemma] if _UNCHANGED_PAST.fullmatch(lemma) else []
        pasts += [*unchanged, _stem(lemma) + "ed"]
        participles = [*pasts, lemma] if _UNCHANGED_PARTICIPLE.fullmatch(lemma) else pasts
        return [
            (lemma, "VB"),
            (lemma + "es" if re.search("[^o]o$", lemma) else _with_s(lemma), "VBZ"),
            *((form, "VBG") for form in gerunds or [re.sub("(?<![eoy])e$", "", lemma) + "ing"]),
            *((form, "VBD") for form in pasts),
            *((form, "VBN") for form in participles),
        ]


def _stem(lemma: str) -> str:
    """Return the lemma as it is spelled before a suffix that begins with e."""
    return re.sub("(?<=[^aeiou])y$", "i", lemma.removesuffix("e"))


def _with_s(lemma: str) -> str:
    return _stem(lemma) + "es" if re.search("([sxz]|[cs]h|[^aeiou]y)$", lemma) else lemma + "s"
