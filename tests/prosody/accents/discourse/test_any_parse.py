"""Whatever the words, the parse and the breaks, the rules give a sound answer."""

from hypothesis import given, settings
from hypothesis import strategies as st

from topline.core.sentence import Sentence, Word
from topline.prosody.accents.discourse.method import discourse

VOCABULARY = """it it's is was who what how that the a my I you him her one so not but or and to by
in on up at about again yesterday here there please said Tom Will sir phone rang ringing have catch
do did than as too myself things man red slow van Street bus stop can didn't"""
WORDS = st.tuples(
    st.sampled_from(VOCABULARY.split()),
    st.sampled_from("NOUN PROPN VERB AUX ADJ ADV ADP PRON DET NUM".split()),
    st.sampled_from("nsubj obj compound amod case aux cop vocative acl:relcl".split()),
    st.sampled_from(["", "", "", "", ",", ',"', "?", ";"]),
    st.sampled_from([1, 1, 1, 3, 4]),
    st.integers(0, 11),
)


@settings(max_examples=300)
@given(st.lists(WORDS, min_size=1, max_size=12), st.booleans())
def test_every_word_gets_a_reason_and_the_first_phrase_an_accent(drawn, repeated):
    words = tuple(
        Word(
            text,
            pos=pos,
            dep=dep,
            punctuation=mark,
            break_index=level,
            head=head % index if index else None,
            content=pos in ("NOUN", "PROPN", "VERB", "ADJ", "ADV"),
        )
        for index, (text, pos, dep, mark, level, head) in enumerate(drawn)
    )
    previous = (words[::-1],) if repeated else ()
    sentence = Sentence("", (0, 0), words, previous=previous, opens_paragraph=False)
    accents = discourse(sentence)
    assert len(accents) == len(words)
    assert all(accent.rule and 0 <= accent.prominence <= 1 for accent in accents)
    assert any(accents[index].label for index in sentence.phrases()[0])
