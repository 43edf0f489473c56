"""Which noun-noun pairs take compound stress ("INK stain") and which do not ("silver RING")."""

from topline.core.sentence import Word

# A first noun that names a material, a place or a time leaves the stress on the right.
_RIGHT_STRESSING = frozenset(
    """
    aluminum bamboo brass brick bronze canvas cardboard cement clay cloth concrete copper cotton
    crystal diamond fur glass gold granite iron ivory lace leather linen marble metal nylon oak
    paper pine plastic porcelain rubber satin silk silver steel stone straw tin velvet wood wool
    back bottom city corner country county front garden government home household kitchen left
    middle office rear right side state top town university village world
    afternoon autumn childhood christmas evening future january february march april may june july
    august september october november december midnight morning spring summer winter weekend
    monday tuesday wednesday thursday friday saturday sunday
    baby chief fellow giant head key master model toy woman
    """.split()
)
# Second nouns that stay weak even in a name, and even after the nouns above.
_WEAK_HEADS = frozenset("street man men people thing things time room company".split())
_STRONG_HEADS = frozenset("avenue road lane square pie pudding".split())


def is_left_stressed(modifier: Word, head: Word) -> bool:
    """Whether the Compound Stress Rule puts the main stress on the modifier."""
    if modifier.dep != "compound" or modifier.pos not in ("NOUN", "PROPN", "VERB"):
        return False
    if head.pos not in ("NOUN", "PROPN") or head.key in _STRONG_HEADS:
        return False
    if head.key in _WEAK_HEADS:
        return True
    return head.pos == "NOUN" and modifier.pos != "PROPN" and modifier.key not in _RIGHT_STRESSING
