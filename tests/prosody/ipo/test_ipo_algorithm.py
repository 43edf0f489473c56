"""van Wijk & Kempen's algorithm against their appendix, remarks and block grammar."""

import re
from collections import Counter
from itertools import product

import pytest

from topline.notation.bip_reader import read_bip
from topline.prosody.ipo.algorithm import (
    compute_contour,
    count_variants,
    scripted_choose,
    seeded_choose,
    variants,
)
from topline.prosody.ipo.blocks import (
    C4_AFTER_P1,
    NO_BLOCK,
    NO_END_BLOCK,
    OUTSIDE_TABLE,
    parse_blocks,
)
from topline.prosody.ipo.patterns import END, OBLIGATORY, OPTIONAL, Symbol, overlook


def pattern(text):
    return read_bip(text).bip


def contours(text):
    bip = pattern(text)
    return [" ".join(compute_contour(bip, scripted_choose(way))) for way in variants(bip)]


def every_pattern(most_words):
    """All statements and questions of up to so many words, closed or left open."""
    for count in range(1, most_words + 1):
        for accents, gaps, mode, end in product(
            product([False, True], repeat=count),
            product([None, OPTIONAL, OBLIGATORY], repeat=count - 1),
            [[], [Symbol("?")]],
            [END, OBLIGATORY],
        ):
            words = [Symbol("w", index, salient) for index, salient in enumerate(accents)]
            pairs = zip(words, [*gaps, end], strict=True)
            yield mode + [symbol for pair in pairs for symbol in pair if symbol]


def test_the_appendix_trace_step_by_step():
    trace = []
    bip = pattern("de oude *man / zag *gisteren / deze *vrouw //")
    movements = compute_contour(bip, scripted_choose([False, True, False, False]), trace)
    assert movements == ["0", "0", "1ØB", "0", "1B0", "0", "1ØB"]

    def low(word, following):
        return f"{word},{following} CONTOUR-COMP PITCH-LOW 0"

    def rise(word, following):
        return f"{word},{following} CONTOUR-COMP PITCH-CHANGE 1,Ø PITCH-CONT LOOK-AHEAD"

    # Each step by its arguments: a function entered, a value returned, attached or set.
    printed = f"""0 DEC 0 {low("de", "oude")} {low("oude", "*man")}
        {rise("*man", "/")} 2 CHOOSE Ø BOUNDARY? PITCH-HIGH LOOK-AHEAD 2 B,0 /,zag,0
        {low("zag", "*gisteren")}
        {rise("*gisteren", "/")} 1 CHOOSE B,0 BOUNDARY? PITCH-LOW LOOK-AHEAD 1 CHOOSE 0 /,deze,0
        {low("deze", "*vrouw")}
        {rise("*vrouw", "//")} 0 END? FALSE CHOOSE Ø BOUNDARY? PITCH-HIGH B,0"""
    arguments = re.compile(r"(?:enter|return|attach|to) ([^\s<,]+)")
    assert [",".join(arguments.findall(step)) for step in trace] == printed.split()


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("a *b c #", ["0 1A 0"]),
        ("*a b *c #", ["1Ø Ø A0", "1B 0 1A"]),
        ("*a *b *c #", ["1B 1Ø A0", "1B 1B 1A"]),
        ("? *a b #", ["1Ø 2", "1Ø Ø", "1A 2", "1A 0"]),
        # Examples 28 and 32: // is always marked, and overrules a / before it (remarks 7, 10).
        ("you may take my *motorbike //", ["0 0 0 0 1ØB", "0 0 0 0 1A2"]),
        ("the *professor / has demonstrated //", ["0 1ØØ Ø B", "0 1A0 0 2"]),
        ("? *a # *b #", ["1Ø2 1A", "1ØØ 1A", "1A2 1A", "1A0 1A"]),
    ],
)
def test_every_variant_is_listed_the_preferred_one_first(text, expected):
    assert contours(text) == expected


