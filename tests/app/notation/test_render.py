import json
from pathlib import Path

import numpy as np
import pytest
import soundfile
from hypothesis import given
from hypothesis import strategies as st

from topline import Pipeline
from topline.cli import main
from topline.core.errors import InputError
from topline.notation import pierrehumbert

EXAMPLES = Path(__file__).parents[3] / "docs" / "examples"
FORMULA_1981 = (EXAMPLES / "pierrehumbert-1981-formula-1.txt").read_text()
FORMULA_1979 = (EXAMPLES / "pierrehumbert-1979-formula-1.txt").read_text()
LEVEL = "{300 300 100 100} "


@pytest.fixture
def render(tmp_path, capsys):
    """Run the command on a text. It gives the output, or the error if `fails`."""

    def run(text, *flags, fails=False):
        path = tmp_path / "input.txt"
        path.write_text(text, encoding="utf-8")
        code = main(["render", str(path), *map(str, flags)])
        out, error = capsys.readouterr()
        assert code == (2 if fails else 0), error
        return error if fails else out

    return run


@pytest.fixture
def f0(render):
    """The F0 of a text's first sentence, at each half centisecond."""
    return lambda *given: np.array(
        json.loads(render(*given, "-f", "json").splitlines()[0])["f0"]["hz"]
    )


def test_formula_1_of_1981_keeps_its_durations_targets_and_hertz(render):
    record = json.loads(render(FORMULA_1981, "-f", "json"))
    words, hz = record["words"], np.array(record["f0"]["hz"])
    assert [word["prominence"] for word in words] == [0, 1, 0, 0.6, 0.8, 0, 0.8, 1]
    assert [word["tone"] for word in words if word["tone"]] == ["L-H%", "L-L%"]
    assert (words[0]["start"], words[2]["start"], words[-1]["end"]) == (0.08, 1.04, 2.78)
    assert FORMULA_1981[slice(*words[0]["span"])] == "ih 4 n 3"
    assert hz[16] == pytest.approx(195 + 0.4 * 130, abs=0.1)
    done = (0.44 - 0.08) / 2.70
    assert hz[82:95] == pytest.approx(325 - 65 * done, abs=0.1)
    assert not hz[141:208].any()
    assert hz[-1] == 165 - 15


@pytest.mark.parametrize(
    ("text", "flags"),
    [(FORMULA_1979, ()), (FORMULA_1981, ("--voice-range",)), ("the *man / saw a *dog #", ())],
    ids=["1979", "1981", "bip"],
)
def test_a_papers_notation_is_drawn_in_the_recorded_range(f0, text, flags):
    usual, recorded, full = (
        f0(text, *flags, *setting)
        for setting in ((), ("--set", "rules.full-range=off"), ("--set", "rules.full-range=on"))
    )
    assert np.array_equal(usual, recorded)
    assert usual.max() < full.max()


def test_spacing_and_typesetting_do_not_matter(f0):
    expected = f0(FORMULA_1981)
    tex = "$" + FORMULA_1981.replace(" ", r"\,").replace("\n", r" \\ ").replace("*", "^*") + "$"
    tex = tex.replace("{", r"\{").replace("}", r"\}").replace("%", r"\%").replace(r"\,l", r"\,1")
    head, rest = FORMULA_1981.split("}")
    for text in (
        tex.replace(r"z\,7^*", r"z\,7^* \qquad (1)"),
        head + "}" + rest.replace(" ", "").replace("\n", ""),
        FORMULA_1981.upper().replace("(", " ( ").replace("*", " * ").replace("\n", "\r\n"),
        FORMULA_1981.replace("eh ", "EH1 "),
    ):
        assert np.array_equal(f0(text), expected)


@pytest.mark.parametrize(("apart_cs", "fraction"), [(20, 0.9), (40, 0.6), (60, 0.3), (80, 0)])
def test_the_sag_from_the_notation_follows_the_equations(f0, apart_cs, fraction):
    hz = f0(f"{LEVEL} m 20 aa 10(1.0) m {apart_cs - 10} aa 10(1.0) m 10 aa 30%")
    between = hz[58 : 58 + 2 * apart_cs]
    assert between.min() == between[apart_cs] == pytest.approx(100 + 200 * fraction, abs=0.1)


def test_the_non_neutral_tunes_of_the_notation(render):
    lines = render((EXAMPLES / "pierrehumbert-1981-tunes.txt").read_text(), "-f", "tobi")
    surprise, contradiction, two_targets, steps = lines.splitlines()
    assert surprise.endswith("ihts[%H] mey[L* 0.05] maier[H* 1 L-L%]")
    assert contradiction.endswith("ihts[%H] mey[L* 0.05] maier[L* 0.05 L-H%]")
    assert "[L*+H 0.9]" in two_targets
    assert "yahng[H* 0.65] mehn[H* 0.4]" in steps


def test_two_targets_on_one_vowel_and_both_boundary_targets_are_drawn(f0):
    hz = f0(f"{LEVEL}(0.9) m 20 aa 30(0.1)(0.8) m 10 aa 60%(0.5)")
    assert [hz[0], hz[58], hz[94], hz[140], hz[-1]] == [280, 120, 260, 85, 200]
    hz = f0(f"{LEVEL} m 20 aa 30(0.1)(0.8*) m 10 aa 60%")
    assert [hz[0], hz[46], hz[82]] == [100, 120, 260]


def test_a_formula_follows_the_voice_only_when_asked(f0):
    assert f0(FORMULA_1981, "--voice", "bdl").max() == f0(FORMULA_1981).max()
    carried, own = (
        f0(FORMULA_1981, "--voice", "bdl", "--voice-range"),
        Pipeline(voice="bdl", constants={"rules.full-range": "off"}),
    )
    assert carried[-1] == pytest.approx(own.pitch_range.floor_hz, abs=0.1)
    assert carried.max() < own.pitch_range.ceiling_hz


