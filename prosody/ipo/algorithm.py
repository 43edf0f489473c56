"""Pitch movements from a BIP (van Wijk & Kempen, section 1.3.2, Tables V and VI).

Ours: the second row of PITCH-CHANGE, which our copy has lost (A, then BOUNDARY?); the odds in
CHOOSE; and that each message after a # starts afresh, low and declarative. With
`high_start` the first has the "non-standard initialization" of remarks 7 and 12.
"""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from topline.prosody.ipo.patterns import (
    BOUNDARIES,
    END,
    INTERROGATIVE,
    OBLIGATORY,
    OPTIONAL,
    Symbol,
    seeded_generator,
)

LOW, HIGH = "0", "Ø"
RISE, CONTINUATION_RISE, FINAL_FALL, POSTPONED_FALL = "1", "2", "A", "B"
PREFERENCE = 0.75
"""How often CHOOSE takes its first argument, which is "normally preferred"."""

_PITCH_AFTER = {RISE: HIGH, FINAL_FALL: LOW, POSTPONED_FALL: LOW}


class Choice(NamedTuple):
    """One call of CHOOSE, with what may influence it."""

    first: str
    second: str
    word: int
    distance: int


Choose = Callable[[Choice], str]


def compute_contour(
    bip: Sequence[Symbol],
    choose: Choose,
    trace: list[str] | None = None,
    *,
    high_start: bool = False,
) -> list[str]:
    """The movements attached to each word of a cleaned-up BIP. `trace` receives every step."""
    return _Computation(bip, choose, trace).run(HIGH if high_start else LOW)


def seeded_choose(bip: Sequence[Symbol], *, seed: int, preference: float = PREFERENCE) -> Choose:
    """The paper's probabilistic CHOOSE.

    A rise before / is twice as likely where <distance> exceeds 1 (remark 11). Pitch can only be
    low there after a P-block, so the rise makes C4 after P1, which section 1.1 rules out. We follow
    Table V and the remark.
    """
    generator = seeded_generator(bip, seed, "choose")

    def choose(choice: Choice) -> str:
        odds = 1 - preference
        if choice.second == CONTINUATION_RISE:
            odds *= 1 + (choice.distance > 1)
        return choice.second if generator.random() < odds else choice.first

    return choose


def variants(bip: Sequence[Symbol], *, high_start: bool = False) -> Iterator[list[bool]]:
    """Every way through CHOOSE, the preferred one first, as answers for `scripted_choose`."""
    answers: list[bool] = []
    while True:
        compute_contour(bip, scripted_choose(answers), high_start=high_start)
        yield list(answers)
        if not _advance(answers):
            return


def count_variants(bip: Sequence[Symbol], *, high_start: bool = False) -> int:
    """How many `variants` there are, without listing them: only <pitch> carries a choice on."""
    machine = _Computation(bip, scripted_choose([]), None)
    ways = Counter({HIGH if high_start else LOW: 1})
    for place in range(len(bip) - 1):
        before, ways = ways, Counter()
        for pitch, count in before.items():
            answers: list[bool] = []
            while True:
                machine.pitch, machine.decide = pitch, scripted_choose(answers)
                machine.step(place)
                ways[machine.pitch] += count
                if not _advance(answers):
                    break
    return ways.total()


def _advance(answers: list[bool]) -> bool:
    """Turn the last first argument into a second, if there is one left."""
    while answers and answers[-1]:
        answers.pop()
    if answers:
        answers[-1] = True
    return bool(answers)


def scripted_choose(answers: list[bool]) -> Choose:
    """A CHOOSE that takes its second argument at each True. It adds a False if answers run out."""
    asked = 0

    def choose(choice: Choice) -> str:
        nonlocal asked
        asked += 1
        if asked > len(answers):
            answers.append(False)
        return choice.second if answers[asked - 1] else choice.first

    return choose


