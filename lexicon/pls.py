"""The W3C Pronunciation Lexicon Specification 1.0. No entity is expanded and nothing is fetched."""

import re
from dataclasses import dataclass, field, replace
from typing import NoReturn
from xml.parsers import expat

from topline.core.errors import InputError, NotationError
from topline.lexicon.ipa import parse_phones
from topline.lexicon.user_entries import WORD_CLASSES, Entry

_ROLES = {
    "past": "past|vbd|vbn|vvd|vvn",
    "name": "name|propn|nnps?|np\\d?",
    "noun": "noun|nns?\\d?",
    "verb": "verb|v[bv][bgipz0]?",
    "adj": "adj|adjective|jj[rs]?|aj\\d",
    "adv": "adv|adverb|rb|rr|av\\d",
}
"""The roles that name each word class: in words, Penn or Universal tags, or CLAWS tags."""
_CHILDREN = {
    "": {"lexicon"},
    "lexicon": {"lexeme", "meta", "metadata"},
    "lexeme": {"grapheme", "phoneme", "alias", "example"},
}
_SKIPPED = frozenset({"meta", "metadata", "example"})


@dataclass
class _Lexeme:
    tags: tuple[str, ...] = ()
    graphemes: list[Entry] = field(default_factory=list)
    preferred: list[Entry] = field(default_factory=list)
    others: list[Entry] = field(default_factory=list)


def _tags(roles: str) -> tuple[str, ...]:
    names = [role.rpartition(":")[2].lower() for role in roles.split()]
    classes = (name for name, tags in _ROLES.items() if any(re.fullmatch(tags, n) for n in names))
    return tuple(tag for name in classes for tag in WORD_CLASSES[name])


class _Reader:
    def __init__(self) -> None:
        self.entries: list[Entry] = []
        self._open: list[tuple[str, dict[str, str]]] = []
        self._skipping = 0
        self._text: list[str] = []
        self._lexeme = _Lexeme()
        self.parser = parser = expat.ParserCreate("utf-8")
        parser.StartElementHandler = self._start
        parser.EndElementHandler = self._end
        parser.CharacterDataHandler = self._characters
        parser.EntityDeclHandler = parser.SkippedEntityHandler = self._refuse_entity

    def _refuse_entity(self, name: str, *_: object) -> NoReturn:
        raise InputError(f"the entity {name!r} is not expanded; write its text in its place")

    def _characters(self, text: str) -> None:
        self._text.append(text)

    def _start(self, qualified: str, attributes: dict[str, str]) -> None:
        name = qualified.rpartition(":")[2]
        parent = self._open[-1][0] if self._open else ""
        if self._skipping or (parent and name in _SKIPPED):
            self._skipping += 1
            return
        if name not in _CHILDREN.get(parent, ()):
            allowed = " or ".join(f"<{each}>" for each in sorted(_CHILDREN.get(parent, ())))
            raise InputError(f"<{qualified}> does not belong here in PLS; use {allowed or 'text'}")
        if name == "lexicon" and attributes.get("version", "1.0").strip() not in ("1", "1.0"):
            raise InputError(f"PLS version {attributes['version']!r} is not known; use 1.0")
        if name == "lexeme":
            self._lexeme = _Lexeme(_tags(attributes.get("role", "")))
        self._open.append((name, attributes))
        self._text.clear()

    def _end(self, _: str) -> None:
        if self._skipping:
            self._skipping -= 1
            return
        name, attributes = self._open.pop()
        text, lexeme = " ".join("".join(self._text).split()), self._lexeme
        readings = lexeme.preferred if attributes.get("prefer") == "true" else lexeme.others
        if name in ("grapheme", "alias") and not text:
            raise InputError(f"<{name}> is empty; write a word in it")
        if name == "grapheme":
            lexeme.graphemes.append(Entry(text))
        elif name == "alias":
            readings.append(Entry(name, alias=text))
        elif name == "phoneme":
            alphabet = attributes.get("alphabet") or self._open[0][1].get("alphabet")
            readings.append(Entry(name, phones=parse_phones(text, alphabet)))
        elif name == "lexeme":
            if not lexeme.graphemes or not (lexeme.preferred or lexeme.others):
                raise InputError(
                    "<lexeme> is incomplete; give it a <grapheme>, and a <phoneme> or an <alias>"
                )
            reading = (lexeme.preferred or lexeme.others)[0]
            self.entries += [
                replace(reading, spelling=each.spelling, tags=lexeme.tags)
                for each in lexeme.graphemes
            ]


def parse_pls(text: str) -> list[Entry]:
    """The entries of a PLS document, each with its preferred pronunciation or else its first."""
    reader = _Reader()
    # The text is decoded already, and blank lines before the declaration do no harm.
    document = re.sub(r"\A\s*<\?xml\s[^>]*>", lambda match: "\n" * match[0].count("\n"), text)
    try:
        reader.parser.Parse(document.encode("utf-8", "replace"), True)
    except expat.ExpatError as error:
        problem = f"{expat.ErrorString(error.code)}; mend the XML, and write & as &amp;"
        raise NotationError(problem, error.lineno, error.offset + 1) from None
    except InputError as error:
        line, column = reader.parser.CurrentLineNumber, reader.parser.CurrentColumnNumber + 1
        raise NotationError(str(error), line, column) from None
    return reader.entries
