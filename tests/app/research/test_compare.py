# ruff: noqa: F811
import csv
import io
import json
import re
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
from command_line import topline  # noqa: F401

from topline.drawing.contours import contour_svg
from topline.drawing.trees import tree_svg
from topline.research.combinations import variants
from topline.research.comparison.agreement import cohens_kappa
from topline.research.comparison.readings import Readers

RULES = """
def g_words(sentence, *, height=0.8):
    return [height * word.text.startswith("g") for word in sentence.words]

def long_words(sentence):
    return [0.8 * (len(word.text) > 3) for word in sentence.words]

def every_word(sentence):
    return [0.8] * len(sentence.words)
"""
BOTH = ("--accents", "r.py:g_words,r.py:long_words")
TEXT = "The goose was fed good corn."


@pytest.fixture(autouse=True)
def rules(topline):
    Path("r.py").write_text(RULES)


def test_the_table_marks_the_words_that_differ(topline):
    lines = topline("compare", TEXT, *BOTH).out.splitlines()
    assert [line.split()[1] for line in lines if line.startswith("*")] == ["corn"]
    assert "The labels differ on 1 of 6 words in 1 sentence." in lines
    # Both accent two words, neither three, and one alone the last: 5/6 agree where 1/2 would.
    assert lines[-1].split()[:4] == ["r.py:g_words", "r.py:long_words", "83.3%", "0.67"]


def test_kappa_is_nltks():
    from nltk.metrics.agreement import AnnotationTask

    for first, second in np.random.default_rng(0).integers(2, size=(10, 2, 30)):
        data = [
            (who, i, int(v)) for who, vs in enumerate((first, second)) for i, v in enumerate(vs)
        ]
        cells = np.bincount(2 * first + second, minlength=4)
        assert cohens_kappa(cells) == pytest.approx(AnnotationTask(data).kappa())


def test_json_and_csv_hold_each_methods_decisions(topline):
    topline("compare", TEXT, *BOTH, "-o", "out.json")
    topline("compare", TEXT, *BOTH, "-o", "out.csv")
    document = json.loads(Path("out.json").read_text())
    corn = document["sentences"][0]["words"][-1]
    assert (document["version"], corn["text"], corn["differs"]) == (1, "corn", ["accent"])
    assert [each["accent"] for each in corn["methods"].values()] == [None, "H*"]
    assert document["agreement"][0]["accent_kappa"] == 0.6667
    rows = list(csv.DictReader(io.StringIO(Path("out.csv").read_text())))
    assert len(rows) == 12
    assert [rows[-1][key] for key in ("word", "rule", "differs")] == [
        "corn",
        "long_words",
        "accent",
    ]


def test_an_undefined_kappa_is_null(topline):
    out = topline("compare", "Hello.", "--contour", "flat,tobi", "-f", "json").out
    [agreement] = json.loads(out, parse_constant=pytest.fail)["agreement"]
    assert agreement["accent_kappa"] is agreement["break_agreement"] is None
    assert agreement["f0_distance_st"] > 0.5


def test_a_formula_stays_text_in_csv(topline):
    out = topline("compare", "=1+1 is two.", *BOTH, "-f", "csv").out
    assert {row["text"] for row in csv.DictReader(io.StringIO(out))} == {"'=1+1 is two."}


def test_top_shows_the_most_different_but_counts_all(topline):
    text = "The goose got gas. Four small dogs bark. A cow ate corn."
    document = json.loads(topline("compare", text, *BOTH, "--top", 2, "-f", "json").out)
    assert [sentence["id"] for sentence in document["sentences"]] == ["2", "1"]
    assert document["totals"] == {"sentences": 3, "words": 12, "differing": 7}


def test_top_puts_a_sentence_with_many_differences_before_a_scrap_with_one(topline):
    text = "Corn. Four small dogs bark at the old red cow in the yard."
    document = json.loads(topline("compare", text, *BOTH, "--top", 1, "-f", "json").out)
    assert [sentence["id"] for sentence in document["sentences"]] == ["2"]


def test_a_corpus_gives_names_and_intervals(topline):
    nouns = ["goose", "corn", "hen"] * 4
    Path("c.txt").write_text(
        "".join(f"<file>\tu{n}.txt\ngood\t0\t0\n{noun}\t1\t2\n" for n, noun in enumerate(nouns))
    )
    assert "u6. good goose" in topline("compare", "--corpus", "c.txt", "--limit", 2, *BOTH).out
    out = topline("compare", "--corpus", "c.txt", *BOTH, "--summary", "-f", "csv").out
    [row] = csv.DictReader(io.StringIO(out))
    low, kappa, high = (float(row[f"accent_kappa{end}"]) for end in ("_low", "", "_high"))
    assert low < kappa < high
    assert kappa == pytest.approx(4 / 7, abs=1e-4)


