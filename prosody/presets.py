"""The even reading, and the four systems of Akers & Lennig's experiments (1985).

Tables I and II are as printed.
Their hertz are carried into the voice's range, unless `pierrehumbert.carry` or `mitalk.carry` is
set off. All four share one phrasing, as the paper's did. It knows one kind of phrase, which ends in
a continuation rise and a silence (I.A, III.B). None has the enhancements that it only proposes.
"""

from collections.abc import Mapping

from topline.core.method import Constant, Preset, constants_of
from topline.prosody.enhancements.stage import enhance

TABLE_I = {
    "topline_start_hz": 185.0,
    "baseline_start_hz": 135.0,
    "topline_end_hz": 95.0,
    "baseline_end_hz": 65.0,
    "start_hz": 95.0,
    "continuation_hz": 110.0,
    "terminal_hz": 65.0,
    "phrase_accent_hz": 85.0,
}
TABLE_II = {
    "topline_start_hz": 175.0,
    "baseline_start_hz": 125.0,
    "topline_end_hz": 105.0,
    "baseline_end_hz": 75.0,
    "continuation_hz": 100.0,
    "phrase_accent_hz": 70.0,
}

_EVEN_SETTINGS = """
    discourse.first_height=0.85 discourse.restart_height=0.7 discourse.middle_height=0.55
    discourse.nucleus_height=0.7 discourse.alternation=0.1 discourse.spread=0.3
    melody.baseline=0.05 melody.declination=0.18 melody.reset=0.14 melody.onset=0.26
    melody.least_accent=0.08 melody.accent=0.35 melody.curve=1 melody.downstep=0.62
    melody.final_lowering=0.85 melody.low_dip=1 melody.sag=0.9 melody.least_rise=0.18
    melody.late_peak=0.7 melody.fall_s=0.33 melody.nuclear_fall_s=0.16 melody.low=0.07
    melody.final_low=0.01 melody.continuation=0.22 melody.step=0.62
    melody.plateau=0.5 melody.segmental=0.5 melody.early_peak=0.32 melody.low_accent=0.05
    """
_EVEN: dict[str, Constant] = {"rules.narration": False} | {
    key: float(value) for key, value in (each.split("=") for each in _EVEN_SETTINGS.split())
}
EVEN = Preset(
    "An even reading with no choices, for stimuli and screen readers",
    "syntax",
    "discourse",
    "melody",
    _EVEN,
)

_PHRASING = "syntax"
_PLAIN = {
    f"enhance.{name}": False for name, default in constants_of(enhance).items() if default is True
} | {"enhance.full_phrases": True, "syntax.tails": False, "rules.full-range": False, **_EVEN}


def _schematic(summary: str, accents: str, table: Mapping[str, float]) -> Preset:
    constants: dict[str, Constant] = {
        **table,
        "floor_hz": min(table.values()),
        "ceiling_hz": max(table.values()),
        "major_phrase_s": 0.0,  # the lines are reset for each intonation phrase
        "prenuclear_peak": 0.6,
        "nuclear_peak": 0.2,
        "every_nucleus_early": True,
        "trapdoor_hz": 0.0,
        "onset": 0.0,  # ours, for Table II, which has no starting F0
    }
    own = {f"pierrehumbert.{name}": value for name, value in constants.items()}
    return Preset(summary, _PHRASING, accents, "pierrehumbert", own | _PLAIN)


SCHEMATIC_1 = _schematic(
    "Akers & Lennig's experiment 1: Table I, high nucleus", "liberman", TABLE_I
)
SCHEMATIC_2 = _schematic(
    "Akers & Lennig's experiment 2: Table I, low nucleus", "liberman-low", TABLE_I
)
SCHEMATIC_3 = _schematic(
    "Akers & Lennig's experiment 3: Table II, nuclei high and low in turn",
    "liberman-alternating",
    TABLE_II,
)
NATURALISTIC = Preset(
    "Akers & Lennig's naturalistic algorithm: MITalk's, with our guess at its final nouns",
    _PHRASING,
    "oshaughnessy",
    "mitalk",
    {"oshaughnessy.verbs": False, "oshaughnessy.final_nouns": False, "mitalk.peak": 0.2, **_PLAIN},
)
