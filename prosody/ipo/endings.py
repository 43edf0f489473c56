"""Table I's other movements: 3, 4, 5, C, D and E (van Wijk & Kempen, section 1.1).

The algorithm leaves them out, because nothing motivates them and they occur only at a sentence's
last accent (note 4). So the user chooses one pattern, and it takes the place of each message's
final fall A. The pairs 3C, 4A and 1E are roots in IPO's later grammar; 5A is as Table I describes
it, and 1D is ours.
"""

from collections.abc import Sequence
from itertools import pairwise

from topline.core.errors import InputError
from topline.prosody.ipo.algorithm import FINAL_FALL, HIGH, LOW, POSTPONED_FALL, RISE
from topline.prosody.ipo.patterns import END, OBLIGATORY, Symbol

LATE_RISE, GRADUAL_RISE, EXTRA_RISE = "3", "4", "5"
RELAXATION, GRADUAL_FALL, HALF_FALL = "C", "D", "E"

USUAL_ENDING = "1A"
ENDINGS = (USUAL_ENDING, "3C", "4A", "5A", "1D", "1E")


def with_ending(bip: Sequence[Symbol], movements: Sequence[str], ending: str) -> list[str]:
    """The movements, with `ending` in each message that falls on its last accent and stays low."""
    if ending not in ENDINGS:
        raise InputError(f"ipo.ending cannot be {ending!r}; choose from {', '.join(ENDINGS)}")
    changed, start = list(movements), 0
    followers = (after for one, after in pairwise(bip) if one.word is not None)
    for stop, after in enumerate(followers, 1) if ending != USUAL_ENDING else ():
        if after == END and "".join(changed[start:stop]).rstrip(LOW).endswith(FINAL_FALL):
            changed[start:stop] = _ended(changed[start:stop], ending)
        if after in (OBLIGATORY, END):
            start = stop
    return changed


def _ended(clause: list[str], ending: str) -> list[str]:
    accents = [place for place, moves in enumerate(clause) if moves.startswith((RISE, FINAL_FALL))]
    last, after = accents[-1], len(clause) - accents[-1] - 1
    before = accents[-2] if len(accents) > 1 and RISE in clause[accents[-2]] else None
    start, is_high = accents[-2] + 1 if len(accents) > 1 else 0, RISE not in clause[last]
    if before is None and is_high != (ending == "5A"):
        # No earlier accent can bring the pitch to where the pattern starts.
        return clause
    head, between = clause[:start], last - start
    if before is not None:
        head[before] = RISE + (HIGH if ending == "5A" else POSTPONED_FALL)
    if ending == "5A":
        return [*head, *[HIGH] * between, ending, *[LOW] * after]
    if ending == "4A":
        return [*head, *[GRADUAL_RISE] * between, ending, *[LOW] * after]
    if ending == "3C" and after:
        return [*head, *[LOW] * between, LATE_RISE, *[HIGH] * (after - 1), RELAXATION]
    return [*head, *[LOW] * between, ending, *[ending[-1]] * after]
