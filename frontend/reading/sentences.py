"""Gather text into sentences, giving each out as soon as the next has begun."""

import copy
import re
from bisect import bisect_right
from collections import deque
from collections.abc import Generator, Iterable, Iterator
from itertools import takewhile

from topline.core.limits import MAX_TOKEN_CHARS
from topline.core.phones import VOICELESS
from topline.core.sentence import Sentence, Word
from topline.frontend.normalise import Spoken, Token, ends_sentence, tokenize
from topline.frontend.normalise.tokens import Protected
from topline.frontend.reading import drafts, joints, pauses
from topline.frontend.reading.cleaning import Cleaned
from topline.frontend.reading.delimiters import REACH_CHARS, with_delimiters
from topline.frontend.reading.events import Bookmark, Boundary, Declared, Event, Gap, Text
from topline.frontend.reading.pauses import Note
from topline.frontend.reading.punctuation import Nesting
from topline.frontend.reading.skipping import kept_tokens
from topline.frontend.reading.source import Source
from topline.frontend.reading.structure import Structure
from topline.frontend.reading.words import (
    ByRole,
    make_words,
    plain_text,
    punctuated,
    report_unspeakable,
)

WINDOW_CHARS = 900
"""The most text, to the next space, that is tokenized at once: well over 100 ordinary words."""
CONTINUATION = "L-H%"

_STOP = re.compile(r"""[!?…‽]|\.(?![^\W_])|[-–—](?=["'] )""")
_LETTER = re.compile(r"[A-Za-z0-9À-ÖØ-öø-ÿ]")
_NEXT_WORD = re.compile(r"[\W_]{1,20}+")
_WORD = re.compile(r"\S*+ ")
# A reporting clause takes a few words to show: "Why?" Mr. Lee asked.
_REPORT = re.compile(r"(?:\S*+ ){5}")
_UNBROKEN = re.compile(r"\S{60}")  # code or data, in which no sentence ends
_POSSESSIVE = re.compile(r"'s\b")
_SIBILANTS = frozenset("S Z SH ZH CH JH".split())


