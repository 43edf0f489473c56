from topline.core.sentence import Sentence, Word
from topline.frontend.parser.annotate import annotate
from topline.frontend.parser.parsing import ParsedToken


def annotated(plain, words, tokens):
    spoken = tuple(Word(text, span, span) for text, span in words)
    sentence = Sentence(plain, (0, len(plain)), spoken, plain)
    parse = [ParsedToken(plain[a:b], a, b, pos, "", dep, head) for a, b, pos, dep, head in tokens]
    return [(w.text, w.pos, w.dep, w.head) for w in annotate(sentence, parse).words]


def test_a_contraction_has_the_syntax_of_its_stem():
    words = [("Don't", (0, 5)), ("go", (6, 8))]
    tokens = [(0, 2, "AUX", "aux", 2), (2, 5, "PART", "advmod", 2), (6, 8, "VERB", "root", 2)]
    assert annotated("Don't go", words, tokens) == [
        ("Don't", "AUX", "aux", 1),
        ("go", "VERB", "root", None),
    ]


def test_the_words_of_one_token_form_a_phrase():
    words = [("Pay", (0, 3)), ("six", (4, 6)), ("dollars", (4, 6))]
    tokens = [(0, 3, "VERB", "root", 0), (4, 5, "SYM", "obj", 0), (5, 6, "NUM", "nummod", 1)]
    assert annotated("Pay $6", words, tokens)[1:] == [
        ("six", "NUM", "nummod", 2),
        ("dollars", "NOUN", "obj", 0),
    ]


def test_a_root_that_is_not_spoken_leaves_one_tree():
    words = [("a", (0, 1)), ("b", (4, 5))]
    tokens = [(0, 1, "NOUN", "dep", 1), (2, 3, "PUNCT", "root", 1), (4, 5, "NOUN", "dep", 1)]
    assert [head for *_, head in annotated("a - b", words, tokens)] == [None, 0]
