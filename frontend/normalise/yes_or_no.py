"""Whether "No." before a number is the answer, and ends its sentence, or stands for "number"."""

from topline.frontend.normalise.context import Pattern

_NO = r"(?:No|NO|no)\. "
_AMOUNT_FOLLOWS = Pattern(
    rf"{_NO}(?:[0-9]{{1,2}}:[0-9]{{2}}|[0-9][0-9,.]{{0,12}}(?: ?%| ?[ap]\.?m\b|(?:st|nd|rd|th)\b"
    r"| (?:percent|o'clock|of (?:them|us|you|those|these))\b))"
)
_COUNT_FOLLOWS = Pattern(
    rf"{_NO}(?:(?:19|20)[0-9]{{2}} [a-z]|[0-9][0-9,.]{{0,12}} (?:people|men|women|children|others"
    r"|more|(?:second|minute|hour|day|week|month|year|time|dollar|pound|euro|mile|degree|guest"
    r"|student)s|thousand|million|(?:is|was|would be|will be) (?:enough|plenty|too|fine))\b)"
)
_LONGEST_QUESTION = 300
_BEFORE_DIGIT = Pattern(rf"{_NO}[0-9]")
_OPENS = Pattern(r"""(?:^|[.?!"'] )["']?""")
_CHOICE = Pattern(
    r"\b(?P<label>[0-9]{1,2})(?:[.:)]| ?[-–=]| for| is| means) |\b(?i:yes\W{0,2} ?(?:or|/|and) ?)"
    r"|\b(?:said|says?|answer(?:ed|s)?|replied|vot(?:ed|es?)|answer (?:is|was))[,:]? [\"']?"
)
_YES_PRECEDES = Pattern(r"\b(?i:yes)\b[^?]{0,24}")
_NUMBER = Pattern(rf"{_NO}([0-9]{{1,2}})\b(?P<label>[.:)] | ?[-–=] | (?:for|is|means|to) )?")
_CANNOT_BE_DENIED = Pattern(
    r"""(?i)(?!["']?what if)(?:.*[,:—] )?["']?(?:(?:and|but|so|in|on|at|to) )?"""
    r"(?:wh(?:at|ich|o|om|ose|ere|en|y)|how)\b[^,]*\?|.*\bNo\. [0-9]"
)


def is_answer(text: str, start: int) -> bool:
    """Whether the text on either side shows that the "No." at `start` is the word."""
    if _AMOUNT_FOLLOWS.match(text, start):
        return True
    choice, number = _CHOICE.ending(text, start), _NUMBER.match(text, start)
    if _COUNT_FOLLOWS.match(text, start) and (choice or _OPENS.ending(text, start)):
        return True
    if choice and choice["label"]:
        is_next = number and int(number[1]) == int(choice["label"]) + 1 and number["label"]
        return bool(is_next or _YES_PRECEDES.ending(text, start))
    return bool(choice and choice[0].lower().startswith("yes"))


def answers(previous: str, text: str) -> bool:
    """Whether `text` opens with a "No." that answers the sentence before it, or goes on a menu."""
    if not _BEFORE_DIGIT.match(text):
        return False
    if previous.rstrip("\"')").endswith("?"):
        return not _CANNOT_BE_DENIED.match(previous[-_LONGEST_QUESTION:])
    return is_answer(f"{previous} {text}", len(previous) + 1)
