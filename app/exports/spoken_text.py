"""A line for each sentence, with its punctuation: the spoken words, or eSpeak's IPA for them."""

from collections.abc import Iterable, Iterator

from topline.core.sentence import PHRASE_BREAK, Sentence, Word
from topline.exports.written import one_line
from topline.lexicon.espeak_ipa import espeak_word

_AS_CLAUSE_MARKS = str.maketrans({"—": ",", "…": ",", ")": ",", '"': None})
_CLAUSE_MARKS = "?!.;:,"
"""Those that eSpeak passes on to Piper, the strongest first."""


def text_lines(sentences: Iterable[Sentence]) -> Iterator[str]:
    for sentence in sentences:
        words, line = sentence.words, ""
        for word, following in zip(words, (*words[1:], None), strict=True):
            text = _spelling(word, sentence.plain)
            line += word.opening + (text if line else text[:1].upper() + text[1:])
            line += _marks(word, is_last=not following).replace("—", " —" if following else "—")
            line += "-" if following and _is_hyphenated(word, following, sentence.plain) else " "
        yield one_line(line).strip() + "\n"


def espeak_lines(sentences: Iterable[Sentence]) -> Iterator[str]:
    for sentence in sentences:
        parts = []
        for index, word in enumerate(sentence.words, 1):
            is_last = index == len(sentence.words)
            marks = _marks(word, is_last=is_last).translate(_AS_CLAUSE_MARKS)
            mark = next((each for each in _CLAUSE_MARKS if each in marks), "." * is_last)
            if not mark and word.break_index > PHRASE_BREAK:
                mark = ","
            parts.append(espeak_word([phone.symbol for phone in word.phones]) + mark)
        yield " ".join(parts) + "\n"


def _marks(word: Word, *, is_last: bool) -> str:
    """A comma stands for a break that was asked for, as between the groups of a number."""
    is_asked = (word.request.break_index or 0) >= PHRASE_BREAK and not is_last
    return word.punctuation or "," * is_asked


def _spelling(word: Word, plain: str) -> str:
    """The word with any apostrophe that stands for a lost sound: "'em"."""
    written = plain[slice(*word.plain_span)]
    return written if written.strip("'") == word.text else word.text


def _is_hyphenated(word: Word, following: Word, plain: str) -> bool:
    is_joined = plain[word.plain_span[1] : following.plain_span[0]] == "-"
    return is_joined and not (_marks(word, is_last=False) or following.opening)
