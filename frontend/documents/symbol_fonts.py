"""The characters of Symbol and Wingdings, fonts that draw something else for each letter."""

_PRIVATE = 0xF000
"""Word stores such a font's character at this distance from its byte."""

_SYMBOL = {
    0x20: " !∀#∃%&∋()*+,−./0123456789:;<=>?≅ΑΒΧΔΕΦΓΗΙϑΚΛΜΝΟΠΘΡΣΤΥςΩΞΨΖ[∴]⊥_‾"
    "αβχδεφγηιϕκλμνοπθρστυϖωξψζ{|}∼",
    0xA0: "€ϒ′≤⁄∞ƒ♣♦♥♠↔←↑→↓°±″≥×∝∂•÷≠≡≈…|—↵ℵℑℜ℘⊗⊕∅∩∪⊃⊇⊄⊂⊆∈∉∠∇®©™∏√⋅¬∧∨⇔⇐⇑⇒⇓◊⟨®©™∑",
    0xF1: "⟩∫",
}
_WINGDINGS = {0x20: " ", 0x28: "☎", 0x2A: "✉", 0x4A: "☺😐☹", 0x6C: "●", 0x6E: "■□", 0x9F: "•"}
_WINGDINGS |= {0xA7: "▪☐", 0xD8: "➤", 0xDF: "←→↑↓", 0xE7: "←→↑↓", 0xFB: "✗✓☒☑"}
_FONTS = {
    font: {first + n: char for first, row in rows.items() for n, char in enumerate(row)}
    for font, rows in (("symbol", _SYMBOL), ("wingdings", _WINGDINGS))
}
_PICTURE_FONTS = ("wingdings", "webdings", "zapfdingbats", "zapf dingbats")


def drawn(text: str, font: str) -> str:
    """What a font draws for a text. An unknown picture stays private, and is reported as such."""
    font = font.lower()
    if font not in _FONTS and not font.startswith(_PICTURE_FONTS):
        return text
    table = _FONTS.get(font, {0x20: " "})
    codes = (ord(char) - _PRIVATE * (0 <= ord(char) - _PRIVATE < 0x100) for char in text)
    return "".join(table.get(code, chr(code + _PRIVATE * (code < 0x100))) for code in codes)


def symbol(code: str, font: str) -> str:
    """The character of a `w:sym`, whose code is four hexadecimal digits."""
    try:
        char = chr(int(code[:4], 16))
    except ValueError:
        return "\ufffd"
    meant = drawn(char, font)
    is_text_font = meant == char and "\uf020" <= char <= "\uf0ff" and _is_for_text(font)
    return chr(ord(char) - _PRIVATE) if is_text_font else meant


def _is_for_text(font: str) -> bool:
    return font.lower().startswith(("times", "arial", "calibri", "cambria", "courier", "aptos"))
