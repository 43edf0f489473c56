"""What the parse and the punctuation say of each gap between two words, as named cues.

A gap is judged by the largest constituent that ends at it and the largest that starts at it.
"""

import re
from collections.abc import Container, Iterator, Sequence
from functools import cached_property
from itertools import accumulate

from topline.core.phones import count_syllables
from topline.core.sentence import Sentence, Word
from topline.frontend.syntax.classes import is_a
from topline.frontend.syntax.dependencies import children, extents, relation
from topline.frontend.syntax.questions import guess_start, last_alternative, tag_start
from topline.frontend.syntax.tails import REPORT, VOCATIVE
from topline.frontend.syntax.word_classes import is_address, is_wh, left_open, mood_at
from topline.frontend.syntax.written_gaps import list_number_end, verse_line_ends

CUES = re.split(
    r",\s+",
    """before a tail, inside a tail, after a tail, list item, inside a token,
    between one and another, strong punctuation, dash or bracket, comma, heavy subject,
    light subject, preposed clause, preposed phrase, end of clause, coordinate clause,
    conjunct, restrictive relative, infinitive, purpose clause, adverbial clause,
    participial clause, complement clause, close apposition, of-phrase,
    phrase next to its head, phrase away from its head, object, after that, after a pronoun,
    after a function word, after a modifier, after a noun, noun before finite verb,
    noun before noun phrase, noun before noun, noun before participle, before but,
    before a conjunction, before a subordinator, before that, before a preposition,
    quotation mark, edge of a quotation, after yes or no, after a vocative,
    before a vocative, non-restrictive relative, after a non-restrictive relative,
    after an apposition, comma between adjectives, comma after a function word,
    comma in a date or name, list, apposition, comma before a clause,
    comma before a conjunct, comma after the subject, comma after an adverb,
    comma after a preposed phrase, comma before an adverb, comma after a verb, tag question,
    alternative, guess, before a low report, list number, line end, inside a line, quoted words,
    clausal subject""",
)

NEARNESS = 0.25
"""The size of a joint with no mark goes by this power of the syllables to the nearer break."""

_BREAKING_MARKS = frozenset(".,;:!?)—…")
_PREDICATES = frozenset({"VERB", "AUX"})
_FINITE = frozenset({"VBD", "VBP", "VBZ", "MD"})
_NOUNS = frozenset({"NOUN", "PROPN", "NUM"})
_MODIFIERS = frozenset({"amod", "compound", "nummod", "flat", "det", "fixed"})
_SUBJECTS = frozenset({"nsubj", "csubj"})
_RISING = ("yes-no-question", "tag-question")
_HELPING = frozenset({"aux", "cop"})
_PAIRS = {"and": ("between", "both"), "or": ("either",), "nor": ("neither",)}
_OPEN_A_SUBJECT = frozenset("how what why whether who whoever".split())
_PREPOSED = frozenset({"obl", "advmod", "advcl", "discourse", "nmod"})


