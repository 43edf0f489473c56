# ruff: noqa: F811
"""A user lists, switches, weighs, overrides and adds rules."""

import json
import pickle
from pathlib import Path

import pytest
from command_line import topline  # noqa: F401

import topline as library
from topline import InputError, Pipeline

UNITS = "We shipped twelve units."
QUIET_UNIT = "rule quiet-unit\n  match: NUM [unit/units]\n  accent: none\n"


@pytest.fixture
def own(tmp_path):
    def pipeline(text, **options):
        (tmp_path / "own.rules").write_text(f"topline rules 1\n{text}")
        return Pipeline(rules=tmp_path / "own.rules", **options)

    return pipeline


def word(pipeline, text, key):
    return next(w for sentence in pipeline.analyze(text) for w in sentence.words if w.key == key)


def test_a_new_rule_moves_the_nucleus_and_is_named(own):
    [sentence] = own(QUIET_UNIT).analyze(UNITS)
    assert [w.text for w in sentence.words if w.accent][-1] == "twelve"
    assert (sentence.words[-1].rule, sentence.words[-1].rules.accents) == (
        "quiet unit",
        ("quiet-unit",),
    )
    assert word(own(QUIET_UNIT), "We shipped the units.", "units").accent
    assert word(own(QUIET_UNIT, constants={"rules.quiet-unit": "off"}), UNITS, "units").accent


@pytest.mark.parametrize("accents", ["discourse", "liberman"])
@pytest.mark.parametrize(
    ("action", "read", "expected"),
    [
        ("accent: none", lambda w: w.accent, None),
        ("type: L*+H", lambda w: w.accent, "L*+H"),
        ("set height: 0.93", lambda w: w.prominence, 0.93),
        ("height: 1", lambda w: w.prominence, 1),
        ("break: major", lambda w: w.break_index, 4),
        ("break: 3", lambda w: w.break_index, 3),
        ("pause: 0.7", lambda w: w.delivery.pause_s, 0.7),
    ],
)
def test_a_users_rule_holds_under_any_method(own, accents, action, read, expected):
    phrasing = "syntax" if accents == "discourse" else "punctuation"
    pipeline = own(f"rule mine\nmatch: ferry\n{action}", accents=accents, phrasing=phrasing)
    assert read(word(pipeline, "The ferry left.", "ferry")) == expected


def test_rules_of_delivery_are_heard(own):
    usual = word(Pipeline(), "The ferry left.", "ferry")
    changed = word(own("rule mine\nmatch: ferry\npitch: 3\nrate: 0.5"), "The ferry left.", "ferry")
    assert changed.f0_hz > 1.1 * usual.f0_hz
    assert changed.end_s - changed.start_s == pytest.approx(2 * (usual.end_s - usual.start_s), 0.03)


def test_a_tune_can_be_added(own):
    assert word(own("rule up\nmatch: right\ntune: H-H%"), "Turn right.", "right").tone == "H-H%"


def test_a_bundled_rule_keeps_what_an_override_leaves_out(own):
    text, constants = 'She said, "Go home."', {"rules.narration": "off"}
    higher = word(own("rule quotation\npitch: 4", constants=constants), text, "go")
    off = word(own("rule quotation\nstate: off", constants=constants), text, "go")
    assert higher.delivery.pitch_st - off.delivery.pitch_st == 4


def test_a_number_weighs_a_rule():
    def lift_st(weight):
        constants = {"rules.narration": "off", "rules.quotation": weight}
        return word(Pipeline(constants=constants), 'She said, "Go home."', "go").delivery.pitch_st

    assert [lift_st(weight) for weight in (0, "0.5", "on", 3)] == [0, 0.5, 1, 3]


def test_a_class_can_be_extended_or_made(own):
    text = "The disk is defragmenting."
    assert word(Pipeline(), text, "defragmenting").accent
    assert not word(own("class event-verb\nwords: defragment"), text, "defragmenting").accent
    pipeline = own(
        "rule quiet\nmatch: NUM [<count>]\naccent: none\nclass count\nnouns: Unit, crate"
    )
    assert not word(pipeline, UNITS, "units").accent


def test_a_rule_can_be_placed_after_another(own):
    rule = "rule mine\nmatch: Tom\naccent: yes\n"
    assert word(own(rule), "Shut the gate, Tom.", "tom").accent
    assert not word(own(rule + "after: vocative"), "Shut the gate, Tom.", "tom").accent


