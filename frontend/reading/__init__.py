"""Reading: plain text, Markdown or SSML in, sentences of spoken words out, as a stream.

A scanner (`blocks` with `inline`, or `ssml`) finds text and tags, `elements` turns tags into styles
and breaks, and `sentences` cleans, normalises and divides the text. The scanners are our own since
every word must keep its offset in an input that is never held whole.
"""

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING

from topline.core.errors import InputError
from topline.core.sentence import Sentence
from topline.frontend.normalise import Spoken, tokenize
from topline.frontend.normalise.tokens import Protected, Words
from topline.frontend.reading import ssml
from topline.frontend.reading.blocks import Blocks
from topline.frontend.reading.cleaning import clean
from topline.frontend.reading.elements import Elements
from topline.frontend.reading.sentences import Sentences
from topline.frontend.reading.source import Source
from topline.frontend.reading.stretches import share_out

if TYPE_CHECKING:
    from topline.lexicon.pronounce import Lexicon

__all__ = ["MARKUPS", "read"]

MARKUPS = ("auto", "text", "markdown", "ssml")


def read(
    chunks: Iterable[str], *, markup: str = "auto", lexicon: "Lexicon | None" = None
) -> Iterator[Sentence]:
    """The sentences of a text, each given out one word into the next, however the text is cut up.

    A blank line or a `FLUSH` gives out the sentence before it at once.

    "auto" is SSML if the text starts as SSML, and otherwise Markdown that spares plain text.
    """
    if markup not in MARKUPS:
        raise InputError(f"unknown markup {markup!r}; choose from {', '.join(MARKUPS)}")
    return share_out(
        _read(Source([chunks] if isinstance(chunks, str) else chunks), markup, lexicon)
    )


def _read(source: Source, markup: str, lexicon: "Lexicon | None") -> Iterator[Sentence]:
    while not source.peek(1) and source.resume():
        pass
    is_ssml = markup == "ssml" or (markup == "auto" and ssml.starts_as_ssml(source))
    scanned = ssml.scan(source) if is_ssml else Blocks(source, markup).scan()
    events = Elements(source, strict=is_ssml).interpret(scanned)
    protected, by_role = (_protected(lexicon), lexicon.by_role) if lexicon else (None, None)
    yield from Sentences(source, protected, by_role).gather(events)


def _protected(lexicon: "Lexicon", *, in_alias: bool = False) -> Protected:
    """Let a user lexicon's entries claim tokens."""

    def claim(text: str, start: int) -> tuple[int, Words] | None:
        if not (entry := lexicon.match(text, start, in_alias=in_alias)):
            return None
        end, phones, alias = entry
        if phones:
            return end, (Spoken(text[start:end], phones),)
        tokens = tokenize(clean(alias or ""), protected=_protected(lexicon, in_alias=True))
        words = tuple(word for token in tokens for word in token.words)
        return (end, words) if words else None

    return claim
