"""Split text into tokens as the English Web Treebank does.

spaCy's own English rules differ from the treebank's (at "e-mail", "!!" or a telephone number),
split words such as "wed" and "id", and take longer to load than the whole network.
"""

import re

# The treebank splits words at hyphens, except after these.
_BOUND_PREFIXES = (
    "a anti co counter de e ex inter mid mis multi neo non over post pre pro re semi sub un vice"
)
_ABBREVIATIONS = (
    "Mr Mrs Ms Messrs Dr Prof Rev Hon St Mt Ft Jr Sr Esq Capt Col Gen Lt Maj Sgt Adm Gov Sen Rep "
    "Pres Inc Ltd Co Corp Bros Dept Ave Blvd Rd Jan Feb Mar Apr Jun Jul Aug Sep Sept Oct Nov Dec "
    "Ph.D Vol Fig vs v etc viz cf ca approx ext pp lb lbs oz ft"
)
_DOMAINS = "com org net edu gov io uk ca doc docx pdf xls txt htm html jpg png"


def _any_of(words: str) -> str:
    return "(?:" + "|".join(map(re.escape, words.split())) + ")"


_LETTER = r"[\w\u0300-\u036f]"  # with combining accents
_CLITIC = r"(?i:n['’]t|['’](?:s|m|d|re|ve|ll))\b"
_LAST = r"""[\s"'”’)\]]*$"""  # only closing marks are left, so a stop here ends the sentence
_TOKEN = re.compile(
    rf"""
      \s+
    | (?:https?://|www\.)[^\s<>"]*[\w/]
    | \w[\w.+-]{{0,63}}@\w[\w.-]*\w
    | \w[\w.-]{{0,63}}\.{_any_of(_DOMAINS)}\b
    | (?:[A-Za-z]\.)+[A-Za-z]\b(?:\.(?!{_LAST}))?
    | (?:{_any_of(_ABBREVIATIONS)}|[A-HJ-Z]|No(?=\.\ ?\d))\.(?!\.|{_LAST})
    | (?:\d{{3}}-)?\d{{3}}-\d{{4}}\b                         # a telephone number
    | \d+(?:[.,:/]\d+)+
    | \d+(?=(?i:[ap]m|k|km|kg|[cm]m|mph|[gm]b|lbs?|oz|ft|hrs?)\b)
    | (?<={_LETTER}){_CLITIC}
    | (?i:can(?=not\b)|gon(?=na\b)|wan(?=na\b)|got(?=ta\b))
    | (?i:(?:do|does|did|is|was|are|were|has|have|had|could|would|should)(?=nt\b))
    | (?i:['’](?:em|tis|twas|til)\b|[bw]/[co]\b) | ['’]\d0s\b | [A-Z]+&[A-Z]+\b
    | (?i:{_any_of(_BOUND_PREFIXES)}-(?=\w))?
      {_LETTER}(?:(?!{_CLITIC})(?:{_LETTER}|['’](?=\w)))*
    | (?<!\S)[:;]-?[()DP](?!\S)                              # an emoticon
    | [.!?]+
    | ([-—*=_+$<>~\#])\1*
    | .
    """,
    re.VERBOSE,
)


def split_tokens(text: str) -> tuple[list[str], list[bool]]:
    """Return the tokens, and whether a space follows each. Other white space is a token."""
    tokens: list[str] = []
    spaces: list[bool] = []
    for match in _TOKEN.finditer(text):
        token = match[0]
        if token[0] == " " and tokens:
            spaces[-1], token = True, token[1:]
        if token:
            tokens.append(token)
            spaces.append(False)
    return tokens, spaces
