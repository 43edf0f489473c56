"""Fit van Santen's alignment matrix to a corpus of aligned recordings."""

import os
import warnings
from collections.abc import Iterable, Iterator, Sequence

from topline.core.errors import InputError, ToplineWarning
from topline.core.phones import SYMBOLS
from topline.core.sentence import Phone, Sentence, Word
from topline.corpora import Utterance, read_corpus
from topline.exports.columns import columns
from topline.pipeline import Pipeline
from topline.prosody.contours.van_santen.matrix import PARAMETERS, Alignments, in_order
from topline.prosody.contours.van_santen.regression import (
    FEWEST_FEET,
    Observation,
    fit_alignments,
    observe,
)
from topline.research.evaluation.trial import Trial, trials, words_of

PathName = str | os.PathLike[str]


def fit_alignment(
    corpus: PathName, *, recordings: PathName | None = None, pipeline: Pipeline | None = None
) -> Alignments:
    """Estimate the templates and matrices of the `van-santen` contour.

    `corpus` is a folder of TextGrids with word and phone tiers, or aligned JSON Lines. Accents and
    phrases are the corpus's own where it has ToBI tiers, and otherwise those of `pipeline`.
    """
    return fit_alignments(observe_corpus(aligned_recordings(corpus, recordings), pipeline))


def aligned_recordings(corpus: PathName, recordings: PathName | None = None) -> list[Utterance]:
    """The utterances that have both phone times and a recording."""
    utterances = read_corpus(corpus, recordings=recordings)
    aligned = [each for each in utterances if any(word.phones for word in each.words)]
    if not aligned:
        raise InputError(f"{corpus} has no phone times; give TextGrids with a tier of phones")
    usable = [each for each in aligned if each.recording]
    if not usable:
        raise InputError(
            f"no recording was found for {corpus}; name their folder with --recordings, "
            f"and each file for its utterance, such as {aligned[0].id}.wav"
        )
    if len(usable) < len(utterances):
        _warn(f"{len(utterances) - len(usable)} utterances lack phone times or a recording")
    return usable


def observe_corpus(
    utterances: Iterable[Utterance], pipeline: Pipeline | None = None
) -> Iterator[Observation]:
    """Every foot on which the speaker's F0 has the shape of its accent."""
    pipeline, unreadable = pipeline or Pipeline(markup="text"), 0
    for trial in trials(utterances, pipeline):
        sentence = recorded_sentence(trial, pipeline)
        if sentence and trial.recorded_f0:
            yield from observe(sentence, trial.recorded_f0)
        else:
            unreadable += 1
    if unreadable:
        _warn(
            f"{unreadable} utterances have a word whose phones are not ARPAbet with stress digits"
        )


def recorded_sentence(trial: Trial, pipeline: Pipeline) -> Sentence | None:
    """The corpus's words and phones, labelled. A pause always ends a phrase."""
    ruled = words_of([pipeline.label(sentence) for sentence in trial.parsed])
    words = []
    for heard, match in zip(trial.utterance.words, trial.matches, strict=True):
        own = [ruled[index] for index in match]
        phones = _in_arpabet(heard.phones, [phone for word in own for phone in word.phones])
        if not phones:
            return None
        word = (own[-1] if own else Word(heard.text)).replace(phones=phones, head=None)
        if heard.prominence is not None:
            word = word.replace(accent=(heard.accent or "H*") if heard.prominence else None)
        words.append(word.replace(break_index=4) if heard.ends_phrase else word)
    return Sentence(trial.utterance.text, (0, 0), tuple(words), end_s=words[-1].end_s)


def _in_arpabet(heard: Sequence[Phone], expected: Sequence[Phone]) -> tuple[Phone, ...]:
    """Another phone set will do where the word has as many phones as in the lexicon."""
    symbols = [phone.symbol.upper() for phone in heard]
    if not SYMBOLS.issuperset(symbols):
        symbols = [phone.symbol for phone in expected]
    if len(symbols) != len(heard):
        return ()
    return tuple(
        phone._replace(symbol=symbol) for phone, symbol in zip(heard, symbols, strict=True)
    )


def _warn(problem: str) -> None:
    warnings.warn(f"{problem}, so they were left out", ToplineWarning, stacklevel=3)


def peak_table(alignments: Alignments) -> str:
    """The fitted parameters at the peak, and whether those of H* are in equation 4's order."""
    rows = [
        ["accent", "foot", "onset", "coda", "feet", *PARAMETERS, "1 > alpha > beta > gamma > 0"]
    ]
    for name, alignment in alignments.items():
        for kind, count in alignment.feet.items():
            peak = alignment.parameters(kind)[alignment.peak]
            cells = [f"{value:.2f}" if abs(value) > 1e-9 else "-" for value in peak]
            verdict = "-" if name != "H*" else "holds" if in_order(kind, peak) else "fails"
            if count < FEWEST_FEET:
                verdict = "too few feet: the values are borrowed"
            rows.append([name, *(part or "any" for part in kind), str(count), *cells, verdict])
    unseen = " ".join(name for name, alignment in alignments.items() if not alignment.feet)
    return columns(rows) + f"\nNo feet, and so as shipped: {unseen}\n" * bool(unseen)
