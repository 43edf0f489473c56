import json
from pathlib import Path

import numpy as np
import pytest
from command_line import topline  # noqa: F401

from support import need_module
from topline.core.errors import InputError, ToplineWarning
from topline.exports import FORMATS, export
from topline.exports.json_reader import read_analysis, read_json
from topline.exports.json_schema import SCHEMA_PATH
from topline.pipeline import Pipeline
from topline.pipeline.own_sound import is_relabelled

# ruff: noqa: F811

STORED = Path(__file__).with_name("data") / "analysis-1.jsonl"
EXAMPLES = Path(__file__).parents[3] / "docs" / "examples"
RICH = """<speak><break time="90ms"/><mark name="a"/><break time="50ms"/>"Read it," I said (softly).
<p><voice name="bdl"><prosody volume="-9dB" pitch="+20Hz" range="80Hz">It cost $6</prosody></voice>
<prosody duration="1s" contour="(0%,+2st) (100%,150Hz)">at the FBI</prosody>?</p></speak>"""
CONTRACT = "text span pos content sense stress accent prominence rule break tone start end phones"


def written(sentences, format="json"):
    return "".join(export(sentences, format))


def records(text):
    return [json.loads(line) for line in text.splitlines()]


@pytest.fixture(scope="module")
def analysis():
    return Pipeline().analyze(RICH)


@pytest.mark.filterwarnings("ignore:.*SSML has no place")
def test_everything_is_read_back_and_gives_every_format(analysis):
    read = read_json(written(analysis))
    assert read == analysis
    assert read[1].previous == (read[0].words,)
    for format in FORMATS:
        assert written(read, format) == written(analysis, format)


@pytest.mark.parametrize("options", [(), ("--voice", "bdl", "--rate", "1.4")])
def test_render_gives_the_samples_of_say(topline, options):
    topline("analyze", RICH, *options, "-f", "json", "-o", "a.jsonl")
    topline("render", "a.jsonl", "-o", "rendered.wav")
    topline("say", RICH, *options, "-o", "said.wav")
    assert Path("rendered.wav").read_bytes() == Path("said.wav").read_bytes()


def test_redrawing_an_unedited_analysis_changes_nothing(topline):
    options = ("--pitch", "2", "--contour", "ipo", "--seed", "4", "--jitter")
    topline("analyze", RICH, *options, "-f", "json", "-o", "a.jsonl")
    assert topline("render", "a.jsonl", "--redraw", "-f", "json").out == Path("a.jsonl").read_text()


def test_edited_labels_are_heard_with_redraw_and_noticed_without(topline):
    [record] = records(topline("analyze", "The goose flew home.", "-f", "json").out)
    record["words"][0]["accent"], record["words"][1]["break"] = "H*", 4
    Path("a.json").write_text(json.dumps([record], indent=2))
    assert "add --redraw" in topline("render", "a.json", "-f", "json").err
    assert "--redraw" in topline("render", "a.json", "--rate", "2", code=2).err
    redrawn = topline("render", "a.json", "--redraw", "-f", "json")
    the, goose, flew, _ = read_json(redrawn.out)[0].words
    assert (the.prominence > 0, goose.tone, redrawn.err) == (True, "L-H%", "")
    assert flew.start_s - goose.end_s > 0.1


def test_any_f0_is_written_exactly(analysis):
    [record] = records(written(analysis[:1]))
    record["f0"]["hz"][:3] = [123.456, 2000, 0.05]
    assert records(written(read_json(json.dumps(record))))[0]["f0"] == record["f0"]


@pytest.mark.parametrize(
    "name", ["tobi.txt", "pierrehumbert-1979-formula-1.txt", "pierrehumbert-1981-tunes.txt"]
)
def test_notations_are_saved_and_exported_too(topline, name):
    saved = topline("render", EXAMPLES / name, "-f", "json").out
    assert records(written(read_json(saved)))[0]["words"] == records(saved)[0]["words"]
    assert all(written(read_json(saved), format) for format in FORMATS)


def test_the_stored_sample_of_version_1_still_opens():
    sentences, options = read_analysis(STORED.read_text())
    assert options == {"voice": "bdl", "rate": 1.5}
    assert not any(map(is_relabelled, sentences))
    go, _, said = sentences[0].words
    assert (go.opening, go.punctuation, go.break_index) == ('"', ',"', 4)
    assert (said.accent, said.style.emphasis) == ("L+H*", "moderate")
    assert [mark.name for sentence in sentences for mark in sentence.marks] == ["m"]
    assert sentences[1].words[0].style.volume_db == -6
    assert np.abs(Pipeline().synthesize(sentences[1])).max() > 0.01


