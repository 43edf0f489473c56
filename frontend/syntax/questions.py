"""Question tags ("isn't it?") and questions that offer alternatives ("tea or coffee?")."""

from collections.abc import Sequence

from topline.core.sentence import Word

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
