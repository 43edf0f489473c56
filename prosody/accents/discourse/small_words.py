"""Function words and empty words at the end of a clause."""

from topline.frontend.syntax.questions import tag_start
from topline.prosody.accents.discourse.clause import (
    AUXILIARIES,
    BE,
    DEMONSTRATIVES,
    DETERMINERS,
    INDEFINITES,
    OBJECTS,
    POSSESSIVES,
    PRONOUNS,
    SUBJECTS,
    Clause,
    Finding,
    nucleus_on,
    pass_over,
    wordset,
)
from topline.prosody.accents.discourse.stems import stem

ADDITIVE = "additive word"

_ADDITIVES = wordset("too either also neither anyway anyhow instead")
_OWNED = wordset("mine yours hers ours theirs")
_QUANTIFIERS = wordset("everyone everybody everything both another all each")
_POINTING_VERBS = wordset("look listen try take watch read taste smell hold feel catch")
_EMPTY_NOUNS = wordset("thing things stuff people matters")
_EPITHETS = wordset(
    """man woman guy fellow chap bloke lady girl boy kid child creature fool idiot devil beast brute
    thing place stuff guys people business"""
)
_EPITHET_ADJECTIVES = wordset("poor wretched damn damned darn bloody stupid blasted silly whole")
_ATTITUDES = frozenset(
    stem(verb, "VERB")
    for verb in """stand bear hate like love trust know pity admire despise loathe detest blame
    dislike adore understand believe abide envy meet see tolerate respect recognize recognise
    remember forgive kill murder strangle""".split()
)
_PARTICLES = wordset("up down out off away back aside apart forward forth together along ahead")
_EITHER = wordset("in on by over through around round across about past under behind without")
"""Particles, unless their object has moved to the front."""
_PREPOSITIONS = wordset("at for from of to with into onto upon like after against towards toward")
_POSITIONS = wordset(
    """behind beside toward towards around against above below beneath between beyond without
    before near within inside among opposite past underneath"""
)
"""Prepositions that say enough to bear the nucleus: "She sat beSIDE me"."""
_PHRASAL = frozenset(
    (stem(verb, "VERB"), particle)
    for particle, verbs in {
        "in": "dial clock cave close zoom phone write break butt call check chip come drop "
        "fill fit get give hand join let log move pop settle sign sink step stay "
        "tune turn bring send plug",
        "on": "clock sign drive walk read press soldier carry catch come get go "
        "hang hold log move pass put switch try turn keep have",
        "by": "come drop get go pass stop",
        "over": "come fall get go hand move pull roll run start take think turn knock",
        "through": "come fall get go pull",
        "around": "come get hang look turn show",
        "round": "come get look turn show",
    }.items()
    for verb in verbs.split()
)
_MEASURES = wordset(
    """mile miles yard yards foot feet metres meters step steps minute minutes hour hours day days
    week weeks month months year years way side time night evening distance blocks"""
)


def additive_words(clause: Clause, last: int) -> Finding | None:
    """ "I came TOO", "She's coming as WELL"."""
    key, before = clause.key(last), clause.key(last - 1)
    if key in _ADDITIVES or (before, key) in (("as", "well"), ("at", "all"), ("after", "all")):
        return nucleus_on(last, ADDITIVE)
    return None


def reflexives(clause: Clause, last: int) -> Finding | None:
    """ "He HURT himself", but "I made it mySELF"."""
    key, before = clause.key(last), clause.key(last - 1)
    if key.endswith(("self", "selves")) and key not in ("self", "selves"):
        if not (clause.closes and clause.is_short(last)):
            return nucleus_on(last, "reflexive in a long sentence")
        governed = clause.pos(last - 1) in ("VERB", "ADP") and before not in ("by", "do", "go")
        if governed or before in ("of", "with", "to", "at", "about"):
            return pass_over(last, "reflexive pronoun")
        return nucleus_on(last, "emphatic reflexive")
    return None


def pronouns(clause: Clause, last: int) -> Finding | None:
    """The pronouns that point or compare: "It's MINE", "So do I", "Look at THAT"."""
    key, before = clause.key(last), clause.key(last - 1)
    if key in _OWNED or (key == "his" and last == clause.end):
        if before == "of" and clause.is_noun(last - 2):
            return pass_over(last - 1, "pronoun")
        return nucleus_on(last, "possessive pronoun")
    if key in DEMONSTRATIVES and _points(clause, last):
        return nucleus_on(last, "pronoun that points")
    if key in ("one", "ones") and before in DEMONSTRATIVES:
        return nucleus_on(last - 1, "pronoun that points")
    if key in _QUANTIFIERS and last == clause.end and before not in OBJECTS:
        if before in BE and clause.is_wh(last - 2):  # "Where IS everybody?"
            return pass_over(last, "pronoun")
        return nucleus_on(last, "quantifier")
    if clause.is_wh(last) and last == clause.end:
        return nucleus_on(last, "question word left last")
    if key in PRONOUNS - {"it"} and _is_compared(clause, last):
        return nucleus_on(last, "pronoun in a comparison")
    if key in AUXILIARIES and clause.key(last - 2) in ("than", "as") and before != "it":
        return nucleus_on(last - 1, "pronoun in a comparison") if before in SUBJECTS else None
    if key in OBJECTS - {"it"} and _is_predicate(clause, last):
        return nucleus_on(last, "pronoun as the predicate")
    return None


