import pytest
from hypothesis import given
from hypothesis import strategies as st

from topline.frontend.parser.tokenizer import split_tokens


@pytest.mark.parametrize(
    ("text", "tokens"),
    [
        ("I can't, won't and CANNOT.", "I ca n't , wo n't and CAN NOT ."),
        ("She'd've seen O'Brien's dogs' bowls", "She 'd 've seen O'Brien 's dogs ' bowls"),
        ("It’s five o’clock, isn’t it?", "It ’s five o’clock , is n’t it ?"),
        ("They wed; his id was lost.", "They wed ; his id was lost ."),
        ("a well-known non-stop e-mail", "a well - known non-stop e-mail"),
        ('"Stop!"--he said—twice...', '" Stop ! " -- he said — twice ...'),
        ("'Dr. J. Smith is in the U.S.'", "' Dr. J. Smith is in the U.S . '"),
        ("The U.S. paid $1,200.50 at 3:30pm.", "The U.S. paid $ 1,200.50 at 3:30 pm ."),
        ("So do I. Ring 555-0100 in 1990-1995", "So do I . Ring 555-0100 in 1990 - 1995"),
        ("See https://example.com/a?b=1.", "See https://example.com/a?b=1 ."),
        ("(ann@example.com)", "( ann@example.com )"),
        ("a cafe\u0301's nai\u0308ve AT&T", "a cafe\u0301 's nai\u0308ve AT&T"),
    ],
)
def test_tokens_are_the_treebanks(text, tokens):
    assert split_tokens(text)[0] == tokens.split()


@given(st.text() | st.text(" \n\t'.-nt1sA@"))
def test_no_character_is_lost(text):
    tokens, spaces = split_tokens(text)
    assert all(tokens)
    assert "".join(token + " " * space for token, space in zip(tokens, spaces, strict=True)) == text
