"""Where a noun keeps the nucleus from the words after it."""

from topline.frontend.syntax.compounds import ends_compound, is_sure_compound
from topline.prosody.accents.discourse.clause import (
    AUXILIARIES,
    BE,
    CONJUNCTIONS,
    DEMONSTRATIVES,
    DETERMINERS,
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

CLEFT = "focus of a cleft"


def _verbs(verbs: str) -> frozenset[str]:
    return frozenset(stem(verb, "VERB") for verb in verbs.split())


_COMINGS_AND_GOINGS = _verbs(
    "come arrive appear disappear vanish escape call phone ring telephone die wait return"
)
"""Events that can be told of anyone."""
_HAPPENINGS = _verbs(
    """boil burn leak drip break burst crash collapse fail stop stall explode overflow flood melt
    crack snap sink fall shine rise set blow hurt ache itch bleed throb beep buzz flash
    flicker rattle squeak smoke stick jam expire go start begin open close slam happen occur erupt
    spill tear rip split shatter smash bark howl cry sound strike chime show bloom flower land
    approach leave change spread rot peel steal cancel delay lose block derail overheat shake
    freeze wilt wither fade slip drop blink whistle hum creak bang knock sting swell rust crumble
    topple tip capsize hatch clog malfunction dry cut burgle rob smell stink tick toll steam bubble
    spark puncture unravel shrink thaw clear lift"""
)
_PHRASAL_HAPPENINGS = frozenset(
    (stem(verb, "VERB"), particle)
    for particle, verbs in {
        "out": "go come run break fall give cut burn wear blow",
        "off": "go come fall break blow",
        "down": "break fall come go burn blow shut",
        "up": "come turn show blow pack dry seize play act crop get wake go flare steam",
        "on": "come go",
        "in": "come cave break get",
        "over": "boil fall come blow",
        "away": "run blow fly pass",
        "back": "come",
        "by": "come drop stop",
        "round": "come",
        "apart": "fall come",
        "undone": "come",
        "loose": "come get break",
        "missing": "go",
        "fire": "catch",
        "dead": "go",
        "black": "go",
        "blank": "go",
        "wrong": "go",
        "flat": "go",
        "bad": "go",
        "sour": "go turn",
        "cold": "go get",
        "stuck": "get",
        "low": "run",
        "through": "come",
        "about": "come",
    }.items()
    for verb in verbs.split()
)
_RUNNERS = wordset("water tap bath engine motor meter nose")
_STATES = wordset("here missing open undone gone broken stuck out down loose flat dead ready")
_PERSONS = wordset(
    """man men woman women boy boys girl girls child children kids people mother father mum mom dad
    brother sister son daughter wife husband friend friends teacher doctor guests boss students
    king queen soldier soldiers lady uncle aunt parents driver captain crowd"""
)
_LIGHT_PREDICATES = wordset("shut open cut done taken stolen running going")
_WHEREABOUTS = _verbs("go live come")
_WANTERS = _verbs("want need get")
_CAUSERS = _verbs("keep get have leave")
_HAVERS = _verbs("have get be need want find bring give buy")
_AFTER_INFINITIVE = wordset("up off out in on back over after")
_AMOUNTS = wordset("of lot lots a plenty much so too few couple")
_OCCASIONS = wordset("time right chance reason need intention wish plan permission opportunity")
_NO_CLEFT = wordset(
    """pity shame fact wonder miracle time thing mercy relief surprise secret coincidence idea sign
    possibility question matter honour honor pleasure job luck news wonder rule mystery"""
)
_LONGEST_CLEFT = 11


def compounds(clause: Clause, last: int) -> Finding | None:
    """The second part of a compound: "the BUS stop", "OXFORD Street".

    An unlisted pair may be misparsed, and counts only at the close of a short clause.
    """
    if last == clause.start or not ends_compound(clause.words, last):
        return None
    in_talk = clause.closes and clause.is_short(last)
    if in_talk or is_sure_compound(clause.words[last - 1], clause.words[last]):
        return pass_over(last, "second part of a compound")
    return None


def clefts(clause: Clause, last: int) -> Finding | None:
    """ "It was PAUL who rang"."""
    first = clause.start + (clause.key(clause.start) in ("and", "but", "so"))
    opening = {clause.key(first), clause.key(first + 1)}
    if clause.key(first) == "it's":
        first += 1
    elif opening & BE and (
        "it" in opening or ("that" in opening and "who" in clause.text(0, last))
    ):
        first += 2
    else:
        return None
    if last - first > _LONGEST_CLEFT or "but" in clause.text(first, last).split():
        return None
    for joint in range(first + 1, min(first + 6, last)):
        if _opens_cleft_clause(clause, first, joint):
            if clause.key(joint - 1) in PRONOUNS | DEMONSTRATIVES:
                return nucleus_on(joint - 1, CLEFT)
            return pass_over(joint, "rest of a cleft")
    return None


def _opens_cleft_clause(clause: Clause, first: int, joint: int) -> bool:
    key, focus = clause.bare(joint), joint - 1
    if key not in ("who", "whom", "that", "which") and key not in SUBJECTS - {"it"}:
        return False
    if clause.key(focus) in _NO_CLEFT:
        return False
    timely = clause.key(focus) in ("then", "here", "there", "yesterday", "today") and key == "that"
    named = clause.pos(focus) in ("NOUN", "PROPN") or clause.words[focus].text[0].isupper()
    if not (named or timely or clause.key(focus) in PRONOUNS):
        return False
    lead = range(first, focus)
    if any(clause.pos(i) == "VERB" or clause.key(i) in ("so", "such") for i in lead):
        return False
    if any(clause.words[i].tag in ("JJS", "RBS") or clause.key(i) == "one" for i in lead):
        return False
    # "It was a day that nobody forgot" describes the day; only "who" makes a cleft of such a noun.
    return key == "who" or all(clause.key(i) not in ("a", "an") for i in lead)


def events(clause: Clause, last: int) -> Finding | None:
    """Something happens to a new subject: "The PHONE is ringing", "The LIGHTS went out"."""
    predicate = _event_start(clause, last)
    if predicate is None:
        return None
    first = predicate
    while clause.key(first - 1) in AUXILIARIES | {"just", "not", "got", "keeps", "stopped"}:
        first -= 1
    subject = first - 1
    verbless = first == last and clause.pos(last) != "VERB" and "'s" not in clause.key(subject)
    if clause.key(last) in _STATES and verbless:
        return None
    if subject in clause.given or not _is_new_subject(clause, subject):
        return None
    if clause.bare(subject) in _PERSONS or clause.pos(subject) == "PROPN":
        comes = stem(clause.key(predicate), "VERB") in _COMINGS_AND_GOINGS
        if not comes and clause.text(predicate, last) not in ("here", "turned up", "showed up"):
            return None
    return pass_over(first, "event told of a new subject")


def _event_start(clause: Clause, last: int) -> int | None:
    key, before = clause.key(last), clause.key(last - 1)
    if (stem(before, "VERB"), key) in _PHRASAL_HAPPENINGS or (before, key) == ("on", "fire"):
        return last - 1
    verb = stem(key, "VERB")
    if key == "freezing":
        return None
    if key == "running" and {clause.bare(last - 1), clause.key(last - 2)} & _RUNNERS:
        return last
    fails = verb == "work" and (before.endswith("n't") or before in ("not", "stopped"))
    if key in _STATES or fails:
        return last
    if verb not in _HAPPENINGS and verb not in _COMINGS_AND_GOINGS:
        return None
    inflected = key.endswith(("ing", "ed")) and (before in AUXILIARIES or "'s" in before)
    return last if inflected or clause.pos(last) == "VERB" else None


def _is_new_subject(clause: Clause, noun: int) -> bool:
    """A short noun phrase that opens its clause, or follows "there is"."""
    if clause.bare(noun) in PRONOUNS | DEMONSTRATIVES or clause.pos(noun) in ("", "PRON", "ADV"):
        return False
    if not clause.is_noun(noun) and clause.key(noun - 1) not in DETERMINERS:
        return False
    first = clause.noun_phrase_start(noun)
    if "there" in (clause.bare(first - 1), clause.key(first - 2)) or clause.key(first - 1) == "got":
        return clause.key(noun + 1).endswith("ing")
    determined = clause.key(first) in DETERMINERS or "'s" in clause.text(first, noun)
    if not determined and clause.words[noun].tag not in ("NN", "NNP"):  # "Dogs BARK" is no event
        return False
    before = clause.key(first - 1)
    opens = before in CONJUNCTIONS | {"", "think", "suddenly", "afraid", "hear", "sorry"}
    opens = opens or (before in ("has", "have", "did", "is") and first - 1 == clause.start)
    return noun - first <= 2 and opens


def short_infinitives(clause: Clause, last: int) -> Finding | None:
    """A verb that only says what the noun is for: "We have a TRAIN to catch"."""
    to = last - 1 - (clause.key(last) in _AFTER_INFINITIVE or clause.key(last - 1) == "be")
    if clause.key(to) != "to" or not (clause.is_noun(to - 1) or clause.key(to - 1) == "lot"):
        return None
    if clause.key(last + 1) in ("it", "them") or clause.pos(to + 1) in ("PROPN", "PRON", "NUM"):
        return None
    first = clause.noun_phrase_start(to - 1)
    if clause.pos(last) == "NOUN" and clause.pos(to) != "PART":  # "I have a ticket to ROME"
        return None
    if clause.key(to - 1) == "way" and clause.key(last) != "go":
        return None
    if clause.key(to - 1) in _OCCASIONS and clause.key(last) not in ("lose", "waste", "spare"):
        return None
    while clause.key(first - 1) in _AMOUNTS:
        first -= 1
    before = first - 1 - (clause.key(first - 1) in OBJECTS | {"still"})
    if "it" in (clause.bare(before), clause.key(before - 1)):  # "It's a hard question to ANSWER"
        return None
    verb = stem(clause.key(before), "VERB")
    is_known = clause.key(first) in POSSESSIVES | {"the"} or clause.pos(to - 1) == "PROPN"
    if verb in _WANTERS and is_known:  # "I want the children to LEAVE"
        return None
    if verb in _HAVERS or clause.key(before).endswith(("'s", "'ve")):
        return pass_over(to, "short infinitive after its object")
    return None


def verbs_after_their_noun(clause: Clause, last: int) -> Finding | None:
    """ "Which BOOK did you choose?", "the HAT she's wearing", "Keep the DOOR shut"."""
    key = clause.key(last)
    if (key in _LIGHT_PREDICATES or key.endswith("ed")) and clause.is_noun(last - 1):
        verb = clause.key(clause.noun_phrase_start(last - 1) - 1)
        if stem(verb, "VERB") in _CAUSERS and clause.key(last - 2) in DETERMINERS:
            return pass_over(last, "state of the noun before it")
    if clause.pos(last) not in ("VERB", "AUX"):
        return None
    light = clause.is_noun(last - 1) and (key in BE or stem(key, "VERB") in _WHEREABOUTS)
    if light and clause.is_wh(clause.noun_phrase_start(last - 1) - 1):
        return pass_over(last, "light verb after its subject")
    first = last
    while clause.key(first - 1) in AUXILIARIES or clause.key(first - 1) in ("just", "to", "want"):
        first -= 1
    if clause.bare(first - 1) not in SUBJECTS:
        return None
    first -= 1
    while clause.key(first - 1) in AUXILIARIES or clause.key(first - 1) in ("that", "which"):
        first -= 1
    noun = first - 1
    if not clause.is_noun(noun) or noun in clause.given or "n't" in clause.text(first, last):
        return None
    if clause.pos(last + 1) == "ADP" and clause.key(noun) in _PERSONS:  # "the man I WORK for"
        return None
    if clause.key(last + 1) == "it" or clause.key(noun) in _NO_CLEFT - {"time", "job"}:
        return None
    start = clause.noun_phrase_start(noun)
    asked = any(clause.is_wh(i) for i in range(start - 3, noun))
    relative = clause.words[last].dep.endswith("relcl") or clause.key(start) == "the"
    if not asked and clause.words[last].dep == "root" and clause.words[noun].dep.startswith("obl"):
        return None  # an adverbial before the main clause: "In the morning we LEFT"
    if (asked or relative) and clause.is_short(last) and clause.key(noun) != "time":
        return pass_over(first, "verb after its object")
    return None
