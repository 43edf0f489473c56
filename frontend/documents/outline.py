"""Where chapters start, in a document or text that has no table of contents."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

from topline.frontend.documents.prose import PIECE_CHARS, Block, Opening, has_words, opening

LONGEST_TITLE_CHARS = 100

_NUMBER = (
    r"(?:\d{1,4}|(?-i:[IVXLC]{1,8})|(?:the )?(?:twenty|thirty|forty|fifty)?[- ]?(?:one|two|three"
    r"|four|five|six|seven|eight|nine|ten|eleven|twelve|\w{3,5}teen|twenty|thirty|forty|fifty"
    r"|first|second|third|[a-z]{3,9}th))"
)
_CHAPTER = re.compile(
    rf"(?=[A-Z])(?i:(?:chapter|part|book|stave|adventure|canto|act) {_NUMBER}"
    r"|prologue|epilogue|preface|foreword|afterword)(?:$|[.:]|\s++(?![a-z]))"
    r"|[IVXL]{1,7}\. ++[A-Z][^a-z]{6,}$"
)
_HASHES = re.compile(r" {0,3}(#{1,6})[ \t]")
_UNDERLINE = re.compile(r" {0,3}(?:(={2,}+)|-{2,}+)\s*+")
_OPENS_A_BLOCK = re.compile(r"[-*+•]\s|[>|\[#]|\d{1,3}[.)]\s++[a-z]")
_UNDERLINED_LINES = 2
_FACT = re.compile(r"""(?i:(title|author)): *+["']?(.+?)["']?\s*+$""")
_FACT_LINES = 40


def names_a_chapter(line: str) -> bool:
    """Whether a line is "CHAPTER IV.", "Part Two: The Storm", "Epilogue" or the like."""
    return len(line) <= LONGEST_TITLE_CHARS and bool(_CHAPTER.match(line.strip()))


def chapter_level(levels: Iterable[int]) -> int:
    """The depth down to which headings start chapters: the first at which there are two."""
    counts = Counter(filter(None, levels))
    enough = (level for level in sorted(counts) if sum(counts[n] for n in range(level + 1)) > 1)
    return next(enough, max(counts, default=0))


def with_chapters(blocks: Sequence[Block]) -> Iterator[Block | Opening]:
    titles = chapter_titles(blocks, top=chapter_level(block.level for block in blocks))
    for number, block in enumerate(blocks):
        if number in titles:
            yield opening(title=titles[number])
        yield block


def chapter_titles(blocks: Sequence[Block], *, top: int) -> dict[int, str]:
    """By index: the headings down to the depth `top`, and the blocks that only name a chapter."""
    named = {n for n, b in enumerate(blocks) if not b.is_code and names_a_chapter(b.title)}
    tops = {n for n, block in enumerate(blocks) if 0 < block.level <= top}
    headings = {n for n in named if blocks[n].level}
    # The lines of the contents follow one another.
    lines = named - headings if len(tops) < 2 else set()
    plain = {n for n in lines if n - 1 not in lines and n + 1 not in lines}
    return {n: blocks[n].title for n in sorted(tops | headings | plain)}


def lines_of(pieces: Iterable[str]) -> Iterator[str]:
    """Lines with their ends. A very long one comes in parts."""
    rest = ""
    for piece in pieces:
        *lines, rest = (rest + piece).splitlines(keepends=True) or [""]
        yield from lines
        if len(rest) > PIECE_CHARS:
            yield rest
            rest = ""
    if rest:
        yield rest


class TextOutline:
    """The headings of plain text or Markdown, found in one pass over its lines."""

    def __init__(self, lines: Iterable[tuple[str, str]]) -> None:
        """Each line comes with what is spoken of it."""
        self.facts: dict[str, str] = {}
        """The title and author, from front matter or from such a header as Project Gutenberg's."""
        found: dict[int, tuple[int, str]] = {}
        paragraph: list[tuple[str, str]] = []
        """The first lines of the paragraph so far, as written and as spoken."""
        held = None
        for number, (line, text) in enumerate(lines):
            bare = line.strip()
            if number < _FACT_LINES and (fact := _FACT.match(line[: 2 * LONGEST_TITLE_CHARS])):
                self.facts.setdefault(fact[1].lower(), fact[2])
            if held is not None and names_a_chapter(text):
                del found[held]  # the contents
            elif held is not None and text and not has_words(_CHAPTER.sub("", found[held][1])):
                is_title = len(text) < LONGEST_TITLE_CHARS / 2 and text[-1] not in ".,"
                found[held] = 0, found[held][1] + f" {text}" * is_title
            held = None
            heading = _HASHES.match(line) if text and text[0] != "#" else None
            if heading and len(text) <= 2 * LONGEST_TITLE_CHARS:
                found[number] = len(heading[1]), text
            elif paragraph and (underlined := _underlined(paragraph, line)):
                found[number - len(paragraph)] = underlined
            elif not paragraph and names_a_chapter(text) and not _OPENS_A_BLOCK.match(bare):
                found[number], held = (0, text), number
            paragraph = (
                [*paragraph[:_UNDERLINED_LINES], (bare, text)] if text and not heading else []
            )
        top = chapter_level(level for level, _ in found.values())
        is_headed = sum(0 < level <= top for level, _ in found.values()) > 1
        self.titles = {
            number: title
            for number, (level, title) in found.items()
            if 0 < level <= top or ((level or not is_headed) and names_a_chapter(title))
        }
        """By the number of the line."""


def _underlined(paragraph: list[tuple[str, str]], line: str) -> tuple[int, str] | None:
    """The depth and title of a heading, if `line` underlines one and is no rule after prose."""
    title = " ".join(text for _, text in paragraph)
    if not (underline := _UNDERLINE.fullmatch(line)) or len(paragraph) > _UNDERLINED_LINES:
        return None
    is_prose = not underline[1] and title[-1] in ".,;:" and not names_a_chapter(title)
    is_block = any(_OPENS_A_BLOCK.match(bare) and bare[0] != "[" for bare, _ in paragraph)
    if is_prose or is_block or len(title) > 2 * LONGEST_TITLE_CHARS:
        return None
    return 1 if underline[1] else 2, title
