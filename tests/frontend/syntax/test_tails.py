import re

import pytest

from topline import Pipeline
from topline.frontend.syntax import tails as module
from topline.frontend.syntax.tails import tails

PIPELINE = Pipeline(markup="text")


@pytest.mark.parametrize(
    ("marked", "kind"),
    [
        ("Close the door, [Anna].", module.VOCATIVE),
        ("Is this yours, [madam]?", module.VOCATIVE),
        ("Come here, [you little rascal].", module.VOCATIVE),
        ("I think, [Tom], that you're wrong.", module.VOCATIVE),
        ("Two coffees, [please].", module.COURTESY),
        ("It's rather late, [I think].", module.COMMENT),
        ("He's a doctor, [apparently].", module.COMMENT),
        ('"Are you coming?" [asked Mary quietly].', module.REPORT),
        ('"Well," [said the old man], "we shall see."', module.REPORT),
        ("Open the window, [would you]?", module.TAG),
        ("He's a good cook, [your brother].", module.AFTERTHOUGHT),
        ("It's cold, isn't it?", None),
        ("I live in Paris, France.", None),
        ("This is my brother, Tom.", None),
        ("We invited Ann, Bob, and Tom.", None),
        ("Yes, of course.", None),
        ("Tom, shut the gate.", None),
    ],
)
def test_a_tail_is_known_by_its_words_and_place(marked, kind):
    (sentence,) = PIPELINE.parse(re.sub(r"[][]", "", marked))
    found = tails(sentence.words)
    tail = [word.text for word, own in zip(sentence.words, found, strict=True) if own]
    assert tail == " ".join(re.findall(r"\[(.*?)\]", marked)).split()
    assert set(found) - {None} == {kind} - {None}
