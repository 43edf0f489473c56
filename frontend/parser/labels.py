"""The adapter from the ClearNLP trees of spaCy's `en_core_web_*` pipelines to UD trees.

ClearNLP heads a phrase by its preposition and a clause by its copula, and chains conjuncts. UD
heads both by the content word, and hangs every conjunct from the first.
"""

from __future__ import annotations

from dataclasses import dataclass

RENAMED = {
    "acomp": "xcomp",
    "agent": "obl:agent",
    "attr": "xcomp",
    "auxpass": "aux:pass",
    "csubjpass": "csubj:pass",
    "dative": "iobj",
    "dobj": "obj",
    "intj": "discourse",
    "meta": "dep",
    "neg": "advmod",
    "nsubjpass": "nsubj:pass",
    "oprd": "xcomp",
    "pcomp": "advcl",
    "pobj": "obl",
    "poss": "nmod:poss",
    "preconj": "cc:preconj",
    "predet": "det:predet",
    "prt": "compound:prt",
    "quantmod": "advmod",
    "relcl": "acl:relcl",
}
_CLEAR_ONLY = frozenset({*RENAMED, "prep", "npadvmod"})
_UD_ONLY = frozenset({"root", "obj", "iobj", "obl", "cop", "flat", "fixed", "discourse"})
_NOMINAL = frozenset({"NOUN", "PROPN", "PRON", "NUM", "SYM", "DET", "X"})
_PREPOSITIONS = ("ADP", "SCONJ", "VERB")  # a verb as in "according to"
_SUBJECTS = ("nsubj", "csubj", "nsubjpass", "csubjpass")
_FINITE = ("VBD", "VBP", "VBZ", "MD")
_PLACES = ("here", "there", "where", "how")  # adverbs that can be a predicate before its copula
_BE = frozenset("be am is are was were been being 'm 's 're ai".split())

# For pipelines that give Penn tags only.
_POS_OF_TAG = {
    tag: pos
    for pos, tags in {
        "ADJ": "JJ JJR JJS AFX",
        "ADP": "IN RP",
        "ADV": "RB RBR RBS WRB",
        "AUX": "MD",
        "CCONJ": "CC",
        "DET": "DT PDT",
        "INTJ": "UH",
        "NOUN": "NN NNS",
        "NUM": "CD",
        "PART": "POS TO",
        "PRON": "EX PRP PRP$ WDT WP WP$",
        "PROPN": "NNP NNPS",
        "PUNCT": ". , : `` '' -LRB- -RRB- HYPH NFP",
        "SYM": "$ SYM",
        "VERB": "VB VBD VBG VBN VBP VBZ",
    }.items()
    for tag in tags.split()
}


@dataclass(slots=True)
class Node:
    """A token being converted. A root's `head` is its own index."""

    text: str
    pos: str
    tag: str
    dep: str
    head: int
    in_personal_name: bool = False


def to_universal(nodes: list[Node]) -> None:
    """Make the nodes one UD tree, in place. A tree that is in UD already stays as it is."""
    for node in nodes:
        if not node.pos:
            helps = node.dep.startswith(("aux", "cop")) and node.tag.startswith("V")
            node.pos = "AUX" if helps else _POS_OF_TAG.get(node.tag, "X")
    clear = _is_clearnlp(nodes)
    _join_roots(nodes)
    if clear:
        tree = _Tree(nodes)
        steps = _names, _conjuncts, _small_clauses, _prepositions, _copulas, _relabel, _separators
        for step in steps:
            for index in range(len(nodes)):
                step(tree, index)


def _is_clearnlp(nodes: list[Node]) -> bool:
    """Tell by the labels, or failing that by where function words stand to their heads."""
    deps = {node.dep for node in nodes}
    if deps & _UD_ONLY or any(":" in dep for dep in deps):
        return False
    return bool(deps & _CLEAR_ONLY) or not any(
        node.dep in ("case", "cc") and index < node.head and nodes[node.head].dep != "ROOT"
        for index, node in enumerate(nodes)
    )


