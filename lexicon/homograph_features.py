"""What the homograph model sees of a word's place in its sentence."""

from collections.abc import Sequence

from topline.core.sentence import Word

_TOPIC_WORDS = 30
"""How far each way the topic is looked for. It keeps time linear in an endless sentence."""
_GOVERNING = frozenset({"aux", "aux:pass", "cop", "mark", "case", "det", "compound:prt"})
_NOMINAL = ("NN", "JJ", "CD")


def stem(key: str) -> str:
    """A rough stem, so that "fishes", "fishing" and "fished" count as one word."""
    key = key.removesuffix("'s")
    for suffix in ("ing", "ed", "s"):
        if key.endswith(suffix) and len(key) - len(suffix) > 2 and not key.endswith("ss"):
            key = key.removesuffix(suffix)
            break
    return key.removesuffix("e") if len(key) > 3 else key


def window(words: Sequence[Word], index: int) -> range:
    return range(max(index - _TOPIC_WORDS, 0), min(index + _TOPIC_WORDS + 1, len(words)))


def _neighbours(words: Sequence[Word], index: int, step: int) -> list[tuple[str, str]]:
    """The next two words and tags on one side, where a punctuation mark counts as a word."""
    found: list[tuple[str, str]] = []
    for place in (index + step, index + 2 * step):
        if not 0 <= place < len(words):
            break
        if mark := words[min(place, place - step)].punctuation.strip('"')[:1]:
            found.append((mark, mark))
        found.append((words[place].key, words[place].tag))
    return [*found, ("|", "|"), ("|", "|")][:2]


def _shape(words: Sequence[Word], index: int) -> str:
    if not 0 <= index < len(words):
        return "none"
    text = words[index].text
    if text.isupper() and len(text) > 1:
        return "upper"
    if text[:1].islower():
        return "lower"
    opens = index == 0 or words[index].opening or words[index - 1].punctuation.strip(',")')
    return "first" if opens else "title"


def context_features(words: Sequence[Word], index: int) -> list[str]:
    """What stands beside the word, which says something of its class whatever the word is."""
    (left, left_tag), (far_left, far_left_tag) = _neighbours(words, index, -1)
    (right, right_tag), (far_right, far_right_tag) = _neighbours(words, index, 1)
    ending = "s" if words[index].key.endswith("s") and words[index].key[-2:] != "ss" else ""
    return [
        f"left={left}",
        f"right={right}",
        f"far_left={far_left}",
        f"far_right={far_right}",
        f"left_tag={left_tag} {ending}",
        f"right_tag={right_tag}",
        f"left_tags={far_left_tag} {left_tag} {ending}",
        f"right_tags={right_tag} {far_right_tag}",
        f"tags={left_tag} {right_tag} {ending}",
        f"left+tag={left} {right_tag}",
        f"tag+right={left_tag} {right}",
        f"tag+left={far_left_tag} {left}",
        f"lefts={far_left} {left}",
        f"rights={right} {far_right}",
    ]


def parse_features(words: Sequence[Word], index: int) -> list[str]:
    """The word's own tag, case and dependencies."""
    word, shape = words[index], _shape(words, index)
    # "records" is judged as "record" is.
    tag = {"NNS": "NN", "NNPS": "NNP", "VBZ": "VBP"}.get(word.tag, word.tag)
    head_tag = "" if word.head is None else words[word.head].tag
    features = [
        f"pos={word.pos}",
        f"tag={tag}",
        f"is_verb={tag.startswith('VB')}",
        f"dep={word.dep} {tag[:2]}",
        f"head_tag={word.dep} {head_tag}",
        f"shape={shape}",
        f"shapes={_shape(words, index - 1)} {shape} {_shape(words, index + 1)}",
    ]
    tenses, subject, has_auxiliary = set(), "none", False
    for other in (words[place] for place in window(words, index) if place != index):
        if other.tag in ("VBD", "VBZ", "VBP", "MD"):
            tenses.add(other.tag.replace("VBZ", "VBP"))
        if other.head == index:
            features.append(f"child={other.dep}")
            has_auxiliary |= other.pos == "AUX"
            if other.dep in _GOVERNING:
                features.append(f"child={other.dep} {other.key}")
            if other.dep.startswith("nsubj"):
                subject = _agreement(other)
    if tag.startswith("VB") and not has_auxiliary:
        # "She read" and "the road wound" lack the -s of the present tense.
        features.append(f"bare_verb_of={subject} {word.key.endswith('s')}")
    return [*features, f"subject={subject}", "tenses=" + " ".join(sorted(tenses))]


def _agreement(subject: Word) -> str:
    if subject.key in ("he", "she", "it") or subject.tag in ("NN", "NNP"):
        return "singular"
    return subject.key if subject.pos == "PRON" else "plural"


def linked(words: Sequence[Word], index: int) -> list[int]:
    """The word's neighbours, head and dependents."""
    return [
        place
        for place in window(words, index)
        if place != index
        and (abs(place - index) < 3 or words[place].head == index or words[index].head == place)
    ]


def topic_features(words: Sequence[Word], index: int) -> list[str]:
    """The stems of the sentence's content words, and again of those linked to the word."""
    topic = (words[place] for place in window(words, index) if place != index)
    return [
        *(
            f"topic={stem(word.key)}"
            for word in topic
            if word.tag.startswith((*_NOMINAL, "V", "R"))
        ),
        *(f"linked={stem(words[place].key)}" for place in linked(words, index)),
    ]
