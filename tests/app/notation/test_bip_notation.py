"""van Wijk & Kempen's notations, with their numbered examples as input."""

from argparse import Namespace

import numpy as np
import pytest

import topline
from topline.core.errors import InputError, NotationError, ToplineWarning
from topline.exports import export
from topline.notation.bip import recognises, report, sentences


def np_(*nodes):
    return f"(np {' '.join(nodes)})"


def mod(adjective):
    return f"(nmod: (ap (aphead: (a {adjective}))))"


def head(noun):
    return f"(nphead: (n {noun}))"


APPOSITION = np_("(det: (poss-pro zijn))", mod("vroegere"), head("*secretaresse"))
PROSPECTS = f"(pp (pphead: (p met)) (pobj: {np_(mod('*goede'), head('*vooruitzichten'))}))"
TREE_2 = f"""(s (subj: {np_("(det: (art de))", mod("oude"), head("*man"))})
    (vfin: (v zag))
    (smod: (ap (aphead: (a *gisteren))))
    (obj: {np_("(det: (dem-pro deze))", head("*vrouw"), f"(nmod: {APPOSITION})")})
    (obj: {np_("(det: (art een))", head("*mantel"))})
    (vinfin: (v kopen))
    (smod: (s (comp: (conj omdat))
        (subj: (np (nphead: (pers-pro zij))))
        (obj: {np_("(det: (art een))", mod("nieuwe"), head("*baan"), f"(nmod: {PROSPECTS})")})
        (vfin: (v had)))))"""
BIP_7 = "because they felt *excited // *all visitors / went to the *hall #"
BIP_8 = "our *manager // mister *James // will marry my *sister #"
BIP_9 = "because *he left // when *I arrived // the *host / felt *insulted #"
BIP_11 = (
    "de oude *man / zag *gisteren / deze *vrouw // zijn vroegere *secretaresse // een *mantel / "
    "kopen // omdat zij een nieuwe *baan met *goede *vooruitzichten had #"
)
PAPER = [
    (TREE_2 + " #", BIP_11),
    (f"(2) {TREE_2}\n #)", BIP_11),
    (f"({TREE_2} #)", BIP_11),
    (TREE_2[:-1] + " #)", BIP_11),
    ("(because they felt *excited) (*all visitors) (went) (to the *hall) #", BIP_7),
    ("(our *manager (mister *James)) (will marry) (my *sister) #", BIP_8),
    ("(because *he left (when *I arrived)) (the *host) (felt *insulted) #", BIP_9),
    (
        """(s (smod: (s (comp: (conj because)) (subj: (np (nphead: (pers-pro *he))))
                (vfin: (v left))
                (smod: (s (comp: (conj when)) (subj: (np (nphead: (pers-pro *I))))
                    (vfin: (v arrived))))))
            (subj: (np (det: (art the)) (nphead: (n *host))))
            (vfin: (v felt)) (smod: (ap (aphead: (a *insulted))))) #""",
        BIP_9,
    ),
    ("our *manager // mister *James // / will marry my *sister / # //", BIP_8),
    ("// because *he left // when *I arrived // // the *host / felt *insulted / # //", BIP_9),
    (
        "(een *kat van *zuiver *ras) (is) (*heel *duur) #",
        "een *kat van *zuiver *ras / is *heel *duur #",
    ),
    (
        "(mijn vader) (*eist) (dat ik *volgend jaar mijn *diploma haal) #",
        "mijn vader *eist // dat ik *volgend jaar mijn *diploma haal #",
    ),
    (
        "(*deze winkelier) (dat weet *iedereen) (is) (een *echte *boef) #",
        "*deze winkelier // dat weet *iedereen // is een *echte *boef #",
    ),
    ("(Marie) (komt) (volgens *Jan) (*morgen) #", "Marie komt volgens *Jan / *morgen #"),
    (
        "(de *flat (waar *zij in wonen)) (is) (*erg *duur) #",
        "de *flat // waar *zij in wonen // is *erg *duur #",
    ),
    (
        "(mijn broer (de *tandarts)) (verdient) (een *hoop *geld) #",
        "mijn broer de *tandarts / verdient een *hoop *geld #",
    ),
    ("? do you want *coffee // ? or *tea //", "? do you want *coffee // ? or *tea //"),
]
OURS = [
    ("(he) (said) (S: we *won) (*today)", "he said // we *won // *today //"),
    ("(NP: that old *man) (*left) #", "that old *man / *left #"),
    ("(the *man (PP: in the *moon)) (*left) #", "the *man in the *moon / *left #"),
    ("? (if it *rains) (do you) (*walk) #", "? if it *rains // do you *walk #"),
]


def lines(text, **flags):
    return report(text, Namespace(**flags)).splitlines()


@pytest.fixture(scope="module")
def pipeline():
    return topline.Pipeline()


@pytest.mark.parametrize(("text", "bip"), PAPER + OURS)
def test_rules_a_and_b_and_the_clean_up(text, bip):
    assert recognises(text)
    assert lines(text)[0] == bip


