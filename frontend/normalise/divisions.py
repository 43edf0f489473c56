"""The numbers of a work's parts, whose padding is not said: "Chapter 01", "S02E05"."""

from topline.frontend.normalise.context import END, Pattern, either
from topline.frontend.normalise.number_names import cardinal
from topline.frontend.normalise.tokens import Token, word

_DIVISIONS = """act annex appendix article book canto challenge chapter class day disc disk edition
    episode example exercise figure grade homework issue item lab lecture lesson level module
    movement page part phase problem question quiz round rule scene season section series session
    side slide sprint stage step table take task tip topic track tutorial unit video volume week
    assignment ch chap ep fig pt vol""".split()
_PADDED = Pattern(r"0[0-9]{1,2}(?![0-9A-Za-z]|[,:/][0-9]|-[0-9]{3}|\.[0-9]{1,2}\.[0-9])")
_DIVISION_PRECEDES = Pattern(
    rf"(?i:\b{either(_DIVISIONS)}(?:e?s)?\.?(?: no\.)?[ _-]?#?)"
    r"(?:[0-9]{1,3}(?:[-–.]|, |,? (?:and|or|to|of|through|&) | [-–] ))*"
)
_HEADS_A_TITLE = Pattern(r"[.):]? (?:[-–—|] )?[\"']?[A-Z]|[.)](?: |\Z)|\Z| of [0-9]")
_EPISODE = Pattern(rf"[Ss]([0-9]{{1,2}})[ .:]?[Ee]([0-9]{{1,3}}){END}")


def is_division(text: str, start: int) -> bool:
    """Whether the number at `start` is padded, and is that of a chapter or the like."""
    return bool(_PADDED.match(text, start) and _DIVISION_PRECEDES.ending(text, start))


def read_padded(text: str, start: int) -> list[Token] | None:
    if text[start] != "0" or not (match := _PADDED.match(text, start)):
        return None
    end = match.end()
    is_first = not text[:start].strip(" #") if start < 8 else False
    is_heading = is_first and _HEADS_A_TITLE.match(text, end) and match[0] != "007"
    if not (is_heading or is_division(text, start)):
        return None
    return [word(start, end, cardinal(int(match[0])))]


def read_episode(text: str, start: int) -> list[Token] | None:
    if not (match := _EPISODE.match(text, start)):
        return None
    season, episode = (cardinal(int(number)) for number in match.groups())
    return [word(start, match.end(), f"season {season} episode {episode}")]
