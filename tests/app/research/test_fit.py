# ruff: noqa: F811
"""`topline fit` and its settings files (Akers & Lennig 1985, section V)."""

import json
import pickle
import random
from pathlib import Path

import numpy as np
import pytest
import soundfile
from command_line import topline  # noqa: F401
from paper_support import APPENDICES

from topline import InputError, Pipeline, ToplineWarning, read_json
from topline.cli import main
from topline.research.evaluation.label_tasks import STRONG

OWN_RULE = """
def rule(sentence, *, letters: int = 2, weight: float = 0.1, nouns: bool = False):
    if letters > 8:
        raise ValueError("too long")
    return [
        min(1, weight * len(word.text) + 0.01)
        if len(word.text) >= letters or (nouns and word.pos == "NOUN") else 0
        for word in sentence.words
    ]
"""
SETTINGS = {"format": "topline-settings", "version": 1, "methods": {"accents": "liberman"}}
SETTINGS |= {"constants": {"liberman.weak": 0.25}}
TEXT = "The old goose flew."


@pytest.fixture(scope="module")
def parsed():
    return list(
        Pipeline().parse("\n\n".join(APPENDICES[:20] + APPENDICES[21:23] + APPENDICES[27:28]))
    )


def labelled_corpus(parsed, pipeline, noise=0.0, times=2):
    """Ten speakers who say the sentences as a pipeline does, but for a share of random labels."""
    generator, lines = random.Random(0), []
    for number, sentence in enumerate(times * [pipeline.label(each) for each in parsed]):
        lines.append(f"<file>\t{number % 10}_1_{number}_0.txt")
        for word in sentence.words:
            level = 0 if word.accent is None else 1 + (word.prominence >= STRONG)
            level = generator.randrange(3) if generator.random() < noise else level
            lines.append(f"{word.text}\t{level}\t0")
            lines += [f"{mark}\tNA\tNA" for mark in word.punctuation]
    Path("corpus.txt").write_text("\n".join(lines) + "\n")
    return "corpus.txt"


def stored(name="fitted.json"):
    return json.loads(Path(name).read_text())


def test_planted_constants_of_a_users_own_rule_are_recovered_despite_noise(topline, parsed):
    Path("mine.py").write_text(OWN_RULE)
    planted = {"rule.letters": 5, "rule.weight": 0.09, "rule.nouns": True}
    corpus = labelled_corpus(parsed, Pipeline(accents="mine.py:rule", constants=planted), 0.1)
    options = "--accents", "mine.py:rule", "--vary", "rule,rule.nouns", "--measure", "three-way"
    out, err = topline("fit", corpus, *options, "-o", "fitted.json")

    # Any weight that makes seven letters strong, and six not, gives the same labels.
    assert stored()["constants"] == planted | {"rule.weight": pytest.approx(0.0952, abs=0.0074)}
    held_out = stored()["fit"]["held_out"]
    assert 0 < held_out["change_low"] < held_out["change"] < held_out["change_high"]
    assert "held-out speakers" in out
    assert "three-way % is better" in out
    assert "try 2 of" in err
    assert "tries failed" in err

    scoring = "eval", corpus, "--task", "accent", "--part", "held-out", "-f", "json"
    report = topline(*scoring, "--settings", "fitted.json", "--accents", "mine.py:rule").out
    scored = json.loads(report)["tasks"][0]["systems"][-1]
    assert str(held_out["after"]) in json.dumps(scored)
    assert "runs no code" in topline(*scoring, "--settings", "fitted.json", code=2).err


@pytest.mark.parametrize("search", ["scans", "evolution"])
def test_a_planted_level_is_recovered_and_the_others_are_left_alone(topline, parsed, search):
    planted = Pipeline(accents="oshaughnessy", constants={"oshaughnessy.pronoun": 9})
    names = [f"oshaughnessy.{name}" for name in ("pronoun", "article", "vocative")]
    options = "--accents", "oshaughnessy", "--vary", ",".join(names), "--search", search
    corpus = labelled_corpus(parsed, planted)
    topline("fit", corpus, *options, "--tries", 60, "--limit", 24, "-o", "fitted.json")
    pronoun, *others = (stored()["constants"][name] for name in names)
    assert pronoun >= 6
    assert others == [0, 2]
    assert stored()["fit"]["held_out"]["after"] == 100


