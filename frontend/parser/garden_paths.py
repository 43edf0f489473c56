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
_NEVER_SUBJECTS = frozenset({"me", "him", "her", "us", "them"})
_VERB_GROUP = frozenset({"aux", "cop"})
_PREPOSED = frozenset({"advcl", "advmod"})


def restore_subject(sentence: Sentence) -> Sentence:
    """Give a main clause that lacks a subject the object that ends the clause before it."""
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
