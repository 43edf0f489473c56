"""Accents that are given as nothing but a height in the pitch range."""

from topline.core.sentence import Accent

LOW_BELOW = 0.2
"""Pierrehumbert (1981, section II) takes any target under 0.2 to be L."""

UNACCENTED = Accent(0.0, None)


def target(height: float, rule: str) -> Accent:
    """H* or L* at a height from 0 to 1; no accent at 0."""
    if height == 0:
        return Accent(0.0, None, rule)
    return Accent(height, "L*" if height < LOW_BELOW else "H*", rule)
