"""Reading: plain text, Markdown, SSML or a document in, sentences of spoken words out, as a stream.

A scanner (`blocks` with `inline`, `ssml`, or `documents`) finds text and tags, `elements` turns
tags into styles and breaks, and `sentences` cleans, normalises and divides the text. The scanners
are our own since every word must keep its offset in an input that is never held whole.
"""

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING

from topline.core.errors import InputError
from topline.core.sentence import Sentence
from topline.frontend.documents.prose import Opening, Prose
from topline.frontend.normalise import Spoken, tokenize
from topline.frontend.normalise.tokens import Protected, Words
from topline.frontend.reading import ssml
from topline.frontend.reading.azure import Azure
from topline.frontend.reading.blocks import Blocks
from topline.frontend.reading.cleaning import clean
from topline.frontend.reading.documents import Documents, starts_as_html, starts_as_subtitles
from topline.frontend.reading.elements import Elements
from topline.frontend.reading.events import Boundary, Event
from topline.frontend.reading.mathml import with_formulas
from topline.frontend.reading.sentences import Sentences
from topline.frontend.reading.skipping import Skipper, skipped_kinds
from topline.frontend.reading.source import Source
from topline.frontend.reading.stretches import share_out

if TYPE_CHECKING:
    from topline.lexicon.pronounce import Lexicon

__all__ = ["MARKUPS", "markup_shown", "read"]

MARKUPS = ("auto", "text", "markdown", "ssml", "html", "subtitles")


def read(
    chunks: Iterable[str],
    *,
    markup: str = "auto",
    lexicon: "Lexicon | None" = None,
    skip: str | Iterable[str] = (),
    skip_code: bool = False,
    cue_times: bool = False,
    eager: bool = False,
    quiet: bool = False,
) -> Iterator[Sentence]:
    """The sentences of a text, each given out one word into the next, however the text is cut up.

    A blank line or a `FLUSH` gives out the sentence before it at once. A `FLUSH` after a comma
    gives a `Draft` of it, and with `eager` so does each word that a listener is waiting for.
    `quiet` is for a text that will not be spoken, and so needs no warnings.

    "auto" is HTML, SSML or subtitles if the text starts so, and otherwise Markdown that spares
    plain text.
    """
    if markup not in MARKUPS:
        raise InputError(f"unknown markup {markup!r}; choose from {', '.join(MARKUPS)}")
    source = Source([chunks] if isinstance(chunks, str) else chunks, quiet=quiet)
    skipped = skipped_kinds(skip, code=skip_code)
    documents = Documents(source, skip_code="code" in skipped, cue_times=cue_times)
    azure = Azure(source)
    events = _events(source, documents, azure, markup, skipped, cue_times=cue_times)
    protected, by_role = (_protected(lexicon), lexicon.by_role) if lexicon else (None, None)
    gatherer = Sentences(source, protected, by_role, skip=skipped, eager=eager and not cue_times)
    sentences = gatherer.gather(events)
    return share_out(azure.paused(documents.timed(sentences)))


def markup_shown(source: Source) -> str:
    """The markup that the start of the unread text shows, and "auto" if it shows none."""
    if starts_as_html(source):
        return "html"
    if ssml.starts_as_ssml(source):
        return "ssml"
    return "subtitles" if starts_as_subtitles(source) else "auto"


def _events(
    source: Source,
    documents: Documents,
    azure: Azure,
    markup: str,
    skip: frozenset[str],
    *,
    cue_times: bool,
) -> Iterator[Event]:
    """Each part of the input in turn: a text in its own markup, or a document's prose."""
    part: Opening | Prose | None = Opening()
    skipper = Skipper(skip)
    while part is not None:
        if not isinstance(part, Prose):
            skipper = Skipper(skip)
        while not isinstance(part, Prose) and not source.peek(1) and source.resume():
            pass
        kind = part.markup if isinstance(part, Opening) and markup == "auto" else markup
        if isinstance(part, Prose):
            kind, scanned = "prose", documents.scan(part.blocks, source.offset)
            source.take(len(part))
        elif not source.peek(1):
            kind, scanned = "", iter(())
        elif (kind := markup_shown(source) if kind == "auto" else kind) == "html":
            scanned = documents.page()
        elif kind == "subtitles":
            scanned = documents.subtitles()
        elif kind == "ssml":
            scanned = azure.translate(with_formulas(ssml.scan(source), source))
        else:
            scanned = azure.translate(Blocks(source, kind, skip).scan())
        if cue_times and kind not in ("subtitles", ""):
            raise InputError("the input has no cues to start on time; give SRT or WebVTT subtitles")
        yield from skipper.kept(Elements(source, strict=kind == "ssml").interpret(scanned))
        is_prose, part = isinstance(part, Prose), source.next_part()
        if part is not None and not (is_prose and isinstance(part, Prose)):
            is_plain = kind in ("auto", "text", "markdown")  # it ends as at a blank line
            yield Boundary(source.offset, paragraph=True, unstopped="heading" if is_plain else "")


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
