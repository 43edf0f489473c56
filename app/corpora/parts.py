"""Split a corpus, always in the same way, into a part to fit on and a part to report on."""

from collections.abc import Sequence

from topline.core.errors import InputError
from topline.corpora import Utterance

PARTS = ("all", "held-out", "fitting")
SPLITS = ("speaker", "chapter", "sentence")
FOLDS = 5


def group_of(utterance: Utterance, split: str) -> str:
    return {"speaker": utterance.speaker, "chapter": utterance.chapter}.get(split, utterance.id)


def widest_split(corpus: Sequence[Utterance]) -> str:
    """The first of `SPLITS` that gives each fold a group."""
    fitting = (s for s in SPLITS if len({group_of(each, s) for each in corpus}) >= FOLDS)
    return next(fitting, "sentence")


def folds(corpus: Sequence[Utterance], split: str | None = None) -> list[int]:
    """Each utterance's fold. The groups are dealt out in order of name; fold 0 is held out."""
    split = split or widest_split(corpus)
    names = sorted({group_of(utterance, split) for utterance in corpus})
    if len(names) < 2:
        raise InputError(
            f"the corpus has only one {split}, so none can be held out; "
            "choose another --split, or score all of it"
        )
    fold_of = {name: place % FOLDS for place, name in enumerate(names)}
    return [fold_of[group_of(utterance, split)] for utterance in corpus]


def select_part(
    corpus: Sequence[Utterance], part: str, split: str | None = None
) -> list[Utterance]:
    if part == "all":
        return list(corpus)
    pairs = zip(corpus, folds(corpus, split), strict=True)
    return [utterance for utterance, fold in pairs if (fold == 0) == (part == "held-out")]


def thinned(corpus: Sequence[Utterance], limit: int | None) -> list[Utterance]:
    """At most `limit` utterances, spread evenly."""
    count = min(len(corpus), limit or len(corpus))
    return [corpus[place * len(corpus) // count] for place in range(count)]
