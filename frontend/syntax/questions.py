"""Question tags ("isn't it?"), alternatives ("tea or coffee?") and guesses ("Who, me?")."""

import re
from collections.abc import Sequence

from topline.core.sentence import Word
from topline.frontend.syntax.classes import is_a

_TAG_VERBS = frozenset(
    """am is are was were do does did have has had can ca could will wo would shall sha should
    must may might need ought ai""".split()
)
_TAG_SUBJECTS = frozenset("i you he she it we they there one".split())
_ONE_WORD_TAGS = frozenset({"right", "eh", "huh", "okay"})
# "Any tea or coffee?" and "a day or so?" ask for yes or no, not for a choice.
_OPEN_ENDED = frozenset(
    "any anybody anyone anything anywhere either ever so someone something somewhere".split()
)
_NO_GUESS = re.compile(
    r"(then|though|exactly|precisely|pray|please|indeed|really|actually|anyway|anyhow|however|"
    r"again|specifically|roughly|approximately|if .*|for (example|instance|\S+ sake)|by the way|"
    r"in (fact|short|general|particular|that case|your \w+)|of all .*|after all|at all|"
    r"(do|did|would) you (think|know|suppose|reckon|mean|say|imagine)|(may|might|can) i ask)"
)
_TIMES = ("near-day", "day", "month", "part-of-day", "time-unit", "season")
_ASKS_AGAIN = re.compile(
    r"((sorry|pardon( me)?|excuse me|wait|i'm sorry|huh|eh|hang on) )*what( was that( again)?|"
    r"( did you| do you|'d you)( just)? say( again)?)?|"
    r"((sorry|pardon( me)?|excuse me|wait|i'm sorry) )+(who|where|when|which( one)?|how \w+|"
    r"what's that)|(.* )?(what|who|where|when)('s| is| was) (your|his|her|the|that|it)( \w+)? again"
)


def tag_start(words: Sequence[Word], end: int) -> int | None:
    """Where the tag begins, if the question that ends at `end` has one."""
    if "?" not in words[end].punctuation:
        return None
    for start in range(end, max(end - 3, 0), -1):
        if words[start - 1].punctuation[-1:] in (",", "—"):
            keys = [word.key for word in words[start : end + 1] if word.key != "not"]
            if len(keys) == 2:
                verb, subject = keys
                is_tag = verb.removesuffix("n't") in _TAG_VERBS and subject in _TAG_SUBJECTS
            else:
                is_tag = start == end and words[end].key in _ONE_WORD_TAGS
            return start if is_tag else None
    return None


def last_alternative(words: Sequence[Word], end: int) -> int | None:
    """The "or" before the last choice, if the yes/no-shaped question at `end` offers choices."""
    if "?" not in words[end].punctuation:
        return None
    found = None
    for index in range(end, 0, -1):
        if words[index].key == "or" and index < end and found is None:
            found = index
        if words[index].key in _OPEN_ENDED:
            return None
        if words[index].opening or set(words[index - 1].punctuation) & set("?!;:"):
            break
    if found is None:
        return None
    vague_number = words[found + 1].key == "two" and words[found - 1].pos != "NUM"
    rough_count = words[found - 1].pos == words[found + 1].pos == "NUM" and found + 1 < end
    return None if vague_number or rough_count else found


def guess_start(words: Sequence[Word], end: int) -> int | None:
    """Where a yes/no question begins that guesses at the answer to the wh-question before it."""
    if "?" not in words[end].punctuation:
        return None
    first = _question_start(words, end)
    while first < end and is_a(words[first], "lead-in") and words[first].key != "why":
        first += 1
    commas = [index for index in range(first, end) if words[index].punctuation in (",", "—")]
    if len(commas) == 2 and all(map(_is_call, words[commas[1] + 1 : end + 1])):
        end = commas.pop()
    asked = words[first].key.partition("'")[0]
    if len(commas) != 1 or not is_a(words[first].replace(text=asked), "question-word"):
        return None
    question, guess = words[first : commas[0] + 1], words[commas[0] + 1 : end + 1]
    keys = [word.key for word in guess]
    if "or" in keys or is_a(guess[0], "question-word") or guess[0].pos in ("CCONJ", "SCONJ"):
        return commas[0] + 1 if keys[0] == "because" and asked == "why" else None
    is_lone = len(question) == 1
    if _NO_GUESS.fullmatch(" ".join(keys)) and not (is_lone and keys == ["again"]):
        return None
    if is_lone:
        is_called = all(map(_is_call, guess)) and asked != "who"
        return None if is_called or keys[0].startswith(("what'", "who'")) else commas[0] + 1
    is_direct = any(is_a(word, "auxiliary") for word in question[1:3]) or "'" in question[0].key
    is_direct |= asked in ("who", "what") and question[1].pos == "VERB"
    is_direct |= asked in ("which", "what", "whose", "how") and len(question) == 2
    return commas[0] + 1 if is_direct and _answers(asked, question, guess) else None


def asks_again(words: Sequence[Word], end: int) -> bool:
    """Whether the question only asks for something to be repeated: "Sorry, what?"."""
    own = list(words[_question_start(words, end) : end + 1])
    if len(own) > 1 and own[-2].punctuation == "," and _is_call(own[-1]):
        own.pop()
    return len(own) < 12 and bool(_ASKS_AGAIN.fullmatch(" ".join(word.key for word in own)))


def _question_start(words: Sequence[Word], end: int) -> int:
    starts = range(end, 0, -1)
    closes = set(".?!;:").intersection
    return next((i for i in starts if words[i].opening or closes(words[i - 1].punctuation)), 0)


def _is_call(word: Word) -> bool:
    is_name = word.pos == "PROPN" and not is_a(word, *_TIMES)
    return is_name or is_a(word, "term-of-address", "kin", "title")


def _answers(asked: str, question: Sequence[Word], guess: Sequence[Word]) -> bool:
    """Whether the words are a question of their own, or the kind of thing that is asked for."""
    first, last, before = guess[0], guess[-1], question[-1]
    if is_a(first, "auxiliary"):
        return len(guess) > 2 and guess[1].pos in ("PRON", "DET", "PROPN", "NOUN")
    if any(word.pos == "AUX" or word.tag in ("VBD", "VBZ", "VBP") for word in guess):
        return False
    is_time = is_a(last, *_TIMES) or last.pos == "NUM" or last.key in ("now", "o'clock", "noon")
    if asked == "when" or question[1].key in ("time", "day", "long"):
        return is_time
    if asked == "where":
        is_place = last.key in ("home", "upstairs", "downstairs", "outside", "inside", "abroad")
        return (first.pos == "ADP" and not is_time) or is_place or last.key in ("here", "there")
    if asked == "why":
        return first.key in ("to", "for")
    if asked == "how":
        is_amount = question[1].pos in ("ADJ", "ADV") and any(w.pos == "NUM" for w in guess)
        return is_amount or first.key == "by" or (first.key == "on" and last.key == "foot")
    is_called = first.key in ("my", "you") and (len(guess) > 1 and asked != "who")
    is_called |= first.key == "my" and is_a(last, "term-of-address")
    is_named = before.pos == "PROPN" or (before.pos == "NOUN" and asked != "who")
    is_named &= len(question) > 2
    is_named &= not is_a(first, "article") or first.key == "the"
    is_thing = is_a(first, "determiner", "possessive", "object-pronoun") or first.pos == "NUM"
    is_thing |= asked != "who" and last.pos == "NOUN" and first.pos in ("NOUN", "ADJ")
    is_called |= _is_call(last) and not is_a(first, "determiner", "possessive")
    return is_thing and not (is_called or is_named)
