"""The BIP and the movements of a sentence that any rules have phrased and accented."""

from topline.core.sentence import PHRASE_BREAK, Sentence, Word
from topline.frontend.syntax.focus import is_emphasised
from topline.prosody.ipo.algorithm import (
    CONTINUATION_RISE,
    FINAL_FALL,
    POSTPONED_FALL,
    PREFERENCE,
    Choice,
    compute_contour,
    seeded_choose,
)
from topline.prosody.ipo.endings import USUAL_ENDING, with_ending
from topline.prosody.ipo.patterns import END, INTERROGATIVE, OBLIGATORY, OPTIONAL, Symbol, overlook

_FALL, _QUESTION = "L-L%", "H-H%"


def pattern_of(sentence: Sentence) -> list[Symbol]:
    """Accents are *, breaks 2 and 3 are /, and break 4 is //, or # at a fall or a question."""
    bip: list[Symbol] = []
    start = 0
    for index, word in enumerate(sentence.words):
        bip.append(Symbol(word.text, index, word.accent is not None))
        is_last = index == len(sentence.words) - 1
        if word.tone in (_FALL, _QUESTION) or (is_last and word.tone is None):
            if word.tone == _QUESTION or "?" in word.punctuation:
                bip.insert(start, INTERROGATIVE)
            bip.append(END)
            start = len(bip)
        elif is_last or word.break_index > PHRASE_BREAK:
            bip.append(OBLIGATORY)
        elif word.break_index > 1:
            bip.append(OPTIONAL)
    return bip


def movements_of(
    sentence: Sentence,
    *,
    seed: int = 0,
    rate: float = 1.0,
    preference: float = PREFERENCE,
    high_start: bool = False,
    ending: str = USUAL_ENDING,
) -> tuple[list[Symbol], list[str]]:
    """The BIP as it is noticed at this rate, and each word's movements.

    CHOOSE is left to chance only where the labels do not settle it: a question rises from its
    last accent on if its edge tone is high and otherwise falls, and a focus gets a rise and a fall
    of its own. %H on the first word is a `high_start`.
    """
    words = sentence.words
    bip = overlook(pattern_of(sentence), rate=rate, seed=seed)
    by_chance = seeded_choose(bip, seed=seed, preference=preference)
    closing_tones = [words[phrase[-1]].tone for phrase in sentence.phrases(4) for _ in phrase]

    def choose(choice: Choice) -> str:
        chosen, word = by_chance(choice), words[choice.word]
        if choice.first == CONTINUATION_RISE:
            return choice.first if word.tone == _QUESTION else choice.second
        tone = closing_tones[choice.word]
        if choice.second == FINAL_FALL:
            if tone == _QUESTION:
                return choice.first
            return FINAL_FALL if tone in (_FALL, None) or _is_focus(word) else chosen
        if choice.second == POSTPONED_FALL:
            following = next(w for w in words[choice.word + 1 :] if w.accent)
            if tone == _QUESTION or _is_focus(word) or _is_focus(following):
                return POSTPONED_FALL
        return chosen

    high_start = high_start or words[0].initial_tone is not None
    return bip, with_ending(bip, compute_contour(bip, choose, high_start=high_start), ending)


def _is_focus(word: Word) -> bool:
    return word.accent is not None and (is_emphasised(word) or word.accent == "L+H*")
