"""Codes that mix letters and digits ("MP3", "A380", "221B"), and version numbers ("v3.11.7")."""

from topline.frontend.normalise.context import Pattern
from topline.frontend.normalise.letters import read_fragment, spell
from topline.frontend.normalise.number_names import digits, in_pairs, integer, number, plural
from topline.frontend.normalise.tokens import Token, say, word

_CODE = Pattern(
    r"[A-Za-z0-9]{1,256}+(?:(?<=[0-9])(?:\.[0-9]++(?!\.[0-9])|(?:,[0-9]{3}\b){1,6}|'s\b))?"
)
_RUNS = Pattern(r"[0-9][0-9,]*(?:\.[0-9]+)?|'s|[A-Z]?[a-z]{3,}|[A-Za-z]+")
_VERSION = Pattern(r"([vV](?=[0-9]+\.[0-9])|v)?[0-9]{1,9}(?:\.(?:[0-9]{1,9}|x\b)){0,9}(?![0-9])")
_VERSION_PARTS = Pattern(r"[0-9]+|.")
_VERSION_CUE = Pattern(
    r"(?:\b(?i:versions?|releases?|c?python|ver\.|sections?|kernel|firmware|ios|macos|ipados|numpy"
    r"|ubuntu|debian|django|node(?:\.js)?|php|perl|kotlin|postgres(?:ql)?|mysql|kubernetes|pytorch"
    r"|typescript|gcc|llvm|cuda|openssl|minecraft|pandas|scipy|cmake|linux|android|glibc)|§"
    r"|\b(?:Go|Rust|Ruby|Java|Swift|Scala|Julia|Rails|React|Git|Qt|OS X|Windows|Chapter|Figure"
    r"|Table|Exercise|Theorem)|\bv(?=[0-9])) ?(?:[<>=≥≤]=? ?)?"
    r"(?:[0-9][0-9.x]{2,9}\+?(?: ?[-–/] ?|, |,? (?:and|or|to|through|and not|but not) ))*"
)
_THOUSANDS = Pattern(r"[1-9][0-9]{0,2}(?:\.[0-9]{3}){1,4}\.000")
_LONGEST_NAMED_RUNS = 4
"""A code that changes more often between letters and digits is read character by character."""


def read_serial(text: str, start: int) -> list[Token] | None:
    if not (match := _CODE.match(text, start)):
        return None
    runs = list(_RUNS.finditer(text, start, match.end()))
    is_opaque = len(runs) > _LONGEST_NAMED_RUNS
    tokens: list[Token] = []
    for run in runs:
        written = run[0]
        if "." in written or "," in written:
            words = say(number(written))
        elif written.isdecimal():
            words = say(digits(written) if is_opaque else in_pairs(written))
        elif written == "'s" or (written == "s" and len(runs) == 3 and run is runs[-1]):
            last = tokens.pop()
            name = plural(" ".join(spoken.text for spoken in last.words))
            tokens.append(word(last.start, run.end(), name))
            break
        else:
            words = spell(written) if is_opaque and len(written) < 4 else read_fragment(written)
        tokens.append(word(*run.span(), words))
    return tokens


def read_version(text: str, start: int) -> list[Token] | None:
    """Numbers joined by full stops that are no decimal: "3.11" is "three point eleven"."""
    if not (match := _VERSION.match(text, start)):
        return None
    stops = match[0].count(".")
    if _THOUSANDS.fullmatch(match[0]):
        return [word(start, match.end(), integer(match[0].replace(".", "")))]
    if not (match[1] or stops > 1 or (stops and _VERSION_CUE.ending(text, start))):
        return None
    names = {"v": say("version"), "V": say("version"), ".": say("point"), "x": spell("x")}
    parts = _VERSION_PARTS.finditer(text, start, match.end())
    return [word(*part.span(), names.get(part[0]) or number(part[0])) for part in parts]