def _join_roots(nodes: list[Node]) -> None:
    roots = [index for index, node in enumerate(nodes) if node.head == index]
    first = next((index for index in roots if nodes[index].pos != "PUNCT"), roots[0])
    for index in roots:
        nodes[index].head = first
        nodes[index].dep = "punct" if nodes[index].pos == "PUNCT" else "parataxis"
    nodes[first].dep = "root"


class _Tree:
    """The nodes, with each one's dependents kept up to date."""

    def __init__(self, nodes: list[Node]) -> None:
        self.nodes = nodes
        self._children: list[set[int]] = [set() for _ in nodes]
        for index, node in enumerate(nodes):
            if node.head != index:
                self._children[node.head].add(index)

    def children(self, index: int, *deps: str) -> list[int]:
        """Return the dependents in order: all, or those with one of the given relations."""
        return sorted(c for c in self._children[index] if not deps or self.nodes[c].dep in deps)

    def attach(self, index: int, head: int, dep: str | None = None) -> None:
        node = self.nodes[index]
        self._children[node.head].discard(index)
        node.head, node.dep = head, dep or node.dep
        if head != index:
            self._children[head].add(index)

    def promote(self, child: int, old_head: int, dep: str) -> None:
        """Give `child` the place and the dependents of `old_head`, which becomes its `dep`."""
        old = self.nodes[old_head]
        self.attach(child, child if old.head == old_head else old.head, old.dep)
        for other in self.children(old_head):
            if self.nodes[other].dep != "fixed":
                self.attach(other, child)
        self.attach(old_head, child, dep)


def _names(tree: _Tree, index: int) -> None:
    """A person's name is flat, headed by its first word; it is not a compound."""
    if tree.nodes[index].in_personal_name and tree.nodes[index].dep != "compound":
        parts = [index]
        for part in parts:
            parts += [c for c in tree.children(part, "compound") if tree.nodes[c].pos == "PROPN"]
        first, *others = sorted(parts)
        if first != index:
            tree.promote(first, index, "flat")
            for part in others:
                tree.attach(part, first, "flat")


def _conjuncts(tree: _Tree, index: int) -> None:
    """Hang a conjunct from the first of its chain, and take over the conjunction before it."""
    node = tree.nodes[index]
    if node.dep != "conj":
        return
    for conjunction in tree.children(node.head, "cc"):
        if node.head < conjunction < index:
            tree.attach(conjunction, index)
    previous = tree.nodes[node.head]
    if previous.dep == "conj":
        tree.attach(index, previous.head)


def _small_clauses(tree: _Tree, index: int) -> None:
    """In "let me know" and "made it easy", the inner subject is the outer verb's object."""
    node = tree.nodes[index]
    subjects = tree.children(index, "nsubj")
    auxiliaries = [tree.nodes[child].tag for child in tree.children(index, "aux", "auxpass")]
    finite = node.tag in _FINITE or any(tag in _FINITE for tag in auxiliaries)
    bare = not finite and not tree.children(index, "mark")
    if node.dep == "ccomp" and bare and subjects and node.head < subjects[0]:
        tree.attach(subjects[0], node.head, "obj")
        node.dep = "xcomp"