def test_the_shortcuts_for_a_large_corpus_still_find_a_planted_threshold(topline, parsed):
    Path("mine.py").write_text(OWN_RULE)
    planted = Pipeline(accents="mine.py:rule", constants={"rule.letters": 5})
    corpus = labelled_corpus(parsed[:20], planted, times=7)
    topline(
        "fit",
        corpus,
        "--accents",
        "mine.py:rule",
        "--vary",
        "rule.letters=1:8",
        "-o",
        "fitted.json",
    )
    assert stored()["constants"] == {"rule.letters": 5}


def test_the_held_out_part_has_no_say_in_the_search(topline, parsed):
    corpus = labelled_corpus(parsed, Pipeline(accents="liberman"))
    kept, held_out = [], False
    for line in Path(corpus).read_text().splitlines():
        held_out = line[7] in "05" if line.startswith("<file>") else held_out
        kept.append(line.replace("\t1\t", "\t2\t") if held_out else line)
    Path(corpus).write_text("\n".join(kept))
    out, _ = topline(
        "fit", corpus, "--accents", "liberman", "--measure", "three", "-o", "fitted.json"
    )
    assert list(stored()["constants"].values()) == [1, 0.4, 0.7]
    assert stored()["fit"]["fitting"]["after"] == 100 > stored()["fit"]["held_out"]["after"]
    assert "No other values" in out


def test_a_signal_within_a_rule_ends_the_search(topline, parsed):
    stops = OWN_RULE.replace('raise ValueError("too long")', "signal.raise_signal(signal.SIGTERM)")
    Path("mine.py").write_text(f"import signal{stops}")
    corpus = labelled_corpus(parsed[:5], Pipeline(accents="liberman"))
    with pytest.raises(SystemExit, match="143"):
        main(["fit", corpus, "--accents", "mine.py:rule", "-o", "fitted.json"])
    assert not Path("fitted.json").exists()


def hummed_corpus(parsed, pipeline):
    """Recordings that hum a pipeline's F0, with its phone times."""
    rows = []
    for number, each in enumerate(parsed):
        [sentence] = pipeline.realize([pipeline.label(each.replace(previous=()))])
        hz = sentence.f0.at(np.arange(0, sentence.end_s, 1 / 8000))
        hum = sum(np.sin(2 * np.pi * k * np.cumsum(hz) / 8000) / k for k in (1, 2, 3))
        soundfile.write(f"u{number}.wav", hum * (hz > 0) / 3, 8000)
        words = [{"text": word.text, "phones": word.phones} for word in sentence.words]
        rows.append({"id": f"u{number}", "text": sentence.text, "words": words})
    Path("hums.jsonl").write_text("\n".join(map(json.dumps, rows)))
    return "hums.jsonl"


def test_planted_heights_are_recovered_from_recordings(topline, parsed):
    planted = {"liberman.weak": 0.55, "liberman.strong": 0.3, "pierrehumbert.topline_end_hz": 120}
    corpus = hummed_corpus(parsed[:5], Pipeline(preset="schematic-1", constants=planted))
    varied = "liberman.weak,liberman.strong,pierrehumbert.topline_end_hz=80:180"
    options = "--preset", "schematic-1", "--vary", varied, "--measure", "rms"
    topline("fit", corpus, *options, "-o", "fitted.json")
    assert {key: stored()["constants"][key] for key in planted} == pytest.approx(planted, rel=0.06)
    # The file has the rest of the preset too.
    found = {key: stored()["constants"][key] for key in planted}
    fitted = Pipeline(preset="schematic-1", constants=found).analyze(APPENDICES[24])
    assert Pipeline(settings="fitted.json").analyze(APPENDICES[24]) == fitted


def test_accents_are_fitted_to_f0_where_a_corpus_has_recordings_but_no_labels(topline, parsed):
    corpus = hummed_corpus(parsed[:5], Pipeline(contour="flat"))
    topline("fit", corpus, "--accents", "liberman", "--tries", 2, "-o", "fitted.json")
    assert stored()["fit"]["task"] == "f0"