def test_the_contract_fields_are_enough():
    pipeline = Pipeline()
    analysis = pipeline.analyze("The goose flew, I think. It cost $6.")
    lean = [
        {name: record[name] for name in ("version", "text", "span", "f0")}
        | {"words": [{name: w[name] for name in CONTRACT.split()} for w in record["words"]]}
        for record in records(written(analysis))
    ]
    read = read_json("\n".join(map(json.dumps, lean)))
    assert [s.end_s for s in read] == pytest.approx([s.end_s for s in analysis], abs=0.005)
    assert "It cost $6." in written(read, "srt")
    assert all(written(read, format) for format in FORMATS)
    assert len(pipeline.analyze(read)) == 2


def test_a_real_validator_accepts_the_schema_and_the_output(analysis):
    validator = need_module("jsonschema").Draft202012Validator
    schema = json.loads(SCHEMA_PATH.read_text())
    validator.check_schema(schema)
    for record in records(written(analysis) + STORED.read_text()):
        validator(schema).validate(record)
    assert not validator(schema).is_valid(record | {"words": []})


@pytest.mark.parametrize(
    ("path", "value", "message"),
    [
        ("version", 2, "version cannot be 2; .* upgrade"),
        ("version", True, "version cannot be true"),
        ("words", [], "words cannot be .* not empty"),
        ("span", [5, 1], "start first"),
        ("start", 0, "start cannot be 0.0; what comes before"),
        ("end", 1e6, "end cannot be 1000000.0; keep"),
        ("options voice", "../my.voice", "options.voice .* `topline list`"),
        ("options contour", "rule.py:f", "options.contour"),
        ("f0 hz 3", float("nan"), r"f0.hz\[3\] cannot be NaN"),
        ("f0 step", 0, "f0.step"),
        ("words 0 style range_shift_st", 1e6, "range_shift_st .* from -36 to 36"),
        ("f0 start", 9000, "f0.start"),
        ("words 0 accent", "X*", r'words\[0\].accent cannot be "X\*"; give one of null "H\*"'),
        ("words 0 break", "4", r"words\[0\].break .* whole number from 0 to 4"),
        ("words 0 head", 7, r"words\[0\].head"),
        ("words 0 head", 0, "loop"),
        ("words 0 end", 0, r"words\[0\].end"),
        ("words 0 phones 0", {}, r"phones\[0\].symbol is missing"),
        ("words 0 phones 0 symbol", "OW", "stress digit"),
        ("words 0 phones 0 start", -1, r"phones\[0\].start cannot be -1"),
        ("words 0 phones 0 end", 0.1, r"phones\[0\].end cannot be 0.1"),
        ("words 0 phones 0 end", 950, "give seconds"),
        ("words 0 style volume_db", 10**400, r"volume_db cannot be 10+\.\.\.;"),
    ],
)
def test_a_fault_is_named_with_its_place(path, value, message):
    first, second = records(STORED.read_text())
    *parents, last = [int(step) if step.isdigit() else step for step in path.split()]
    holder = second
    for step in parents:
        holder = holder[step]
    holder[last] = value
    with pytest.raises(InputError, match=f"^line 3: .*{message}"):
        read_json(f"{json.dumps(first)}\n\n{json.dumps(second)}")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('\n{"version": 1,}', "line 2, column 1[45]: bad JSON"),
        ("[" * 100_000, "nested too deeply"),
        ("[3]", "line 1, item 1: a sentence cannot be 3"),
        (" ", "no sentences"),
    ],
    ids=["syntax", "depth", "type", "empty"],
)
def test_what_is_no_analysis_is_refused(text, message):
    with pytest.raises(InputError, match=message):
        read_json(text)


def test_half_a_surrogate_pair_is_replaced():
    record = records(STORED.read_text())[0] | {"text": "Go\ud800"}
    assert read_json(json.dumps(record))[0].text == "Go\ufffd"


def test_word_times_that_would_do_nothing_give_a_warning():
    record = records(STORED.read_text())[0]
    record["words"][0]["end"] += 0.05
    with pytest.warns(ToplineWarning, match="phones' times are used"):
        read_json(json.dumps(record))
