import pytest

from support import parsed


@pytest.mark.parametrize(
    ("spec", "content"),
    [
        ("We/PRON/nsubj/3 have/AUX/aux/3 left./VERB/root/0", "left"),
        ("We/PRON/nsubj/2 have/VERB/root/0 bread./NOUN/obj/2", "have bread"),
        ("We/PRON/nsubj/2 have/AUX/root/0 bread./NOUN/obj/2", "have bread"),
        ("Yes,/INTJ/discourse/3 we/PRON/nsubj/3 have./AUX/root/0", "Yes have"),
        ("Look/VERB/root/0 it/PRON/obj/1 up./ADP/compound:prt/1", "Look up"),
        ("Look/VERB/root/0 up/ADP/case/3 chimneys./NOUN/obl/1", "Look chimneys"),
        ("I/PRON/nsubj/4 will/AUX/aux/4 not/PART/advmod/4 go./VERB/root/0", "not go"),
        ("I/PRON/nsubj/3 won't/AUX/aux/3 go./VERB/root/0", "won't go"),
        ("There/PRON/expl/2 is/VERB/root/0 no/DET/det/4 tea./NOUN/nsubj/2", "no tea"),
        ("Who/PRON/nsubj/2 came?/VERB/root/0", "Who came"),
        ("men/NOUN/root/0 who/PRON/nsubj/3 came/VERB/acl:relcl/1", "men came"),
    ],
)
def test_content_words(spec, content):
    assert " ".join(word.text for word in parsed(spec).words if word.content) == content


@pytest.mark.parametrize(
    ("spec", "mood"),
    [
        ("It/PRON/nsubj/2 rains./VERB/root/0", "statement"),
        ("It/PRON/nsubj/2 rains!/VERB/root/0", "exclamation"),
        ("It/PRON/nsubj/2 rains?/VERB/root/0", "yes-no-question"),
        ("To/ADP/case/2 whom/PRON/root/0 is/AUX/cop/2 it?/PRON/nsubj/2", "wh-question"),
        ("Well,/INTJ/discourse/3 who/PRON/nsubj/3 came?/VERB/root/0", "wh-question"),
        ("Know/VERB/root/0 who/PRON/nsubj/3 came?/VERB/ccomp/1", "yes-no-question"),
        (
            "When/ADV/advmod/3 it/PRON/nsubj/3 rains,/VERB/advcl/6 do/AUX/aux/6 you/PRON/nsubj/6 "
            "walk?/VERB/root/0",
            "yes-no-question",
        ),
    ],
)
def test_mood(spec, mood):
    assert parsed(spec).mood == mood
