"""Phrasing by rules A and B of van Wijk & Kempen (sections 1.2 and 1.3.1).

The paper starts from a generator's tree in which salient words are already marked. Ours: the major
constituents are read off the dependency parse; every noun phrase and every major constituent but
the verb counts as salient, and is marked on its head, as section 1.2 proposes; and punctuation is
a //, since the paper has no treatment of parentheticals.
"""

from collections.abc import Sequence
from itertools import groupby, pairwise

from topline.core.sentence import PHRASE_BREAK, Break, Sentence, Word
from topline.frontend.syntax.dependencies import ancestors, children, extents, relation
from topline.frontend.syntax.focus import foci, is_emphasised
from topline.frontend.syntax.joints import is_punctuated
from topline.prosody.ipo.patterns import (
    OBLIGATORY,
    OPTIONAL,
    Constituent,
    Symbol,
    apply_rules,
    clean_up,
    overlook,
)
from topline.prosody.phrasing.punctuation import NO_BREAK

_CLAUSE_LEVEL = frozenset(
    """nsubj csubj expl cop aux mark cc obj iobj obl advcl ccomp xcomp parataxis discourse vocative
    dislocated""".split()
)
_FINITE_SIGNS = frozenset({"nsubj", "csubj", "expl"})
_MODIFYING_CLAUSES = frozenset({"acl", "advcl", "parataxis"})
_NOUNS = frozenset({"NOUN", "PROPN", "NUM"})
_WITHIN_A_NAME = frozenset({"compound", "nummod", "flat", "amod"})


def bip(
    sentence: Sentence, *, punctuation: bool = True, seed: int = 0, rate: float = 1.0
) -> list[Break]:
    """A boundary after each major constituent that holds a salient word (van Wijk & Kempen)."""
    words = sentence.words
    marked = {i for i in range(len(words)) if punctuation and is_punctuated(words, i)}
    pattern = overlook(basic_pattern(words, marked), rate=rate, seed=seed)
    breaks = [NO_BREAK] * len(words)
    accent_follows = False
    for symbol, after in reversed(list(pairwise(pattern))):
        if symbol.word is None:
            continue
        if after == OBLIGATORY or symbol.word in marked:
            rule = "punctuation" if symbol.word in marked else "// at a clause or modifier"
            breaks[symbol.word], accent_follows = Break(4, rule), False
        elif after == OPTIONAL and accent_follows:
            breaks[symbol.word] = Break(PHRASE_BREAK, "/ after a salient constituent")
        elif after == OPTIONAL:
            # It ends no phrase (remark 10), or the accent rules would give the rest a nucleus.
            breaks[symbol.word] = Break(2, "/ with no salient word after it")
        accent_follows |= symbol.salient
    return breaks


def basic_pattern(words: Sequence[Word], punctuated: set[int]) -> list[Symbol]:
    """The BIP of a parsed sentence. Coordinated main clauses are sentences of their own."""
    below, spans = children(words), extents(words)
    owners = [_owner(words, below, index) for index in range(len(words))]
    salient = _salient(words, below, owners, punctuated)
    pattern: list[Symbol] = []
    for _, clause in groupby(range(len(words)), lambda index: owners[index][0]):
        indices = list(clause)
        if salient.intersection(indices):
            pattern.append(OBLIGATORY)
        for (main, head), members in groupby(indices, owners.__getitem__):
            run = list(members)
            modifiers = [
                range(
                    max(spans[i].start, run[0]) - run[0], min(spans[i].stop, run[-1] + 1) - run[0]
                )
                for i in run
                if i != head and _is_modifier(words, below, i)
            ]
            symbols = [Symbol(words[i].text, i, i in salient) for i in run]
            is_clause = head != main and _is_finite(words, below, head)
            pattern += apply_rules(Constituent(symbols, is_clause, modifiers))
    return clean_up(pattern)


def _owner(words: Sequence[Word], below: list[list[int]], index: int) -> tuple[int, int]:
    """The head of a word's main clause, and the head of its major constituent."""
    main, *path = [*reversed(ancestors(words, index)), index]
    while path and _is_coordinate_clause(words, below, path[0]):
        main = path.pop(0)
    if not path or words[path[0]].dep == "compound:prt":
        return main, main
    # After a copula the parse's head is the predicate, and most of its dependents are part of it.
    is_major = words[main].pos in ("VERB", "AUX") or relation(words[path[0]]) in _CLAUSE_LEVEL
    return main, path[0] if is_major else main


def _is_coordinate_clause(words: Sequence[Word], below: list[list[int]], index: int) -> bool:
    word = words[index]
    return relation(word) == "conj" and (word.pos == "VERB" or _is_finite(words, below, index))


def _is_finite(words: Sequence[Word], below: list[list[int]], index: int) -> bool:
    """Whether the word heads an S. An infinitive clause is none, by the paper's example 36."""
    return any(relation(words[child]) in _FINITE_SIGNS for child in below[index])


def _is_modifier(words: Sequence[Word], below: list[list[int]], index: int) -> bool:
    function = relation(words[index])
    return function == "appos" or (
        function in _MODIFYING_CLAUSES and _is_finite(words, below, index)
    )


def _salient(
    words: Sequence[Word],
    below: list[list[int]],
    owners: Sequence[tuple[int, int]],
    punctuated: set[int],
) -> set[int]:
    """Heads of noun phrases and major constituents; a verb if none follows it (remark 3)."""
    spans = extents(words)
    salient: set[int] = set()
    for index in reversed(range(len(words))):
        word = words[index]
        if not word.content or word.style.emphasis in ("none", "reduced"):
            continue
        if word.pos in _NOUNS:
            is_head = relation(word) not in _WITHIN_A_NAME
        elif word.pos in ("VERB", "AUX") or _is_finite(words, below, index):
            later = (i for i in range(index, spans[index].stop) if owners[i][0] == owners[index][0])
            is_head = word.pos != "VERB" or salient.isdisjoint(later)
        else:
            main, head = owners[index]
            is_head = relation(word) == "xcomp" or index == head >= main
        if is_head:
            salient.add(index)
    for focus in foci(words, range(len(words))):
        end = min((index for index in punctuated if index >= focus), default=len(words))
        salient = {index for index in salient if not focus < index <= end} | {focus}
    for index, word in enumerate(words):
        if word.request.accent is not None:
            (salient.add if word.request.accent else salient.discard)(index)
    return _on_ends_of_names(words, salient, punctuated)


def _on_ends_of_names(words: Sequence[Word], heads: set[int], punctuated: set[int]) -> set[int]:
    """A name is marked on its last word and not on its title: "mister *James" (example 8).

    The parse has the first word as a name's head. A word that the writer chose keeps its mark.
    """
    marked = set()
    for head in heads:
        word, name = words[head], [head]
        if word.dep == "nmod:desc" and word.head in heads and not _is_chosen(word):
            continue
        for index in range(head + 1, len(words)):
            if index - 1 in punctuated or words[index - 1].break_index >= PHRASE_BREAK:
                break
            if relation(words[index]) == "flat" and words[index].head in name:
                name.append(index)
        chosen = [index for index in name if _is_chosen(words[index])]
        free = [index for index in name if _may_be_accented(words[index])]
        marked.add((chosen or free or [head])[-1])
    return marked


def _is_chosen(word: Word) -> bool:
    return is_emphasised(word) or bool(word.request.accent)


def _may_be_accented(word: Word) -> bool:
    return word.request.accent is None and word.style.emphasis not in ("none", "reduced")