def test_options_apply_to_a_formula(f0):
    usual = f0(FORMULA_1981)
    assert f0(FORMULA_1981, "--pitch", "12") == pytest.approx(2 * usual, abs=0.2)
    assert len(f0(FORMULA_1981, "--rate", "0.5")) == 2 * len(usual) - 1
    assert f0(FORMULA_1981, "--set", "pierrehumbert.trapdoor_hz=30")[-1] == 135
    assert len(set(f0(FORMULA_1981, "--contour", "flat")) - {0}) == 1


def test_formula_1_of_1979(render, f0):
    words = json.loads(render("1) " + FORMULA_1979.replace("$", r"\$"), "-f", "json"))["words"]
    assert [word["prominence"] for word in words] == [0, 1, 0, 0.333, 0.667, 0, 0.667, 1]
    assert [phone["symbol"] for phone in words[3]["phones"]] == "R IY1 D ZH IH0 N Z".split()
    assert [word["end"] for word in words if word["tone"]] == [0.72, 2.84]
    assert f0(FORMULA_1979, "--set", "pierrehumbert-1979.carry=off")[-1] == pytest.approx(
        150, abs=1
    )


@pytest.mark.parametrize("boundary", ["(LM) %", "% (LM) *"])
def test_1979_boundary_tones(f0, boundary):
    usual = f0(FORMULA_1979)
    changed = f0("(H) " + FORMULA_1979.replace("%", boundary))
    assert changed[0] > 1.2 * usual[0]
    assert changed[142] > 1.08 * usual[142]
    assert np.array_equal(changed[300:], usual[300:])


def test_outputs_go_by_their_extensions(render, tmp_path):
    paths = [tmp_path / name for name in ("a.wav", "a.svg", "a.json")]
    assert render(FORMULA_1981, *(part for path in paths for part in ("-o", path))) == ""
    samples, rate = soundfile.read(paths[0])
    assert len(samples) / rate == pytest.approx(2.78)
    assert np.abs(samples).max() > 0.05
    assert "topline" in paths[1].read_text()
    assert paths[2].read_text() == render(FORMULA_1981, "-f", "json")
    assert "cannot tell what to write" in render(FORMULA_1981, "-o", tmp_path / "a.x", fails=True)


def test_the_default_output_is_each_phones_f0(render):
    rows = [line.split() for line in render(FORMULA_1981).splitlines()]
    assert next(row for row in rows if row[0] == "AY1") == ["AY1", "2.54", "2.78", "150", "264"]


def test_bips_go_to_their_own_reader(render):
    assert "*goose" in render("the *goose was *brought #")


@pytest.mark.parametrize(
    ("text", "place", "problem"),
    [
        ("{325 260 195} aa 4", "1, column 1", "is no range"),
        ("{195 165 325 260} aa 4", "1, column 1", "under its baseline"),
        ("{325 260 195 165 aa 4", "1, column 1", "has no partner"),
        ("m 4 aa 4(1.0)%", "1, column 1", "before any range"),
        (LEVEL + "\nm 4 xx 4", "2, column 5", "is no phone"),
        (LEVEL + "\nm 4 aa(1.0)", "2, column 5", "has no duration"),
        (LEVEL + "\nm 4 5", "2, column 5", "without a phone"),
        (LEVEL + "\nm 4 aa 99999", "2, column 8", "is no duration"),
        (LEVEL + "\naa 4(1.5)", "2, column 5", "is no target"),
        (LEVEL + "\naa 4(nan)", "2, column 5", "is no target"),
        (LEVEL + "\naa 4(0.5", "2, column 5", "has no partner"),
        (LEVEL + "\nm 4(1.0) aa 4", "2, column 4", "follows no vowel"),
        (LEVEL + "\naa 4(0)(1)(0)", "2, column 11", "third target"),
        (LEVEL + "\naa 4 %%", "2, column 7", "without phones"),
        (LEVEL + "aa 4\n" + LEVEL + "SIL 4", "2, column 1", "has no phones"),
        ("* (M) m 4 e & 4 $", "1, column 3", "is no tone"),
        ("* (H) m 4 e 4 * m 4 e & 4 $", "1, column 3", "no stressed vowel"),
        ("* (H) m & 4 e 4 $", "1, column 7", "cannot be stressed"),
        ("* (H) m 4 e & 4 ? $", "1, column 17", "has no meaning"),
        ("\n  Just words.", "2, column 3", "no notation"),
    ],
)
def test_malformed_notation_is_refused_with_its_place(render, text, place, problem):
    error = render(text, fails=True)
    assert error.startswith(f"topline: error: line {place}: ")
    assert problem in error


def test_a_flag_that_would_do_nothing_is_refused(render):
    assert "--accents has no effect" in render(FORMULA_1981, "--accents", "liberman", fails=True)


PIECES = "aa 9|ii & 1|m 5|s 0.5|yu 40|SIL 3|*|%|$|(H)|(L)|(LM)|(0)|(0.5)|(1*)|{90 80 30 20}|(|7"


@pytest.mark.parametrize("year", ["1979", "1981"])
@given(pieces=st.lists(st.sampled_from(PIECES.split("|")), max_size=7))
def test_any_string_of_signs_is_drawn_or_refused(year, pieces):
    text = (LEVEL if year == "1981" else "") + " ".join(pieces)
    try:
        drawn, _ = pierrehumbert.sentences(
            text, year, Pipeline(contour=pierrehumbert.CONTOURS[year])
        )
    except InputError as error:
        assert str(error).startswith("line 1, column ")
    else:
        assert all(sentence.f0.hz.max() > 0 for sentence in drawn)
