"""What a pattern can ask of a word: its attributes and its features."""

from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from typing import Any, NamedTuple

from topline.core.phones import count_syllables, is_vowel, stressed_vowel
from topline.core.sentence import PHRASE_BREAK, Sentence, Word
from topline.core.tones import ACCENTS, EDGE_TONES
from topline.frontend.discourse.clause import Clause
from topline.frontend.discourse.endings import ENDINGS, endings
from topline.frontend.discourse.facts import facts_of
from topline.frontend.discourse.rarity import rarity
from topline.frontend.syntax.classes import classes_of
from topline.frontend.syntax.dependencies import extents, relation
from topline.frontend.syntax.focus import is_emphasised
from topline.frontend.syntax.stems import stem
from topline.frontend.syntax.tails import KINDS
from topline.frontend.syntax.word_classes import is_negative
from topline.prosody.rulebook.patterns import Atom

MARKS = {
    ",": "comma",
    ".": "stop",
    ";": "semicolon",
    ":": "colon",
    "?": "question",
    "!": "exclamation",
    "—": "dash",
    "…": "ellipsis",
    ")": "bracket",
    '"': "quote",
}
_TAGS = "ADJ ADP ADV AUX CCONJ DET INTJ NOUN NUM PART PRON PROPN SCONJ SYM VERB X".split()


class Analysis:
    """A sentence at one stage: the facts of its words, and the labels that they have so far."""

    def __init__(self, sentence: Sentence) -> None:
        self.sentence, self.words, self.facts = sentence, sentence.words, facts_of(sentence)
        self.scope = range(len(self.words))
        self._masks: dict[Atom, int] = {}

    def mask(self, atom: Atom) -> int:
        lasting = self.facts.masks
        if atom in lasting:
            return lasting[atom]
        if atom not in self._masks:
            name, value = atom
            asked = FEATURES[value] if name == "is" else ATTRIBUTES[name]
            masks = lasting if asked.lasts else self._masks
            if name == "is":
                masks[atom] = sum(1 << i for i, holds in enumerate(asked.read(self)) if holds)
            elif (name, "") not in masks:
                for index, values in enumerate(asked.read(self)):
                    for each in (*values, ""):
                        masks[name, each] = masks.get((name, each), 0) | 1 << index
            if name == "lemma":
                stems = ((name, f" {stem(value, pos)}") for pos in ("NOUN", "VERB"))
                masks[atom] = masks.get(next(stems), 0) | masks.get(next(stems), 0)
            return masks.setdefault(atom, 0)
        return self._masks[atom]

    @cached_property
    def phrases(self) -> list[range]:
        return self.sentence.phrases()

    @cached_property
    def phrase_of(self) -> list[range]:
        return [phrase for phrase in self.phrases for _ in phrase]

    @cached_property
    def accents_of(self) -> list[list[int]]:
        """For each word, the accented words of its phrase."""
        accented = [[i for i in phrase if self.words[i].accent] for phrase in self.phrases]
        return [own for own, phrase in zip(accented, self.phrases, strict=True) for _ in phrase]


class Question(NamedTuple):
    meaning: str
    read: Callable[[Analysis], Iterable[Any]]
    """For each word, its values of an attribute, or whether it has a feature."""
    lasts: bool = False
    """Whether the answer is the same at every stage."""
    values: Sequence[str] = ()
    """All that an attribute can have, if they are few."""


def _of_word(meaning: str, read: Callable[[Word], Any], values: Sequence[str] = ()) -> Question:
    return Question(meaning, lambda analysis: map(read, analysis.facts.words), True, values)


def _of_label(meaning: str, read: Callable[[Word], Any], values: Sequence[str] = ()) -> Question:
    return Question(meaning, lambda analysis: map(read, analysis.words), False, values)


def _in_clause(meaning: str, read: Callable[[Clause, int], Any]) -> Question:
    return Question(meaning, lambda a: map(read, a.facts.clause_of, a.scope), True)


def _in_phrase(meaning: str, read: Callable[[int, list[int]], Any]) -> Question:
    return Question(meaning, lambda a: map(read, a.scope, a.accents_of))


def _slugs(names: Iterable[str | None]) -> list[str]:
    return [name.replace(" ", "-") for name in names if name]


