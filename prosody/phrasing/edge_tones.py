"""The edge tones that end each phrase, by the first of the rulebook's tunes that holds."""

from topline.core.sentence import PHRASE_BREAK, Sentence, Word
from topline.prosody.rulebook.analysis import Analysis
from topline.prosody.rulebook.book import Rulebook, bundled_book

CONTINUATION = "L-H%"
QUESTION = "H-H%"

_WITHOUT_A_RULE = ("L-L%", "L-")


def assign_tones(sentence: Sentence, book: Rulebook | None = None) -> Sentence:
    """Give a tone to each phrase that lacks one, and take it from a word that ends no phrase."""
    words, book = list(sentence.words), book or bundled_book()
    ends = {phrase[-1] for phrase in sentence.phrases()}
    for index, word in enumerate(words):
        if word.tone is not None and index not in ends:
            words[index] = with_tone(word, None)
    if open_ends := [index for index in ends if words[index].tone is None]:
        analysis = Analysis(sentence)
        rules = book.first(book.of("tunes"), analysis, open_ends)
        for index in open_ends:
            minor = words[index].break_index == PHRASE_BREAK and index < len(words) - 1
            if rule := rules.get(index):
                reason = rule.why + ", and its tail with it" * any(
                    analysis.facts.tails[index : index + 2]
                )
                words[index] = with_tone(words[index], rule.action["tune"][minor], reason, rule.id)
            else:
                words[index] = with_tone(words[index], _WITHOUT_A_RULE[minor], "no rule")
    return sentence.replace(words=tuple(words))


def with_tone(word: Word, tone: str | None, reason: str = "", *ids: str) -> Word:
    return word.replace(tone=tone, tone_rule=reason, rules=word.rules._replace(tunes=ids))
