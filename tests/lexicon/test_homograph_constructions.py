import pytest

from topline import Pipeline


@pytest.fixture(scope="module")
def word_in():
    pipeline = Pipeline()
    return lambda text, key: next(w for s in pipeline.parse(text) for w in s.words if w.key == key)


@pytest.mark.parametrize(
    "text",
    [
        "Is the site live?",
        "Isn't it live yet?",
        "When is the stream live?",
        "Why is my advert not live?",
        "Hi, are all the updates live for everyone?",
        "Is the new version of the app live?",
        "Is the help page live?",
        "Can you make it live?",
    ],
)
def test_live_after_be_and_its_subject_is_an_adjective(word_in, text):
    assert word_in(text, "live").sense == "live_adj"


@pytest.mark.parametrize(
    "text",
    [
        "Is this where you live?",
        "Is it true that bears live here?",
        "Are you sure they live here?",
        "Is that the house your parents live in?",
        "Are the people you live with kind?",
        "Is it cheap to live there?",
        "The trouble is mice live here.",
    ],
)
def test_live_with_a_subject_of_its_own_is_a_verb(word_in, text):
    assert word_in(text, "live").sense == "live_vrb"


@pytest.mark.parametrize(
    ("text", "key", "start"),
    [
        ("They ate to excess.", "excess", "IH0"),
        ("Drain the excess water.", "excess", "EH1"),
        ("We met in NoHo.", "noho", "N"),
        ("Sort it with qsort.", "qsort", "K Y UW1 S"),
    ],
)
def test_words_that_their_place_or_shape_decides(word_in, text, key, start):
    assert " ".join(phone.symbol for phone in word_in(text, key).phones).startswith(start)
