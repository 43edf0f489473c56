"""Mend a parse that went down the garden path at a missing comma.

In "When the rain stopped the children went out", a parser is apt to take "the children" for the
object of "stopped". That leaves a finite main verb with no subject, which English does not allow.
"""

from collections.abc import Sequence

from topline.core.sentence import Sentence, Word
from topline.frontend.syntax.dependencies import children, extents, relation

_FINITE = frozenset({"VBD", "VBZ", "MD"})
"""Without VBP, which is too often an imperative that was mistaken."""
_SUBJECTS = frozenset({"nsubj", "csubj", "expl"})
_NOMINAL = frozenset({"NOUN", "PROPN", "PRON"})
_NEVER_SUBJECTS = frozenset({"me", "him", "her", "us", "them"})
_VERB_GROUP = frozenset({"aux", "cop"})
_PREPOSED = frozenset({"advcl", "advmod"})


def restore_subject(sentence: Sentence) -> Sentence:
    """Give each clause the subject that the parser has left in the clause before it."""
    return _from_object(_from_conjunct(_from_compound(sentence)))


def _from_conjunct(sentence: Sentence) -> Sentence:
    """In "Add a photo or a file and the app will read it", "the app" is no third thing to add."""
    words = list(sentence.words)
    verbs = [i for i, word in enumerate(words) if word.dep == "conj" and word.pos != "NOUN"]
    below, spans = (children(words), extents(words)) if verbs else ([], [])
    for verb in verbs:
        start = spans[verb].start
        is_bare = all(relation(words[i]) not in (*_SUBJECTS, "cc") for i in below[verb])
        if not is_bare or words[start].tag not in _FINITE or words[start - 1].punctuation:
            continue
        for noun in reversed(range(start)):
            word, link = words[noun], spans[noun].start
            is_last = word.dep == "conj" and spans[noun].stop == start
            if is_last and word.pos in _NOMINAL and words[link].dep == "cc":
                words[noun] = word.replace(dep="nsubj", head=verb)
                words[link] = words[link].replace(head=verb)
                return sentence.replace(words=tuple(words))
    return sentence


def _from_compound(sentence: Sentence) -> Sentence:
    """In "Before I knew that he was my cousin lunch was served", there is no "cousin lunch"."""
    words = list(sentence.words)
    root = next((index for index, word in enumerate(words) if word.head is None), 0)
    own = [index for index in range(root) if words[index].head == root]
    subjects = [index for index in own if relation(words[index]) == "nsubj"]
    clauses = [index for index in own if words[index].dep == "advcl"]
    if len(subjects) != 2 or not clauses or clauses[0] > subjects[0]:
        return sentence
    first, second = subjects
    has_verb = any(words[index].tag in _FINITE for index in own if first < index < second)
    if not has_verb or (words[second - 1].dep, words[second - 1].head) != ("compound", second):
        return sentence
    for index in range(clauses[0] + 1, second - 1):
        if words[index].head in (root, second):
            words[index] = words[index].replace(head=second - 1)
    words[second - 1] = words[second - 1].replace(dep="ccomp", head=clauses[0])
    return sentence.replace(words=tuple(words))


def _from_object(sentence: Sentence) -> Sentence:
    words = sentence.words
    root = next((index for index, word in enumerate(words) if word.head is None), None)
    if root is None or any(w.head == root and relation(w) in _SUBJECTS for w in words):
        return sentence
    subject = _stray_subject(words, root)
    if subject is None:
        return sentence
    mended = words[subject].replace(dep="nsubj", head=root)
    return sentence.replace(words=(*words[:subject], mended, *words[subject + 1 :]))


def _stray_subject(words: Sequence[Word], root: int) -> int | None:
    dependents = children(words)[root]
    verb = min([root, *(index for index in dependents if relation(words[index]) in _VERB_GROUP)])
    if verb == 0 or words[verb].tag not in _FINITE or words[verb - 1].punctuation:
        return None
    spans = extents(words)
    for clause in dependents:
        if words[clause].dep in _PREPOSED and spans[clause][-1] == verb - 1:
            for index in reversed(spans[clause]):
                if words[index].dep == "obj" and spans[index][-1] == verb - 1:
                    return None if words[index].key in _NEVER_SUBJECTS else index
    return None
