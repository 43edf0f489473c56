"""What only the reader can settle: marks that are no Markdown, citations, and answers."""

import pytest

from topline.frontend.reading import read


def spoken(pieces):
    return " ".join(w.text + w.punctuation for sentence in read(pieces) for w in sentence.words)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("To go back, press *.", "To go back, press star."),
        ("Press *6 to mute or *9 to ask.", "Press star six to mute or star nine to ask."),
        ("Dial *#06# now.", "Dial star pound zero six pound now."),
        ("The * key goes back.", "The star key goes back."),
        ("Press *1* or **2** or *Enter*.", "Press one or two or Enter."),
        ("Charged to ****1950 today.", "Charged to one nine five zero today."),
        ("The password is ab*cd9.", "The password is a b star c d nine."),
        ("Owls hunt [7], [8], and sleep [9].", "Owls hunt, and sleep."),
        ("It was shown [2]–[6] that owls hear.", "It was shown that owls hear."),
        ("Lee [3] and Chen [4] [5] disagree.", "Lee and Chen disagree."),
        ("It rose 5% [2] in spring [3],[4].", "It rose five percent in spring."),
        ("It returns [5] when done.", "It returns five) when done."),
        ("As in [3], [4], we use it.", "As in three), four), we use it."),
        ("Did you win? No. 3 teams beat us.", "Did you win? No. three teams beat us."),
        ('"Is it far?" "No. 2 blocks."', 'Is it far?" No. two blocks."'),
        ("1. Yes. 2. No. 3. Skip.", "one: Yes. two. No. three. Skip."),
        ("Which bus is it? No. 12.", "Which bus is it? number twelve."),
        ("Was it No. 4? No. 5.", "Was it number four? number five."),
        ("I asked. No. 10 said nothing.", "I asked. number ten said nothing."),
    ],
)
def test_whole_or_a_character_at_a_time(text, expected):
    assert spoken([text]) == spoken(list(text)) == expected