def _endings(analysis: Analysis) -> Iterable[Iterable[str]]:
    facts, ends = analysis.facts, {phrase[-1] for phrase in analysis.phrases}
    return (
        endings(analysis.words, facts.tails, facts.items, index) if index in ends else ()
        for index in analysis.scope
    )


def _places(analysis: Analysis) -> Iterable[list[str]]:
    sentence = analysis.sentence
    places = {
        "first": not sentence.previous,
        "opens-paragraph": sentence.opens_paragraph,
        "closes-paragraph": sentence.closes_paragraph,
        "closes-text": sentence.closes_text,
        "heading": sentence.kind == "heading",
        "item": sentence.kind == "item",
        "opens-scene": sentence.opens_scene,
        "alone": sentence.closes_text and not sentence.previous,
        "falls": sentence.words[-1].tone == "L-L%",
    }
    return [[name for name, holds in places.items() if holds]] * len(analysis.words)


def _opens_subject(analysis: Analysis) -> Iterable[bool]:
    words = analysis.words
    return (relation(words[head]) in ("nsubj", "expl") for head in analysis.facts.joints.starting)


def _is_subordinate(analysis: Analysis) -> Iterable[bool]:
    words = analysis.words
    for phrase in analysis.phrases:
        heads = [words[index] for index in phrase if words[index].head not in phrase]
        own = len(heads) == 1 and (relation(heads[0]) == "advcl" or heads[0].dep == "acl:relcl")
        yield from [own and len(analysis.phrases) > 1] * len(phrase)


def _ends_condition(analysis: Analysis) -> Iterable[bool]:
    words, ends = analysis.words, [phrase[-1] for phrase in analysis.phrases[:-1]]
    opener = next((word for word in words if word.pos != "CCONJ"), words[0])
    if "conditional" not in classes_of(opener.key) or opener.pos == "VERB":
        return ()
    end = extents(words)[opener.head].stop - 1 if opener.head is not None else None
    if end not in ends:
        end = next((end for end in ends if "," in words[end].punctuation), None)
    return (index == end for index in analysis.scope)


ATTRIBUTES = {
    "word": _of_word("the word as spoken", lambda word: [word.key]),
    "lemma": _of_word("any form of a noun or verb", lambda word: [f" {stem(word.key, word.pos)}"]),
    "pos": _of_word("its Universal Dependencies tag", lambda word: [word.pos], _TAGS),
    "tag": _of_word("its Penn Treebank tag", lambda word: [word.tag]),
    "dep": _of_word("its relation to its head", lambda word: {word.dep, relation(word)}),
    "class": _of_word("a word class", lambda word: classes_of(word.key) | word.extra_classes),
    "mark": _of_word(
        "the punctuation after it",
        lambda word: [MARKS[mark] for mark in word.punctuation if mark in MARKS],
        list(MARKS.values()),
    ),
    "tail": Question(
        "the kind of tail that it is in",
        lambda analysis: (_slugs([kind]) for kind in analysis.facts.tails),
        True,
        _slugs(KINDS),
    ),
    "cue": Question(
        "what the parse says of the gap after it",
        lambda analysis: map(_slugs, analysis.facts.joints.cues),
        True,
    ),
    "mood": Question(
        "its sentence's", lambda a: [[a.sentence.mood]] * len(a.words), False, ENDINGS[:6]
    ),
    "sentence": Question(
        "what its sentence is, where it stands, and whether it ends in a fall",
        _places,
        False,
        """first alone opens-paragraph closes-paragraph closes-text heading item opens-scene
        falls""".split(),
    ),
    "speaker": Question(
        "who says a quoted word, as the reporting clause names them",
        lambda a: (
            [a.sentence.turn.speaker] if a.sentence.turn and w.quoted else () for w in a.words
        ),
    ),
    "emphasis": _of_label(
        "what markup asks",
        lambda word: [word.style.emphasis or ""],
        ("strong", "moderate", "none", "reduced"),
    ),
    "ends": Question(
        "what its phrase ends, if it is that phrase's last word", _endings, False, ENDINGS
    ),
    "break": _of_label("the break index after it", lambda word: [str(word.break_index)], "01234"),
    "tone": _of_label("its edge tone", lambda word: [word.tone or ""], EDGE_TONES),
    "phrase-tone": Question(
        "the edge tone of its phrase",
        lambda a: ([a.words[phrase[-1]].tone or ""] for phrase in a.phrase_of),
        False,
        EDGE_TONES,
    ),
    "accent": _of_label(
        "its accent, without the star or plus: H, LH, L",
        lambda word: [(word.accent or "").replace("*", "").replace("+", "")],
        sorted({label.replace("*", "").replace("+", "") for label in ACCENTS}),
    ),
    "rule": _of_label(
        "the rule that decided its break, tone or accent",
        lambda word: [ids[0] for ids in word.rules[:3] if ids],
    ),
}


