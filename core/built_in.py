"""Where each built-in method lives. The first of each kind of method is the default."""

_PHRASING = "topline.prosody.phrasing"
_ACCENTS = "topline.prosody.accents"
_CONTOURS = "topline.prosody.contours"

BUILT_IN: dict[str, dict[str, str]] = {
    "phrasing": {
        "syntax": f"{_PHRASING}.syntax:syntax",
        "punctuation": f"{_PHRASING}.punctuation:punctuation",
        "chinks": f"{_PHRASING}.chinks:chinks",
    },
    "accents": {
        "metrical": f"{_ACCENTS}.metrical:metrical",
        "liberman": f"{_ACCENTS}.liberman:liberman",
        "oshaughnessy": f"{_ACCENTS}.oshaughnessy:oshaughnessy",
    },
    "contour": {
        "pierrehumbert": f"{_CONTOURS}.pierrehumbert:pierrehumbert",
    },
    "preset": {},
    "voice": {
        "slt": "topline.vocoder.voice:slt",
        "bdl": "topline.vocoder.voice:bdl",
    },
}
