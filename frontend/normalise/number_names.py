"""The English names of numbers, in American style: no "and" after the hundreds."""

_ONES = """zero one two three four five six seven eight nine ten eleven twelve thirteen fourteen
fifteen sixteen seventeen eighteen nineteen""".split()
_TENS = "- - twenty thirty forty fifty sixty seventy eighty ninety".split()
_SCALES = """- thousand million billion trillion quadrillion quintillion sextillion septillion
octillion nonillion decillion""".split()
_IRREGULAR_ORDINALS = {
    "one": "first",
    "two": "second",
    "three": "third",
    "five": "fifth",
    "eight": "eighth",
    "nine": "ninth",
    "twelve": "twelfth",
}
MAX_DIGITS = 3 * len(_SCALES)
"""Longer numbers have no name that a listener knows, and are read digit by digit."""

_GROUPED = r"[0-9]{1,3}(?:,[0-9]{3}){1,30}|[0-9]{1,2}(?:,[0-9]{2}){1,4},[0-9]{3}"
NUMBER = rf"(?:(?:(?:{_GROUPED})(?![0-9])|[0-9]++)(?:\.[0-9]++)?|\.[0-9]++)"
"""The pattern of what `number` reads. Commas may mark thousands, or India's lakhs and crores."""


def digits(written: str, *, zero: str = "zero") -> str:
    """Each digit by its name; other characters are passed over."""
    return " ".join(_ONES[int(c)] if int(c) else zero for c in written if c.isdecimal())


def cardinal(value: int) -> str:
    if value < 20:
        return _ONES[value]
    if value < 100:
        return _TENS[value // 10] + (f" {_ONES[value % 10]}" if value % 10 else "")
    scale = min((len(str(value)) - 1) // 3, len(_SCALES) - 1)
    unit = _SCALES[scale] if scale else "hundred"
    head, rest = divmod(value, 1000**scale if scale else 100)
    return f"{cardinal(head)} {unit}" + (f" {cardinal(rest)}" * bool(rest))


def integer(written: str) -> str:
    """A whole number as a quantity, with or without separators."""
    bare = written.replace(",", "")
    return digits(bare) if len(bare) > MAX_DIGITS else cardinal(int(bare))


def number(written: str) -> str:
    """A whole or decimal number: "1,024", "2.50", ".5", "007"."""
    whole, point, decimals = written.partition(".")
    name = digits(whole) if whole[:1] in ("", "0") else integer(whole)
    return f"{name} point {digits(decimals)}".strip() if point else name


def ordinal(name: str) -> str:
    """The ordinal of a number's name: "twenty one" gives "twenty first"."""
    head, space, last = name.rpartition(" ")
    regular = last[:-1] + "ieth" if last.endswith("y") else last + "th"
    return head + space + _IRREGULAR_ORDINALS.get(last, regular)


def plural(name: str) -> str:
    """The plural of a number's name: "nineteen eighty" gives "nineteen eighties"."""
    if name.endswith("y"):
        return name[:-1] + "ies"
    return name + ("es" if name.endswith("x") else "s")


def two_digits(written: str) -> str:
    """The second half of a year or a time: "05" is "oh five"."""
    return digits(written, zero="oh") if written[0] == "0" else cardinal(int(written))


def in_pairs(written: str) -> str:
    """A year, house or room number of up to four digits: "nineteen oh six", "one twenty three"."""
    if not 3 <= len(written) <= 4 or written[0] == "0":
        return digits(written) if len(written) > 4 else number(written)
    if len(written) == 4 and written[1:3] == "00":
        return cardinal(int(written))
    tail = "hundred" if written.endswith("00") else two_digits(written[-2:])
    return f"{cardinal(int(written[:-2]))} {tail}"
