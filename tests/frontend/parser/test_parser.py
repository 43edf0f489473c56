import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
import spacy
from hypothesis import given
from hypothesis import strategies as st

from benchmarks.parser import gold_tree, score
from support import need_module
from topline.core.errors import InputError
from topline.frontend.parser.parsing import BUNDLED, ParsedToken, load_parser, tokens_of
from topline.frontend.parser.trees import is_projective_tree
from training.parser.treebank import read_treebank

TEXTS = [
    "The old ferry, which nobody had repaired, sank before dawn.",
    "Why?",
    "Hand the ladle to the cook and stand back.",
    "He left. She stayed. Nobody minded.",
    "It wasn't the captain's fault that the rope gave way.",
]


@pytest.fixture(scope="module")
def parser():
    return load_parser()


@pytest.fixture(scope="module")
def other():
    return load_parser(need_module("en_core_web_sm").__name__)


def assert_one_tree(text, tokens):
    assert [token.text for token in tokens] == [text[token.start : token.end] for token in tokens]
    assert "".join(token.text for token in tokens) == "".join(text.split())
    roots = [index for index, token in enumerate(tokens) if token.dep == "root"]
    assert len(roots) == bool(tokens)
    for index in range(len(tokens)):
        for _ in tokens:
            index = tokens[index].head
        assert [index] == roots


def test_a_sentence_gets_offsets_tags_and_a_ud_tree(parser):
    assert parser.parse(["My aunt's cat is in bed."]) == [
        (
            ParsedToken("My", 0, 2, "PRON", "PRP$", "nmod:poss", 1),
            ParsedToken("aunt", 3, 7, "NOUN", "NN", "nmod:poss", 3),
            ParsedToken("'s", 7, 9, "PART", "POS", "case", 1),
            ParsedToken("cat", 10, 13, "NOUN", "NN", "nsubj", 6),
            ParsedToken("is", 14, 16, "AUX", "VBZ", "cop", 6),
            ParsedToken("in", 17, 19, "ADP", "IN", "case", 6),
            ParsedToken("bed", 20, 23, "NOUN", "NN", "root", 6),
            ParsedToken(".", 23, 24, "PUNCT", ".", "punct", 6),
        )
    ]


@pytest.mark.parametrize(
    ("text", "verb"),
    [
        ("Calves thrive on tender spring grass.", "thrive"),
        ("The heart beat strongly.", "beat"),
        ("Water the plants at dusk.", "Water"),
        ("Bees swarm around the hive.", "swarm"),
        ("The gate creaks in the wind.", "creaks"),
    ],
)
def test_verbs_are_not_taken_for_nouns(parser, text, verb):
    (tokens,) = parser.parse([text])
    assert [(token.text, token.dep) for token in tokens if token.pos == "VERB"] == [(verb, "root")]


@pytest.mark.parametrize("text", ["A cold spring morning.", "What a fine watch!", "Good work."])
def test_no_verb_is_forced_on_a_fragment(parser, text):
    assert "VERB" not in [token.pos for token in parser.parse([text])[0]]


@given(st.text(max_size=60) | st.text("ab .,'\n", max_size=40))
def test_any_text_is_one_projective_tree(parser, text):
    (tokens,) = parser.parse([text])
    assert_one_tree(text, tokens)
    heads = [0 if token.head == i else token.head + 1 for i, token in enumerate(tokens)]
    assert not tokens or is_projective_tree(heads)


@pytest.mark.parametrize("clause", ["the wind rose and the sea ran high; ", "word "])
def test_a_very_long_sentence_is_one_tree(parser, clause):
    text = clause * (2500 // len(clause))
    assert_one_tree(text, parser.parse([text])[0])


def test_scores_do_not_depend_on_the_batch_even_in_their_last_digit(parser):
    network = parser.pipeline.get_pipe("parser").network
    sentences = [text.split() for text in TEXTS] * 5
    for words, together in zip(sentences, network.score(sentences), strict=True):
        (alone,) = network.score([words])
        assert all(map(np.array_equal, alone, together))


def test_threads_and_batches_give_the_same_parses(parser):
    alone = [parser.parse([text])[0] for text in ["", *TEXTS]]
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(parser.parse, [["", *TEXTS] * 15] * 4)) == [alone * 15] * 4


