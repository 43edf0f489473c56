"""Plain text and Markdown. A reading has | between sentences and ¶ between paragraphs."""

import re
import sys
import textwrap
import tracemalloc
import unicodedata
from itertools import islice, repeat

import pytest

from topline.core.decoding import read_text
from topline.core.errors import InputError, ToplineWarning
from topline.frontend.reading import read

STARS = {None: "", "moderate": "*", "strong": "**"}
PROSE = (
    "The naïve keeper of the well-known café said, \"It's Anna's turn.\" Nobody in London or "
    "Paris had told Mr. Brown (who was 'away') that I left.\n\nThen it rained."
)


def reading(text, markup="auto"):
    parts = []
    for sentence in read([text], markup=markup):
        parts += [
            w.opening + STARS[w.style.emphasis] + w.text + w.punctuation for w in sentence.words
        ]
        parts.append("¶" if sentence.closes_paragraph else "|")
    return " ".join(parts[:-1])


def words_of(text):
    return [word for sentence in read([text]) for word in sentence.words]


@pytest.mark.parametrize("markup", ["text", "auto"])
@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("I went to see\nMary yesterday.", "I went to see Mary yesterday."),
        ("hello\nworld", "hello world"),
        ("Getting started\nInstall it first.", "Getting started | Install it first."),
        ("CHAPTER ONE\nSnow fell.\n \nIt lay.", "CHAPTER ONE | Snow fell. ¶ It lay."),
        ("Buy:\nmilk\nbrown bread\nThen go.", "Buy: | milk | brown bread | Then go."),
        ("To buy\n- milk\n- eggs for\n  two\n• tea", "To buy | milk | eggs for two | tea"),
        ("1. Boil it\n2) Stir it", "one: Boil it | two: Stir it"),
        ("They had all seen it there in\n999. Then not.", None),
        ("an exam-\nple, well-\r\nknown, pre-\nand post", "an example, well known, pre and post"),
        (
            "  How the little river runs\n  Beneath the hill,",
            "How the little river runs Beneath the hill,",
        ),
        ("One.\n\n  *    *    *\n~~~\nTwo.", "One. ¶ Two."),
        ("2 cups flour\n3 eggs\nMix well.", "two cups flour | three eggs | Mix well."),
        ("Weekly Report\nTo: Bob Lee\nWe left.", "Weekly Report | To: Bob Lee | We left."),
        ("I did NOT say so. IT IS NOT MINE.", "I did NOT say so. | IT IS NOT MINE."),
        ("Wait... what? Wait . . . Go!!!", "Wait… what? | Wait… | Go!"),
        ("He — she – it - they--we", "He— she— it— they— we"),
        ('"Why?" Ann asked. (No.) "So."', '"Why?" Ann asked. | (No.) | "So."'),
        ("`Go,' he said. The dogs' bowls.", '"Go," he said. | The dogs bowls.'),
        ("Pens, ink, etc. Then paper.", "Pens, ink, et cetera. | Then paper."),
    ],
)
def test_plain_text(text, expected, markup):
    assert reading(text, markup) == (expected or reading(text.replace("\n", " ")))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("*one* _two_ **three** __four__ ***five***", "*one *two **three **four **five"),
        ("*one **two** three* four", "*one **two *three four"),
        ("*It ends. It goes\non* here", "*It *ends. | *It *goes *on here"),
        ("un*believ*able ~~old~~ *stray", "*unbelievable old stray"),
        ("# Title ##\nText\n===\nMore", "Title ¶ Text ¶ More"),
        ("> quoted\n> on\n\n- [x] done", "quoted on ¶ done"),
        ('[see it](http://x.org/a_(b) "So. Title") ![cat](c.png)', "see it cat"),
        ("[see][id] note[^1]\n\n[id]: http://x.org\n[^1]: Small.", "see note ¶ Small."),
        ("run `list --all` now", "run list all now"),
        ("use `*this*` and \\_that\\_", "use this and that"),
        ("```python\nprint it\nstop\n```\nDone.", "print it | stop ¶ Done."),
        ("| Name | Age |\n|:--|--:|\n| Ann | 5 |", "Name, Age | Ann, five"),
        ("Name | Age\n--- | ---\nann | 5\nbob | 6", "Name— Age | ann, five | bob, six"),
        ("<b>you</b> &amp; me<br>now <!-- no. Not -->", "**you and me now"),
        ("<!--\nhidden\n\n- too\n-->\nShown", "Shown"),
        ("![dot](data:image/png;base64," + "A" * 50_000 + ") here", "dot here"),
    ],
    ids=lambda text: text[:20],
)
def test_markdown(text, expected):
    assert reading(text) == reading(text, "markdown") == expected


@pytest.mark.parametrize(
    "text",
    [
        "2 * 3 * 4",
        "2*3*4",
        "a*b*c",
        "x<b and c>d",
        "snake_case_name",
        "<script>go</script>",
        "a[i][j]",
        "give a <voice> here",
    ],
)
def test_auto_spares_plain_text(text):
    assert reading(text) == reading(text, "text")


def test_text_has_no_emphasis():
    assert reading("the *red* one", "text") == "the red one"


