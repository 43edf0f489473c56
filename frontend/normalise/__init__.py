"""Text normalisation: written tokens to spoken words, each word keeping its token's span."""

import re

from topline.frontend.normalise.number_names import NUMBER, number
from topline.frontend.normalise.tokens import Protected, Spoken, Token, Words, mark, word

__all__ = ["Spoken", "Token", "ends_sentence", "say_as", "tokenize"]

_TITLES = {"Mr": "mister", "Mrs": "misses", "Dr": "doctor", "Jr": "junior"}
_TOKEN = re.compile(
    rf"(?P<title>(?:Mrs|Mr|Dr|Jr)\b\.?)|(?P<number>{NUMBER})"
    r"|(?P<word>[A-Za-zÀ-ÖØ-öø-ɏ]+(?:'[A-Za-z]+)*)|(?P<mark>\.+|-+|[!-~—–…])|\S"
)


def tokenize(text: str, *, protected: Protected | None = None) -> list[Token]:
    """The tokens of cleaned text, in order, covering every character but the spaces."""
    tokens, at = [], 0
    while match := _TOKEN.search(text, at):
        start, at = match.span()
        if protected and (claim := protected(text, start)):
            at = claim[0]
            tokens.append(word(start, at, claim[1]))
        elif match["title"]:
            tokens.append(word(start, at, _TITLES[match[0].rstrip(".")]))
        elif match["number"] or match["word"]:
            tokens.append(word(start, at, match["word"] or number(match[0])))
        else:
            tokens.append(mark(start, at) if match["mark"] else Token(start, at, "unspeakable"))
    return tokens


def ends_sentence(text: str, tokens: list[Token], index: int) -> bool:
    """Whether the sentence ends after `tokens[index]`."""
    token = tokens[index]
    if token.kind != "punctuation" or text[token.start] not in ".!?…":
        return False
    return not text[token.end : token.end + 8].lstrip("\"') ")[:1].islower()


def say_as(
    text: str, interpret_as: str, format: str | None = None, detail: str | None = None
) -> Words | None:
    """The words for SSML's say-as, or None for an unknown kind or unfitting text."""
    if interpret_as in ("cardinal", "number") and re.fullmatch(NUMBER, text):
        return word(0, 0, number(text)).words
    return None
