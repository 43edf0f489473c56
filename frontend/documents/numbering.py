"""The labels of a numbered list's items."""


def label(number: int, style: str) -> str:
    """An item's label in one of HTML's styles. A Roman numeral is given as the number it is."""
    if style in ("a", "A") and 0 < number <= 26:
        return chr(ord(style) + number - 1)
    return str(number)


def whole_number(written: str, default: int) -> int:
    written = written.strip()
    return int(written) if written.isdecimal() and len(written) < 10 else default
