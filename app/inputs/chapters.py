"""A choice of chapters, as the command line gives it."""

import re

from topline.core.errors import InputError
from topline.inputs.document import Chapter, Document

_RANGE = re.compile(r"([0-9]{1,6})?(?:(-)([0-9]{1,6})?)?")


def chosen(document: Document, wanted: str | None) -> list[Chapter]:
    """The chapters that a list such as "1,3-5,9-" names, in its order. None is all of them."""
    chapters = document.chapters
    if not chapters:
        raise InputError(f"{document.name} has no words to speak; give some English text")
    numbers: dict[int, None] = {}
    for part in ["-"] if wanted is None else wanted.split(","):
        match = _RANGE.fullmatch("".join(part.split()).replace("–", "-"))
        if not match or not match[0]:
            raise InputError(f"{wanted!r} is no list of chapters; give their numbers, as in 1,3-5")
        first = int(match[1] or 1)
        last = int(match[3] or len(chapters)) if match[2] else first
        if not 1 <= first <= last <= len(chapters):
            raise InputError(
                f"{part.strip()!r} is not among the chapters of {document.name}, which are 1 to "
                f"{len(chapters)}; `topline chapters` lists them"
            )
        numbers |= dict.fromkeys(range(first, last + 1))
    return [chapters[number - 1] for number in numbers]