class Sentences:
    """Positions are into the cleaned text that is not yet part of a sentence."""

    def __init__(
        self,
        source: Source,
        protected: Protected | None,
        by_role: ByRole | None,
        *,
        skip: frozenset[str] = frozenset(),
        eager: bool = False,
    ) -> None:
        self._skip = skip
        self._source, self._protected, self._by_role = source, protected, by_role
        self._cleaned = Cleaned()
        self._nesting = Nesting()
        self._structure = Structure()
        self._notes: list[tuple[int, Note]] = []
        self._early: list[Note] = []
        """Breaks and marks from before all of the cleaned text."""
        self._fixed: deque[Token] = deque()
        """Tokens that are settled, and empty ones where markup has cut the text."""
        self._origin = 0
        """How much cleaned text has been dropped. Only `_fixed` counts from the very start."""
        self._searched = self._tries = 0
        self._edge: Gap | None = None
        self._held: Sentence | None = None
        """The last sentence, until it is known what follows it."""
        self._trailing: list[Note] = []
        self._previous = ""
        """The plain text of the last sentence."""
        self._new_paragraph = True
        self._is_promised = False
        """Whether the last sentence has gone out saying that its paragraph goes on."""
        self._eager, self._wanted = eager, 0
        """How many more words would give a waiting listener enough to go on with."""
        self._want(drafts.ENOUGH_WORDS)

    def gather(self, events: Iterable[Event]) -> Iterator[Sentence]:
        cleaned = self._cleaned
        for event in events:
            if isinstance(event, Text):
                self._add(event)
                yield from self._split(None)
                if self._wanted and drafts.is_worth_drafting(cleaned.text):
                    yield from self._draft(is_due=False)
            elif isinstance(event, Declared):
                self._structure.declared = event.kind
            elif isinstance(event, Boundary):
                if event.is_flush and (yield from self._go_on(event)):
                    continue
                yield from self._split(event)
                self._structure.cross(event)
                if event.paragraph:
                    self._new_paragraph |= not self._is_promised
                    self._nesting = Nesting()
                if event.releases:
                    yield from self._release(0, whole=True)
                if event.is_flush:
                    self._is_promised = False
                    self._want(drafts.ENOUGH_WORDS)
                self._source.forget(event.offset - REACH_CHARS)
            elif isinstance(event, Bookmark):
                self._notes.append((len(cleaned.text), event))
            elif event == Gap():
                self._edge = self._edge or event
            else:
                self._edge, end = event, len(cleaned.text)
                self._notes.append((end, event))
                cut = _moved(Token(end, end, "punctuation"), self._origin)
                if not self._fixed or self._fixed[-1] != cut:
                    self._fixed.append(cut)
        yield from self._split(Boundary(self._source.offset))
        if self._held:
            yield _closed(self._held, self._unplaced(), closes_paragraph=True, closes_text=True)
        elif self._origin and any(isinstance(n, Gap) and n.pause_s for n in self._unplaced()):
            self._source.warn("a pause after the last blank line is left out; put it before that")

    def _want(self, words: int) -> None:
        self._wanted = max(words, 0) if self._eager else 0
        self._source.is_awaited = self._wanted > 0

    def _go_on(self, flush: Boundary) -> Generator[Sentence, None, bool]:
        """Give out a draft at a `FLUSH`, if a comma shows that the sentence has not ended."""
        if not drafts.ends_in_comma(self._cleaned.text):
            return False
        self._add(Text(" ", flush.offset, flush.offset))
        yield from self._split(flush, keeps_last=True)
        if letter := _LETTER.search(self._cleaned.text):
            yield from self._release(letter.start())
        for draft in self._draft(is_due=True):
            yield draft
            self._want(len(draft.words) + drafts.ENOUGH_WORDS)
            return True
        return False

    def _draft(self, *, is_due: bool) -> Iterator[Sentence]:
        """The sentence that a copy of this reader would make if the text ended here."""
        if self._held:
            return
        shared = (self._source, self._protected, self._by_role, *self._cleaned.origins)
        twin = copy.deepcopy(self, {id(each): each for each in shared})
        if any(twin._split(Boundary(self._source.offset))) or not twin._held:
            return
        closed = _closed(twin._held, twin._unplaced(), ends_sentence=False)
        if not any(word.style.stretches for word in closed.words):  # which need their whole length
            draft = drafts.Draft(**vars(closed), is_due=is_due, wanted=self._wanted)
            yield draft.replace(closes_paragraph=False, closes_text=False)

    def _unplaced(self) -> list[Note]:
        return self._trailing + self._early + [note for _, note in self._notes]

    def _add(self, piece: Text) -> None:
        cleaned = self._cleaned
        if self._edge and piece.text:
            last = cleaned.text[-1:]
            is_apart = last.isalnum() or (self._edge != Gap() and last in tuple(".,;:!?"))
            if is_apart and piece.text[0].isalnum():
                cleaned.add(Text(" ", piece.start, piece.start))
            self._edge = None
        if not cleaned.text:
            self._source.forget(piece.start - REACH_CHARS)
        start = len(cleaned.text)
        cleaned.add(piece)
        if piece.words and len(cleaned.text) > start:
            token = Token(start, len(cleaned.text), "word", piece.words)
            self._fixed.append(_moved(token, self._origin))

    def _split(self, boundary: Boundary | None, *, keeps_last: bool = False) -> Iterator[Sentence]:
        cleaned, final = self._cleaned, boundary is not None
        while cleaned.text:
            if self._held and (letter := _LETTER.search(cleaned.text)) and letter.start() < 3:
                yield from self._release(letter.start())
            end = self._window(final=final)
            if not end:
                return
            if not self._fixed and (numeral := self._structure.numeral(cleaned.text, boundary)):
                self._fixed.append(_moved(numeral, self._origin))
            tokens = self._tokens(end)
            is_last = final and end == len(cleaned.text)
            size = self._sentence_size(tokens)
            ended = size > 0
            size = size or len(tokens)
            places = [index for index in range(size) if tokens[index].words]
            is_long = sum(len(tokens[index].words) for index in places) > joints.MAX_WORDS
            is_full = not ended and not is_last and end > WINDOW_CHARS
            if (is_long or is_full) and len(places) > 1:
                cut = joints.best_joint(cleaned.text, tokens[:size])
                if tokens[cut].start == tokens[cut - 1].end:
                    self._fix(tokens)
                yield from self._take(tokens[:cut], None, runs_on=True)
            elif not places and (is_last or is_full):
                report_unspeakable(cleaned.text, tokens, self._source)
                self._drop(end)
            elif is_last and keeps_last and not ended:
                return
            elif ended or is_last or is_full:
                yield from self._take(tokens[:size], None if ended else boundary, runs_on=is_full)
            else:
                # After a few abbreviations, skip ahead by a share, to keep the time linear.
                self._tries += 1
                self._searched = max(self._searched + 1, cleaned.text.rfind(" ", 0, end - 1))
                self._searched += self._searched // 4 * (self._tries > 3)

    def _window(self, *, final: bool) -> int:
        """Where the text to try ends: a word past the next stop. 0 means wait for more."""
        text = self._cleaned.text
        end = 0
        if stop := _STOP.search(text, self._searched, WINDOW_CHARS + 1):
            self._searched, space = stop.start(), text.find(" ", stop.end())
            if space > 0 and (letter := _NEXT_WORD.match(text, space)):
                is_quoted = text[space - 1] in "\"'" and text[stop.start()] != "."
                ahead = (_REPORT if is_quoted else _WORD).match(text, letter.end())
                end = ahead.end() if ahead else 0
        if not end and len(text) > WINDOW_CHARS:
            end = text.find(" ", WINDOW_CHARS) + 1
            start = text.rfind(" ", 0, WINDOW_CHARS) + 1
            if (end or len(text)) - start > MAX_TOKEN_CHARS + 1:
                raise self._source.too_long(self._cleaned.starts[start])
        if end and self._fixed:
            near = self._fixed_before(min(end, WINDOW_CHARS + 1))
            if near and near[-1].end > min(end, WINDOW_CHARS):
                end = near[-1].end + 2 * text.startswith("'s", near[-1].end)
        return end or (len(text) if final else 0)

    def _tokens(self, end: int) -> list[Token]:
        text = self._cleaned.text
        tokens: list[Token] = []
        at = 0
        for fixed in [*self._fixed_before(end), Token(end, end, "punctuation")]:
            if fixed.start > at:
                previous = "" if at else self._previous
                found = tokenize(text[at : fixed.start], protected=self._protected, after=previous)
                tokens += [_moved(token, at) for token in found] if at else found
            if at <= fixed.start < fixed.end:
                tokens.append(_with_possessive(fixed, text, end))
                at = tokens[-1].end
            at = max(at, fixed.end)
        for index in range(len(tokens) - 1, -1, -1) if end > joints.MAX_WORDS else ():
            if len(tokens[index].words) > joints.MAX_WORDS:
                tokens[index : index + 1] = joints.divided(tokens[index])
        return kept_tokens(text[:end], tokens, self._skip) if self._skip else tokens

    def _fixed_before(self, position: int) -> list[Token]:
        near = takewhile(lambda token: token.start < self._origin + position, self._fixed)
        return [_moved(token, -self._origin) for token in near]

    def _fix(self, tokens: list[Token]) -> None:
        """Keep tokens as they were read, since the rest of a long number would read otherwise."""
        while self._fixed and self._fixed[0].start < self._origin + tokens[-1].end:
            self._fixed.popleft()
        self._fixed.extendleft(_moved(token, self._origin) for token in reversed(tokens))

    def _sentence_size(self, tokens: list[Token]) -> int:
        """How many tokens make the first sentence; 0 unless a word of the next one follows."""
        cleaned = self._cleaned
        text = cleaned.text
        places = [index for index, token in enumerate(tokens) if token.words]
        for index in range(places[0], places[-1]) if places else ():
            last = text[tokens[index].end - 1]
            if last.isalnum() or last == "," or _UNBROKEN.match(text, tokens[index].end):
                continue
            if not ends_sentence(text, tokens, index):
                continue
            size = index + 1
            while not tokens[size].words and _trails(text, tokens[size]):
                size += 1
            # An alias has one span, which two sentences cannot share.
            if cleaned.starts[tokens[size].start] >= cleaned.ends[tokens[size - 1].end - 1]:
                return size
        return 0

    def _take(
        self, tokens: list[Token], boundary: Boundary | None, *, runs_on: bool
    ) -> Iterator[Sentence]:
        cleaned, text = self._cleaned, self._cleaned.text
        spoken = [token for token in tokens if token.words]
        yield from self._release(spoken[0].start)
        report_unspeakable(text, tokens, self._source)
        end = tokens[-1].end
        words = make_words(cleaned, tokens, self._nesting, self._source, self._by_role)
        if runs_on:
            request = words[-1].request.replace(break_index=4, tone=CONTINUATION, runs_on=True)
            words[-1] = words[-1].replace(request=request)
        elif "." in text[spoken[-1].end - 1 : end] and not words[-1].punctuation.strip(')"'):
            marks = "." + words[-1].punctuation  # the abbreviation's stop is the sentence's too
            words[-1] = punctuated(words[-1].replace(punctuation=""), marks)
        if self._notes or self._early:
            self._place_notes(words, spoken, end)
        span = with_delimiters(self._source, cleaned.starts[tokens[0].start], cleaned.ends[end - 1])
        sentence = Sentence(
            self._source.quote(*span),
            span,
            tuple(words),
            plain_text(text, tokens),
            opens_paragraph=self._new_paragraph,
        )
        self._held = self._structure.placed(sentence, boundary)
        self._new_paragraph = self._is_promised = False
        self._previous = self._held.plain
        self._source.forget(span[0] - REACH_CHARS)
        self._drop(end + text.startswith(" ", end))

    def _release(self, position: int, *, whole: bool = False) -> Iterator[Sentence]:
        """Give out the held sentence, now that a word is known to stand at `position`.

        With `whole`, no word may follow, so the sentence keeps every mark.
        """
        if not self._held:
            return
        between = [note for _, note in self._pop_notes(position)]
        notes = self._trailing + self._early + between
        own, self._early = pauses.divide(notes, at_least=len(notes if whole else self._trailing))
        held, self._held, self._trailing = self._held, None, []
        self._is_promised = not self._new_paragraph
        if self._wanted:
            self._want(self._wanted - len(held.words))
        yield _closed(held, own, closes_paragraph=self._new_paragraph, closes_text=False)

    def _place_notes(self, words: list[Word], spoken: list[Token], end: int) -> None:
        """Hand the breaks and marks up to `end` to the words. Those after the last word wait."""
        text, ends = self._cleaned.text, [token.end for token in spoken]
        firsts = [0]
        for token in spoken:
            firsts.append(firsts[-1] + len(token.words))
        groups, self._early = {0: self._early}, []
        for at, note in self._pop_notes(end):
            index = bisect_right(ends, at)
            within = _word_within(text, spoken[index], at) if index < len(spoken) else 0
            groups.setdefault(firsts[index] + within, []).append(note)
        self._trailing = groups.pop(len(words), [])
        for index, notes in groups.items():
            own, ahead = pauses.divide(notes) if index else ([], notes)
            if own:
                words[index - 1] = pauses.after(words[index - 1], own)
            words[index] = pauses.before(words[index], ahead)

    def _pop_notes(self, position: int) -> list[tuple[int, Note]]:
        count = bisect_right(self._notes, position, key=lambda note: note[0])
        popped, self._notes = self._notes[:count], self._notes[count:]
        return popped

    def _drop(self, length: int) -> None:
        self._cleaned.drop(length)
        self._early += [note for _, note in self._pop_notes(length)]
        self._notes = [(at - length, note) for at, note in self._notes]
        self._origin += length
        while self._fixed and self._fixed[0].start < self._origin:
            self._fixed.popleft()
        self._searched = self._tries = 0