class _Computation:
    """The paper's five variables and nine functions, under their own names."""

    def __init__(self, bip: Sequence[Symbol], choose: Choose, trace: list[str] | None) -> None:
        self.bip, self.decide, self.trace = bip, choose, trace
        self.pitch, self.mode, self.distance = LOW, "DEC", 0
        self.place, self.next_symbol = 0, END
        self.movements: list[str] = []
        self.ahead = _scores(bip)

    def run(self, pitch: str) -> list[str]:
        self.pitch = pitch
        self.note(0, f"set <pitch> to {pitch}")
        self.note(0, "set <mode> to DEC")
        self.note(0, "set <distance> to 0")
        for place in range(len(self.bip) - 1):
            self.step(place)
        return self.movements

    def step(self, place: int) -> None:
        current, self.next_symbol, self.place = self.bip[place], self.bip[place + 1], place
        step = f"set <current-symbol> to {current}"
        if current not in BOUNDARIES:
            self.note(0, f"{step} and <next-symbol> to {self.next_symbol}")
            self.contour_comp(current)
            return
        self.distance = 0
        self.note(0, f"{step}, <next-symbol> to {self.next_symbol} and <distance> to 0")
        if current == END:
            self.pitch, self.mode = LOW, "DEC"
            self.note(0, "set <pitch> to 0 and <mode> to DEC")

    def contour_comp(self, current: Symbol) -> None:
        self.note(0, "enter CONTOUR-COMP")
        if current == INTERROGATIVE:
            self.mode = "INT"
            self.note(1, "set <mode> to INT")
            return
        self.movements.append("")
        if current.salient:
            self.pitch_change(1)
        elif self.pitch == HIGH:
            self.pitch_high(1)
        else:
            self.pitch_low(1)

    def pitch_change(self, depth: int) -> None:
        self.note(depth, "enter PITCH-CHANGE")
        if self.pitch == LOW:
            self.attach(depth + 1, RISE)
            self.pitch_cont(depth + 1)
        else:
            self.attach(depth + 1, FINAL_FALL)
            self.boundary(depth + 1)

    def pitch_cont(self, depth: int) -> None:
        self.note(depth, "enter PITCH-CONT")
        depth += 1
        accents = self.look_ahead(depth)
        if accents is None:
            self.attach(depth, POSTPONED_FALL)
        elif accents > 0:
            self.choose(depth, HIGH, POSTPONED_FALL)
            self.boundary(depth)
        elif not self.end(depth) or self.mode == "INT":
            self.choose(depth, HIGH, FINAL_FALL)
            self.boundary(depth)
        else:
            self.attach(depth, FINAL_FALL)

    def pitch_high(self, depth: int) -> None:
        self.note(depth, "enter PITCH-HIGH")
        depth += 1
        if self.next_symbol == END and self.mode == "INT":
            self.choose(depth, CONTINUATION_RISE, HIGH)
        elif self.next_symbol == OBLIGATORY:
            self.attach(depth, POSTPONED_FALL)
        elif self.next_symbol == OPTIONAL and (accents := self.look_ahead(depth)):
            if accents == 1:
                self.choose(depth, HIGH, POSTPONED_FALL)
            else:
                self.attach(depth, POSTPONED_FALL)
        else:
            self.attach(depth, HIGH)

    def pitch_low(self, depth: int) -> None:
        self.note(depth, "enter PITCH-LOW")
        depth += 1
        if self.next_symbol == END and self.mode == "INT":
            self.choose(depth, CONTINUATION_RISE, LOW)
        elif self.next_symbol == OBLIGATORY:
            self.attach(depth, CONTINUATION_RISE)
        elif self.next_symbol == OPTIONAL and self.look_ahead(depth):
            self.choose(depth, LOW, CONTINUATION_RISE)
        else:
            self.attach(depth, LOW)

    def boundary(self, depth: int) -> None:
        self.note(depth, "enter BOUNDARY?")
        self.distance = self.ahead[self.place].distance
        if self.distance:
            self.note(depth + 1, f"set <distance> to {self.distance}")
        elif self.pitch == HIGH:
            self.pitch_high(depth + 1)
        else:
            self.pitch_low(depth + 1)

    def choose(self, depth: int, first: str, second: str) -> None:
        self.note(depth, "enter CHOOSE")
        choice = Choice(first, second, len(self.movements) - 1, self.distance)
        self.attach(depth + 1, self.decide(choice))

    def end(self, depth: int) -> bool:
        self.note(depth, "enter END?")
        ends = self.ahead[self.place].ends
        self.note(depth + 1, f"return {str(ends).upper()}")
        return ends

    def look_ahead(self, depth: int) -> int | None:
        """None stands for the paper's False, which Python would take for 0."""
        self.note(depth, "enter LOOK-AHEAD")
        sc1, sc2, *_ = self.ahead[self.place]
        accents = None if sc1 > 1 or (sc1 == 1 and sc2 > 1) else sc2
        self.note(depth + 1, f"return {'FALSE' if accents is None else accents}")
        return accents

    def attach(self, depth: int, movement: str) -> None:
        self.movements[-1] += movement
        step = f"attach {movement} to <current-symbol>"
        if movement in _PITCH_AFTER:
            self.pitch = _PITCH_AFTER[movement]
            step += f" and set <pitch> to {self.pitch}"
        self.note(depth, step)

    def note(self, depth: int, step: str) -> None:
        if self.trace is not None:
            self.trace.append("  " * depth + step)


class _Ahead(NamedTuple):
    """What the auxiliary functions find to the right of one symbol."""

    sc1: int
    sc2: int
    distance: int
    ends: bool


def _scores(bip: Sequence[Symbol]) -> list[_Ahead]:
    """One pass from the right, so that looking ahead costs nothing in a long sentence."""
    sc1, sc2, distance, ends = 0, 0, 0, False
    scores = []
    for symbol in reversed(bip):
        scores.append(_Ahead(sc1, sc2, distance, ends))
        if symbol.word is not None:
            sc1, sc2, distance = sc1 + symbol.salient, sc2 + symbol.salient, distance + 1
        elif symbol == OPTIONAL:
            sc1 = distance = 0
        elif symbol != INTERROGATIVE:
            sc1, sc2, distance, ends = 0, 0, 0, symbol == END
    return scores[::-1]