class Joints:
    """The gaps of one parsed sentence. Gap i follows word i."""

    def __init__(
        self, sentence: Sentence, tails: Sequence[str | None], items: Container[int]
    ) -> None:
        self.words = words = sentence.words
        self._plain = sentence.plain
        self.extents = extents(words)
        self.punctuated = [is_punctuated(words, index) for index in range(len(words))]
        self._children = children(words)
        self._question_joints = _question_joints(sentence)
        # The head of the largest constituent that ends, and that starts, at each word.
        self.ending = list(range(len(words)))
        self.starting = list(range(len(words)))
        for head in sorted(range(len(words)), key=lambda index: len(self.extents[index])):
            self.ending[self.extents[head][-1]] = head
            self.starting[self.extents[head][0]] = head
        self.syllables = [count_syllables(word.phones) or 1 for word in words]
        self._line_ends, self._number_end = verse_line_ends(sentence), list_number_end(sentence)
        self.runs = _runs(self.syllables, self.punctuated)
        self.links = _links_across(words)
        self.tails, self._items = tails, items
        gaps = range(len(words) - 1)
        self.cues = [[*self._of_the_tune(gap), *self._of_the_syntax(gap)] for gap in gaps]
        self.sizes = [self._size(gap) for gap in gaps]

    def _size(self, gap: int) -> float:
        """A joint is large far from other marks, and where long constituents meet.

        The powers were fitted to the pauses of LJ Speech, and rounded.
        """
        before, after = self.runs[0][gap], self.runs[1][gap]
        if self.punctuated[gap]:
            return float((before * after) ** 0.25)
        chunk = 1
        while chunk <= gap and self.words[gap - chunk].content and not self.punctuated[gap - chunk]:
            chunk += 1
        return float(
            self.size_before(gap) ** 0.375
            * self.size_after(gap) ** 0.2
            * min(before, after) ** NEARNESS
            * (before * chunk) ** 0.125
            / max(self.links[gap], 1) ** 0.3
        )

    def _of_the_tune(self, gap: int) -> Iterator[str]:
        words = self.words
        if gap == self._number_end:
            yield "list number"
        if self._line_ends and not self.punctuated[gap]:
            yield "line end" if gap in self._line_ends else "inside a line"
        is_reported = self.tails[gap + 1] == REPORT and '"' in words[gap].punctuation
        if is_reported and (left_open(words, gap) or mood_at(words, gap) in _RISING):
            yield "before a low report"
        if self.tails[gap + 1]:
            yield "before a tail" if self.punctuated[gap] else "inside a tail"
        elif self.tails[gap]:
            yield "after a tail"
        if gap in self._items:
            yield "list item"

    def _of_the_syntax(self, gap: int) -> list[str]:
        if gap in self._question_joints:
            return [self._question_joints[gap]]
        if not self.punctuated[gap]:
            end, start = self.words[gap].plain_span[1], self.words[gap + 1].plain_span[0]
            if self.words[gap].plain_span[0] == start or self._plain[end:start] == "-":
                return ["inside a token"]
            if self._is_within_a_pair(gap):
                return ["between one and another"]
            return [*self._closes(gap), *self._opens(gap), *self._neighbours(gap)]
        marks = self.words[gap].punctuation
        if set(marks) & set(".;:!?…"):
            return ["strong punctuation"]
        if "," not in marks:
            return ["dash or bracket"]
        return [*self._comma(gap), "comma"]

    def size_before(self, gap: int) -> int:
        """Words in the constituent that ends at the gap; 1 if the word's own goes on."""
        extent = self.extents[self.ending[gap]]
        return len(extent) if extent[-1] == gap else 1

    def size_after(self, gap: int) -> int:
        extent = self.extents[self.starting[gap + 1]]
        return len(extent) if extent[0] == gap + 1 else 1

    def is_clause(self, head: int) -> bool:
        return self.words[head].pos in _PREDICATES or self._has(head, "cop")

    def in_list(self, head: int) -> bool:
        """Whether a word heads the second or a later one of three or more conjuncts."""
        first = self.words[head].head
        if self.words[head].dep != "conj" or first is None:
            return False
        return sum(self.words[child].dep == "conj" for child in self._children[first]) > 1

    def _is_within_a_pair(self, gap: int) -> bool:
        openers = _PAIRS.get(self.words[gap + 1].key, ())
        return any(word.key in openers for word in self.words[max(gap - 2, 0) : gap])

    def _stands_before_a_noun(self, gap: int) -> bool:
        """Whether a comma is in a row of adjectives that ends in their noun."""
        words, first, last = self.words, gap, gap + 1
        modifies = relation(words[gap]) == "amod" and (words[gap].head or 0) > gap
        if modifies and (words[last].pos == "ADJ" or words[last].dep == "amod"):
            return True
        while first >= 0 and _describes(words[first]) and words[first].punctuation in ("", ","):
            first -= 1
        while last < len(words) - 1 and _describes(words[last]):
            last += 1
        last -= words[last].pos != "NOUN" and words[last - 1].pos == "NOUN"  # "a cold, wet spring"
        if first in (-1, gap) or last <= gap + 1 or words[last - 1].punctuation:
            return False
        is_led = is_a(words[first], "article", "possessive") and not words[first].punctuation
        has_begun = words[gap].pos != "NOUN" or "," in words[gap - 1].punctuation
        return is_led and has_begun and words[last].pos == "NOUN"

    def _is_in_small_quotation(self, index: int) -> bool:
        """Whether the word is among a few that are quoted in running text, with no capital."""
        opened = (word for word in self.words[index::-1] if '"' in word.opening)
        first = next(opened, None)
        return first is not None and not self._plain[first.plain_span[0]].isupper()

    @cached_property
    def _subject_clause_end(self) -> int | None:
        """The last word of "How he did it" in "How he did it is a mystery"."""
        words = self.words
        first = int(words[0].pos == "CCONJ" and len(words) > 1)
        root = next((index for index, word in enumerate(words) if word.head is None), 0)
        if words[first].key not in _OPEN_A_SUBJECT or "?" in words[-1].punctuation:
            return None
        verb = min([root, *(i for i in self._children[root] if relation(words[i]) in _HELPING)])
        before = words[first:verb]
        if words[verb].tag not in _FINITE or any(self.punctuated[:verb]) or len(before) < 3:
            return None
        has_verb = any(word.pos in _PREDICATES for word in before)
        is_subject = before[-1].pos == "PRON" and relation(before[-1]) == "nsubj"
        return verb - 1 if has_verb and not is_subject else None

    def _follows_a_call(self, gap: int) -> bool:
        words = self.words
        called = words[gap].pos == "PROPN" or is_address(words[gap])
        asked = words[gap + 1].pos in ("AUX", "PRON", "INTJ") or words[gap + 1].tag == "VB"
        return gap <= 1 and called and asked and words[0].pos != "ADP" and not is_wh(words[gap + 1])

    def _ends_insertion(self, gap: int, dep: str) -> bool:
        """Whether a constituent of this relation that began at a comma ends here."""
        return any(
            word.dep == dep and extent[-1] == gap and "," in self.words[extent[0] - 1].punctuation
            for word, extent in zip(self.words, self.extents, strict=True)
        )

    def _has(self, head: int, *relations: str) -> bool:
        return any(relation(self.words[child]) in relations for child in self._children[head])

    def _closes(self, gap: int) -> Iterator[str]:
        head = self.ending[gap]
        word = self.words[head]
        if (end := self._subject_clause_end) is not None and gap <= end:
            yield from ("clausal subject", "heavy subject") if gap == end else ()
            return
        if self.extents[head][-1] != gap or word.head is None or word.pos == "PRON":
            return
        if word.head > gap and relation(word) in _SUBJECTS:
            yield "heavy subject" if len(self.extents[head]) > 3 else "light subject"
        elif word.head > gap and relation(word) in _PREPOSED and self.is_clause(word.head):
            if self.is_clause(head) or self._has(head, "advcl"):  # "as soon as it rang"
                yield "preposed clause"
            elif len(self.extents[head]) > 1:
                yield "preposed phrase"
        elif word.head < gap and self.is_clause(head) and len(self.extents[head]) > 2:
            yield "end of clause"

    def _opens(self, gap: int) -> Iterator[str]:
        head = self.starting[gap + 1]
        word, first = self.words[head], self.words[gap + 1]
        if self.extents[head][0] != gap + 1 or word.head is None:
            return
        kind = relation(word)
        if kind == "conj":
            yield "coordinate clause" if self.is_clause(head) else "conjunct"
        elif word.dep.endswith("relcl"):
            yield "restrictive relative"
        elif kind in ("advcl", "acl", "xcomp") and first.key == "to":
            yield "infinitive" if kind == "xcomp" else "purpose clause"
        elif kind in ("advcl", "parataxis"):
            yield "adverbial clause"
        elif kind == "acl":
            yield "participial clause"
        elif kind == "ccomp":
            yield "complement clause"
        elif kind == "appos":
            yield "close apposition"
        elif kind in ("obl", "nmod") and first.pos == "ADP" and word.head <= gap:
            if first.key == "of":
                yield "of-phrase"
            elif word.head == gap:
                yield "phrase next to its head"
            else:
                yield "phrase away from its head"
        elif kind == "obj" and word.head <= gap:
            yield "object"

    def _neighbours(self, gap: int) -> Iterator[str]:
        """Cues that need only tags, and so hold where the parse is wrong."""
        word, following = self.words[gap], self.words[gap + 1]
        if word.key == "that" and word.pos == "SCONJ":
            yield "after that"
        elif word.pos == "PRON":
            yield "after a pronoun"
        elif not word.content:
            yield "after a function word"
        elif relation(word) in _MODIFIERS and (word.head or 0) > gap:
            yield "after a modifier"
        elif word.pos in _NOUNS:
            yield "after a noun"
            if following.tag in _FINITE:
                yield "noun before finite verb"
            elif following.pos in ("DET", "PRON") and not is_wh(following):
                yield "noun before noun phrase"
            elif following.pos in _NOUNS:
                yield "noun before noun"
            elif following.tag in ("VBN", "VBG"):
                yield "noun before participle"
        if following.pos == "CCONJ" and following.dep != "cc:preconj":
            yield "before but" if following.key == "but" else "before a conjunction"
        elif is_a(following, "loose-preposition") or is_wh(following):
            yield "before a subordinator"
        elif following.key == "that" and following.pos != "DET":
            yield "before that"
        elif following.pos in ("ADP", "SCONJ") and following.key != "of" and not following.content:
            yield "before a preposition"
        if '"' in word.punctuation or '"' in following.opening:
            yield "quotation mark"
            if self._is_in_small_quotation(gap + ('"' not in word.punctuation)):
                yield "quoted words"

    def _comma(self, gap: int) -> Iterator[str]:
        words = self.words
        before, after = words[self.ending[gap]], words[self.starting[gap + 1]]
        word, following = words[gap], words[gap + 1]
        if word.quoted != following.quoted:
            yield "edge of a quotation"
        elif word.pos == "INTJ" and gap == 0 and word.key in ("yes", "no"):
            yield "after yes or no"
        elif before.dep == "vocative" or self._follows_a_call(gap):
            yield "after a vocative"
        elif after.dep == "vocative" or self.tails[gap + 1] == VOCATIVE:
            yield "before a vocative"
        elif after.dep.endswith("relcl") or following.key in ("which", "who", "whom", "whose"):
            yield "non-restrictive relative"
        elif self._ends_insertion(gap, "acl:relcl"):
            yield "after a non-restrictive relative"
        elif self._ends_insertion(gap, "appos"):
            yield "after an apposition"
        elif self._stands_before_a_noun(gap):
            yield "comma between adjectives"
        elif not word.content and word.pos in ("CCONJ", "SCONJ", "AUX"):
            yield "comma after a function word"
        elif word.pos == "PROPN" and following.pos in ("NUM", "PROPN") and after.dep != "conj":
            yield "comma in a date or name"
        elif self.in_list(self.starting[gap + 1]):
            yield "list"
        elif after.dep == "appos":
            yield "apposition"
        elif after.dep == "conj":
            clause = self.is_clause(self.starting[gap + 1])
            yield "comma before a clause" if clause else "comma before a conjunct"
        elif relation(before) in _SUBJECTS:
            yield "comma after the subject"
        elif relation(before) in _PREPOSED and (before.head or 0) > gap:
            lone = self.size_before(gap) == 1
            yield "comma after an adverb" if lone else "comma after a preposed phrase"
        elif following.pos in ("ADV", "INTJ") and following.punctuation:
            yield "comma before an adverb"
        if word.pos in _PREDICATES:
            yield "comma after a verb"


