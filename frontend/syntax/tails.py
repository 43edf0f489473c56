"""Tails: words that a comma sets off, yet which have no accent and only carry on the tune.

"Shut the GATE, Tom." A parser often mislabels such short stretches, so they are known mostly by
their words and their place. A tag that asks ("isn't it?") is no tail: it has a nucleus of its own.
"""

import re
from collections.abc import Sequence

from topline.core.sentence import Word
from topline.frontend.syntax.genders import gender_of

VOCATIVE = "vocative"
COURTESY = "courtesy word"
COMMENT = "comment"
REPORT = "reporting clause"
TAG = "tag"
AFTERTHOUGHT = "afterthought"
KINDS = (VOCATIVE, COURTESY, COMMENT, REPORT, TAG, AFTERTHOUGHT)

TITLES = frozenset(
    """mr mrs mister misses missus miss ms miz doctor dr sir lord lady saint captain colonel general
    major sergeant lieutenant inspector professor president senator judge king queen prince princess
    aunt auntie uncle cousin father brother sister madame monsieur master""".split()
)
_TERMS_OF_ADDRESS = TITLES | frozenset(
    """madam ma'am mam sirs sire darling dear dearest dearie love honey sweetheart sweetie pet baby
    babe mate pal buddy dude bro man men lad lads lass boy boys girl girls kid kids child children
    son sonny mum mummy mom mommy mama mamma mother dad daddy papa grandma grandpa granny grandad
    granddad nan gran folks all guys friend friends chap chaps fellow fellows gentlemen ladies
    everyone everybody anyone anybody people class team boss chief officer constable nurse waiter
    waitress driver porter coach teacher vicar minister chairman honor honour majesty highness
    excellency comrade comrades colleagues students stranger neighbor neighbour soldier woman
    corporal private doc silly stupid idiot fool""".split()
)
_ADDRESS_OPENERS = frozenset("my your old young little dear good poor".split())
_COURTESIES = re.compile(
    r"(please|thanks?( you)?( very much| a lot| so much)?|sorry|"
    r"if you (please|would|will|like|don't mind)|for (god|heaven|goodness"
    r"|pity|pete)('s)? sakes?|(god )?(damn|darn) it|dammit)"
)
_COMMENT_WORDS = frozenset(
    """actually really though then apparently evidently presumably supposedly probably possibly
    perhaps maybe frankly honestly basically obviously naturally unfortunately fortunately luckily
    sadly hopefully thankfully incidentally personally usually normally generally mostly sometimes
    occasionally however even rather surely seemingly admittedly regrettably allegedly reportedly
    technically officially ideally mainly now today tonight tomorrow yesterday lately recently
    nowadays here there anyhow mind like see look etcetera originally roughly approximately somehow
    arguably effectively essentially practically virtually theoretically thereabouts typically
    traditionally curiously surprisingly interestingly ironically amazingly unbelievably formerly
    initially considering myself clearly happily strangely oddly""".split()
)
_COMMENT_PHRASES = re.compile(
    r"of course|in fact|in a (way|sense)|as a (rule|matter of fact)|by the way|for (example|"
    r"instance|a change|once|now|a start|one thing)|at (least|any rate|the moment)|as it (were|"
    r"happens|turns out)|so to speak|or (so|something|anything|whatever)|and so (on|forth)|"
    r"and (stuff|things)|(sort|kind) of|to be (honest|fair|frank|sure)|if (necessary|possible)|"
    r"in (my|our) (opinion|view|experience)|on the whole|no doubt|mind you|these days|"
    r"in (other words|theory|general|short|effect|principle|any case|that case|my experience)|"
    r"more or less|by the (look|sound)s? of it|for (the most part|that matter|all i know)|"
    r"to (tell( you)? the truth|say the least|my mind|put it mildly)|as far as i know|"
    r"if i (remember|recall)( rightly| correctly| right)?|if i'm (not mistaken|honest)|"
    r"poor (thing|man|woman|chap|fellow|soul|dear)|bless (him|her|them|you)|as you know|"
    r"if (you ask me|i were you|i may|you want)|\w+ly enough|believe me|that is|that's all|"
    r"in the end|"
    r"you (know|see|understand|realize|realise|remember|mean|say|think)|"
    r"(i|we)('d| would| should| must| dare| do| don't)? (think|suppose|guess|believe|expect|"
    r"imagine|hope|reckon|mean|fear|gather|hear|see|presume|assume|suspect|say|admit|confess|bet|"
    r"wonder|understand|thought|trust|take it|tell you|daresay|feel|find|notice)|"
    r"(i'm|i am) (afraid|sure|told|(sorry|glad|happy) to say)|it (seems|appears|seemed|turns out)|"
    r"(so )?(they|people) (say|tell me)|do you (think|know|suppose|reckon|mean)|would you say"
)
_AUXILIARY = "(am|is|are|was|were|do|does|did|has|have|had|will|would|can|could)"
_COPY_TAG = re.compile(rf"(i|you|he|she|it|we|they|that|this) {_AUXILIARY}")
_REQUEST_TAG = re.compile(r"(will|would|could|can) you( please)?")
_VERBS_OF_SAYING = re.compile(
    r"(add|admitt?|agree|announce|answer|argue|ask|assert|assent|bark|begg?|bellow|boast|call|"
    r"chuckle|claim|command|comment|complain|concede|conclude|confess|confirm|continue|declare|"
    r"demand|echoe?|enquire|exclaim|explain|gasp|giggle|groan|growl|grumble|grunt|hiss|inquire|"
    r"insist|interrupt|joke|laugh|moan|mumble|murmur|muse|mutter|note|object|observe|offer|order|"
    r"persist|plead|promise|protest|recall|reflect|rejoin|remark|repeat|report|respond|resume|"
    r"retort|return|roar|scream|shout|shriek|sigh|snapp?|snarl|sneer|sobb?|stammer|state|suggest|"
    r"urge|wail|warn|whisper|wonder|yell)(e?d|e?s)|said|says|cried|cries|replied|replies|thought|"
    r"thinks|told|tells|wrote|writes|began|quoth"
)
_SUBJECTS = frozenset("i you he she we they it someone somebody everyone everybody".split())
_THIRD_PERSON = frozenset("he she they it that him her them".split())
_POINTERS = frozenset("that this those these your my his her our their the".split())
_NOT_NOMINAL = frozenset({"VERB", "AUX", "ADP", "SCONJ", "CCONJ", "PART"})
_ANSWERS = frozenset("well oh ah now so and but why then".split())
_SHORT_SENTENCE = 12
"""Words. Within a longer sentence, readers give a vocative a phrase and an accent of its own."""
_LONGEST_REPORT = 7
"""Words. A longer reporting clause has news of its own after its verb and speaker."""


