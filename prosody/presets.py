"""The four systems of Akers & Lennig's experiments (1985), with Tables I and II as printed.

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

_PHRASING = "syntax"
_PLAIN = {
    f"enhance.{name}": False for name, default in constants_of(enhance).items() if default is True
} | {"enhance.full_phrases": True, "syntax.tails": False, "rules.full-range": False}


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