@pytest.mark.parametrize(
    ("text", "line", "message"),
    [
        ("rule a\n match: NUM [unit\n accent: none", 3, "lacks a ]"),
        ("rule a\n match: unit\n acent: none", 4, "did you mean accent"),
        ("rule a\n match: unit\n accent: never", 4, "choose from none"),
        ("\n# x\nrule a\n match: <persn>\n accent: none", 5, "did you mean person"),
        ("rule a\n match: NOUNS\n accent: none", 3, "did you mean NOUN"),
        ("rule a\n match: :quotd\n accent: none", 3, "did you mean quoted"),
        ("rule a\n match: colour=red\n accent: none", 3, "no attribute"),
        ("rule a\n match: unit\n pitch: 200", 4, "-36 to 36"),
        ("rule a\n match: unit\n pitch: nan", 4, "give a number"),
        ("rule a\n match: unit", 2, "nothing to do"),
        ("rule vocatve\n state: off", 2, "did you mean vocative"),
        ("rule a\n match: a\n accent: none\n pause: 1", 2, "a rule for each"),
        ("rule contrast\n match: a", 2, "is an algorithm"),
        ("rule a\n match: a\n accent: none\n before: pace", 5, "no rule of accents"),
        ("rule a\n match: a\n accent: none\nrule a\n accent: yes", 5, "stands twice"),
        ("rule A.b", 2, "no name"),
        ("class a", 2, "no members"),
        ("accent: none", 2, "rule NAME"),
    ],
)
def test_a_mistake_is_reported_with_its_line(own, text, line, message):
    with pytest.raises(InputError, match=f"own.rules, line {line}: .*{message}"):
        own(text)


@pytest.mark.parametrize(
    ("first", "message"), [("rule a", "begin it"), ("topline rules 2", "upgrade")]
)
def test_the_version_is_checked(tmp_path, first, message):
    (tmp_path / "a.rules").write_text(first)
    with pytest.raises(InputError, match=f"line 1: .*{message}"):
        Pipeline(rules=tmp_path / "a.rules")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_file_is_read_as_windows_saves_it(tmp_path, encoding):
    text = f"topline rules 1\n{QUIET_UNIT}".replace("\n", "\r\n").replace("  ", "\t")
    (tmp_path / "a.rules").write_bytes(text.encode(encoding))
    assert not word(Pipeline(rules=[tmp_path / "a.rules"]), UNITS, "units").accent


@pytest.mark.parametrize(
    ("constants", "message"),
    [
        ({"rules.vocatve": "off"}, "did you mean 'vocative'"),
        ({"rules.vocative": 0.5}, "on or off$"),
    ],
)
def test_a_wrong_switch_is_refused(constants, message):
    with pytest.raises(InputError, match=message):
        Pipeline(constants=constants)


def test_a_pickle_and_a_settings_file_keep_their_rules(own, tmp_path):
    assert not word(pickle.loads(pickle.dumps(own(QUIET_UNIT))), UNITS, "units").accent
    stored = {"format": "topline-settings", "version": 1, "constants": {"rules.vocative": "off"}}
    (tmp_path / "s.json").write_text(json.dumps(stored))
    assert word(Pipeline(settings=tmp_path / "s.json"), "Shut the gate, Tom.", "tom").accent


def test_a_users_function_sees_earlier_accents_and_pitch():
    seen = []

    def mine(sentence):
        seen.extend(sentence.previous)
        return [0.8 * word.content for word in sentence.words]

    first, _ = library.analyze("It rained. We stayed.", accents=mine)
    assert [(w.accent, w.f0_hz) for w in seen[0]] == [(w.accent, w.f0_hz) for w in first.words]
    assert seen[0][-1].accent and seen[0][-1].f0_hz > 100


def test_the_rhythm_rule_leaves_other_methods_alone():
    def stresses(**options):
        phones = word(Pipeline(**options), "We saw thirteen men.", "thirteen").phones
        return [phone.symbol[-1] for phone in phones if phone.symbol[-1].isdigit()]

    assert stresses() != stresses(preset="schematic-1") == stresses(accents="liberman")


def test_the_command_lists_shows_and_explains(topline):
    records = json.loads(topline("rules", "-f", "json").out)
    assert {"metrical-tree", "oshaughnessy", "liberman"} <= {each["id"] for each in records}
    rows = [line.split() for line in topline("rules", "vocative").out.splitlines()]
    assert next(row for row in rows if "Tom" in row[:2])[0] == "*"
    explained = topline("analyze", "--explain", "Shut the gate, Tom.").out
    assert "vocative: part of the tail [vocative]" in explained
    assert "clause-final-lengthening" in explained
    last = json.loads(topline("analyze", "-f", "json", "Shut the gate, Tom.").out)["words"][-1]
    assert last["rules"]["accents"] == ["vocative"]


def test_the_manuals_list_is_current(topline):
    """Its first lines say how to write it again."""
    page = (Path(__file__).parents[3] / "docs" / "rule-list.md").read_text(encoding="utf-8")
    assert page == topline("rules", "-f", "markdown").out