@pytest.mark.parametrize(
    ("options", "names"),
    [
        ({"phrasing": "chinks, bip"}, ["chinks", "bip"]),
        ({"accents": "liberman", "contour": "flat,tobi"}, ["flat", "tobi"]),
        (
            {"phrasing": "chinks,bip", "contour": "flat,tobi"},
            ["chinks + flat", "chinks + tobi", "bip + flat", "bip + tobi"],
        ),
        ({"accents": "metrical", "preset": "schematic-1"}, ["metrical", "schematic-1"]),
        (
            {"accents": "liberman,metrical", "constants": {"liberman.weak": "0.3,0.6"}},
            ["liberman weak=0.3", "liberman weak=0.6", "metrical"],
        ),
    ],
)
def test_lists_make_named_pipelines(options, names):
    assert list(variants(options)) == names


def test_one_rule_is_compared_at_two_settings(topline):
    options = ("--accents", "r.py:g_words", "--set", "g_words.height=0.3,0.9", "-f", "json")
    goose = json.loads(topline("compare", TEXT, *options).out)["sentences"][0]["words"][1]
    assert [each["prominence"] for each in goose["methods"].values()] == [0.3, 0.9]
    assert goose["differs"] == ["height"]


def read(timing, text="The goose was fed, and the hen was not.", **lists):
    readers = Readers(variants(lists or {"accents": "r.py:g_words,r.py:every_word"}), timing)
    return readers, readers.read(next(readers.first.parse(text)))


def phones(reading):
    return [word.phones for word in reading.words]


def test_shared_timing_leaves_only_f0_to_differ():
    _, own = read("own")
    assert phones(own[0]) != phones(own[1])
    readers, (first, second) = read("shared")
    assert phones(first) == phones(second) == phones(own[1])  # no accent falls on a weak form
    assert first.f0 != second.f0
    assert np.array_equal(readers.speak(first.replace(f0=second.f0)), readers.speak(second))


def test_shared_timing_is_the_same_whichever_method_is_first():
    pipelines = variants({"accents": "discourse", "preset": "even"})
    [parsed] = pipelines["even"].parse("No, we stayed, and Tom, who was ill, went home.")
    first, second = (
        Readers(dict(order), "shared").read(parsed)[0]
        for order in (pipelines.items(), reversed(pipelines.items()))
    )
    assert phones(first) == phones(second)


def test_one_method_can_lend_its_timing():
    _, own = read("own")
    _, lent = read("r.py:g_words")
    assert phones(lent[1]) == phones(own[0])
    assert lent[0].f0 == own[0].f0


@pytest.mark.parametrize("timing", ["own", "shared", "chinks + tobi"])
def test_any_phrasing_and_contour_can_be_drawn_in_any_timing(timing):
    contours = "pierrehumbert,pierrehumbert-1979,mitalk,ipo,van-santen,fujisaki,tobi,flat"
    text = "When the old goose was fed the hen left, and did the farmer who owned it mind?"
    _, readings = read(timing, text, phrasing="chinks,punctuation,syntax", contour=contours)
    svg = contour_svg(readings)
    assert len(ElementTree.fromstring(svg).findall("g")) == 24
    assert "nan" not in svg


def test_the_picture_shows_a_higher_accent_higher():
    lists = {"accents": "r.py:g_words", "constants": {"g_words.height": "0.3,1"}}
    _, readings = read("own", "A goose.", contour="pierrehumbert", **lists)
    tops = []
    for group in ElementTree.fromstring(contour_svg(readings)).findall("g"):
        steps = re.findall(r"[Ml]-?\d+ ?(-?[\d.]+)", group[0].get("d"))
        tops.append(np.cumsum([float(step) for step in steps]).min())
    assert tops[1] < tops[0] - 20


def test_pictures_keep_words_as_text():
    _, (reading, _) = read("own", "A goose flew.")
    odd = reading.replace(words=tuple(w.replace(text='<b a="&">') for w in reading.words))
    for svg in (contour_svg([odd]), tree_svg(odd)):
        assert '<b a="&">' in "".join(ElementTree.fromstring(svg).itertext())


@pytest.mark.parametrize(
    ("arguments", "problem"),
    [
        (["Hi.", "--accents", "liberman,liberman"], "nothing to compare"),
        (["Hi.", "--accents", "liberman,lieberman"], "did you mean 'liberman'"),
        (["Hi.", "--accents", ","], "names nothing"),
        (["Hi.", *BOTH, "--timing", "x"], "'x' is none of the methods"),
        (["Hi.", *BOTH, "--set", "liberman.weak=1"], "no constant of a method in use"),
        (["Hi.", *BOTH, "--set", "g_words.height=1,high"], "cannot be 'high'"),
        (["Hi.", *BOTH, "--corpus", "c.txt"], "only one"),
        (["Hi.", *BOTH, "--limit", "3"], "for a corpus"),
        (["Hi.", *BOTH, "--summary"], "no sentences"),
        (["...", *BOTH], "no words"),
    ],
)
def test_bad_input_is_refused_and_leaves_no_file(topline, arguments, problem):
    assert problem in topline("compare", *arguments, "-o", "out.html", code=2).err
    assert [path.name for path in Path().iterdir()] == ["r.py"]