def _points(clause: Clause, last: int) -> bool:
    if clause.is_wh(clause.start):
        return not any(map(clause.is_noun, range(clause.start, last))) and not (
            clause.key(clause.start) == "how" and clause.is_lexical(clause.start + 1)
        )
    if clause.key(last - 1) in ("all", "only", "than", "not", "and"):
        return True
    if not (clause.closes and clause.is_short(last)):
        return last == clause.end and bool(clause.words[last].punctuation)
    return clause.key(clause.start) in _POINTING_VERBS and last - clause.start <= 2


def _is_compared(clause: Clause, last: int) -> bool:
    before = clause.key(last - 1)
    if before in AUXILIARIES:
        return clause.key(last - 2) in ("so", "neither", "nor") and last - 2 <= clause.start + 1
    return before in ("than", "and", "or", "but", "except", "not", "unlike") or (
        before == "as" and "as" in clause.text(clause.start, last - 2).split()
    )


def _is_predicate(clause: Clause, last: int) -> bool:
    """ "It's ME", "This is for YOU"."""
    opening = clause.opening(last)
    if any(clause.is_lexical(i) or clause.is_wh(i) for i in range(opening, last)):
        return False
    said_of = {clause.bare(i) for i in range(opening, last)} & {"it", "that", "this", "these"}
    return bool(said_of) and any(map(clause.is_be, range(opening, last)))


def be_and_auxiliaries(clause: Clause, last: int) -> Finding | None:
    """ "Who ARE you?", "Yes, I CAN", but "How TALL is she?"."""
    key = clause.key(last)
    if tag_start(clause.words, clause.end) == clause.start:
        return nucleus_on(clause.start, "verb of a question tag")
    if key not in AUXILIARIES or clause.key(last - 1) in DETERMINERS - DEMONSTRATIVES:
        return None
    first = last
    while clause.key(first - 1) in AUXILIARIES | PRONOUNS | DEMONSTRATIVES | {"to", "there"}:
        first -= 1
    if clause.bare(first - 1) in SUBJECTS:
        first -= 1
    asker = next((i for i in range(first - 1, first - 5, -1) if clause.is_wh(i)), None)
    if asker == first - 2 and clause.key(first - 1) in ("one", "ones"):
        asker += 1
    if asker is not None and asker < first - 1 and key in BE | {"have", "has", "had"}:
        return pass_over(first, "verb after the word that is asked about")
    if asker == first - 1:
        return nucleus_on(last, "verb after a question word")
    if clause.is_noun(last - 1) and key in BE | {"do", "does", "did"} and last == clause.end:
        compared = {"than", "as", "like"} & set(clause.text(last - 4, last).split())
        return pass_over(last, "auxiliary after its subject") if compared else None
    if key == "been" and clause.key(last + 1) in ("there", "here"):
        return nucleus_on(last, '"been" for "gone"')
    if last == clause.end and not key.endswith("n't") and not clause.is_lexical(last):
        return nucleus_on(last, "auxiliary that stands for its verb")
    return None


def empty_words(clause: Clause, last: int) -> Finding | None:
    """Words that add nothing: "She keeps LOSING things", "I can't STAND the man", "I THINK so"."""
    key, before = clause.key(last), clause.key(last - 1)
    if (before, key) in (("each", "other"), ("one", "another")):
        return pass_over(last - 1, "pronoun")
    if not before or before in ("or", "and") or not clause.is_short(last):
        return None
    if key in ("one", "ones"):
        counted = before in ("only", "just", "number", "at", "to", "than", "for", "no", "which")
        numbered = clause.pos(last - 1) in ("NUM", "PROPN", "NOUN") and not _is_counted(
            clause, last
        )
        only = "only" in clause.text(last - 3, last).split() and clause.pos(last - 1) == "VERB"
        return None if counted or numbered or only else pass_over(last, "empty word")
    if key in INDEFINITES or key in ("so", "some", "any"):
        return pass_over(last, "empty word") if clause.has_news_before(last) else None
    if key in _EPITHETS and (first := _epithet_start(clause, last)) is not None:
        return pass_over(first, "empty word")
    if key in _EMPTY_NOUNS or key in ("place", "places"):
        adjective = clause.pos(last - 1) in ("ADJ", "NUM") and before not in ("many", "such")
        if key in ("people", "place", "places") and (adjective or before in ("take", "took")):
            return None
        if key == "place" and before not in ("the", "this", "that"):
            return None
        if clause.key(last + 1) == "to":  # "I've got THINGS to do"
            return None
        is_noun = key != "matters" or clause.pos(last - 1) in ("VERB", "ADJ", "ADP")
        return pass_over(last, "empty word") if is_noun and clause.has_news_before(last) else None
    return None


