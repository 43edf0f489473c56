"""What a sentence is in its text: a heading, an item, or the first of a scene."""

import re

from topline.core.sentence import Kind, Sentence
from topline.frontend.documents.line_ends import WORD, is_title, last_character, leans_on
from topline.frontend.documents.outline import names_a_chapter
from topline.frontend.normalise import Token
from topline.frontend.normalise.number_names import cardinal
from topline.frontend.normalise.roman import roman_value
from topline.frontend.normalise.tokens import word
from topline.frontend.reading.events import Boundary

PLAIN_HEADING_WORDS = 6
"""The most that a line with only one capital may have, and yet pass for a heading."""

_NUMERAL = re.compile(r"([IVXLC]{1,8})(?:(\.? ?$|[.:)] | ?[—–]| -+ )| (?=[A-Z0-9\"']))")
_ALSO_NAMES = frozenset("C L CC CI CL CLI CV CX LI LIV LX XL XXX".split())
_CHAPTER_NUMBER = re.compile(r"(?:[IVXL]{1,7}|\d{1,3})\.")


class Structure:
    """Follows what the scanners declare, and guesses at the lines of which they say nothing."""

    def __init__(self) -> None:
        self.declared: Kind = ""
        self._opens_scene = self._has_begun = False
        self._last: Kind = ""
        """That of the paragraph's last sentence."""
        self._last_heading = ""

    def cross(self, boundary: Boundary) -> None:
        self._opens_scene |= boundary.scene and self._has_begun
        if boundary.paragraph:
            self.declared = self._last = ""

    def numeral(self, text: str, boundary: Boundary | None) -> Token | None:
        """The Roman numeral that the text before a boundary starts with, if it is a heading's."""
        if not (found := _NUMERAL.match(text)) or not (value := roman_value(found[1])):
            return None
        written, is_alone = found[1], found.end() == len(text)
        is_guessed = is_alone and boundary is not None and boundary.unstopped == "heading"
        if self.declared != "heading" and (self.declared or self._last or not is_guessed):
            return None
        before = _NUMERAL.match(self._last_heading)
        follows = before is not None and roman_value(before[1]) == value - 1
        if found[2] is None:  # "I Am Born", "IV Fluids"
            is_numeral = follows or (len(written) > 1 and written not in {"IV", *_ALSO_NAMES})
        else:
            is_in_index = len(written) == 1 and self._last_heading == chr(ord(written) - 1)
            is_numeral = follows or not (written in _ALSO_NAMES or is_in_index)
        return word(0, len(written), cardinal(value)) if is_numeral else None

    def placed(self, sentence: Sentence, boundary: Boundary | None) -> Sentence:
        """The next sentence with its kind. `boundary` is the one that ends it, if one does."""
        kind = self.declared or self._guess(sentence, boundary)
        if kind == "heading":
            self._last_heading = sentence.plain
        opens_scene, self._opens_scene = self._opens_scene, False
        self._last, self._has_begun = kind, True
        if not (kind or opens_scene):
            return sentence
        return sentence.replace(kind=kind, opens_scene=opens_scene)

    def _guess(self, sentence: Sentence, boundary: Boundary | None) -> Kind:
        line = sentence.plain
        is_first = sentence.opens_paragraph or self._last == "heading"
        alone = boundary.unstopped if boundary else ""
        if is_first and names_a_chapter(line) and is_title(line.removesuffix(".")):
            return "heading"
        if is_first and alone and _CHAPTER_NUMBER.fullmatch(line):
            return "heading"
        if boundary and boundary.underlines and is_first:
            return "heading"
        if not last_character(line).isalnum() or leans_on(line) or sentence.words[-1].quoted:
            # "A SCANDAL IN BOHEMIA." after its number
            return "heading" if self._last == "heading" and line.isupper() and alone else ""
        if not alone:
            return "item" if self._last == "item" else ""
        is_short = not line[0].islower() and len(WORD.findall(line)) <= PLAIN_HEADING_WORDS
        if is_first and alone == "heading" and (is_short or is_title(line)):
            return "heading"
        is_first &= "\n" not in sentence.text
        return "item" if is_first or alone == "item" or self._last == "item" else ""
