"""The W3C Pronunciation Lexicon Specification 1.0. No entity is expanded and nothing is fetched."""

import re
import warnings
from dataclasses import dataclass, field, replace
from typing import NoReturn
from xml.parsers import expat

from topline.core.errors import InputError, NotationError, ToplineWarning
from topline.lexicon import homographs
from topline.lexicon.dictionary import fold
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
_ENGLISH = ("en", "eng", "english", "und", "mul", "")
"""Values of `xml:lang` that include English, or leave the language open."""


@dataclass
class _Lexeme:
    roles: tuple[str, ...] = ()
    graphemes: list[Entry] = field(default_factory=list)
    preferred: list[Entry] = field(default_factory=list)
    others: list[Entry] = field(default_factory=list)


def role_names(roles: str) -> tuple[str, ...]:
    """The names in a `role` attribute, of PLS or SSML, without their prefixes."""
    return tuple(role.rpartition(":")[2].lower() for role in roles.split())


def _tags(names: tuple[str, ...]) -> tuple[str, ...]:
    classes = (name for name, tags in _ROLES.items() if any(re.fullmatch(tags, n) for n in names))
    return tuple(tag for name in classes for tag in WORD_CLASSES[name])


def _entry(spelling: str, reading: Entry, roles: tuple[str, ...]) -> Entry:
    """A reading, kept to the word class or the sense that its roles name.

    A role of the author's own ("my:fish") names the sense that has the same phones, if one has.
    """
    entry = replace(reading, spelling=spelling, tags=_tags(roles), roles=roles)
    senses = homographs.senses().get(fold(spelling), []) if roles else []
    meant = [sense for sense in senses if sense.id in roles]
    if not meant and not entry.tags:
        meant = [sense for sense in senses if sense.phones == entry.phones]
    return replace(entry, tags=(), only_sense=meant[0].id) if meant else entry


def _entries(lexemes: list[_Lexeme]) -> list[Entry]:
    """The entries in order of precedence (section 4.9.2): preferred ones first, in any lexeme."""
    entries = []
    # A lexeme with a role is for a special use, so it yields to one without.
    for lexeme in sorted(lexemes, key=lambda each: (not each.preferred, bool(each.roles))):
        first, *rest = lexeme.preferred + lexeme.others
        # Section 4.7: the words of an alias take their phonemes, even if they have aliases too.
        spare = [
            replace(each, only_in_aliases=True) for each in rest if first.alias and each.phones
        ]
        for grapheme in lexeme.graphemes:
            entries += [_entry(grapheme.spelling, r, lexeme.roles) for r in (first, *spare[:1])]
    return entries


class _Reader:
    def __init__(self) -> None:
        self.lexemes: list[_Lexeme] = []
        self.other_languages: list[str] = []
        """The language of each lexeme that was left out."""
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
            language = attributes.get("xml:lang", self._open[0][1].get("xml:lang", ""))
            if re.split("[-_]", language.strip().lower())[0] not in _ENGLISH:
                self.other_languages.append(language[:40])
                self._skipping = 1
                return
            self._lexeme = _Lexeme(role_names(attributes.get("role", "")))
        self._open.append((name, attributes))
        self._text.clear()

    def _end(self, _: str) -> None:
        if self._skipping:
            self._skipping -= 1
            return
        name, attributes = self._open.pop()
        text, lexeme = " ".join("".join(self._text).split()), self._lexeme
        is_preferred = attributes.get("prefer", "").strip().lower() in ("true", "1")
        readings = lexeme.preferred if is_preferred else lexeme.others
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
            self.lexemes.append(lexeme)


def parse_pls(text: str, name: str = "the lexicon") -> list[Entry]:
    """The English entries of a PLS document, in order of precedence. `name` is for warnings."""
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
    if left_out := reader.other_languages:
        message = (
            f"{name}: {len(left_out)} of {len(left_out) + len(reader.lexemes)} lexemes are left "
            f'out, being for the language {left_out[0]!r}; to use them, write xml:lang="en"'
        )
        warnings.warn(message, ToplineWarning, stacklevel=2)
    return _entries(reader.lexemes)
