"""Read van Wijk & Kempen's three notations into a BIP, applying rules A and B where they are due.

    (s (subj: (np (nphead: (n *man)))) (vfin: (v zag))) #       a tree, as in their example 2
    (our *manager (mister *James)) (will marry) (my *sister) #  major constituents, as in 5
    our *manager // mister *James // will marry my *sister #    a BIP, as in 8

The paper shows the category of a bracketed constituent in a line above it. Here it may be written
inside, "(S: I *think)"; without one, a constituent that opens with a subordinator is an S.
"""

import re
import warnings
from typing import NamedTuple

from topline.core.errors import NotationError, ToplineWarning
from topline.core.limits import MAX_NESTING, MAX_TOKEN_CHARS
from topline.core.sentence import Span
from topline.prosody.ipo.patterns import (
    BOUNDARIES,
    END,
    INTERROGATIVE,
    OBLIGATORY,
    Constituent,
    Symbol,
    apply_rules,
    clean_up,
)

_TOKEN = re.compile(r"(?P<number>^[ \t]*\(\d+[a-z]?\))|[()#?]|/+|[^\s()#?/]+", re.MULTILINE)
_AUXILIARY = {symbol.text: symbol for symbol in (INTERROGATIVE, *BOUNDARIES)}
_CATEGORIES = frozenset({"s:", "np:", "vp:", "pp:", "ap:"})
_SUBORDINATORS = frozenset(
    """although because if that though unless when whenever whereas whether while where who which
    als dat die doordat hoewel indien nadat of ofschoon omdat opdat tenzij terwijl toen totdat
    voordat waar wanneer zodat zodra zolang""".split()
)
_ALSO_DETERMINERS = frozenset({"that", "which", "dat", "die", "of"})
"""These begin a clause only if a subject and a verb could follow."""


class Reading(NamedTuple):
    bip: list[Symbol]
    spans: list[Span]
    """Where each word stands in the text."""


class _Node(NamedTuple):
    """A token, or a bracket with what it holds."""

    text: str
    offset: int
    children: list["_Node"]

    @property
    def label(self) -> str:
        return self.children[0].text.lower() if self.children else ""


def read_bip(text: str) -> Reading:
    """The cleaned-up BIP of one or more sentences."""
    return _Reader(text).read()