def _prepositions(tree: _Tree, index: int) -> None:
    """Head a prepositional phrase by its noun, or by its clause's verb."""
    node = tree.nodes[index]
    for child in tree.children(index, "pcomp"):
        if child == index + 1 and tree.nodes[child].pos == "ADP" and not tree.children(child):
            tree.nodes[child].dep = "fixed"  # "because of"
    inner = tree.children(index, "pcomp")
    if (
        node.dep == "prep"
        and node.pos in _PREPOSITIONS
        and index + 1 in tree.children(index, "prep")
    ):
        inner = [index + 1]  # "out of", "according to"
    if not (objects := tree.children(index, "pobj") or inner):
        return
    chosen = objects[0]
    if tree.nodes[chosen].pos == "ADP":
        _prepositions(tree, chosen)
        if tree.nodes[chosen].head != index:
            chosen = tree.nodes[chosen].head
    if tree.nodes[chosen].dep != "pobj" and tree.nodes[chosen].pos in ("VERB", "AUX"):
        if node.dep == "prep":
            node.dep = "acl" if tree.nodes[node.head].pos in _NOMINAL else "advcl"
        node.pos = "SCONJ"
        tree.promote(chosen, index, "mark")
        return
    if node.dep == "dative":
        node.dep = "obl"
    if node.pos == "SCONJ":
        node.pos = "ADP"
    tree.promote(chosen, index, "case")


def _copulas(tree: _Tree, index: int) -> None:
    """Head a clause with "be" by its predicate. In "there is", the verb stays the head."""
    node = tree.nodes[index]
    if node.text.lower().replace("’", "'") not in _BE or node.pos not in ("AUX", "VERB"):
        return
    if tree.children(index, "expl"):
        node.pos = "VERB"
        for subject in tree.children(index, "attr"):
            tree.nodes[subject].dep = "nsubj"
        return
    subjects = tree.children(index, *_SUBJECTS)
    complements = tree.children(index, "acomp", "attr")
    clauses = [child for child in tree.children(index, "ccomp", "xcomp") if child > index]
    adverbs = tree.children(index, "advmod")
    places = [
        *(child for child in adverbs if tree.nodes[child].text.lower() in _PLACES),
        *(child for child in tree.children(index, "prep") if child > index),
        *(child for child in reversed(adverbs) if child > index),
    ]
    if not subjects and complements and (complements[1:] or (places and places[0] < index)):
        tree.nodes[complements.pop(0)].dep = "nsubj"  # "Is the dog happy?", "Here is the key."
    if not (predicates := complements[::-1] or clauses or places):
        return
    if predicates is clauses:  # "The plan is to leave."
        for subject in subjects:
            tree.nodes[subject].dep = tree.nodes[subject].dep.removesuffix("pass") + ":outer"
    node.pos = "AUX"
    tree.promote(predicates[0], index, "cop")


def _relabel(tree: _Tree, index: int) -> None:
    node = tree.nodes[index]
    head = tree.nodes[node.head]
    under_noun = head.pos in _NOMINAL and not any(
        index < copula for copula in tree.children(node.head, "cop")
    )
    if node.dep == "prep":
        node.dep = "nmod" if under_noun else "obl"
    elif node.dep == "npadvmod":
        node.dep = "nmod:unmarked" if under_noun else "obl:unmarked"
    elif node.dep == "aux" and node.tag == "TO":
        node.dep = "mark"
    elif node.dep == "relcl" and any(tree.nodes[c].tag == "TO" for c in tree.children(index)):
        node.dep = "acl"
    elif node.dep == "nmod" and index < node.head:
        node.dep = "compound"
    else:
        node.dep = RENAMED.get(node.dep, node.dep)
    if node.tag == "WRB":
        node.pos = "ADV"
    elif node.dep in ("aux", "aux:pass") and node.pos == "VERB":
        node.pos = "AUX"
    elif node.pos == "AUX" and node.tag != "MD" and tree.children(index, "obj", "dobj"):
        node.pos = "VERB"


def _separators(tree: _Tree, index: int) -> None:
    """Hang the comma before a conjunct or an apposition from that phrase."""
    if tree.nodes[index].dep in ("conj", "appos") and tree.nodes[index].head < index:
        edge = index
        while (children := tree.children(edge)) and children[0] < edge:
            edge = children[0]
        before = edge - 1
        if before >= 0 and tree.nodes[before].text in (",", ";") and not tree.children(before):
            tree.attach(before, index, "punct")
