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
_HASHES = re.compile(r"(#{1,6})[ \t]++(.*?)(?:\s[\s#]*+|\s*+\{#[\w-]++\})?$")
_FENCE = re.compile(r"\s*+(?:```|~~~\w)")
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

    def __init__(self, lines: Iterable[str]) -> None:
        self.facts: dict[str, str] = {}
        """The title and author, from front matter or from such a header as Project Gutenberg's."""
        found: dict[int, tuple[int, str]] = {}
        in_fence, is_apart, held = False, True, None
        for number, line in enumerate(lines):
            bare = line.strip()
            if number < _FACT_LINES and (fact := _FACT.match(line[: 2 * LONGEST_TITLE_CHARS])):
                self.facts.setdefault(fact[1].lower(), fact[2])
            if held is not None and names_a_chapter(bare):
                del found[held]  # the contents
            elif held is not None and bare and not has_words(_CHAPTER.sub("", found[held][1])):
                is_title = len(bare) < LONGEST_TITLE_CHARS / 2 and bare[-1] not in ".,"
                found[held] = 0, found[held][1] + f" {bare}" * is_title
            held = None
            in_fence ^= bool(_FENCE.match(line)) or (in_fence and bare.startswith("~~~"))
            if not in_fence and len(bare) <= 2 * LONGEST_TITLE_CHARS:
                if heading := _HASHES.match(line.rstrip()):
                    found[number] = len(heading[1]), re.sub(r"[*_`]", "", heading[2])
                elif is_apart and names_a_chapter(bare):
                    found[number], held = (0, bare), number
            is_apart = not bare
        top = chapter_level(level for level, _ in found.values())
        self.titles = {
            number: title
            for number, (level, title) in found.items()
            if 0 < level <= top or ((level or not top) and names_a_chapter(title))
        }
        """By the number of the line."""
