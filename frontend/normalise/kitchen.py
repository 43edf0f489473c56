"""The measures of recipes, which only the food after them shows: "2 c. flour", "1 T sugar"."""

from topline.frontend.normalise.context import Pattern, either, table

_MEASURES = table("c C=cup*; T Tb Tbs TB Tbl tbl=tablespoon*; t=teaspoon*; pt pts=pint*")
_FOODS = """all-purpose baking beans beer berries blueberries broth brown butter buttermilk cheese
    cherry chopped cinnamon cocoa coffee cold cooked cornstarch cream diced dried flour fresh
    granulated grated ground heavy honey hot ice juice lemon melted milk minced nuts oats oil olive
    packed pepper powdered raisins rice salt shredded sifted sliced sour soy stock strawberries
    sugar syrup unsalted vanilla vegetable vinegar warm water white whole wine yeast yogurt"""
_MEASURE = Pattern(rf" ?(({either(_MEASURES)})\.?) (?:of )?{either(_FOODS.split())}\b")


def find_measure(text: str, at: int) -> tuple[int, int, str] | None:
    """The span and reading of a cook's measure after a number that ends at `at`."""
    match = _MEASURE.match(text, at)
    return (*match.span(1), _MEASURES[match[2]]) if match else None