class _Reader:
    def __init__(self, text: str) -> None:
        self.text = text
        self.spans: list[Span] = []

    def read(self) -> Reading:
        symbols: list[Symbol] = []
        for node in self.brackets():
            if _is_tree(node):
                symbols += self.tree(node)
            elif node.text == "(":
                symbols += apply_rules(self.bracketed(node))
            else:
                symbols += self.auxiliary(node, symbols) or [self.word(node)]
        if not self.spans:
            raise NotationError.at(self.text, 0, "there is no word; write some, as in: a *word #")
        if symbols[-1] == INTERROGATIVE or clean_up(symbols)[-1] == INTERROGATIVE:
            problem = "no word follows this ?; put it before the question, and # after"
            raise NotationError.at(self.text, self.text.rindex("?"), problem)
        return Reading(clean_up(symbols), self.spans)

    def brackets(self) -> list[_Node]:
        top = _Node("", 0, [])
        open_nodes = [top]
        for match in _TOKEN.finditer(self.text):
            node = _Node(match[0], match.start(), [])
            if match["number"]:
                continue
            if node.text != ")":
                open_nodes[-1].children.append(node)
            elif len(open_nodes) > 1:
                if not (closed := open_nodes.pop()).children:
                    raise self.error(closed, "these brackets are empty; remove them")
            elif not _ends_printed_tree(top.children):
                raise self.error(node, "this ) closes nothing; remove it")
            if node.text == "(":
                open_nodes.append(node)
                if len(open_nodes) > MAX_NESTING:
                    raise self.error(node, f"brackets nest over {MAX_NESTING} deep; use fewer")
        if len(open_nodes) > 1:
            raise self.error(open_nodes[-1], "this ( is never closed; add a )")
        # "((s ...) #)" is a tree in a list with its end-of-message symbol.
        return [
            inner
            for node in top.children
            for inner in (node.children if any(map(_is_tree, node.children)) else [node])
        ]

    def tree(self, root: _Node) -> list[Symbol]:
        symbols: list[Symbol] = []
        for node in root.children[1:]:
            if node.text in ("#", "?"):
                symbols += self.auxiliary(node, symbols)
                continue
            constituent = _Gathered([], [])
            self.descend(node, constituent, functional=True)
            is_clause = [child.label for child in node.children[1:]] == ["s"]
            whole = range(len(constituent.words))
            inner = [span for span in constituent.modifiers if span != whole]
            symbols += apply_rules(Constituent(constituent.words, is_clause, inner))
        return [*symbols, OBLIGATORY]

    def descend(self, node: _Node, gathered: "_Gathered", *, functional: bool) -> None:
        """Functional and categorial nodes alternate, down to a category that holds a word."""
        if node.text == "*":
            problem = str(self.error(node, "this * marks no word, so it was left out"))
            warnings.warn(problem, ToplineWarning, stacklevel=2)
            return
        if not re.fullmatch(r"[^\W\d][\w.-]*" + ":" * functional, node.label):
            wanted = "function, such as (subj: ...)" if functional else "category, such as (n man)"
            found = f"({node.label}" if node.children else node.text
            raise self.error(node, f"{found[:40]!r} cannot stand here; write a {wanted}")
        if len(node.children) == 1:
            raise self.error(node, f"the node {node.label[:40]!r} is empty; fill it or remove it")
        if not functional and not any(child.children for child in node.children):
            gathered.words.extend(map(self.word, node.children[1:]))
            return
        for child in node.children[1:]:
            start = len(gathered.words)
            self.descend(child, gathered, functional=not functional)
            if node.label.endswith("mod:") and child.label in ("np", "s"):
                gathered.modifiers.append(range(start, len(gathered.words)))

    def bracketed(self, node: _Node) -> Constituent:
        words, modifiers = gathered = _Gathered([], [])
        self.gather(node, gathered)
        if node.label in _CATEGORIES:
            return Constituent(words, node.label == "s:", modifiers)
        fewest_words = 3 if node.label in _ALSO_DETERMINERS else 2
        is_clause = node.label in _SUBORDINATORS and len(words) >= fewest_words
        return Constituent(words, is_clause, modifiers)

    def gather(self, node: _Node, gathered: "_Gathered") -> None:
        """An inner bracket is a modifier that rule B marks, unless its label says otherwise."""
        labelled = node.label.endswith(":")
        if labelled and (node.label not in _CATEGORIES or len(node.children) == 1):
            problem = "write words after S:, NP:, VP:, PP: or AP:, or start a tree with (s"
            raise self.error(node, f"{node.label[:40]!r} labels no constituent here; {problem}")
        for child in node.children[labelled:]:
            if not child.children:
                gathered.words.append(self.word(child))
                continue
            start = len(gathered.words)
            self.gather(child, gathered)
            if child.label not in ("vp:", "pp:", "ap:"):
                gathered.modifiers.append(range(start, len(gathered.words)))

    def auxiliary(self, node: _Node, before: list[Symbol]) -> list[Symbol]:
        if node.text == "?" and before and before[-1] not in (OBLIGATORY, END):
            raise self.error(node, "? stands within a sentence; put it before the question")
        return [_AUXILIARY[node.text]] if node.text in _AUXILIARY else []

    def word(self, node: _Node) -> Symbol:
        text = node.text.removeprefix("*")
        if node.text in _AUXILIARY:
            raise self.error(node, f"{node.text} stands inside a constituent; move it outside")
        if len(text) > MAX_TOKEN_CHARS:
            raise self.error(node, f"a word has over {MAX_TOKEN_CHARS} characters; split it")
        if "*" in text or not any(map(str.isalnum, text)):
            problem = "is neither a word, a *word nor one of ? / // #; mend or remove it"
            raise self.error(node, f"{node.text[:40]!r} {problem}")
        end = node.offset + len(node.text)
        self.spans.append((end - len(text), end))
        return Symbol(text, len(self.spans) - 1, text != node.text)

    def error(self, node: _Node, problem: str) -> NotationError:
        return NotationError.at(self.text, node.offset, problem)


class _Gathered(NamedTuple):
    words: list[Symbol]
    modifiers: list[range]


def _is_tree(node: _Node) -> bool:
    return node.label == "s" and any(child.children for child in node.children)


def _ends_printed_tree(nodes: list[_Node]) -> bool:
    """The paper prints its tree as "(s ...) #)", with a bracket that nothing opened."""
    return len(nodes) > 1 and nodes[-1].text == "#" and _is_tree(nodes[-2])
