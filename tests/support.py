"""What tests share: hand-built sentences, and skips for what a plain install lacks."""

import importlib
import os
import shutil

import pytest

from topline.core.sentence import Sentence, Word


def missing(reason):
    """Skip a test for want of something, except in CI, which installs everything."""
    if os.environ.get("CI"):
        pytest.fail(reason)
    pytest.skip(reason)


def need_program(name):
    return shutil.which(name) or missing(f"needs the program {name}")


def need_module(name):
    try:
        return importlib.import_module(name)
    except ImportError:
        missing(f"needs the Python module {name}")


def parsed(spec, **fields):
    """A sentence from `word/POS/dep/head[/TAG]` items, so that no model is needed.

    Heads count from 1, and 0 is the root: "The/DET/det/2 goose/NOUN/nsubj/3 flew./VERB/root/0".
    """
    from topline.frontend.syntax.word_classes import classify

    words, text = [], ""
    for item in spec.split():
        written, pos, dep, head, *tag = item.split("/")
        bare = written.rstrip('.,;:!?)"—…')
        span = (len(text), len(text) + len(bare))
        words.append(
            Word(
                bare,
                span,
                span,
                punctuation=written[len(bare) :],
                pos=pos,
                tag="".join(tag),
                dep=dep,
                head=int(head) - 1 if int(head) else None,
            )
        )
        text += written + " "
    text = text.strip()
    return classify(Sentence(text, (0, len(text)), tuple(words), plain=text, **fields))