def _is_counted(clause: Clause, last: int) -> bool:
    """ "One" stands for a noun after an article: "the leather one", but not in "room one"."""
    return clause.key(last - 2) in DETERMINERS


def _epithet_start(clause: Clause, last: int) -> int | None:
    """Where a phrase begins that only means "him", "her" or "it"."""
    first = last - 2 if clause.key(last - 1) in _EPITHET_ADJECTIVES else last - 1
    if clause.key(first) not in DEMONSTRATIVES | {"the"} or not clause.has_news_before(first):
        return None
    felt = stem(clause.key(first - 1), "VERB") in _ATTITUDES
    slighting = clause.key(last) in ("guy", "fellow", "chap", "bloke", "thing", "fool", "idiot")
    return first if felt or slighting or first == last - 2 else None


def particles(clause: Clause, last: int) -> Finding | None:
    """ "Please sign IN", but "Take your SHOES off" and "What are you LOOKING at?"."""
    key = clause.key(last)
    in_talk = clause.closes and clause.is_short(last)
    if key in _POSITIONS and clause.pos(last) == "ADP":
        lightly_governs = last == clause.end or clause.key(last + 1) in OBJECTS
        if lightly_governs and not (in_talk and clause.is_noun(last - 1)):
            return nucleus_on(last, "preposition of position")
    if key not in _PARTICLES and key not in _EITHER and key not in _PREPOSITIONS:
        return None
    if last == clause.start or (key == "like" and clause.pos(last) == "VERB"):
        return None
    if clause.key(last - 1) in DETERMINERS - DEMONSTRATIVES - {"her"}:  # "my back", "the past"
        return None
    has_object = _has_object(clause, last)
    if key in _PREPOSITIONS or (key in _EITHER and (has_object or _is_stranded(clause, last))):
        bare = not any(map(clause.is_lexical, range(clause.start, last)))
        if bare and any(map(clause.is_be, range(clause.start, last))):
            return nucleus_on(last, 'preposition after "be"')
        return pass_over(last, "preposition")
    if clause.is_noun(last - 1) and _follows_an_object(clause, last):
        return pass_over(last, "particle after a noun")
    if has_object and key in ("up", "down", "off", "along") and clause.pos(last - 1) != "VERB":
        return pass_over(last, "preposition")
    return nucleus_on(last, "particle")


def _has_object(clause: Clause, index: int) -> bool:
    following = clause.key(index + 1)
    if following in ("this", "that", "every") and index + 1 < clause.end:  # "drop BY this evening"
        return False
    governs = clause.words[index].dep == "case" and not following.startswith(("to", "yester"))
    return following in OBJECTS | INDEFINITES | DETERMINERS or (bool(following) and governs)


def _is_stranded(clause: Clause, last: int) -> bool:
    """Whether the word's object stands earlier: "the house I live in", "a chair to sit on"."""
    key, before = clause.key(last), last - 1
    verb = before - 1 if clause.key(before) in OBJECTS else before
    if (stem(clause.key(verb), "VERB"), key) in _PHRASAL:
        return False
    if key == "about":
        return clause.pos(before) != "VERB" or _has_gap(clause, last)
    return _has_gap(clause, last)


def _has_gap(clause: Clause, last: int) -> bool:
    for index in range(clause.opening(last), last):
        key = clause.bare(index)
        if key in ("what", "which", "who", "whom", "whose"):
            return True
        nominal = clause.is_noun(index) or key in INDEFINITES or key in ("nothing", "one")
        following = clause.bare(index + 1)
        if nominal and index < last - 2 and (following in SUBJECTS or following == "that"):
            return index > clause.start
        if (nominal or clause.pos(index) == "ADJ") and following == "to" and index == last - 3:
            return key not in ("time", "ready", "able", "free")
    return False


def _follows_an_object(clause: Clause, last: int) -> bool:
    noun = last - 1
    if clause.key(noun) in _MEASURES | _EMPTY_NOUNS or noun in clause.given:
        return False
    first = clause.noun_phrase_start(noun)
    if first == clause.start:  # a verb that was taken for a noun, or "Hands UP"
        return noun > first and clause.key(first) not in DETERMINERS and noun - first > 1
    if clause.key(first - 1) in ("to", "please") or clause.bare(first - 1) in SUBJECTS:
        return clause.key(first) in DETERMINERS | POSSESSIVES
    return clause.key(last) not in ("together", "apart")
