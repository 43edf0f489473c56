"""Words and constructions with an accent pattern of their own.

Each rule gives the case that it finds for some words, by their index.
"""

from collections.abc import Sequence

from topline.core.phones import count_syllables
from topline.core.sentence import PHRASE_BREAK, Word
from topline.frontend.syntax.compounds import is_left_stressed, is_set_compound
from topline.frontend.syntax.word_classes import is_negative, is_wh
from topline.prosody.accents.discourse.stems import stem

Cases = dict[int, str]

ASSOCIATE = "in the scope of a focus particle"
ADDITIVE = "additive particle"
EMPHATIC_DO = "emphatic do"
COMPOUND_HEAD = "head of a compound"
LONG_HEAD = "long head of a compound"
COMPOUND_FIRST = "first part of a compound"
PHRASAL_HEAD = "after a noun as an adjective"
END_OF_NAME = "end of a name"
FINAL_PARTICLE = "particle, at the end"
PARTICLE_AFTER_NOUN = "particle after a noun"
FINAL_PRONOUN = "pronoun, at the end"
STRANDED_BE = "be before a last pronoun"
PRO_FORM = "pro-form"
REPORTING_VERB = "reporting verb"
REPORTED_SPEAKER = "reporting clause"

_FOCUS_PARTICLES = frozenset({"only", "even"})
_NOMINALS = frozenset({"NOUN", "PROPN", "PRON", "NUM"})
_TITLES = frozenset(
    """mr mrs mister misses missus miss ms doctor dr sir lord lady saint captain colonel general
    professor president king queen prince princess aunt uncle madame monsieur""".split()
)
_LIGHT_NOUNS = frozenset(
    """thing things stuff matter matters place places people person man men woman fellow guy guys
    way time times kind sort anything anyone anybody somewhere""".split()
)
_WEAK_PRONOUNS = frozenset(
    "me you him her it us them he she they something someone somebody".split()
)
_LIGHT_VERBS = frozenset(
    stem(verb, "VERB") for verb in "be have do make take give get put go come let keep seem".split()
)
_TIME_AND_PLACE = frozenset("today yesterday tomorrow tonight now then here there ago yet".split())
_VERBS_OF_SAYING = frozenset(
    stem(verb, "VERB")
    for verb in """add admit agree announce answer ask beg begin call complain continue cry declare
    demand echo exclaim explain gasp growl inquire insist interrupt laugh murmur mutter observe
    plead protest remark repeat reply respond retort return roar say scream shout sigh snap sob
    suggest think urge warn whisper wonder write yell""".split()
)
_LONGEST_REPORT = 5


def focus_particles(words: Sequence[Word], keys: Sequence[str]) -> Cases:
    """Focus that a word announces: "Only JOHN came", "I came TOO", "She did it herSELF"."""
    found = {}
    for index, key in enumerate(keys):
        word = words[index]
        if key in _FOCUS_PARTICLES and word.pos == "ADV" and not word.punctuation:
            head = word.head or 0
            if index < head <= index + 3 and words[head].pos in _NOMINALS:
                numbers = (i for i in range(index + 1, head) if words[i].pos == "NUM")
                found[index] = "focus particle"
                found[max(numbers, default=head)] = ASSOCIATE
        elif key in ("too", "either") and index and _is_last(words, index):
            found[index] = ADDITIVE
        elif key.endswith(("self", "selves")) and word.pos == "PRON":
            governed = word.dep in ("obj", "iobj") or words[index - 1].pos == "ADP"
            found[index] = "reflexive" if governed else "emphatic reflexive"
    return found


def negation(words: Sequence[Word], keys: Sequence[str]) -> Cases:
    """Negatives draw the accent from their neighbours, and so does the "do" that denies one."""
    found = {}
    for index, (word, key) in enumerate(zip(words, keys, strict=True)):
        if key.endswith("n't"):
            found[index] = "negative auxiliary"
        elif key[0] in "nc" and is_negative(word):
            found[index] = "negative"
            if index and words[index - 1].pos == "AUX" and not words[index - 1].punctuation:
                found.setdefault(index - 1, "before a negative")
        elif key in ("do", "does", "did") and word.dep == "aux" and word.head == index + 1:
            if index and words[index - 1].dep == "nsubj" and words[index - 1].tag[:1] != "W":
                found[index] = EMPHATIC_DO
        elif index and found.get(index - 1, "").startswith("negative"):
            found[index] = "after a negative"
    return found


