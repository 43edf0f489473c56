"""Abbreviations that are one unit here and another there: "25 bps", "41 HR", "1013 mb"."""

from topline.frontend.normalise.context import may_be_noun, word_after, words_near

_BASEBALL = """hit hits hitting batted batting bats slugged slugger season career rbi rbis avg ops
    homered innings league pitcher allowed smashed belted sb rookie mlb games"""
_BASKETBALL = "pts points rebounds assists averaged averaging ppg rpg apg reb ast nba"
_LINKS = """modem baud link serial port bandwidth bitrate bit data transfer transmit transmits
    transmission connection throughput channel uart network download upload speed signal codec"""
_SENSES: dict[str, tuple[tuple[str, str], ...]] = {
    "bps": ((_LINKS, "bit* per second"),),
    "bp": (("gene dna sequence fragment genome primer pcr reads amplicon", "base pair*"),),
    "HR": ((_BASEBALL, "home run*"),),
    "HRS": ((_BASEBALL, "home run*"),),
    "mb": (("pressure barometer barometric hurricane storm cyclone isobar", "millibar*"),),
    "kb": (("gene dna genome plasmid fragment chromosome", "kilobase*"),),
    "nm": (("ship vessel aircraft offshore coast sailed knots runway airport", "nautical mile*"),),
    "kt": (("gold", "karat"), ("bomb yield warhead blast tnt nuclear", "kiloton*")),
    "pt": (("milk beer cream ale lager blood", "pint*"),),
    "pts": (("milk beer cream ale lager blood", "pint*"), ("enrolled trial placebo", "patient*")),
    "cal": (("rifle pistol bullet gun ammo handgun revolver", "caliber"),),
    "fps": (("bullet muzzle velocity arrow pellet airsoft", "foot* per second"),),
    "ppm": (("printer prints print printing scanner scans", "page* per minute"),),
    "hp": (("damage heal heals healing potion boss mana", "hit point*"),),
    "mpg": ((_BASKETBALL, "minute* per game"),),
    "MPG": ((_BASKETBALL, "minute* per game"),),
    "MP": (("vote voted labour tory conservative parliament", "MP"),),
    "g": (("force forces acceleration pulled pulling", "G"),),
}
"""For each abbreviation: words that show a sense, and its reading."""
_PERSONNEL = frozenset(
    """staff manager managers department departments professionals people team teams leaders
    policies employees officers specialists complaints reps directors""".split()
)
_SLOWEST_LINK_BPS = 1200
"""Rates and spreads seldom move by so many basis points."""


def sense_of(name: str, usual: str, text: str, start: int, end: int, amount: str) -> str:
    """The reading of the unit `name` at `text[start:end]`, after the number `amount`."""
    if name not in _SENSES:
        return usual
    near = words_near(text, start, end, reach=64)
    for cues, reading in _SENSES[name]:
        if not near.isdisjoint(cues.split()) and word_after(text, end) not in _PERSONNEL:
            return reading
    if name == "bps":
        whole = amount.replace(",", "").partition(".")[0]
        is_large = not whole.isdecimal() or len(whole) > 9 or int(whole) >= _SLOWEST_LINK_BPS
        return usual if is_large else "basis point*"
    if name == "HR":
        following = word_after(text, end)
        is_hours = amount in ("1", "2", "8", "12", "24", "48", "72") and may_be_noun(following)
        return usual if (is_hours or "min" in near) and following not in _PERSONNEL else "HR"
    return usual