def _ends_group(word: Word) -> bool:
    is_asked = word.request.break_index == PHRASE_BREAK and not word.punctuation
    return is_asked and (word.key in _DIGITS or bool(word.request.phones))


_DIGITS = frozenset("zero one two three four five six seven eight nine hundred".split())

FEATURES = {
    "content": _of_word("is a content word", lambda word: word.content),
    "negative": _of_word("is a negative", is_negative),
    "quoted": _of_word("is in quotation marks", lambda word: word.quoted),
    "bracketed": _of_word("is in brackets", lambda word: word.bracketed),
    "opens-subject": Question("is the first word of a subject", _opens_subject, True),
    "noun": _in_clause('is a noun that names something, as "one" does not', Clause.is_noun),
    "be": _in_clause('is a form of "be", alone or contracted', Clause.is_be),
    "wh": _in_clause("is a question word", Clause.is_wh),
    "lexical": _in_clause("is a content word, but no auxiliary or negative", Clause.is_lexical),
    "given": _in_clause("has just been said", lambda clause, i: i in clause.given),
    "weak-part": _in_clause(
        "is the unstressed second part of a compound", lambda clause, i: i in clause.history.weak
    ),
    "new-noun": _in_clause('is a noun without "the"', Clause.is_new_noun),
    "news-before": _in_clause("follows something new in its clause", Clause.has_news_before),
    "in-talk": _in_clause("is in a short clause that closes the sentence", Clause.is_in_talk),
    "clause-start": _in_clause("is the first after a mark", lambda clause, i: i == clause.start),
    "clause-end": _in_clause("is the last before a mark", lambda clause, i: i == clause.end),
    "rare": _of_word("is not among the 1,000 commonest words", lambda word: rarity(word.key) > 3),
    "said-before": Question(
        "is a content word that its paragraph has had lately",
        lambda a: (i + a.facts.history.start in a.facts.history.mentions for i in a.scope),
        True,
    ),
    "goes-on": _of_label(
        "has a syllable after its stressed one",
        lambda word: count_syllables(word.phones[stressed_vowel(word.phones) + 1 :]),
    ),
    "vowel-first": _of_label(
        "begins with a vowel, and not by dropping an h",
        lambda word: word.phones and is_vowel(word.phones[0].symbol) and word.key[0] != "h",
    ),
    "before-a-tail": Question("is followed by a tail", lambda a: a.facts.tails[1:], True),
    "ruled-break": _of_label("has a break that a rule gave", lambda word: word.rules.phrasing),
    "phrase-start": Question(
        "opens a phrase", lambda a: (a.phrase_of[i].start == i for i in a.scope)
    ),
    "first-phrase": Question(
        "is in the first phrase", lambda a: (i in a.phrases[0] for i in a.scope)
    ),
    "last-phrase": Question(
        "is in the last phrase", lambda a: (i in a.phrases[-1] for i in a.scope)
    ),
    "emphasised": _of_label("is emphasised by markup", is_emphasised),
    "accented": _of_label("has an accent", lambda word: word.accent),
    "focus": _of_label("is the point of its sentence", lambda word: word.focus),
    "phrase-end": _of_label("ends a phrase", lambda word: word.break_index >= PHRASE_BREAK),
    "group-end": _of_word("ends a group within a number or code", _ends_group),
    "first-accent": _in_phrase("has its phrase's first accent", lambda i, own: own[:1] == [i]),
    "nucleus": _in_phrase("has its phrase's last accent", lambda i, own: own[-1:] == [i]),
    "after-nucleus": _in_phrase("follows that accent", lambda i, own: not own or i > own[-1]),
    "builds-up": Question(
        "is in a phrase whose nucleus has a height of 0.9 or more",
        lambda a: (own and a.words[own[-1]].prominence >= 0.9 for own in a.accents_of),
    ),
    "subordinate": Question("is in a subordinate clause that is a phrase", _is_subordinate),
    "condition-end": Question("ends an opening conditional clause", _ends_condition),
}
