import pytest

from topline import Pipeline
from topline.frontend.syntax.lists import item_ends

PIPELINE = Pipeline()


@pytest.mark.parametrize(
    ("text", "items"),
    [
        ("We need eggs, butter, flour and milk.", "eggs butter flour"),
        ("We need eggs, butter, and milk.", "eggs butter"),
        ("Apples, pears, plums and cherries grow here.", "Apples pears plums"),
        ("The flag is red, white and blue.", "red white"),
        ("I met Ann, Bob and Tom.", "Ann Bob"),
        ("Pack a tent, a warm coat and two pairs of boots.", "tent coat"),
        ("She washed the cups, dried them and put them away.", "cups them"),
        ("Count one, two, three and four.", "one two three"),
        ("We need eggs and milk.", ""),
        ("In the morning, men and women came.", ""),
        ("When we reached the house, Tom and Ann left.", ""),
        ("It rained, and we stayed and talked.", ""),
    ],
)
def test_items(text, items):
    (sentence,) = PIPELINE.parse(text)
    assert [sentence.words[i].text for i in sorted(item_ends(sentence.words))] == items.split()