@pytest.mark.parametrize(
    "text",
    [
        "Plain text, and/or C# (say).",
        "The goose[H* 1 L-L%] / flew.",
        "{325 260 195 165} (0.4) SIL 8 ih 4 n 3 *n 4 ow 7",
        "* i 4 n 3 * (H) n 9 o 12 v 6 e & 13 m 7 b 2 er 16 %",
    ],
)
def test_other_notations_are_not_claimed(text):
    assert not recognises(text)


def test_movements_stand_under_their_words():
    assert lines("the old *man left # ? *who #", variant=1, blocks=True) == [
        "the old *man left #",
        "0   0   1A   0",
        "blocks: E1",
        "",
        "? *who #",
        "  1Ø2",
        "blocks: E3",
    ]


def test_a_listed_variant_can_be_taken_by_its_number():
    text = "*aaa / *bbb ccc / *ddd #"
    listed = lines(text, variants=True)[1:]
    assert len(listed) == 12
    assert sum("ungrammatical: C4 follows P1" in line for line in listed) == 6
    for number, line in enumerate(listed, 1):
        assert line.split()[1:5] == lines(text, variant=number)[1].split()


@pytest.mark.parametrize(
    ("text", "flags"),
    [
        ("*a *b #", {"variant": 3}),
        ("*a *b #", {"variant": 0}),
        ("*a *b #", {"variants": True, "trace": True}),
        ("*a // " * 40, {"variants": True}),
    ],
)
def test_impossible_requests_for_variants(text, flags):
    with pytest.raises(InputError, match="variant"):
        lines(text, **flags)


def test_seed_rate_preference_and_trace_reach_the_algorithm():
    assert len({lines(BIP_11, seed=seed)[1] for seed in range(8)}) > 4
    assert "/" not in lines(BIP_11, rate=2.0)[0]
    assert lines(BIP_11, constants=[("ipo.preference", "1")]) == lines(BIP_11, variant=1)
    assert "  enter PITCH-CHANGE" in lines("*a #", trace=True)


@pytest.mark.parametrize(
    ("text", "line", "column"),
    [
        ("(our *manager\n (mister *James) #", 1, 1),
        ("(our *manager))", 1, 15),
        ("a *b\nc /// d", 2, 3),
        ("a * b #", 1, 3),
        ("a **b #", 1, 3),
        ("is it *so ?", 1, 11),
        ("*a # ? #", 1, 6),
        ("(a / *b)", 1, 4),
        ("(a ()) #", 1, 4),
        ("(XP: *a)", 1, 1),
        ("// #", 1, 1),
        ("(s (subj: (np\n  (n *man))))", 2, 3),
        ("(s (subj: *man))", 1, 11),
        ("(s (subj:))", 1, 4),
        ("(" * 300, 1, 200),
    ],
)
def test_malformed_notation_gives_line_and_column(text, line, column):
    with pytest.raises(NotationError) as error:
        lines(text)
    assert (error.value.line, error.value.column) == (line, column)


def test_a_stray_asterisk_in_a_tree_is_left_out_with_a_warning():
    with pytest.warns(ToplineWarning, match="line 2, column 1"):
        assert lines("(s (subj: (n *man))\n*\n(vfin: (v zag))) #")[0] == "*man / zag #"


def test_the_contour_is_the_variant_that_was_printed(pipeline):
    def middle_hz(variant):
        (sentence,) = sentences("*Mary will be an *animal #", pipeline, Namespace(variant=variant))
        at = np.searchsorted(sentence.f0.times_s(), sentence.words[2].start_s)
        return sentence.f0.hz[at], sentence.f0.guides["low declination"][at]

    (hat_hz, low_hz), (valley_hz, _) = middle_hz(1), middle_hz(2)
    assert hat_hz > 1.1 * low_hz
    assert valley_hz == pytest.approx(low_hz, abs=0.1)


def test_words_keep_their_places_and_labels_and_messages_follow_one_another(pipeline):
    text = "de *man / zag\n*21 // ze # ? *wie #"
    first, second = sentences(text, pipeline, Namespace(variant=1))
    assert [(text[slice(*w.span)], bool(w.accent), w.break_index) for w in first.words] == [
        ("de", False, 1),
        ("man", True, 3),
        ("zag", False, 1),
        ("21", False, 1),
        ("21", True, 4),
        ("ze", False, 4),
    ]
    assert (second.start_s, second.words[-1].tone) == (first.end_s, "H-H%")


def test_another_contour_model_may_draw_a_bip():
    (sentence,) = sentences(BIP_8, topline.Pipeline(contour="fujisaki"), Namespace())
    assert list(sentence.f0.guides) == ["phrase curve"]


def test_the_export_reads_back_as_the_same_pattern(pipeline):
    analysis = pipeline.analyze("When it rains, we stay in. Do you?")
    printed = "".join(export(analysis, "bip")).splitlines()
    assert printed[3].startswith("? ")
    assert lines(f"{printed[0]}\n{printed[3]}")[::3] == [printed[0], printed[3]]