def compounds(words: Sequence[Word], keys: Sequence[str]) -> Cases:
    """Compounds and names: "the POST office", but "a silver RING" and "John SMITH"."""
    found: Cases = {}
    for index in range(1, len(words)):
        first, second = words[index - 1], words[index]
        if second.pos not in ("NOUN", "PROPN") or first.punctuation or not first.content:
            continue
        if keys[index - 1] in _TITLES and second.pos == "PROPN":
            found |= {index - 1: "title", index: END_OF_NAME}
        elif is_set_compound(first, second):
            found.setdefault(index - 1, COMPOUND_FIRST)
            found[index] = COMPOUND_HEAD
        elif first.pos == second.pos == "PROPN":
            found[index - 1] = "middle of a name" if index - 1 in found else "start of a name"
            found[index] = END_OF_NAME
        elif first.dep == "compound" and first.head == index:
            left = is_left_stressed(first, second)
            found.setdefault(index - 1, COMPOUND_FIRST if left else "noun as an adjective")
            found[index] = _head_case(first, second) if left else PHRASAL_HEAD
    return found


def _head_case(modifier: Word, head: Word) -> str:
    """A long second part often keeps an accent, though seldom the nucleus."""
    longest = 2 if head.break_index >= PHRASE_BREAK else 1
    certain = modifier.pos != "VERB" and count_syllables(head.phones) <= longest
    return COMPOUND_HEAD if certain else LONG_HEAD


def phrasal_verbs(words: Sequence[Word], keys: Sequence[str]) -> Cases:
    """A last particle is strong, unless a noun comes before it: "gave UP", "put the CUP down"."""
    found = {}
    for index, word in enumerate(words):
        if word.dep != "compound:prt" or word.head is None or word.head > index:
            continue
        found[word.head] = "verb with a particle"
        if words[index - 1].pos in ("NOUN", "PROPN"):
            found[index] = PARTICLE_AFTER_NOUN if _is_last(words, index) else "particle"
        elif _is_last(words, index):
            found[index] = FINAL_PARTICLE
        else:
            found[index] = "particle"
    return found


def light_words(words: Sequence[Word], keys: Sequence[str]) -> Cases:
    """Words that say little: "a STRANGE thing", "the BLUE one", "take a WALK"."""
    found = {}
    for index, (word, key) in enumerate(zip(words, keys, strict=True)):
        led = index > 0 and words[index - 1].content and not words[index - 1].punctuation
        if key in ("one", "ones"):
            if led and words[index - 1].pos == "ADJ" and (word.head or 0) != index + 1:
                found[index] = PRO_FORM
        elif key in _WEAK_PRONOUNS:
            if index and _is_last(words, index) and word.dep in ("obj", "obl", "nmod", "iobj"):
                found[index] = FINAL_PRONOUN
            elif index > 1 and "?" in word.punctuation and is_wh(words[index - 2]):
                found |= {index - 1: STRANDED_BE} if words[index - 1].pos == "AUX" else {}
        elif key in _LIGHT_NOUNS:
            if led:
                found[index] = "light noun, at the end" if _is_last(words, index) else "light noun"
        elif key in _TIME_AND_PLACE:
            if led and _is_last(words, index):
                found[index] = "time or place, at the end"
        elif word.pos == "VERB" and not word.punctuation and stem(key, "VERB") in _LIGHT_VERBS:
            found[index] = "light verb"
    return found


def reporting_clauses(words: Sequence[Word], keys: Sequence[str]) -> Cases:
    """A clause that follows the speech that it reports: "Go home," said the boy."""
    found: Cases = {}
    for start in range(1, len(words)):
        before = words[start - 1]
        if not before.punctuation or words[start].quoted:
            continue
        ends = range(start, min(start + _LONGEST_REPORT, len(words)))
        after_speech = before.quoted and '"' in before.punctuation
        end = next((i for i in ends if _is_last(words, i)), ends[-1] if after_speech else start)
        clause = range(start, end + 1)
        verb = next((i for i in clause if words[i].pos == "VERB"), None)
        if verb is None or len(clause) < 2 or words[start].pos in ("CCONJ", "SCONJ", "ADP", "PART"):
            continue
        says = stem(keys[verb], "VERB") in _VERBS_OF_SAYING
        if words[verb].tag in ("VBG", "VB") or not (says or after_speech):
            continue
        if after_speech or verb in (start, end) or words[verb + 1].pos == "ADV":
            found |= dict.fromkeys(clause, REPORTED_SPEAKER) | {verb: REPORTING_VERB}
    return found


def _is_last(words: Sequence[Word], index: int) -> bool:
    return index == len(words) - 1 or bool(words[index].punctuation)
