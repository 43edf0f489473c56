"""Points of the compass in forecasts and directions: "winds NNE", "ten miles SW of Reno"."""

from topline.frontend.normalise.context import Pattern, words_near
from topline.frontend.normalise.tokens import Spoken, Token, word

_NAMES = {"N": "north", "S": "south", "E": "east", "W": "west"}
POINTS = frozenset("N NNE NE ENE E ESE SE SSE S SSW SW WSW W WNW NW NNW".split())
_WEATHER = frozenset(
    """wind winds breeze breezes gust gusts gusting gusty gale gales swell swells mph knots kt kts
    veering backing storm storms hurricane""".split()
)
_WIND_PRECEDES = Pattern(
    r"(?i:\b(?:winds?|breezes?|swells?|gusts?|becoming|veering|backing|turning|shifting|moving|then"
    r"|light|moderate|fresh|strong|from|out of|to)(?: are| is| will be| the| to the)?:? )"
    r"|\b[NSEW]{1,3}(?: to | or |[/-])"
)
_WIND_FOLLOWS = Pattern(r"(?i: (?:winds?|breezes?|swells?|gales?|gusts?)\b| (?:at )?[0-9])")
_WAY_PRECEDES = Pattern(
    r"(?i:\b(?:head|heads|heading|headed|moving|moves|moved|facing|faces|drive|driving|travel+ing"
    r"|sailing|tracking|drifting|go|continue|due|miles?|mi|km|kilomet(?:er|re)s|blocks?) )"
)
_SIDE_PRECEDES = Pattern(r"\b(?:to|from|in|towards?|across) the ")
_PLACE_FOLLOWS = Pattern(
    r" (?:of [A-Z]|of (?:the|town|here)\b|corner|coast|side|quadrant|suburbs|Asia|England|Europe"
    r"|London|Scotland|Wales|Australia|Pacific|Atlantic)"
)
_FORECAST_FOLLOWS = Pattern(
    r":?(?: (?:up to|to|of|at|around|near|over|between|under|about|below|above))?"
    r" [0-9][-–0-9 toand]{0,12}(?i:mph|knots|kts?|km/h|kph|m/s|miles (?:per|an) hour)\b"
    r"|:? (?:[NSEW]{1,3}\b|light\b|calm\b|gusting|gusty|becoming|variable|easing|veering|backing"
    r"|increasing|decreasing|diminishing|[a-z]{2,10}erly\b)"
)
_FORECAST_PRECEDES = Pattern(
    r"(?:^|[.,:] )(?i:light|gusty|calm|strong|high|moderate|variable|[a-z]{2,10}erly) "
)


def _name(point: str) -> str:
    return f"{_NAMES[point[0]]} " * (len(point) == 3) + "".join(_NAMES[c] for c in point[-2:])


def read_wind(text: str, start: int, end: int) -> list[Token] | None:
    """The noun "wind" in a forecast, where the lack of a verb leads a parser to take it for one."""
    if not (_FORECAST_FOLLOWS.match(text, end) or _FORECAST_PRECEDES.ending(text, start)):
        return None
    phones = ("W", "IH1", "N", "D", "Z")[: end - start]
    return [word(start, end, (Spoken(text[start:end], phones),))]


def read_point(text: str, start: int, end: int) -> list[Token] | None:
    point = text[start:end]
    if text[end : end + 1] in tuple("'&") or (len(point) == 1 and text[end : end + 1] == "-"):
        return None
    is_wind = bool(words_near(text, start, end, reach=48) & _WEATHER) and bool(
        len(point) > 1 or _WIND_PRECEDES.ending(text, start) or _WIND_FOLLOWS.match(text, end)
    )
    is_way = _WAY_PRECEDES.ending(text, start) or point in ("NNE", "NNW", "WNW", "WSW", "SSW")
    is_place = len(point) > 1 and (
        _PLACE_FOLLOWS.match(text, end)
        or (_SIDE_PRECEDES.ending(text, start) and text[end : end + 1] in ".,;")
    )
    return [word(start, end, _name(point))] if is_wind or is_way or is_place else None
