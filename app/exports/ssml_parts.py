"""What every dialect of SSML writes alike: a token's reading, and attributes' values."""

from collections.abc import Callable, Sequence
from html import escape

from topline.core.sentence import PHRASE_BREAK
from topline.exports.written import WrittenToken, one_line
from topline.lexicon.dictionary import letter_phones
from topline.lexicon.ipa import to_ipa
from topline.lexicon.syllables import unstressed

CONTRASTIVE = ("L+H*", "L+!H*")


def reading_of(
    token: WrittenToken, *, ipa: Callable[[Sequence[str]], str] = to_ipa, spells: bool = True
) -> str:
    """The written text, in an element that gives its reading where an engine might choose another.

    Without `spells`, letters are given as phones.
    """
    text, word = escape(token.text, False), token.words[0]
    if len(token.words) > 1 or _folded(word.text) != _folded(token.text):
        said = [w.text + "," * (w.break_index >= PHRASE_BREAK) for w in token.words[:-1]]
        alias = " ".join([*said, token.words[-1].text])
        return f'<sub alias="{attribute(alias)}">{text}</sub>'
    symbols = tuple(phone.symbol for phone in word.phones)
    is_spelt = word.request.phones and unstressed(symbols) == unstressed(letter_phones(word.text))
    if is_spelt and spells:
        return f'<say-as interpret-as="characters">{text}</say-as>'
    if word.request.phones or word.sense:
        return f'<phoneme alphabet="ipa" ph="{ipa(symbols)}">{text}</phoneme>'
    return text


def signed(value: float) -> str:
    return f"{value:+.2f}".rstrip("0").rstrip(".")


def attribute(text: str) -> str:
    return escape(one_line(text), False).replace('"', "&quot;")


def _folded(text: str) -> str:
    return text.lower().replace("’", "'")
