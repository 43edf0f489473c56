"""Which noun-noun pairs take compound stress ("INK stain") and which do not ("silver RING")."""

from collections.abc import Sequence

from topline.core.sentence import Word
from topline.frontend.syntax.classes import is_a

_MADE_THINGS = frozenset("bag box bottle pot pan knife card cards bar line".split())
# A first noun that names a material, a place, a time or a rank leaves the stress on the right.
_RIGHT_STRESSING = frozenset(
    """
    beef cheese cherry chicken chocolate ham lemon mushroom pork potato strawberry tomato vanilla
    back bottom city corner country county front garden government home household kitchen left
    middle office rear right side state top town university village world
    bathroom bedroom cabin campus cellar church college cottage family hall hotel library mountain
    palace parlor parlour north south east west
    afternoon autumn childhood christmas evening future january february march april may june july
    august september october november december midnight morning spring summer winter weekend
    monday tuesday wednesday thursday friday saturday sunday tomorrow yesterday
    baby chief fellow giant head key master model toy woman amateur assistant deputy lady
    bacon lamb raspberry tuna turkey vegetable ground basement attic garage
    twin surprise luxury
    half quarter minimum maximum standard quality record
    """.split()
)
# Second nouns that stay weak even in a name, and even after the nouns above.
_WEAK_HEADS = frozenset(
    """street man men people thing things time room rooms company store shop factory industry
    business maker juice cake card cards mill party present presents holiday holidays teacher
    lesson lessons class book books ticket tickets station stop club team match game bag box bottle
    pot pan knife paper centre center machine worker workers agent officer office hours market
    opener cutter holder dealer service system number line room tree trees farm mine bar""".split()
)
_STRONG_HEADS = frozenset(
    """avenue road lane square pie pudding salad soup sauce stew morning afternoon evening night
    general drive crescent terrace gardens boulevard circus sandwich sandwiches tart crumble curry
    casserole omelette omelet science engineering""".split()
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
    post-office phone-call phone-number credit-card fire-engine driving-licence ice-cream light-bulb
    light-switch light-fitting magic-trick
    square-dance orange-juice orange-peel
    secondary-school grammar-school public-school social-worker social-life private-life
    english-teacher french-teacher german-teacher spanish-teacher english-lesson french-lesson
    german-lesson spanish-lesson english-class french-class spanish-class science-teacher
    dark-room black-bird green-house running-shoe running-track cold-cream big-shot
    solar-panel tidal-wave dry-cleaner dry-cleaner's
    back-pain side-street side-dish country-music state-school church-service mountain-bike
    mountain-range family-name garden-centre paper-round chicken-pox key-word
    head-cold record-player toy-box baby-food baby-clothes office-block summer-school
    """.split()
)
# A participle that tells what its noun is doing leaves the stress on the right: "running WATER".
_DOING = frozenset(
    """running boiling burning falling rising setting growing living sleeping crying barking flying
    shining smiling passing coming following leading missing remaining moving working dying
    singing dancing floating rolling winding flowing melting ringing waiting opening closing
    outstanding interesting amazing boring exciting charming surprising willing loving""".split()
)
_WHAT_FOR = frozenset(
    """room machine pool bag glasses lesson lessons class shoes boots list table board test licence
    license ticket space lot rod pan powder liquid paper card oil soda club hours time day party
    trip gear suit costume trunks instructor teacher school centre center point pills pill lamp
    conditions rink alley ground field range aid agent""".split()
)
_LETTING = frozenset(
    """let lets letting make makes made making see sees saw seen hear hears heard watch watches
    watched help helps helped feel feels felt have has had keep keeps kept get gets got""".split()
)
_DEGREES = frozenset("low high long short first second third full top last".split())
_SET_NAMES = frozenset({("White", "House")})
_FIRST_PARTS = frozenset(first.lower() for first, _ in _SET_COMPOUNDS | _SET_NAMES)


def is_set_compound(first: Word, second: Word) -> bool:
    """Whether two adjacent words are a listed compound, or a street's name, whatever the parse."""
    key = second.key
    if key == "street":
        named = second.text == "Street" and (first.text[0].isupper() or first.content)
        return named or first.pos == "PROPN"
    return first.key in _FIRST_PARTS and (
        (first.key, key) in _SET_COMPOUNDS
        or (first.key, key.removesuffix("s")) in _SET_COMPOUNDS
        or (first.text, second.text) in _SET_NAMES
    )


def is_sure_compound(first: Word, second: Word) -> bool:
    """Whether a list vouches for a pair that `ends_compound` has found."""
    return is_set_compound(first, second) or second.key in _WEAK_HEADS or second.key in _WHAT_FOR


def is_left_stressed(modifier: Word, head: Word) -> bool:
    """Whether the Compound Stress Rule puts the main stress on the modifier."""
    if is_set_compound(modifier, head):
        return True
    if modifier.key.endswith("ing") and head.key in _WHAT_FOR and modifier.pos != "ADJ":
        return modifier.dep in ("compound", "amod")
    attributive = modifier.dep == "compound" or (modifier.dep == "amod" and modifier.pos == "NOUN")
    if not attributive or modifier.pos not in ("NOUN", "PROPN", "VERB"):
        return False
    return _stresses_first(modifier, head)


def ends_compound(words: Sequence[Word], index: int) -> bool:
    """Whether a word is the weak second part of a compound, even if the parse has missed it."""
    first, second = words[index - 1], words[index]
    if not index or first.punctuation or second.opening:
        return False
    if is_left_stressed(first, second):
        return not _branches(words, index)
    determined = index > 1 and words[index - 2].key in ("a", "an", "the", "my", "your", "his")
    if determined and first.key.endswith("ing") and second.key in _WHAT_FOR:
        return first.key not in _DOING or first.pos != "ADJ"
    # "Check the weather forecast": only a few verbs take an object and then a bare infinitive.
    if determined and first.dep == "obj" and second.tag in ("VB", "VBP", "VBN") and index > 2:
        bare = not second.key.endswith(("ed", "en", "ne")) and second.pos == "VERB"
        return bare and second.dep == "xcomp" and words[index - 3].key not in _LETTING
    return False


def _branches(words: Sequence[Word], index: int) -> bool:
    """In "a ten dollar BILL" and "a low-cost LOAN" the first noun belongs with the word before."""
    if index < 2 or words[index - 2].head != index - 1:
        return False
    earlier, first = words[index - 2], words[index - 1]
    measures = earlier.key in _DEGREES and not is_set_compound(earlier, first)
    return earlier.pos == "NUM" or measures


def _stresses_first(modifier: Word, head: Word) -> bool:
    if head.pos not in ("NOUN", "PROPN") or head.key in _STRONG_HEADS:
        return False
    if modifier.key in _DOING and (modifier.pos == "VERB" or head.key not in _WEAK_HEADS):
        return False
    if head.key in _WEAK_HEADS and not (head.pos == modifier.pos == "PROPN"):
        return not is_a(modifier, "material") or head.key not in _MADE_THINGS
    stresses_right = modifier.key in _RIGHT_STRESSING or is_a(modifier, "material")
    return head.pos == "NOUN" and modifier.pos != "PROPN" and not stresses_right
