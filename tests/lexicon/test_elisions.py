"""Words that have lost a sound to an apostrophe, and apostrophes that are something else."""

import pytest

from topline import Pipeline


@pytest.fixture(scope="module")
def phones_of():
    pipeline = Pipeline()

    def phones(text, written):
        words = [word for sentence in pipeline.parse(text) for word in sentence.words]
        return " ".join(p.symbol for p in next(w for w in words if w.text == written).phones)

    return phones


@pytest.mark.parametrize(
    ("text", "written", "phones"),
    [
        ("Shut th' door.", "th", "DH AH0"),
        ("It came right in th' end.", "th", "DH IY0"),
        ("Give me th'other.", "th'other", "DH AH1 DH ER0"),
        ("Go t' bed.", "t", "T AH0"),
        ("Have a cup o' tea.", "o", "AH0"),
        ("Bide wi' us.", "wi", "W IH0"),
        ("Jus' wait.", "Jus", "JH AH1 S"),
        ("I don' know.", "don", "D OW1 N"),
        ("She went 'ome.", "ome", "OW1 M"),
        ("I 'aven't seen it.", "aven't", "AE1 V AH0 N T"),
        ("Go and get 'em.", "em", "AH0 M"),
        ("D'you see?", "D'you", "D Y UW1"),
        ("Y'know it.", "Y'know", "Y AH0 N OW1"),
        ("She stopp'd.", "stopp'd", "S T AA1 P T"),
        ("He smil'd.", "smil'd", "S M AY1 L D"),
        ("They cry'd aloud.", "cry'd", "K R AY1 D"),
        ("Fix'd on the sky, he stood.", "Fix'd", "F IH1 K S T"),
        ("It was a wing'd horse.", "wing'd", "W IH1 NG D"),
        ("A wand'ring star fell.", "wand'ring", "W AA1 N D R IH0 NG"),
        ("Thou lov'st me not.", "lov'st", "L AH1 V S T"),
        ("They went o'er the hill.", "o'er", "AO1 R"),
        ("Jack'd go if he could.", "Jack'd", "JH AE1 K AH0 D"),
        ("'One more,' he said.", "One", "W AH1 N"),
        ("'Are you there?' she asked.", "Are", "AA1 R"),
        ("They sang 'Ave Maria' twice.", "Ave", "AA1 V EY2"),
        ("He asked for 'Don' again.", "Don", "D AA1 N"),
    ],
)
def test_phones(phones_of, text, written, phones):
    assert phones_of(text, written) == phones
