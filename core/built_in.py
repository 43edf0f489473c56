"""Where each built-in method lives, and which are the defaults."""

_PHRASING = "topline.prosody.phrasing"
_ACCENTS = "topline.prosody.accents"
_CONTOURS = "topline.prosody.contours"
_PRESETS = "topline.prosody.presets"

OWN_PROCESS = "_TOPLINE_OWN_PROCESS"
"""Set in the environment of the program and its workers, where no caller's code shares spaCy."""

DEFAULTS = {"phrasing": "syntax", "accents": "discourse", "contour": "melody"}
DEFAULT_VOICE = "alto"
VOICES_BY_GENDER = {"female": "alto", "male": "baritone"}

DOWNLOADED = "topline.vocoder.kokoro.catalogue"
"""The module whose `names` and `lookup` give what is there only after `topline download`."""

BUILT_IN: dict[str, dict[str, str]] = {
    "phrasing": {
        "syntax": f"{_PHRASING}.syntax:syntax",
        "punctuation": f"{_PHRASING}.punctuation:punctuation",
        "chinks": f"{_PHRASING}.chinks:chinks",
        "bip": f"{_PHRASING}.bip:bip",
    },
    "accents": {
        "discourse": f"{_ACCENTS}.discourse.method:discourse",
        "liberman": f"{_ACCENTS}.liberman:liberman",
        "liberman-low": f"{_ACCENTS}.liberman:liberman_low",
        "liberman-alternating": f"{_ACCENTS}.liberman:liberman_alternating",
        "oshaughnessy": f"{_ACCENTS}.oshaughnessy:oshaughnessy",
        "metrical": f"{_ACCENTS}.metrical:metrical",
        "akers-lennig": f"{_ACCENTS}.akers_lennig:akers_lennig",
        "salient-head": f"{_ACCENTS}.salient_head:salient_head",
    },
    "contour": {
        "melody": f"{_CONTOURS}.melody:melody",
        "fitted": f"{_CONTOURS}.fitted:fitted",
        "pierrehumbert": f"{_CONTOURS}.pierrehumbert:pierrehumbert",
        "pierrehumbert-1979": f"{_CONTOURS}.pierrehumbert_1979:pierrehumbert_1979",
        "mitalk": f"{_CONTOURS}.mitalk:mitalk",
        "ipo": f"{_CONTOURS}.ipo:ipo",
        "van-santen": f"{_CONTOURS}.van_santen.model:van_santen",
        "fujisaki": f"{_CONTOURS}.fujisaki:fujisaki",
        "tobi": f"{_CONTOURS}.tobi:tobi",
        "flat": f"{_CONTOURS}.flat:flat",
    },
    "preset": {
        "even": f"{_PRESETS}:EVEN",
        "schematic-1": f"{_PRESETS}:SCHEMATIC_1",
        "schematic-2": f"{_PRESETS}:SCHEMATIC_2",
        "schematic-3": f"{_PRESETS}:SCHEMATIC_3",
        "naturalistic": f"{_PRESETS}:NATURALISTIC",
    },
    "voice": {
        "alto": "topline.vocoder.world_voice:alto",
        "baritone": "topline.vocoder.world_voice:baritone",
        "slt": "topline.vocoder.world_voice:slt",
        "bdl": "topline.vocoder.world_voice:bdl",
    },
}

NOTEBOOK_VIEW = "topline.drawing.notebook:sentence_html"