def test_the_bundled_folder_is_a_small_spacy_pipeline(parser, tmp_path):
    assert sum(path.stat().st_size for path in BUNDLED.rglob("*")) <= 12_000_000
    parser.pipeline.to_disk(tmp_path / "copy")
    assert load_parser(str(tmp_path / "copy")).parse(TEXTS) == parser.parse(TEXTS)


def test_the_component_keeps_sentences_split_before_it():
    load_parser()
    pipeline = spacy.load(BUNDLED)
    pipeline.add_pipe("sentencizer", first=True)
    second = list(pipeline("It rained.  Birds sang.").sents)[1]
    assert [(t.text, t.dep) for t in tokens_of(second)] == [
        ("Birds", "nsubj"),
        ("sang", "root"),
        (".", "punct"),
    ]


def test_accuracy_on_the_treebank(parser, shared_data):
    texts, gold = zip(*map(gold_tree, read_treebank(shared_data / "ewt", "dev")[::2]), strict=True)
    figures = score(gold, parser.parse(texts))
    assert figures["Penn tags"] >= 93
    assert figures["UD tags"] >= 94
    assert figures["LAS"] >= 83
    assert figures["verbs as nouns or adjectives"] <= 3


def test_another_pipeline_gives_one_tree_a_text(other):
    texts = [*TEXTS, "", " ", "  Two  spaces\nand a line. "]
    for text, tokens in zip(texts, other.parse(texts), strict=True):
        assert_one_tree(text, tokens)


@pytest.mark.parametrize(
    "text",
    [
        "In November, the region's weather was unusually dry.",
        "She gave the book to John Smith.",
        "The sheep were eaten by wolves, bears and foxes.",
        "He picked up the letter that she had written.",
    ],
)
def test_a_clearnlp_pipeline_agrees_with_the_bundled_one(parser, other, text):
    ours, theirs = (
        [(token.text, token.pos, token.dep, token.head) for token in tokens if token.pos != "PUNCT"]
        for tokens in (parser.parse([text])[0], other.parse([text])[0])
    )
    assert theirs == ours


def test_a_users_own_sentence_has_offsets_into_its_own_text(other):
    second = list(other.pipeline("It rained all day. The cat is on the mat.").sents)[1]
    assert tokens_of(second) == other.parse(["The cat is on the mat."])[0]
    assert_one_tree(second[3:].text, tokens_of(second[3:]))


def test_unusable_pipelines_are_refused_in_one_line(tmp_path):
    spacy.blank("xx").to_disk(tmp_path / "blank")
    shutil.copytree(BUNDLED, tmp_path / "cut")
    (tmp_path / "cut" / "parser" / "network.npz").write_bytes(b"PK")
    for name, cause in [
        ("no_such_pipeline", "no such package or folder"),
        (str(tmp_path), "cannot load"),
        (str(tmp_path / "cut"), "cannot load"),
        (str(tmp_path / "blank"), "no parts of speech or dependencies"),
    ]:
        with pytest.raises(InputError, match=cause) as caught:
            load_parser(name)
        assert name in str(caught.value)
        assert "\n" not in str(caught.value)


def test_spacy_loads_the_bundled_folder_by_itself():
    code = f"import spacy; print(spacy.load({str(BUNDLED)!r})('Calves thrive.')[1].pos_)"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "VERB\n"


def test_unusable_sentences_are_refused():
    parser = load_parser(str(BUNDLED))
    with pytest.raises(InputError, match="no parts of speech"):
        tokens_of(parser.pipeline.make_doc("Never parsed."))
    with pytest.raises(InputError, match="not a character"):
        parser.parse(["half a pair \ud83d"])
    with pytest.raises(InputError, match="1,000,002 characters"):
        parser.parse(["a " * 500_001])
