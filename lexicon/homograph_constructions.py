"""Constructions that settle a homograph's sense, where the parse is apt to mislead the model.

In "Is the site live?" a noun stands before "live", as it would before a verb. But "is" has no other
complement, and takes no bare verb.
"""

from collections.abc import Sequence
from itertools import pairwise

from topline.core.sentence import Word

_ADJECTIVES = {"live": "live_adj", "close": "close_adj-nou", "content": "content_adj-nou-vrb"}
_BE = frozenset("am is are was were isn't aren't wasn't weren't ain't".split())
_BEFORE_INVERSION = frozenset("and but so or when why how where then now since ok okay".split())
_PRONOUNS = frozenset("i you he she it we they everything anything everyone".split())
_DETERMINERS = frozenset("the a an my your his her its our their this that these those".split())
_PREPOSITIONS = frozenset("of for on in from at with about and or".split())
_ADVERBS = frozenset(
    """not now still already really actually all both even ever finally currently fully officially
    definitely also yet quite very too so pretty guys""".split()
)
_OPENS_A_CLAUSE = frozenset(
    """to who whom which where when why how what if whether because than as do does did don't can
    can't will won't would could should must may might shall true sure there""".split()
)
_PUTS = frozenset("make made making push pushed put set take took".split())
_LONGEST_SUBJECT = 8


def _is_one_noun_phrase(keys: Sequence[str]) -> bool:
    """Whether the words could be a subject, with no second subject after it."""
    if not keys or _OPENS_A_CLAUSE.intersection(keys):
        return False
    if _PRONOUNS.intersection(keys):
        return len(keys) == 1
    return all(before in _PREPOSITIONS for before, key in pairwise(keys) if key in _DETERMINERS)


def _completes_a_question(words: Sequence[Word], index: int) -> bool:
    """Whether only a subject and adverbs stand between an inverted "be" and the word."""
    for place in range(index - 1, max(index - _LONGEST_SUBJECT - 2, -1), -1):
        if words[place].punctuation.strip('"'):
            return False
        if words[place].key in _BE:
            before = words[place - 1] if place else None
            is_inverted = not before or before.punctuation or before.key in _BEFORE_INVERSION
            subject = [word.key for word in words[place + 1 : index] if word.key not in _ADVERBS]
            return bool(is_inverted) and _is_one_noun_phrase(subject)
    return False


def _is_made_so(words: Sequence[Word], index: int) -> bool:
    """Whether the word is the state that a thing is put in: "make it live", "push this live"."""
    keys = [word.key for word in words[max(index - 2, 0) : index + 2]]
    is_put = index > 1 and keys[0] in _PUTS and keys[1] in ("it", "this", "that")
    return is_put and keys[3:] not in (["longer"], ["forever"], ["on"], ["again"], ["up"])


def settled_sense(words: Sequence[Word], index: int) -> str | None:
    """The id of the sense that the word's construction calls for, if it calls for one."""
    key = words[index].key
    if key == "live" and _is_made_so(words, index):
        return _ADJECTIVES[key]
    if key not in _ADJECTIVES or not _completes_a_question(words, index):
        return None
    # "Content" is also a noun, which may be the subject's own head: "Is the new content ready?"
    is_clear = key != "content" or words[index - 1].key in _PRONOUNS
    return _ADJECTIVES[key] if is_clear else None
