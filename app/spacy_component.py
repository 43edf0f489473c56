"""`nlp.add_pipe("topline")`: prosody as token extensions.

Every spaCy program loads this module through its entry point, so it imports the rest late.
"""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import TYPE_CHECKING, Any

from spacy.language import Language
from spacy.tokens import Doc, Token

if TYPE_CHECKING:
    from topline.core.sentence import Word

# Plain values only, so that a Doc can still be saved and sent between processes.
EXTENSIONS = {
    "accent": None,
    "prominence": 0.0,
    "stress": None,
    "break_index": None,
    "tone": None,
    "phones": None,
    "start_s": None,
    "end_s": None,
}


class Prosody:
    """Sets the extensions from the Doc's own parse, or from Topline's if it has none."""

    def __init__(self, options: dict[str, Any]) -> None:
        from topline.pipeline import Pipeline

        self.pipeline = Pipeline(**options)
        _declare_extensions()

    def __call__(self, doc: Doc) -> Doc:
        from topline.inputs.sources import NoWordsError

        _declare_extensions()  # a worker process has not run `__init__`
        try:
            sentences = self.pipeline.analyze(doc)
        except NoWordsError:
            return doc
        words = [word for sentence in sentences for word in sentence.words]
        for token, extensions in _by_token(doc, words):
            for name, value in extensions.items():
                token._.set(name, value)
        return doc


@Language.factory(
    "topline",
    assigns=[f"token._.{name}" for name in EXTENSIONS],
    default_config={
        **dict.fromkeys(("phrasing", "accents", "preset", "settings", "tune", "lexicon", "rules")),
        "constants": {},
        "voice": "alto",
        "rate": 1.0,
        "seed": 0,
        "markup": "text",
    },
)
def make_prosody(
    nlp: Language,
    name: str,
    phrasing: str | None,
    accents: str | None,
    preset: str | None,
    settings: str | None,
    tune: str | None,
    lexicon: str | list[str] | None,
    rules: str | list[str] | None,
    constants: dict[str, Any],
    voice: str,
    rate: float,
    seed: int,
    markup: str,
) -> Prosody:
    """The config takes those options of `Pipeline` that bear on labels and times."""
    methods = {"phrasing": phrasing, "accents": accents, "preset": preset, "tune": tune}
    others = {
        "settings": settings,
        "constants": constants,
        "voice": voice,
        "rate": rate,
        "seed": seed,
    }
    return Prosody(
        {**methods, **others, "lexicon": lexicon or (), "rules": rules or (), "markup": markup}
    )


def _declare_extensions() -> None:
    for name, default in EXTENSIONS.items():
        if not Token.has_extension(name):
            Token.set_extension(name, default=default)


def _by_token(doc: Doc, words: Sequence["Word"]) -> Iterator[tuple[Token, dict[str, Any]]]:
    """Where one written form is several tokens ("do", "n't"), the first with a letter or digit
    has its sound, the last its break, and all of them its times."""
    starts = [token.idx for token in doc]
    ends = [token.idx + len(token) for token in doc]
    covering: dict[int, list[Word]] = defaultdict(list)
    sounding: dict[int, list[Word]] = defaultdict(list)
    closing: dict[int, Word] = {}
    for (start, end), members in groupby(words, lambda word: word.span):
        group = list(members)
        first = min(bisect_right(ends, start), len(doc) - 1)
        covered = range(first, max(first + 1, bisect_left(starts, end)))
        for index in covered:
            covering[index] += group
        main = next((i for i in covered if any(map(str.isalnum, doc[i].text))), first)
        sounding[main] += group
        closing[covered[-1]] = group[-1]
    for index, own in covering.items():
        values: dict[str, Any] = {"start_s": own[0].start_s, "end_s": own[-1].end_s}
        if said := sounding.get(index):
            chief = max(reversed(said), key=lambda word: word.prominence)
            values |= {"accent": chief.accent, "prominence": chief.prominence}
            values["stress"] = chief.stress
            values["phones"] = " ".join(phone.symbol for word in said for phone in word.phones)
        if index in closing:
            values |= {"break_index": closing[index].break_index, "tone": closing[index].tone}
        yield doc[index], values
