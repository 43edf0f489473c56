"""Text in one plain form (NFC, single spaces, straight quotes), mapped back to the input."""

import re
import unicodedata
from functools import lru_cache

from topline.frontend.reading.events import Text

_UNCLEAN = re.compile(r"\xad[ \t]*[\r\n]+\s*|\s{2,}|[^ -_a-~]")
_PLAIN = {
    **dict.fromkeys("‘’‚‛‹›ʼʻ´`＇", "'"),
    **dict.fromkeys("“”„‟«»〝〞＂", '"'),
    **dict.fromkeys("‐‑﹣－", "-"),
    **dict.fromkeys("―⸺⸻﹘─━⎯", "—"),
    **dict.fromkeys("\x1c\x1d\x1e\x1f\u2800\u3164", " "),
    **dict.fromkeys("\u034f\ufffc", ""),
    "‒": "–",
    "。": ".",
    "、": ",",
}
# Ligatures, full-width forms and mathematical alphabets are only other shapes of plain letters.
# Other compatibility forms (½, ², ™) mean something, and are left to normalisation.
_SHAPES = re.compile("[Ĳĳſ\ufb00-\ufb06\uff01-\uff5e\U0001d400-\U0001d7ff]")


class Cleaned:
    """Cleaned text. Each character has its place in the input, and the `Text` that it came in."""

    def __init__(self) -> None:
        self.text = ""
        self.starts: list[int] = []
        self.ends: list[int] = []
        self.origins: list[Text] = []

    def add(self, piece: Text) -> None:
        raw, at = piece.text, 0
        parts = [self.text] if self.text else []
        for match in _UNCLEAN.finditer(raw):
            start, end = match.span()
            if start > at:
                self._copy(parts, piece, at, start)
            at = end
            plain = " " if raw[start].isspace() else _plain(raw[start])
            if not plain or (plain == " " and (not parts or parts[-1][-1] == " ")):
                continue
            start, end = _place(piece, start, end)
            if parts and unicodedata.combining(plain[0]) and parts[-1][-1] != " ":
                # A mark that makes no single character with its letter is left out.
                parts[-1] = parts[-1][:-1] + _composed(parts[-1][-1] + plain)
                self.ends[-1] = end
            else:
                parts.append(plain)
                self.starts += [start] * len(plain)
                self.ends += [end] * len(plain)
        if at < len(raw):
            self._copy(parts, piece, at, len(raw))
        self.text = "".join(parts)
        self.origins += [piece] * (len(self.text) - len(self.origins))

    def drop(self, length: int) -> None:
        self.text = self.text[length:]
        del self.starts[:length], self.ends[:length], self.origins[:length]

    def _copy(self, parts: list[str], piece: Text, start: int, end: int) -> None:
        start += piece.text[start] == " " and (not parts or parts[-1][-1] == " ")
        if start == end:
            return
        parts.append(piece.text[start:end])
        if piece.end is None:
            self.starts += range(piece.start + start, piece.start + end)
            self.ends += range(piece.start + start + 1, piece.start + end + 1)
        else:
            self.starts += [piece.start] * (end - start)
            self.ends += [piece.end] * (end - start)


def clean(text: str) -> str:
    cleaned = Cleaned()
    cleaned.add(Text(text, 0))
    return cleaned.text.rstrip()


def _place(piece: Text, start: int, end: int) -> tuple[int, int]:
    if piece.end is None:
        return piece.start + start, piece.start + end
    return piece.start, piece.end


def _composed(letter_and_mark: str) -> str:
    return unicodedata.normalize("NFC", letter_and_mark)[0]


@lru_cache(maxsize=4096)
def _plain(char: str) -> str:
    if char in _PLAIN:
        return _PLAIN[char]
    if "\x80" <= char <= "\x9f":  # Windows-1252 that was decoded as Latin-1
        meant = char.encode("latin-1").decode("cp1252", "ignore")
        return meant and _plain(meant)
    category = unicodedata.category(char)
    if category in ("Cc", "Cf") or "\ufe00" <= char <= "\ufe0f":
        return ""
    if category == "Cs":
        return "\ufffd"
    return unicodedata.normalize("NFKC" if _SHAPES.match(char) else "NFC", char)
