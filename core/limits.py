"""The limits on input. Each is above anything that people write; length itself has none."""

from topline.core.errors import InputError

MAX_TOKEN_CHARS = 10_000
"""Characters without a space. Signed web addresses reach about 2,000."""
MAX_TAG_CHARS = 1_000_000
"""One SSML tag, comment or declaration, which is held whole until it ends."""
MAX_NESTING = 200
"""SSML elements inside one another."""
MAX_BREAK_S = 600.0
"""The breaks between two words, together. Guided meditations pause for minutes."""
MAX_DURATION_S = 600.0
"""The time that one SSML `duration` may ask for."""
MAX_SPANNED_WORDS = 2_000
"""The words under one SSML `duration` or `contour`, which are held until it ends."""
MAX_SENTENCE_S = 14_400.0
"""One sentence with its pauses, whose F0 is held whole."""
MAX_SPOKEN_S = 3600.0
MAX_SPOKEN_SAMPLES = 120_000_000
"""One sentence that is spoken, whose samples are held whole."""

RATE = (0.1, 10.0)
"""Times the usual speed."""
PITCH_ST = (-36.0, 36.0)
PITCH_HZ = (40.0, 1000.0)
RANGE_SCALE = (0.0, 10.0)
VOLUME = (0.0, 10.0)
"""Times the usual amplitude."""
MAX_VOLUME_DB = 40.0
SAMPLE_RATE_HZ = (8000, 192_000)
IDLE_S = (0.01, 3600.0)


def check(what: str, value: float, bounds: tuple[float, float], unit: str = "") -> float:
    """`value`, if it lies within `bounds`."""
    low, high = bounds
    if not low <= value <= high:
        raise InputError(
            f"{what} of {value:g}{unit} is past the limit; keep it from {low:g} to {high:g}{unit}"
        )
    return value
