"""Read rule files: the bundled ones and users' own. docs/rules.md describes version 1."""

import difflib
import functools
import os
import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from topline.core.decoding import read_text
from topline.core.errors import InputError
from topline.core.files import note_input
from topline.core.ranges import Range
from topline.core.tones import EDGE_TONES, PHRASE_ACCENTS
from topline.frontend.syntax.classes import WordClass, bundled_classes
from topline.frontend.syntax.joints import CUES
from topline.prosody.rulebook.analysis import ATTRIBUTES, FEATURES
from topline.prosody.rulebook.measures import MEASURES
from topline.prosody.rulebook.patterns import Pattern
from topline.prosody.rulebook.record import ACTIONS, DELIVERY, PLACES, SPANS, STAGES, Chance, Rule

VERSION = 1
FOLDER = Path(__file__).parents[1] / "data" / "rules"
MOST_LINE_CHARS = 2000

_HEADER = re.compile(r"topline rules (\d{1,6})")
_OPENING = re.compile(r"(rule|class)\s+(\S+?):?")
_FIELD = re.compile(r"([a-z-]+(?: [a-z]+)?)(?::| +: )\s*(.*)", re.IGNORECASE)
_NAME = re.compile(r"[a-z0-9][a-z0-9_-]*")
_TEXTS = ("when", "does", "reason", "source", "example", "counter-example")
_RULE_FIELDS = (*_TEXTS, *ACTIONS, "match", "by", "chance", "where", "before", "after", "state")
_BUNDLED_FIELDS = ("stage", "switch")
_CLASS_FIELDS = {"words": "", "nouns": "NOUN", "verbs": "VERB"}
_TOGETHER = (DELIVERY, ("height", "type"), ("set height", "type"), ("line", "edge", "sag"))
_FIRST_MATCH = ("phrasing", "tunes", "accents", "pauses")


class _Line(NamedTuple):
    number: int
    name: str
    value: str


class _Fault(Exception):
    def __init__(self, line: _Line, problem: str) -> None:
        super().__init__(f"line {line.number}: {problem}")


@functools.cache
def bundled_rules() -> tuple[Rule, ...]:
    """Their patterns are checked by the tests, and parsed only when they are first tried."""
    texts = ((FOLDER / f"{stage}.txt").read_text(encoding="utf-8") for stage in STAGES)
    return tuple(
        _rule(Rule(head.value), fields) for text in texts for head, fields in _blocks(text)
    )


def with_file(
    rules: Sequence[Rule], classes: list[tuple[str, WordClass]], path: str | os.PathLike[str]
) -> list[Rule]:
    """The rules after a user's file has added to them and changed them. It adds to `classes`."""
    text = read_text(path)
    note_input(os.fspath(path))
    changed = list(rules)
    try:
        blocks = list(_blocks(text))
        classes += [
            own for head, fields in blocks if head.name == "class" for own in _class(head, fields)
        ]
        names = {*bundled_classes(), *(name for name, _ in classes)}
        ids = {*(rule.id for rule in rules), *(head.value for head, _ in blocks)}
        seen = set()
        for head, fields in (block for block in blocks if block[0].name == "rule"):
            if head.value in seen:
                raise _Fault(head, f"the rule {head.value} stands twice; rename one")
            seen.add(head.value)
            for line in fields:
                _check(line, names, ids)
            _place(changed, head, fields, Path(path).name)
    except _Fault as fault:
        raise InputError(f"{os.fspath(path)}, {fault}") from None
    return changed


def _blocks(text: str) -> Iterator[tuple[_Line, list[_Line]]]:
    """Each `rule` or `class` line with its fields. A line with no field's name carries one on."""
    lines = [line.strip() for line in re.split(r"\r\n?|\n", text)]
    filled = [_Line(n, "", line) for n, line in enumerate(lines, 1) if line and line[0] != "#"]
    first = filled[0] if filled else _Line(1, "", "")
    if not (header := _HEADER.fullmatch(" ".join(first.value.lower().split()))):
        raise _Fault(
            first, f'this is no rule file; begin it with the line "topline rules {VERSION}"'
        )
    if int(header[1]) != VERSION:
        raise _Fault(first, f"this Topline reads version {VERSION}, not {header[1]}; upgrade it")
    blocks: list[tuple[_Line, list[_Line]]] = []
    for line in filled[1:]:
        if opening := _OPENING.fullmatch(line.value):
            if not _NAME.fullmatch(opening[2]):
                raise _Fault(line, f"{opening[2]!r:.40} is no name; use a-z, digits and hyphens")
            blocks.append((_Line(line.number, opening[1], opening[2]), []))
        elif blocks and (named := _FIELD.fullmatch(line.value)):
            blocks[-1][1].append(_Line(line.number, named[1].lower(), named[2]))
        elif blocks and blocks[-1][1]:
            last = blocks[-1][1][-1]
            blocks[-1][1][-1] = last._replace(value=f"{last.value} {line.value}".strip())
        else:
            raise _Fault(
                line, 'write "rule NAME" or "class NAME", then lines such as "accent: none"'
            )
    return iter(blocks)


def _class(head: _Line, fields: Sequence[_Line]) -> Iterator[tuple[str, WordClass]]:
    if not any(line.value for line in fields):
        raise _Fault(
            head, f'the class {head.value} has no members; add a line such as "words: a b"'
        )
    known = bundled_classes().get(head.value)
    for line in fields:
        part = _CLASS_FIELDS[_one_of(line, line.name, _CLASS_FIELDS, "field of a class")]
        members = frozenset(line.value.lower().replace(",", " ").replace("’", "'").split())
        yield head.value, WordClass(members, part or (known.part if known else ""))


