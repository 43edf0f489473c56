"""The labels of a numbered list's items."""

_ROMAN = ((1000, "m"), (900, "cm"), (500, "d"), (400, "cd"), (100, "c"), (90, "xc"), (50, "l"))
_ROMAN_UNITS = ((40, "xl"), (10, "x"), (9, "ix"), (5, "v"), (4, "iv"), (1, "i"))


def label(number: int, style: str) -> str:
    """An item's number in one of HTML's styles: "1", "a", "A", "i" or "I"."""
    if style in ("a", "A") and 0 < number <= 26:
        return chr(ord(style) + number - 1)
    if style in ("i", "I") and 0 < number < 4000:
        written = ""
        for value, letters in _ROMAN + _ROMAN_UNITS:
            count, number = divmod(number, value)
            written += letters * count
        return written.upper() if style == "I" else written
    return str(number)


def whole_number(written: str, default: int) -> int:
    written = written.strip()
    return int(written) if written.isdecimal() and len(written) < 10 else default
