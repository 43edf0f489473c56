"""What punctuation means where it stands: which quotation marks open, and which dashes phrase."""

import re

MAX_DEPTH = 8
"""Brackets that never close, as in ":(", must not pile up."""

_MARK = re.compile(r"""\.(?: ?\.)+|…|-{2,}|[-–—.,;:!?"'()\[\]{}]|[•·∙◦▪‣|¦/]++""")
_EITHER_OR = re.compile(r"(?i)\b(?:and / or|he / she|his / her|him / her|\w / \w)\b")
_LATER_MARK = re.compile(r"""(?P<closes>[.,;:!?…—-]'(?!\w))|(?<!\w)'(?=[A-Z])|(?P<ends>\w'$)""")
_ELISION = re.compile(
    r"(?:tis|twas|twere|twill|twould|em|cause|til|till|bout|round|n|\d\ds?)\b(?!')", re.IGNORECASE
)
_SEPARATORS = "•·∙◦▪‣|¦/"
_OPENS = re.compile(r" '(?!(?:em|im|er|e|n|til|cause|bout)\b)\w")
_LEADS_IN = " ([{—–-\"'"


class Nesting:
    """The quotations and brackets that are open. It lasts for a paragraph."""

    def __init__(self) -> None:
        self._open: list[str] = []
        self._quote_age = 0
        self.quoted = self.bracketed = False

    def pass_word(self) -> None:
        self._quote_age += 1

    def read(self, text: str, start: int, end: int) -> tuple[str, str]:
        """What `text[start:end]` puts after the last word, and what it opens before the next."""
        closing = opening = ""
        for match in _MARK.finditer(text, start, end):
            mark = match[0]
            before = text[match.start() - 1 : match.start()] or " "
            after = text[match.end() : match.end() + 1] or " "
            if mark in "([{":
                opening += self._push("(")
            elif mark in ")]}":
                self._pop("(")
                closing, opening = (closing, opening[:-1]) if opening else (closing + ")", "")
            elif mark in "\"'":
                if self._opens(mark, before, after, text, match.end()):
                    opening += self._push(mark)
                elif self._closes(mark, before, text, match.end()):
                    self._pop(mark)
                    closing, opening = (closing, opening[:-1]) if opening else (closing + '"', "")
            elif mark[0] in "-–—":
                closing += "—" * _is_dash(mark, before, after, text, match.start())
            elif mark[0] in _SEPARATORS:
                near = _EITHER_OR.finditer(text, max(match.start() - 5, 0), match.end() + 6)
                closing += "—" * (before == after == " " and not any(near))
            elif len(mark) > 1 or mark == "…":
                closing += "…"
            elif mark not in ".:" or not (after.isalnum() and (mark == "." or before.isalnum())):
                closing += mark
        return closing, opening

    def _opens(self, mark: str, before: str, after: str, text: str, end: int) -> bool:
        if mark == "'" and (after == " " or _ELISION.match(text, end)):
            return False
        if mark == "'" == "".join(self._open[-1:]) and before == " " and after.islower():
            return False  # 'Give 'im one'
        if after == " ":
            return before == " " and mark not in self._open and end < len(text)
        if before in "—–-\"'" and self._open[-1:] == [mark]:
            return before == mark
        if after in ",;:!?)" or before.isalnum():
            return False
        return before in _LEADS_IN or (mark not in self._open and after.isalnum())

    def _closes(self, mark: str, before: str, text: str, end: int) -> bool:
        if mark == '"':
            return mark in self._open or not before.isdigit()
        if mark not in self._open or before == " " or _ELISION.match(text, end):
            return False
        # Within a longer quotation, "the dogs' bowls" and "goin' home" are apostrophes.
        following = text[end : end + 2]
        later = _LATER_MARK.search(text, end) if before.isalpha() and following[:1] == " " else None
        if later and later.lastgroup and not _OPENS.search(text, end, later.start()):
            return False
        is_inflection = text.endswith(("s'", "in'", " o'"), 0, end) and following[1:].islower()
        return not (is_inflection and self._quote_age > 3)

    def _push(self, mark: str) -> str:
        self._open = [*self._open[-MAX_DEPTH:], mark]
        self._quote_age *= mark == "("
        self._update()
        return "(" if mark == "(" else '"'

    def _pop(self, mark: str) -> None:
        if mark in self._open:
            del self._open[len(self._open) - 1 - self._open[::-1].index(mark) :]
            self._update()

    def _update(self) -> None:
        self.bracketed = "(" in self._open
        self.quoted = '"' in self._open or "'" in self._open


def _is_dash(mark: str, before: str, after: str, text: str, start: int) -> bool:
    if mark == "-":
        return not after.isalnum() and (not before.isalnum() or after in "\"'")
    if mark == "–" and before.isalnum() and after.isalnum():  # London–Paris
        first = text[text.rfind(" ", 0, start) + 1]
        return first.islower() or after.islower()
    return True
