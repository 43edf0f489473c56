"""The measures of recipes, which only the food after them shows: "2 c. flour", "1 T sugar"."""

from topline.frontend.normalise.context import Pattern, either, table, words_near

_MEASURES = table("c C=cup*; T Tb Tbs TB Tbl tbl=tablespoon*; t=teaspoon*; pt pts=pint*")
_FOODS = """all-purpose baking beans beer berries blueberries broth brown butter buttermilk cheese
    cherry chopped cinnamon cocoa coffee cold cooked cornstarch cream diced dried flour fresh
    granulated grated ground heavy honey hot ice juice lemon melted milk minced nuts oats oil olive
    packed pepper powdered raisins rice salt shredded sifted sliced sour soy stock strawberries
    sugar syrup unsalted vanilla vegetable vinegar warm water white whole wine yeast yogurt"""
_MEASURE = Pattern(rf" ?(({either(_MEASURES)})\.?) (?:of )?{either(_FOODS.split())}\b")
_SCALE = Pattern(r" ?([CF])(?![\w'-])")
_HEATED = frozenset(
    """oven bake baked baking preheat preheated roast heat heated fan fry grill cook thermometer
    temperature temperatures temp fever degrees highs lows""".split()
)


def find_heat(text: str, start: int, end: int) -> tuple[int, int, str] | None:
    """The span and reading of a scale of temperature without its sign: "bake at 180C"."""
    match = _SCALE.match(text, end)
    if not match or not words_near(text, start, end, reach=64) & _HEATED:
        return None
    return (*match.span(1), "degree* Celsius" if match[1] == "C" else "degree* Fahrenheit")


def find_measure(text: str, at: int) -> tuple[int, int, str] | None:
    """The span and reading of a cook's measure after a number that ends at `at`."""
    match = _MEASURE.match(text, at)
    return (*match.span(1), _MEASURES[match[2]]) if match else None
