"""The ToBI inventory (Mainstream American English)."""

ACCENTS = ("H*", "!H*", "L*", "L+H*", "L+!H*", "L*+H", "L*+!H", "H+!H*")
PHRASE_ACCENTS = ("L-", "H-", "!H-")
BOUNDARY_TONES = ("L%", "H%")
EDGE_TONES = (
    *PHRASE_ACCENTS,
    *(accent + boundary for accent in PHRASE_ACCENTS for boundary in BOUNDARY_TONES),
)
"""What `Word.tone` may be: a phrase accent at break 3, with a boundary tone at break 4."""
