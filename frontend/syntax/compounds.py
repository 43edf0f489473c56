"""Which noun-noun pairs take compound stress ("INK stain") and which do not ("silver RING")."""

from topline.core.sentence import Word

# A first noun that names a material, a place, a time or a rank leaves the stress on the right.
_RIGHT_STRESSING = frozenset(
    """
    aluminum bamboo brass brick bronze canvas cardboard cement clay cloth concrete copper cotton
    crystal diamond fur glass gold granite iron ivory lace leather linen marble metal nylon oak
    paper pine plastic porcelain rubber satin silk silver steel stone straw tin velvet wood wool
    calico china ebony flannel mahogany muslin pearl pewter plaster timber tweed wicker wire
    beef cheese cherry chicken chocolate ham lemon mushroom pork potato strawberry tomato vanilla
    back bottom city corner country county front garden government home household kitchen left
    middle office rear right side state top town university village world
    bathroom bedroom cabin campus cellar church college cottage family hall hotel library mountain
    palace parlor parlour north south east west
    afternoon autumn childhood christmas evening future january february march april may june july
    august september october november december midnight morning spring summer winter weekend
    monday tuesday wednesday thursday friday saturday sunday tomorrow yesterday
    baby chief fellow giant head key master model toy woman amateur assistant deputy lady
    half quarter minimum maximum standard quality record
    """.split()
)
# Second nouns that stay weak even in a name, and even after the nouns above.
_WEAK_HEADS = frozenset(
    """street man men people thing things time room rooms company store shop factory industry
    business maker juice cake card cards mill""".split()
)
_STRONG_HEADS = frozenset(
    """avenue road lane square pie pudding salad soup sauce stew morning afternoon evening night
    general""".split()
)
# Compounds that a parse does not reveal, or that go against the lists above.
_SET_COMPOUNDS = frozenset(
    tuple(pair.split("-"))
    for pair in """
    high-school high-chair hot-dog hot-tub grand-child blue-jay middle-school primary-school
    elementary-school nursery-school medical-school medical-center solar-system nervous-system
    immune-system real-estate dental-floss mental-hospital polar-bear postal-service
    boarding-house boarding-pass boarding-school dining-room dining-table drawing-room
    dressing-gown dressing-room driving-license fishing-rod frying-pan living-room looking-glass
    operating-system parking-lot parking-space rocking-chair sewing-machine shopping-bag
    shopping-cart shopping-center shopping-list sitting-room sleeping-bag starting-point
    steering-wheel swimming-pool turning-point waiting-list waiting-room walking-stick
    washing-machine writing-desk paper-clip gold-mine gold-rush steel-worker christmas-tree
    christmas-present office-building office-hours side-effect key-ring baby-carriage home-page
    post-office phone-call phone-number credit-card fire-engine
    """.split()
)
_SET_NAMES = frozenset({("White", "House")})
_FIRST_PARTS = frozenset(first.lower() for first, _ in _SET_COMPOUNDS | _SET_NAMES)


def is_set_compound(first: Word, second: Word) -> bool:
    """Whether two adjacent words are a listed compound, or a street's name, whatever the parse."""
    key = second.key
    if key == "street":
        return first.pos == "PROPN" or (second.text == "Street" and first.text[0].isupper())
    return first.key in _FIRST_PARTS and (
        (first.key, key) in _SET_COMPOUNDS
        or (first.key, key.removesuffix("s")) in _SET_COMPOUNDS
        or (first.text, second.text) in _SET_NAMES
    )


def is_left_stressed(modifier: Word, head: Word) -> bool:
    """Whether the Compound Stress Rule puts the main stress on the modifier."""
    if is_set_compound(modifier, head):
        return True
    if modifier.dep != "compound" or modifier.pos not in ("NOUN", "PROPN", "VERB"):
        return False
    if head.pos not in ("NOUN", "PROPN") or head.key in _STRONG_HEADS:
        return False
    if head.key in _WEAK_HEADS:
        return True
    return head.pos == "NOUN" and modifier.pos != "PROPN" and modifier.key not in _RIGHT_STRESSING
