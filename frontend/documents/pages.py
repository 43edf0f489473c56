"""What a printer puts round the text of a page: its number, and running heads and feet."""

import re

from topline.frontend.documents.line_ends import WORD, last_character

LONGEST_HEAD_CHARS = 100
IN_MARGINS = "in page numbers and running heads"

_ROMAN = r"(?=[ivxl])(?:xl|l?x{0,3})(?:ix|iv|v?i{0,3})"
_PAGE_NUMBER = re.compile(
    rf"[-–—\[(|•·~ ]*+(?:(?i:page|pg\.?|p\.) ?)?(?:\d{{1,4}}|{_ROMAN})"
    r"(?: ?(?i:of|/) ?\d{1,4})?[-–—\])|•·~ ]*+(?:(?i:p ?a ?g ?e))?"
)
_NAMES_ITS_PAGE = re.compile(
    r"(?i:\bpage \d{1,4}(?: of \d{1,4})?\]?$|^page \d{1,4}(?: of \d{1,4})? *[-–—|•·])"
    r"|^\d{1,4}(?:\s{2,}|\t| [|•·] )\S|\S(?:\s{2,}|\t| [|•·] )\d{1,4}$"
)
_NUMBERED_HEADING = re.compile(
    r"(?i)(?:chapter|part|book|section|lesson|step|question|exercise|slide|act|scene|day|figure"
    r"|table|appendix|article|unit) \d+\b|\d+[.)] "
)
_DIGITS = re.compile(r"\d{1,9}")


def is_page_number(line: str) -> bool:
    """Whether a line is "47", "- xii -", "Page 3 of 12" or the like."""
    return len(line) < LONGEST_HEAD_CHARS and bool(_PAGE_NUMBER.fullmatch(" ".join(line.split())))


def names_its_page(line: str) -> bool:
    """Whether a line is a title with a page number set off from it: "48   THE QUIET HARBOR"."""
    line = line.strip()
    is_short = len(" ".join(line.split())) < LONGEST_HEAD_CHARS and len(WORD.findall(line)) < 14
    is_named = is_short and bool(_NAMES_ITS_PAGE.search(line))
    return is_named and not _NUMBERED_HEADING.match(line) and " see page " not in line.lower()


def is_sentence(line: str) -> bool:
    """Whether a line ends as the text's do, and as no running head but a copyright notice does."""
    return last_character(line) in tuple(".!?") and not re.search(r"\d|©|reserved", line)


def signatures(line: str, page: int) -> set[str]:
    """What a running head on this page has in common with its like on others.

    That is its text, or its text but for one number that keeps step with the pages.
    """
    text = " ".join(line.split())
    if len(text) > LONGEST_HEAD_CHARS or not WORD.search(text) or text.endswith((",", '"', "”")):
        return set()
    numbers = list(_DIGITS.finditer(text))
    if _NUMBERED_HEADING.match(text):
        numbers = numbers[1:]
    return {text} | {f"{text[: n.start()]}\0{int(n[0]) - page}\0{text[n.end() :]}" for n in numbers}
