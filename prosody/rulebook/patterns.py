"""Patterns over spoken words: `NUM [unit/units]`. docs/rules.md has the notation.

A set of words is the bits of one integer, and so is a set of places, where bit i is the place
before word i. A pattern carries a set of places forwards or backwards, so it never backtracks.
spaCy's matchers would need a Doc for each sentence, and their tokens are not the spoken words.
"""

import re
from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple, Protocol

from topline.core.errors import InputError

MOST_NESTING = 20

_TOKEN = re.compile(r"[][()|?*+^$]|[^][()|?*+^$\s]+")
_ATOM = re.compile(r"<(?P<class>[\w-]+)>|:(?P<is>[\w-]+)|(?P<pos>[A-Z]+)|(?P<word>[^\W_][\w'.-]*)")

Atom = tuple[str, str]
"""An attribute of a word, and a value that it may have."""


class Words(Protocol):
    def mask(self, atom: Atom) -> int:
        """The words of which it holds."""


class _Test(NamedTuple):
    """One word. Each clause is its choices, and whether it must have none of them."""

    clauses: tuple[tuple[tuple[Atom, ...], bool], ...]


class _Choice(NamedTuple):
    sequences: tuple["_Sequence", ...]


class _Repeat(NamedTuple):
    node: "_Node"
    times: str


_Node = _Test | _Choice | _Repeat | str
_Sequence = tuple[_Node, ...]


class Pattern:
    """The part in square brackets is what the rule acts on; without any, the whole is."""

    def __init__(self, text: str) -> None:
        self.text = text

    @cached_property
    def _parts(self) -> tuple[_Sequence, _Sequence, _Sequence]:
        tokens = _TOKEN.findall(self.text)
        if "[" not in tokens:
            tokens = ["[", *tokens, "]"]
        tokens = ["", *reversed(tokens)]
        before = _sequence(tokens, "[", 0)
        target = _choice(tokens, "]", 0)
        if not any(_atoms((target,))) and "_" not in self.text:
            raise InputError("the pattern names no word to act on; write one, as in NUM [unit]")
        return before, (target,), _sequence(tokens, "", 0)

    def atoms(self) -> Iterator[Atom]:
        """All that it asks of words. It raises InputError if the pattern is malformed."""
        for part in self._parts:
            yield from _atoms(part)

    def hits(self, words: Words, scope: range) -> int:
        """The words that it acts on."""
        before, target, after = self._parts
        everywhere = (2 << scope.stop) - (1 << scope.start)
        starts = _run(before, everywhere, words, scope, 1) if before else everywhere
        if not (ends := _run(target, starts, words, scope, 1)):
            return 0
        if after:
            ends &= _run(after, everywhere, words, scope, -1)
        if isinstance(target[0], _Test):
            return ends >> 1
        found = 0
        for end in bits(ends):
            first = bits(_run(target, 1 << end, words, scope, -1) & starts)[0]
            found |= (1 << end) - (1 << first)
        return found

    def start(self, words: Words, scope: range, last: int) -> int | None:
        """Where the longest stretch begins that it acts on and that ends with a word."""
        before, target, after = self._parts
        end = 2 << last
        starts = _run(target, end, words, scope, -1) & ~end
        if not starts or not _run(after, end, words, scope, 1):
            return None
        return next((i for i in bits(starts) if _run(before, 1 << i, words, scope, -1)), None)


def bits(mask: int) -> list[int]:
    """The members of a set, from the lowest up."""
    return [place for place, digit in enumerate(bin(mask)[:1:-1]) if digit == "1"]


def _run(nodes: _Sequence, places: int, words: Words, scope: range, step: int) -> int:
    """The places that are reached by going through the nodes, forwards or backwards."""
    for node in nodes[::step]:
        if not places:
            break
        if isinstance(node, _Test):
            fit = (places if step > 0 else places >> 1) & (1 << scope.stop) - (1 << scope.start)
            for atoms, negated in node.clauses:
                if not fit:
                    break
                mask = 0
                for atom in atoms:
                    mask |= words.mask(atom)
                fit &= ~mask if negated else mask
            places = fit << (step > 0)
        elif isinstance(node, _Choice):
            reached = 0
            for sequence in node.sequences:
                reached |= _run(sequence, places, words, scope, step)
            places = reached
        elif isinstance(node, _Repeat):
            new = _run((node.node,), places, words, scope, step)
            places = new if node.times == "+" else new | places
            while new and node.times != "?":
                new = _run((node.node,), new, words, scope, step) & ~places
                places |= new
        else:
            places &= 1 << (scope.start if node == "^" else scope.stop)
    return places


def _choice(tokens: list[str], closing: str, depth: int) -> _Node:
    if depth > MOST_NESTING:
        raise InputError(
            f"the pattern has over {MOST_NESTING} brackets in one another; simplify it"
        )
    sequences = [_sequence(tokens, "|" + closing, depth)]
    while tokens.pop() == "|":
        sequences.append(_sequence(tokens, "|" + closing, depth))
    return sequences[0][0] if list(map(len, sequences)) == [1] else _Choice(tuple(sequences))


def _sequence(tokens: list[str], closings: str, depth: int) -> _Sequence:
    """The nodes up to one of `closings`, which is left on the stack if there is a choice of two."""
    nodes: list[_Node] = []
    while not (tokens[-1] in closings if tokens[-1] else not closings):
        token = tokens.pop()
        if not token:
            raise InputError(f"the pattern lacks a {closings[-1]}; add it")
        if token in "?*+" and nodes and isinstance(nodes[-1], _Test | _Choice):
            nodes[-1] = _Repeat(nodes[-1], token)
        elif token == "(":
            inner = _choice(tokens, ")", depth + 1)
            nodes.append(inner if isinstance(inner, _Test | _Choice) else _Choice(((inner,),)))
        elif token in "[])|?*+":
            raise InputError(
                f"the pattern has a stray {token}; remove it, or add what it goes with"
            )
        else:
            nodes.append(token if token in "^$" else _test(token))
    if len(closings) < 2:
        tokens.pop()
    return tuple(nodes)


def _test(token: str) -> _Test:
    clauses = []
    for clause in token.split("&") if token != "_" else ():
        name, equals, values = clause.removeprefix("!").rpartition("=")
        atoms = ((name, value) if equals else _atom(value) for value in values.split("/"))
        clauses.append((tuple(atoms), clause.startswith("!")))
    return _Test(tuple(clauses))


def _atom(text: str) -> Atom:
    found = _ATOM.fullmatch(text)
    if not found or not found.lastgroup:
        raise InputError(
            f"{text!r:.40} is no test of a word; write a word, a tag such as NOUN, a <class>, "
            "a :feature, or one such as mark=comma"
        )
    value = found[found.lastgroup]
    return found.lastgroup, value.lower() if found.lastgroup == "word" else value


def _atoms(nodes: _Sequence) -> Iterator[Atom]:
    for node in nodes:
        if isinstance(node, _Test):
            yield from (atom for atoms, _ in node.clauses for atom in atoms)
        elif isinstance(node, _Choice):
            for sequence in node.sequences:
                yield from _atoms(sequence)
        elif isinstance(node, _Repeat):
            yield from _atoms((node.node,))
