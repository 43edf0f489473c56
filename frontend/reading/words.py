"""A sentence's tokens as words, each with its spans, punctuation and style."""

import re
import unicodedata
from collections.abc import Callable

from topline.core.markup import Request
from topline.core.sentence import Word
from topline.frontend.normalise import Token
from topline.frontend.reading.cleaning import Cleaned
from topline.frontend.reading.punctuation import Nesting
from topline.frontend.reading.source import Source, shown

ByRole = Callable[[str, str], tuple[str, ...] | None]
"""Given a word and its SSML roles, the phones that a user's lexicon has for them."""

_NOTHING = Request()
_BLANK = Word("")
_PLAIN = re.compile("[A-Za-z0-9]")
_CAPITALS = re.compile("[A-Z]{2}")
_NAMED_SYMBOLS = 5
_WORD_CLASSES = {"nn": "noun", "jj": "adj", "vb": "verb", "vbd": "past", "vbn": "past"}
_SCRIPTS = {"CJK": "Chinese (Han)", "HANGUL": "Korean (Hangul)"}
_SCRIPTS |= dict.fromkeys(("HIRAGANA", "KATAKANA", "KATAKANA-HIRAGANA"), "Japanese (kana)")


def make_words(
    cleaned: Cleaned, tokens: list[Token], nesting: Nesting, source: Source, by_role: ByRole | None
) -> list[Word]:
    text, origins = cleaned.text, cleaned.origins
    first = tokens[0].start
    words: list[Word] = []
    opening = ""
    for start, end, kind, spoken in tokens:
        if kind == "punctuation":
            closing, opens = nesting.read(text, start, end)
            opening += opens
            if closing and words:
                words[-1] = punctuated(words[-1], closing)
        if not spoken:
            continue
        origin = origins[start]
        if origins[end - 1] is not origin:  # un*believ*able
            origin = next((o for o in origins[start:end] if o.style.emphasis), origin)
        span = cleaned.starts[start], cleaned.ends[end - 1]
        if words and words[-1].span != span and words[-1].span[1] > span[0]:
            span = _shared_span(words, span)
        for part in spoken:
            request = _NOTHING
            if part.phones or part.pause or origin.sense:
                own = by_role(part.text, origin.sense) if by_role and origin.sense else None
                sense = None if own else origin.sense and _sense(origin.sense, part.text, source)
                request = Request(own or part.phones, sense, break_index=3 if part.pause else None)
            words.append(
                _BLANK.replace(
                    text=part.text,
                    span=span,
                    plain_span=(start - first, end - first),
                    opening=opening,
                    quoted=nesting.quoted,
                    bracketed=nesting.bracketed,
                    style=origin.style,
                    request=request,
                )
            )
            opening = ""
        nesting.pass_word()
    return words


def _shared_span(words: list[Word], span: tuple[int, int]) -> tuple[int, int]:
    """Words of an alias share a span, which widens for all if the last takes in a stop."""
    last = words[-1].span
    shared = last[0], span[1]
    words[:] = [word.replace(span=shared) if word.span == last else word for word in words]
    return shared


def _sense(roles: str, word: str, source: Source) -> str | None:
    """The homograph's sense that an SSML `role` names: by its id, or by its part of speech."""
    from topline.lexicon.homographs import senses, usual_sense
    from topline.lexicon.pronounce import homograph_stem

    known = senses().get(homograph_stem(word), [])
    for role in roles.lower().split():
        name = role.rpartition(":")[2]
        fitting = [sense for sense in known if sense.id == name]
        fitting += [sense for sense in known if _WORD_CLASSES.get(name) in sense.classes]
        fitting += [sense for sense in known if name in ("vbd", "vbn") and "verb" in sense.classes]
        if name in ("default", "sense_1") and known:  # Amazon's
            usual = usual_sense(homograph_stem(word))
            fitting = [sense for sense in known if (sense is usual) == (name == "default")]
        elif name in ("default", "dt", "in") and not known:
            return None  # it has one reading
        if fitting:
            return fitting[0].id
    remedy = "use " + " or ".join(sense.id for sense in known) if known else "it is no homograph"
    source.warn(f"the role {shown(roles)} is ignored for {shown(word)}; {remedy}")
    return None


def punctuated(word: Word, marks: str) -> Word:
    """`word` with more punctuation after it. A repeated mark, as in "!!!", counts once."""
    kept = word.punctuation
    for mark in marks:
        if mark not in kept:
            kept += mark
    return word.replace(punctuation=kept)


def plain_text(text: str, tokens: list[Token]) -> str:
    """The sentence for the parser, which knows words by their usual case and not in capitals."""
    first = tokens[0].start
    plain = text[first : tokens[-1].end]
    if not _CAPITALS.search(plain):
        return plain
    for index, token in enumerate(token for token in tokens if token.words):
        written, spoken = text[token.start : token.end], token.words[0]
        if spoken.phones or spoken.text.upper() != written or written == "I":
            continue
        quiet = written.capitalize() if not index or written[:2] == "I'" else written.lower()
        if len(quiet) == len(written):
            plain = plain[: token.start - first] + quiet + plain[token.end - first :]
    return plain


def report_unspeakable(text: str, tokens: list[Token], source: Source) -> None:
    """Warn once for each script, and once for all emoji, naming the first that are met."""
    found: dict[str, list[str]] = {}
    for token in tokens:
        if token.kind == "unspeakable":
            for char in text[token.start : token.end]:
                if kind := _kind(char):
                    found.setdefault(kind, []).append(char)
        elif token.kind == "punctuation" and _PLAIN.search(face := text[token.start : token.end]):
            message = f"the emoticon {shown(face)} cannot be spoken; it and its like are left out"
            source.warn(message, cause="emoticon")
    for kind, chars in found.items():
        if kind in ("emoji", "symbol"):
            sample = ", ".join(map(_named, [*dict.fromkeys(chars)][:_NAMED_SYMBOLS]))
            message = f"the {kind} {sample} cannot be spoken; it and its like are left out"
        else:
            message = f"{kind} script ({''.join(chars[:12])}) cannot be spoken; it is left out"
        source.warn(message, cause=kind)


def _kind(char: str) -> str | None:
    category = unicodedata.category(char)
    if category[0] == "L":
        name = unicodedata.name(char, "unknown").removeprefix("HALFWIDTH ").split()[0]
        return _SCRIPTS.get(name, name.capitalize())
    if "\U0001f000" <= char <= "\U0001faff" or "\u2600" <= char <= "\u27bf":
        return "emoji"
    return None if category[0] in "MZ" else "symbol"


def _named(char: str) -> str:
    name = unicodedata.name(char, f"U+{ord(char):04X}").lower()
    return f"{char} ({name})" if char.isprintable() else name