def _moved(token: Token, distance: int) -> Token:
    return Token(token.start + distance, token.end + distance, token.kind, token.words)


def _closed(
    sentence: Sentence, notes: list[Note], *, ends_sentence: bool = True, **flags: bool
) -> Sentence:
    words = sentence.words
    if notes:
        words = (*words[:-1], pauses.after(words[-1], notes, ends_sentence=ends_sentence))
    return sentence.replace(words=words, **flags)


def _trails(text: str, token: Token) -> bool:
    """Whether what follows a sentence's stop still belongs to it, as a closing bracket does."""
    mark, following = text[token.start], text[token.end : token.end + 1]
    if mark in "([{" or (mark in "\"'" and following.isalnum()):
        return False
    if text[token.start - 1] != " ":
        return True
    return following == " " and (mark in ".!?…)]}" or token.kind == "unspeakable")


def _word_within(text: str, token: Token, at: int) -> int:
    """Which of a token's words a mark at `at` stands before, as in "May <mark/>5, 2020"."""
    if at <= token.start:
        return 0
    passed, rest = text.count(" ", token.start, at + 1), text[at : token.end].strip()
    last = len(token.words) - 1
    spoken = [word.text.lower() for word in token.words]
    if passed and rest.lower() in spoken[1:]:
        return spoken.index(rest.lower(), 1)
    return last if passed and rest.isalpha() else min(passed, last)


def _with_possessive(token: Token, text: str, end: int) -> Token:
    """A settled token with the 's that follows its element, if one does."""
    if not token.words or not _POSSESSIVE.match(text, token.end, end):
        return token
    last = token.words[-1]
    phones = last.phones
    if phones:
        voiceless = phones[-1] in VOICELESS
        phones += ("IH0", "Z") if phones[-1] in _SIBILANTS else ("S",) if voiceless else ("Z",)
    words = (*token.words[:-1], Spoken(last.text + "'s", phones))
    return Token(token.start, token.end + 2, "word", words)
