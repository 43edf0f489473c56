"""When a last word of time or place is the point, though most are not."""

from topline.frontend.discourse.clause import OBJECTS, Clause


def is_needed(clause: Clause, first: int, last: int, *, is_place: bool) -> bool:
    """Whether the clause would say nothing, or not enough, without the adverbial."""
    before = first - 1
    if clause.is_a(before, "qualifier") or clause.key(before) in ("and", "or", "due"):
        return True
    if clause.pos(before) == "ADP" and clause.key(before) in ("to", "of", "for", "about", "by"):
        return not any(map(clause.is_wh, range(clause.start, before)))
    if clause.key(before) == "been":
        return False
    asks = clause.is_wh(clause.start)
    if (clause.is_be(before) and not clause.is_noun(before)) or not clause.has_news_before(first):
        return not (asks and clause.is_be(clause.start + 1))
    if clause.is_a(before, "be"):
        return True
    if clause.key(before) in OBJECTS:
        before -= 1
    elif is_place and clause.is_noun(before):
        return clause.is_a(clause.noun_phrase_start(before) - 1, "putting-verb")
    if clause.key(before) in ("it", "them") or (asks and clause.key(clause.start) != "when"):
        return False
    if first == last and clause.is_a(last, "open-time"):
        return False
    verbs = "verb-needing-place" if is_place else "verb-needing-time"
    return clause.pos(before) == "VERB" and clause.is_a(before, verbs)


def place_of_a_thing(clause: Clause, last: int) -> int | None:
    """Where something that is announced turns up: "There's a FLY in my soup"."""
    preposition, thing = last - 2, last - 3
    if clause.key(preposition) not in ("in", "on", "under", "at") or not clause.is_noun(thing):
        return None
    owned = clause.is_a(last - 1, "possessive")
    if not (owned or clause.key(last - 1) == "the"):
        return None
    first = clause.noun_phrase_start(thing)
    if clause.is_a(first, "determiner") and clause.key(first) not in ("a", "an", "some"):
        return None
    exists = clause.bare(clause.start) == "there" and first - clause.start <= 2
    has = owned and clause.key(first - 1) in ("got", "have", "has")
    return preposition if exists or has else None
