"""Markdown as language models and site generators write it."""

import pytest
from made_documents import reading

from topline.core.errors import ToplineWarning
from topline.frontend.reading import read


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ('---\ntitle: "A. B"\ntags:\n  - x\n\n# note\n---\n\n# Geese', "Geese"),
        ('\ufeff+++\r\ntitle = "A"\r\n[extra]\r\n+++\r\nGeese', "Geese"),
        ("---\nNote: read it\n\nIt is text.\n---\nEnd", "Note: read it ¶ It is text. ¶ End"),
        ("1. Wash\n   1. up\n   1. down\n1. Dry", "one: Wash | one: up | two: down | two: Dry"),
        ("1. Go\n\n   on\n\n1. Stop\n\nSo\n\n1. Go", "one: Go ¶ on ¶ two: Stop ¶ So ¶ one: Go"),
        ("3. Set\n2. Go", "three: Set | two: Go"),
        ("- ```sh\n  go\n  ```\n- See *it*.", "go ¶ See *it."),
        ("1. Run\n   ```\n   go\n2. See *it*.", "one: Run ¶ go ¶ two: See *it."),
        ("> ```\n> go\n\nSee *it*.", "go ¶ See *it."),
        ("- > # Deep", "Deep"),
        ('[it][a]\n\n[a]:\n  <http://x.org>\n  "A title. Long"\nEnd', "it ¶ End"),
        ("docs[here](https://x.org/a) f[0](x)", "docs here f (zero) (x)"),
        (
            "<details open>\n<summary>More</summary>\n\n<style>\np {}\n\n</style>\nText",
            "More ¶ Text",
        ),
        ("<p>Go</p><script>track()</script><p>on</p>", "Go ¶ on"),
        ("<think>No. *No\n\n- no</think>Yes.", "Yes."),
        ("It is <THINKING>hm. Well</THINKING> four.", "It is four."),
        ("Use the <think> tag or `<think>` here.", "Use the think tag or think here."),
        ("Use *args here. Then *go*.", "Use args here. | Then *go."),
        ("**Stop now. It is hot.** Good.", "**Stop **now. | **It **is **hot. | Good."),
        (
            "See [Dr. Lee](x) and [it. Then go on](http://x.org/a).",
            "See doctor Lee and (it. | Then go on).",
        ),
    ],
    ids=lambda text: text[:20],
)
def test_markdown(text, expected):
    assert reading(text) == expected


def test_thinking_that_never_ends_is_reported():
    with pytest.warns(ToplineWarning, match="<think> is never closed"):
        assert reading("Yes. <think>" + "no " * 2000) == "Yes."


def test_blocks_of_code_can_be_skipped():
    text = "Run `make`:\n\n```sh\nmake all\n```\n\n    make more\n\n- So\n\n  on\n\n<pre>x</pre>"
    assert reading(text, skip_code=True) == "Run make: ¶ So ¶ on"


@pytest.mark.parametrize(
    ("tag", "pause_s"),
    [("[pause 1.5s]", 1.5), ("[Pause: 500 ms]", 0.5), ("[pause 2 seconds]", 2), ("[pause]", 0.6)],
)
def test_a_pause_in_brackets_is_a_break(tag, pause_s):
    (sentence,) = read(f"Wait {tag} now.")
    assert [(w.text, w.request.pause_s) for w in sentence.words] == [
        ("Wait", pause_s),
        ("now", None),
    ]


@pytest.mark.parametrize(
    ("latex", "words"),
    [
        (r"$\pi r^2$", "pi r squared"),
        (r"$3x - 1 = 8$", "three x minus one equals eight"),
        (r"\(y \geq 0.5\)", "y greater than or equal to zero point five"),
        (r"$\frac{3}{4} + \frac{a}{b}$", "three quarters plus a over b"),
        (
            r"$$\sqrt[3]{x_1} \times 10^{-3}$$",
            "the cube root of x one times ten to the power of minus three",
        ),
        (r"$f(x) = 2(x + 1)$", "f of x equals two times the quantity x plus one"),
        (r"$P(A|B) \neq |x|$", "P of A given B is not equal to the absolute value of x"),
        (r"\[ \sum_{i=1}^{n} a_i \]", "the sum from i equals one to n of a sub i"),
        (r"$\lim_{x \to 0} \sin x$", "the limit as x approaches zero of sine of x"),
        (r"$9.8\,\text{m/s}^2$", "nine point eight meters per second squared"),
        (r"$\text{Area} = 50\%$", "Area equals fifty percent"),
        (r"$\left(\mathbf{v}\right) \unheard$", "v unheard"),
        ("$n$th", "nth"),
        ("$$\nx\n- y\n$$", "x minus y"),
    ],
)
def test_latex_is_read_as_maths(latex, words):
    assert reading(f"So {latex} holds.") == f"So {words} holds."


def test_a_variable_is_a_letter_and_a_stop_in_a_formula_ends_the_sentence():
    first, _ = read(r"\[ a = 1. \] So it is.")
    assert first.words[0].request.phones == ("EY1",)


@pytest.mark.parametrize(
    "text",
    [
        "$5 now and $20 later",
        "$5-$10, $3/$4, $1,$2 or 7$",
        "It is $5 + $3 = $8.",
        "From US$5 to A$ 7",
        "$5 or 6$ each",
        "Set $HOME/$USER and $PATH",
        "A $$ place and a $$$ place",
        "It was $9.99 (down from $ 20).",
    ],
)
def test_money_stays_money(text):
    assert reading(text) == reading(text, markup="text")