@pytest.mark.parametrize(
    "variant",
    [
        *(PROSE.replace("\n", end) for end in ("\r\n", "\r", "\r\r\n", "  \n", "\u2028")),
        *(PROSE.replace(" ", space) for space in ("\xa0", "  ", "\t", " \u200b", "\u202f")),
        *(
            "\n\n".join(textwrap.fill(part, width) for part in PROSE.split("\n\n"))
            for width in range(30, 80, 3)
        ),
        "\ufeff\n\n" + PROSE + "\n\n\x1a",
        unicodedata.normalize("NFD", PROSE),
        "\x1b[1;32m" + PROSE.replace("keeper", "\x1b[0mkeeper\x1b[K"),
        PROSE.replace("ee", "e\xade").replace("on", "o\u200bn"),
        re.sub(r'(?<= )"', "“", PROSE).replace('"', "”").replace(" '", " ‘").replace("'", "’"),
    ],
    ids=lambda _: "",
)
def test_ways_of_saving_read_the_same(variant):
    assert reading(variant) == reading(PROSE)
    assert [s.plain for s in read([variant])] == [s.plain for s in read([PROSE])]


def test_words_keep_the_span_of_their_written_token():
    text = "\ufeff*Cafe\u0301* so\xadft\r\n$5"
    assert [text[slice(*w.span)] for w in words_of(text)] == ["Cafe\u0301", "so\xadft", "$5", "$5"]


def test_quotations_and_brackets_last_across_sentences_but_not_paragraphs():
    words = words_of('So "go. Now (please) run" then "stop\n\nhere')
    assert [w.text for w in words if w.quoted] == ["go", "Now", "please", "run", "stop"]
    assert [w.text for w in words if w.bracketed] == ["please"]


def test_the_parser_gets_capitals_in_lower_case():
    assert next(read(["THE FBI SAID I WAS LATE."])).plain == "The FBI said I was late."


def test_each_unspeakable_script_is_named_once():
    with pytest.warns(ToplineWarning) as caught:
        assert reading("Hi Москва. Yes 😀 да. No 🎉") == "Hi. | Yes. | No"
    cyrillic, emoji = (str(warning.message) for warning in caught)
    assert "Cyrillic" in cyrillic
    assert "grinning face" in emoji


def test_run_on_text_is_cut_at_its_joints_and_all_spoken():
    text = "the old dog ran to the barn but nobody saw " * 500
    sentences = list(read([text]))
    assert [w.text for s in sentences for w in s.words] == text.split()
    assert max(len(s.words) for s in sentences) <= 100
    assert {s.words[0].text for s in sentences[1:]} == {"but"}
    assert {s.words[-1].request.tone for s in sentences[:-1]} == {"L-H%"}


def test_a_token_of_many_words_is_cut_too():
    sentences = list(read(["7" * 1000]))
    assert [w.text for s in sentences for w in s.words] == ["seven"] * 1000
    assert max(len(s.words) for s in sentences) <= 100


@pytest.mark.parametrize("start", ["", "<speak>"])
def test_an_endless_token_is_refused(start):
    def endless():
        yield start + "Fine.\n"
        yield from repeat("x" * 100)

    with pytest.raises(InputError, match=r"line 2, column 1: .* over 10,000 characters"):
        list(read(endless()))


@pytest.mark.parametrize("text", ["It is. So it ", "It is.\n\nSo it ", "<speak>It is. So it "])
def test_a_sentence_is_given_out_as_soon_as_the_next_begins(text):
    def stalling():
        yield from text
        pytest.fail("waited for more input")

    assert next(read(stalling())).text == "It is."


@pytest.mark.parametrize("piece", ["It goes on. ", "on and *on ", "- an item\n"])
def test_memory_does_not_grow_with_the_input(piece):
    sentences = read(f"{piece}{' ' * count}" for count in repeat(200))
    next(sentences)
    tracemalloc.start()
    words = 0
    for sentence in islice(sentences, 2000):
        if (words := words + len(sentence.words)) > 6000:
            break
    held = tracemalloc.get_traced_memory()[0]
    tracemalloc.stop()
    assert words >= 4000
    assert held < 300_000


@pytest.mark.parametrize("text", ["", " \n\n", "...", "* * *", "<speak><break/></speak>"])
def test_input_without_words_gives_nothing(text):
    assert list(read([text])) == []


@pytest.mark.parametrize("name", ["alice-utf8-bom.txt", "holmes-latin1.txt"])
def test_every_word_of_a_book_is_accounted_for(shared_data, name):
    text = read_text(shared_data / "books" / name)
    at = 0
    for sentence in read([text]):
        for start, end in dict.fromkeys(word.span for word in sentence.words):
            assert at <= start
            assert not re.search(r"[^\W_]", text[at:start])
            at = end
    assert not re.search(r"[^\W_]", text[at:])


@pytest.mark.parametrize("stop", ["!", "?", "…", "..."])
def test_stops_with_no_space_after_them_are_not_tokenized_over_and_over(stop, monkeypatch):
    module, sizes = sys.modules["topline.frontend.reading.sentences"], []
    tokenize = module.tokenize
    monkeypatch.setattr(
        module, "tokenize", lambda text, **more: sizes.append(len(text)) or tokenize(text, **more)
    )
    text = f"we go{stop}Now " * 300
    assert len(list(read([text]))) == 301
    assert sum(sizes) < 10 * len(text)