def _check(line: _Line, classes: Collection[str], ids: Collection[str]) -> None:
    _one_of(line, line.name, _RULE_FIELDS, "field of a rule")
    if line.name != "match":
        return
    if len(line.value) > MOST_LINE_CHARS:
        raise _Fault(line, f"the pattern has over {MOST_LINE_CHARS} characters; use a class")
    try:
        atoms = list(Pattern(line.value).atoms())
    except InputError as error:
        raise _Fault(line, str(error)) from None
    cues = [cue.replace(" ", "-") for cue in CUES]
    open_ended = {"is": FEATURES, "class": classes, "rule": ids, "cue": cues}
    for name, value in atoms:
        if name != "is":
            _one_of(line, name, ATTRIBUTES, "attribute")
        known = open_ended.get(name) or list(ATTRIBUTES[name].values)
        if known or not value:
            _one_of(line, value, known, {"is": "feature", "pos": "tag"}.get(name, name))


def _place(rules: list[Rule], head: _Line, fields: Sequence[_Line], file_name: str) -> None:
    """A new rule goes where it has the last word: before a stage's first match, or after a sum."""
    ids = [rule.id for rule in rules]
    known = rules[ids.index(head.value)] if head.value in ids else None
    rule = _rule(known or Rule(head.value, source=file_name, is_own=True), fields)
    if (
        known
        and not known.patterns
        and (rule.patterns or rule.action.keys() != known.action.keys())
    ):
        problem = "is an algorithm, so only its amount can change; turn it off, and add your own"
        raise _Fault(head, f"{rule.id} {problem}")
    if not known and not (rule.patterns and rule.action):
        lacking = "says nothing to do" if rule.patterns else "has no pattern"
        near = "".join(
            f", or did you mean {n}?" for n in difflib.get_close_matches(rule.id, ids, 1)
        )
        example = "accent: none" if rule.patterns else "match: NUM [unit]"
        raise _Fault(
            head, f'the new rule {rule.id} {lacking}; add a line such as "{example}"{near}'
        )
    if known and rule.stage != known.stage:
        raise _Fault(head, f"{rule.id} is a rule of {known.stage}; give yours another name")
    if len(rule.action) > 1 and not any(rule.action.keys() <= {*names} for names in _TOGETHER):
        raise _Fault(head, f"{rule.id} has {' and '.join(rule.action)}; make a rule for each")
    if known:
        place = ids.index(rules.pop(ids.index(rule.id)).id)
    else:
        peers = [i for i, each in enumerate(rules) if each.stage == rule.stage and not each.is_own]
        place = peers[0] if rule.stage in _FIRST_MATCH else len(rules)
    for line in (line for line in fields if line.name in ("before", "after")):
        peer_ids = [each.id for each in rules if each.stage == rule.stage]
        other = _one_of(line, line.value, peer_ids, f"rule of {rule.stage}")
        place = [each.id for each in rules].index(other) + (line.name == "after")
    rules.insert(place, rule)


def _rule(base: Rule, fields: Sequence[_Line]) -> Rule:
    changes: dict[str, Any] = {}
    action = dict(base.action)
    for line in fields:
        name, value = line.name, line.value
        if name == "match":
            changes["patterns"] = (*changes.get("patterns", ()), Pattern(value))
            changes.setdefault("when", "")
        elif name in ACTIONS:
            action[name] = _action(line)
            changes.setdefault("does", "")
        elif name == "by":
            changes[name] = _one_of(line, value, MEASURES, "measure")
        elif name == "where":
            changes[name] = PLACES.index(_one_of(line, value, PLACES, "place"))
        elif name == "state":
            changes["weight"] = float(_one_of(line, value, ("on", "off"), "state") == "on")
        elif name == "chance":
            share, _, per = value.partition(" per ")
            span = _one_of(line, per.strip() or "word", SPANS, "span")
            changes[name] = Chance(_number(line, share, Range(0, 1, "a share")), span)
        elif name in (*_TEXTS, *_BUNDLED_FIELDS):
            changes[name.replace("-", "_")] = value
    if action:
        changes.setdefault("stage", ACTIONS[next(iter(action))].stage)
    return replace(base, action=action, **changes)


def _action(line: _Line) -> Any:
    values = ACTIONS[line.name].values
    if isinstance(values, Range):
        return _number(line, line.value, values)
    if line.name != "tune":
        by_index = dict(zip("1234", values[1:], strict=False)) if line.name == "break" else {}
        return _one_of(line, by_index.get(line.value, line.value), values, f"value of {line.name}")
    major, _, minor = line.value.partition(" ")
    _one_of(line, major, [tone for tone in EDGE_TONES if "%" in tone], "tune")
    return major, _one_of(line, minor.strip() or major[:-2], PHRASE_ACCENTS, "phrase accent")


def _number(line: _Line, text: str, limits: Range) -> float:
    try:
        if limits.low <= float(text) <= limits.high:
            return float(text)
    except ValueError:
        pass
    raise _Fault(line, f"{line.name} cannot be {text!r:.40}; give a number from {limits}")


def _one_of(line: _Line, value: str, known: Collection[str], noun: str) -> str:
    if value in known:
        return value
    near = difflib.get_close_matches(value, known, 1)
    choices = (
        f"choose from {', '.join(known)}"
        if 0 < len(known) < 40
        else "see `topline rules` and `topline rules --terms`"
    )
    raise _Fault(
        line, f"{value!r:.40} is no {noun}; " + (f"did you mean {near[0]}?" if near else choices)
    )