def tails(words: Sequence[Word]) -> list[str | None]:
    """For each word of a parsed sentence, the kind of tail that it is in, or None.

    A tail begins after a punctuation mark and ends at one, at the end of the sentence or within
    it. It is never first, and belongs to the phrase of the words before it.
    """
    kinds: list[str | None] = [None] * len(words)
    ends = [i + 1 for i, word in enumerate(words[:-1]) if _parts(word)]
    for start, stop in zip(ends, [*ends[1:], len(words)], strict=False):
        if kind := _kind(words, range(start, stop)):
            kinds[start:stop] = [kind] * (stop - start)
    return kinds


def _parts(word: Word) -> bool:
    return bool(word.punctuation.strip('")'))


def _kind(words: Sequence[Word], stretch: range) -> str | None:
    before, own = words[stretch.start - 1], words[stretch.start : stretch.stop]
    if len(own) > _LONGEST_REPORT or own[0].opening:
        return None
    if _reports(before, own):
        return REPORT
    if before.punctuation != "," or (stretch.start == 1 and before.key in _ANSWERS):
        return None
    text = " ".join(word.key for word in own)
    closes = stretch.stop == len(words) or own[-1].punctuation not in (",", "—")
    if _COURTESIES.fullmatch(text):
        return COURTESY
    if _is_listed(words, stretch):
        return None
    if text in _COMMENT_WORDS or _COMMENT_PHRASES.fullmatch(text):
        # Within a sentence an adverb ("however") has an accent of its own.
        ends = closes or own[0].key in ("i", "you") or _kind_after(words, stretch) is not None
        return COMMENT if ends and not _answers(words, stretch) else None
    if _addresses(words, stretch, closes=closes):
        ends = closes or len(words) <= _SHORT_SENTENCE or _kind_after(words, stretch) is not None
        return VOCATIVE if ends else None
    if closes and _is_tag(words, stretch, text):
        return TAG
    return AFTERTHOUGHT if closes and _names_a_pronoun(words, stretch) else None


