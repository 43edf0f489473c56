"""Fractions and mixed numbers: "3/4", "2 1/2", "1½", "1/3rd"."""

import unicodedata

from topline.frontend.normalise.context import END, Pattern
from topline.frontend.normalise.number_names import integer, ordinal

_VULGAR = "¼-¾⅐-⅞"
_FRACTION = Pattern(
    rf"(?:(?P<whole>[0-9]{{1,6}})(?:[ +-](?=[0-9]{{1,2}}(?: / |[/⁄])[0-9]{{1,3}}(?![0-9]))"
    rf"| ?(?=[{_VULGAR}])))?(?:(?P<glyph>[{_VULGAR}])"
    r"|(?P<top>[0-9]{1,3}(?:,[0-9]{3}){1,3}|[0-9]{1,9})(?: / |[/⁄])"
    r"(?P<bottom>[1-9][0-9]{0,2}(?:,[0-9]{3}){1,3}|[1-9][0-9]{0,8})"
    rf"(?![0-9/]|\.[0-9])(?:(?i:(?:st|nd|rd|th)s?|s){END})?)"
)


def fraction(top: str, bottom: str, *, after_whole: bool = False) -> str:
    is_one = top == "1"
    if bottom == "1":
        return f"{integer(top)} over one"
    if bottom == "2":
        parts = "half" if is_one else "halves"
    else:
        parts = ("quarter" if bottom == "4" else ordinal(integer(bottom))) + "s" * (not is_one)
    if is_one and after_whole:
        return f"{'an' if parts[0] == 'e' else 'a'} {parts.removeprefix('one ')}"
    return f"{integer(top)} {parts}"


def find_fraction(text: str, start: int) -> tuple[int, str, bool] | None:
    """The end and name of a fraction at `start`, and whether it is below one."""
    match = _FRACTION.match(text, start)
    is_road = text[start - 1 : start] == "-" and text[start - 2 : start - 1].isupper()
    if not match or is_road:
        return None
    top, bottom = match["top"], match["bottom"]
    if match["glyph"]:
        top, bottom = unicodedata.normalize("NFKD", match["glyph"]).split("⁄")
    is_proper = int(top.replace(",", "")) < int(bottom.replace(",", ""))
    if not match["whole"]:
        return match.end(), fraction(top, bottom), is_proper
    if not is_proper:
        return None
    name = f"{integer(match['whole'])} and {fraction(top, bottom, after_whole=True)}"
    return match.end(), name, False