def test_only_the_stages_that_a_constant_affects_are_run_again(topline, parsed):
    corpus = hummed_corpus(parsed[:5], Pipeline(contour="flat"))
    Path("mine.py").write_text(
        "def accents(sentence):\n    print('accenting')\n    return [0.5] * len(sentence.words)\n"
        "def line(sentence, pitch_range, *, slope=2.0):\n"
        "    return 200 - slope * sentence.frame_times_s()\n"
    )
    options = "--accents", "mine.py:accents", "--contour", "mine.py:line", "--measure", "spread"
    _, err = topline("fit", corpus, *options, "--target", 0.3, "-o", "fitted.json")
    assert err.count("accenting") == 5
    assert stored()["fit"]["fitting"]["after"] == pytest.approx(0.3, abs=0.01)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("", "nothing says what to fit"),
        ("--vary liberman.weak", "no method in use"),
        ("--accents liberman --vary liberman.wek", "choose from liberman.nucleus"),
        ("--accents liberman --vary liberman.weak=1:0", "LOW:HIGH"),
        ("--accents liberman --vary liberman.weak=0:7", "past the limit"),
        ("--accents liberman --measure accented", "--target"),
        ("--accents liberman --measure beauty", "'two-way %'"),
        ("--accents liberman --task f0", "lacks"),
        ("--contour tobi --task accent", "no number that bears"),
        ("--vary timing.final_pause_s --task accent", "cannot change"),
        ("--accents liberman -o corpus.txt", "also an input"),
    ],
)
def test_a_fit_that_makes_no_sense_is_refused_and_writes_nothing(topline, parsed, options, message):
    corpus = labelled_corpus(parsed[:5], Pipeline(accents="liberman"))
    output = () if "-o" in options.split() else ("-o", "fitted.json")
    assert message in topline("fit", corpus, *options.split(), *output, code=2).err
    assert [path.name for path in Path().iterdir()] == [corpus]


@pytest.fixture
def settings(topline):
    Path("mine.json").write_text(json.dumps(SETTINGS))
    return "mine.json"


def test_a_pipeline_loads_settings_and_what_is_named_beside_them_wins(settings):
    def goose(**options):
        return Pipeline(settings=Path(settings), **options).analyze(TEXT)[0].words[2].prominence

    assert [goose(), goose(preset="schematic-1")] == [0.25, 0.25]
    assert goose(constants={"liberman.weak": 0.5}) == 0.5
    with pytest.warns(ToplineWarning, match="liberman, which is not in use"):
        assert goose(accents="liberman-low") == 0.4
    pickled = pickle.dumps(Pipeline(settings=settings))
    Path(settings).unlink()
    assert pickle.loads(pickled).analyze(TEXT)[0].words[2].prominence == 0.25


def test_commands_load_settings(topline, settings):
    def goose(text):
        return read_json(text)[0].words[2].prominence

    assert goose(topline("analyze", TEXT, "--settings", settings, "-f", "json").out) == 0.25
    Path("texts").mkdir()
    Path("texts/a.txt").write_text(TEXT)
    rendering = "render", "texts/a.txt", "--notation", "tobi", "-f", "json"
    assert goose(topline(*rendering, "--settings", settings).out) == 0.25
    batch = "batch", "texts", "-o", "out", "-f", "json", "--settings", settings
    topline(*batch)
    assert goose(next(Path("out").glob("a.*")).read_text()) == 0.25
    assert "0.25" in topline("compare", TEXT, "--preset", f"schematic-1,{settings}").out
    assert (
        "also an input"
        in topline("analyze", TEXT, "--settings", settings, "-o", settings, code=2).err
    )


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"version": 2}, "version 2"),
        ({"format": "other"}, "no settings file"),
        ({"constants": [1]}, "damaged"),
        ({"constants": {"liberman.weak": None}}, "damaged"),
        ({"constants": {"liberman.weak": 9}}, "past the limit"),
        ({"methods": {"voice": "bdl"}}, "damaged"),
        ({"methods": {"accents": "mine.py:rule"}}, "runs no code"),
    ],
)
def test_a_bad_settings_file_is_refused(settings, change, message):
    Path(settings).write_text(json.dumps(SETTINGS | change))
    with pytest.raises(InputError, match=message):
        Pipeline(settings=settings)