def _kind_after(words: Sequence[Word], stretch: range) -> str | None:
    """The kind of tail that the rest of the sentence is, if it is one."""
    rest = range(stretch.stop, len(words))
    return None if any(_parts(words[i]) for i in rest[:-1]) else _kind(words, rest)


def _reports(before: Word, own: Sequence[Word]) -> bool:
    """A speaker and a verb of saying, in either order; after a quotation, any verb."""
    after_speech = before.quoted and '"' in before.punctuation and not own[0].quoted
    if len(own) < 2 or own[0].pos in ("CCONJ", "SCONJ", "ADP", "PART") or own[0].tag == "VBG":
        return False
    if not after_speech and before.punctuation[-1] not in ",?!":
        return False
    verb = next((i for i, word in enumerate(own) if _VERBS_OF_SAYING.fullmatch(word.key)), None)
    if verb is None:
        finite = any(word.tag in ("VBD", "VBZ") for word in own[:3])
        return after_speech and finite and len(own) <= 6 and own[0].pos != "AUX"
    if after_speech:
        return verb <= 4
    # Without quotation marks a speaker's name is apt to be news: "Prices will rise, analysts said".
    hearers = ("me", "us", "him", "her") if own[verb].key in ("told", "tells") else ()
    others = [word for word in own if word is not own[verb] and word.key not in hearers]
    speaker, *manner = others or own
    return verb <= 1 and speaker.key in _SUBJECTS and all(word.pos == "ADV" for word in manner)


def _answers(words: Sequence[Word], stretch: range) -> bool:
    """In "Yes, of course" and "No, tomorrow" the second part is the news."""
    return stretch.start == 1 and words[0].key in ("yes", "no", "yeah", "okay")


def _is_listed(words: Sequence[Word], stretch: range) -> bool:
    """Whether the stretch is an item of a list: "Ann, Bob, and Tom", "today, tomorrow"."""
    before, first, last = words[stretch.start - 1], words[stretch.start], words[stretch[-1]]
    if before.pos != last.pos or first.key in ("my", "you", "i", "sir"):
        return False
    if stretch.stop < len(words) and last.punctuation == ",":
        coming = words[stretch.stop : stretch.stop + 3]
        return any(word.key in ("and", "or") for word in coming) or coming[0].pos == last.pos
    earlier = words[max(stretch.start - 2, 0)]
    return stretch.start > 1 and earlier.punctuation == "," and earlier.pos == last.pos


