"""PDF: the lines on each page, through pypdf. `layout` makes paragraphs of them."""

import logging
import math
import re
import warnings
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any, BinaryIO, NamedTuple

from topline.core.errors import InputError, ToplineError, ToplineWarning
from topline.core.extras import install_command
from topline.frontend.documents import footnotes
from topline.frontend.documents.layout import Line, blocks_of
from topline.frontend.documents.left_out import LeftOut
from topline.frontend.documents.outline import with_chapters
from topline.frontend.documents.pdf_cost import check_cost, entries, too_much
from topline.frontend.documents.prose import Contents, Run, has_words, in_pieces

MAX_PAGES = 20_000
SAME_LINE = 0.6
"""Text within this share of its size of a line's baseline is on that line."""

_INSTALL = f"install it with: {install_command('documents')}"
_ITALIC = re.compile(r"italic|oblique|-It$|CMTI", re.IGNORECASE)
_BOLD = re.compile(r"bold|CMBX", re.IGNORECASE)
_BULLETS = re.compile("[\ue000-\uf8ff]")
"""Word draws its bullets from the private-use area."""


class _Fragment(NamedTuple):
    text: str
    x: float
    y: float
    size: float
    font: str


def read_pdf(file: BinaryIO, name: str) -> Contents:
    try:
        import pypdf
    except ImportError:
        raise ToplineError(f"reading {name}, a PDF, needs pypdf; {_INSTALL}") from None
    if not (logger := logging.getLogger("pypdf")).handlers:
        logger.addHandler(logging.NullHandler())  # it reports each fault that it has mended
    size = file.seek(0, 2)
    with _as_refusal(name):
        reader = pypdf.PdfReader(file)
        if reader.is_encrypted and not reader.decrypt(""):
            raise InputError(f"cannot read {name}: it has a password; save it without one")
        if len(reader.pages) > MAX_PAGES:
            raise too_much(name, f"it has over {MAX_PAGES:,} pages")
        check_cost(reader.pages, size, name)
        pages = [_lines(page) for page in reader.pages]
        bare = [n for n, lines in enumerate(pages) if not any(has_words(x.text) for x in lines)]
        pictures = [n + 1 for n in bare if _forms(reader.pages[n])]
    if len(bare) == len(pages):
        raise InputError(
            f"cannot read {name}: it has no text, as when its pages are scanned pictures; "
            "add the text with an OCR program first"
        )
    if pictures and pictures != [1]:  # a cover
        listed = ", ".join(map(str, pictures[:10])) + ", ..." * (len(pictures) > 10)
        message = f"{name} has only a picture, and no text, on page {listed}; if scanned, use OCR"
        warnings.warn(message, ToplineWarning, stacklevel=2)
    title, author = _facts(reader)
    left_out = LeftOut()
    blocks = blocks_of(pages, left_out)
    left_out.report(name)
    return Contents(in_pieces(with_chapters(blocks)), title, author)


@contextmanager
def _as_refusal(name: str) -> Iterator[None]:
    """A damaged file can make pypdf raise an error of any kind."""
    try:
        yield
    except ToplineError:
        raise
    except Exception as error:
        kind = type(error).__name__
        if kind == "DependencyError":
            raise ToplineError(f"{name} is encrypted, and needs cryptography; {_INSTALL}") from None
        if kind == "LimitReachedError":
            raise too_much(name, "a part of it unpacks to too much") from None
        raise InputError(
            f"cannot read {name}: it is a damaged PDF ({str(error)[:80] or kind}); get another copy"
        ) from None


def _forms(page: Any) -> dict[str, Any]:
    """The pictures, and the reusable drawings, that a page may draw."""
    return entries(page["/Resources"], "/XObject") if "/Resources" in page else {}


def _facts(reader: Any) -> tuple[str, str]:
    with suppress(Exception):  # the text is worth reading without them
        return str(reader.metadata.title or "").strip(), str(reader.metadata.author or "").strip()
    return "", ""


def _lines(page: Any) -> list[Line]:
    rows: list[list[_Fragment]] = []
    is_ended = True

    def visit(text: str, matrix: list[float], own: list[float], font: Any, size: float) -> None:
        nonlocal is_ended
        a, b, c, d, e, f = matrix
        x, y = own[4] * a + own[5] * c + e, own[4] * b + own[5] * d + f
        up = own[2] * a + own[3] * c, own[2] * b + own[3] * d
        if abs(up[0]) > abs(up[1]):  # the page lies on its side
            x, y = (-y, x) if up[0] > 0 else (y, -x)
        size = abs(size) * math.hypot(*up)
        size = size if 0 < size < 1e4 and math.isfinite(x + y) else 1.0
        name = str(font.get("/BaseFont", "")) if hasattr(font, "get") else ""
        for number, part in enumerate(text.split("\n")):
            is_ended = is_ended or number > 0
            fragment = _Fragment(_BULLETS.sub("•", part), x, y - 1.2 * size * number, size, name)
            if part.strip() and is_ended and not (rows and _continues(rows[-1], fragment)):
                rows.append([])
            if rows and (part.strip() or not is_ended):
                rows[-1].append(fragment)
                is_ended = False

    page.extract_text(visitor_text=visit)
    return [_line(row) for row in rows]


def _continues(row: list[_Fragment], fragment: _Fragment) -> bool:
    """Whether a raised or lowered piece was taken for the start of a line."""
    first = row[0]
    is_near = abs(fragment.y - first.y) < SAME_LINE * max(first.size, fragment.size)
    return is_near and fragment.x > first.x and fragment.size != row[-1].size


def _line(row: list[_Fragment]) -> Line:
    sizes: Counter[float] = Counter()
    for fragment in row:
        sizes[round(fragment.size, 1)] += len(fragment.text.strip())
    size = sizes.most_common(1)[0][0]
    y = next(each.y for each in row if round(each.size, 1) == size and each.text.strip())
    runs: list[Run] = []
    for text, _, own_y, own_size, font in row:
        if runs and own_size < 0.85 * size and own_y > y - 0.05 * size:
            before = "".join(run.text for run in runs[-4:])
            text = footnotes.superscript(before.rstrip(), text) if text.strip() else text
            if before.endswith(" ") and text[:1] in tuple(footnotes.RAISED_DIGITS):
                runs[-1] = runs[-1]._replace(text=runs[-1].text.rstrip())
        elif not runs and own_size < 0.85 * size:
            text += " "  # a note's own number
        is_bold, is_italic = _BOLD.search(font), _ITALIC.search(font)
        runs.append(Run(text, emphasis="strong" if is_bold else "moderate" if is_italic else None))
    return Line(tuple(runs), row[0].x, y, size or 1.0)
