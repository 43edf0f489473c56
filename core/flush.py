"""The signal that a live text has nothing more for now."""


class Flush(str):
    """A piece with no characters, so it moves no offset and joins with the rest as nothing."""

    def __bool__(self) -> bool:
        return True  # or `if piece:` and `filter(None, pieces)` would lose it

    def __repr__(self) -> str:
        return "topline.FLUSH"

    def __reduce__(self) -> str:
        return "FLUSH"


FLUSH = Flush()
"""Among a text's pieces, this has all so far spoken at once. It ends a sentence, but at a comma."""