def _addresses(words: Sequence[Word], stretch: range, *, closes: bool) -> bool:
    own, before = words[stretch.start : stretch.stop], words[stretch.start - 1]
    keys = [word.key for word in own]
    if len(own) > 4:
        return False
    if keys[0] == "you":  # "you fool", "you two"
        nominal = all(word.pos not in ("AUX", "ADP", "PRON", "DET") for word in own[1:])
        called = own[-1].pos in ("NOUN", "NUM") or keys[-1] in _TERMS_OF_ADDRESS
        described = len(own) > 2 and (own[1].pos == "ADJ" or keys[1] in _ADDRESS_OPENERS)
        return len(own) > 1 and nominal and (called or described)
    if keys[-1] in _TERMS_OF_ADDRESS and all(
        key in _TERMS_OF_ADDRESS or key in _ADDRESS_OPENERS or key == "and" for key in keys
    ):
        is_kin = keys[0] in ("my", "your") and keys[-1] in ("brother", "sister", "father", "mother")
        return keys[0] != "and" and not is_kin
    named = [word for word in own if word.key not in TITLES | {"my", "dear"}]
    if named and all(word.text[0].isupper() and word.text[1:].islower() for word in named):
        return len(named) <= 2 and not _is_apposed(words, stretch, closes=closes)
    bare = len(own) == 1 and own[0].pos == "NOUN" and before.pos not in ("NOUN", "PROPN")
    return bare and own[0].dep == "vocative"


_RELATIONS = frozenset(
    """brother sister son daughter wife husband friend colleague boss partner cousin uncle aunt
    neighbor neighbour assistant mother father niece nephew girlfriend boyfriend dog cat""".split()
)
_PLACE_PREPOSITIONS = frozenset("in from near of at to".split())


def _is_apposed(words: Sequence[Word], stretch: range, *, closes: bool) -> bool:
    """Whether a name tells who or where the noun before it is: "my son, Tom", "Paris, France"."""
    before, earlier = words[stretch.start - 1], words[: stretch.start]
    keys = [word.key for word in earlier]
    if before.key in _RELATIONS and not {"my", "our", "his", "her", "their"}.isdisjoint(keys[-3:]):
        return True
    if before.pos not in ("NOUN", "PROPN", "NUM"):
        return False
    spoken_to = (
        words[0].tag in ("VB", "UH")
        or words[-1].punctuation.strip('"') in ("?", "!")
        or any(key.partition("'")[0] in ("you", "your") for key in keys)
    )
    if before.pos == "PROPN":
        is_day = before.key.endswith("day") or before.key in ("christmas", "easter")
        if stretch.start == stretch[-1] and gender_of(words[stretch.start].key):
            return not closes and not spoken_to
        placed = not _PLACE_PREPOSITIONS.isdisjoint(keys[-3:])
        return not is_day and (placed or not spoken_to)
    if spoken_to or len(earlier) <= 2:
        return not closes and words[stretch.stop].pos in ("VERB", "AUX") and not spoken_to
    full_name = sum(words[i].key not in TITLES for i in stretch) > 1
    return not closes or full_name or (len(earlier) > 8 and words[stretch.start].dep == "appos")


def _is_tag(words: Sequence[Word], stretch: range, text: str) -> bool:
    """A tag that asks nothing: "Shut it, will you?", "That's a fine one, that is"."""
    if _REQUEST_TAG.fullmatch(text):
        return words[0].tag == "VB" or words[0].key == "please"
    subject = words[0].key.partition("'")[0]
    echoes = words[stretch.start].key == subject and stretch.start > 1
    return echoes and _COPY_TAG.fullmatch(text) is not None


def _names_a_pronoun(words: Sequence[Word], stretch: range) -> bool:
    """Right dislocation: "He's a good cook, your brother"."""
    own, earlier = words[stretch.start : stretch.stop], words[: stretch.start]
    if len(own) > 3 or own[0].key not in _POINTERS or len(earlier) > 7:
        return False
    if any(word.pos in _NOT_NOMINAL for word in own) or any(map(_parts, earlier[:-1])):
        return False
    copular = any(word.dep == "cop" or word.key.endswith(("'s", "'re")) for word in earlier)
    return copular and any(word.key.partition("'")[0] in _THIRD_PERSON for word in earlier[:3])
