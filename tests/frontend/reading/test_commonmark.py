"""The reader against every example of the CommonMark specification, with markdown-it as oracle."""

import re
from html.parser import HTMLParser

import pytest

from support import need_module
from topline.frontend.reading import read

pytestmark = pytest.mark.filterwarnings("ignore::topline.core.errors.ToplineWarning")

EXAMPLE = re.compile(r"^`{32} example\n(.*?)^\.\n.*?^`{32}$", re.MULTILINE | re.DOTALL)
# The deliberate differences, which docs/input.md explains. Examples count from 1.
DIFFERENT = {
    "indented lines are ordinary text": {36, 110, 185, 186, 193, 213},
    "Markdown is read within HTML blocks too": {161, 162},
    "brackets are links without a look at definitions": {520, 521, 522, 534, 535, 547, 571, 573},
    "a definition is silent anywhere, but only within two lines": {198, 203, 210, 215, 543},
    "a star between digits is a product": {358},
    "what is nearly a tag, link or reference is one": {28, 495, 496, 618, 621, 623, 624, 626, 628},
}
DIFFERENT_IN_AUTO = {
    "an unknown tag without attributes is spoken": {150, 164, 173, 493, 615, 616, 625},
    "a definition needs something like an address": {196, 205, 206},
    "tildes round words part scenes": {146},
}
INLINE = "a b code del em i span strong".split()


class Shown(HTMLParser):
    """What a browser shows of a page, with its lists' numbers and its pictures' descriptions."""

    def __init__(self, page):
        super().__init__()
        self.text, self.counts, self.is_hidden = "", [], False
        self.feed(page)
        self.close()

    def handle_starttag(self, tag, attributes):
        self.text += "" if tag in INLINE else "\n\n"
        self.is_hidden = tag in ("script", "style")
        if tag == "img":
            self.text += f"{dict(attributes).get('alt', '')}\n\n"
        elif tag in ("ol", "ul"):
            self.counts.append(int(dict(attributes).get("start", 1)) if tag == "ol" else None)
        elif tag == "li" and self.counts and self.counts[-1] is not None:
            self.text += f"{self.counts[-1]}, "
            self.counts[-1] += 1

    def handle_endtag(self, tag):
        self.text += "" if tag in INLINE else "\n\n"
        self.is_hidden = False
        if tag in ("ol", "ul") and self.counts:
            self.counts.pop()

    def handle_data(self, data):
        self.text += "" if self.is_hidden else data


def letters(text, markup):
    """The words, run together: "foo*bar*" may be one word or two."""
    return "".join(w.text for s in read([text], markup=markup) for w in s.words).lower()


def differences(spec, markup):
    oracle = need_module("markdown_it").MarkdownIt("commonmark")
    examples = [example.replace("→", "\t") for example in EXAMPLE.findall(spec)]
    assert len(examples) == 655
    for number, example in enumerate(examples, 1):
        wanted, found = (
            letters(Shown(oracle.render(example)).text, "text"),
            letters(example, markup),
        )
        if wanted != found:
            yield number, example, wanted, found


@pytest.mark.parametrize("markup", ["markdown", "auto"])
def test_every_example_gives_the_oracles_words_or_is_a_listed_difference(shared_data, markup):
    spec = (shared_data / "commonmark" / "spec.txt").read_text(encoding="utf-8")
    found = {number for number, *_ in differences(spec, markup)}
    listed = set().union(*DIFFERENT.values())
    if markup == "auto":
        listed = listed.union(*DIFFERENT_IN_AUTO.values()) - {623}
    assert found == listed