def is_punctuated(words: Sequence[Word], index: int) -> bool:
    """Whether a mark other than a quotation mark stands after this word, or the sentence ends."""
    return (
        index == len(words) - 1
        or not _BREAKING_MARKS.isdisjoint(words[index].punctuation)
        or "(" in words[index + 1].opening
    )


def _describes(word: Word) -> bool:
    return word.pos == "ADJ" or word.tag == "VBN" or word.key.endswith(("ing", "ed"))


def _question_joints(sentence: Sentence) -> dict[int, str]:
    """The gaps before a question's tag, its guess and its last alternative."""
    words, joints = sentence.words, {}
    for end in range(len(words)):
        if start := tag_start(words, end):
            joints[start - 1] = "tag question"
        elif start := guess_start(words, end):
            joints[start - 1] = "guess"
        # A wh-question lists its choices only after a mark: "Which is it, tea or coffee?"
        elif (last := last_alternative(words, end)) and (
            mood_at(words, end) != "wh-question" or any(w.punctuation for w in words[:last])
        ):
            joints[last - 1] = "alternative"
    return joints


def _runs(syllables: Sequence[int], punctuated: Sequence[bool]) -> tuple[list[int], list[int]]:
    """For each gap, the syllables back to the last mark and on to the next."""
    gaps = len(syllables) - 1
    before, after = list(syllables[:-1]), list(syllables[1:])
    for gap in range(1, gaps):
        if not punctuated[gap - 1]:
            before[gap] += before[gap - 1]
        if not punctuated[gaps - gap]:
            after[gaps - 1 - gap] += after[gaps - gap]
    return before, after


def _links_across(words: Sequence[Word]) -> list[int]:
    """For each gap, how many words have their head on its other side."""
    changes = [0] * len(words)
    for index, word in enumerate(words):
        if word.head is not None:
            changes[min(index, word.head)] += 1
            changes[max(index, word.head)] -= 1
    return list(accumulate(changes[:-1]))
