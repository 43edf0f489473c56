"""URLs, e-mail addresses, paths and file names, read piece by piece with their marks named."""

from topline.frontend.normalise.context import END, LATIN, Pattern, either
from topline.frontend.normalise.letters import read_fragment, spell
from topline.frontend.normalise.number_names import digits, in_pairs
from topline.frontend.normalise.symbols import MARK_NAMES
from topline.frontend.normalise.tokens import Spoken, Token, Words, say, word

_DOMAINS = """com org net edu gov mil int info biz io ai co dev app tv uk ca de fr au nz jp cn ru eu
    nl ch es br ly fm gg xyz""".split()
_EXTENSIONS = """txt pdf doc docx xls xlsx ppt pptx csv tsv json xml html htm css js ts py rb rs cpp
    java sh md rst yml yaml toml ini cfg conf log exe dll zip gz tar jpg jpeg png gif svg wav mp3
    mp4 mov avi flac php asp aspx sql bin dat bak tmp iso""".split()
_HIDDEN_FILES = "env gitignore bashrc zshrc htaccess venv git ssh".split()
_MODULES = "self cls os sys np pd df plt torch tf console numpy".split()
"""Before a full stop and a name these are code. Other dotted names show it by a call's bracket."""
_READINGS = {"jpg": "J peg", "jpeg": "J peg", "json": "Jason", "gmail": "G mail", "docx": "doc X"}
_SPELT = frozenset("edu exe us it in at no be io ai avi ini usr etc".split())
_WORDS = frozenset("co py com org gov biz dev wav".split())

_LABEL = rf"[{LATIN}0-9_][{LATIN}0-9_-]{{0,62}}+"
_NAME = r"[a-z_][A-Za-z0-9_]{1,40}+"
_TAIL = r"[!#-&(-;=?-~]{0,2000}"
"""What a URL may hold: any ASCII but spaces, quotation marks and angle brackets."""
_LAST = r"(?<![.,;:!?()\[\]*-])"
_ADDRESS = Pattern(
    rf"(?:(?:(?i:https?|s?ftp|file|ssh|git|wss?|s3)://|(?i:www)\.|mailto:){_TAIL}{_LAST}"
    rf"|[{LATIN}0-9_][{LATIN}0-9_.+%'-]{{0,63}}+@{_LABEL}(?:\.{_LABEL}){{0,6}}"
    rf"|(?:{_LABEL}\.){{1,6}}(?:{either(_DOMAINS + _EXTENSIONS)}|COM|ORG|NET|GOV|EDU|TXT|PDF|DOC"
    rf"|XLS|EXE|JPG){END}(?:(?::[0-9]{{2,5}})?/{_TAIL}{_LAST})?"
    rf"|(?<![\w/.])(?:~|\.\.?)?(?:/[\w.][\w.-]{{0,63}}+){{2,20}}/?{_LAST}"
    rf"|[A-Za-z]:\\[\w.\\-]{{0,260}}{_LAST}"
    rf"|(?<![\w.])\.(?:{either(_EXTENSIONS + _HIDDEN_FILES)}|com|org|net|NET){END}"
    rf"|(?:{_NAME}\.){{1,6}}{_NAME}(?=\()|(?:{either(_MODULES)})(?:\.{_NAME}){{1,6}})"
)
_LATIN_LETTER = Pattern(f"[{LATIN}]")
_PIECES = Pattern(
    rf"(?:Mc(?=[A-Z]))?[A-Z]?[a-z]+(?![{LATIN}])|[A-Z]?[a-z]+(?=[A-Z])|[{LATIN}]+|[0-9]+|."
)


def _letters(written: str, *, ends_name: bool) -> Words:
    key = written.lower()
    if not written.isascii():
        return (Spoken(written),)
    if key in _READINGS:
        parts = _READINGS[key].split()
        return tuple(spell(part)[0] if len(part) == 1 else Spoken(part) for part in parts)
    if key in _WORDS:
        return (Spoken("pie" if key == "py" else written),)
    return spell(written) if ends_name and key in _SPELT else read_fragment(written)


def read_electronic(text: str, start: int) -> list[Token] | None:
    match = _ADDRESS.match(text, start)
    if not match or not all(c.isascii() or c.isalpha() for c in match[0]):
        return None
    tokens: list[Token] = []
    for piece in _PIECES.finditer(text, start, match.end()):
        written = piece[0]
        if written.isdecimal():
            is_year = len(written) == 4 and written[:2] in ("19", "20")
            words = say(in_pairs(written) if is_year else digits(written))
        elif written in MARK_NAMES:
            words = say("dot" if written == "." else MARK_NAMES[written])
        elif len(written) == 1 and not _LATIN_LETTER.match(written):
            return tokens or None
        else:
            words = _letters(written, ends_name=text[piece.start() - 1 : piece.start()] == ".")
        tokens.append(word(*piece.span(), words))
    return tokens