def test_high_declination_is_reset_where_several_accents_follow():
    """Example 33."""
    listed = contours("de *leerkrachten / hebben *extra *lessen / gegeven #")
    assert {contour.split()[1] for contour in listed} == {"1ØB", "1B0", "1B2"}


def test_every_contour_obeys_the_block_grammar_but_in_two_named_cases():
    """The paper's own rules break its grammar in these cases, and in no others:

    1. CHOOSE takes B directly after a rise, and then a rise 2 before /: P1 with C4 after it.
    2. No accent follows the last // of a message that ends in #, and no question rise closes it.
    """
    seen = Counter()
    for bip in every_pattern(4):
        listed = list(variants(bip))
        assert len(listed) == count_variants(bip)
        for way in listed:
            movements = compute_contour(bip, scripted_choose(way))
            last_clause = " ".join(map(str, bip)).rpartition("//")[2]
            expected = [C4_AFTER_P1] if re.search("1B[0 ]*2", " ".join(movements)) else []
            if bip[-1] == END and "*" not in last_clause and movements[-1] != "2":
                expected.append(NO_END_BLOCK)
            parse = parse_blocks(bip, movements)
            assert parse.faults == expected, (bip, movements)
            seen.update([*parse.blocks, *parse.faults])
    assert set(seen) == {"P1", "C1", "C3", "C4", "E1", "E3", "E4", C4_AFTER_P1, NO_END_BLOCK}


def test_seeded_choices_break_no_other_rule_and_statements_end_low():
    for seed, bip in enumerate(every_pattern(5)):
        if seed % 3 or "*" not in " ".join(map(str, bip[:-1])).rpartition("//")[2]:
            continue
        movements = compute_contour(bip, seeded_choose(bip, seed=seed, preference=0.4))
        assert parse_blocks(bip, movements).faults in ([], [C4_AFTER_P1])
        if bip[-1] == END and bip[0].text != "?":
            assert movements[-1][-1] in "A0"


@pytest.mark.parametrize(
    ("text", "movements", "blocks", "faults"),
    [
        ("*a b // *c *d #", "1Ø B 1B 1A", "C3 P1 E1", []),
        ("*a b #", "A 0", "", [OUTSIDE_TABLE]),
        ("*a *b #", "1Ø 1A", "", [NO_BLOCK]),
        ("*a b #", "1B Ø", "P1", [NO_BLOCK]),
        ("*a b #", "1B 0", "P1", [NO_END_BLOCK]),
        ("*a b / *c #", "1B 2 1A", "P1 C4 E1", [C4_AFTER_P1]),
    ],
)
def test_the_checker_names_blocks_and_faults(text, movements, blocks, faults):
    assert parse_blocks(pattern(text), movements.split()) == (blocks.split(), faults)


def test_choose_is_seeded_and_prefers_its_first_argument():
    bip = pattern("*a b *c #")

    def drawn():
        return [compute_contour(bip, seeded_choose(bip, seed=seed))[0] for seed in range(400)]

    assert drawn() == drawn()
    assert drawn().count("1Ø") == pytest.approx(300, abs=30)


def test_haste_overlooks_optional_boundaries_first_and_never_the_end():
    bip = pattern("*moeder / kwam *toegesneld // en *keek // of ik niets *gebroken had #")
    for seed in range(20):
        noticed = [overlook(bip, rate=rate, seed=seed) for rate in (0.5, 1, 1.25, 1.5, 1.75, 2)]
        assert noticed[0] == noticed[1] == bip
        assert noticed[2].count(OBLIGATORY) == 2
        assert OPTIONAL not in noticed[3]
        assert noticed[5] == [symbol for symbol in bip if symbol not in (OPTIONAL, OBLIGATORY)]
        assert sorted(noticed, key=len, reverse=True) == noticed
        assert overlook(noticed[4], rate=1.75, seed=seed) == noticed[4]
